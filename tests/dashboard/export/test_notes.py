"""An export says what shapes it, in its notes and in its name."""

from dataclasses import replace

import pytest

from spancores_dashboard.charts.index import CHARTS
from spancores_dashboard.export.downloads import download
from spancores_dashboard.export.notes import provenance, sheet_stem

HEATMAP = CHARTS["heatmap"]


@pytest.mark.parametrize(
    ("name", "base", "setting", "in_notes", "in_name"),
    [
        ("heatmap", {}, {"shift": "2m"}, "shifted by 2 min", "shift-2m"),
        ("heatmap", {}, {"min_contact": "1m"}, "1 min of measured", "min-contact-1m"),
        ("heatmap", {}, {"max_span": "30m"}, "30 min", "max-span-30m"),
        (
            "heatmap",
            {"null": "on", "model": "classes", "bands": "off"},
            {"attribute": "gender"},
            "classes by gender",
            "classes-by-gender-null",
        ),
        ("timeline", {}, {"min_size": "5"}, "5", "min-size-5"),
        ("timeline", {}, {"steady": "on"}, "steady", "_steady"),
        ("mixing", {"colour": "gender"}, {"among": "class=1A"}, "1A", "among-class-1a"),
        ("span-lengths", {}, {"lengths": "groups"}, "groups", "lengths-groups"),
    ],
)
def test_a_setting_is_stated_where_it_shapes_a_chart(
    workspace, name, base, setting, in_notes, in_name
):
    plain, changed = workspace.scene(base), workspace.scene(base | setting)
    before, after = (
        set(provenance([(CHARTS[name], scene)], settings=True)[0].split(". "))
        for scene in (plain, changed)
    )
    assert any(in_notes in sentence for sentence in after - before)
    assert in_name in sheet_stem([(CHARTS[name], changed)])
    if "max_span" not in setting:  # The saved table is never cut off.
        assert in_name in download(f"{name}.csv", changed, {}).name


def test_a_setting_that_makes_no_difference_is_not_stated(workspace):
    plain, other = workspace.scene({}), workspace.scene({"lengths": "groups", "theme": "dark"})
    assert provenance([(HEATMAP, other)], settings=True) == provenance(
        [(HEATMAP, plain)], settings=True
    )
    assert sheet_stem([(HEATMAP, other)]) == "demo-school-simulated_day1_heatmap"


def test_a_setting_that_a_chart_forgets_to_state_is_stated_anyway(workspace):
    forgetful = replace(HEATMAP, follows=("days",), subject=lambda _: "")
    said = provenance([(forgetful, workspace.scene({"core": "2-44-46"}))], settings=True)[0]
    assert "Drawn with core=2-44-46." in said


def test_each_setting_and_credit_stands_once_with_its_letters(workspace, workspace_of):
    own = workspace_of("time,i,j\n0,a,b\n300,a,b\n").scene({})
    scenes = [workspace.scene({}), own, workspace.scene({"shift": "1m"})]
    for_all, said, credit = provenance([(HEATMAP, scene) for scene in scenes], settings=True)
    assert for_all.startswith("Windows of 5 min. Minimum span 2. spancores ")
    assert "(a, c) Demo School. Mon 16 Sep 2024. Simulated data. (b) contacts.csv." in said
    assert said.endswith("(c) Windows shifted by 1 min.")
    assert credit.startswith("(a, c) Data: Simulated by spancores")


@pytest.mark.parametrize(
    "text", ["time,person,place\n0,a,hall\n0,b,hall\n", "time,members\n0,a b c\n300,a b c\n"]
)
def test_the_caveat_of_visits_or_listed_groups_cannot_be_left_off(workspace_of, text):
    scene = workspace_of(text, columns=text.partition("\n")[0]).scene({})
    assert provenance([(CHARTS["activity"], scene)], settings=False) == [
        scene.study.contacts.caveat
    ]
