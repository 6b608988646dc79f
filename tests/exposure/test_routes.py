"""Every route side by side, and the one proposed."""

import pytest

from mpeweb.exposure import routes
from tests.exposure.devices import EDITIONS, mode, radio, run


def market(*parts, **fields):
    return routes.compare(run(*parts, **fields), EDITIONS)[0]


def statuses(found):
    return {route.rule.edition.id: route.status for route in found.routes}


def test_a_wearable_over_the_current_threshold_is_offered_the_older_procedure():
    found = market(mode(2480, power_mw=5), distance_cm=0.5)
    assert list(statuses(found).items()) == [
        ("fcc-exemption", "does not pass"),
        ("fcc-general", "does not apply"),
        ("fcc-occupational", "does not apply"),
        ("fcc-kdb-v06", "passes"),
    ]
    assert found.proposed.rule.edition.id == "fcc-kdb-v06"
    assert "1-g SAR measurement" in found.routes[0].reason


@pytest.mark.parametrize(
    ("power_mw", "use", "proposed"),
    [
        (100, "body", "fcc-exemption"),
        (4000, "body", "fcc-general"),
        (6000, "body", None),
        (6000, "occupational", "fcc-occupational"),
    ],
)
def test_the_simplest_lawful_route_is_proposed(power_mw, use, proposed):
    route = market(mode(2450, power_mw=power_mw), use=use).proposed
    assert (route and route.rule.edition.id) == proposed


def test_a_withdrawn_issue_is_shown_but_never_proposed():
    found = market(mode(2450, power_mw=3.5), rules="ised-exemption", distance_cm=0.5)  # between 3 and 4 mW
    assert (statuses(found)["ised-exemption-issue-5"], found.proposed) == ("passes", None)


def test_every_route_is_judged_at_the_separation_that_was_found():
    found = market(mode(928, power_mw=250, gain_dbi=16), distance_cm=None)
    assert {route.rule.modes[0].distance_cm for route in found.routes} == {36}


def test_a_measurement_over_the_limit_passes_no_route_for_the_public():
    found = market(radio("A", mode(2450, power_mw=1), evaluated={"mpe_mw_cm2": 2}))
    assert (statuses(found)["fcc-general"], found.proposed) == ("does not pass", None)


def test_each_regulator_has_its_own_market():
    result = run(mode(2450, power_mw=1), rules="ised-general fcc-general eu-general")
    assert [each.regulator for each in routes.compare(result, EDITIONS)] == ["ISED", "FCC", "EU"]
