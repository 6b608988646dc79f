"""What the search for headers passes over: tables side by side, rows with no header, and the text around them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from mpeweb.tables import finding, headers
from mpeweb.tables.finding import Table
from mpeweb.tables.grids import MAX_SHEETS, Grid, check
from mpeweb.tables.schemas import FREQUENCIES, POWERS, WATTS, Schema
from mpeweb.tables.spelling import is_blank, is_numeric, one_line


def with_strays(found: Sequence[Table], grids: Sequence[Grid], schema: Schema) -> list[Table]:
    """The tables, with those that stand side by side parted, and with any that has no header that we know."""
    tables: list[Table] = []
    for index, grid in enumerate(grids):
        own = [table for table in found if table.grid is grid]
        before = next((table for table in reversed(tables) if _has_modes(table.header, schema)), None)
        head: Grid = {**grid, "rows": grid["rows"][: own[0].start]} if own else grid
        if stray := finding.unheaded(head, index):
            stray.grid = grid
            if before and not stray.header and _continues(stray, before, schema):
                if grid["kind"] == "document" and before is tables[-1] and "," not in grid["label"]:
                    before.lines += [replace(line, place=f"{grid['label']}, {line.place}") for line in stray.lines]
                else:
                    tables.append(replace(stray, header=before.header))
            elif found and has_unknown_power(stray.header, schema):
                tables.append(stray)
        tables += [part for table in own for part in _side_by_side(table, schema)]
        check(len(tables), MAX_SHEETS, "sheets or tables")
    return tables


def has_unknown_power(header: Sequence[str], schema: Schema) -> bool:
    return any(each.field is None and each.unit in WATTS for each in (headers.read(text, schema) for text in header))


def _has_modes(header: Sequence[str], schema: Schema) -> bool:
    fields = finding.fields_of(header, schema)
    return bool(fields & set(POWERS) and fields & set(FREQUENCIES))


def _continues(stray: Table, before: Table, schema: Schema) -> bool:
    """Whether its first row has numbers under the frequency and the power of the table before, and is no wider."""
    cells = stray.lines[0].cells
    numbered = [text for text, cell in zip(before.header, cells, strict=False) if is_numeric(cell)]
    return not before.is_list and not any(cells[len(before.header) :]) and _has_modes(numbered, schema)


def _side_by_side(table: Table, schema: Schema) -> list[Table]:
    """A new table starts after an empty column, or where all the headings start again."""
    header, cuts = table.header, [0]
    first = next((text for text in header if text), "")
    for index, text in enumerate(header if not table.is_list else ()):
        left, right = header[cuts[-1] : index], header[index:]
        is_start = text and left and (not left[-1] or text == first)
        if is_start and _has_modes(left, schema) and _has_modes(right, schema):
            cuts.append(index)
    if len(cuts) == 1:
        return [table]
    return [_columns(table, start, end) for start, end in pairwise([*cuts, None]) if start is not None]


def _columns(table: Table, start: int, end: int | None) -> Table:
    header = table.header[start:end]
    while not header[-1]:
        header.pop()
    lines = [
        replace(line, id=f"{line.id}-{start}", cells=cells)
        for line in table.lines
        if not all(map(is_blank, cells := line.cells[start:end]))
    ]
    return replace(table, header=header, lines=lines, label=f"{table.label}, from column {start + 1}")


def text_outside(grids: Sequence[Grid], tables: Sequence[Table]) -> list[str]:
    """Each row that is in none of the tables. A sheet with a table of its own speaks only for that."""
    chosen, owned = tables[0], {"-".join(line.id.split("-")[:2]) for table in tables for line in table.lines}

    def texts(index: int, grid: Grid) -> Iterator[str]:
        own = [table for table in tables if table.grid is grid]
        if own and grid["kind"] == "sheet" and grid is not chosen.grid:
            return
        heads = {position for table in own for position in range(table.start, table.end)}
        for position, (number, row) in enumerate(zip(grid["numbers"], grid["rows"], strict=True)):
            if row and position not in heads and f"{index}-{number}" not in owned:
                yield one_line(" ".join(dict.fromkeys(filter(None, row))))

    return [text for index, grid in enumerate(grids) for text in texts(index, grid)]
