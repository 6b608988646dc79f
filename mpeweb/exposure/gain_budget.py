"""The largest antenna gain that a mode may use, and what sets it."""

from mpeweb.exposure import figures
from mpeweb.exposure.results import Bound, ModeResult, Result
from mpeweb.exposure.sources import Source
from mpeweb.exposure.units import to_db


def exposure_gain_dbi(source: Source, ratio: float, room: float = 1.0) -> float | None:
    """The gain at which the mode's ratio would be `room`. None for a radiated power, or with no room."""
    return None if source.gain_dbi is None or room <= 0 else source.gain_dbi + to_db(room / ratio)


def cap_gain_dbi(source: Source) -> float | None:
    """A cap applies to the power while transmitting, so the duty cycle earns no credit."""
    if source.cap_eirp_dbm is None or source.conducted_dbm is None:
        return None
    return source.cap_eirp_dbm - source.conducted_dbm + source.mode.cable_loss_db


def grant_gain_dbi(source: Source) -> float | None:
    """A grant's gain is net of cable loss, so a lossy cable allows a bigger antenna."""
    if source.grant_gain_dbi is None or source.conducted_dbm is None:
        return None
    return source.grant_gain_dbi + source.mode.cable_loss_db


def allowed_gain(source: Source, ratio: float, others: float) -> tuple[float | None, Bound | None]:
    """The lowest of the three bounds, where the other radios' ratios add up to `others`."""
    if source.gain_dbi is None:
        return None, None
    lowest = exposure_gain_dbi(source, ratio, 1 - others)
    bound: Bound = "exposure"
    if lowest is not None:
        if (cap := cap_gain_dbi(source)) is not None and cap < lowest:
            lowest, bound = cap, "cap"
        if (grant := grant_gain_dbi(source)) is not None and grant < lowest:
            lowest, bound = grant, "grant"
    return lowest, bound


def scope(result: Result) -> str:
    """What the largest gains leave out."""
    with_table = {rule.edition.regulator for rule in result.limits}
    others = [name for name, _ in result.regulators if name not in with_table]
    text = "A power cap or a grant counts only where the mode states one."
    if others:
        text += f" The gains do not cover {figures.listing(others)}, whose exemption more gain may end."
    return text


def tightest(result: Result) -> list[ModeResult]:
    """For each mode, its result under the limit table that allows the least gain."""
    return [
        min(under_each, key=lambda mode: -1e9 if mode.allowed_gain_dbi is None else mode.allowed_gain_dbi)
        for under_each in zip(*(rule.modes for rule in result.limits), strict=True)
    ]
