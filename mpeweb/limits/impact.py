"""Which evaluations and reports a new edition would judge differently."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from mpeweb.exposure import Edition, Evaluation, Result, Verdict, evaluate


@dataclass(frozen=True)
class Work:
    """An evaluation or an issued report, with the editions that judge it now."""

    kind: str
    label: str
    url: str
    evaluation: Evaluation
    editions: Mapping[str, Edition]


@dataclass(frozen=True)
class Flip:
    work: Work
    before: Verdict
    after: Verdict
    sum_before: float | None
    sum_after: float | None
    distance_before_cm: float | None
    distance_after_cm: float | None


def flips(draft: Edition, works: Iterable[Work]) -> tuple[int, list[Flip]]:
    """How many of the works use the rule, and those whose verdict or computed separation would change."""
    using, found = 0, []
    for work in works:
        if draft.id not in work.evaluation.rules:
            continue
        using += 1
        before = evaluate(work.evaluation, work.editions)
        after = evaluate(work.evaluation, {**work.editions, draft.id: draft})
        index = work.evaluation.rules.index(draft.id)
        if _outcome(before, index) != _outcome(after, index):
            verdicts = (before.verdict, after.verdict)
            if before.verdict == after.verdict:
                verdicts = (before.rules[index].verdict, after.rules[index].verdict)
            sums = (before.rules[index].worst_sum, after.rules[index].worst_sum)
            found.append(Flip(work, *verdicts, *sums, before.distance_cm, after.distance_cm))
    return using, found


def _outcome(result: Result, index: int) -> tuple[Verdict, Verdict, float | None]:
    return result.verdict, result.rules[index].verdict, result.distance_cm
