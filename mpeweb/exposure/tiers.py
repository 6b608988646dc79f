"""Whether a result holds for the public, or only for workers."""

from mpeweb.exposure.mpe import MOBILE_SEPARATION_CM
from mpeweb.exposure.results import LimitResult, Result, RuleResult, Verdict


def is_occupational_only(result: Result) -> bool:
    """Whether some regulator is satisfied only under the conditions for workers."""
    passing = [rule for rule in result.rules if rule.verdict == Verdict.PASS]
    for_public = {rule.edition.regulator for rule in passing if not _is_for_workers(rule, result)}
    return any(verdict == Verdict.PASS and name not in for_public for name, verdict in result.regulators)


def _is_for_workers(rule: RuleResult, result: Result) -> bool:
    if isinstance(rule, LimitResult):
        return rule.edition.tier == "occupational"
    closest_cm = min(radio.distance_cm or result.distance_cm or 0 for radio in result.evaluation.radios)
    is_controlled = result.evaluation.use == "occupational" and closest_cm < MOBILE_SEPARATION_CM
    return rule.edition.kind == "ised-exemption" and is_controlled
