from typing import Any

from django import template

from mpeweb.catalog.ranges import Ranges, top_mhz
from mpeweb.exposure import figures

register = template.Library()

RANGES_SHOWN = 4


@register.filter
def by_range(ranges: Ranges, field: str) -> str:
    texts = [
        f"{figures.short(row[field])} at {figures.band(row['low_mhz'], top_mhz(row))}" for row in ranges[:RANGES_SHOWN]
    ]
    return "; ".join(texts) + ("; …" if len(ranges) > RANGES_SHOWN else "")


@register.filter
def band_edges(band: Any) -> str:
    return figures.band(band.low_mhz, band.high_mhz)
