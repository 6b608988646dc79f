"""The editions and bands that come with mpeweb, for use without a database."""

import json
from functools import cache
from typing import Any

from mpeweb.exposure import Band, Edition, read_edition
from mpeweb.exposure.bands import read_band
from mpeweb.paths import RESOURCES

__all__ = ["bands", "editions"]


def editions() -> dict[str, Edition]:
    """The shipped edition of each rule, by the rule's id."""
    return {edition.id: edition for edition in all_editions()}


@cache
def bands() -> tuple[Band, ...]:
    """The licensed bands, whose caps `evaluate` warns about."""
    return tuple(
        read_band(entry["name"], entry["low_mhz"], entry["high_mhz"], entry.get("cap", ""), entry.get("clause", ""))
        for entry in band_entries()
        if entry.get("licensed", True)
    )


@cache
def all_editions() -> tuple[Edition, ...]:
    """Oldest first."""
    found = (read_edition(json.loads(path.read_bytes())) for path in (RESOURCES / "fixtures/limits").glob("*.json"))
    return tuple(sorted(found, key=lambda edition: (edition.effective, edition.id)))


def band_entries() -> list[dict[str, Any]]:
    return list(json.loads((RESOURCES / "fixtures/bands.json").read_bytes()))
