"""A customer's trial of other antennas, powers or distances on an issued report. It stores nothing."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import islice

from django.db.models import F, QuerySet

from mpeweb.catalog.models import Antenna
from mpeweb.evaluations import parts, writing
from mpeweb.evaluations.sheet import Radio, Sheet
from mpeweb.exposure import Evaluation, inputs
from mpeweb.exposure.notation import MAX_CELL_LENGTH, write_number

ANTENNAS_OFFERED = 50
ANTENNAS_SEARCHED = 2000


@dataclass(frozen=True)
class Trial:
    sheet: Sheet
    changes: list[str]


def antennas_for(radio: inputs.Radio, antennas: list[Antenna]) -> list[Antenna]:
    """Those that cover all of a radio's bands. A radiated power has its antenna built in."""
    if not all(mode.is_conducted for mode in radio.modes):
        return []
    bands = {(mode.low_mhz, mode.top_mhz) for mode in radio.modes}
    covering = (each for each in antennas if all(each.gain_dbi(*band) is not None for band in bands))
    return list(islice(covering, ANTENNAS_OFFERED))


def candidates(antennas: QuerySet[Antenna]) -> list[Antenna]:
    """The customer's own first."""
    return list(antennas.order_by(F("customer_id").asc(nulls_last=True), "maker", "part_number")[:ANTENNAS_SEARCHED])


def trial(evaluation: Evaluation, typed: Mapping[str, str], antennas: Mapping[int, Antenna]) -> Trial:
    """`typed` has `distance`, `distance-R`, `power-R-M` and `gain-R-M`, by position; `antennas` goes by radio."""
    sheet, changes = writing.sheet_of(evaluation), []

    def take(part: object, cell: str, name: str, label: str) -> None:
        before = getattr(part, cell)
        if (after := " ".join(typed.get(name, before)[:MAX_CELL_LENGTH].replace("\x00", "").split())) != before:
            setattr(part, cell, after)
            changes.append(f"{label}: {before or 'none'} → {after or 'none'}")

    take(sheet, "distance", "distance", "Separation (cm)")
    for r, (radio, given) in enumerate(zip(sheet.radios, evaluation.radios, strict=True)):
        count = len(changes)
        take(radio, "distance", f"distance-{r}", f"{radio.name}, separation (cm)")
        for m, (row, mode) in enumerate(zip(radio.rows, given.modes, strict=True)):
            take(row, "power", f"power-{r}-{m}", f"{radio.name}, {mode.label}, power (dBm)")
            if r not in antennas:
                take(row, "gain", f"gain-{r}-{m}", f"{radio.name}, {mode.label}, gain (dBi)")
        if r in antennas:
            _fit(radio, given, antennas[r])
            changes.append(f"{radio.name}, antenna: {antennas[r]}")
        if len(changes) > count or sheet.distance != write_number(evaluation.distance_cm):
            # A measurement holds only for the radio and the distance as they were measured.
            radio.evaluated = radio.evaluated_reference = ""
    return Trial(sheet, changes)


def _fit(radio: Radio, given: inputs.Radio, antenna: Antenna) -> None:
    radio.rows = [
        parts.with_antenna(
            row, antenna, parts.Fitting((), None, len(mode.chain_gains_dbi or [0]), mode.correlated is not False)
        )
        for row, mode in zip(radio.rows, given.modes, strict=True)
    ]
