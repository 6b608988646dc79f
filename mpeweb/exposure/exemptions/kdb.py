"""SAR test exclusion by KDB 447498 D01 v06, 4.3.1 and 4.3.2. This is the only rule that prescribes rounding."""

import math
from dataclasses import replace

from mpeweb.exposure import mpe
from mpeweb.exposure.exemptions import common
from mpeweb.exposure.exemptions.editions import Constant, SarExclusion, constant
from mpeweb.exposure.figures import plain, ratio, significant
from mpeweb.exposure.inputs import Use
from mpeweb.exposure.results import ExemptionMode, ExemptionResult, Finding, Share, Step, Test, unconfirmed_findings
from mpeweb.exposure.sources import Scene, Source

RANGE_MHZ = (0.1, mpe.SAR_TOP_MHZ)
NEAR_MM, CLOSEST_MM = 50, 5


def round_half_up(value: float, decimals: int = 0) -> float:
    """The guidance does not say how to round a half; upward is the cautious way."""
    scale = math.pow(10, decimals)
    return math.floor(round(value * scale, 9) + 0.5) / scale


def distance_used_mm(distance_cm: float) -> float:
    return max(10 * distance_cm, CLOSEST_MM)


def exclusion_value(power_mw: float, distance_mm: float, mhz: float) -> float:
    """The formula of 4.3.1 a), before any rounding."""
    return power_mw / distance_mm * math.sqrt(mhz / 1000)


def numeric_threshold(edition: SarExclusion, use: Use) -> Constant:
    return constant(edition.constants, f"{common.sar_mass(use)} numeric threshold")


def judge(edition: SarExclusion, scene: Scene) -> tuple[ExemptionResult, list[Finding]]:
    use = scene.evaluation.use
    mass = common.sar_mass(use)
    numeric = numeric_threshold(edition, use)
    together = [members for members in scene.sets if len(members) > 1]
    in_company = {index for members in together for index in members}
    used, modes = [numeric], []
    for source, distance_cm in scene.placed():
        mode = _mode(source, distance_cm, use, numeric.value)
        if source.radio_index in in_company and mode.chosen and (mode.ratio or 0) <= 1:
            sar_w_kg, constants = _sar_w_kg(edition, mode, mass)
            mode = replace(mode, estimated_sar_w_kg=sar_w_kg)
            used += constants
        modes.append(mode)

    def in_sum(mode: ExemptionMode) -> Share:
        if (sar_w_kg := mode.estimated_sar_w_kg) is None:
            return Share(mode, None, "")
        return Share(mode, common.fraction(sar_w_kg, common.SAR_LIMITS_W_KG[mass]), f"{significant(sar_w_kg, 3)} W/kg")

    by_sar = common.worst_shares(modes, in_sum)
    basis = f"Sum of {mass} SAR against {plain(common.SAR_LIMITS_W_KG[mass])} W/kg, 4.3.2"
    sets = [
        common.summed([share], "Alone, 4.3.1") for share in common.worst_shares(modes, common.chosen_share).values()
    ]
    sets += [common.summed((by_sar[index] for index in members), basis) for members in together]
    result = ExemptionResult(edition, tuple(modes), tuple(sets))
    stand_ins = common.stand_in_findings(mode for mode in modes if mode.chosen is mode.tests[0])
    return result, [*common.shortfalls(result, use), *stand_ins, *unconfirmed_findings(edition, used)]


def _mode(source: Source, distance_cm: float, use: Use, numeric: float) -> ExemptionMode:
    low, high, evaluated = source.mode.low_mhz, source.mode.top_mhz, source.radio.evaluated
    if use == "implant":
        reason = "it does not cover implants"
    elif low < RANGE_MHZ[0] or high > RANGE_MHZ[1]:
        reason = "it covers 100 kHz to 6 GHz"
    elif distance_cm >= mpe.MOBILE_SEPARATION_CM:
        reason = "it is for portable devices, under 20 cm"
    else:
        test = _exclusion(source, distance_used_mm(distance_cm), numeric)
        if evaluated is None or (sar_w_kg := evaluated.sar_w_kg) is None:
            return ExemptionMode(source, distance_cm, (test,), test)
        limit = common.SAR_LIMITS_W_KG[common.sar_mass(use)]
        step = common.comparison("Measured SAR", "SAR / limit, in W/kg", sar_w_kg, limit)
        measured = Test("evaluated", "Measured SAR", ratio=common.fraction(sar_w_kg, limit), steps=lambda: [step])
        return ExemptionMode(source, distance_cm, (test, measured), measured)
    return ExemptionMode(source, distance_cm, (Test("exclusion", "SAR test exclusion", reason),), None)


def _exclusion(source: Source, distance_mm: float, numeric: float) -> Test:
    """The worst of the clauses that the band reaches."""
    low, high, power_mw = source.mode.low_mhz, source.mode.top_mhz, source.average_power_mw
    is_near = round_half_up(distance_mm) <= NEAR_MM
    tests = [_below_100_mhz(power_mw, min(high, 100), distance_mm, numeric, is_near)] if low < 100 else []
    if high >= 100 and is_near:
        tests.append(_near(power_mw, high, distance_mm, numeric))
    elif high >= 100:
        # Up to 1500 MHz one part of the threshold falls with frequency and the other rises, so it has a trough.
        trough = math.pow(75 * NEAR_MM * numeric * math.sqrt(1000) / (distance_mm - NEAR_MM), 2 / 3)
        candidates = {min(max(round(f, 3), low, 100), high) for f in (low, high, 1500, min(trough, 1500))}
        tests += [_far(power_mw, f, distance_mm, numeric) for f in sorted(candidates)]
    return max(tests, key=lambda test: test.ratio or 0)


def _near(power_mw: float, mhz: float, distance_mm: float, numeric: float) -> Test:
    root, whole_mw, whole_mm = math.sqrt(mhz / 1000), round_half_up(power_mw), round_half_up(distance_mm)
    value = round_half_up(exclusion_value(whole_mw, whole_mm, mhz), 1)

    def steps() -> list[Step]:
        numbers = f"({plain(whole_mw)} / {plain(whole_mm)}) × √{mhz / 1000:g}"
        return [
            Step("Power, to whole mW", "P_avg", f"{significant(power_mw)} mW", f"{plain(whole_mw)} mW"),
            Step("Exclusion value, 4.3.1 a)", "(P / d) × √f_GHz", numbers, f"{value:.1f}"),
            Step("Against the threshold", "value / N", f"{value:.1f} / {numeric:.1f}", ratio(value / numeric)),
        ]

    threshold_mw, unrounded = numeric * distance_mm / root, exclusion_value(power_mw, distance_mm, mhz)
    return Test("exclusion", "4.3.1 a)", "", power_mw, threshold_mw, mhz, value / numeric, value, unrounded, steps)


def _at_50_mm_mw(mhz: float, numeric: float) -> float:
    return NEAR_MM * numeric / math.sqrt(mhz / 1000)


def _far(power_mw: float, mhz: float, distance_mm: float, numeric: float) -> Test:
    base_mw, slope = _at_50_mm_mw(mhz, numeric), min(mhz, 1500) / 150
    clause, formula = (
        ("4.3.1 b) 1)", "P_50 + (d − 50) × f/150") if mhz <= 1500 else ("4.3.1 b) 2)", "P_50 + (d − 50) × 10")
    )
    numbers = f"{significant(base_mw)} + ({distance_mm:g} − 50) × {slope:.4g}"
    return _by_power(clause, formula, numbers, power_mw, base_mw + (distance_mm - NEAR_MM) * slope, mhz)


def _below_100_mhz(power_mw: float, mhz: float, distance_mm: float, numeric: float, is_near: bool) -> Test:
    base_mw, factor = _at_50_mm_mw(100, numeric), 1 + math.log10(100 / mhz)
    if is_near:
        numbers = f"½ × {significant(base_mw)} × {factor:.4f}"
        return _by_power("4.3.1 c) 2)", "½ × P_50 × (1 + log(100/f))", numbers, power_mw, base_mw / 2 * factor, mhz)
    formula = "(P_50 + (d − 50) × 100/150) × (1 + log(100/f))"
    numbers = f"({significant(base_mw)} + ({distance_mm:g} − 50) × 100/150) × {factor:.4f}"
    return _by_power("4.3.1 c) 1)", formula, numbers, power_mw, (base_mw + (distance_mm - NEAR_MM) / 1.5) * factor, mhz)


def _by_power(clause: str, formula: str, numbers: str, power_mw: float, threshold_mw: float, mhz: float) -> Test:
    steps = [
        Step(f"Threshold, {clause}", formula, f"{numbers} at {plain(mhz)} MHz", f"{significant(threshold_mw)} mW"),
        common.comparison("Against the threshold", "P_avg / threshold", power_mw, threshold_mw),
    ]
    return Test(
        "exclusion", clause, "", power_mw, threshold_mw, mhz, common.fraction(power_mw, threshold_mw), steps=steps.copy
    )


def _sar_w_kg(edition: SarExclusion, mode: ExemptionMode, mass: str) -> tuple[float, list[Constant]]:
    """The measured SAR, or the estimate of 4.3.2 b) with the constant that it rests on."""
    source, distance_mm = mode.source, distance_used_mm(mode.distance_cm)
    if source.radio.evaluated and source.radio.evaluated.sar_w_kg is not None:
        return source.radio.evaluated.sar_w_kg, []
    if round_half_up(distance_mm) > NEAR_MM:
        fixed = constant(edition.constants, f"{mass} SAR beyond 50 mm")
        return fixed.value, [fixed]
    divisor = constant(edition.constants, f"{mass} SAR divisor")
    return exclusion_value(source.average_power_mw, distance_mm, source.mode.top_mhz) / divisor.value, [divisor]
