"""Reading an exported workbook back. Its cells win; a hidden record supplies what no cell shows."""

import base64
import json
import math
import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, cast

from mpeweb.exposure import Evaluation, InputError, notation, read_evaluation
from mpeweb.exposure.files import evaluation_document
from mpeweb.tables import grids
from mpeweb.tables.grids import Grid
from mpeweb.tables.readings import Choices, Reading
from mpeweb.tables.spelling import is_blank, one_line, quoted
from mpeweb.tables.workbook import layout

Document = dict[str, Any]

_PART_LENGTH = 30_000  # a cell holds 32,767 characters
_PREFIX = "record:"
_COLUMNS = {
    layout.LOW: ("low", "MHz"),
    layout.HIGH: ("high", "MHz"),
    layout.MEASURING_DISTANCE: ("field_distance", "m"),
    layout.TOLERANCE: ("tolerance", "dB"),
}
_SETTINGS: dict[str, tuple[str, Callable[[str], object]]] = {
    layout.TITLE: ("title", str),
    layout.RULES: ("rules", lambda text: re.split(r"[,;\s]+", text.strip(",; "))),
    layout.USE: ("use", str.lower),
    layout.DISTANCE: ("distance_cm", notation.distance_cm),
    layout.REFLECTION: ("reflection_factor", notation.number),
    layout.SPACING: ("antenna_spacing_cm", notation.distance_cm),
}


def record_of(evaluation: Evaluation) -> list[str]:
    """In Base64, which no spreadsheet alters."""
    document = json.dumps(evaluation_document(evaluation), ensure_ascii=False, separators=(",", ":"))
    text = base64.b64encode(document.encode()).decode()
    return [_PREFIX + text[start : start + _PART_LENGTH] for start in range(0, len(text), _PART_LENGTH)]


def _sheet(sheets: Sequence[Grid], name: str) -> Grid:
    if (found := next((grid for grid in sheets if grid["label"] == name), None)) is None:
        raise InputError(f'the workbook was exported by mpeweb, but its sheet "{name}" is missing, hidden or renamed')
    return found


def inputs_of(sheets: Sequence[Grid], choices: Choices) -> tuple[Grid, Choices]:
    """The sheet of modes, and the choices with what is certain of its columns added."""
    inputs = _sheet(sheets, grids.INPUTS_SHEET)
    header = next((row for row in inputs["rows"] if layout.LOW in row), [])
    known = {str(index): _COLUMNS[text] for index, text in enumerate(header) if text in _COLUMNS}
    fields = {index: field for index, (field, _) in known.items()} | choices.get("fields", {})
    units = {index: unit for index, (_, unit) in known.items()} | choices.get("units", {})
    return inputs, cast(Choices, {**choices, "fields": fields, "units": units})


def with_settings(reading: Reading, sheets: Sequence[Grid]) -> Reading:
    try:
        exported = _exported(_sheet(sheets, grids.RECORD_SHEET))
        settings = evaluation_document(exported)
        _read_summary(_sheet(sheets, grids.SUMMARY_SHEET), settings)
        _read_sets(_sheet(sheets, grids.SETS_SHEET), settings, exported, reading)
    except InputError as error:
        return replace(reading, problems=(*reading.problems, str(error)))
    return replace(reading, settings=settings)


def _exported(record: Grid) -> Evaluation:
    text = "".join(row[0].removeprefix(_PREFIX) for row in record["rows"] if row and row[0].startswith(_PREFIX))
    try:
        return read_evaluation(base64.b64decode(text, validate=True))
    except ValueError:
        raise InputError(f'the hidden sheet "{grids.RECORD_SHEET}" is damaged: export the workbook again') from None


def _read_summary(summary: Grid, settings: Document) -> None:
    stated = {row[0]: [*row, ""][1] for row in reversed(summary["rows"]) if row}
    for label, (key, read) in _SETTINGS.items():
        if label not in stated:
            raise InputError(f'sheet "{summary["label"]}": the row "{label}" is missing')
        exported = settings.pop(key, None)
        if stated[label]:
            settings[key] = _as_exported(_cell(summary, label, stated[label], read), exported)


def _cell(sheet: Grid, label: str, text: str, read: Callable[[str], object]) -> object:
    try:
        return read(text)
    except ValueError as error:
        raise InputError(f'sheet "{sheet["label"]}", {label}: cannot read {quoted(text)}: {error}') from None


def _read_sets(sheet: Grid, settings: Document, exported: Evaluation, reading: Reading) -> None:
    start = next(
        (index for index, row in enumerate(sheet["rows"]) if row[:2] == [layout.RADIO, layout.OWN_DISTANCE]), None
    )
    if start is None:
        raise InputError(f'sheet "{sheet["label"]}": the headings are missing')
    rows = {one_line(row[0]): [*row, ""] for row in sheet["rows"][start + 1 :] if row}
    names = list(dict.fromkeys(row.mode.get("radio", "") for row in reading.rows if row.mode))
    if unplaced := [name for name in names if name not in rows]:
        raise InputError(f'the radio {quoted(unplaced[0])} is not on the sheet "{sheet["label"]}": add it to its sets')
    before = {radio["name"]: radio for radio in settings["radios"]}
    settings["radios"] = [dict(before.get(name, {"name": name, "modes": []})) for name in names]
    for radio in settings["radios"]:
        exported_cm = radio.pop("distance_cm", None)
        if not is_blank(text := rows[radio["name"]][1]):
            radio["distance_cm"] = _as_exported(_cell(sheet, radio["name"], text, notation.distance_cm), exported_cm)
    columns = range(2, max(map(len, rows.values()), default=0))
    marked = (
        [name for name in names if "".join(rows[name][column : column + 1]) not in ("", "0")] for column in columns
    )
    sets = [members for members in marked if members]
    if list(map(set, sets)) != [{exported.radios[index].name for index in members} for members in exported.sets()] or (
        exported.simultaneous is None and len(names) > len(exported.radios)
    ):
        settings["simultaneous"] = sets


def document_of(settings: Document, radios: Sequence[Document]) -> Document:
    """The evaluation that the settings describe, with the modes of the sheet."""
    known = {radio["name"]: radio for radio in settings["radios"]}
    merged = []
    for radio in radios:
        before: dict[str, list[Document]] = {}
        for mode in reversed(known[radio["name"]]["modes"]):
            before.setdefault(mode["name"], []).append(mode)
        modes = [_mode(mode, (before.get(mode["name"]) or [{}]).pop()) for mode in radio["modes"]]
        merged.append({**known[radio["name"]], **radio, "modes": modes})
    return {**settings, "radios": merged}


def _mode(read: Document, exported: Document) -> Document:
    """An edited mode no longer comes from where the exported one did, so it loses its origins."""
    shown = {key: value for key, value in exported.items() if key != "origins"}
    if len(shown.get("chain_gains_dbi", ())) == 1:
        shown["gain_dbi"] = shown.pop("chain_gains_dbi")[0]
        del shown["correlated"]
    mode = {key: _as_exported(value, shown.get(key)) for key, value in read.items()}
    return exported if mode == shown else mode


def _as_exported(value: Any, exported: Any) -> Any:
    """A spreadsheet keeps fifteen digits. A number that is the same to those has not been edited."""
    if isinstance(value, list) and isinstance(exported, list) and len(value) == len(exported):
        return list(map(_as_exported, value, exported))
    is_same = isinstance(value, float) and isinstance(exported, float) and math.isclose(value, exported, rel_tol=1e-13)
    return exported if is_same else value
