"""The URL holds the view, and bad input changes nothing."""

import re

from playwright.sync_api import expect

from spancores_dashboard.pages.day.panel import TABS
from spancores_dashboard.server.listening import Server
from spancores_dashboard.state.workspace import Workspace

DEMO = "/?data=demo-school"


def test_back_and_a_copied_link_restore_the_view_and_tabs_stay_apart(tab, new_tab):
    def seen(tab):
        inputs = tab.page.eval_on_selector_all(".sidebar input", "all => all.map(i => i.value)")
        return tab.text("#headline"), tab.traces("heatmap", name="Maximal"), inputs

    first = seen(tab.open(DEMO))
    tab.type("Window length", "10m")
    tab.reach(window="10m").page.get_by_role("tab", name="Wed").click()
    tab.reach(day="3").page.click("#finding-longest")
    tab.page.wait_for_url("**core=*")
    last, selection = seen(tab.settle()), tab.text("#span-core-subject")
    assert last != first

    other = new_tab().open(tab.page.url.removeprefix(tab.address))
    assert (seen(other), other.text("#span-core-subject")) == (last, selection)
    other.type("Minimum span", "4")
    assert seen(other.reach(min_span="4")) != last
    tab.page.go_back()
    assert seen(tab.reach(core=None)) == last

    for _ in range(2):
        tab.page.go_back()
    assert seen(tab.reach(window=None)) == first
    tab.page.go_forward()
    tab.reach(window="10m", day=None)


def test_bad_input_is_explained_and_the_page_keeps_what_it_showed(tab):
    before = tab.open(DEMO).traces("heatmap", name="Order 1")
    tab.page.fill("#window", "five")
    tab.page.press("#window", "Enter", delay=300)  # The answer comes before the key is up.
    expect(tab.page.locator("#error")).to_contain_text("The window length 'five' is not a length")
    assert tab.traces("heatmap", name="Order 1") == before
    assert tab.query == {"data": "demo-school"}
    expect(tab.settle().page.locator("#window")).to_have_value("5 min")
    expect(tab.page.locator("#error")).to_be_visible()

    tab.press("Next day (right arrow)")
    expect(tab.reach(day="2").page.locator("#error")).to_be_hidden()


def test_a_click_while_the_server_is_down_says_so_and_is_shown_once_it_is_back(new_tab):
    workspace = Workspace()
    server = Server(port=0).show(workspace)
    tab = new_tab(server.url.rstrip("/")).load(DEMO)
    error = tab.page.locator("#error")
    for control, result in (
        (tab.page.locator("#next-day"), tab.page.get_by_role("tab", name="Tue", selected=True)),
        (tab.page.get_by_role("link", name="Import"), tab.page.locator(".drop").first),
    ):
        server.stop()
        control.click()
        tab.settle("suspended")
        expect(error).to_contain_text("The spancores server does not answer")
        server = Server(port=server.port).show(workspace)
        expect(result).to_be_visible()
        tab.settle()
        expect(error).to_be_hidden()
    tab.page.goto("about:blank")
    server.stop()
    # The browser and Dash each log a request that failed.
    tab.faults[:] = [fault for fault in tab.faults if not re.search("net::|Callback fail", fault)]


def test_a_link_to_a_data_set_that_is_gone_says_so(tab):
    tab.load("/?data=imported-00ff&day=7")
    expect(tab.page.locator("#error")).to_contain_text("The data set 'imported-00ff' is not here")
    expect(tab.page.locator("#heatmap")).to_be_hidden()
    tab.choose("Data set", "Demo School (simulated)")
    assert tab.reach(data="demo-school", day=None).text("h1") == "Demo School"
    assert tab.page.locator("#heatmap .main-svg").first.bounding_box()["width"] > 700


def test_a_selection_sends_no_other_figure_again(tab):
    tab.open(DEMO)
    replies = []
    tab.page.on("response", lambda response: "update" in response.url and replies.append(response))
    tab.page.click("#finding-longest")
    tab.page.wait_for_url("**core=*")
    tab.settle()
    answers = [reply.json() for reply in replies]
    sent = {change["key"] for answer in answers for change in answer["changes"]}
    assert {key.partition(".")[0] for key in sent if ".figure." in key} == {"span-core"}


def test_dark_follows_the_system_and_the_switch(new_tab):
    tab = new_tab(color_scheme="dark").load(DEMO)
    dark = tab.traces("heatmap", name="Order 1")[0]["fillcolor"]
    expect(tab.page.locator("body")).to_have_css("background-color", "rgb(19, 22, 28)")
    tab.press("Switch between light and dark")
    assert tab.reach(theme="light").traces("heatmap", name="Order 1")[0]["fillcolor"] != dark
    expect(tab.page.locator("body")).to_have_css("background-color", "rgb(243, 245, 248)")


_SPILLING = """[...document.querySelectorAll(".card :is(button, input, .main-svg), .top button")]
    .filter((part) => part.checkVisibility({ visibilityProperty: true }))
    .filter((part) => !part.closest(".ag-root, .wide"))
    .filter((part) => part.getBoundingClientRect().right
        > part.closest(".card, .top").getBoundingClientRect().right)
    .map((part) => part.outerHTML.slice(0, 200))"""


def test_every_page_and_tab_fits_768_pixels(new_tab):
    def check():
        assert tab.settle().page.evaluate(_SPILLING) == []
        assert tab.page.evaluate("document.documentElement.scrollWidth") <= 768

    tab = new_tab(viewport={"width": 768, "height": 1024})
    tab.open(f"{DEMO}&window=30m&null=on&reshuffles=20&person=1&together=1,2&runs=10&tab=overview")
    tab.page.click("#finding-longest")
    expect(tab.page.locator("#findings")).to_be_hidden()
    for part in ("#span-core", "#verdict", "#graphml"):
        expect(tab.settle().page.locator(part)).to_be_in_viewport(ratio=1)
    assert tab.page.locator("#heatmap").bounding_box()["width"] >= 450
    tab.press("Settings")
    expect(tab.page.locator("#window")).to_be_visible()
    tab.press("Settings")
    for name, opened in TABS.items():
        tab.view(opened.label, name)
        check()
    for link in tab.page.locator("nav a").all()[1:]:
        link.click()
        check()


def test_a_span_core_can_be_selected_by_keyboard_alone(tab):
    keys = tab.open(f"{DEMO}&tab=groups&zoom=0-40").page.keyboard
    tab.page.focus(".skip")  # The first stop on the page.
    for _ in range(80):
        keys.press("Tab")
        if tab.page.evaluate("document.activeElement.id") == "finding-longest":
            break
    keys.press("Enter")
    expect(tab.page.locator("#core-facts")).to_contain_text("MaximalYes")
    tab.settle().page.get_by_role("button", name="Save the table as Excel").focus()
    for _ in range(4):
        keys.press("Tab")
    assert tab.page.evaluate("!document.activeElement.closest('#cores')")
    tab.press("What is a span-core?")
    expect(tab.page.get_by_role("dialog")).to_contain_text("It cannot last longer at its order")
