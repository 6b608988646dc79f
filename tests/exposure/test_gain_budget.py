"""The largest gain, what bounds it, and what would make a failing device pass."""

import pytest
from pytest import approx

from mpeweb.exposure import figures, gain_budget
from mpeweb.exposure.remedies import remedies
from tests.exposure import devices
from tests.exposure.devices import SPHERE_20_CM, first, judged, mode, radio, run

THREE_WATTS_DBM = 34.7712


def test_each_regulator_and_the_cap_give_their_own_gain():
    result = run(mode(699, power_dbm=25, cap_erp_dbm=THREE_WATTS_DBM), rules="fcc-general ised-general")
    assert [rule.modes[0].max_gain_dbi for rule in result.rules] == approx([8.697, 5.633], abs=5e-4)
    assert gain_budget.cap_gain_dbi(result.sources[0]) == approx(11.921, abs=5e-4)
    assert gain_budget.tightest(result)[0].allowed_gain_dbi == approx(5.633, abs=5e-4)


@pytest.mark.parametrize(
    ("fields", "gain_dbi", "bound"),
    [
        ({}, 10.697, "exposure"),
        ({"cap_eirp_dbm": 30}, 7, "cap"),
        ({"cap_eirp_dbm": 30, "grant_gain_dbi": 4}, 6, "grant"),
    ],
)
def test_the_lowest_bound_counts_and_cable_loss_raises_each(fields, gain_dbi, bound):
    found = first(mode(699, power_dbm=25, cable_loss_db=2, **fields))
    assert (found.allowed_gain_dbi, found.allowed_gain_bound) == (approx(gain_dbi, abs=5e-4), bound)


def test_another_radio_at_half_the_limit_takes_3_db():
    found = first(mode(699, power_dbm=25), mode(2450, eirp_mw=SPHERE_20_CM / 2))
    assert (found.max_gain_dbi, found.allowed_gain_dbi) == approx((8.697, 8.697 - 3.010), abs=1e-3)


def test_no_gain_is_allowed_where_the_others_leave_no_room():
    found = first(mode(699, power_dbm=25, cap_eirp_dbm=30), mode(2450, eirp_mw=2 * SPHERE_20_CM))
    assert (found.allowed_gain_dbi, found.allowed_gain_bound) == (None, "exposure")


def test_a_radiated_power_has_no_gain_budget():
    found = first(mode(699, eirp_dbm=25))
    assert (found.max_gain_dbi, found.allowed_gain_dbi, found.allowed_gain_bound) == (None, None, None)


def test_the_remedies_name_the_distance_and_each_cut():
    assert remedies(judged(devices.gsm_and_lte_module())).sentences() == [
        "Keep people at least 20.2 cm from every antenna.",  # 20 × √1.016
        "Lower the gain or power of WWAN by 0.07 dB in GSM 850 and by 0.01 dB in LTE 13.",
    ]


@pytest.mark.parametrize("failing", [devices.gsm_and_lte_module, lambda: devices.wifi_and_lte_gateway(cable_loss_db=0)])
def test_any_one_remedy_as_printed_makes_the_device_pass(failing):
    found = remedies(judged(failing()))

    def lowered(cut_db):
        document = failing()
        for each in document["radios"]:
            for fields in each["modes"]:
                fields["gain_dbi"] -= float(figures.up(cut_db(each["name"], fields["name"]), 2))
        return judged(document).verdict

    assert judged({**failing(), "distance_cm": float(figures.up(found.distance_cm))}).verdict == "pass"
    assert lowered(lambda *_: found.every_radio_db) == "pass"
    assert found.one_radio_db
    for name, cuts in found.one_radio_db:
        by_mode = {(name, label): db for label, db in cuts}
        assert lowered(lambda *key, by_mode=by_mode: by_mode.get(key, 0)) == "pass"


@pytest.mark.parametrize("eirp_mw", [2 * SPHERE_20_CM, 1e12])
def test_no_one_radio_is_blamed_when_each_fails_alone(eirp_mw):
    strong = mode(2450, eirp_mw=eirp_mw, tolerance_db=100)
    assert remedies(run(strong, mode(2450, eirp_mw=2 * SPHERE_20_CM))).one_radio_db == ()


def test_no_remedy_is_promised_where_the_table_cannot_judge_every_mode():
    assert remedies(run(mode(2450, eirp_mw=1e4), radio("Worn", mode(2450, eirp_mw=1), distance_cm=1))) is None
    assert remedies(run(mode(2450, eirp_mw=1))) is None
