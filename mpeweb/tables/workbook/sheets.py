"""Sheets as lists of columns, whose formulas name other columns in braces."""

import datetime
import io
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import xlsxwriter
from xlsxwriter.utility import quote_sheetname, xl_col_to_name

NONE = "n/a"
HEADER_ROW = 3  # from 0, below the title and its explanation

_INK, _RULE = "#1F3A5F", "#D0D7DE"
_CELL = {"bottom": 1, "bottom_color": _RULE, "valign": "vcenter"}
_INPUT = {**_CELL, "font_color": "#0033A0", "bg_color": "#FFFBEA"}
_STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 15, "font_color": _INK},
    "section": {"bold": True, "font_size": 12, "font_color": _INK},
    "remark": {"font_color": "#57606A"},
    "wrapped": {"text_wrap": True, "valign": "top"},
    "header": {"bold": True, "font_color": "white", "bg_color": _INK, "text_wrap": True, "valign": "vcenter"},
    "text": {**_CELL, "indent": 1},
    "strong": {**_CELL, "bold": True, "indent": 1},
    "plain": {**_CELL, "align": "right"},
    "input": {**_INPUT, "align": "right"},
    "input text": {**_INPUT, "num_format": "@", "indent": 1},
    "2": {**_CELL, "num_format": "0.00", "align": "right"},
    "4": {**_CELL, "num_format": "[=0]0;[<0.001]0.00E+00;0.0000", "align": "right"},
    # More digits near 1, where rounding would hide a failure.
    "ratio": {**_CELL, "num_format": "[<0.9999]0.0000;[>1.0001]0.0000;0.00000000", "align": "right"},
}
_STYLES["number header"] = {**_STYLES["header"], "align": "right"}
_STYLES["header"]["indent"] = 1
_TEXT_STYLES = ("text", "strong", "input text")
_VERDICT_COLOURS = {"Pass": ("#0F5132", "#D1E7DD"), "Fail": ("#842029", "#F8D7DA"), "Needs": ("#664D03", "#FFF3CD")}

Value = str | float | None
Names = dict[str, str]


@dataclass(frozen=True, slots=True)
class Column:
    """In `formula`, {key} is that column's cell in the same row and {all_key} the whole column.

    The values of a formula are the application's own results, stored for viewers that do not calculate.
    """

    key: str
    title: str
    values: Sequence[Value]
    formula: str = ""
    style: str = "4"
    is_array: bool = False
    width: float = 13


class Book:
    def __init__(self, title: str) -> None:
        self._stream = io.BytesIO()
        self.file = xlsxwriter.Workbook(self._stream, {"in_memory": True})
        self.file.set_properties({"title": title, "created": datetime.datetime(2000, 1, 1)})
        self.file.calc_on_load = False  # the reader would take every stored 0 for an uncalculated formula
        self.styles = {name: self.file.add_format(style) for name, style in _STYLES.items()}

    def sheet(self, name: str, title: str, remark: str) -> "Sheet":
        sheet = Sheet(self, self.file.add_worksheet(name), name)
        sheet.page.hide_gridlines(2)
        sheet.page.set_landscape()
        sheet.page.fit_to_pages(1, 0)
        sheet.page.set_footer("&L&A&RPage &P of &N")
        sheet.put(0, 0, title, "title")
        sheet.put(1, 0, remark, "remark")
        return sheet

    def close(self) -> bytes:
        self.file.close()
        return self._stream.getvalue()


@dataclass
class Sheet:
    book: Book
    page: Any
    name: str
    row: int = HEADER_ROW  # the next free one

    def put(self, row: int, column: int, value: Value, style: str, formula: str = "", is_array: bool = False) -> str:
        """Text is never taken for a formula. Gives the cell's address."""
        look = self.book.styles[style]
        if formula:
            formula = formula.replace(f"{quote_sheetname(self.name)}!", "")
            stored = NONE if value is None or value == math.inf else value
            if is_array:
                self.page.write_array_formula(row, column, row, column, f"{{={formula}}}", look, stored)
            else:
                self.page.write_formula(row, column, f"={formula}", look, stored)
        elif value is None or value == "":
            self.page.write_blank(row, column, None, look)
        elif isinstance(value, str):
            self.page.write_string(row, column, value, look)
        else:
            self.page.write_number(row, column, value, look)
        return self.address(row, column)

    def address(self, row: int, column: int) -> str:
        return f"{quote_sheetname(self.name)}!${xl_col_to_name(column)}${row + 1}"

    def section(self, title: str) -> None:
        self.put(self.row, 0, title, "section")
        self.row += 1

    def table(self, columns: Sequence[Column], names: Mapping[str, str]) -> Names:
        """Writes the columns at the next free row. Gives `names` with theirs added."""
        top, count, known = self.row, len(columns[0].values), dict(names)
        for index, column in enumerate(columns):
            letter = xl_col_to_name(index)
            known[column.key] = f"{quote_sheetname(self.name)}!${letter}\0"
            known[f"all_{column.key}"] = f"{self.address(top + 1, index)}:${letter}${top + 1 + count}"
        self.page.set_row(top, 48 if max(len(column.title) for column in columns) > 24 else 32)
        for index, column in enumerate(columns):
            self.put(top, index, column.title, "header" if column.style in _TEXT_STYLES else "number header")
            if top <= HEADER_ROW + 1:
                self.page.set_column(index, index, column.width)
            formula = column.formula.format_map(known)
            for row, value in enumerate(column.values, start=top + 1):
                self.put(row, index, value, column.style, formula.replace("\0", str(row + 1)), column.is_array)
            if column.style == "ratio":
                over = f"=N({xl_col_to_name(index)}{top + 2})>1"
                self._colour((top + 1, index, top + count, index), {"type": "formula", "criteria": over}, "Fail")
        self.row = top + count + 2
        return known

    def figure(self, label: str, value: Value, formula: str, style: str, *, is_array: bool = False) -> str:
        """A labelled cell on the next free row."""
        self.put(self.row, 0, label, "text")
        self.row += 1
        return self.put(self.row - 1, 1, value, style, formula, is_array)

    def keep_in_view(self, columns: int) -> None:
        self.page.freeze_panes(HEADER_ROW + 1, columns)
        self.page.repeat_rows(HEADER_ROW)

    def colour_verdicts(self, column: int) -> None:
        for word in _VERDICT_COLOURS:
            rule = {"type": "text", "criteria": "begins with", "value": word}
            self._colour((HEADER_ROW, column, self.row, column), rule, word)

    def _colour(self, area: tuple[int, int, int, int], rule: dict[str, str], verdict: str) -> None:
        ink, paper = _VERDICT_COLOURS[verdict]
        look = self.book.file.add_format({"font_color": ink, "bg_color": paper})
        self.page.conditional_format(*area, {**rule, "format": look})
