"""What a rule's own arithmetic does not see: existing measurements, and people further away than a portable's user."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

from mpeweb.exposure import figures, mpe
from mpeweb.exposure.editions import LimitTable
from mpeweb.exposure.exemptions import common
from mpeweb.exposure.inputs import Use
from mpeweb.exposure.results import Finding, LimitResult, ModeResult, RuleResult, Verdict
from mpeweb.exposure.sources import Scene

OVER_FROM_20_CM = "over-limit-from-20-cm"


def findings(rule: RuleResult, table: LimitTable, scene: Scene) -> list[Finding]:
    """`table` is the rule's own, or for an exemption the one that still holds."""
    is_measured = any(radio.evaluated for radio in scene.evaluation.radios)
    if isinstance(rule, LimitResult):
        return [_measured_sum(rule, scene)] if is_measured else []
    found = []
    # An exemption's own sums already show an existing result that is within its limit.
    if is_measured and (measured := _measured_sum(mpe.judge(table, scene)[0], scene)).severity == "error":
        found.append(measured)
    if rule.verdict == Verdict.PASS:
        found += _beyond_portable(table, scene)
    return found


def heeding(rule: RuleResult, doubts: Sequence[Finding]) -> RuleResult:
    if rule.verdict != Verdict.PASS or not any(doubt.severity == "error" for doubt in doubts):
        return rule
    if isinstance(rule, LimitResult):
        return replace(rule, is_overruled=True, verdict=Verdict.NEEDS_EVALUATION)
    return replace(rule, is_overruled=True)


def _measured_sum(calculated: LimitResult, scene: Scene) -> Finding:
    """Each set's sum with a radio's existing result in place of its calculated one. No calculation overrules it."""
    radios, use, table = scene.evaluation.radios, scene.evaluation.use, calculated.edition
    shares = mpe.worst_by_radio(scene.sources, (_share(mode, use) for mode in calculated.modes))
    totals = {
        members: common.fraction(math.fsum(shares[index] for index in members), 1)
        for members in scene.sets
        if any(radios[index].evaluated for index in members)
    }
    members, total = max(totals.items(), key=lambda pair: pair[1])
    terms = [
        f"{radios[index].name} at {figures.ratio(shares[index])}" + " as evaluated" * bool(radios[index].evaluated)
        for index in members
        if shares[index] or radios[index].evaluated
    ]
    text = f"With the existing evaluations the worst sum is {figures.ratio(total)}, under the {table.title} limits: "
    text += f"{figures.listing(terms)}."
    if total > 1:
        text += " No calculation or exemption can overrule that."
        return Finding("evaluated-over-limit", "error", None, None, text)
    return Finding("evaluated-sum", "info", None, None, text)


def _share(mode: ModeResult, use: Use) -> float:
    if (evaluated := mode.source.radio.evaluated) is None:
        return 0 if mpe.is_portable(mode.source, mode.distance_cm) else mode.ratio or 0
    if evaluated.sar_w_kg:
        return evaluated.sar_w_kg / common.SAR_LIMITS_W_KG[common.sar_mass(use)]
    return (evaluated.mpe_mw_cm2 or 0) / mode.limit.mw_cm2 if mode.limit else 0


def _beyond_portable(table: LimitTable, scene: Scene) -> Iterable[Finding]:
    """SAR test exclusion ignores gain, so a device may pass it and yet be over the limit table from 20 cm."""
    if min(scene.distances_cm) >= mpe.MOBILE_SEPARATION_CM or scene.evaluation.use == "implant":
        return
    further = [max(distance_cm, mpe.MOBILE_SEPARATION_CM) for distance_cm in scene.distances_cm]
    result, _ = mpe.judge(table, replace(scene, distances_cm=further))
    if result.verdict == Verdict.FAIL:
        reach = f", and stays over them out to {figures.up(result.min_distance_cm)} cm" * bool(result.min_distance_cm)
        text = (
            f"At 20 cm the calculated exposure is over the {table.title} limits{reach}. Evaluate that separation too."
        )
        yield Finding(OVER_FROM_20_CM, "warning", None, None, text)
