import pytest

BANDS = {"LTE Band 12": (699, 716)}.get
MIXED = "Band|Max EIRP Power (dBm)", "5 GHz Wi-Fi|20", "LTE Band 12|35"


def column(reading, key):
    return [record.get(key) for record in reading.records()]


@pytest.mark.parametrize(
    "choices", [{"constants": {"frequency": "5795"}}, {"constants": {"low": "5795"}}, {"frequencies": {"0-2": "5795"}}]
)
def test_a_frequency_that_is_set_does_not_replace_that_of_a_named_band(paste, choices):
    assert column(paste(*MIXED, bands=BANDS, **choices), "low_mhz") == [5795, 699]


def test_a_missing_frequency_is_asked_for_once_for_each_name(paste):
    lines = *MIXED, "Tag|10", "5 GHz Wi-Fi|21"
    wifi, tag = paste(*lines, bands=BANDS).questions
    assert "5 GHz Wi-Fi" in wifi.text and "Tag" in tag.text
    assert paste(*lines, bands=BANDS, frequencies={wifi.key: "5795"}).questions == (tag,)
    answered = paste(*lines, bands=BANDS, frequencies={wifi.key: "5795", tag.key: "433"})
    assert column(answered, "low_mhz") == [5795, 699, 433, 5795]


def test_many_names_without_a_frequency_make_one_question(paste):
    (question,) = paste(MIXED[0], *(f"Mode {letter}|20" for letter in "ABCDEFGHIJKLM")).questions
    assert (question.choice, question.key) == ("constants", "frequency")


def test_a_lone_first_frequency_is_not_carried_to_another_band(paste):
    reading = paste("Mode|Frequency (MHz)|EIRP (dBm)", "A|5795|20", "B||20", "LTE Band 12||35", bands=BANDS)
    assert reading.rows[2].values["low_mhz"] == 699 and not reading.is_ready


@pytest.mark.parametrize(
    ("lines", "constants", "key", "expected"),
    [
        (["Low (MHz)|High (MHz)|EIRP (dBm)", "699|716|20"], {"frequency": "5795"}, "high_mhz", [716]),
        (["Frequency (MHz)|Power (dBm)|EIRP (dBm)", "915|20|29", "915|20|-"], {"gain": "2"}, "gain_dbi", [9, 2]),
        (
            ["Frequency (MHz)|Power (mW)|Time-averaged power (mW)|Gain (dBi)", "915|100|50|0", "915|100|-|0"],
            {"duty": "10%"},
            "duty_cycle",
            [0.5, 0.1],
        ),
        (
            ["Frequency (MHz)|EIRP (dBm)|On time (ms)|Period (ms)", "915|20|1|4", "915|20|-|-"],
            {"duty": "50%"},
            "duty_cycle",
            [0.25, 0.5],
        ),
        (["Frequency (MHz)|EIRP (dBm)", "915|20±1", "915|20"], {"tolerance": "2"}, "tolerance_db", [1, 2]),
        (
            ["Frequency (MHz)|EIRP (dBm)|Power density at 20 cm (mW/cm2)", "915|20|0.02"],
            {"distance": "100"},
            "distance_cm",
            [20],
        ),
        (
            ["Frequency (MHz)|Field strength at 10 m (dBuV/m)", "915|90"],
            {"field_distance": "3"},
            "field_distance_m",
            [10],
        ),
        (
            ["Frequency (MHz)|Power (dBm)|Gain (dBi)|Net gain (dBi)", "915|20|6|5"],
            {"cable_loss": "4"},
            "cable_loss_db",
            [None],
        ),
        (
            ["Mode|Frequency (MHz)|EIRP (mW)", "A|915|20", "B|915|30", "Total||50"],
            {"radio": "R"},
            "radio",
            ["A", "B"],
        ),
        (["Mode|Frequency (MHz)|EIRP (mW)", "A|915|20", "B|915|30"], {"radio": "R"}, "radio", ["R", "R"]),
    ],
)
def test_a_value_that_is_set_does_not_replace_one_that_the_row_implies(paste, lines, constants, key, expected):
    assert column(paste(*lines, constants=constants), key) == pytest.approx(expected)
