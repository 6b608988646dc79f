"""A file's use and reflection factor change the verdict, so they are never dropped."""

import pytest

from mpeweb import exposure
from mpeweb.evaluations import importing, saving
from tests import builders
from tests.builders import router, text_of


@pytest.mark.parametrize(
    ("stated", "field", "value"),
    [({"reflection_factor": 2.56}, "reflection", "2.56"), ({"use": "limb"}, "use", "limb")],
)
def test_a_blank_worksheet_takes_them_and_a_filled_one_refuses_to_lose_them(device, stated, field, value):
    found, blank = exposure.build_evaluation(router(**stated)), saving.blank_sheet(device)
    importing.merge(blank, found, None)
    assert getattr(blank, field) == value
    with pytest.raises(exposure.InputError, match=f"is {value}, and this worksheet's is not"):
        importing.merge(builders.sheet_of(router()), found, None)


def test_a_csv_that_would_lose_them_is_not_written(engineer, device, as_user):
    evaluation = builders.worksheet(engineer, device, router(reflection_factor=2.56))
    response = as_user(engineer).get(f"/evaluations/{evaluation.pk}/export/csv/", follow=True)
    assert "Export to Excel instead" in text_of(response)
