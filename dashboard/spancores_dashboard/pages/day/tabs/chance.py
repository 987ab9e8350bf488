"""Is it chance? Each null model's answer, and the extremes beside those of one."""

from dash import html
from dash.development.base_component import Component

from spancores_dashboard.charts.day.extremes import EXTREMES
from spancores_dashboard.components.card import card, chart_card
from spancores_dashboard.components.controls import small_button
from spancores_dashboard.components.props import Props, leads_to
from spancores_dashboard.pages.day.tabs.tab import Tab
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.words import narrative, verdicts


def _layout() -> list[Component]:
    run = leads_to(null=True, bands=None, models="all")
    head = html.Thead(html.Tr([html.Th(name) for name in verdicts.COLUMNS]))
    table = card(
        "What could explain them?",
        html.P(id="answers-subject", className="subject"),
        html.Table([head, html.Tbody(id="answers")], className="plain verdicts"),
        html.P(id="answers-caveat", className="banner warning", hidden=True),
        html.P(id="answers-caption", className="caption"),
        actions=[
            small_button("", id="answers-more", display="none"),
            small_button("Run every model", id="every-model", variant="light", **run),
        ],
    )
    return [table, chart_card(EXTREMES, above=[html.P(id="extremes-model", className="subject")])]


def _render(scene: Scene) -> Props:
    rows = [
        html.Tr(
            [
                html.Td([f"{answer.title} ", html.Span(f"({answer.model})", className="hint")]),
                _answer(scene, answer),
                html.Td(answer.beyond),
            ]
        )
        for answer in verdicts.answers(scene)
    ]
    subject = [f"Maximal span-cores of {scene.days_label}", narrative.ignored(scene, zoom=True)]
    caveat, more = verdicts.midnight(scene), verdicts.run_more(scene, *scene.chance.models)
    return {
        "answers": {"children": rows},
        "answers-subject": {"children": ". ".join(filter(None, subject))},
        "answers-caveat": {"children": caveat, "hidden": not caveat},
        "answers-caption": {"children": verdicts.how_to_read(scene)},
        "answers-more": {
            "children": f"Run {more.get('reshuffles', 0):,} reshuffles",
            "display": "block" if more else "none",
            **leads_to(**more),
        },
        "extremes-model": {"children": scene.chance.model.title if scene.view.null else ""},
        "every-model": {"display": "none" if len(scene.chance.models) > 1 else "block"},
    }


def _answer(scene: Scene, answer: verdicts.Answer) -> Component:
    if answer.word:
        return html.Td([html.B(f"{answer.word}."), f" {answer.meaning}"])
    state = "Running…" if answer.model in scene.chance.models else "Not run."
    return html.Td(f"{state} {answer.meaning}", className="hint")


TAB = Tab(
    name="chance",
    label="Is it chance?",
    layout=_layout,
    render=_render,
    fields=("models",),
    waits=lambda scene: scene.chance.work_of_models,
)
