"""Which class holds each kind of edition."""

from typing import Any

from pydantic import ValidationError

from mpeweb.exposure.editions import Edition, LimitTable
from mpeweb.exposure.errors import InputError, describe
from mpeweb.exposure.exemptions.editions import FccExemption, IsedExemption, SarExclusion

KINDS: dict[str, type[Edition]] = {
    "limits": LimitTable,
    "fcc-exemption": FccExemption,
    "sar-exclusion": SarExclusion,
    "ised-exemption": IsedExemption,
}


def read_edition(document: dict[str, Any]) -> Edition:
    """Checks an edition's JSON data, or raises InputError. With no `kind` it is a limit table."""
    if not isinstance(document, dict):
        raise InputError("an edition is one JSON object")
    kind = str(document.get("kind", "limits"))
    if kind not in KINDS:
        raise InputError(f"kind: must be one of {', '.join(KINDS)}")
    try:
        return KINDS[kind].model_validate(document)
    except ValidationError as error:
        raise InputError(describe(error, document)) from None


def edition_document(edition: Edition) -> dict[str, Any]:
    return {"kind": edition.kind, **edition.model_dump(mode="json", exclude_defaults=True)}
