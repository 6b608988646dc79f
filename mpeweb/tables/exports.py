"""Tables to give away. Each imports again unchanged."""

import csv
import io
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from mpeweb.exposure import Evaluation, Result, notation
from mpeweb.exposure.figures import plain
from mpeweb.tables.schemas import Schema

Values = Mapping[str, Any]
Writer = Callable[[Values], str]


def _text(key: str) -> Writer:
    def write(row: Values) -> str:
        value = row.get(key) or ""
        text = ", ".join(value) if isinstance(value, list | tuple) else str(value)
        # A spreadsheet would run the text as a formula. The reader takes the apostrophe off again.
        return f"'{text}" if text.strip().startswith(("=", "+", "-", "@", "'")) else text

    return write


def _number(key: str, default: str = "") -> Writer:
    return lambda row: default if row.get(key) is None else plain(row[key])


def _flag(key: str) -> Writer:
    return lambda row: "" if row.get(key) is None else "yes" if row[key] else "no"


def _edge(key: str) -> Writer:
    return lambda row: "" if row.get(key) is None else notation.write_frequency({"low_mhz": row[key]})


def _tolerance(row: Values) -> str:
    """The sign keeps a large tolerance from being taken for the maximum power."""
    tolerance_db = row.get("tolerance_db") or 0
    return "±" * (tolerance_db > 3) + plain(tolerance_db)


def _power(row: Values) -> str:
    has_power = any(key.startswith(("power", "eirp", "erp", "field")) and row[key] is not None for key in row)
    return notation.write_power(row) if has_power else ""


_EDGES = {"Low (MHz)": _edge("low_mhz"), "High (MHz)": _edge("high_mhz")}
_PART = {"Maker": _text("maker"), "Part number": _text("part_number")}
_COLUMNS: dict[str, dict[str, Writer]] = {
    "modes": {
        "Radio": _text("radio"),
        "Mode": _text("name"),
        "Antenna": _text("antenna"),
        "Antenna type": _text("antenna_type"),
        **_EDGES,
        "Power (dBm)": _power,
        "Tolerance (dB)": _tolerance,
        "Gain (dBi)": lambda row: notation.write_gain(row) or "n/a",
        "Cable loss (dB)": _number("cable_loss_db", "0"),
        "Duty cycle (fraction)": _number("duty_cycle", "1"),
        "Power cap": notation.write_cap,
        "Grant gain (dBi)": _number("grant_gain_dbi"),
        "Distance (cm)": _number("distance_cm", "n/a"),
    },
    "antennas": {
        **_PART,
        "Type": _text("type"),
        "Customer": _text("customer"),
        **_EDGES,
        "Gain (dBi)": _number("gain_dbi"),
    },
    "cables": {**_PART, "Customer": _text("customer"), **_EDGES, "Cable loss (dB)": _number("cable_loss_db")},
    "modules": {
        "Maker": _text("maker"),
        "Model": _text("model"),
        "FCC ID": _text("fcc_id"),
        "IC number": _text("ic_number"),
        "Customer": _text("customer"),
        "Grant date": _text("grant_date"),
        "Approval": _text("approval"),
        "Rule parts": _text("rule_parts"),
        "Grant separation (cm)": _number("min_separation_cm"),
        "Mobile only": _flag("mobile_only"),
        "Co-location": _text("co_location"),
        "Antenna types": _text("antenna_types"),
        "Band": _text("name"),
        **_EDGES,
        "Power (dBm)": _power,
        "Tolerance (dB)": _tolerance,
        "Duty cycle (fraction)": _number("duty_cycle"),
        "Largest gain (dBi)": _number("gain_dbi"),
    },
    "bands": {
        "Name": _text("name"),
        "Aliases": _text("aliases"),
        **_EDGES,
        "Power cap": _text("cap"),
        "Clause": _text("clause"),
        "Note": _text("note"),
        "Licensed": _flag("licensed"),
    },
}


def write_csv(schema: Schema, rows: Iterable[Values]) -> bytes:
    """`rows` are like those of `Reading.records`. The byte-order mark makes Excel read the file as UTF-8."""
    columns, text = _COLUMNS[schema.name], io.StringIO()
    writer = csv.writer(text)
    writer.writerow(columns)
    writer.writerows([write(row) for write in columns.values()] for row in rows)
    return text.getvalue().encode("utf-8-sig")


def mode_rows(evaluation: Evaluation) -> list[dict[str, Any]]:
    """An evaluation's modes as rows for `write_csv`."""
    return [
        {"radio": radio.name, **mode.model_dump(mode="json", exclude_defaults=True, exclude={"origins"})}
        | ({"distance_cm": distance_cm} if (distance_cm := radio.distance_cm or evaluation.distance_cm) else {})
        for radio in evaluation.radios
        for mode in radio.modes
    ]


def write_workbook(result: Result) -> bytes:
    """An XLSX in which every step is a live formula."""
    from mpeweb.tables.workbook import book

    return book.write(result)


def write_template() -> bytes:
    """A blank XLSX for a customer to fill in."""
    from mpeweb.tables.workbook import template

    return template.write()
