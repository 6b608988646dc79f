"""Findings about caps and grants."""

import pytest

from tests.exposure.devices import codes, mode, radio, run

BAND = {"low_mhz": 824, "high_mhz": 849, "max_power_dbm": 24, "max_gain_dbi": 3}
GRANT = {"bands": [BAND], "antenna_types": ["Dipole"]}


@pytest.mark.parametrize(
    ("fields", "is_over"),
    [
        ({"power_dbm": 23.3, "gain_dbi": 6.7, "cap_eirp_dbm": 30}, False),
        ({"power_dbm": 23.3, "gain_dbi": 6.7, "tolerance_db": 0.001, "cap_eirp_dbm": 30}, True),
        ({"eirp_dbm": 32.15, "cap_erp_dbm": 30}, False),
        ({"eirp_dbm": 32.16, "cap_erp_dbm": 30}, True),
    ],
)
def test_a_mode_is_held_to_its_cap(fields, is_over):
    result = run(mode(2450, **fields))
    assert (codes(result) == {"over-cap"}, result.verdict) == (is_over, "pass")


def test_a_known_bands_us_cap_applies_only_under_an_fcc_rule():
    aws = mode((1710, 1755), eirp_dbm=31)
    assert (codes(run(aws)), codes(run(aws, rules="eu-general"))) == ({"over-cap"}, set())


@pytest.mark.parametrize(
    ("fields", "found"),
    [
        ({"antenna_type": "dipole"}, set()),
        ({"gain_dbi": 3.1}, {"over-grant-gain"}),
        ({"gain_dbi": 5, "cable_loss_db": 2}, set()),
        ({"grant_gain_dbi": 2}, {"over-grant-gain"}),
        ({"tolerance_db": 0.5}, {"over-grant-power"}),
        ({"low_mhz": 814}, {"outside-grant-bands"}),
        ({"antenna_type": "Yagi"}, {"grant-antenna-type"}),
    ],
)
def test_a_mode_is_held_to_its_grant(fields, found):
    granted = mode((824, 849), power_dbm=24, gain_dbi=3) | fields
    assert codes(run(radio("LTE", granted, grant=GRANT))) == found


@pytest.mark.parametrize(
    ("modes", "left_out"),
    [
        ([("LTE 5", 824), ("GSM 850", 824), ("LTE 2", 1850)], None),
        ([("Low", 830), ("High", 1880)], None),
        ([("Low", 830)], "LTE 2"),
        ([("LTE 5", 824), ("LTE 2", 1850)], "GSM 850"),
    ],
)
def test_a_band_of_the_grant_that_no_mode_speaks_for_is_named(modes, left_out):
    bands = [BAND | {"name": "LTE 5"}, BAND | {"name": "GSM 850"}, {"name": "LTE 2", "low_mhz": 1850, "high_mhz": 1910}]
    rows = [mode(mhz, power_dbm=20, gain_dbi=0) | {"name": name} for name, mhz in modes]
    messages = [finding.message for finding in run(radio("LTE", *rows, grant={"bands": bands})).findings]
    assert [text.split(" also covers ")[1].split(",")[0] for text in messages] == ([left_out] if left_out else [])


@pytest.mark.parametrize(("grant", "distance_cm"), [({"min_separation_cm": 25}, 24), ({"mobile_only": True}, 19)])
def test_a_radio_closer_than_its_grant_allows_is_reported(grant, distance_cm):
    granted = radio("LTE", mode(824, power_mw=1), grant=grant)
    assert "under-grant-separation" in codes(run(granted, distance_cm=distance_cm))
    assert not codes(run(granted, distance_cm=distance_cm + 1))


@pytest.mark.parametrize(
    ("condition", "code"), [("forbidden", "grant-co-location"), ("evaluate", "grant-co-location-evaluated")]
)
def test_a_co_location_condition_applies_only_to_radios_that_are_on_together(condition, code):
    radios = radio("LTE", mode(824, power_mw=1), grant={"co_location": condition}), mode(2450, power_mw=1)
    assert (codes(run(*radios)), codes(run(*radios, simultaneous=[]))) == ({code}, set())
