"""A log-log chart of limits against frequency, as SVG that a page and a PDF can both hold."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from django.template.loader import render_to_string
from django.utils.safestring import SafeString

WIDTH, HEIGHT = 680, 250
LEFT, RIGHT, TOP, BOTTOM = 62, 656, 28, 210  # the last label is centred on RIGHT, and needs room beyond it
MAX_TICKS = 8


@dataclass(frozen=True)
class Line:
    label: str
    points: Sequence[tuple[float, float]]
    dashed: bool = False


@dataclass(frozen=True)
class Mark:
    low_mhz: float
    high_mhz: float
    level: float
    is_over: bool


class _Axis:
    def __init__(self, low: float, high: float, start: int, end: int) -> None:
        self.low, self.high = math.log10(low), max(math.log10(high), math.log10(low) + 0.1)
        self.start, self.end = start, end

    def at(self, value: float) -> str:
        share = (math.log10(value) - self.low) / (self.high - self.low)
        return f"{self.start + share * (self.end - self.start):.1f}"

    def ticks(self) -> list[tuple[str, str]]:
        decades = range(math.floor(self.low), math.ceil(self.high) + 1)
        steps = (1, 2, 5) if self.high - self.low < 2.6 else (1,)
        values = [step * 10.0**decade for decade in decades[:: 1 + (len(decades) - 2) // MAX_TICKS] for step in steps]
        return [(self.at(value), f"{value:g}") for value in values if self.low <= math.log10(value) <= self.high]


def chart(title: str, unit: str, lines: Sequence[Line], marks: Sequence[Mark] = ()) -> SafeString:
    points = [point for line in lines for point in line.points]
    levels = [level for _, level in points] + [mark.level for mark in marks]
    x = _Axis(min(mhz for mhz, _ in points), max(mhz for mhz, _ in points), LEFT, RIGHT)
    y = _Axis(min(levels) / 2, max(levels) * 2, BOTTOM, TOP)
    context = {
        "title": title,
        "unit": unit,
        "x_ticks": x.ticks(),
        "y_ticks": y.ticks(),
        "lines": [
            (line, " ".join(f"{x.at(mhz)},{y.at(level)}" for mhz, level in line.points), LEFT + 170 * index)
            for index, line in enumerate(lines)
        ],
        "marks": dict.fromkeys(
            (x.at(each.low_mhz), x.at(each.high_mhz), y.at(each.level), each.is_over) for each in marks
        ),
        "any_over": any(mark.is_over for mark in marks),
        **{"width": WIDTH, "height": HEIGHT, "left": LEFT, "right": RIGHT, "top": TOP, "bottom": BOTTOM},
    }
    return render_to_string("limits/chart.svg", context)
