"""DOCX: a grid for each table, and one for the running text, which may hold a list of labels and values."""

import zipfile
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from mpeweb.tables import grids
from mpeweb.tables.formats import archives
from mpeweb.tables.grids import Budget, Grid, Merge, check

_SPECIAL = {"tab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_SYMBOL_FONT = {"B1": "±", "6D": "µ", "2D": "-", "B4": "×", "7E": "~", "A3": "≤", "70": "π"}
_UNSEEN = ("del", "moveFrom", "pPr", "Fallback")


def read(archive: zipfile.ZipFile) -> list[Grid]:
    rows, body = 0, None
    for starts, name, element in archives.events(archive, "word/document.xml"):
        rows += starts and name == "tr"
        check(rows, grids.MAX_ROWS, "rows")
        if name == "body":
            body = element
    budget = Budget()
    prose, found, caption = budget.grid("Text", "text"), list[Grid](), ""
    for number, block in enumerate(() if body is None else _within(body, "p", "tbl"), start=1):
        if archives.name_of(block) == "p":
            text = _text(block).strip()
            budget.add(prose, number, text.split("\t"))
            caption = " ".join(text.split()) or caption
            continue
        for table in (each for each in block.iter() if archives.name_of(each) == "tbl"):
            label = f"Table {len(found) + 1}" + (f", {caption}" if 0 < len(caption) <= 120 else "")
            found.append(budget.sheet(label, "document", *_cells(table)))
        caption = ""
    return [*found, prose]


def _within(parent: Element, *names: str) -> Iterator[Element]:
    """The nearest descendants with these names, through content controls and tracked insertions."""
    for child in parent:
        if (name := archives.name_of(child)) in names:
            yield child
        elif name not in (*_UNSEEN, "tbl"):
            yield from _within(child, *names)


def _setting(parent: Element, group: str, name: str) -> str | None:
    settings = (each for part in parent if archives.name_of(part) == group for each in part)
    return next((archives.attributes(each).get("val", "") for each in settings if archives.name_of(each) == name), None)


def _cells(table: Element) -> tuple[dict[tuple[int, int], str], list[Merge]]:
    cells: dict[tuple[int, int], str] = {}
    merges = []
    for row, element in enumerate(_within(table, "tr")):
        column = int(_setting(element, "trPr", "gridBefore") or 0)
        for cell in _within(element, "tc"):
            span = max(int(_setting(cell, "tcPr", "gridSpan") or 1), 1)
            check(column + span, grids.MAX_COLUMNS, "columns")
            if _setting(cell, "tcPr", "vMerge") in ("", "continue"):
                cells[row, column] = cells.get((row - 1, column), "")
            else:
                cells[row, column] = "\n".join(map(_text, _within(cell, "p")))
            if span > 1:
                merges.append((row, column, row, column + span - 1))
            column += span
    return cells, merges


def _text(paragraph: Element) -> str:
    runs = []
    for run in _within(paragraph, "r"):
        text = "".join(map(_piece, run))
        runs.append(grids.raised(text) if _setting(run, "rPr", "vertAlign") == "superscript" else text)
    return "".join(runs)


def _piece(element: Element) -> str:
    name = archives.name_of(element)
    if name == "sym":
        return _SYMBOL_FONT.get(archives.attributes(element).get("char", "")[-2:].upper(), "?")
    return (element.text or "") if name == "t" else _SPECIAL.get(name, "")
