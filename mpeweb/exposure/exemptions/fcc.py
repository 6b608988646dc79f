"""The exemptions of 47 CFR 1.1307(b)(3). Each test holds only within its range, across the whole band."""

import math
from collections.abc import Iterable
from dataclasses import replace

from mpeweb.exposure import mpe, physics
from mpeweb.exposure.editions import LimitTable, rows_touching, span_of
from mpeweb.exposure.exemptions import common
from mpeweb.exposure.exemptions.editions import FccExemption
from mpeweb.exposure.figures import plain, significant, up
from mpeweb.exposure.inputs import Use
from mpeweb.exposure.results import (
    ExemptionMode,
    ExemptionResult,
    ExemptionSet,
    Finding,
    Share,
    Step,
    Test,
    unconfirmed_findings,
)
from mpeweb.exposure.sources import Scene, Source

ONE_MW = "1-mw"
SAR_BASED_MHZ = (300.0, 6000.0)
SAR_BASED_CM = (0.5, 40.0)
ANTENNA_SPACING_CM = 2.0
RULE_RANGE_MHZ = (0.1, 100_000.0)  # the range of the limits in 47 CFR 1.1310


def erp_20cm_mw(frequency_mhz: float) -> float:
    return 2040 * frequency_mhz / 1000 if frequency_mhz < 1500 else 3060.0


def sar_exponent(frequency_mhz: float) -> float:
    return -math.log10(60 / (erp_20cm_mw(frequency_mhz) * math.sqrt(frequency_mhz / 1000)))


def sar_threshold_mw(frequency_mhz: float, distance_cm: float) -> float:
    """P_th of (i)(B)."""
    return erp_20cm_mw(frequency_mhz) * math.pow(min(distance_cm, 20) / 20, sar_exponent(frequency_mhz))


def mpe_threshold_mw(watts_at_1_m: float, distance_cm: float) -> float:
    """The ERP threshold of (i)(C)."""
    return 1000 * watts_at_1_m * (distance_cm / 100) ** 2


def judge(edition: FccExemption, scene: Scene, general: LimitTable | None) -> tuple[ExemptionResult, list[Finding]]:
    """`general` is the general-population table, against which an existing MPE evaluation is counted."""
    use = scene.evaluation.use
    alone = [_mode(edition, source, distance_cm, use, general) for source, distance_cm in scene.placed()]
    by_own, by_sum, by_power = (common.worst_shares(alone, share) for share in (common.chosen_share, _in_sum, _in_mw))
    sets = tuple(
        common.summed([by_own[members[0]]], "Alone, 1.1307(b)(3)(i)")
        if len(members) == 1
        else _together(
            [by_sum[i] for i in members], [by_power[i] for i in members], scene.evaluation.antenna_spacing_cm
        )
        for members in scene.sets
    )
    # A source that enters a (ii)(B) sum is shown by the test that it enters with.
    in_sum = {share.mode.source.radio_index for each in sets if "(ii)(B)" in each.basis for share in each.shares}
    modes = tuple(
        replace(mode, chosen=_best(mode.tests[1:]) or mode.chosen) if mode.source.radio_index in in_sum else mode
        for mode in alone
    )
    result = ExemptionResult(edition, modes, sets)
    return result, [*common.shortfalls(result, use), *_notes(edition, modes)]


def _mode(
    edition: FccExemption, source: Source, distance_cm: float, use: Use, general: LimitTable | None
) -> ExemptionMode:
    tests = [_one_milliwatt(source), _sar_based(source, distance_cm), _mpe_based(edition, source, distance_cm)]
    if source.radio.evaluated:
        existing = _existing(source, distance_cm, use, general)
        if (existing.ratio or 0) > 1:
            tests = [Test(test.route, test.label, "the existing evaluation is over its limit") for test in tests]
        tests.append(existing)
    if use == "implant":
        tests[1:] = [Test(test.route, test.label, "an implant may use only the 1 mW test") for test in tests[1:]]
    return ExemptionMode(source, distance_cm, tuple(tests), _best(tests))


def _best(tests: Iterable[Test]) -> Test | None:
    return min((test for test in tests if test.ratio is not None), key=lambda test: test.ratio or 0, default=None)


def _in_sum(mode: ExemptionMode) -> Share:
    """The sum of (ii)(B) has no 1 mW term: however weak, a source enters by another test."""
    return common.chosen_share(replace(mode, chosen=_best(mode.tests[1:])))


def _in_mw(mode: ExemptionMode) -> Share:
    return Share(mode, mode.tests[0].ratio, mode.tests[0].label)


def _together(in_sum: list[Share], in_mw: list[Share], spacing_cm: float | None) -> ExemptionSet:
    options = [common.summed(in_sum, "Sum of fractions, 1.1307(b)(3)(ii)(B)")]
    total = common.summed(in_mw, "Under 1 mW in total, 1.1307(b)(3)(ii)(A)")
    if total.sum is not None and total.sum < 1:
        options.append(total)
    elif total.sum is not None and (spacing_cm or 0) >= ANTENNA_SPACING_CM:
        basis = "Each at most 1 mW and 2 cm apart, 1.1307(b)(3)(ii)(A)"
        options.append(ExemptionSet(total.shares, max(share.ratio or 0 for share in in_mw), basis))
    return min((each for each in options if each.passes), key=lambda each: each.sum or 0, default=options[0])


def _one_milliwatt(source: Source) -> Test:
    label, power_mw = "1 mW", source.average_power_mw
    if source.mode.low_mhz < RULE_RANGE_MHZ[0] or source.mode.top_mhz > RULE_RANGE_MHZ[1]:
        return Test(ONE_MW, label, "the FCC's limits cover 100 kHz to 100 GHz")
    return Test(
        ONE_MW,
        label,
        power_mw=power_mw,
        threshold_mw=1.0,
        ratio=common.fraction(power_mw, 1),
        steps=lambda: [common.comparison("1 mW test, (i)(A)", "P_avg / 1 mW", power_mw, 1)],
    )


def _sar_based(source: Source, distance_cm: float) -> Test:
    route, label, low, high = "sar-based", "SAR-based", source.mode.low_mhz, source.mode.top_mhz
    if low < SAR_BASED_MHZ[0] or high > SAR_BASED_MHZ[1]:
        return Test(route, label, "the SAR-based test covers 300 MHz to 6 GHz")
    if distance_cm > SAR_BASED_CM[1]:
        return Test(route, label, "the SAR-based test reaches only to 40 cm")
    used_cm = max(distance_cm, SAR_BASED_CM[0])
    # The threshold is monotonic on each side of 1.5 GHz.
    threshold_mw, mhz = min((sar_threshold_mw(f, used_cm), f) for f in (low, high, min(max(1500.0, low), high)))
    power_mw = max(source.average_power_mw, source.average_erp_mw)

    def steps() -> list[Step]:
        both = f"max({significant(source.average_power_mw)}, {significant(source.average_erp_mw)})"
        scale = f"({plain(min(used_cm, 20))}/20)^{sar_exponent(mhz):.4f}"
        numbers = f"{plain(round(erp_20cm_mw(mhz), 1))} × {scale} at {plain(mhz)} MHz"
        return [
            Step("Greater of power and ERP", "max(P_avg, ERP_avg)", both, f"{significant(power_mw)} mW"),
            Step("SAR-based threshold", "P_th = ERP_20cm × (d/20)^x", numbers, f"{significant(threshold_mw)} mW"),
            common.comparison("SAR-based test, (i)(B)", "max(P_avg, ERP_avg) / P_th", power_mw, threshold_mw),
        ]

    return Test(route, label, "", power_mw, threshold_mw, mhz, common.fraction(power_mw, threshold_mw), steps=steps)


def _mpe_based(edition: FccExemption, source: Source, distance_cm: float) -> Test:
    route, label, low, high = "mpe-based", "MPE-based", source.mode.low_mhz, source.mode.top_mhz
    if not (rows := rows_touching(edition.rows, low, high)):
        return Test(route, label, f"the MPE-based test covers {span_of(edition.rows)}")
    if distance_cm < (edge_cm := physics.reactive_near_field_cm(low)):
        return Test(route, label, f"the MPE-based test starts at λ/2π, {up(edge_cm)} cm")
    watts, mhz, term = min((row.watts.at(f), f, str(row.watts)) for row in rows for f in row.edges_mhz(low, high))
    threshold_mw, erp_mw = mpe_threshold_mw(watts, distance_cm), source.average_erp_mw

    def steps() -> list[Step]:
        numbers = f"R = {distance_cm / 100:g} m, f = {plain(mhz)} MHz"
        return [
            Step("MPE-based threshold", f"ERP_th = {term} × R² watts", numbers, f"{significant(threshold_mw)} mW"),
            common.comparison("MPE-based test, (i)(C)", "ERP_avg / ERP_th", erp_mw, threshold_mw),
        ]

    return Test(route, label, "", erp_mw, threshold_mw, mhz, common.fraction(erp_mw, threshold_mw), steps=steps)


def _existing(source: Source, distance_cm: float, use: Use, general: LimitTable | None) -> Test:
    """The last term of (ii)(B), always against the general-population limit."""
    route, label, evaluated, mode = "evaluated", "Existing evaluation", source.radio.evaluated, source.mode
    if evaluated and evaluated.sar_w_kg is not None:
        if mode.top_mhz > mpe.SAR_TOP_MHZ:
            return Test(route, label, "SAR is not the measure above 6 GHz")
        value, limit = evaluated.sar_w_kg, common.SAR_LIMITS_W_KG[common.sar_mass(use)]
        formula = f"SAR / {common.sar_mass(use)} limit, in W/kg"
    else:
        band = general.band_limit(mode.low_mhz, mode.top_mhz) if general else None
        if mpe.is_portable(source, distance_cm):
            return Test(route, label, "an MPE evaluation does not count under 20 cm at up to 6 GHz")
        if band is None or evaluated is None or evaluated.mpe_mw_cm2 is None:
            return Test(route, label, "the FCC's limit table does not cover the band")
        value, limit, formula = evaluated.mpe_mw_cm2, band.mw_cm2, "S / S_limit, in mW/cm²"
    return Test(
        route,
        label,
        ratio=common.fraction(value, limit),
        steps=lambda: [common.comparison(label, formula, value, limit)],
    )


def _notes(edition: FccExemption, modes: tuple[ExemptionMode, ...]) -> Iterable[Finding]:
    def using(*routes: str) -> list[ExemptionMode]:
        return [mode for mode in modes if mode.chosen and mode.chosen.route in routes]

    yield from common.stand_in_findings(using(ONE_MW, "sar-based"))
    for mode in using("sar-based"):
        if mode.distance_cm < SAR_BASED_CM[0]:
            radio = mode.source.radio.name
            text = (
                f"{radio} is taken to be 5 mm from people. That is common practice; the SAR-based formula starts there."
            )
            yield Finding("distance-raised", "warning", radio, None, text)
    bands = (mode.source.mode for mode in using("mpe-based"))
    yield from unconfirmed_findings(
        edition, (row for band in bands for row in rows_touching(edition.rows, band.low_mhz, band.top_mhz))
    )
