"""The figures of five exhibits from public FCC filings, corrected where the filing is wrong."""

import pytest
from pytest import approx

from mpeweb.exposure import gain_budget, result_document
from tests.exposure import devices
from tests.exposure.devices import codes, judged


def test_evdo_and_wifi_node_sums_each_band_with_the_wifi():
    result = judged(devices.evdo_and_wifi_node())
    cellular, pcs, wifi = result.rules[0].modes
    assert (cellular.limit.mhz, cellular.limit.mw_cm2) == (824.7, approx(0.5498))
    assert [each.density_mw_cm2 for each in (cellular, pcs, wifi)] == approx([0.3168, 0.5009, 0.1604], abs=5e-5)
    assert (cellular.combined_sum, pcs.combined_sum) == approx((0.7366, 0.6613), abs=5e-5)
    assert result.rules[0].worst_sum == approx(0.73656, abs=5e-6)
    assert result.verdict == "pass"


def test_wifi_and_lte_gateway_has_a_sum_for_each_regulator():
    fcc, ised = judged(devices.wifi_and_lte_gateway()).rules
    assert (fcc.worst_sum, ised.worst_sum) == approx((0.86793, 0.96452), abs=5e-6)
    assert [each.source.mode.name for each in ised.worst_set.modes] == ["802.11ac", "LTE 12"]
    assert ised.edition.in_own_unit(ised.modes[0].density_mw_cm2) == approx(7.92, abs=0.005)


def test_wifi_and_lte_gateway_has_its_eleven_cellular_ratios():
    fcc, ised = judged(devices.wifi_and_lte_gateway()).rules
    assert [100 * each.ratio for each in fcc.modes[1:]] == approx([row[4] for row in devices.GATEWAY_BANDS], abs=5e-4)
    assert [100 * each.ratio for each in ised.modes[1:]] == approx([row[5] for row in devices.GATEWAY_BANDS], abs=5e-3)


def test_wifi_and_lte_gateway_fails_in_canada_without_its_cable():
    result = judged(devices.wifi_and_lte_gateway(cable_loss_db=0))
    assert result.rules[1].worst_sum == approx(1.084, abs=5e-4)
    assert dict(result.regulators) == {"FCC": "pass", "ISED": "fail"}
    assert result.verdict == "fail"


def test_gsm_and_lte_module_fails_at_its_filed_gain():
    result = judged(devices.gsm_and_lte_module())
    gsm, pcs, lte = result.rules[0].modes
    assert (gsm.limit.mhz, gsm.ratio) == (824.2, approx(1.016, abs=5e-4))
    assert lte.ratio == approx(1.00001, abs=5e-6)
    assert (pcs.density_mw_cm2, pcs.min_distance_cm) == (approx(0.1342, abs=5e-5), approx(7.3, abs=0.05))
    assert result.verdict == "fail"


@pytest.mark.parametrize(
    ("gsm_dbi", "lte_dbi", "verdict"), [(7.43, 10.16, "pass"), (7.44, 10.16, "fail"), (7.43, 10.17, "fail")]
)
def test_gsm_and_lte_module_passes_only_at_the_corrected_gains(gsm_dbi, lte_dbi, verdict):
    assert judged(devices.gsm_and_lte_module(gsm_dbi, lte_dbi)).verdict == verdict


def test_gsm_and_lte_module_is_bound_by_exposure_at_850_and_by_its_cap_at_1900():
    gsm, pcs, _ = judged(devices.gsm_and_lte_module()).rules[0].modes
    assert gain_budget.cap_gain_dbi(gsm.source) == approx(7.601, abs=5e-4)
    assert (gsm.allowed_gain_dbi, gsm.allowed_gain_bound) == (approx(7.433, abs=5e-4), "exposure")
    assert (pcs.allowed_gain_dbi, pcs.allowed_gain_bound) == (approx(3.01, abs=5e-4), "cap")


def test_bluetooth_beside_two_modules_has_a_sum_for_each_set():
    rule = result_document(judged(devices.bluetooth_beside_two_modules()))["rules"][0]
    assert [each["sum"] for each in rule["sets"]] == approx([0.332, 0.439], abs=5e-4)
    assert rule["radios"][0]["ratio_left"] == approx(1 - 0.008, abs=5e-4)


def test_bluetooth_beside_two_modules_passes_but_is_over_the_aws_cap():
    result = judged(devices.bluetooth_beside_two_modules())
    assert (result.verdict, codes(result)) == ("pass", {"over-cap"})
    assert [(each.radio, each.mode) for each in result.findings] == [("Named", "1710"), ("Generic", "1710")]
    assert "31.74 dBm EIRP at 1710–1755 MHz is over the 30.00 dBm cap" in result.findings[0].message


def test_link_with_seven_antennas_needs_more_than_its_filed_35_cm():
    result = judged(devices.link_with_seven_antennas())
    assert [rule.modes[-1].min_distance_cm for rule in result.rules] == approx([35.780, 16.001], abs=5e-4)
    assert (result.distance_cm, result.verdict) == (36, "pass")
    assert result.rules[0].modes[-1].e_field_v_m == approx((30 * 0.25 * 10**1.6) ** 0.5 / 0.36)
    assert judged({**devices.link_with_seven_antennas(), "distance_cm": 35}).verdict == "fail"
