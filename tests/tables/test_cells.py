"""Headings, units and numbers as labs write them."""

import pytest
from pytest import approx

from mpeweb.exposure import InputError

PLAIN = {"Frequency (MHz)": "915", "Power (dBm)": "20", "Gain (dBi)": "2"}


@pytest.fixture
def row(paste):
    """A plain row in which one column is replaced or some are added."""

    def read(columns, instead="", **choices):
        cells = {header: cell for header, cell in PLAIN.items() if not header.startswith(instead or "?")} | columns
        return paste("|".join(cells), "|".join(cells.values()), **choices)

    return read


@pytest.mark.parametrize(
    ("header", "cell", "low", "high"),
    [
        ("Tx Frequency(MHz)", "5180—5240MHz", 5180, 5240),
        ("Predication frequency (Ghz)", "5.18", 5180, None),
        ("Band (GHz)", "5.15 to 5.25", 5150, 5250),
        ("Channel ㎒", "5 180", 5180, None),
        ("Transmit Frequency", "5.18GHz ~ 5.24GHz", 5180, 5240),
        ("Freq. [MHz]", "806-824 MHz / 851-869 MHz", 806, 869),
        ("Frequency (MHz)", "903, 915 and 927MHz", 903, 927),
        ("Frequency (MHz)", "5,180", 5180, None),
        ("Frequency (MHz)", "868,300", 868.3, None),
        ("Frequency (kHz)", "125", 0.125, None),
        ("Band", "902-928 MHz", 902, 928),
        ("频率（MHz）", "９１５", 915, None),
    ],
)
def test_frequencies_are_read_in_megahertz(row, header, cell, low, high):
    (mode,) = row({header: cell}, "Frequency").records()
    assert (mode["low_mhz"], mode.get("high_mhz")) == (low, high)


@pytest.mark.parametrize(
    ("header", "cell", "expected"),
    [
        ("P burst (W)", ".05", {"power_mw": 50}),
        ("Peak Output Power (mw)", "3,5E-02", {"power_mw": 0.035}),
        ("Power (W)", "4.2 x 10-3", {"power_mw": 4.2}),
        ("Power (W)", "4.2×10⁻³", {"power_mw": 4.2}),
        ("Power (dBW)", "-3", {"power_dbm": 27}),
        ("conductive power (dB)", "+7.5dBm", {"power_dbm": 7.5}),
        ("5 GHz power ㏈m", "−4 ± 2", {"power_dbm": -4, "tolerance_db": 2}),
        ("Radio Power", "9dBm (Tolerance: +/- 2dB)", {"power_dbm": 9, "tolerance_db": 2}),
        ("Power (dBm)", "23 +1/-3", {"power_dbm": 23, "tolerance_db": 1}),
        ("Power (mW)", "100±10%", {"power_mw": 100, "tolerance_db": 0.41393}),
        ("Power (mW)", "199.5( 23.0dBm)", {"power_dbm": 23}),
        ("Power (dBm)", "24¹", {"power_dbm": 24}),
        ("Power (dBm)", "14 ~ 16", {"power_dbm": 16}),
    ],
)
def test_powers_are_read_with_their_unit_and_tolerance(row, header, cell, expected):
    (mode,) = row({header: cell}, "Power").records()
    assert {key: mode[key] for key in mode if key.startswith(("power", "tol"))} == approx(expected, rel=1e-4)


@pytest.mark.parametrize(
    ("header", "cell", "dbi"),
    [
        ("ANT Gain (Numeric)", "10", 10),
        ("Antenna gain (mW eq.)", "100", 20),
        ("Antenna Gain (Numeric)", "(4.5dBi)", 4.5),
        ("Gain (Numeric)", "3.98(6dBi)", 6),
        ("G (dBd)", "3", 5.15),
        ("Directional AntennaGain (dB)", "1,250", 1.25),
    ],
)
def test_gains_are_read_in_dbi(row, header, cell, dbi):
    assert row({header: cell}, "Gain").records()[0]["gain_dbi"] == approx(dbi)


@pytest.mark.parametrize(
    ("columns", "duty"),
    [
        ({"Duty Cycle (%)": "12.5"}, 0.125),
        ({"Duty cycle": "40"}, 0.4),
        ({"Duty factor": "0.25"}, 0.25),
        ({"DC": "3/8"}, 0.375),
        ({"Duty": "1:4"}, 0.25),
        ({"Duty factor (dB)": "-10"}, 0.1),
        ({"On time (ms)": "3", "Period (s)": "0.03"}, 0.1),
    ],
)
def test_duty_cycles_are_read_as_fractions(row, columns, duty):
    assert row(columns).records()[0]["duty_cycle"] == approx(duty)


@pytest.mark.parametrize(
    ("columns", "dbm", "tolerance"),
    [
        ({"Measured power (dBm)": "13.2", "Max tune-up power (dBm)": "15"}, 15, 0),
        ({"Target (dBm)": "14", "Tolerance (dB)": "±1", "Max. power (dBm)": "15", "Max. power (mW)": "31.6"}, 15, 0),
        ({"Tune-up power (dBm)": "14", "Tolerance (dB)": "1"}, 14, 1),
        ({"Output power (dBm)": "13.2", "Tune-up tolerance (dBm)": "14±1"}, 14, 1),
        ({"Output power (dBm)": "13.2", "Tolerance (dBm)": "15"}, 15, 0),
        ({"Power incl. tolerance (dBm)": "15", "Tolerance (dB)": "1"}, 15, 0),
        ({"Power (dBm)": "14", "Tune-up margin (dB)": "1"}, 14, 1),
        ({"MIMO Ant 1 power (dBm)": "10", "MIMO Ant 2 power (dBm)": "10"}, 13.0103, 0),
    ],
)
def test_the_tune_up_power_wins_and_its_tolerance_counts_once(row, columns, dbm, tolerance):
    (mode,) = row(columns, "Power").records()
    assert (mode["power_dbm"], mode.get("tolerance_db", 0)) == approx((dbm, tolerance))


@pytest.mark.parametrize(
    ("columns", "instead", "key", "value"),
    [
        ({"Gain (numeric)": "10"}, "", "gain_dbi", 10),
        ({"Power (mW)": "1000"}, "", "power_mw", 1000),
        ({"Measured (dBm)": "18", "Tune-up (dBm)": "15"}, "Power", "power_dbm", 18),
    ],
)
def test_of_two_figures_that_disagree_the_higher_is_used_and_noted(row, columns, instead, key, value):
    reading = row(columns, instead)
    assert reading.records()[0][key] == approx(value)
    assert reading.warnings


def test_cable_loss_and_duty_are_not_applied_twice(row):
    assert "cable_loss_db" not in row({"Antenna minus cable (dBi)": "1", "Loss (dB)": "1"}, "Gain").records()[0]
    assert "duty_cycle" not in row({"Time-averaged power (dBm)": "14", "Duty": "25%"}, "Power").records()[0]


def test_a_time_averaged_power_beside_the_burst_power_gives_the_duty_cycle(row):
    assert row({"Frame-averaged power (dBm)": "10"}).records()[0]["duty_cycle"] == approx(0.1)


def test_a_field_strength_takes_its_distance_from_the_heading(paste):
    (mode,) = paste("Frequency (MHz)|Field strength (dBμV/m) @3m|Tolerance", "315|75,5|3 dB").records()
    assert (mode["field_dbuv_m"], mode["field_distance_m"], mode["tolerance_db"]) == (75.5, 3, 3)


@pytest.mark.parametrize(
    ("columns", "instead", "word", "answer", "key", "value"),
    [
        ({"Power": "20"}, "Power", "unit", "mW", "power_mw", 20),
        ({"Maximum antenna gain": "10"}, "Gain", "unit", "numeric", "gain_dbi", 10),
        ({"Frequency (MHz)": "2.437"}, "", "unit", "GHz", "low_mhz", 2437),
        ({"Duty factor": "8"}, "", "unit", "%", "duty_cycle", 0.08),
        ({}, "Gain", "gain", "3 dBd", "gain_dbi", 5.15),
        ({"Power (mW)": "1,250"}, "Power", "ambiguous", "thousands", "power_mw", 1250),
        ({"Power (mW)": "1,250"}, "Power", "ambiguous", "decimal", "power_mw", 1.25),
        ({"Power (mW)": "1.250", "Loss (dB)": "0,5"}, "Power", "ambiguous", "thousands", "power_mw", 1250),
        ({"PA boost": "3"}, "", "not understood", "tolerance", "tolerance_db", 3),
        ({"": "5"}, "", "no heading", "ignore", "gain_dbi", 2),
        ({"Gain (dBi)": "2", "Number of antennas": "2"}, "", "correlated", "yes", "chain_gains_dbi", [2, 2]),
        ({"Power per antenna (dBm)": "20", "Directional gain (dBi)": "5"}, "Power", "per", "10", "power_dbm", 30),
    ],
)
def test_what_is_not_stated_is_asked_and_the_answer_is_used(row, columns, instead, word, answer, key, value):
    reading = row(columns, instead)
    with pytest.raises(InputError, match=word):
        reading.records()
    (question,) = reading.questions
    choices = {question.choice: answer if question.key is None else {question.key: answer}}
    assert row(columns, instead, **choices).records()[0][key] == approx(value)


def test_other_numbers_in_the_column_settle_a_comma(paste):
    header = "Frequency (MHz)|Power (mW)|Gain (dBi)"
    assert paste(header, "915|1,250|2", "915|0,5|2").records()[0]["power_mw"] == 1.25
    assert paste(header, "915|1,250|2", "915|0.5|2").records()[0]["power_mw"] == 1250


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ("#REF!", "spreadsheet error"),
        ("8-Feb", "date"),
        ("about 20", "type it like"),
        ("NaN", "type it like"),
        ("1e999", "too large"),
        ("20 (per chain)", "type it like"),
        ("1½", "type it like"),
        ('"1\n200"', "type it like"),
        ("n/a", "no conducted power"),
    ],
)
def test_a_bad_cell_is_a_problem_of_its_row(row, cell, cause):
    with pytest.raises(InputError, match=f"row 2: .*{cause}"):
        row({"Power (dBm)": cell}).records()
