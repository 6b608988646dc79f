"""The evaluation file: round trips, bad input and size."""

import json
import math

import pytest

from mpeweb.exposure import InputError, build_evaluation, evaluate, read_evaluation, write_evaluation
from tests.exposure import devices
from tests.exposure.devices import EDITIONS, device, mode, radio, run

GOOD = mode(2450, "b/g", power_dbm=10)


def refusal(content):
    with pytest.raises(InputError) as caught:
        evaluate(read_evaluation(json.dumps(content) if isinstance(content, dict) else content), EDITIONS)
    return str(caught.value)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_written_file_reads_back_the_same(encoding):
    evaluation = build_evaluation({**devices.bluetooth_beside_two_modules(), "title": "网关 é", "simultaneous": []})
    assert read_evaluation(write_evaluation(evaluation).encode(encoding)) == evaluation


def test_rules_and_distance_can_be_replaced():
    evaluation = read_evaluation(json.dumps(device(GOOD)), rules=["eu-general"], distance_cm=30)
    assert (evaluation.rules, evaluation.distance_cm) == (("eu-general",), 30)


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"power_dbm": math.nan}, "power_dbm: must be a finite number"),
        ({"gain_dbi": math.inf}, "gain_dbi: must be a finite number"),
        ({"power_dbm": "10"}, "power_dbm: must be a number"),
        ({"power_dbm": True}, "power_dbm: must be a number"),
        ({"power_dbm": 10**400}, "power_dbm: must be"),
        ({"duty_cycle": 1.5}, "duty_cycle: must be at most 1"),
        ({"duty_cycle": 0}, "duty_cycle: must be more than 0"),
        ({"tolerance_db": -1}, "tolerance_db: must be at least 0"),
        ({"high_mhz": 2400}, "the band is reversed"),
        ({"tolerence_db": 1}, "unknown field (did you mean tolerance_db?)"),
        ({"gain_dbi": None}, "no antenna gain"),
        ({"power_dbm": None}, "no power"),
        ({"eirp_mw": 1}, "more than one power"),
        ({"antenna": "a\x00"}, "U+0000"),
    ],
)
def test_a_bad_mode_is_refused_by_place_and_cause(fields, words):
    message = refusal(device(radio("Wi-Fi", GOOD | fields)))
    assert message.startswith('radio "Wi-Fi", mode "b/g"')
    assert words in message


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (device(GOOD, distance_cm=0), "distance_cm: must be more than 0"),
        (device(GOOD, rules="fcc"), 'unknown rule "fcc"'),
        (device(GOOD, rules="fcc-general fcc-general"), "listed twice"),
        (device(GOOD, simultaneous=[["A", "LTE"]]), 'simultaneous, set 1: unknown radio "LTE"'),
        (device(GOOD, simultaneous=[["A", "A"]]), "listed twice"),
        (device(GOOD, use="limb", distance_cm=None), "needs a stated separation"),
        (device(GOOD, format="mpeweb-evaluation/2"), "format: must be"),
        (device(radio("A", GOOD), radio("A ", GOOD)), "two radios are named"),
        (device(radio("A")), "modes: must not be empty"),
        (device(), "radios: must not be empty"),
        ({"rules": []}, "format: is missing"),
        (b"", "empty"),
        (b"[]", "one JSON object"),
        (b'{\n"a": }', "line 2, column 6"),
        (b'{"a": "\xff\xfe"}', "save the file as UTF-8"),
        (b'{"distance_cm": 20, "distance_cm": 200}', '"distance_cm" is given twice'),
        pytest.param(b"[" * 100_000, "nested too deeply", id="deep"),
        pytest.param(b" " * 5_000_001, "the limit is 5 MB", id="large"),
    ],
)
def test_a_bad_file_is_refused_with_the_cause(content, words):
    assert words in refusal(content)


def test_50_radios_and_2000_modes_are_accepted_and_no_more():
    radios = [radio(f"R{number}", *[GOOD] * 40) for number in range(50)]
    assert run(*radios).rules[0].worst_sum == pytest.approx(50 * 10 / devices.SPHERE_20_CM)
    assert "51 radios are too many" in refusal(device(*[GOOD] * 51))
    assert "2,001 modes are too many" in refusal(device(radio("A", *[GOOD] * 2001)))
