"""The exemptions of RSS-102: by e.i.r.p. from 20 cm on, and by the SAR exemption table closer in."""

from itertools import pairwise

from mpeweb.exposure import mpe
from mpeweb.exposure.editions import Row, rows_touching, span_of
from mpeweb.exposure.exemptions import common
from mpeweb.exposure.exemptions.editions import SAR_COLUMNS_MM, IsedExemption, SarRow, constant
from mpeweb.exposure.figures import plain, significant
from mpeweb.exposure.inputs import Use
from mpeweb.exposure.results import ExemptionMode, ExemptionResult, Finding, Step, Test, unconfirmed_findings
from mpeweb.exposure.sources import Scene, Source

NERVE_STIMULATION_TOP_MHZ = 10.0
_FACTORS = {"limb": "limb factor", "occupational": "controlled-use factor"}


def judge(edition: IsedExemption, scene: Scene) -> tuple[ExemptionResult, list[Finding]]:
    use, modes, used = scene.evaluation.use, [], []
    for source, distance_cm in scene.placed():
        is_far = distance_cm >= mpe.MOBILE_SEPARATION_CM and use != "implant"
        test, rows = _by_eirp(edition, source) if is_far else _by_sar_table(edition, source, distance_cm, use)
        if reason := _obstacle(source, use):
            test, rows = Test(test.route, test.label, reason, test.power_mw, test.threshold_mw, test.mhz), []
        modes.append(ExemptionMode(source, distance_cm, (test,), None if test.ratio is None else test))
        used += rows
    worst = common.worst_shares(modes, common.chosen_share)
    sets = tuple(
        common.summed((worst[index] for index in members), "Alone" if len(members) == 1 else "Sum of fractions")
        for members in scene.sets
    )
    result = ExemptionResult(edition, tuple(modes), sets)
    findings = [
        *common.shortfalls(result, use),
        *common.stand_in_findings(mode for mode in modes if mode.chosen and mode.chosen.route == "sar-table"),
        *unconfirmed_findings(edition, used),
    ]
    if edition.legacy:
        text = f"{edition.edition} has been replaced, and ISED no longer accepts it for a new filing."
        findings.append(Finding("superseded-rule", "warning", None, None, text))
    return result, findings


def _obstacle(source: Source, use: Use) -> str:
    """Why neither table may be used, if there is a reason."""
    if source.mode.low_mhz < NERVE_STIMULATION_TOP_MHZ:
        return "under 10 MHz nerve stimulation must be assessed as well, from measured fields"
    sar_w_kg = source.radio.evaluated.sar_w_kg if source.radio.evaluated else None
    if sar_w_kg and sar_w_kg > common.SAR_LIMITS_W_KG[common.sar_mass(use)]:
        return "the SAR of the existing evaluation is over the public limit"
    return ""


def sar_column(distance_cm: float) -> int:
    """Between two distances, the smaller one's column counts."""
    return max((index for index, mm in enumerate(SAR_COLUMNS_MM) if mm <= round(10 * distance_cm, 9)), default=0)


def _by_eirp(edition: IsedExemption, source: Source) -> tuple[Test, list[Row]]:
    route, label, low, high = "eirp", "e.i.r.p. limit", source.mode.low_mhz, source.mode.top_mhz
    touched = rows_touching(edition.rows, low, high)
    if not (rows := [row for row in touched if low < row.to_mhz or row is edition.rows[-1]]):
        return Test(route, label, f"the e.i.r.p. table covers {span_of(edition.rows)}"), []
    watts, mhz, term = min((row.watts.at(f), f, str(row.watts)) for row in rows for f in row.edges_mhz(low, high))
    eirp_mw, threshold_mw = source.average_eirp_mw, 1000 * watts

    def steps() -> list[Step]:
        return [
            Step("Exemption limit", f"{term} watts", f"f = {plain(mhz)} MHz", f"{significant(threshold_mw)} mW"),
            common.comparison("Against the limit", "EIRP_avg / limit", eirp_mw, threshold_mw),
        ]

    return Test(route, label, "", eirp_mw, threshold_mw, mhz, common.fraction(eirp_mw, threshold_mw), steps=steps), [
        *rows
    ]


def _by_sar_table(edition: IsedExemption, source: Source, distance_cm: float, use: Use) -> tuple[Test, list[Row]]:
    route, label, low, high = "sar-table", "SAR exemption", source.mode.low_mhz, source.mode.top_mhz
    if high > (top_mhz := edition.sar_rows[-1].mhz):
        return Test(route, label, f"the SAR exemption table ends at {plain(top_mhz)} MHz, and is not extrapolated"), []
    used: list[Row]
    if use == "implant":
        fixed = constant(edition.constants, "implant limit in mW")
        threshold_mw, mhz, used, numbers = fixed.value, low, [fixed], "the limit for an implant"
    else:
        column = sar_column(distance_cm)
        frequencies = [low, high, *(row.mhz for row in edition.sar_rows if low < row.mhz < high)]
        readings = {f: _interpolated(edition.sar_rows, column, f) for f in frequencies}
        threshold_mw, mhz = min((mw, f) for f, (mw, _) in readings.items())
        used = [row for _, rows in readings.values() for row in rows]
        cells = " and ".join(f"{plain(row.mw[column])} mW at {plain(row.mhz)} MHz" for row in readings[mhz][1])
        numbers = f"{plain(mhz)} MHz in the {SAR_COLUMNS_MM[column]} mm column, from {cells}"
        if use in _FACTORS:
            factor = constant(edition.constants, _FACTORS[use])
            threshold_mw *= factor.value
            numbers += f", times the {factor.name} of {plain(factor.value)}"
            used.append(factor)
    power_mw = max(source.average_power_mw, source.average_eirp_mw)

    def steps() -> list[Step]:
        both = f"max({significant(source.average_power_mw)}, {significant(source.average_eirp_mw)})"
        return [
            Step("Greater of power and e.i.r.p.", "max(P_avg, EIRP_avg)", both, f"{significant(power_mw)} mW"),
            Step("Exemption limit", "linear in frequency", numbers, f"{significant(threshold_mw)} mW"),
            common.comparison("Against the limit", "max(P_avg, EIRP_avg) / limit", power_mw, threshold_mw),
        ]

    return Test(
        route, label, "", power_mw, threshold_mw, mhz, common.fraction(power_mw, threshold_mw), steps=steps
    ), used


def _interpolated(rows: tuple[SarRow, ...], column: int, mhz: float) -> tuple[float, list[SarRow]]:
    """The first row also holds below its frequency."""
    for row in rows:
        if row.mhz == max(mhz, rows[0].mhz):
            return row.mw[column], [row]
    below, above = next(pair for pair in pairwise(rows) if mhz < pair[1].mhz)
    share = (mhz - below.mhz) / (above.mhz - below.mhz)
    return below.mw[column] + share * (above.mw[column] - below.mw[column]), [below, above]
