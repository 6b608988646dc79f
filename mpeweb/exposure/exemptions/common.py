"""What the exemption routes share: sums over radios, and findings about a source that is not exempt."""

import math
from collections.abc import Callable, Iterable, Sequence

from mpeweb.exposure import figures, mpe
from mpeweb.exposure.inputs import Use
from mpeweb.exposure.results import ExemptionMode, ExemptionResult, ExemptionSet, Finding, Share, Step
from mpeweb.exposure.sources import Source

# 47 CFR 1.1310(c), general population.
SAR_LIMITS_W_KG = {"1-g": 1.6, "10-g": 4.0}
_FLOAT_NOISE_DIGITS = 12


def sar_mass(use: Use) -> str:
    return "10-g" if use == "limb" else "1-g"


def fraction(value: float, threshold: float) -> float:
    """A ratio without float dust, so that a power equal to its threshold passes, as the rules say."""
    return float(f"{value / threshold:.{_FLOAT_NOISE_DIGITS + 2}g}")


def chosen_share(mode: ExemptionMode) -> Share:
    return Share(mode, mode.ratio, mode.chosen.label if mode.chosen else "")


def worst_shares(modes: Sequence[ExemptionMode], share_of: Callable[[ExemptionMode], Share]) -> dict[int, Share]:
    """Each radio's largest share. A mode with none is the worst of all."""
    worst: dict[int, Share] = {}
    for share in map(share_of, modes):
        held = worst.get(index := share.mode.source.radio_index)
        if held is None or (held.ratio is not None and (share.ratio is None or share.ratio > held.ratio)):
            worst[index] = share
    return worst


def summed(shares: Iterable[Share], basis: str) -> ExemptionSet:
    shares = tuple(shares)
    ratios = [share.ratio for share in shares if share.ratio is not None]
    return ExemptionSet(shares, fraction(math.fsum(ratios), 1) if len(ratios) == len(shares) else None, basis)


def comparison(label: str, formula: str, power_mw: float, threshold_mw: float) -> Step:
    power, threshold = figures.against(power_mw, threshold_mw)
    return Step(label, formula, f"{power} / {threshold}", figures.ratio(fraction(power_mw, threshold_mw)))


def measurement_needed(source: Source, distance_cm: float, use: Use) -> str:
    if mpe.is_portable(source, distance_cm):
        return f"a {sar_mass(use)} SAR measurement"
    if distance_cm < mpe.MOBILE_SEPARATION_CM:
        return "an evaluation of power density at the distance of use"
    return "an evaluation against the limit table, calculated or measured"


def shortfalls(result: ExemptionResult, use: Use) -> Iterable[Finding]:
    """Why the route does not pass, and what it takes instead."""
    title, alone_short = result.edition.title, set()
    for mode in result.modes:
        if mode.ratio is not None and mode.ratio <= 1:
            continue
        alone_short.add(mode.source.radio_index)
        needed = measurement_needed(mode.source, mode.distance_cm, use)
        if mode.ratio is None:
            reasons = "; ".join(test.reason for test in mode.tests if test.reason)
            text = f"the {title} does not apply: {reasons}. It takes {needed}."
            yield Finding.on(mode.source, "exemption-not-applicable", "error", text)
        else:
            text = (
                f"not exempt under the {title}, at {figures.ratio(mode.ratio)} times the threshold. It takes {needed}."
            )
            yield Finding.on(mode.source, "not-exempt", "error", text)
    for each in result.sets:
        modes = [share.mode for share in each.shares]
        if not each.passes and not alone_short & {mode.source.radio_index for mode in modes}:
            radios = figures.listing([mode.source.radio.name for mode in modes])
            why = (
                "not every source has a term in the sum"
                if each.sum is None
                else f"the sum is {figures.ratio(each.sum)}"
            )
            needed = " or ".join(
                dict.fromkeys(measurement_needed(mode.source, mode.distance_cm, use) for mode in modes)
            )
            text = f"{radios} are not exempt together under the {title}: {why}. It takes {needed}."
            yield Finding("not-exempt", "error", None, None, text)


def stand_in_findings(modes: Iterable[ExemptionMode]) -> Iterable[Finding]:
    for mode in modes:
        if mode.source.conducted_dbm is None:
            text = "no conducted power is given, so the EIRP stands in. That is too low if the gain is under 0 dBi."
            yield Finding.on(mode.source, "eirp-for-conducted", "warning", text)
