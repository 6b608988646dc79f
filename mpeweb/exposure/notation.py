"""Quantities as engineers type them, read into the fields of an evaluation file and written back.

A bare number is in the unit of its column. Whatever could mean two things raises ValueError.
"""

import math
import re
import unicodedata
from collections.abc import Mapping
from typing import Any

from mpeweb.exposure.figures import plain
from mpeweb.exposure.units import DIPOLE_GAIN_DBI, to_db

Fields = dict[str, Any]

MAX_CELL_LENGTH = 500
# Below this, a figure meant as GHz would meet a laxer limit if it were read as MHz.
BARE_FREQUENCY_FLOOR_MHZ = 13.5

MHZ = {"hz": 1e-6, "khz": 1e-3, "mhz": 1.0, "ghz": 1e3}
MILLIWATTS = {"nw": 1e-6, "uw": 1e-3, "mw": 1.0, "w": 1e3, "kw": 1e6}
CENTIMETRES = {"mm": 0.1, "cm": 1.0, "m": 100.0, "in": 2.54, "ft": 30.48}

_UNSIGNED = r"(?:\d{1,3}(?: \d{3})+(?![\d])(?:[.,]\d+)?|\d[\d.,]*\d|\d|[.,]\d+)(?:e[-+]?\d{1,3})?"
_NUMBER = rf"(?:[-+] ?)?{_UNSIGNED}"
_QUANTITY = re.compile(rf"({_NUMBER}) ?([a-z%/]*)")
_RANGE = re.compile(rf"({_UNSIGNED}) ?([kmg]?hz)?(?: ?(?:-|~|to) ?({_UNSIGNED}) ?([kmg]?hz)?)?")
_FIELD = re.compile(rf"({_NUMBER}) ?dbuv/m(?: ?(?:@|at) ?(.+))?")
_RADIATED = re.compile(r"\(?e\.?(i\.?)?r\.?p\.?\)?")
_CHAINS = re.compile(r"(.+?)[ ,;]*\(?(un)?corr(?:elated)?\)?")
_CHARACTERS = str.maketrans({"−": "-", "–": "-", "—": "-", "‐": "-", "〜": "~", "μ": "u", "×": "x", "⁄": "/"})


def tidy(text: str) -> str:
    """Lower case, with one spelling for each dash, space and unit sign."""
    if len(text) > MAX_CELL_LENGTH:
        raise ValueError(f"too long: the limit is {MAX_CELL_LENGTH} characters")
    if re.search("[⁰¹²³⁴-⁹]|\\d[¼-¾⅐-⅞]", text):
        raise ValueError("remove the raised digit or fraction sign")
    text = unicodedata.normalize("NFKC", text).translate(_CHARACTERS)
    if re.search(r"\d ?MW\b", text):
        raise ValueError("MW would be megawatts: type mW")
    return " ".join(re.sub("[\u200b-\u200f\ufeff]", "", text).lower().split()).replace("+/-", "±").replace("+-", "±")


def number(text: str) -> float:
    """A number with a decimal point or comma. "1,250" could be either 1250 or 1.25, and is refused."""
    if not re.fullmatch(_NUMBER, text := tidy(text)):
        raise ValueError(f'"{text}" is not a number')
    digits = text.replace(" ", "")
    if re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", digits):
        raise ValueError(
            f'"{text}" could be {digits.replace(",", "")} or {digits.replace(",", ".")}: write one of those'
        )
    if re.fullmatch(r"[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d+)?", digits):
        digits = digits.replace(",", "")
    elif re.fullmatch(r"[-+]?[1-9]\d{0,2}(\.\d{3})+,\d+", digits):
        digits = digits.replace(".", "")
    try:
        value = float(digits.replace(",", "."))
    except ValueError:
        raise ValueError(f'"{text}" is not a number') from None
    if not math.isfinite(value):
        raise ValueError(f'"{text}" is too large')
    return value


def scaled(value: float, factor: float) -> float:
    """Multiplies without float dust, so that 2.412 GHz is exactly 2412 MHz."""
    return value if factor == 1 else float(f"{value * factor:.14g}")


def _quantity(text: str, units: tuple[str, ...], examples: str) -> tuple[float, str]:
    match = _QUANTITY.fullmatch(text.strip())
    if match is None or match[2] not in ("", *units):
        raise ValueError(f"type it like {examples}")
    return number(match[1]), match[2]


def frequency(text: str) -> Fields:
    """2412, 2412-2462, 2.4 GHz or 2.412 ~ 2.462 GHz."""
    match = _RANGE.fullmatch(tidy(text))
    if match is None:
        raise ValueError("type it like 2412, 2412-2462 or 2.4 GHz")
    low, low_unit, high, high_unit = match.groups()
    low_mhz = scaled(number(low), MHZ[low_unit or high_unit or "mhz"])
    if not (low_unit or high_unit) and 0 < low_mhz < BARE_FREQUENCY_FLOOR_MHZ:
        raise ValueError(f"add the unit: {match[0]} GHz or {match[0]} MHz")
    if high is None:
        return {"low_mhz": low_mhz}
    high_mhz = scaled(number(high), MHZ[high_unit or low_unit or "mhz"])
    if high_mhz < low_mhz:
        raise ValueError(f"the band is reversed: {plain(high_mhz)} is below {plain(low_mhz)} MHz")
    return {"low_mhz": low_mhz, "high_mhz": high_mhz}


def power(text: str) -> Fields:
    """24, 250 mW, 0.25 W, 17±1, 30 dBm EIRP, 2 W ERP or 94.9 dBµV/m at 3 m."""
    text, kind = tidy(text), "power"
    if radiated := _RADIATED.search(text):
        text, kind = text.replace(radiated[0], " ", 1), "eirp" if radiated[1] else "erp"
    level, has_tolerance, rest = (part.strip() for part in text.partition("±"))
    fields: Fields = {}
    if has_tolerance:
        if shared := re.fullmatch(r"(.+?) ?dbm", rest):  # 17 ± 1 dBm
            rest, level = shared[1], level if level.endswith("dbm") else f"{level} dbm"
        fields = tolerance(rest)
    if field := _FIELD.fullmatch(level):
        if not (field[2] or "")[-1:].isalpha():
            raise ValueError("add the measuring distance, like 94.9 dBµV/m at 3 m")
        return {"field_dbuv_m": number(field[1]), "field_distance_m": scaled(distance_cm(field[2]), 0.01), **fields}
    value, unit = _quantity(level, ("dbm", "dbw", *MILLIWATTS), "24, 250 mW, 17±1 or 30 dBm EIRP")
    if unit in MILLIWATTS:
        return {f"{kind}_mw": scaled(value, MILLIWATTS[unit]), **fields}
    return {f"{kind}_dbm": round(value + 30, 12) if unit == "dbw" else value, **fields}


def tolerance(text: str) -> Fields:
    """1, ±1.5 dB or 10%."""
    value, unit = _quantity(tidy(text).removeprefix("±"), ("db", "%"), "1, ±1.5 dB or 10%")
    if value < 0:
        raise ValueError("a tolerance is added to the power, so it cannot be negative")
    return {"tolerance_db": to_db(1 + value / 100) if unit == "%" else value}


def gain(text: str) -> Fields:
    """3, 3 dBd, 2 numeric, or a gain for each chain: "3; 5 correlated", "4 x 2 uncorrelated"."""
    text = tidy(text)
    if chains := _CHAINS.fullmatch(text):
        return {"chain_gains_dbi": _chain_gains_dbi(chains[1]), "correlated": not chains[2]}
    if re.search(r";|, |/|\dx| x", text):
        raise ValueError('for several chains, add "correlated" or "uncorrelated", like 3; 5 correlated')
    return {"gain_dbi": gain_dbi(text)}


def _chain_gains_dbi(text: str) -> list[float]:
    """A unit after the last gain is that of every gain without one."""
    alike = re.fullmatch(r"([1-9]\d?) ?x ?(.+)", text)
    each = [alike[2]] * int(alike[1]) if alike else [part.strip() for part in re.split(r";|, |/", text)]
    if len(each) == 1 and "," in text:
        raise ValueError(f'"{text}" could be one gain or two: part the chains with a semicolon, like 3; 5 correlated')
    units = [re.sub(r".*[^a-z]", "", part) for part in each]
    if not units[-1] and set(units) - {"", "dbi"}:
        raise ValueError("give the unit after each gain, or once after the last")
    return [gain_dbi(part if unit else part + units[-1]) for part, unit in zip(each, units, strict=True)]


def gain_dbi(text: str) -> float:
    value, unit = _quantity(tidy(text), ("dbi", "dbd", "numeric"), "3, 3 dBd or 2 numeric")
    if unit != "numeric":
        return round(value + DIPOLE_GAIN_DBI, 12) if unit == "dbd" else value
    if value <= 0:
        raise ValueError("a numeric gain must be more than 0")
    return to_db(value)


def loss(text: str) -> Fields:
    value, _ = _quantity(tidy(text), ("db",), "2.5 or 2.5 dB")
    if value < 0:
        raise ValueError("type a loss as a positive number")
    return {"cable_loss_db": value}


def duty(text: str) -> Fields:
    """0.25, 25%, 2/8, 1:4 or 5 ms/20 ms."""
    text = tidy(text)
    if fraction := re.fullmatch(rf"({_UNSIGNED}) ?([mu]?s|) ?[/:] ?({_UNSIGNED}) ?\2", text):
        if not (period := number(fraction[3])):
            raise ValueError("cannot divide by 0")
        value = number(fraction[1]) / period
    else:
        value, unit = _quantity(text, ("%",), "0.25, 25% or 2/8")
        if not unit and 1 < value <= 100:
            raise ValueError(f"a duty cycle is at most 1: for a percentage, type {plain(value)}%")
        value = scaled(value, 0.01) if unit else value
    if not 0 < value <= 1:
        raise ValueError("a duty cycle is more than 0 and at most 1 (100%)")
    return {"duty_cycle": value}


def cap(text: str) -> Fields:
    """30 EIRP or 7 W ERP."""
    (field, value), *others = power(text).items()
    kind, _, unit = field.partition("_")
    if others or kind not in ("eirp", "erp"):
        raise ValueError("say whether the cap is EIRP or ERP, like 30 dBm EIRP or 7 W ERP")
    if unit == "mw" and value <= 0:
        raise ValueError("must be more than 0")
    return {f"cap_{kind}_dbm": to_db(value) if unit == "mw" else value}


def distance_cm(text: str) -> float:
    """20, 5 mm, 0.35 m or 8 in."""
    value, unit = _quantity(tidy(text), tuple(CENTIMETRES), "20, 5 mm or 0.35 m")
    centimetres = scaled(value, CENTIMETRES[unit or "cm"])
    if not 0.001 <= centimetres <= 1e7:
        raise ValueError("must be more than 0" if value <= 0 else "must be between 0.001 cm and 100 km")
    return centimetres


def write_frequency(fields: Mapping[str, Any]) -> str:
    low, high = fields["low_mhz"], fields.get("high_mhz")
    text = plain(low) if high in (None, low) else f"{plain(low)}-{plain(high or low)}"
    return text if low >= BARE_FREQUENCY_FLOOR_MHZ else f"{text} MHz"


def write_power(fields: Mapping[str, Any]) -> str:
    units = {
        "power_dbm": "",
        "power_mw": " mW",
        "eirp_dbm": " dBm EIRP",
        "eirp_mw": " mW EIRP",
        "erp_dbm": " dBm ERP",
        "erp_mw": " mW ERP",
    }
    for field, unit in units.items():
        if fields.get(field) is not None:
            return plain(fields[field]) + unit
    return f"{plain(fields['field_dbuv_m'])} dBµV/m at {plain(fields['field_distance_m'])} m"


def write_gain(fields: Mapping[str, Any]) -> str:
    if chains := fields.get("chain_gains_dbi"):
        return f"{'; '.join(map(plain, chains))} {'' if fields['correlated'] else 'un'}correlated"
    return write_number(fields.get("gain_dbi"))


def write_cap(fields: Mapping[str, Any]) -> str:
    """In watts where the cap is a round number of them, as the rules state it."""
    for field, kind in (("cap_eirp_dbm", "EIRP"), ("cap_erp_dbm", "ERP")):
        if (level_dbm := fields.get(field)) is not None:
            milliwatts = round(10 ** (level_dbm / 10))
            if milliwatts and level_dbm % 1 and to_db(milliwatts) == level_dbm:
                return f"{plain(milliwatts / 1000)} W {kind}"
            return f"{plain(level_dbm)} {kind}"
    return ""


def write_number(value: float | None, *, unless: float | None = None) -> str:
    return "" if value is None or value == unless else plain(value)
