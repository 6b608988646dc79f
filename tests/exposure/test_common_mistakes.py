"""Twenty mistakes that exhibits make. Each is impossible here, or raises a finding or a reminder."""

import pytest
from pytest import approx

from mpeweb.exposure import InputError, audit, build_evaluation, figures, notation
from mpeweb.exposure.reminders import reminders
from tests.exposure.devices import EDITIONS, SPHERE_20_CM, codes, device, first, mode, radio, run


def asked(*parts, **fields):
    return {finding.code for finding in reminders(run(*parts, **fields))}


def test_units_of_different_regulators_are_never_mixed():
    fcc, eu = run(mode(2450, eirp_mw=1000), rules="fcc-general eu-general").rules  # 1 mW/cm² and 10 W/m²
    assert fcc.worst_sum == approx(eu.worst_sum) == approx(1000 / SPHERE_20_CM)
    assert (fcc.edition.unit_label, eu.edition.unit_label) == ("mW/cm²", "W/m²")


def test_each_rule_takes_erp_or_eirp_as_it_should():
    fcc, ised = run(mode(2450, erp_mw=1000), rules="fcc-exemption ised-exemption", distance_cm=100).rules
    assert (fcc.modes[0].chosen.power_mw, ised.modes[0].chosen.power_mw) == approx((1000, 1640), abs=1)
    with pytest.raises(ValueError, match="EIRP or ERP"):
        notation.cap("7 W")


@pytest.mark.parametrize("rule", ["fcc-exemption", "ised-exemption"])
@pytest.mark.parametrize(("power_mw", "gain_dbi"), [(4, -5), (2, 6)])
def test_the_greater_of_conducted_and_radiated_power_is_compared(rule, power_mw, gain_dbi):
    result = run(mode(2450, power_mw=power_mw, gain_dbi=gain_dbi), rules=rule, distance_cm=0.5)  # 2.74 and 3 mW
    assert result.verdict == "needs-evaluation"


def test_a_missing_tolerance_is_asked_about_and_a_loss_cannot_count_twice():
    assert "no-tolerance" in asked(mode(2450, power_dbm=10))
    assert not asked(mode(2450, power_dbm=10, tolerance_db=1))
    assert not asked(mode(2450, power_dbm=10, origins={"power": {"text": "Tune-up procedure"}}))
    with pytest.raises(InputError, match="remove cable_loss_db"):
        run(mode(2450, eirp_dbm=10, cable_loss_db=1))


def test_a_duty_cycle_needs_a_basis_and_earns_nothing_against_a_cap():
    slotted = mode(1850, eirp_dbm=34, duty_cycle=1 / 8, cap_eirp_dbm=33)
    assert "duty-basis" in asked(slotted)
    assert "over-cap" in codes(run(slotted))


def test_the_lowest_frequency_is_not_taken_for_the_worst():
    assert first(mode((14, 28), eirp_mw=1)).limit.mhz == 28
    for rule in ("fcc-exemption", "fcc-kdb-v06"):
        assert first(mode((2402, 2480), power_mw=2), rules=rule, distance_cm=0.5).chosen.mhz == 2480


def test_downlink_edges_are_asked_about():
    assert "downlink" in asked(mode((746, 756), power_dbm=23))
    assert "downlink" not in asked(mode((777, 787), power_dbm=23))


def test_each_regulator_adds_the_ratios_of_its_own_worst_modes():
    # FCC: 0.5 and 0.5 / 0.466 × 0.45 = 0.48. ISED: 5 / 9.768 = 0.51 and 2.25 / 2.302 = 0.98.
    modes = mode(5795, "5 GHz", eirp_mw=0.5 * SPHERE_20_CM), mode(699, "LTE", eirp_mw=0.225 * SPHERE_20_CM)
    fcc, ised = run(radio("A", *modes), rules="fcc-general ised-general").rules
    assert (fcc.worst_sum, ised.worst_sum) == approx((0.5, 2.25 / 2.3017), abs=1e-4)


def test_an_fcc_pass_is_not_an_ised_pass():
    strong = mode(2450, eirp_mw=4000)
    assert dict(run(strong, rules="fcc-general ised-general").regulators) == {"FCC": "pass", "ISED": "fail"}
    assert "market-missing" in asked(strong, device={"ic_number": "1234A-X1"})


def test_nothing_is_rounded_before_it_is_compared():
    result = run(mode(2450, eirp_mw=1.00001 * SPHERE_20_CM))
    assert (result.verdict, figures.ratio(result.rules[0].worst_sum)) == ("fail", "1.00001")
    assert figures.up(result.rules[0].min_distance_cm) == "20.1"


def test_a_formula_out_of_range_does_not_apply_and_does_not_fail():
    assert first(mode(13.56, power_mw=1), rules="fcc-kdb-v06", distance_cm=0.5).chosen.value is None
    result = run(mode(146, power_mw=5), rules="fcc-exemption", distance_cm=10)
    assert [test.ratio for test in result.rules[0].modes[0].tests[1:]] == [None, None]
    assert result.verdict == "needs-evaluation"


def test_a_portable_never_passes_by_mpe_and_no_separation_found_is_under_20_cm():
    weak = mode(2450, eirp_mw=0.001)
    assert (run(weak, distance_cm=19).verdict, run(weak, distance_cm=None).distance_cm) == ("needs-evaluation", 20)


def test_the_old_and_new_fcc_procedures_cannot_be_issued_together():
    result = run(mode(2480, power_mw=5), rules="fcc-exemption fcc-kdb-v06", distance_cm=0.5)
    assert [each.code for each in result.obstacles] == ["mixed-procedures"]


def test_a_weak_source_stays_in_the_sum_and_the_sum_uses_the_public_limit():
    pair = mode(2480, power_mw=2.5), mode(2480, power_mw=0.5)
    assert run(*pair, rules="fcc-exemption", distance_cm=0.5).rules[0].worst_sum == approx(3 / 2.717, abs=1e-3)
    measured = radio("A", mode(2450, power_mw=9000), evaluated={"mpe_mw_cm2": 0.9})
    assert first(measured, rules="fcc-exemption", use="occupational").ratio == approx(0.9)


def test_at_20_cm_the_more_favourable_fcc_threshold_is_found():
    chosen = first(mode(2450, power_mw=2000), rules="fcc-exemption").chosen
    assert (chosen.route, chosen.threshold_mw) == ("sar-based", 3060)


def test_exactly_20_cm_is_accepted_for_canada_with_a_reminder():
    weak = mode(2450, eirp_mw=10)
    assert run(weak, rules="ised-general").verdict == "pass"
    assert "exactly-20-cm" in asked(weak, rules="ised-general")


def test_old_law_is_absent_or_marked():
    assert run(mode(900, erp_mw=1400), rules="fcc-exemption").verdict == "needs-evaluation"  # once under 1.5 W
    assert "superseded-rule" in codes(run(mode(2450, eirp_mw=1), rules="ised-exemption-issue-5"))


def test_mimo_power_is_asked_about_and_array_gain_cannot_count_twice():
    assert "mimo" in asked(mode(5180, "802.11ac 2x2", power_dbm=20))
    with pytest.raises(InputError, match="only one of gain_dbi and chain_gains_dbi"):
        run(mode(5180, power_dbm=20, gain_dbi=6, chain_gains_dbi=[3, 3], correlated=True))


def test_a_measured_field_takes_no_gain_and_needs_its_distance():
    with pytest.raises(InputError, match="remove gain_dbi"):
        run(mode(2450, field_dbuv_m=95, field_distance_m=3, gain_dbi=2))
    assert first(mode(2450, field_dbuv_m=95, field_distance_m=10)).source.eirp_dbm == approx(95 + 20 - 104.77, abs=0.01)


def test_a_limit_cannot_be_typed_into_an_evaluation_and_a_miscopied_one_is_found():
    with pytest.raises(InputError, match="limit_mw_cm2: unknown field"):
        run(mode(900, eirp_mw=1, limit_mw_cm2=6))
    printed = [{"rule": "fcc-general", "quantity": "limit_mw_cm2", "value": "6.000"}]  # f/150
    (value,) = audit(build_evaluation(device(mode(900, eirp_mw=1), printed=printed)), EDITIONS).wrong
    assert "factor of ten" in value.cause


def test_occupational_limits_alone_are_asked_about():
    assert "occupational-only" in asked(mode(5180, power_dbm=20), rules="fcc-occupational")
    assert "occupational-only" not in asked(mode(5180, power_dbm=20), rules="fcc-occupational fcc-general")


def test_a_loss_or_a_gain_that_looks_like_a_slip_is_asked_about():
    assert "unusual-loss" in asked(mode(2412, power_dbm=30, gain_dbi=2, cable_loss_db=25))
    assert "unusual-gain" in asked(mode(2412, power_dbm=30, gain_dbi=-30))
    assert not {"unusual-loss", "unusual-gain"} & asked(mode(2412, power_dbm=30, gain_dbi=-3, cable_loss_db=2.5))
