"""Every form of power and gain, as EIRP."""

import pytest
from pytest import approx

from tests.exposure.devices import SPHERE_20_CM, first, mode


@pytest.mark.parametrize(
    ("fields", "eirp_dbm"),
    [
        ({"power_dbm": 24, "gain_dbi": 1, "cable_loss_db": 2.5}, 22.5),
        ({"power_mw": 100, "gain_dbi": -3}, 17),
        ({"eirp_dbm": 30}, 30),
        ({"eirp_mw": 1000}, 30),
        ({"erp_dbm": 30}, 32.15),
        ({"erp_mw": 1000}, 32.15),
        ({"field_dbuv_m": 96.72, "field_distance_m": 3}, 1.492),
        ({"power_dbm": 0, "chain_gains_dbi": [1.41, 1.41, 1.41, 0.86], "correlated": True}, 7.296),
        ({"power_dbm": 0, "chain_gains_dbi": [3, 5], "correlated": True}, 7.068),
        ({"power_dbm": 0, "chain_gains_dbi": [3, 5], "correlated": False}, 4.114),
    ],
)
@pytest.mark.parametrize("tolerance_db", [0, 1.5])
def test_a_power_becomes_eirp_with_its_tolerance_added(fields, eirp_dbm, tolerance_db):
    source = first(mode(2450, tolerance_db=tolerance_db, **fields)).source
    assert source.eirp_dbm == approx(eirp_dbm + tolerance_db, abs=1e-3)
    assert source.eirp_mw == approx(10 ** ((eirp_dbm + tolerance_db) / 10), rel=3e-4)


def test_the_duty_cycle_lowers_the_density_and_not_the_eirp():
    result = first(mode(2450, eirp_mw=1000, duty_cycle=0.25))
    assert (result.source.eirp_mw, result.density_mw_cm2) == approx((1000, 250 / SPHERE_20_CM))


def test_ground_reflection_lengthens_the_distance_by_its_root():
    link = mode(928, power_mw=250, gain_dbi=16)
    assert first(link, reflection_factor=2.56).min_distance_cm == approx(57.248, abs=5e-4)
    assert first(link, reflection_factor=2.56, distance_cm=None).distance_cm == 58
