import polars as pl
import pytest
from playwright.sync_api import expect

import spancores as sc
from driving import highest
from spancores.cleaning.suggestion import suggest_threshold
from spancores.datasets.imports import new_draft
from spancores.reading.options import ReadOptions
from spancores.record.durations import format_duration
from spancores.simulation import simulate_school


def present(values):
    return [value for value in values if value is not None]


def test_the_compare_page_shares_the_view_and_back_leaves_it(tab, demo):
    tab.open("/?data=demo-school&day=2").page.get_by_role("link", name="Compare").click()
    expect(tab.page.locator("#all-days-card")).to_be_visible()
    assert len(tab.reach(day="2").traces("compared-span-lengths")) == 3
    tab.choose("Data sets and days", "Demo School (simulated)")
    tab.page.wait_for_url("**compare=*")
    (whole,) = tab.settle().traces("compared-span-lengths", name="Demo School (simulated)")
    assert present(whole["y"]) == sc.span_lengths(demo)["percent"].to_list()
    longest = tab.page.locator("#comparison tbody tr").last.locator("td").nth(4).inner_text()
    assert longest.split()[0] == str(5 * demo.summary()["longest_span"])
    tab.segment("compared-of", "Groups")
    *_, whole = tab.reach(lengths="groups").traces("compared-span-lengths")
    assert present(whole["y"]) == sc.span_lengths(demo, of="groups")["percent"].to_list()

    every, maximal = tab.traces("characterization", xaxis="x")
    assert (sum(every["y"]), sum(maximal["y"])) == (demo.count(), demo.maximal().height)

    days = tab.traces("all-days", name="Order 1")
    axes = tab.layout("all-days")
    assert max(map(highest, days)) == 5 * demo.summary()["longest_span"]
    assert (len(days), axes["yaxis"]["range"]) == (3, axes["yaxis3"]["range"])

    (orders,) = tab.traces("window-length", name="Highest order")
    hourly = sc.decompose(sc.load("demo-school").to_graph("1h")).summary()
    assert (orders["x"][0], orders["x"][-1], orders["y"][-1]) == (20, 3600, hourly["max_order"])

    tab.page.evaluate("history.go(-3)")
    expect(tab.page.locator("#day-tabs").get_by_role("tab", selected=True)).to_contain_text("Tue")


@pytest.fixture(scope="module")
def piles(tmp_path_factory):
    """A small simulated school with stuck badges: its key as an import, and its span-cores."""
    school = simulate_school(classes=4, days=3, stuck_badges=True)
    draft, paths = new_draft(), school.write(tmp_path_factory.mktemp("piles"))
    for path, role in zip(paths, ("contacts", "people"), strict=True):
        with path.open("rb") as file:
            draft.receive(file, path.name, role)
    kept = draft.keep("Piles", draft.examine(ReadOptions()))
    yield kept.key, sc.decompose(kept.read().to_graph())
    kept.delete()


def test_thresholds_are_live_and_scored_against_opening_hours(tab, piles):
    key, cores = piles
    tab.open(f"/clean?data={key}")
    assert "Give the opening hours" in tab.text("#precision-recall-empty")

    tab.type("Opening hours (optional)", "Mon-Fri 08:30-17:30")
    tab.reach(hours="Mon-Fri 08:30-17:30").type("Stuck if longer than", "3h")
    tab.reach(longer_than="3h").page.get_by_role("slider", name="Window ratio").press("ArrowRight")
    tab.reach(ratio="1.55")
    cleaning = sc.clean(cores, "3h", 1.55)
    summary = cleaning.summary("Mon-Fri 08:30-17:30")
    for step in ("person", "window"):
        assert f"by the {step} filter {summary[f'removed_by_{step}']:,} " in tab.text("#scores")
    assert f"{summary['precision']:.3f}, recall {summary['recall']:.3f}" in tab.text("#removal")
    assert tab.shape("threshold", "threshold") == (3, 3)
    steps = cleaning.windows.select("recorded", "after_person", "after_window").max().row(0)
    assert tuple(map(highest, tab.traces("cleaning"))) == steps
    (recall,) = tab.traces("precision-recall", name="Recall, both filters")
    assert recall["y"][recall["x"].index(3)] == summary["recall"]

    tab.page.click("#suggest")
    suggested = suggest_threshold(cores).longer_than * cores.graph.timeline.width
    tab.reach(longer_than=format_duration(suggested), rule="all")


def test_from_the_menu_nobody_is_flagged_unless_something_looks_stuck(tab, piles, demo):
    key, cores = piles
    tab.open(f"/?data={key}")

    def suggested(cores):
        return format_duration(suggest_threshold(cores).longer_than * cores.graph.timeline.width)

    tab.page.click("#nav-clean")
    assert tab.reach(rule="all", longer_than=suggested(cores)).rows("suspects")
    tab.choose("Data set", "Demo School (simulated)")
    tab.reach(data="demo-school", rule="all", longer_than=suggested(demo))
    assert tab.facts("#left")["Edges removed"] == "None"
    assert tab.rows("suspects") == []

    tab.segment("rule", "Only maximal ones, as in the paper")
    tab.reach(rule="maximal").page.click("#nav-import")
    tab.settle().page.click("#nav-clean")
    assert tab.settle().query["rule"] == "maximal"


def test_anomalies_can_be_inspected_saved_and_left_out_elsewhere(tab, piles, tmp_path):
    key, cores = piles
    cleaning = sc.clean(cores)
    tab.open(f"/clean?data={key}")
    row = tab.page.locator("#intervals .ag-center-cols-container [row-index='3']")
    core = row.get_attribute("row-id").removeprefix("anomaly=")
    row.click()
    dots = [t for t in tab.reach(anomaly=core).traces("anomaly")[2:] if t["name"] != "Also flagged"]
    assert {p for t in dots for p in t["text"]} == set(cores.members(*map(int, core.split("-"))))

    person, _, start, end = cleaning.people.row(0)
    tab.page.locator("#suspects").get_by_text(person, exact=True).click()
    assert tab.reach(anomaly=f"1-{start}-{end}").shape("cleaning", "selected") == (start, end + 1)

    tab.page.locator("#suspects .ag-header-cell-text").get_by_text("Person").click()
    first = tab.reach(suspects_sort="id:asc").rows("suspects")[0]
    _, content = tab.download(lambda: tab.press("Save the people as CSV"))
    saved = pl.read_csv(content, infer_schema=False).row(0, named=True)
    assert (saved["id"], saved["interval"]) == (min(cleaning.people["id"]), first["start"])

    name, content = tab.download(lambda: tab.press("Cleaned contacts"))
    (tmp_path / name).write_bytes(content)
    assert sc.read_contacts(tmp_path / name).to_graph().edges.equals(cleaning.graph.edges)

    tab.switch("Use the cleaned data on every other page")
    tab.reach(clean="on").page.get_by_role("link", name="Day").click()
    expect(tab.page.locator("#headline")).to_contain_text("Longest span")
    assert "Cleaned: maximal spans over 110 min, ratio 1.5" in tab.settle().text("#title")
    monday = (
        sc.decompose(cleaning.graph)
        .maximal()
        .filter(pl.col("start") <= cores.graph.days["last"][0])
    )
    assert tab.facts("#headline")["Maximal span-cores"] == str(monday.height)
