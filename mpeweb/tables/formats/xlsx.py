"""XLSX. openpyxl reads the values; a survey of the XML first finds what its streaming mode does not tell."""

import datetime
import io
import re
import warnings
import zipfile
from dataclasses import dataclass, field
from typing import Any

import openpyxl
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.utils.cell import coordinate_to_tuple, range_boundaries

from mpeweb.tables import grids
from mpeweb.tables.formats import archives
from mpeweb.tables.grids import Budget, Grid, Merge, check

LAST_SHEET_ROW = 1_048_576
MAX_SHARED_PART_BYTES = 10_000_000  # openpyxl reads such a part whole


@dataclass
class _Survey:
    last_row: int = 0
    last_column: int = 0
    merges: list[Merge] = field(default_factory=list)
    texts: dict[tuple[int, int], str] = field(default_factory=dict)  # in place of what openpyxl reads


def read(content: bytes, archive: zipfile.ZipFile) -> list[Grid]:
    # A program that cannot calculate stores 0 for every formula, and asks for a recalculation on opening.
    zero_is_unknown = bool(re.search(rb'fullCalcOnLoad="(1|true)"', archive.read("xl/workbook.xml")))
    for member in archive.infolist():
        if not member.filename.startswith(("xl/worksheets/", "xl/media/")) and member.filename.endswith(".xml"):
            check(member.file_size, MAX_SHARED_PART_BYTES, "bytes of text and styles")
    budget, found = Budget(), []
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        book = openpyxl.load_workbook(
            io.BytesIO(content), read_only=True, data_only=True, rich_text=True, keep_links=False
        )
        sheets: list[Any] = book.worksheets
        if grids.RECORD_SHEET in book.sheetnames:
            sheets = [sheet for sheet in sheets if sheet.title in grids.OWN_SHEETS]
        for sheet in sheets:
            survey = _survey(archive, sheet._worksheet_path, zero_is_unknown)
            cells = _cells(sheet, survey) | survey.texts
            is_hidden = sheet.sheet_state != "visible" and sheet.title != grids.RECORD_SHEET
            found.append(budget.sheet(sheet.title + " (hidden)" * is_hidden, "sheet", cells, survey.merges))
    return found


def _survey(archive: zipfile.ZipFile, member: str, zero_is_unknown: bool) -> _Survey:
    survey, row, column, filled = _Survey(), 0, 0, set()
    for starts, name, element in archives.events(archive, member):
        if name == "row" and starts:
            previous, row, column = row, int(float(element.get("r", row + 1))), 0
            if not previous < row <= LAST_SHEET_ROW:  # openpyxl would pass over such a row in silence
                raise ValueError("the rows are out of order")
        elif name == "row":
            element.clear()
        elif name == "c" and not starts:
            column = coordinate_to_tuple(place)[1] if (place := element.get("r")) else column + 1
            parts = {archives.name_of(child): child.text for child in element}
            if not (parts.get("v") or "f" in parts or "is" in parts):
                continue
            filled.add(row)
            survey.last_row, survey.last_column = row, max(survey.last_column, column)
            check(column, grids.MAX_COLUMNS, "columns")
            check(len(filled), grids.MAX_ROWS, "rows")
            is_missing = not parts.get("v") and element.get("t") != "str"
            if "f" in parts and (is_missing or (zero_is_unknown and parts.get("v") == "0")):
                survey.texts[row - 1, column - 1] = grids.UNCALCULATED
            elif "is" in parts and any(part.get("val") == "superscript" for part in element.iter()):
                runs: Any = next(child for child in element if archives.name_of(child) == "is")
                survey.texts[row - 1, column - 1] = _text(CellRichText.from_tree(runs), "")
        elif name == "mergeCell" and not starts:
            left, top, right, bottom = (edge or 1 for edge in range_boundaries(element.get("ref", "")))
            survey.merges.append((top - 1, left - 1, bottom - 1, right - 1))
    check(len(filled) * survey.last_column, 4 * grids.MAX_CELLS, "cells")
    return survey


def _cells(sheet: Any, survey: _Survey) -> dict[tuple[int, int], str]:
    cells: dict[tuple[int, int], str] = {}
    if not survey.last_row:
        return cells
    gap = None
    for row in sheet.iter_rows(min_row=1, min_col=1, max_row=survey.last_row, max_col=survey.last_column):
        if row is gap:  # openpyxl gives one and the same tuple for every missing row
            continue
        gap = row
        for cell in row:
            if cell.value is not None:
                cells[cell.row - 1, cell.column - 1] = _text(cell.value, cell.number_format or "")
        check(len(cells), grids.MAX_CELLS, "cells")
    return cells


def _text(value: object, number_format: str) -> str:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return grids.number_text(value, number_format)
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    if isinstance(value, CellRichText):
        return "".join(
            grids.raised(run.text) if isinstance(run, TextBlock) and run.font.vertAlign == "superscript" else str(run)
            for run in value
        )
    return re.sub(r"_x00[01][\dA-F]_", " ", str(value))  # an escaped control character
