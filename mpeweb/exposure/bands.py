"""Named bands and the radiated power that US rules allow in them."""

from collections.abc import Iterable
from typing import Literal, Self

from pydantic import model_validator

from mpeweb.exposure import notation
from mpeweb.exposure.inputs import Mode
from mpeweb.exposure.units import DIPOLE_GAIN_DBI
from mpeweb.exposure.values import Dbm, Line, Megahertz, Name, Value, check_band


class Band(Value):
    """An uplink band. Its cap is that of a mobile station in the US."""

    name: Name
    low_mhz: Megahertz
    high_mhz: Megahertz
    cap_dbm: Dbm | None = None
    cap_kind: Literal["EIRP", "ERP"] = "EIRP"
    clause: Line = ""

    @model_validator(mode="after")
    def _check(self) -> Self:
        check_band(self.low_mhz, self.high_mhz)
        return self

    @property
    def cap_eirp_dbm(self) -> float | None:
        return self.cap_dbm if self.cap_dbm is None or self.cap_kind == "EIRP" else self.cap_dbm + DIPOLE_GAIN_DBI


def read_band(name: str, low_mhz: float, high_mhz: float, cap: str, clause: str) -> Band:
    """`cap` is as typed, like "7 W ERP", or empty."""
    fields = notation.cap(cap) if cap else {}
    return Band(
        name=name,
        low_mhz=low_mhz,
        high_mhz=high_mhz,
        cap_dbm=next(iter(fields.values()), None),
        cap_kind="ERP" if "cap_erp_dbm" in fields else "EIRP",
        clause=clause,
    )


def capped_band_of(mode: Mode, bands: Iterable[Band]) -> Band | None:
    """The capped band that the mode evidently uses: it lies inside and spans at least half of it.

    Of several, the most generous counts, so that a warning holds whichever was meant.
    """
    low, high = mode.low_mhz, mode.top_mhz
    matching = [
        band
        for band in bands
        if band.low_mhz <= low
        and high <= band.high_mhz
        and band.cap_dbm is not None
        and 2 * (high - low) >= band.high_mhz - band.low_mhz
    ]
    return max(matching, key=lambda band: band.cap_eirp_dbm or 0, default=None)
