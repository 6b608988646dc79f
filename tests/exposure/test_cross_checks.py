"""Passes that one rule's arithmetic would give, and that other known facts forbid."""

import pytest
from pytest import approx

from mpeweb.exposure import InputError, gain_budget
from mpeweb.exposure.remedies import remedies
from mpeweb.exposure.tiers import is_occupational_only
from tests.exposure.devices import SPHERE_20_CM, codes, mode, radio, run


def measured(name, **evaluated):
    """3 mW, which every rule passes by calculation."""
    return radio(name, mode(2450, power_mw=3), evaluated=evaluated)


@pytest.mark.parametrize("rules", ["fcc-general", "fcc-exemption", "fcc-exemption fcc-general"])
@pytest.mark.parametrize(("second", "verdict"), [(0.1, "pass"), (0.11, "needs-evaluation")])
def test_measured_densities_that_add_up_to_more_than_the_limit_end_every_route(rules, second, verdict):
    pair = measured("A", mpe_mw_cm2=0.9), measured("B", mpe_mw_cm2=second)
    result = run(*pair, rules=rules)
    assert {result.verdict, *(rule.verdict for rule in result.rules)} == {verdict}
    assert run(*pair, rules=rules, simultaneous=[]).verdict == "pass"


def test_a_measured_radio_is_added_to_a_calculated_one():
    result = run(measured("A", mpe_mw_cm2=0.9), mode(2450, eirp_mw=0.2 * SPHERE_20_CM))
    assert result.verdict == "needs-evaluation" and "worst sum is 1.100" in result.findings[0].message


@pytest.mark.parametrize("rules", ["ised-exemption", "ised-exemption ised-general"])
def test_a_density_within_the_fccs_limit_but_over_iseds_ends_iseds_exemption(rules):
    # ISED allows 5.424 W/m² at 2450 MHz. The table is pinned, so that a report recomputes to the same.
    result = run(measured("A", mpe_mw_cm2=0.9), rules=rules)
    assert result.verdict == "needs-evaluation" and "ised-general" in [each.id for each in result.editions]


@pytest.mark.parametrize(("rules", "distance_cm"), [("ised-exemption", 1), ("fcc-exemption", 1), ("fcc-general", 20)])
def test_measured_sars_add_up(rules, distance_cm):
    pair = measured("A", sar_w_kg=1.2), measured("B", sar_w_kg=1.2)
    assert run(*pair, rules=rules, distance_cm=distance_cm).verdict == "needs-evaluation"
    assert run(*pair, rules=rules, distance_cm=distance_cm, simultaneous=[]).verdict == "pass"


def test_an_existing_evaluation_needs_its_separation():
    with pytest.raises(InputError, match='existing evaluation of "A" needs its separation'):
        run(measured("A", mpe_mw_cm2=0.9), rules="fcc-exemption", distance_cm=None)


@pytest.mark.parametrize(("gain_dbi", "is_warned"), [(14, True), (6, False)])
def test_an_excluded_portable_that_is_over_the_table_at_20_cm_is_warned_of(gain_dbi, is_warned):
    result = run(mode(2437, power_dbm=27, gain_dbi=gain_dbi), rules="fcc-kdb-v06", distance_cm=10)
    assert (result.verdict, "over-limit-from-20-cm" in codes(result)) == ("pass", is_warned)


@pytest.mark.parametrize("band", [(6425, 7125), (5925, 7125)])
def test_widening_a_band_to_below_6_ghz_does_not_undo_a_fail(band):
    result = run(mode(band, power_mw=1, gain_dbi=6), rules="fcc-exemption fcc-general", distance_cm=0.5)
    assert (result.verdict, result.rules[1].worst_sum) == ("fail", approx(1.267, abs=1e-3))


def test_advice_names_the_regulator_that_it_does_not_cover():
    result = run(mode(2450, power_dbm=30, gain_dbi=9), rules="fcc-general ised-exemption")
    assert "ISED" in remedies(result).caveat() and "ISED" in gain_budget.scope(result)
    alone = run(mode(2450, power_dbm=30, gain_dbi=9))
    assert remedies(alone).caveat() == "" and "do not cover" not in gain_budget.scope(alone)


def test_a_pass_for_workers_stays_so_beside_a_regulator_that_fails():
    assert is_occupational_only(run(mode(2450, eirp_dbm=42), rules="fcc-occupational ised-general"))
    assert not is_occupational_only(run(mode(2450, eirp_dbm=42), rules="fcc-general fcc-occupational"))
