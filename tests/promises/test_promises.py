"""What a release documents keeps working, and a seed keeps giving the same reshuffles.

`released.json` is what the first release gave. A later release adds to it, and changes no entry.
"""

import hashlib
import inspect
import json
from dataclasses import fields
from operator import attrgetter
from pathlib import Path

import pytest
import typer

import spancores as sc
import spancores_dashboard
from spancores_dashboard.charts.index import CHARTS
from spancores_dashboard.cli import app, main
from spancores_dashboard.state.view import View, as_text

RELEASED = json.loads((Path(__file__).parent / "released.json").read_text(encoding="utf-8"))


def parameters(name):
    """Each parameter of a public callable, as its kind, its name and its default."""
    found = spancores_dashboard.chart if name == "chart" else attrgetter(name)(sc)
    return [
        [p.kind.name, p.name, "required" if p.default is p.empty else repr(p.default)]
        for p in inspect.signature(found).parameters.values()
    ]


def flags(command):
    """The default of each flag of a command."""
    options = typer.main.get_command(app).commands[command].params
    return {flag: repr(o.default) for o in options for flag in (*o.opts, *o.secondary_opts)}


def results(demo):
    """One of each public object and table, by the name that the manual gives it."""
    contacts, graph = sc.load("demo-school"), demo.graph
    ensemble, cleaning = sc.run_ensemble(graph, reshuffles=1), sc.clean(demo)
    objects = {"contacts": contacts, "contacts.report": contacts.report, "graph": graph}
    objects |= {"cores": demo, "ensemble": ensemble, "cleaning": cleaning}
    tables = {"graph.people": graph.people, "graph.edges": graph.edges, "maximal": demo.maximal()}
    tables |= {"span_lengths": sc.span_lengths(demo), "purity": sc.purity(demo)}
    tables |= {"ensemble.table": ensemble.table, "cleaning.people": cleaning.people}
    return objects, tables | {"cleaning.intervals": cleaning.intervals}


def digest(frame):
    return hashlib.sha256(frame.write_csv(float_precision=9).encode()).hexdigest()


def draws(demo, name):
    """What seed 7 gives, for a null model or for "purity"."""
    if name == "purity":
        return {"curve": digest(sc.purity(demo, seed=7).drop("time"))}
    ensemble = sc.run_ensemble(demo.graph, name, reshuffles=4, seed=7)
    return {
        "edges": digest(sc.reshuffle(demo.graph, name, seed=7).edges),
        "table": digest(ensemble.table),
        "p_values": digest(ensemble.p_values(demo.maximal()).to_frame()),
    }


@pytest.mark.parametrize("name", RELEASED["signatures"])
def test_a_released_call_still_binds(name):
    then, now = RELEASED["signatures"][name], parameters(name)
    positional = [p for p in then if p[0] == "POSITIONAL_OR_KEYWORD"]
    assert now[: len(positional)] == positional
    assert [p for p in then if p not in now] == []
    assert [p for p in now if p not in then and p[2] == "required"] == []


def test_released_names_attributes_and_columns_remain(demo):
    objects, tables = results(demo)
    assert [name for name in RELEASED["names"] if not hasattr(sc, name)] == []
    assert issubclass(sc.InputError, ValueError)
    for name, attributes in RELEASED["attributes"].items():
        assert [a for a in attributes if not hasattr(objects[name], a)] == [], name
    for name, columns in RELEASED["columns"].items():
        assert tables[name].columns[: len(columns)] == columns, name


@pytest.mark.parametrize("command", RELEASED["flags"])
def test_released_flags_keep_their_defaults(command):
    assert RELEASED["flags"][command].items() <= flags(command).items()


@pytest.mark.parametrize("words", RELEASED["json"])
def test_released_json_keys_remain(words, capsys):
    assert main([*words.split(), "--json"]) == 0
    given = json.loads(capsys.readouterr().out)
    assert set(RELEASED["json"][words]) <= set(given if isinstance(given, dict) else given[0])


def test_released_charts_remain():
    assert set(RELEASED["charts"]) <= CHARTS.keys()


def test_released_links_keep_their_meaning():
    defaults = {field.name: as_text(getattr(View(), field.name)) for field in fields(View)}
    assert RELEASED["url_defaults"].items() <= defaults.items()
    for name, texts in RELEASED["url_values"].items():
        assert [as_text(getattr(View.parse({name: text}), name)) for text in texts] == texts


@pytest.mark.parametrize("name", RELEASED["seed_7"])
def test_a_seed_gives_the_reshuffles_that_it_gave(demo, name):
    assert draws(demo, name) == RELEASED["seed_7"][name]
