from playwright.sync_api import expect

import spancores as sc


def test_the_fold_opens_for_a_shift_and_a_senseless_value_is_taken_back(tab):
    tab.open("/?data=demo-school&shift=2m").type("Minimum contact", "1m")
    assert tab.reach(min_contact="1m").text("#cut-summary") == "Shift 2 min, minimum 1 min"
    tab.type("Minimum contact", "10m")
    expect(tab.page.locator("#error-text")).to_contain_text("longer than a window of 5 min")
    expect(tab.reach(min_contact="1m").page.locator("#min_contact")).to_have_value("1 min")


def test_suggested_phases_become_periods_that_can_be_renamed(tab, demo):
    tab.open("/?data=demo-school&day=2").press("Suggest")
    tab.reach(phases="5").type("Number of phases", "2")
    tab.reach(phases="2").press("Use these instead")
    first, second = (f"{start}-{end}" for start, end in sc.phases(demo.graph, 2).rows())
    tab.reach(phases=None, periods=f"Phase 1 {first},Phase 2 {second}")
    tab.page.focus("#periods")
    for key in ("Control+Home", "ArrowRight", "ArrowLeft", *["Delete"] * len("Phase 1")):
        tab.page.keyboard.press(key)
    tab.page.keyboard.type("Morning")
    tab.page.keyboard.press("Tab")
    tab.reach(day="2", periods=f"Morning {first},Phase 2 {second}")
