from contextlib import nullcontext
from datetime import datetime, timedelta

import polars as pl
import pytest

import spancores as sc
from spancores import limits
from spancores.record import fitting
from spancores.record.durations import HOUR, MINUTE

pytestmark = pytest.mark.filterwarnings("ignore::spancores.InputWarning")

DAY_ONE = datetime(2019, 3, 4, 9)


def record(*odd):
    """A day of contacts of four minutes each, and some `odd` ones as `(start, end)`."""
    starts = [DAY_ONE + timedelta(minutes=n) for n in range(200)]
    rows = [(start, start + timedelta(minutes=4), "a", "b") for start in starts]
    rows += [(*ends, "c", f"d{n}") for n, ends in enumerate(odd)]
    return sc.read_contacts(pl.DataFrame(rows, ["start", "end", "i", "j"], orient="row"))


@pytest.fixture
def nothing_is_expanded(monkeypatch):
    monkeypatch.setattr("spancores.record.contacts.each_window", lambda *_: pytest.fail("too late"))


@pytest.mark.parametrize("years", [(2019, 2099), (1939, 2019)])
def test_a_mistyped_year_is_named_before_the_memory_is_spent(nothing_is_expanded, years):
    contacts = record([DAY_ONE.replace(year=year) for year in years])
    cause = f"'c' and 'd0' lasts 80 years, from .* {years[0]} 09:00:00 to .* {years[1]} 09:00:00"
    with pytest.raises(sc.InputError, match=f"{cause}.*8,415,361 edges.*a window of 1 h or more"):
        contacts.cut(5 * MINUTE, fitting.EXPLORING)
    with pytest.raises(sc.InputError, match=cause):
        contacts.to_graph("1m")


def test_work_that_fits_is_still_done():
    contacts = record((DAY_ONE, DAY_ONE.replace(year=2099)))
    assert contacts.cut(HOUR, fitting.EXPLORING).n_windows == 701_280


@pytest.mark.parametrize(("long_ones", "is_refused"), [(3, True), (300, False)])
def test_long_contacts_are_overlong_only_among_short_ones(monkeypatch, long_ones, is_refused):
    monkeypatch.setattr(limits, "OVERLONG_BYTES", 1)
    contacts = record(*[(DAY_ONE, DAY_ONE + timedelta(days=90))] * long_ones)
    with pytest.raises(sc.InputError, match="as 2 others do") if is_refused else nullcontext():
        contacts.to_graph("1d")


def test_any_record_is_refused_on_a_machine_too_small_for_it(monkeypatch, nothing_is_expanded):
    monkeypatch.setattr(fitting, "machine_memory", lambda: 10_000)
    for contacts in (record(), sc.load("demo-school")):
        with pytest.raises(sc.InputError, match=r"would need about .* choose a longer window"):
            contacts.to_graph()
