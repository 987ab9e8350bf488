"""The tabs about people, on the demo school, against the library's answers."""

import polars as pl
import pytest

import spancores as sc

DEMO = "/?data=demo-school"


def test_the_cursor_can_be_dragged_stepped_and_played(tab, demo):
    def check():
        window = int(tab.query["cursor"])
        edges, time = sc.lasting_edges(demo).filter(window=window), demo.graph.timeline.time_label
        assert tab.text("#moment-subject").startswith(f"At {time(window)}")
        dots = [trace for trace in tab.traces("moment")[2:] if trace["name"]]
        assert {person for trace in dots for person in trace["text"]} == {*edges["i"], *edges["j"]}
        return window

    thumb = tab.open(f"{DEMO}&cursor=20").page.get_by_role("slider", name="Time cursor")
    thumb.press("ArrowRight")
    tab.reach(cursor="21", day=None)
    assert check() == 21
    assert tab.mark("in-contact", "cursor")[:2] == [21.5, 21.5]

    steps = tab.page.evaluate("history.length")
    thumb.hover()
    tab.page.mouse.down()
    tab.page.mouse.move(thumb.bounding_box()["x"] + 300, thumb.bounding_box()["y"], steps=15)
    tab.page.mouse.up()
    tab.page.wait_for_function("new URLSearchParams(location.search).get('cursor') > 45")
    tab.reach(cursor=thumb.get_attribute("aria-valuenow"))
    dragged = check()

    tab.press("Play or pause")
    tab.page.wait_for_function(
        f"new URLSearchParams(location.search).get('cursor') > {dragged + 1}"
    )
    tab.press("Play or pause")
    tab.settle()
    assert check() > dragged + 1
    assert tab.page.evaluate("history.length") == steps
    _, content = tab.download(lambda: tab.press("These contacts for Gephi (GEXF)"))
    assert b"<spell " in content


def test_a_row_chooses_a_person_and_a_companion_the_next(tab, demo):
    (rows,) = tab.open(f"{DEMO}&tab=people&only=class%3D2A").traces("everyone", type="bar")
    person = rows["customdata"][3].removeprefix("person=")
    tab.click_at("everyone", 50, rows["y"][3])
    assert tab.reach(person=person).text("#person-subject").startswith(f"Person {person}, class 2A")
    assert tab.mark("everyone", "bar")[2] == pytest.approx(rows["y"][3] - 0.5, abs=0.1)
    edges = sc.lasting_edges(demo).filter(pl.col("window") <= demo.graph.days["last"][0])
    others = pl.concat([edges.filter(i=person)["j"], edges.filter(j=person)["i"]])
    friend = tab.text("#companions button b >> nth=0")
    assert friend in others.mode()
    tab.page.click("#companions button >> nth=0")
    assert tab.reach(person=friend).text("#person-subject").startswith(f"Person {friend}, class")


def test_a_table_chooses_a_person_or_a_circle_and_a_dot_a_class(tab, demo):
    tab.open(f"{DEMO}&tab=people&only=class%3D2A").page.click(
        "#participation-rows [col-id=companions] >> nth=0"
    )
    rows = tab.reach(participation_sort="companions:asc").rows("participation-rows")
    counts = [int(row["companions"]) for row in rows]
    assert counts == sorted(counts)
    cell = tab.page.locator("#participation-rows [row-index='0'] [col-id=id]")
    for _ in range(2):
        person = cell.inner_text()
        cell.click()
        assert tab.reach(person=person).text("#person-subject").startswith(f"Person {person},")
        tab.press("Back to everyone")
        tab.reach(person=None)

    tab.view("Who meets again", "meetings").page.click("#circle-rows [row-index='1'] .ag-cell")
    members, _, _, minutes = sc.circles(demo).row(1)
    assert f"for {minutes:.0f} min" in tab.reach(together=",".join(members)).text(
        "#meetings-subject"
    )

    tab.view("Mixing", "mixing").click_at("homophily", 50, 1)
    assert (
        tab.reach(among="class=1B").text("#mixing-subject").startswith("By gender within class 1B")
    )
    tab.press("Back to everyone")
    assert tab.reach(among=None, colour=None).text("#mixing-subject").startswith("By class, ")


def test_from_a_period_to_a_cell_to_a_group_and_its_other_meetings(tab, demo):
    tab.open(f"{DEMO}&tab=mixing").press("Lunch")
    assert ", Lunch, " in tab.reach(period="Lunch").text("#mixing-subject")
    tab.segment("mixing-unit", "Per possible pair")
    tab.reach(mixing="per-pair").click_at("mixing", 1, 0)
    tab.reach(tab="groups", both="1A,1B")
    rows = tab.rows("cores")
    row = min((int(row["size"]), n) for n, row in enumerate(rows) if int(row["size"]) > 2)[1]
    members = rows[row]["members"].replace(",", " ").split()
    tab.page.click(f"#cores .ag-row[row-index='{row}'] .ag-cell >> nth=0")
    tab.reach(group=members[0]).press("When else were they together?")
    tab.reach(tab="meetings", together=",".join(members))

    while len(members) > 1:
        tab.page.click(".mantine-MultiSelect-pill button >> nth=-1")
        members.pop()
        tab.reach(together=",".join(members))
    assert tab.text("#meetings-subject").startswith(f"{members[0]} was in a group on ")
    tab.page.click("#meeting-list-title")
    assert f" {demo.meetings(members).height} meetings " in tab.text("#meeting-list-title")
    assert tab.rows("meeting-rows")
    bars = tab.traces("meetings", type="bar")[0]
    link = dict(part.split("=") for part in bars["customdata"][-1].split("&"))
    base = tab.page.eval_on_selector("#meetings .js-plotly-plot", "p => p._fullData[0].base.at(-1)")
    tab.click_at("meetings", base + bars["x"][-1] / 2, bars["y"][-1])
    tab.reach(core=link["core"], day=link["day"], zoom=None, tab="meetings")
    assert link["day"] != "1"
    assert members[0] in tab.text("#members").split()
