"""An exhibit's printed results, kept for the audit."""

from mpeweb import tables

RULES = ["fcc-general", "ised-general", "fcc-occupational", "fcc-kdb-v06"]
HEADER, ROW = "Mode|Frequency (MHz)|Power (dBm)|Gain (dBi)", "LoRa|915|20|0"


def printed(reading, rules=RULES, distance_cm=None):
    return [
        (each.rule, each.quantity, each.value) for each in tables.evaluation_of(reading, rules, distance_cm).printed
    ]


def test_figures_keep_their_digits(paste):
    reading = paste(
        f"{HEADER}|EIRP (W)|S @ 20 cm (µW/cm2)|Limit (mW/cm^2)|MPE Ratio (%)|Safe distance (m)",
        f"{ROW}|0.1000|19,9|0.610|3.260|0.036",
    )
    assert [figure[1:] for figure in printed(reading)] == [
        ("eirp_mw", "100.0"),
        ("density_mw_cm2", "0.0199"),
        ("limit_mw_cm2", "0.610"),
        ("ratio", "0.03260"),
        ("min_distance_cm", "3.6"),
    ]
    assert tables.evaluation_of(reading).distance_cm == 20


def test_the_unit_the_heading_or_the_title_chooses_the_rule(paste):
    by_unit = paste(f"{HEADER}|Limit (W/m²)|Ratio|Calculation result", f"{ROW}|2.77|0.07|0.9")
    assert [figure[0] for figure in printed(by_unit)] == ["ised-general", "ised-general", "fcc-kdb-v06"]
    assert printed(paste(f"{HEADER}|FCC limit (W/m2)", f"{ROW}|6.1")) == [("fcc-general", "limit_w_m2", "6.1")]
    assert printed(paste("Controlled use", f"{HEADER}|Ratio", f"{ROW}|0.1")) == [("fcc-occupational", "ratio", "0.1")]


def test_a_figure_for_another_rule_or_distance_is_left_out(paste):
    assert printed(paste(f"{HEADER}|ISED limit (W/m2)", f"{ROW}|2.77"), ["fcc-general"]) == []
    assert printed(paste(f"{HEADER}|R (cm)|Ratio", f"{ROW}|20|0.03"), distance_cm=30) == []


def test_modes_with_one_name_are_told_apart_by_position(paste):
    evaluation = tables.evaluation_of(paste(f"{HEADER}|Ratio", f"{ROW}|0.1", f"{ROW}|0.2"))
    assert [(each.position, each.value) for each in evaluation.printed] == [(1, "0.1"), (2, "0.2")]


def test_a_printed_sum_shows_which_rows_are_on_together(paste):
    def radios(total):
        rows = "A|915|20|0|0.30", "B|915|20|0|0.20", "C|915|20|0|0.05"
        reading = paste(f"{HEADER}|Ratio", *rows, f"Sum of the ratios||||{total}")
        return [len(radio.modes) for radio in tables.evaluation_of(reading).radios] if reading.is_ready else None

    assert radios("0.55") == [1, 1, 1]
    assert radios("0.35") == [2, 1]
    assert radios("0.30") == [3]
    assert radios("0.90") is None


def test_the_same_inputs_printed_for_two_regulators_are_one_evaluation():
    lines = "FCC", f"{HEADER}|Limit (mW/cm2)", f"{ROW}|0.61", "ISED", f"{HEADER}|Limit (W/m2)", f"{ROW}|2.77"
    evaluation = tables.read_table("\n".join(lines).replace("|", "\t").encode(), rules=RULES)
    assert len(evaluation.radios) == 1
    assert [each.rule for each in evaluation.printed] == ["fcc-general", "ised-general"]
