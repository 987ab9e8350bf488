"""Every page, rendered as the browser asks for it."""

import json
from concurrent.futures import ThreadPoolExecutor

import pytest

from rendering import replies, shown
from spancores_dashboard.pages.day.panel import TABS
from spancores_dashboard.pages.shell import frame
from spancores_dashboard.server.app import PAGES, create_app
from spancores_dashboard.server.guard import Guard
from spancores_dashboard.state.running.store import Store
from spancores_dashboard.state.words.narrative import headline
from spancores_dashboard.state.workspace import Workspace

FULL = {"null": "on", "reshuffles": "20", "core": "1-0-1"}


VIEWS = [*(("/", tab) for tab in TABS), ("/compare", ""), ("/clean", "")]


@pytest.fixture(scope="module")
def bound(workspace):
    """The id of each control that the browser listens to."""
    callbacks = create_app(workspace, Guard()).server.test_client().get("/_dash-dependencies").json
    return {source["id"] for callback in callbacks for source in callback["inputs"]}


@pytest.mark.parametrize(("path", "tab"), [*VIEWS, ("/spread", "")])
def test_a_page_fills_only_what_it_has_and_every_control_is_bound(workspace, bound, path, tab):
    own = [*PAGES[path].layout(), *(TABS[tab].layout() if tab else [])]
    whole = frame.layout(list(PAGES.values()), own, {})
    query = FULL | {"person": "1", "together": "1,2", "runs": "20", "phases": "2", "window": "1h"}
    page = shown(workspace, path, tab=tab, **query)
    assert {key.partition(".")[0] for key in page} <= set(whole)
    edited = ("value", "checked", "rowData")
    controls = {id for id, prop, *_ in (key.split(".") for key in page) if prop in edited}
    assert controls - bound <= {"progress-bar"}
    assert len(controls) > 10


def test_nothing_is_sent_twice(workspace):
    first = replies(workspace, "/", FULL)
    digests = {change["key"]: change["digest"] for reply in first for change in reply["changes"]}
    assert len(digests) > 50
    assert not any(reply["changes"] for reply in replies(workspace, "/", FULL, digests))


@pytest.mark.slow
def test_eight_tabs_at_once_get_what_each_gets_alone_even_from_a_small_store(workspace):
    queries = [
        {"window": window, "day": day, "null": "on", "bands": "off", "seed": day}
        for window in ("2m", "5m", "10m", "15m")
        for day in "12"
    ]
    crowded = Workspace(defaults=workspace.defaults, store=Store(limit=8_000_000))
    with ThreadPoolExecutor(8) as pool:
        together = list(pool.map(lambda query: shown(crowded, **query), queries))
    assert together == [shown(workspace, **query) for query in queries]
    for _ in range(2):  # What the tab's last two requests used is kept even above the limit.
        crowded.store.protect("tab", set())
    assert crowded.store.size <= 8_000_000


RECORDS = {
    "one contact": "0,a,b\n",
    "nothing lasts": "0,a,b\n300,b,c\n900,a,c\n",
    "before time 0": "-200000,a,b\n-199700,a,b\n0,a,b\n",
    "a reset clock": "0,a,b\n1710748820,a,b\n1710749120,a,b\n",
    "months": "".join(f"{day * 86400 + t},a,b\n" for day in range(0, 200, 3) for t in (0, 300)),
    "given windows": "4 3 3\n0 0 1\n1 0 1\n3 1 2\n",
    "a large clique": "".join(
        f"{t},p{i},p{j}\n" for t in (0, 300) for i in range(300) for j in range(i)
    ),
    "a crowd": "".join(f"{t},p{i},q{i}\n" for t in (0, 300) for i in range(6000)),
}


@pytest.mark.parametrize("record", RECORDS)
@pytest.mark.parametrize("window", ["5m", "1d"])
@pytest.mark.slow
def test_odd_records_give_a_figure_or_a_reason_on_every_page(workspace_of, record, window):
    header = {} if record == "given windows" else {"columns": "time,i,j", "header": "no"}
    workspace = workspace_of(RECORDS[record], **header)
    query = {"window": window, "null": "on", "reshuffles": "2", "core": "1-0-0", "show": "beyond"}
    for path, tab in VIEWS:
        page = shown(workspace, path, tab=tab, longer_than="6m", hours="00:00-00:03", **query)
        charts = [key.removesuffix("-empty.children") for key in page if "-empty." in key]
        assert len(charts) >= 4
        for chart in charts:
            assert (f"{chart}.figure.data" in page) != bool(page[f"{chart}-empty.children"])


def test_a_huge_span_core_is_drawn_in_part_and_says_so(workspace_of):
    page = shown(workspace_of(RECORDS["a large clique"]), core="299-0-1")
    assert page["span-core-subject.children"].endswith("77 of its 300 members are drawn")


def test_spans_of_83_hours_at_20_seconds_stay_within_the_size_of_a_reply(workspace_of):
    pile = [(i, j) for i in range(6) for j in range(i)]
    rows = (f"{t},p{i},p{j}\n" for t in range(0, 83 * 3600, 20) for i, j in pile)
    workspace = workspace_of("".join(rows))
    query = {"window": "20s", "day": "1-4", "null": "on", "bands": "off", "core": "5-0-14939"}
    assert "83 h" in json.dumps(shown(workspace, **query)["headline.children"])
    assert "characterization.figure.data" in shown(workspace, "/compare", **query)


def test_cleaning_everything_away_is_explained_and_can_be_undone(workspace_of):
    workspace, query = workspace_of("t,i,j\n0,a,b\n300,a,b\n"), {"clean": "on", "longer_than": "5m"}
    assert "removes every edge" in replies(workspace, "/", query)[0]["error"]
    assert shown(workspace, "/clean", **query)["clean.checked"]


def test_days_before_time_0_can_be_reached(workspace_of):
    page = shown(workspace_of("t,i,j\n-200000,a,b\n0,a,b\n"), day="4")
    assert page["previous-day.data-view"] == '{"day": "1"}'


def test_the_clean_page_says_that_it_would_remove_real_contacts_of_primary_school(
    workspace, real_data
):
    removal = shown(workspace, "/clean", data="primary-school")["removal.children"]
    assert removal.endswith("Removed during open hours, and so perhaps real: 1,399 edges.")


@pytest.mark.parametrize(("rule", "left"), [("maximal", "25 min"), ("all", "10 min")])
def test_cleaned_data_says_how_long_a_span_is_left(workspace_of, rule, left):
    runs = {"a,b": range(9), "c,d": range(2, 7), "e,f": range(20, 22)}
    rows = [f"{300 * window},{pair}\n" for pair, windows in runs.items() for window in windows]
    workspace = workspace_of("t,i,j\n" + "".join(rows))
    query = {"clean": "on", "longer_than": "15m", "ratio": "3", "rule": rule}
    for path in ("/", "/compare"):
        title = json.dumps(shown(workspace, path, **query)["title.children"])
        assert f"Cleaned: {rule} spans over 15 min, ratio 3; longest span left {left}." in title
    assert shown(workspace, "/clean", **query)["remedy.hidden"] == (rule == "all")


def test_the_headline_covers_span_cores_that_carry_on_from_the_day_before(workspace_of):
    workspace = workspace_of("t,i,j\n" + "".join(f"{t},a,b\n" for t in range(82800, 93600, 300)))
    assert headline(workspace.scene({"day": "2"})) == {
        "People": "2",
        "Maximal span-cores": "0",
        "Longest span": "120 min",
        "Highest order": "1",
    }


def test_the_first_day_shown_is_one_on_which_something_lasts(workspace_of):
    scene = workspace_of("t,i,j\n" + RECORDS["a reset clock"]).scene({})
    assert scene.days_label == "Mon 18 Mar 2024"


def test_windows_of_a_day_never_show_one_day_alone(workspace):
    assert workspace.scene({"window": "1d", "day": "2"}).days == range(1, 4)


def test_too_few_reshuffles_are_called_that(workspace):
    verdict = shown(workspace, null="on", reshuffles="18")["caveats.children"]
    assert verdict == "A verdict needs at least 19 reshuffles."


def test_days_without_contacts_are_skipped(workspace_of):
    workspace = workspace_of("t,i,j\n0,a,b\n259200,a,b\n")
    page = shown(workspace, day="2")
    tabs = [tab["props"] for tab in page["day-tabs.children"]]
    assert [tab["children"] for tab in tabs] == ["Day 1", "Day 4", "All days"]
    assert tabs[2]["data-view"] == '{"day": "1-4"}'
    assert shown(workspace, day="1-4")["day-tabs.children"][2]["props"]["aria-selected"] == "true"
    assert page["day-tabs.children"][1]["props"]["aria-selected"] == "true"
    assert page["previous-day.data-view"] == '{"day": "1"}'


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ({"person": "nobody"}, "There is no person 'nobody'"),
        ({"core": "1-5-6", "group": "nobody"}, "There is no person 'nobody'"),
        ({"only": "age=7"}, "names no attribute"),
        ({"core": "1-5-99999"}, "beyond the end of this record"),
    ],
)
def test_a_view_that_the_data_cannot_meet_is_explained(workspace, query, cause):
    assert any(cause in reply.get("error", "") for reply in replies(workspace, "/", query))
