"""Printed numbers never favour the device."""

import pytest

from mpeweb.exposure import figures, working
from tests.exposure import devices


@pytest.mark.parametrize(
    ("show", "value", "text"),
    [
        (figures.up, 35.71, "35.8"),
        (figures.up, 0.1 + 0.2, "0.3"),
        (figures.up, 1e-12, "0.1"),
        (figures.down, 7.439, "7.43"),
        (figures.down, -0.001, "-0.01"),
        (figures.down, 0.29, "0.29"),
        (figures.ratio, 0.73656, "0.7366"),
        (figures.ratio, 1.00001, "1.00001"),
        (figures.ratio, 0.999996, "0.999996"),
        (figures.ratio, 1, "1.0000"),
        (figures.ratio, 1e-7, "<0.0001"),
        (figures.ratio, None, "—"),
        (figures.significant, 0.0353777, "0.03538"),
        (figures.significant, 9.99996, "10.00"),
        (figures.significant, 7.82e-7, "7.82e-07"),
        (figures.plain, 20.0, "20"),
        (figures.short, -0.001, "0"),
        (figures.listing, ["a", "b", "c"], "a, b and c"),
    ],
)
def test_a_figure_is_rounded_the_safe_way(show, value, text):
    assert show(value) == text


def test_a_value_near_its_limit_gets_the_digits_that_tell_them_apart():
    assert figures.against(0.519673, 0.519667) == ("0.519673", "0.519667")
    assert figures.against(9.9996e-5, 1e-4) == ("9.9996e-05", "0.000100000")
    assert figures.decibels_against(30.001, 30) == ("30.001", "30.000")
    assert figures.decibels_against(0.001, -0.001) == ("0.001", "-0.001")


def test_the_working_of_the_gsm_module_shows_each_step():
    rule = devices.judged(devices.gsm_and_lte_module()).rules[0]
    answers = {step.quantity: step.answer for step in working.limit_working(rule.modes[0], rule)}
    assert answers["EIRP"] == "40.50 dBm = 11220 mW"
    assert (answers["Power density"], answers["Limit"]) == ("0.5580 mW/cm²", "0.5495 mW/cm²")
    assert (answers["Largest gain, by exposure"], answers["Largest gain, by cap"]) == ("7.43 dBi", "7.60 dBi")
