"""The dashboard's slowest and largest replies on large records."""

import json
from time import perf_counter

import polars as pl

import spancores as sc
from benchmarks.markdown import size, table, time
from spancores_dashboard.pages.day.panel import TABS
from spancores_dashboard.server.app import PAGES
from spancores_dashboard.server.updates import answer, stages
from spancores_dashboard.state.running.store import Store
from spancores_dashboard.state.sources import Source, Sources
from spancores_dashboard.state.span_cores import longest_core
from spancores_dashboard.state.workspace import Workspace


def replies() -> str:
    """Every stage of every page, from a record that is read but not yet decomposed."""
    school = sc.load("primary-school")
    _walk(school, "5m")  # Loads the kernels.
    rows = []
    for name, contacts, window in (
        ("Ten Primary Schools side by side", tenfold(school), "5m"),
        ("Ten Primary Schools side by side", tenfold(school), "20s"),
        ("24 badges stuck for 83 hours", _pile(24, 83), "20s"),
        ("`demo-stuck-badges`", sc.load("demo-stuck-badges"), "20s"),
    ):
        seconds, sizes = zip(*_walk(contacts, window), strict=True)
        rows.append([name, window, contacts.rows.height, time(max(seconds)), size(max(sizes))])
    return table(["Record", "Window", "Contacts", "Slowest reply", "Largest reply"], rows, 2)


def workspace_of(contacts: sc.Contacts, store: Store | None = None) -> Workspace:
    """A server's state, with `contacts` as its data."""
    source = Source(key="large", name="Large", read=lambda: contacts, files=list, arguments=())
    return Workspace(Sources(source), store=store or Store())


def visits(workspace: Workspace, path: str, query: dict[str, str]) -> list[tuple[float, int]]:
    """The time and size of the reply for each stage of a page."""
    measured = []
    for stage in stages(PAGES[path]):
        request = {"tab": "", "path": path, "query": query, "stage": stage}
        start = perf_counter()
        reply = answer(request | {"digests": {}, "widths": {}}, PAGES[path], workspace)
        length = len(json.dumps(reply))
        measured.append((perf_counter() - start, length))
        if "error" in reply:
            raise sc.InputError(reply["error"])
    return measured


def _walk(contacts: sc.Contacts, window: str) -> list[tuple[float, int]]:
    """The time and size of each reply, as a user shows all days, selects, and reshuffles."""
    workspace, query, measured = workspace_of(contacts), {"window": window}, []

    def visit(path: str, **changes: str) -> None:
        query.update(changes)
        measured.extend(visits(workspace, path, query))

    visit("/")
    visit("/", day="1-99", person=contacts.people["id"][0])
    scene = workspace.scene(query)
    busiest = scene.graph.activity.sort("edges")["window"][-1]
    visit("/", core=f"1-{busiest}-{busiest}")
    visit("/", core=str(longest_core(scene)))
    for tab in TABS:
        visit("/", tab=tab, together=",".join(contacts.people["id"][:2]))
    visit("/", tab="overview", null="on", bands="off")
    visit("/compare")
    visit("/clean", hours="08:30-17:30")
    return measured


def tenfold(school: sc.Contacts) -> sc.Contacts:
    """Ten copies, each with people of its own."""
    copies = pl.DataFrame({"copy": range(0, 10 * school.people.height, school.people.height)})
    rows = school.rows.join(copies, how="cross").select("time", pl.col("i", "j") + pl.col("copy"))
    people = pl.concat([school.people.drop("id")] * 10).with_row_index("id")
    return sc.read_contacts(rows, people, unit="us")


def _pile(badges: int, hours: int) -> sc.Contacts:
    pairs = pl.DataFrame(
        [(i, j) for i in range(badges) for j in range(i)], ["i", "j"], orient="row"
    )
    return sc.read_contacts(
        pl.DataFrame({"time": range(0, hours * 3600, 20)}).join(pairs, how="cross")
    )
