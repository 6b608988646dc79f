"""The tables and constants of the exemption routes, as data."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from mpeweb.exposure.editions import MAX_ROWS, Edition, RangeRow, Row, check_contiguous
from mpeweb.exposure.figures import plain
from mpeweb.exposure.terms import WrittenTerm
from mpeweb.exposure.values import Megahertz, Name, Positive

SAR_COLUMNS_MM = (5, 10, 15, 20, 25, 30, 35, 40, 45, 50)


class ThresholdRow(RangeRow):
    watts: WrittenTerm


class SarRow(Row):
    """The power that is exempt at one frequency, for each of SAR_COLUMNS_MM."""

    mhz: Megahertz
    mw: Annotated[tuple[Positive, ...], Field(min_length=len(SAR_COLUMNS_MM), max_length=len(SAR_COLUMNS_MM))]

    @property
    def span(self) -> str:
        return f"SAR exemption at {plain(self.mhz)} MHz"


class Constant(Row):
    name: Name
    value: Positive

    @property
    def span(self) -> str:
        return self.name


Thresholds = Annotated[tuple[ThresholdRow, ...], Field(min_length=1, max_length=MAX_ROWS)]


def constant(constants: Sequence[Constant], name: str) -> Constant:
    return next(each for each in constants if each.name == name)


def _check_constants(constants: Sequence[Constant], names: Sequence[str]) -> None:
    if sorted(each.name for each in constants) != sorted(names):
        raise ValueError(f"the constants must be exactly these: {'; '.join(names)}")


class FccExemption(Edition):
    """`rows` is the table of 47 CFR 1.1307(b)(3)(i)(C): the ERP threshold at 1 m, which grows with R²."""

    kind: Literal["fcc-exemption"] = "fcc-exemption"
    rows: Thresholds

    @model_validator(mode="after")
    def _check(self) -> Self:
        check_contiguous(self.rows)
        return self


class SarExclusion(Edition):
    kind: Literal["sar-exclusion"] = "sar-exclusion"
    constants: tuple[Constant, ...]

    @model_validator(mode="after")
    def _check(self) -> Self:
        quantities = ("numeric threshold", "SAR divisor", "SAR beyond 50 mm")
        _check_constants(self.constants, [f"{mass} {quantity}" for mass in ("1-g", "10-g") for quantity in quantities])
        return self


class IsedExemption(Edition):
    """`rows` is the e.i.r.p. table, in which a row includes its lower edge and not its upper."""

    kind: Literal["ised-exemption"] = "ised-exemption"
    rows: Thresholds
    sar_rows: Annotated[tuple[SarRow, ...], Field(min_length=2, max_length=MAX_ROWS)]
    constants: tuple[Constant, ...]

    @model_validator(mode="after")
    def _check(self) -> Self:
        check_contiguous(self.rows)
        if any(above.mhz <= below.mhz for below, above in pairwise(self.sar_rows)):
            raise ValueError("the frequencies of the SAR exemption table must rise from row to row")
        _check_constants(self.constants, ("limb factor", "controlled-use factor", "implant limit in mW"))
        return self
