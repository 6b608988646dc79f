"""The audit of an evaluation's printed figures, as a value and as JSON data."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from mpeweb.exposure import figures
from mpeweb.exposure.auditing import ranges
from mpeweb.exposure.auditing.causes import causes_of
from mpeweb.exposure.auditing.entries import Entry, entries_of
from mpeweb.exposure.auditing.implied import RuleVerdicts, verdicts_of
from mpeweb.exposure.editions import Edition
from mpeweb.exposure.engine import evaluate, regulator_verdicts
from mpeweb.exposure.inputs import Evaluation, Printed
from mpeweb.exposure.results import Result, Verdict, worst_verdict

_WORDS = {Verdict.PASS: "a pass", Verdict.FAIL: "a fail", Verdict.NEEDS_EVALUATION: "a need for evaluation"}


@dataclass(frozen=True, slots=True)
class AuditedValue:
    printed: Printed
    rule_title: str
    label: str
    unit: str  # empty for a ratio
    agrees: bool
    recomputed: float | None  # unrounded; None where the rule has no such figure for the mode
    recomputed_text: str  # to set beside the printed figure
    cause: str | None  # the slip that gives the printed figure
    unsafe: bool  # it is wrong in the device's favour
    note: str  # why there is no recomputed figure, or empty


@dataclass(frozen=True, slots=True)
class Audit:
    result: Result
    values: tuple[AuditedValue, ...]  # in the order of the evaluation's `printed`
    printed_verdict: Verdict
    verdict: Verdict  # with no separation stated, at the distances printed
    verdict_changes: bool  # for any regulator
    verdict_sentence: str

    @property
    def wrong(self) -> tuple[AuditedValue, ...]:
        return tuple(value for value in self.values if not value.agrees)


def audit(evaluation: Evaluation, editions: Mapping[str, Edition]) -> Audit:
    """Recomputes each printed figure from the evaluation's own inputs, or raises InputError."""
    result = evaluate(evaluation, editions)
    entries = entries_of(result)
    causes: dict[int, str | None] = {}
    verdicts = []
    for rule in result.rules:
        own = {index: entry for index, entry in enumerate(entries) if entry.rule is rule}
        if own:
            causes.update(zip(own, causes_of(list(own.values()), result, editions), strict=True))
        verdicts.append(verdicts_of(rule, list(own.values()), result))
    printed = regulator_verdicts([(each.edition, each.printed) for each in verdicts])
    recomputed = regulator_verdicts([(each.edition, each.recomputed) for each in verdicts])
    changed = [
        each
        for each in verdicts
        if each.printed != each.recomputed and printed[each.edition.regulator] != recomputed[each.edition.regulator]
    ]
    verdict = worst_verdict(recomputed.values())
    return Audit(
        result=result,
        values=tuple(_value(entry, causes[index]) for index, entry in enumerate(entries)),
        printed_verdict=worst_verdict(printed.values()),
        verdict=verdict,
        verdict_changes=bool(changed),
        verdict_sentence=_sentence(changed, verdict, has_figures=bool(entries)),
    )


def audit_document(audit: Audit) -> dict[str, Any]:
    return {
        "values": [
            {
                **value.printed.model_dump(exclude_none=True),
                "label": value.label,
                "unit": value.unit,
                "agrees": value.agrees,
                "recomputed": value.recomputed,
                "cause": value.cause,
                "unsafe": value.unsafe,
                "note": value.note or None,
            }
            for value in audit.values
        ],
        "printed_verdict": audit.printed_verdict.value,
        "verdict": audit.verdict.value,
        "verdict_changes": audit.verdict_changes,
        "verdict_sentence": audit.verdict_sentence,
        "editions": {edition.id: edition.edition for edition in audit.result.editions},
    }


def _value(entry: Entry, cause: str | None) -> AuditedValue:
    quantity, figure = entry.quantity, entry.recomputed
    return AuditedValue(
        printed=entry.printed,
        rule_title=entry.rule.edition.title,
        label=quantity.label,
        unit=quantity.unit,
        agrees=entry.agrees,
        recomputed=figure,
        recomputed_text=_text(entry),
        cause=cause,
        unsafe=not entry.agrees and figure is not None and (entry.numeral.value < figure) == quantity.low_is_unsafe,
        note=f"There is no such figure: {ranges.why_absent(entry)}." if figure is None else "",
    )


def _text(entry: Entry) -> str:
    """Rounded as every other figure of ours is, and as a percentage where one is printed."""
    figure, quantity = entry.recomputed, entry.quantity
    if figure is None:
        return figures.NOT_APPLICABLE
    if quantity.role == "distance":
        return figures.up(figure, 2)
    if quantity.is_decibels:
        return figures.down(figure) if quantity.role == "gain" else f"{figure:.2f}"
    if entry.numeral.is_percent:
        return f"{figures.against(100 * figure, 100)[0]}%"
    return figures.against(figure, 1)[0] if not quantity.unit else figures.significant(figure)


def _sentence(changed: Sequence[RuleVerdicts], verdict: Verdict, *, has_figures: bool) -> str:
    if not has_figures:
        return f"There are no printed figures to check. Calculation gives {_WORDS[verdict]}."
    if not changed:
        return f"The verdict does not change: the printed figures and recomputation both give {_WORDS[verdict]}."
    parts = (
        f"{each.edition.title}: the printed figures imply {_WORDS[each.printed]}, but recomputation gives "
        f"{_WORDS[each.recomputed]} ({each.detail})."
        for each in changed
    )
    return " ".join(("The verdict changes.", *parts))
