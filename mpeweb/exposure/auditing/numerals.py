"""A number as it is printed: its value, and how finely it is given."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal

from mpeweb.exposure import notation

MAX_EXPONENT = 100
_FLOAT_NOISE = 1e-9
_TIMES_TEN = re.compile(r" ?[x*·] ?10 ?(?:\^ ?\(?([-+]?\d{1,3})\)?|([-+]\d{1,3}))$")
_RAISED = re.compile("(?<=10)[⁻⁺]?[⁰¹²³⁴-⁹]+")
_LOWERED = str.maketrans("⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹", "-+0123456789")


@dataclass(frozen=True, slots=True)
class Numeral:
    value: float
    step: float  # one unit of the last digit
    is_percent: bool = False  # printed with a per cent sign; `value` is the fraction
    is_ceiling: bool = False  # printed like <0.001

    def shows(self, figure: float, slack: float = 0.0) -> bool:
        """Whether the figure is within half a unit of the last digit, or within the slack."""
        if self.is_ceiling and figure < self.value:
            return True
        return abs(self.value - figure) <= max(self.step / 2, slack) * (1 + _FLOAT_NOISE)

    def transposed(self) -> Iterable["Numeral"]:
        """The numerals that differ from this one by two neighbouring digits changing places."""
        digits = str(round(abs(self.value) / self.step))
        unit = self.step if self.value > 0 else -self.step
        for at in range(len(digits) - 1) if 3 <= len(digits) <= 15 else ():
            if digits[at] != digits[at + 1]:
                yield Numeral(unit * int(digits[:at] + digits[at + 1] + digits[at] + digits[at + 2 :]), self.step)


def read_numeral(printed: str) -> Numeral:
    """Reads 0.5498, 0,034, 7.82e-7, 7.82 x 10-7, 3.595% or <0.001, or raises ValueError."""
    text = notation.tidy(_RAISED.sub(lambda raised: "^" + raised[0].translate(_LOWERED), printed))
    is_ceiling, is_percent = text.startswith("<"), text.endswith("%")
    text = _TIMES_TEN.sub(lambda power: f"e{power[1] or power[2]}", text.removeprefix("<").removesuffix("%").strip())
    value = notation.number(text)
    digits, _, power = text.replace(" ", "").partition("e")
    # A mark that occurs more than once parts thousands; otherwise the last mark is the decimal point.
    decimals = re.search(r"([.,])(\d+)$", digits)
    exponent = int(power or 0) - (len(decimals[2]) if decimals and digits.count(decimals[1]) == 1 else 0)
    if abs(exponent) > MAX_EXPONENT or abs(value) > 10.0**MAX_EXPONENT:
        raise ValueError(f'"{printed}" is out of range')
    scale = -2 if is_percent else 0
    return Numeral(float(Decimal(repr(value)).scaleb(scale)), 10.0 ** (exponent + scale), is_percent, is_ceiling)
