"""Printing numbers so that rounding never favours the device."""

import math

NOT_APPLICABLE = "—"
_FLOAT_NOISE_DIGITS = 9


def plain(value: float) -> str:
    """An input as it was given: the shortest text that reads back as the same number."""
    return repr(float(value) + 0.0).removesuffix(".0")


def short(value: float) -> str:
    """An input that may have been converted, such as dBm from mW, to at most two decimals."""
    return plain(round(value, 2))


def band(low_mhz: float, high_mhz: float) -> str:
    return plain(low_mhz) if low_mhz == high_mhz else f"{plain(low_mhz)}–{plain(high_mhz)}"


def significant(value: float | None, digits: int = 4) -> str:
    if value is None:
        return NOT_APPLICABLE
    if value and not 1e-4 <= abs(value) < 1e7:
        return f"{value:.{max(digits - 2, 1)}e}"
    magnitude = math.floor(math.log10(abs(float(f"{value:.{digits}g}")))) if value else 0
    return f"{value:.{max(digits - 1 - magnitude, 0)}f}"


def ratio(value: float | None) -> str:
    """Four decimals, and more where four would make a ratio look like exactly 1."""
    if value is None:
        return NOT_APPLICABLE
    if 0 < value < 0.00005:
        return "<0.0001"
    if value >= 100:
        return significant(value)
    decimals = 4
    while value != 1 and float(text := f"{value:.{decimals}f}") == 1:
        decimals += 1
    return "1.0000" if value == 1 else text


def against(value: float, limit: float) -> tuple[str, str]:
    """A value and its limit, with as many digits as it takes to tell them apart."""
    for digits in range(4, 18):
        texts = significant(value, digits), significant(limit, digits)
        if float(texts[0]) != float(texts[1]) or value == limit:
            break
    return texts


def decibels_against(level_db: float, bound_db: float) -> tuple[str, str]:
    for decimals in range(2, 11):
        texts = f"{level_db:.{decimals}f}", f"{bound_db:.{decimals}f}"
        if float(texts[0]) != float(texts[1]):
            break
    return texts


def up(value: float | None, decimals: int = 1) -> str:
    """For a distance to keep or a reduction to make."""
    if value is None:
        return NOT_APPLICABLE
    steps = math.ceil(round(value * 10**decimals, _FLOAT_NOISE_DIGITS))
    return f"{max(steps, 1) / 10**decimals if value > 0 else steps / 10**decimals:.{decimals}f}"


def down(value: float | None, decimals: int = 2) -> str:
    """For an allowed gain, a margin or a ratio left over."""
    if value is None:
        return NOT_APPLICABLE
    return f"{math.floor(round(value * 10**decimals, _FLOAT_NOISE_DIGITS)) / 10**decimals:.{decimals}f}"


def listing(words: list[str]) -> str:
    """Joins words as in "a, b and c"."""
    return " and ".join(filter(None, (", ".join(words[:-1]), *words[-1:])))
