"""47 CFR 1.1307(b)(3)."""

from functools import partial

import pytest
from pytest import approx

from mpeweb.exposure import physics, result_document
from tests.exposure.devices import codes, mode, radio, run

exempt = partial(run, rules="fcc-exemption")


def thresholds(mhz, distance_cm):
    found = result_document(exempt(mode(mhz, power_mw=2), distance_cm=distance_cm))["rules"][0]["modes"][0]
    return found["sar_threshold_mw"], found["mpe_threshold_mw"]


@pytest.mark.parametrize(
    ("mhz", "row"),
    [
        (300, [38.883, 65.264, 88.357, 109.545]),
        (450, [22.013, 44.373, 66.864, 89.443]),
        (835, [9.247, 24.640, 43.716, 65.661]),
    ],
)
def test_the_sar_based_threshold_gives_table_1_of_fcc_19_126(mhz, row):
    assert [thresholds(mhz, cm)[0] for cm in (0.5, 1, 1.5, 2)] == approx(row, abs=5e-4)


@pytest.mark.parametrize(
    ("mhz", "distance_cm", "milliwatts"),
    [
        (915, 0.5, 8.133),
        (2450, 0.5, 2.744),
        (2480, 0.5, 2.717),
        (5800, 0.5, 1.376),
        (915, 20, 1866.6),
        (915, 40, 1866.6),
        (915, 41, None),
        (299, 10, None),
        ((5925, 6425), 10, None),
        ((2402, 2480), 0.5, 2.717),
        ((915, 2450), 20, 1866.6),
    ],
)
def test_the_sar_based_threshold_is_the_lowest_in_the_band_and_only_in_range(mhz, distance_cm, milliwatts):
    assert thresholds(mhz, distance_cm)[0] == approx(milliwatts, abs=5e-4)


@pytest.mark.parametrize(
    ("mhz", "distance_cm", "milliwatts"),
    [(2450, 20, 768), (915, 20, 468.48), (444, 100, 5683.2), (300, 100, 3830), (146, 32, None), (13.56, 351, None)],
)
def test_the_mpe_based_threshold_starts_at_the_edge_of_the_near_field(mhz, distance_cm, milliwatts):
    assert thresholds(mhz, distance_cm)[1] == approx(milliwatts)


def test_the_near_field_ends_at_a_wavelength_over_two_pi():
    assert [physics.reactive_near_field_cm(f) for f in (13.56, 146, 915)] == approx([351.87, 32.680, 5.215], rel=1e-4)


@pytest.mark.parametrize(("power_mw", "verdict"), [(1, "pass"), (1.001, "needs-evaluation")])
def test_one_milliwatt_is_exempt_at_any_distance(power_mw, verdict):
    assert exempt(mode(13.56, power_mw=power_mw), distance_cm=0.1).verdict == verdict


def test_under_5_mm_counts_as_5_mm_and_says_so():
    result = exempt(mode(2480, power_mw=2.7), distance_cm=0.1)
    assert (result.verdict, codes(result)) == ("pass", {"distance-raised"})


def test_sources_that_are_on_together_add_their_fractions():
    rule = exempt(mode(2437, power_dbm=18, gain_dbi=3), mode(699, power_dbm=24, gain_dbi=2)).rules[0]
    assert [*(each.ratio for each in rule.modes), rule.worst_sum] == approx([0.02508, 0.17615, 0.20123], abs=5e-6)


def test_sources_exempt_alone_may_not_be_exempt_together():
    result = exempt(mode(2450, power_mw=2000), mode(2450, power_mw=2000))
    assert (result.verdict, codes(result)) == ("needs-evaluation", {"not-exempt"})


@pytest.mark.parametrize(
    ("powers_mw", "spacing_cm", "verdict"),
    [
        ((0.4, 0.5), None, "pass"),
        ((0.5, 0.5), None, "needs-evaluation"),
        ((0.01, 0.29, 0.7), None, "needs-evaluation"),  # in floating point these come to just under 1
        ((1, 1), 2, "pass"),
        ((1, 1), 1.9, "needs-evaluation"),
        ((1, 1.1), 2, "needs-evaluation"),
    ],
)
def test_weak_sources_must_total_under_1_mw_or_be_2_cm_apart(powers_mw, spacing_cm, verdict):
    sources = (mode(13.56, power_mw=power) for power in powers_mw)
    assert exempt(*sources, distance_cm=1, antenna_spacing_cm=spacing_cm).verdict == verdict


@pytest.mark.parametrize(("use", "limit_w_kg"), [("body", 1.6), ("limb", 4)])
def test_a_measured_sar_enters_the_sum(use, limit_w_kg):
    measured = radio("LTE", mode(1880, power_dbm=24), evaluated={"sar_w_kg": 0.8})
    rule = exempt(measured, mode(2480, power_mw=1), distance_cm=0.5, use=use).rules[0]
    assert rule.worst_sum == approx(0.8 / limit_w_kg + 1 / 2.717, abs=1e-4)


def test_an_existing_mpe_evaluation_does_not_count_for_a_portable():
    measured = radio("A", mode(2450, power_mw=500), evaluated={"mpe_mw_cm2": 0.1})
    assert exempt(measured, distance_cm=1).verdict == "needs-evaluation"


def test_a_measured_sar_over_the_limit_ends_every_exemption():
    measured = radio("A", mode(2450, power_mw=0.5), evaluated={"sar_w_kg": 1.7})
    for rule in ("fcc-exemption", "fcc-kdb-v06", "ised-exemption"):
        assert run(measured, rules=rule, distance_cm=0.5).verdict == "needs-evaluation"


@pytest.mark.parametrize(("power_mw", "verdict"), [(1, "pass"), (2, "needs-evaluation")])
def test_an_implant_has_only_the_1_mw_route(power_mw, verdict):
    assert exempt(mode(403, power_mw=power_mw), distance_cm=0.5, use="implant").verdict == verdict


def test_an_eirp_that_stands_in_for_the_conducted_power_is_reported():
    assert codes(exempt(mode(2450, eirp_mw=2), distance_cm=1)) == {"eirp-for-conducted"}
