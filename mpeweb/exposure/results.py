"""What an evaluation finds. Numbers are unrounded; one that does not apply is None."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Literal

from mpeweb.exposure.editions import BandLimit, Edition, LimitTable, Row
from mpeweb.exposure.inputs import Evaluation
from mpeweb.exposure.sources import Source
from mpeweb.exposure.units import to_db

Bound = Literal["exposure", "cap", "grant"]
Severity = Literal["error", "warning", "info"]


class Verdict(StrEnum):
    """From best to worst."""

    PASS = "pass"
    NEEDS_EVALUATION = "needs-evaluation"
    FAIL = "fail"

    @property
    def label(self) -> str:
        return self.replace("-", " ").capitalize()


def worst_verdict(verdicts: Iterable[Verdict]) -> Verdict:
    return max(verdicts, key=list(Verdict).index)


@dataclass(frozen=True, slots=True)
class Finding:
    code: str
    severity: Severity
    radio: str | None
    mode: str | None
    message: str

    @classmethod
    def on(cls, source: Source, code: str, severity: Severity, text: str) -> "Finding":
        """A finding about one mode. The message names the mode, so that it reads alone."""
        return cls(
            code, severity, source.radio.name, source.mode.name, f"{source.radio.name}, {source.mode.label}: {text}"
        )


@dataclass(frozen=True, slots=True)
class ModeResult:
    """One mode against one limit table. Outside the table, whatever depends on the limit is None."""

    source: Source
    distance_cm: float
    density_mw_cm2: float
    e_field_v_m: float
    limit: BandLimit | None
    ratio: float | None
    min_distance_cm: float | None
    combined_sum: float | None  # this mode, with the other radios of its worst set at their worst
    max_gain_dbi: float | None  # this mode alone, exposure alone
    allowed_gain_dbi: float | None  # None with the bound "exposure": the other radios leave no room
    allowed_gain_bound: Bound | None
    others: float = 0.0  # what those other radios add; a huge ratio would swallow it in `combined_sum`


@dataclass(frozen=True, slots=True)
class SetResult:
    """Radios that can be on together, each in its worst mode."""

    modes: tuple[ModeResult, ...]
    sum: float | None


@dataclass(frozen=True, slots=True)
class LimitResult:
    edition: LimitTable
    reflection_factor: float
    verdict: Verdict
    modes: tuple[ModeResult, ...]
    worst_modes: tuple[ModeResult, ...]  # one a radio
    sets: tuple[SetResult, ...]
    worst_set: SetResult
    min_distance_cm: float | None  # kept from every antenna, it makes the worst sum 1
    is_overruled: bool = False  # it would pass, but for existing evaluations that are over the limit

    @property
    def worst_sum(self) -> float | None:
        return self.worst_set.sum

    @property
    def margin_db(self) -> float | None:
        return None if self.worst_sum is None else -to_db(self.worst_sum)


@dataclass(frozen=True, slots=True)
class Step:
    """One line of working."""

    quantity: str
    formula: str
    numbers: str
    answer: str


@dataclass(frozen=True, slots=True)
class Test:
    """One way for a mode to be exempt. Where it does not apply there is no ratio, and `reason` says why."""

    route: str
    label: str
    reason: str = ""
    power_mw: float | None = None
    threshold_mw: float | None = None  # the lowest in the band
    mhz: float | None = None
    ratio: float | None = None
    value: float | None = None  # the figure of KDB 447498 D01 4.3.1 a), rounded as it prescribes
    value_unrounded: float | None = None
    steps: Callable[[], list[Step]] = field(default=list, compare=False)


@dataclass(frozen=True, slots=True)
class ExemptionMode:
    source: Source
    distance_cm: float
    tests: tuple[Test, ...]
    chosen: Test | None  # None where no test may be used
    estimated_sar_w_kg: float | None = None

    @property
    def ratio(self) -> float | None:
        return self.chosen.ratio if self.chosen else None

    @property
    def rests_on_evaluation(self) -> bool:
        """Whether it counts by an existing evaluation, and so is not exempt."""
        return self.chosen is not None and self.chosen.route == "evaluated"


@dataclass(frozen=True, slots=True)
class Share:
    """What a radio's worst mode adds to a sum, and by which test."""

    mode: ExemptionMode
    ratio: float | None
    label: str


@dataclass(frozen=True, slots=True)
class ExemptionSet:
    shares: tuple[Share, ...]
    sum: float | None
    basis: str

    @property
    def passes(self) -> bool:
        return self.sum is not None and self.sum <= 1


@dataclass(frozen=True, slots=True)
class ExemptionResult:
    """An exemption passes or needs evaluation. It never fails: not exempt is not over the limit."""

    edition: Edition
    modes: tuple[ExemptionMode, ...]
    sets: tuple[ExemptionSet, ...]
    is_overruled: bool = False  # as for a limit table

    @property
    def worst_set(self) -> ExemptionSet:
        return max(self.sets, key=lambda each: math.inf if each.sum is None else each.sum)

    @property
    def worst_sum(self) -> float | None:
        return self.worst_set.sum

    @property
    def verdict(self) -> Verdict:
        passes = all(each.passes for each in self.sets) and not self.is_overruled
        return Verdict.PASS if passes else Verdict.NEEDS_EVALUATION

    @property
    def rests_on_evaluation(self) -> bool:
        return any(mode.rests_on_evaluation for mode in self.modes)


RuleResult = LimitResult | ExemptionResult


@dataclass(frozen=True, slots=True)
class Result:
    evaluation: Evaluation
    sources: tuple[Source, ...]
    verdict: Verdict
    distance_cm: float | None  # None where every radio gives its own
    editions: tuple[Edition, ...]  # every edition that was read
    rules: tuple[RuleResult, ...]
    regulators: tuple[tuple[str, Verdict], ...]
    findings: tuple[Finding, ...]

    @property
    def limits(self) -> tuple[LimitResult, ...]:
        return tuple(rule for rule in self.rules if isinstance(rule, LimitResult))

    @property
    def exemptions(self) -> tuple[ExemptionResult, ...]:
        return tuple(rule for rule in self.rules if isinstance(rule, ExemptionResult))

    @property
    def obstacles(self) -> tuple[Finding, ...]:
        """The findings with which no report may be issued."""
        return tuple(finding for finding in self.findings if finding.code in ("unconfirmed-row", "mixed-procedures"))


def unconfirmed_findings(edition: Edition, rows: Iterable[Row]) -> list[Finding]:
    texts = (f"{edition.title}, {row.span}. {row.unconfirmed}" for row in rows if row.unconfirmed)
    return [
        Finding("unconfirmed-row", "warning", None, None, f"The verdict rests on an unconfirmed row of {text}")
        for text in dict.fromkeys(texts)
    ]


def ratio_left(ratio: float | None) -> float | None:
    """What a host's other radios may add before the sum reaches 1 (KDB 447498 D01, 7.2)."""
    return None if ratio is None else max(0.0, 1 - ratio)
