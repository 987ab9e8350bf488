from dataclasses import fields

import pytest

from spancores import InputError
from spancores_dashboard.state.view import Core, View, as_text


def test_a_view_survives_its_url():
    view = View(
        data="demo-school",
        window="20s",
        day=range(2, 5),
        zoom=range(7, 8),
        periods="",
        null=True,
        bands=False,
        core=Core(2, 4, 9),
        cursor=0,
        person="007",
        compare=("a:1", "b"),
        ratio=1.25,
    )
    values = {field.name: getattr(view, field.name) for field in fields(view)}
    assert View.parse({k: as_text(v) for k, v in values.items() if v is not None}) == view


def test_blank_and_foreign_parameters_leave_the_defaults():
    assert View.parse({"window": "", "seed": "", "utm_source": "mail"}) == View()


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("window", "5", "write a number and a unit"),
        ("window", "0s", "between 1 ms and 100 years"),
        ("min_span", "0", "minimum span must be a whole number from 1"),
        ("seed", "-1", "seed must be a whole number"),
        ("seed", "9" * 5000, "seed must be a whole number"),
        ("reshuffles", "10001", "from 1 to 10,000"),
        ("model", "best", "degree, classes, times, sequence"),
        ("null", "yes", "on, off"),
        ("core", "2-9-4", "not an order, a start and an end"),
        ("day", "1-x", "day must be a whole number"),
        ("ratio", "nan", "at least 1"),
        ("periods", "Lunch", "not a period"),
    ],
)
def test_a_bad_value_is_named(name, text, cause):
    with pytest.raises(InputError, match=cause):
        View.parse({name: text})
