"""What holds for every public name, as someone in a notebook meets it."""

import doctest
import inspect
import pickle
import re
from functools import partial
from html import unescape
from importlib.metadata import version
from pathlib import Path

import networkx as nx
import pandas as pd
import polars as pl
import pytest

import spancores as sc
from spancores_dashboard import chart, serve

FUNCTIONS = [name for name in sc.__all__ if inspect.isfunction(getattr(sc, name))]
MAIN_OBJECTS = ["contacts", "graph", "cores", "ensemble", "cleaning"]
MARKUP = "<img src=x> & $1$"

DOCS = Path(__file__).parents[1] / "docs"


@pytest.fixture(scope="module")
def at_hand():
    """What a user may have, by the names that the manual and the errors use."""
    rows = [(f"2024-03-04 09:{m:02}", i, j) for m in range(30) for i, j in ("ab", "bc", "ac")]
    source = pl.DataFrame(rows, ["time", "i", "j"], orient="row")
    contacts = sc.read_contacts(source, pl.DataFrame({"id": list("abc"), MARKUP: list("xxy")}))
    graph = contacts.to_graph()
    cores = sc.decompose(graph)
    found = {"source": source, "contacts": contacts, "graph": graph, "cores": cores}
    found |= {"ensemble": sc.run_ensemble(graph, reshuffles=1), "cleaning": sc.clean(cores)}
    found |= {"frame": pd.DataFrame(cores.groups().to_dict(as_series=False))}
    return found | {"network": nx.path_graph(3), "snapshots": [nx.path_graph(3)], "nothing": None}


# What an error must call each wrong object.
CALLED = {
    "contacts": "Contacts",
    "graph": "TemporalGraph",
    "cores": "Decomposition",
    "ensemble": "Ensemble",
    "cleaning": "Cleaning",
    "source": "Polars frame",
    "frame": "pandas frame",
    "network": "NetworkX graph",
    "nothing": "None",
}
LINKS = (sc.Contacts, sc.TemporalGraph, sc.Decomposition, pl.DataFrame)


@pytest.mark.parametrize(
    "name", [*FUNCTIONS, "ensemble.p_values", "ensemble.too_close_to_call", "cleaning.contacts"]
)
def test_a_wrong_object_is_named_with_a_call_that_gives_the_right_one(name, at_hand):
    names = vars(sc) | at_hand | {"sc": sc, "pl": pl}
    function = eval(name, names)
    parameters = inspect.signature(function).parameters.values()
    needed = {p.name: p.annotation for p in parameters if p.annotation in LINKS}
    if not needed:  # It starts the chain, and so takes none of the library's objects.
        for wrong in MAIN_OBJECTS:
            with pytest.raises(sc.InputError, match=CALLED[wrong]):
                function(at_hand[wrong])
    right = {p.name: "text" for p in parameters if p.default is p.empty}
    for parameter, kind in needed.items():
        right[parameter] = next(value for value in at_hand.values() if isinstance(value, kind))
    for parameter, kind in needed.items():
        for wrong in (wrong for wrong in CALLED if not isinstance(at_hand[wrong], kind)):
            with pytest.raises(sc.InputError, match=f"but got (an? )?{CALLED[wrong]}") as refusal:
                function(*(right | {parameter: at_hand[wrong]}).values())
            call = re.search(r": use (.+?)( or .*)?\.$", str(refusal.value))[1]
            assert isinstance(eval(call, names), kind)


def test_an_optional_object_is_checked_too(at_hand):
    with pytest.raises(sc.InputError, match="needs Contacts as `contacts`, but got a TemporalG"):
        sc.mixing(at_hand["cores"], MARKUP, contacts=at_hand["graph"])


@pytest.mark.parametrize("wrong", ["graph", "cores", "source"])
def test_the_dashboards_functions_and_load_name_a_wrong_object_too(wrong, at_hand):
    for function in (partial(chart, "heatmap"), serve, sc.load):
        with pytest.raises(sc.InputError, match=f"got a {CALLED[wrong]}.*sc.read_contacts"):
            function(at_hand[wrong])


def test_every_function_and_method_has_an_example(at_hand):
    """Pytest runs the examples themselves, as it does all of the source's."""
    public = [getattr(sc, name) for name in FUNCTIONS] + [chart, serve]
    public += [getattr(at_hand[n], member) for n in MAIN_OBJECTS for member in dir(at_hand[n])]
    examples = doctest.DocTestParser().get_examples
    assert [f.__name__ for f in public if callable(f) and not examples(f.__doc__ or "")] == []


def test_functions_can_be_sent_to_other_processes():
    functions = [getattr(sc, name) for name in FUNCTIONS]
    assert pickle.loads(pickle.dumps(functions)) == functions


def test_the_package_offers_only_its_public_names_and_its_version():
    assert set(dir(sc)) == {*sc.__all__, "__version__"}
    assert sc.__version__ == version("spancores")


@pytest.mark.parametrize("name", MAIN_OBJECTS)
def test_completion_offers_what_the_manual_documents(name, at_hand):
    manual = "".join((DOCS / page).read_text("utf-8") for page in ("python.md", "cleaning.md"))
    documented = set(re.findall(rf"\b{name}\.(?!md|csv)([a-z_]+)", manual))
    assert set(dir(at_hand[name])) == documented
    assert all(hasattr(at_hand[name], member) for member in documented)


def test_a_notebook_shows_facts_in_which_the_users_text_stays_text(at_hand):
    def facts(name):
        rows = re.findall(r"<th[^>]*>(.*?)</th><td[^>]*>([^<>]*)</td>", at_hand[name]._repr_html_())
        return {unescape(label): unescape(text) for label, text in rows}

    expected = {
        "contacts": {"Contacts": "90", "Attributes": MARKUP, "Last": "Mon 4 Mar 2024 09:29:00"},
        "graph": {"Windows": "6", "Edges": "18", "Attributes": MARKUP},
        "cores": {"Maximal span-cores": "1", "Highest order": "2", "Longest span": "30 min"},
        "ensemble": {"Reshuffles": "1", "Edges left unchanged": "100%"},
        "cleaning": {"Edges removed": "0", "Longest span left": "30 min"},
    }
    for name in MAIN_OBJECTS:
        assert facts(name).items() >= expected[name].items()
