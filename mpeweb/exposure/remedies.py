"""What would bring a failing device within its limit tables."""

import math
from dataclasses import dataclass

from mpeweb.exposure import figures
from mpeweb.exposure.results import Result, Verdict
from mpeweb.exposure.units import to_db

MODES_NAMED = 4
NOT_JUDGED = ("portable", "outside-table", "peak-field", "evaluated-over-limit")


@dataclass(frozen=True, slots=True)
class Remedies:
    """Alternatives: any one of them is enough."""

    distance_cm: float  # kept from every antenna
    every_radio_db: float  # less power or gain in every mode
    one_radio_db: tuple[
        tuple[str, tuple[tuple[str, float], ...]], ...
    ]  # radio, then each mode to lower and by how much
    still_open: tuple[str, ...] = ()  # regulators for which no route passes yet, and which these do not cover

    def caveat(self) -> str:
        regulators = figures.listing(list(self.still_open))
        return f"They do not cover {regulators}, where no route passes yet." if self.still_open else ""

    def sentences(self) -> list[str]:
        lines = [f"Keep people at least {figures.up(self.distance_cm)} cm from every antenna."]
        for radio, cuts in self.one_radio_db:
            if len(cuts) > MODES_NAMED:
                lines.append(f"Lower the gain or power of {radio} by {figures.up(max(db for _, db in cuts), 2)} dB.")
            else:
                each = figures.listing([f"by {figures.up(db, 2)} dB in {mode}" for mode, db in cuts])
                lines.append(f"Lower the gain or power of {radio} {each}.")
        if not self.one_radio_db:
            lines.append(f"Lower the gain or power of every radio by {figures.up(self.every_radio_db, 2)} dB.")
        return lines


def remedies(result: Result) -> Remedies | None:
    """None unless the device fails, and every mode is one that its tables can judge."""
    if result.verdict != Verdict.FAIL or any(finding.code in NOT_JUDGED for finding in result.findings):
        return None
    failing = [
        {mode.source.radio_index for mode in each.modes}
        for rule in result.limits
        for each in rule.sets
        if (each.sum or 0) > 1
    ]
    one_radio = []
    for index in sorted(set.intersection(*failing)):
        cuts = _cuts_db(result, index)
        if all(db < math.inf for _, db in cuts):
            one_radio.append((result.evaluation.radios[index].name, cuts))
    return Remedies(
        distance_cm=max(20.0, *(rule.min_distance_cm or 0 for rule in result.limits)),
        every_radio_db=max(to_db(rule.worst_sum or 1) for rule in result.limits),
        one_radio_db=tuple(one_radio),
        still_open=tuple(name for name, verdict in result.regulators if verdict == Verdict.NEEDS_EVALUATION),
    )


def _cuts_db(result: Result, radio_index: int) -> tuple[tuple[str, float], ...]:
    cuts = []
    for position, source in enumerate(result.sources):
        if source.radio_index == radio_index:
            needed_db = 0.0
            for mode in (rule.modes[position] for rule in result.limits):
                if mode.ratio and mode.combined_sum and mode.combined_sum > 1:
                    room = 1 - mode.others
                    needed_db = max(needed_db, to_db(mode.ratio / room) if room > 0 else math.inf)
            if needed_db:
                cuts.append((source.mode.label, needed_db))
    return tuple(cuts)
