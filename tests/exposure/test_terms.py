"""Limits as an administrator writes them."""

import pytest
from pytest import approx

from mpeweb.exposure.terms import read_term


@pytest.mark.parametrize(
    ("written", "at_100_mhz"),
    [
        (27.5, 27.5),
        ("f/1500", 1 / 15),
        ("180/f²", 0.018),
        ("824/f", 8.24),
        ("87/√f", 8.7),
        ("1.375·√f", 13.75),
        ("f^0.5/237.8", 10 / 237.8),
        ("6.67e-5 f", 0.00667),
        ("2 f^-1", 0.02),
        ("f^2.0/4", 2500),
    ],
)
def test_a_term_is_read_as_regulations_write_it_and_survives_being_written(written, at_100_mhz):
    term = read_term(written)
    assert term.at(100) == approx(at_100_mhz)
    assert read_term(str(term)) == term


@pytest.mark.parametrize(
    ("written", "words"),
    [
        ("0", "more than 0"),
        ("-2", "more than 0"),
        ("f/0", "more than 0"),
        ("f^9", "exponent"),
        ("1 500", "space inside"),
        ("f + 1", "cannot read"),
        ("abs(f)", "cannot read"),
        ("nan", "cannot read"),
        ("1.375 f^1/2", "root or a quotient"),
        ("f" + " " * 80 + "/1500", "at most 80"),
    ],
)
def test_anything_else_is_refused(written, words):
    with pytest.raises(ValueError, match=words):
        read_term(written)
