"""ODS, read from its XML so that a repeated cell is counted before it is unrolled."""

import re
import zipfile
from xml.etree.ElementTree import Element

from mpeweb.exposure import InputError
from mpeweb.tables import grids
from mpeweb.tables.formats import archives
from mpeweb.tables.grids import Budget, Grid, Merge, check


def read(archive: zipfile.ZipFile) -> list[Grid]:
    if "META-INF/manifest.xml" in archive.namelist() and b"encryption-data" in archive.read("META-INF/manifest.xml"):
        raise InputError("the file has a password: save a copy without one")
    is_ours = f'table:name="{grids.RECORD_SHEET}"'.encode() in archive.read("content.xml")
    budget, found, superscripts = Budget(), [], set()
    cells: dict[tuple[int, int], str] = {}
    merges: list[Merge] = []
    row, label = 0, ""
    for starts, name, element in archives.events(archive, "content.xml"):
        if name == "table" and starts:
            cells, merges, row, label = {}, [], 0, archives.attributes(element).get("name", "Table")
        elif starts:
            continue
        elif name == "style":
            if any(re.match(r"super|[1-9]", archives.attributes(each).get("text-position", "")) for each in element):
                superscripts.add(archives.attributes(element).get("name", ""))
        elif name == "table-row":
            repeats = _count(element, "number-rows-repeated")
            if (not is_ours or label in grids.OWN_SHEETS) and (texts := _row(element, row, merges, superscripts)):
                check(repeats, grids.MAX_ROWS, "rows")
                check(len(cells) + repeats * len(texts), grids.MAX_CELLS, "cells")
                cells.update({(row + step, column): text for step in range(repeats) for column, text in texts.items()})
            row += repeats
            element.clear()
        elif name == "table":
            found.append(budget.sheet(label, "sheet", cells, merges))
    return found


def _row(element: Element, row: int, merges: list[Merge], superscripts: set[str]) -> dict[int, str]:
    texts, column = {}, 0
    for cell in element:
        repeats = _count(cell, "number-columns-repeated")
        if archives.name_of(cell) == "table-cell" and (text := _text(cell, superscripts)):
            check(column + repeats, grids.MAX_COLUMNS, "columns")
            texts.update(dict.fromkeys(range(column, column + repeats), text))
            down, across = _count(cell, "number-rows-spanned"), _count(cell, "number-columns-spanned")
            if down * across > 1:
                merges.append((row, column, row + down - 1, column + across - 1))
        column += repeats
    return texts


def _count(element: Element, attribute: str) -> int:
    return max(int(archives.attributes(element).get(attribute, 1)), 1)


def _text(cell: Element, superscripts: set[str]) -> str:
    stated = archives.attributes(cell)
    shown = "\n".join(_shown(part, superscripts) for part in cell if archives.name_of(part) == "p")
    if "error" in cell.attrib.values() or ("formula" in stated and shown.startswith(("#", "Err:"))):
        return shown if shown.startswith("#") else "#VALUE!"
    match stated.get("value-type"):
        case "percentage":
            return grids.number_text(float(stated["value"]), "0%")
        case "float" | "currency":
            unit = re.search(r"\d\s*([^\W\d]+|%)$", shown)
            return grids.number_text(float(stated["value"]), f'0"{unit[1]}"' if unit else "")
        case "date":
            return stated["date-value"].removesuffix("T00:00:00")
        case "time":
            return re.sub(r"PT(\d+)H(\d+)M([\d.]+)S", r"\1:\2:\3", stated["time-value"])
        case "boolean":
            return stated["boolean-value"].upper()
        case None if "formula" in stated and not len(cell):
            return grids.UNCALCULATED
    return shown


def _shown(element: Element, superscripts: set[str]) -> str:
    if archives.name_of(element) in ("s", "tab", "line-break"):
        return " "
    text = (element.text or "") + "".join(_shown(part, superscripts) + (part.tail or "") for part in element)
    return grids.raised(text) if archives.attributes(element).get("style-name") in superscripts else text
