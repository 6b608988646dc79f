"""Judging sources against a limit table: ratios, their sums, and the distance that they need.

Modes of one radio are alternatives, so the worst sum of a set is the sum of each radio's worst mode.
"""

import math
from collections.abc import Iterable, Sequence

from mpeweb.exposure import figures, gain_budget, physics
from mpeweb.exposure.editions import BandLimit, LimitTable
from mpeweb.exposure.results import Finding, LimitResult, ModeResult, SetResult, Verdict, unconfirmed_findings
from mpeweb.exposure.sources import Scene, Sets, Source

MOBILE_SEPARATION_CM = 20.0  # 47 CFR 2.1091(b)
SAR_TOP_MHZ = 6000.0  # 47 CFR 1.1310(d): up to here a portable is judged by SAR


def is_portable(source: Source, distance_cm: float) -> bool:
    return distance_cm < MOBILE_SEPARATION_CM and source.mode.low_mhz <= SAR_TOP_MHZ


def judge(table: LimitTable, scene: Scene) -> tuple[LimitResult, list[Finding]]:
    sources, sets, distances_cm, factor = (
        scene.sources,
        scene.sets,
        scene.distances_cm,
        scene.evaluation.reflection_factor,
    )
    limits = [table.band_limit(source.mode.low_mhz, source.mode.top_mhz) for source in sources]
    densities = [
        physics.density_mw_cm2(each.average_eirp_mw * factor, distances_cm[each.radio_index]) for each in sources
    ]
    # A mode outside the table counts as infinite here, which makes every sum that holds it unknown.
    ratios = [density / limit.mw_cm2 if limit else math.inf for density, limit in zip(densities, limits, strict=True)]
    others = _others(sets, worst_by_radio(sources, ratios))
    modes = tuple(
        _mode(source, distances_cm[source.radio_index], density, limit, others[source.radio_index])
        for source, density, limit in zip(sources, densities, limits, strict=True)
    )

    worst: dict[int, ModeResult] = {}
    for mode in modes:
        held = worst.get(mode.source.radio_index)
        if held is None or _or_infinity(mode.ratio) > _or_infinity(held.ratio):
            worst[mode.source.radio_index] = mode
    set_results = tuple(
        SetResult(
            tuple(worst[index] for index in members),
            _if_finite(math.fsum(_or_infinity(worst[index].ratio) for index in members)),
        )
        for members in sets
    )
    squares = [_or_infinity(mode.min_distance_cm) ** 2 for mode in modes]
    min_distance_cm = math.sqrt(worst_sum(sources, squares, sets))
    findings = [
        *_mode_findings(table, modes),
        *unconfirmed_findings(table, (row for limit in limits if limit for row in limit.rows)),
        *_peak_findings(table, modes, sets, min_distance_cm),
        *_implant_findings(scene),
    ]
    result = LimitResult(
        edition=table,
        reflection_factor=factor,
        verdict=_verdict(table, modes, sets, findings),
        modes=modes,
        worst_modes=tuple(worst.values()),
        sets=set_results,
        worst_set=max(set_results, key=lambda each: _or_infinity(each.sum)),
        min_distance_cm=_if_finite(min_distance_cm),
    )
    return result, findings


def separation_needed_cm(table: LimitTable, sources: Sequence[Source], sets: Sets, factor: float) -> float:
    """The distance that the radios without a separation of their own need, the others staying put."""
    squares, peaks = [], []
    for source in sources:
        limit = table.band_limit(source.mode.low_mhz, source.mode.top_mhz)
        squares.append(physics.distance_cm(source.average_eirp_mw * factor, limit.mw_cm2) ** 2 if limit else 0.0)
        peaks.append(_peak_ratio(source, limit, physics.density_mw_cm2(source.average_eirp_mw * factor, 1)))
    return max(_needed_cm(sources, squares, sets, 2), _needed_cm(sources, peaks, sets, 1))


def _needed_cm(sources: Sequence[Source], ratios_at_1_cm: Iterable[float], sets: Sets, exponent: int) -> float:
    """For ratios that fall with that power of the distance."""
    worst = worst_by_radio(sources, ratios_at_1_cm)
    own_cm = {source.radio_index: source.radio.distance_cm for source in sources}
    needed = 0.0
    for members in sets:
        room = 1 - math.fsum(worst[index] / own**exponent for index in members if (own := own_cm[index]))
        free = math.fsum(worst[index] for index in members if not own_cm[index])
        # With no room no distance helps; the rest are placed as if alone, and the set fails.
        needed = max(needed, math.pow(free / room if room > 0 else free, 1 / exponent))
    return needed


def worst_by_radio(sources: Sequence[Source], values: Iterable[float]) -> list[float]:
    worst = [0.0] * (sources[-1].radio_index + 1)
    for source, value in zip(sources, values, strict=True):
        if value > worst[source.radio_index]:
            worst[source.radio_index] = value
    return worst


def worst_sum(sources: Sequence[Source], values: Iterable[float], sets: Sets) -> float:
    worst = worst_by_radio(sources, values)
    return max(math.fsum(worst[index] for index in members) for members in sets)


def _others(sets: Sets, worst: list[float]) -> list[float]:
    """For each radio, the most that the radios which can be on with it add."""
    others = [0.0] * len(worst)
    for members in sets:
        for index in members:
            others[index] = max(others[index], math.fsum(worst[other] for other in members if other != index))
    return others


def _mode(source: Source, distance_cm: float, density: float, limit: BandLimit | None, others: float) -> ModeResult:
    field = physics.e_field_v_m(density)
    if limit is None:
        return ModeResult(source, distance_cm, density, field, None, None, None, None, None, None, None)
    ratio = density / limit.mw_cm2
    allowed_dbi, bound = gain_budget.allowed_gain(source, ratio, others) if others < math.inf else (None, None)
    return ModeResult(
        source=source,
        distance_cm=distance_cm,
        density_mw_cm2=density,
        e_field_v_m=field,
        limit=limit,
        ratio=ratio,
        min_distance_cm=distance_cm * math.sqrt(ratio),
        combined_sum=_if_finite(ratio + others),
        max_gain_dbi=gain_budget.exposure_gain_dbi(source, ratio),
        allowed_gain_dbi=allowed_dbi,
        allowed_gain_bound=bound,
        others=others,
    )


def judged_ratio(table: LimitTable, mode: ModeResult) -> float:
    """The ratio that can fail the table. For a portable, it is that of any part of its band above 6 GHz."""
    top_mhz = mode.source.mode.top_mhz
    if mode.ratio is None or not is_portable(mode.source, mode.distance_cm):
        return mode.ratio or 0.0
    limit = table.band_limit(SAR_TOP_MHZ, top_mhz) if top_mhz > SAR_TOP_MHZ else None
    return mode.density_mw_cm2 / limit.mw_cm2 if limit else 0.0


def _verdict(table: LimitTable, modes: Sequence[ModeResult], sets: Sets, findings: list[Finding]) -> Verdict:
    """Only what the table can judge may fail it. A mode that it cannot judge has a finding, and stops a pass."""
    if worst_sum([mode.source for mode in modes], (judged_ratio(table, mode) for mode in modes), sets) > 1:
        return Verdict.FAIL
    return Verdict.NEEDS_EVALUATION if any(finding.severity == "error" for finding in findings) else Verdict.PASS


def _mode_findings(table: LimitTable, modes: Sequence[ModeResult]) -> Iterable[Finding]:
    for mode in modes:
        source, radio = mode.source, mode.source.radio.name
        if is_portable(source, mode.distance_cm):
            text = (
                f"{radio} is {figures.plain(mode.distance_cm)} cm from people. Under 20 cm and at up to 6 GHz a limit "
                "table cannot show compliance: it takes a SAR measurement or an exemption."
            )
            yield Finding("portable", "error", radio, None, text)
            if ratio := judged_ratio(table, mode):
                text = f"above 6 GHz the {table.regulator} table does apply, with a ratio of {figures.ratio(ratio)}."
                yield Finding.on(source, "close-range", "warning", text)
        elif mode.distance_cm < MOBILE_SEPARATION_CM:
            text = "under 20 cm the far-field formula is an estimate; the regulator may ask for a measured density."
            yield Finding.on(source, "close-range", "warning", text)
        if mode.limit is None:
            band = figures.band(source.mode.low_mhz, source.mode.top_mhz)
            text = f"{band} MHz is not wholly within the {table.regulator} table ({table.span}), so it is not judged."
            yield Finding.on(source, "outside-table", "error", text)
        elif mode.limit.row.s is None:
            text = (
                f"the {table.regulator} table gives only field limits here, so the ratio is the larger squared field "
                "ratio of a plane wave. In the near field E and H must be measured separately."
            )
            yield Finding.on(source, "near-field", "warning", text)
        elif mode.distance_cm < (edge_cm := physics.reactive_near_field_cm(source.mode.low_mhz)):
            text = (
                f"people are inside the reactive near field (λ/2π = {figures.up(edge_cm)} cm), where the far-field "
                "formula may understate E or H."
            )
            yield Finding.on(source, "near-field", "warning", text)


def _implant_findings(scene: Scene) -> Iterable[Finding]:
    if scene.evaluation.use == "implant":
        text = "An implant is inside the body, whatever separation is stated. A limit table cannot show its compliance."
        yield Finding("portable", "error", None, None, text)


def _peak_findings(
    table: LimitTable, modes: Sequence[ModeResult], sets: Sets, min_distance_cm: float
) -> Iterable[Finding]:
    """Nerve stimulation follows the instantaneous field: no duty credit, and the ratios add unsquared."""
    if any(row.peak_e_v_m for mode in modes if mode.limit for row in mode.limit.rows):
        sources = [mode.source for mode in modes]
        ratios = [_peak_ratio(mode.source, mode.limit, mode.density_mw_cm2) for mode in modes]
        total = worst_sum(sources, ratios, sets)
        if total > 1:
            text = (
                f"The instantaneous electric fields add up to {figures.ratio(total)} of the {table.regulator} limit "
                "against nerve stimulation. The fields must be measured."
            )
            yield Finding("peak-field", "error", None, None, text)
        reaches_cm = (ratio * mode.distance_cm for ratio, mode in zip(ratios, modes, strict=True))
        if (needed_cm := worst_sum(sources, reaches_cm, sets)) > min_distance_cm * (1 + 1e-9):
            text = (
                f"The {table.regulator} limit against nerve stimulation needs {figures.up(needed_cm)} cm. The minimum "
                "distances and largest gains of this table cover heating only."
            )
            yield Finding("peak-distance", "warning", None, None, text)


def _peak_ratio(source: Source, limit: BandLimit | None, density_mw_cm2: float) -> float:
    band = source.mode
    limits = [
        row.peak_e_v_m.at(edge)
        for row in (limit.rows if limit else ())
        if row.peak_e_v_m
        for edge in row.edges_mhz(band.low_mhz, band.top_mhz)
    ]
    return physics.e_field_v_m(density_mw_cm2 / band.duty_cycle) / min(limits, default=math.inf)


def _or_infinity(value: float | None) -> float:
    return math.inf if value is None else value


def _if_finite(value: float) -> float | None:
    return value if value < math.inf else None
