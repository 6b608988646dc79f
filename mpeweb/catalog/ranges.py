"""Values that a data sheet gives by frequency range."""

from typing import Any

Ranges = list[dict[str, Any]]


def top_mhz(row: dict[str, Any]) -> float:
    return float(row.get("high_mhz") or row["low_mhz"])


def across(ranges: Ranges, field: str, low_mhz: float, high_mhz: float) -> list[float]:
    """The values that hold anywhere in a band. Nothing if the ranges leave any of it uncovered."""
    touching = [row for row in ranges if row["low_mhz"] <= high_mhz and low_mhz <= top_mhz(row)]
    covered_to = low_mhz
    for row in sorted(touching, key=lambda row: row["low_mhz"]):
        if row["low_mhz"] > covered_to:
            return []
        covered_to = max(covered_to, top_mhz(row))
    return [row[field] for row in touching] if covered_to >= high_mhz else []
