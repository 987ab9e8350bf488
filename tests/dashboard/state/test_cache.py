"""The cache never changes a number, and never keeps a page from finishing."""

import json
import time
from dataclasses import fields, replace

import numpy as np
import polars as pl
import pytest

import spancores as sc
from spancores.analysis.findings import homophily
from spancores_dashboard.charts.chart import NothingToDrawError
from spancores_dashboard.charts.index import CHARTS, LISTINGS
from spancores_dashboard.server.app import PAGES
from spancores_dashboard.server.updates import answer, stages
from spancores_dashboard.state.running.jobs import Jobs
from spancores_dashboard.state.running.results import Results
from spancores_dashboard.state.running.store import Store
from spancores_dashboard.state.sources import Source, Sources
from spancores_dashboard.state.view import View
from spancores_dashboard.state.workspace import Workspace

BASE = {"null": "on", "reshuffles": "3", "runs": "8", "core": "1-2-3", "person": "1"}
BASE |= {"together": "1", "hours": "09:00-09:40", "longer_than": "25m", "clean": "on"}
BASE |= {"periods": "Early 09:00-09:30", "period": "Early", "ratio": "9", "model": "classes"}
BASE |= {"compare": "given:1"}

LONG = json.dumps({"span": {"filterType": "number", "type": "greaterThan", "filter": 10}})

# Another value for each parameter of a link, but those of the tables.
OTHER = {
    "data": "other",
    "window": "4m",
    "shift": "2m",
    "min_contact": "40s",
    "min_span": "3",
    "day": "2",
    "zoom": "2-6",
    "periods": "Early 09:10-09:20",
    "phases": "2",
    "max_span": "10m",
    "lengths": "groups",
    "among": "class=A",
    "steady": "on",
    "theme": "dark",
    "tab": "groups",
    "null": "off",
    "model": "degree",
    "attribute": "gender",
    "models": "all",
    "seed": "1",
    "reshuffles": "4",
    "bands": "off",
    "show": "beyond",
    "scale": "linear",
    "cumulative": "on",
    "purity": "groups",
    "within": "class",
    "core": "1-4-5",
    "anchor": "1-2-2",
    "group": "2",
    "colour": "gender",
    "bars": "attribute",
    "cursor": "6",
    "person": "2",
    "together": "1,2",
    "min_order": "2",
    "only": "class=B",
    "both": "A,B",
    "period": "",
    "mixing": "per-pair",
    "listed": "span-cores",
    "min_size": "4",
    "pairs": "on",
    "compare": "given:2,other",
    "clean": "off",
    "longer_than": "20m",
    "ratio": "1.3",
    "rule": "all",
    "hours": "09:20-10:00",
    "anomaly": "1-3-4",
    "infectious": "1d",
    "contagious": "6",
    "share": "0.4",
    "apart": "gender",
    "during": "09:00-09:20",
    "runs": "9",
    "simulate": "off",
}
OF_TABLES = {"sort": "span:desc", "filter": LONG}

# Each parameter is changed alone. No table follows another's, so all tables are changed at once.
CHANGES = {name: {name: text} for name, text in OTHER.items()} | {
    kind: {field.name: text for field in fields(View) if field.name.endswith(kind)}
    for kind, text in OF_TABLES.items()
}


def source(key, seed):
    """Twelve people in three classes, for an hour on each of two days. One pair is stuck."""
    random = np.random.default_rng(seed)
    times = [day * 86_400 + 9 * 3600 + step for day in (0, 1) for step in range(0, 3600, 20)]
    rows = [(time, 10, 11) for time in times[:100]]
    for i in range(12):
        for j in range(i):
            chance = 0.06 if i % 3 == j % 3 else 0.02
            rows += [(time, i, j) for time in times if random.random() < chance]
    people = pl.DataFrame({"id": range(12), "class": [*"ABC"] * 4, "gender": [*"FM"] * 6})
    frame = pl.DataFrame(rows, ["time", "i", "j"], orient="row")
    contacts = sc.read_contacts(frame, people, start="2024-03-04")
    return Source(key=key, name=key, read=lambda: contacts, files=list, arguments=())


class TwoSources(Sources):
    def find(self, key):
        return RECORDS[key or "given"]


RECORDS = {}


@pytest.fixture(scope="module")
def warm():
    RECORDS.update(given=source("given", 0), other=source("other", 1))
    workspace = Workspace(TwoSources(), BASE)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(homophily, "PERMUTATIONS", 10)
        empty = [name for name, found in numbers(workspace, {}).items() if isinstance(found, str)]
        assert empty == []
        yield workspace


def numbers(workspace, query):
    scene, found = workspace.scene(query), {}
    for name, each in (CHARTS | LISTINGS).items():
        try:
            if name in CHARTS:
                each.finish(scene)
            found[name] = [each.numbers(scene).write_json()]
        except NothingToDrawError as reason:
            found[name] = str(reason)
    return found


def test_every_parameter_of_a_link_is_changed():
    assert set().union(*CHANGES.values()) == {field.name for field in fields(View)}


@pytest.mark.slow
@pytest.mark.parametrize("parameter", CHANGES)
def test_a_warm_cache_gives_the_numbers_of_a_cold_one(warm, parameter):
    query = CHANGES[parameter]
    cold, again = numbers(replace(warm, store=Store()), query), numbers(warm, query)
    if parameter == "simulate":  # Cancelling hides no result that is already there.
        cold = {name: found for name, found in cold.items() if "cancelled" not in found}
    assert [name for name in cold if cold[name] != again[name]] == []


def test_a_function_that_could_see_more_than_its_arguments_is_refused(warm):
    with pytest.raises(TypeError, match="top level"):
        Results(Store()).get(lambda: 1)
    with pytest.raises(TypeError, match="unhashable"):
        Results(Store()).get(numbers, warm.scene({}), ())


@pytest.mark.parametrize(("path", "query"), [("/", {"models": "all"}), ("/spread", {})])
def test_a_page_finishes_even_if_the_cache_has_room_for_nothing(warm, path, query, monkeypatch):
    workspace, page = replace(warm, store=Store(limit=1)), PAGES[path]
    request = {"tab": "one", "path": path, "query": query, "widths": {}, "digests": {}}
    pieces, begun, run = len(page.waits(workspace.scene(query))), [], Jobs._run
    monkeypatch.setattr(Jobs, "_run", lambda *args: (begun.append(args[1].label), run(*args)))
    while answer(request | {"stage": "task"}, page, workspace)["waiting"]:
        assert len(begun) <= pieces, f"results were computed again: {begun}"
        time.sleep(0.01)
    for stage in stages(page):
        reply = answer(request | {"stage": stage}, page, workspace)
        assert (reply["waiting"], reply.get("error")) == (None, None)
