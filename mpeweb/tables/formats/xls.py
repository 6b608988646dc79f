"""XLS, the binary format of Excel 97 to 2003."""

import io
from typing import Any

import xlrd

from mpeweb.exposure import InputError
from mpeweb.tables import grids
from mpeweb.tables.grids import Budget, Grid, check

_SUPERSCRIPT = 1
_OTHER_CONTENTS = {
    "EncryptedPackage": "the file has a password: save a copy without one",
    "WordDocument": "the file is in Word's old DOC format: save it as DOCX, or paste the table",
}


def read(content: bytes) -> list[Grid]:
    try:
        book = xlrd.open_workbook(
            file_contents=content, formatting_info=True, on_demand=True, ragged_rows=True, logfile=io.StringIO()
        )
    except xlrd.XLRDError as error:
        for stream, complaint in _OTHER_CONTENTS.items():
            if stream.encode("utf-16-le") in content:
                raise InputError(complaint) from None
        if "encrypted" in str(error):
            raise InputError(_OTHER_CONTENTS["EncryptedPackage"]) from None
        raise
    budget, found = Budget(), []
    for index, name in enumerate(book.sheet_names()):
        if grids.RECORD_SHEET in book.sheet_names() and name not in grids.OWN_SHEETS:
            continue
        sheet = book.sheet_by_index(index)
        cells = {}
        for row in range(sheet.nrows):
            for column, kind in enumerate(sheet.row_types(row)):
                if kind not in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                    cells[row, column] = _text(book, sheet, row, column)
            check(len(cells), grids.MAX_CELLS, "cells")
        merges = [(top, left, bottom - 1, right - 1) for top, bottom, left, right in sheet.merged_cells]
        is_hidden = bool(sheet.visibility) and name != grids.RECORD_SHEET
        found.append(budget.sheet(name + " (hidden)" * is_hidden, "sheet", cells, merges))
        book.unload_sheet(index)
    return found


def _text(book: Any, sheet: Any, row: int, column: int) -> str:
    cell = sheet.cell(row, column)
    match cell.ctype:
        case xlrd.XL_CELL_NUMBER:
            shown = book.format_map.get(book.xf_list[cell.xf_index].format_key)
            return grids.number_text(cell.value, (shown.format_str or "") if shown else "")
        case xlrd.XL_CELL_DATE:
            return str(xlrd.xldate_as_datetime(cell.value, book.datemode)).removesuffix(" 00:00:00")
        case xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code.get(cell.value, "#VALUE!"))
        case xlrd.XL_CELL_BOOLEAN:
            return "TRUE" if cell.value else "FALSE"
    text, end = str(cell.value), len(cell.value)
    for start, font in reversed(sheet.rich_text_runlist_map.get((row, column), [])):
        if book.font_list[font].escapement == _SUPERSCRIPT:
            text = text[:start] + grids.raised(text[start:end]) + text[end:]
        end = start
    return text
