"""Bringing files and tables into worksheets."""

import io
import json
from collections.abc import Sequence

from mpeweb import exposure, tables
from mpeweb.evaluations import writing
from mpeweb.evaluations.sheet import Radio, Sheet
from mpeweb.exposure import notation

EMBEDDED_NAME = "evaluation.json"
_SETTINGS = {"use": "use", "reflection": "ground-reflection factor", "antenna_spacing": "antenna spacing"}


def read_whole(
    content: bytes, name: str, *, rules: Sequence[str] | None = None, distance_cm: float | None = None
) -> exposure.Evaluation | None:
    """An evaluation file, or the one that is embedded in our PDFs. None for anything else, which may be a table."""
    if content.startswith(b"%PDF") and b"/EmbeddedFile" in content and len(content) <= tables.MAX_FILE_BYTES:
        if (embedded := _embedded(content)) is None:
            return None
        content = embedded
    else:
        start = content[:4096].decode(json.detect_encoding(content), errors="ignore").lstrip("\ufeff \t\r\n")
        is_json = start.startswith("{") and not start.startswith("{\\rtf")
        if not is_json and not name.lower().endswith(".json"):
            return None
    return exposure.read_evaluation(content, rules=rules, distance_cm=distance_cm)


def _embedded(pdf: bytes) -> bytes | None:
    import pypdf

    try:
        return next(iter(pypdf.PdfReader(io.BytesIO(pdf)).attachments.get(EMBEDDED_NAME, ())), None)
    except Exception as error:  # pypdf raises many kinds of error on a damaged file.
        raise exposure.InputError(f"the PDF is damaged ({str(error)[:100]})") from None


def merge(sheet: Sheet, evaluation: exposure.Evaluation, into: Radio | None, *, has_settings: bool = False) -> None:
    """Adds a table's radios to a sheet, or its modes to the radio `into`. What the table states is never dropped.

    One of our workbooks `has_settings`, and a blank sheet then takes its rules, sets and notes too.
    """
    is_blank = all(row.is_blank() for radio in sheet.radios for row in radio.rows)
    if is_blank and evaluation.distance_cm:
        sheet.distance = notation.write_number(evaluation.distance_cm)
    stated = writing.sheet_of(evaluation)
    _take_settings(sheet, stated, is_blank)
    radios = stated.radios
    if evaluation.distance_cm and evaluation.distance_cm != _centimetres(sheet.distance):
        for radio in radios:
            radio.distance = radio.distance or notation.write_number(evaluation.distance_cm)
    if into is None:
        if has_settings and is_blank:
            sheet.rules, sheet.together, sheet.sets = stated.rules, stated.together, stated.sets
            sheet.title, sheet.notes = sheet.title or stated.title, sheet.notes or stated.notes
        elif _would_part(sheet, stated):
            raise exposure.InputError(
                "the table's radios can be on together, and this worksheet judges each radio alone. "
                "Change that under Simultaneous transmission, or import the file on the device's page"
            )
        sheet.add_radios(radios)
        return
    (radio,) = radios
    kept = [row for row in into.rows if not row.is_blank()]
    stated_cm = evaluation.radios[0].distance_cm or evaluation.distance_cm
    present_cm = _centimetres(into.distance or sheet.distance)
    # Modes that are already there must not end up further from people than they were.
    if stated_cm and stated_cm != present_cm and (not kept or stated_cm < (present_cm or 20)):
        into.distance = notation.write_number(stated_cm)
    into.rows = kept + radio.rows
    sheet.check_size()


def _would_part(sheet: Sheet, stated: Sheet) -> bool:
    """New radios join every set of a sheet, so only a sheet with no set can lose the table's sums."""
    return not sheet.sets_in_force() and any(
        len(stated.radios) - len(each.without) > 1 for each in stated.sets_in_force()
    )


def _take_settings(sheet: Sheet, stated: Sheet, is_blank: bool) -> None:
    for field, label in _SETTINGS.items():
        value = getattr(stated, field)
        if value not in (Sheet.model_fields[field].default, getattr(sheet, field)):
            if not is_blank:
                raise exposure.InputError(
                    f"the file's {label} is {value}, and this worksheet's is not. "
                    "Set the same here, or import the file on the device's page"
                )
            setattr(sheet, field, value)


def _centimetres(text: str) -> float | None:
    try:
        return notation.distance_cm(text)
    except ValueError:
        return None
