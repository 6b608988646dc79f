"""Which rows are on together, in a table that has no radio column but prints a sum."""

import math
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from mpeweb.tables.readings import Option, Question, Row

QUESTION = Question(
    "The table adds its rows up but has no radio column: say whether they are modes of one radio or all on together.",
    "radios",
    None,
    (Option("one", "Modes of one radio"), Option("each", "Each row is a radio, and all can be on together")),
)


def apart_by_sum(rows: Sequence[Row], total: str) -> list[Row] | None:
    """The rows that the printed sum shows to be radios of their own; None if it fits no arrangement."""
    ratios = [next((figure.value for figure in row.figures if figure.quantity == "ratio"), None) for row in rows]
    if None in ratios:
        return None
    values = [float(ratio or 0) for ratio in ratios]
    slack = 1.5 * 10.0 ** min(int(Decimal(total).as_tuple().exponent), 0)

    def fits(value: float) -> bool:
        return math.isclose(value, float(total), rel_tol=0.002, abs_tol=slack)

    if fits(math.fsum(values)):
        return list(rows)
    first, second = sorted(values, reverse=True)[:2]
    apart = [
        row for row, value in zip(rows, values, strict=True) if fits(value + (second if value == first else first))
    ]
    if len(apart) == 1:
        return apart
    if marked := [row for row in rows if any("(eut)" in cell.lower() for cell in row.cells)]:
        return marked
    return [] if fits(first) else None


def named_apart(rows: Sequence[Row], apart: Sequence[Row]) -> list[Row]:
    """Each of `apart` becomes a radio, named after its mode."""
    ids, taken, named = {row.id for row in apart}, set(), []
    for row in rows:
        if row.id in ids and row.mode:
            name = row.mode["name"][:170]
            name = f"{name} ({row.id})" if name in taken else name
            taken.add(name)
            mode = {**row.mode, "radio": name}
            row = replace(row, mode=mode, values=mode if row.values is row.mode else row.values)
        named.append(row)
    return named
