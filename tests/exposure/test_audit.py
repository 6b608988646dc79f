"""Checking printed figures: which agree, and whether the verdict changes."""

import json

import pytest
from pytest import approx

from mpeweb.exposure import InputError, audit_document
from mpeweb.exposure.auditing import redo
from tests.exposure import devices
from tests.exposure.devices import SPHERE_20_CM, audited, device, mode, radio

WIFI = mode(2450, power_dbm=20, gain_dbi=3)  # 199.53 mW, 0.039694 mW/cm², 3.9847 cm, at most 17.013 dBi


def test_the_evdo_and_wifi_node_prints_nothing_wrong():
    found = audited(
        devices.evdo_and_wifi_node(),
        ("limit_mw_cm2", "0.5498", "Cellular"),
        ("density_mw_cm2", "0.3168", "Cellular"),
        ("ratio", "0.5762", "Cellular"),
        ("ratio", "0.5009", "PCS"),
        ("ratio", "0.1604", "802.11"),
        ("combined_sum", "0.6613", "PCS"),
        ("worst_sum", "0.7366"),
    )
    assert (found.wrong, found.verdict_changes, found.verdict) == ((), False, "pass")
    assert found.verdict_sentence.startswith("The verdict does not change")


def test_the_wifi_and_lte_gateway_drops_its_cable_loss_in_one_table():
    found = audited(
        devices.wifi_and_lte_gateway(),
        ("density_mw_cm2", "0.035", "LTE 12"),
        ("eirp_dbm", "25", "LTE 12"),
        ("density_mw_cm2", "0.063", "LTE 12"),
        ("ratio", "7.592%", "LTE 12"),
    )
    assert [value.cause for value in found.values] == [None, *["The cable loss is dropped."] * 2, None]
    assert not found.verdict_changes
    assert not any(value.unsafe for value in found.values)


def test_the_gsm_and_lte_module_passes_only_by_its_mid_band_limit():
    figures = ("limit_mw_cm2", "0.558"), ("density_mw_cm2", "0.558"), ("max_gain_dbi", "7.50")
    lte = ("limit_mw_cm2", "0.520", "LTE 13"), ("density_mw_cm2", "0.520", "LTE 13")
    found = audited(devices.gsm_and_lte_module(), *((*each, "GSM 850") for each in figures), *lte)
    assert [(value.label, value.recomputed_text) for value in found.wrong] == [
        ("Limit", "0.5495"),
        ("Largest gain", "7.43"),
    ]
    assert all("mid-band" in value.cause and value.unsafe for value in found.wrong)
    assert (found.printed_verdict, found.verdict, found.verdict_changes) == ("pass", "fail", True)
    assert "1.0156 of the limit" in found.verdict_sentence


def test_the_link_with_seven_antennas_prints_distances_that_are_too_short():
    found = audited(
        devices.link_with_seven_antennas(),
        ("limit_v_m", "49.3", "16 dBi"),
        ("min_distance_cm", "35", "16 dBi"),
        ("min_distance_cm", "14", "8 dBi"),
    )
    assert [value.recomputed for value in found.wrong] == approx([48.3, 35.78], abs=0.01)
    assert found.wrong[1].cause == "It follows from the wrong field limit of 49.3 V/m."
    assert (found.verdict_changes, "35 cm is printed where 35.8 cm is needed" in found.verdict_sentence) == (True, True)


@pytest.mark.parametrize(
    ("quantity", "value", "agrees"),
    [
        ("density_mw_cm2", "0.04", True),
        ("density_mw_cm2", "0.040", True),
        ("density_mw_cm2", "0.04009", True),
        ("density_mw_cm2", "0.04010", False),
        ("density_mw_cm2", "0,0397", True),
        ("density_mw_cm2", "3.97E-2", True),
        ("density_mw_cm2", "4 x 10-2", True),
        ("density_mw_cm2", "3.97×10⁻²", True),
        ("density_mw_cm2", "<0.1", True),
        ("density_mw_cm2", "<0.01", False),
        ("density_w_m2", ".397", True),
        ("ratio", "4 %", True),
        ("ratio", "3.8%", False),
        ("eirp_dbm", "23.04", True),
        ("eirp_dbm", "23.05", False),
        ("max_gain_dbi", "17.1", False),
        ("erp_mw", "121.6", True),
        ("erp_dbm", "20.85", True),
        ("e_field_v_m", "12.23", True),
        ("min_distance_cm", "4", True),
    ],
)
def test_a_figure_agrees_within_half_its_last_digit_or_one_per_cent_of_the_power(quantity, value, agrees):
    assert audited(device(WIFI), (quantity, value)).values[0].agrees is agrees


@pytest.mark.parametrize(
    ("value", "agrees"), [("1.071", True), ("0.945", True), ("0.90", True), ("1.10", True), ("1.02", False)]
)
def test_an_exclusion_value_agrees_with_or_without_either_rounding(value, agrees):
    wearable = device(mode(2480, power_mw=3.4), rules="fcc-kdb-v06", distance_cm=0.5)  # 3.4 or 3, over 5, times 1.5748
    assert audited(wearable, ("sar_exclusion_value", value)).values[0].agrees is agrees


@pytest.mark.parametrize(
    ("document", "figures", "printed", "recomputed"),
    [
        (device(mode(2450, eirp_mw=1.004 * SPHERE_20_CM)), [("ratio", "1.00")], "pass", "fail"),
        (device(WIFI), [("ratio", "3.97")], "fail", "pass"),
        (device(WIFI, distance_cm=5), [("density_mw_cm2", "0.635")], "pass", "needs-evaluation"),
        (device(*[mode(2450, eirp_mw=0.6 * SPHERE_20_CM)] * 2), [("worst_sum", "0.6")], "pass", "fail"),
        (
            device(mode(2480, power_mw=9.52), rules="fcc-kdb-v06", distance_cm=0.5),
            [("sar_exclusion_value", "2.998")],
            "pass",
            "needs-evaluation",
        ),
        (
            device(mode(2480, power_mw=5), rules="fcc-exemption", distance_cm=0.5),
            [("sar_threshold_mw", "9.5")],
            "pass",
            "needs-evaluation",
        ),
        (device(mode(2450, eirp_mw=2 * SPHERE_20_CM)), [("ratio", "2.2")], "fail", "fail"),
        (device(WIFI, distance_cm=None), [("min_distance_cm", "3")], "pass", "pass"),
        (device(WIFI), [], "pass", "pass"),
    ],
)
def test_the_verdict_implied_is_set_against_the_one_recomputed(document, figures, printed, recomputed):
    found = audited(document, *figures)
    assert (found.printed_verdict, found.verdict, found.verdict_changes) == (printed, recomputed, printed != recomputed)


def test_modes_of_one_name_are_told_apart_by_position():
    twins = device(radio("A", WIFI, {**WIFI, "gain_dbi": 13}))
    assert not audited(twins, {"radio": "A", "mode": "m", "position": 2, "quantity": "eirp_dbm", "value": "33"}).wrong


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"rule": "fcc"}, 'unknown rule "fcc"'),
        ({"radio": "LTE"}, 'unknown radio "LTE"'),
        ({"mode": "ac"}, 'unknown mode "ac" of radio "A"'),
        ({"quantity": "power"}, 'unknown quantity "power"'),
        ({"quantity": "sar_exclusion_value"}, "has no quantity"),
        ({"position": 9}, "at position 9"),
        ({"position": None}, "give its position"),
        ({"quantity": "worst_sum", "radio": "LTE"}, "unknown radio"),
        ({"value": "N/A"}, '"N/A" is not a number'),
        ({"value": "nan"}, "not a number"),
        ({"value": "1,250"}, "could be 1250 or 1.250"),
        ({"value": "0e999"}, "out of range"),
        ({"value": "5%"}, "is not a ratio"),
    ],
)
def test_a_bad_entry_is_refused_by_name(fields, words):
    good = {"radio": "A", "mode": "m", "position": 1, "quantity": "eirp_dbm", "value": "23"}
    with pytest.raises(InputError, match=rf"^printed, entry 2: .*{words}"):
        audited(device(radio("A", WIFI, WIFI)), good, good | fields)


def test_the_document_lists_the_values_in_the_order_printed():
    entries = ({"rule": rule, "quantity": "limit_w_m2", "value": "10"} for rule in ("ised-general", "fcc-general"))
    document = json.loads(json.dumps(audit_document(audited(device(WIFI, rules="fcc-general ised-general"), *entries))))
    assert [(each["agrees"], each["recomputed"], each["cause"]) for each in document["values"]] == [
        (False, approx(5.4236, abs=1e-4), "The limit is another country's: FCC general population."),
        (True, 10, None),
    ]


def test_2000_wrong_modes_cost_only_a_few_whole_calculations(monkeypatch):
    calculated, evaluate = [], redo.evaluate

    def counted(evaluation, editions):
        calculated.extend(each for found in evaluation.radios for each in found.modes)
        return evaluate(evaluation, editions)

    monkeypatch.setattr(redo, "evaluate", counted)
    radios = [radio(f"R{r}", *({**WIFI, "name": f"{r}.{m}"} for m in range(40))) for r in range(50)]
    halved_gain = [("eirp_dbm", "21.50", each["name"]) for found in radios for each in found["modes"]]
    found = audited(device(*radios), *halved_gain, ("worst_sum", "777"))
    assert sum("dB/20" in (value.cause or "") for value in found.values) == 2000
    assert len(calculated) < 5 * 2000
