"""KDB 447498 D01 v06, 4.3."""

import math
from functools import partial

import pytest
from pytest import approx

from tests.exposure.devices import codes, mode, radio, run

excluded = partial(run, rules="fcc-kdb-v06", distance_cm=0.5)


def exclusion(mhz, power_mw=1, **fields):
    return excluded(mode(mhz, power_mw=power_mw), **fields).rules[0].modes[0].tests[0]


@pytest.mark.parametrize(
    ("mhz", "power_mw", "value", "verdict"),
    [
        (2480, 9.4, 2.8, "pass"),
        (2480, 9.5, 3.1, "needs-evaluation"),
        (2480, 9.52, 3.1, "needs-evaluation"),
        (2310, 10, 3.0, "pass"),
        (2480, 0.4, 0, "pass"),
    ],
)
def test_the_power_is_rounded_first_and_the_value_after(mhz, power_mw, value, verdict):
    test = exclusion(mhz, power_mw)
    assert (test.value, test.value_unrounded) == (value, approx(power_mw / 5 * math.sqrt(mhz / 1000)))
    assert excluded(mode(mhz, power_mw=power_mw)).verdict == verdict


def test_the_distance_is_rounded_and_is_at_least_5_mm():
    assert [exclusion(1000, 30, distance_cm=cm).value for cm in (0.1, 0.54, 0.56)] == [6, 6, 5]


def test_the_thresholds_are_those_of_appendix_a():
    assert [round(exclusion(mhz).threshold_mw) for mhz in (150, 835, 2450, 5800)] == [39, 16, 10, 6]


@pytest.mark.parametrize(
    ("mhz", "distance_cm", "milliwatts"),
    [(2450, 10, 595.83), (835, 10, 442.49), (13.56, 5, 442.97), (10, 11, (474.34 + 60 * 100 / 150) * 2)],
)
def test_other_ranges_compare_the_power_with_a_threshold(mhz, distance_cm, milliwatts):
    test = exclusion(mhz, distance_cm=distance_cm)
    assert (test.threshold_mw, test.value) == (approx(milliwatts, abs=0.006), None)


def test_beyond_50_mm_the_strictest_frequency_can_be_inside_the_band():
    lowest = min(150 / math.sqrt(f / 1000) + 50 * f / 150 for f in range(100, 1501))
    assert exclusion((100, 1500), distance_cm=10).threshold_mw == approx(lowest, rel=1e-5)


def test_a_limb_has_the_10_g_threshold():
    assert excluded(mode(2480, power_mw=23), use="limb").verdict == "pass"  # 7.2
    assert excluded(mode(2480, power_mw=24), use="limb").verdict == "needs-evaluation"  # 7.6


def test_the_gain_plays_no_part():
    assert excluded(mode(2480, power_mw=9, gain_dbi=10)).verdict == "pass"


@pytest.mark.parametrize(
    ("mhz", "fields"), [((5925, 6425), {}), (0.05, {}), (2450, {"distance_cm": 20}), (403, {"use": "implant"})]
)
def test_outside_its_scope_it_does_not_apply(mhz, fields):
    result = excluded(mode(mhz, power_mw=0.1), **fields)
    assert (result.verdict, codes(result)) == ("needs-evaluation", {"exemption-not-applicable"})


def test_radios_that_are_on_together_add_their_estimated_sar():
    rule = excluded(mode(2480, power_mw=3.98), mode(914.9, power_mw=14.13)).rules[0]
    assert [each.estimated_sar_w_kg for each in rule.modes] == approx([0.167, 0.360], abs=5e-4)
    assert rule.sets[-1].sum == approx((0.167 + 0.360) / 1.6, abs=1e-3)


@pytest.mark.parametrize(("sar_w_kg", "verdict"), [(1.4, "pass"), (1.5, "needs-evaluation")])
def test_a_measured_sar_replaces_the_estimate(sar_w_kg, verdict):
    measured = radio("LTE", mode(1880, power_dbm=24), evaluated={"sar_w_kg": sar_w_kg})
    assert excluded(measured, mode(2480, power_mw=3.98)).verdict == verdict  # with 0.167 W/kg
