"""The day page's linked views, on the demo school, against the library's answers."""

import io
import json
from html import escape
from urllib.parse import quote

import polars as pl
import pytest
from playwright.sync_api import expect

import spancores as sc
from driving import highest

DEMO = "/?data=demo-school"
TIME_CHARTS = ("heatmap", "purity")


@pytest.fixture(scope="module")
def monday(demo):
    """The maximal span-cores of the first day."""
    cores = demo.maximal().filter(pl.col("start") <= demo.graph.days["last"][0])
    return cores.with_columns(
        span=pl.col("end") - pl.col("start") + 1,
        core=pl.format("{}-{}-{}", "order", "start", "end"),
    )


@pytest.fixture(scope="module")
def tight(monday):
    """The longest one of order 3."""
    return monday.filter(order=3).sort("span", "start").row(-1, named=True)


def drawn_people(tab, id, *, without=()):
    dots = [trace for trace in tab.traces(id)[2:] if trace["name"] not in without]
    return {
        person: (x, y) for t in dots for person, x, y in zip(t["text"], t["x"], t["y"], strict=True)
    }


def test_hovering_describes_a_cell_and_clicking_selects_it_everywhere(tab, demo, monday):
    longest = monday.sort("span").row(-1, named=True)
    start, end = longest["start"] + 2, longest["end"] - 6
    order = max(k for k in range(1, 6) if demo.members(k, start, end))
    members, span = demo.members(order, start, end), end - start + 1
    tab.open(DEMO).point_at("heatmap", start + 0.5, 5 * span - 2.5)
    interval = demo.graph.timeline.interval_label(start, end)
    hover = f"{interval} ({5 * span} min)Order {order}, {len(members)} people"
    expect(tab.page.locator("#heatmap .hovertext")).to_have_text(hover)

    tab.click_at("heatmap", start + 0.5, 5 * span - 2.5)
    tab.reach(core=f"{order}-{start}-{end}")
    assert sorted(drawn_people(tab, "span-core")) == sorted(members)
    assert sorted(tab.page.locator("#members .members button").all_inner_texts()) == sorted(members)
    assert tab.facts("#core-facts")["Maximal"] == "No"
    for chart in ("activity", *TIME_CHARTS):
        assert tab.mark(chart, "interval")[:2] == [start, end + 1]
    assert tab.mark("heatmap", "ring") == [start + 0.5, start + 0.5, 5 * span]

    tab.press("Clear the selection")
    assert tab.reach(core=None).mark("purity", "interval") is None
    expect(tab.page.locator("#finding-longest")).to_be_visible()


def test_a_selection_is_fetched_while_the_pointer_rests_on_it(tab, demo):
    with tab.open(DEMO).page.expect_response("**/update"):
        place = tab.point_at("heatmap", 45.5, 7.5)
    tab.page.route("**/update", lambda _: None)
    tab.page.mouse.click(*place)
    expect(tab.page.locator("#core-facts")).to_contain_text("Members")
    core = map(int, tab.query["core"].split("-"))
    assert sorted(drawn_people(tab, "span-core")) == sorted(demo.members(*core))


def test_enter_takes_the_window_length_that_the_arrows_picked(tab):
    field = tab.open(DEMO).page.locator("#window")
    field.fill("7m")
    for _ in range(2):
        field.press("ArrowDown")
    field.press("Enter")
    assert tab.reach(window="1 min").text("#window-note").endswith("(2 min) are left out.")


def test_a_chart_that_was_drawn_again_still_gets_its_mark(tab):
    tab.open(f"{DEMO}&day=2").open(f"{DEMO}&core=1-40-44")
    for chart in ("activity", *TIME_CHARTS):
        assert tab.mark(chart, "interval")[:2] == [40, 45]


def test_stepping_dissolves_a_group_whose_members_stay_in_place(tab, demo, tight):
    order, start, end = tight["order"], tight["start"], tight["end"]
    before = drawn_people(tab.open(f"{DEMO}&core={tight['core']}"), "span-core")

    tab.press("Lower the order")
    after = drawn_people(tab.reach(core=f"{order - 1}-{start}-{end}"), "span-core")
    assert sorted(after) == sorted(demo.members(order - 1, start, end))
    assert before.items() <= after.items()

    tab.press("Raise the order")
    tab.reach(core=tight["core"]).press("End later")
    tab.reach(core=f"{order}-{start}-{end + 1}")
    assert tab.facts("#core-facts")["Members"] == "None: it has dissolved"
    assert drawn_people(tab, "span-core") == before
    assert drawn_people(tab, "span-core", without=["Left"]) == {}
    expect(tab.page.get_by_role("button", name="End later")).to_be_disabled()


def test_the_timeline_and_the_table_select_and_follow(tab, demo, monday):
    groups = demo.groups(min_size=3).filter(pl.col("start") <= demo.graph.days["last"][0])
    groups = groups.with_columns(
        span=pl.col("end") - pl.col("start") + 1,
        link=pl.format(
            "core={}-{}-{}&group={}", "order", "start", "end", pl.col("members").list[0]
        ),
    )
    assert tab.open(DEMO).page.locator("#timeline, #cores").count() == 0
    bars = tab.view("Groups", "groups").traces("timeline")
    assert sorted(link for t in bars for link in t["customdata"] or ()) == sorted(groups["link"])
    expect(tab.page.locator("#day-tabs")).to_be_in_viewport()

    tight = groups.filter(order=3).sort("span", "start").row(-1, named=True)
    (third,) = tab.traces("timeline", name="3")
    tab.click_at(
        "timeline", tight["start"] + 1, third["y"][third["customdata"].index(tight["link"])]
    )
    tab.reach(group=tight["members"][0])
    assert sorted(drawn_people(tab, "span-core")) == sorted(tight["members"])
    expect(tab.page.locator("#span-core")).to_be_in_viewport()
    selected = tab.page.locator("#cores .ag-center-cols-container .ag-row-selected")
    expect(selected).to_have_attribute("row-id", escape(tight["link"]))

    tab.page.locator("#cores").get_by_text("Span (min)").click()
    tab.reach(sort="span:asc").page.locator("#cores").get_by_text("Span (min)").click()
    tab.reach(sort="span:desc").page.eval_on_selector(
        "#cores .ag-body-viewport", "v => v.scrollTo(0, 0)"
    )
    longest, second = groups.sort("span", descending=True, maintain_order=True).head(2).to_dicts()
    first = tab.page.locator("#cores .ag-center-cols-container [row-index='0']")
    expect(first).to_have_attribute("row-id", escape(longest["link"]))
    first.click()
    tab.reach(group=longest["members"][0])
    assert tab.mark("timeline", "bar")[:2] == [longest["start"], longest["end"] + 1]
    tab.page.keyboard.press("ArrowDown")
    tab.page.keyboard.press("Enter")
    tab.reach(core="{order}-{start}-{end}".format(**second), group=second["members"][0])

    tab.segment("listed", "Span-cores")
    bars = tab.reach(listed="span-cores").traces("timeline")
    links = sorted(link for t in bars for link in t["customdata"])
    assert links == sorted("core=" + monday["core"] + "&group=")
    tab.segment("bars", "By class")
    assert "3B" in {trace["name"] for trace in tab.reach(bars="attribute").traces("timeline")}


def test_the_tables_filter_and_order_survive_a_reload(tab, monday):
    tab.open(f"{DEMO}&listed=span-cores&sort=size:desc")
    tab.page.locator("#cores [col-id=order] .ag-header-cell-filter-button").click()
    tab.page.locator(".ag-filter input").first.fill("4")
    tab.page.wait_for_url("**filter=*")
    tab.page.reload()
    sizes = monday.filter(order=4)["size"].sort(descending=True)
    expect(tab.settle().page.locator("#cores .ag-center-cols-container .ag-row")).to_have_count(
        len(sizes)
    )
    assert [row["size"] for row in tab.rows("cores")] == sizes.cast(str).to_list()
    assert tab.query.keys() == {"data", "tab", "listed", "sort", "filter"}


def test_a_saved_table_has_the_rows_that_the_grid_keeps_in_its_order(tab):
    def number(kind, value, **more):
        return {"filterType": "number", "type": kind, "filter": value, **more}

    def text(kind, value):
        return {"filterType": "text", "type": kind, "filter": value}

    either = {"operator": "OR", "conditions": [text("equals", "3b"), text("startsWith", "1")]}
    model = {
        "span": number("inRange", 10, filterTo=30),
        "purity": number("lessThan", 1),
        "commonest": {"filterType": "text", **either},
        "start": text("notContains", "12:"),
        "members": text("contains", "1"),
    }
    tab.open(f"{DEMO}&sort=commonest:desc&filter={quote(json.dumps(model))}")
    expect(tab.page.locator("#cores .ag-row").first).to_be_visible()
    shown = tab.page.evaluate("""async () => {
        const [grid, rows] = [await dash_ag_grid.getApiAsync("cores"), []];
        grid.forEachNodeAfterFilterAndSort(({ data: d }) => rows.push([d.start, d.span, d.size]));
        return rows;
    }""")
    _, content = tab.download(lambda: tab.press("Save the table as CSV"))
    saved = pl.read_csv(io.BytesIO(content)).select("start", "span_minutes", "size")
    assert 3 < len(shown) < 100
    assert list(map(list, saved.rows())) == shown


def test_quick_clicks_lose_no_step(tab):
    tab.open(f"{DEMO}&core=1-40-44").page.evaluate(
        "ids => ids.forEach((id) => document.getElementById(id).click())",
        ["end-down", "start-up", "end-down", "start-down", "start-down"],
    )
    tab.reach(core="1-39-42", anchor="1-40-44")
    for key in ("ArrowRight", "ArrowRight", "ArrowRight", "ArrowLeft", "ArrowLeft"):
        tab.page.keyboard.press(key)
    tab.reach(day="1")


def test_the_marks_move_while_the_server_is_silent(tab):
    tab.open(f"{DEMO}&cursor=20").page.route("**/update", lambda _: None)
    tab.page.get_by_role("slider", name="Time cursor").press("ArrowRight")
    assert tab.reach("busy", cursor="21").mark("heatmap", "cursor")[0] == 21.5
    tab.click_at("heatmap", 45.5, 7.5)
    tab.page.wait_for_url("**core=*")
    assert tab.mark("heatmap", "ring") == [45.5, 45.5, 10]


def test_a_menu_narrows_the_heatmap_and_can_be_emptied_again(tab, demo, monday):
    tab.open(DEMO).choose("Only span-cores that include", "class 3B")
    pupils = set(demo.graph.people.filter(pl.col("class") == "3B")["id"])
    kept = [core for core, members in monday["core", "members"].rows() if pupils & set(members)]
    (dots,) = tab.reach(only="class=3B").traces("heatmap", name="Maximal")
    assert sorted(dots["customdata"]) == sorted(f"core={core}&group=" for core in kept)
    tab.page.get_by_label("Clear the filter").click()
    assert len(tab.reach(only=None).traces("heatmap", name="Maximal")[0]["x"]) == monday.height


def test_zooming_one_time_chart_zooms_them_all(tab):
    whole = tab.open(DEMO).layout("heatmap")["xaxis"]["range"]
    tab.point_at("purity", 40.5, 0.3)
    tab.page.mouse.down()
    tab.point_at("purity", 59.5, 0.3)
    tab.page.mouse.up()
    tab.reach(zoom="40-59")
    assert [tab.layout(chart)["xaxis"]["range"] for chart in TIME_CHARTS] == [[40, 60]] * 2
    tab.press("Reset zoom")
    tab.reach(zoom=None)
    assert [tab.layout(chart)["xaxis"]["range"] for chart in TIME_CHARTS] == [whole] * 2


def test_a_double_click_undoes_the_zoom_and_selects_nothing(tab):
    place = tab.open(f"{DEMO}&zoom=40-59").point_at("heatmap", 45.5, 12)
    tab.page.wait_for_selector("#heatmap .hovertext")
    tab.page.mouse.dblclick(*place)
    assert tab.reach(zoom=None).query == {"data": "demo-school"}


def test_typed_periods_shade_the_time_charts(tab):
    tab.open(f"{DEMO}&periods=").type("Periods to shade", "<i>Sport</i> 15:00-16:00")
    tab.reach(periods="<i>Sport</i> 15:00-16:00")
    for chart in TIME_CHARTS:
        assert tab.page.locator(f"#{chart} .annotation-text").all_text_contents() == [
            "<i>Sport</i>"
        ]


def test_days_change_by_tab_button_key_and_strip(tab, demo):
    counts = demo.maximal().group_by(pl.col("start_time").dt.day()).len().sort("start_time")["len"]

    def shows(day):
        return tab.reach(day=str(day)).facts("#headline")["Maximal span-cores"] == str(
            counts[day - 1]
        )

    tab.open(DEMO).page.keyboard.press("ArrowRight")
    assert shows(2)
    tab.press("Next day (right arrow)")
    assert shows(3)
    expect(tab.page.locator("#next-day")).to_be_disabled()
    tab.click_at("activity", 30, 100)
    assert shows(1)


def test_long_windows_get_a_range_picker(tab, demo):
    tab.open(DEMO).choose("Window length", "1 d")
    tab.reach(window="1 d")
    expect(tab.page.locator("#day-tabs")).to_be_hidden()
    daily = sc.decompose(sc.load("demo-school").to_graph("1d")).summary()
    assert tab.facts("#headline")["Highest order"] == str(daily["max_order"])
    tab.page.get_by_role("slider", name="First day").press("ArrowRight")
    assert tab.reach(day="2-3").layout("heatmap")["xaxis"]["range"] == [1, 3]


def test_another_model_and_another_seed_give_other_reshuffles(tab, demo):
    tab.open(f"{DEMO}&null=on&bands=off").page.get_by_role("radio", name="who knows whom").click()
    assert "each pair" in tab.reach(model="times").text("#model-note")
    tab.press("Reshuffle again")
    (drawn,) = tab.reach(seed="1").traces("heatmap", name="Order 1", xaxis="x2")
    second = sc.decompose(sc.reshuffle(demo.graph, "times", 1))
    assert highest(drawn) == 5 * sc.span_lengths(second, 2, range(200))["span"].max()


def test_a_long_ensemble_shows_progress_blocks_nothing_and_can_be_cancelled(tab):
    tab.open(f"{DEMO}&null=on&reshuffles=10000", "waiting")
    expect(tab.page.locator("#progress")).to_contain_text("Running 10,000 reshuffles")
    assert highest(*tab.traces("heatmap", name="Order 1", xaxis="x2")) >= 10
    tab.press("Next day (right arrow)")
    assert "Tue" in tab.reach("waiting", day="2").text("#title")
    tab.press("Cancel")
    expect(tab.reach(bands="off").page.locator("#progress")).to_be_hidden()
    assert "in the first reshuffle" in tab.text("#verdict")
    expect(tab.page.get_by_role("button", name="Run the reshuffles")).to_be_visible()
