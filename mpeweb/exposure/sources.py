"""A mode with its power worked out, whatever form the power was given in."""

from collections.abc import Sequence
from dataclasses import dataclass

from mpeweb.exposure import physics
from mpeweb.exposure.inputs import Evaluation, GrantBand, Mode, Radio
from mpeweb.exposure.units import DIPOLE_GAIN_DBI, from_db, to_db


@dataclass(frozen=True, slots=True)
class Source:
    """Powers include the tune-up tolerance. Only `average_eirp_mw` includes the duty cycle."""

    radio: Radio
    radio_index: int
    mode: Mode
    conducted_dbm: float | None
    gain_dbi: float | None
    eirp_dbm: float
    eirp_mw: float
    average_eirp_mw: float
    cap_eirp_dbm: float | None
    grant_band: GrantBand | None
    grant_gain_dbi: float | None  # net of cable loss

    @property
    def average_erp_mw(self) -> float:
        return self.average_eirp_mw / from_db(DIPOLE_GAIN_DBI)

    @property
    def average_power_mw(self) -> float:
        """The conducted power, before any cable. Where only a radiated power is known, the EIRP stands in."""
        mode = self.mode
        if self.conducted_dbm is None:
            return self.average_eirp_mw
        return (
            mode.power_mw * from_db(mode.tolerance_db) if mode.power_mw else from_db(self.conducted_dbm)
        ) * mode.duty_cycle


Sets = Sequence[tuple[int, ...]]


@dataclass(frozen=True, slots=True)
class Scene:
    """An evaluation made ready for its rules. `sets` and `distances_cm` go by the radios' positions."""

    evaluation: Evaluation
    sources: Sequence[Source]
    sets: Sets
    distances_cm: Sequence[float]

    def placed(self) -> list[tuple[Source, float]]:
        return [(source, self.distances_cm[source.radio_index]) for source in self.sources]


def sources_of(evaluation: Evaluation) -> list[Source]:
    """Every mode of every radio, in input order."""
    return [_source(radio, index, mode) for index, radio in enumerate(evaluation.radios) for mode in radio.modes]


def _source(radio: Radio, radio_index: int, mode: Mode) -> Source:
    eirp_dbm = stated_power_dbm(mode) + mode.tolerance_db
    conducted_dbm, gain_dbi = None, antenna_gain_dbi(mode)
    if gain_dbi is not None:
        conducted_dbm = eirp_dbm
        eirp_dbm = conducted_dbm + gain_dbi - mode.cable_loss_db
    elif mode.erp_dbm is not None or mode.erp_mw is not None:
        eirp_dbm += DIPOLE_GAIN_DBI
    eirp_mw = mode.eirp_mw if mode.eirp_mw and not mode.tolerance_db else from_db(eirp_dbm)
    cap_dbm = mode.cap_eirp_dbm if mode.cap_erp_dbm is None else mode.cap_erp_dbm + DIPOLE_GAIN_DBI
    band = radio.grant.band_for(mode) if radio.grant else None
    grant_gain_dbi = mode.grant_gain_dbi
    if band and band.max_gain_dbi is not None and (grant_gain_dbi is None or band.max_gain_dbi < grant_gain_dbi):
        grant_gain_dbi = band.max_gain_dbi
    average_mw = eirp_mw * mode.duty_cycle
    return Source(
        radio, radio_index, mode, conducted_dbm, gain_dbi, eirp_dbm, eirp_mw, average_mw, cap_dbm, band, grant_gain_dbi
    )


def stated_power_dbm(mode: Mode) -> float:
    """The power in dBm and of the kind given (conducted, EIRP or ERP), before tolerance."""
    for level_dbm in (mode.power_dbm, mode.eirp_dbm, mode.erp_dbm):
        if level_dbm is not None:
            return level_dbm
    if mode.field_dbuv_m is not None and mode.field_distance_m is not None:
        return physics.eirp_of_field_dbm(mode.field_dbuv_m, mode.field_distance_m)
    return to_db(next(power for power in (mode.power_mw, mode.eirp_mw, mode.erp_mw) if power is not None))


def antenna_gain_dbi(mode: Mode) -> float | None:
    if mode.chain_gains_dbi is not None:
        return physics.directional_gain_dbi(mode.chain_gains_dbi, correlated=bool(mode.correlated))
    return mode.gain_dbi
