"""The whole record, decomposed again at each window length."""

import math

import polars as pl

from spancores.errors import InputError
from spancores.record.durations import MINUTE, SECOND, format_duration, parse_duration
from spancores_dashboard.charts.chart import Chart, NothingToDrawError
from spancores_dashboard.drawing.curves import curve, grid, rule
from spancores_dashboard.drawing.figure import Figure, axis, figure, x_axis
from spancores_dashboard.drawing.theme import Style
from spancores_dashboard.drawing.time_axis import on_panel
from spancores_dashboard.drawing.units import SpanUnit, log_ticks, whole_ticks
from spancores_dashboard.state.running.later import Later
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.study import WINDOWS, Study

# In pixels: the height on the page, where the panels stand one under another.
_STACKED_HEIGHT = 330


def _trials(scene: Scene) -> list[Later[pl.DataFrame | str]]:
    """The work that gives the summary at each window `width`, if others can be tried."""
    if scene.study.contacts.given_windows:
        return []
    # The result is the same whichever length the view has, so it is cached under one of them.
    study = scene.changed(window=WINDOWS[0]).study
    return [study.later("Trying each window length", _summaries, scene.view.min_span)]


def _summaries(study: Study, min_span: int) -> pl.DataFrame | str:
    """A row for each length that the record allows. If it allows none, why not the longest."""
    rows, refusals = [], []
    for done, width in enumerate(map(parse_duration, WINDOWS)):
        study.progress(done / len(WINDOWS))
        try:
            summary = study.under(study.settings._replace(width=width)).cores.summary(min_span)
        except InputError as refusal:
            # A window may be shorter than the minimum contact, or take a long record past a limit.
            refusals.append(refusal)
        else:
            rows.append({"width": width, **summary})
    return pl.DataFrame(rows) if rows else f"No other window length can be tried. {refusals[-1]}"


def _sensitivity(scene: Scene) -> pl.DataFrame:
    if not (trials := _trials(scene)):
        raise NothingToDrawError("This record came cut into windows, so no others can be tried.")
    if (results := trials[0].result) is None:
        raise NothingToDrawError("Trying each window length…")
    if isinstance(results, str):
        raise NothingToDrawError(results)
    return results


def _left_out(scene: Scene) -> str:
    """Says so if a minimum contact rules out some lengths, and what it does to the others."""
    if not (least := scene.study.settings.min_contact):
        return ""
    needs = f"An edge needs {format_duration(least)} of measured contact at every length"
    shorter = least > parse_duration(WINDOWS[0])
    return f"{needs}, so shorter windows are left out" if shorter else needs


def _numbers(scene: Scene) -> pl.DataFrame:
    """`longest_span` counts each row's own windows, so only the minutes can be compared."""
    return _sensitivity(scene).select(
        (pl.col("width") // SECOND).alias("window_seconds"),
        pl.exclude("width"),
        longest_span_minutes=pl.col("longest_span") * pl.col("width") / MINUTE,
    )


def _unit(scene: Scene) -> SpanUnit:
    """The rows differ in their windows, so the unit is given for minutes."""
    longest = _sensitivity(scene).select((pl.col("longest_span") * pl.col("width")).max()).item()
    return SpanUnit.for_spans(math.ceil(longest / MINUTE), MINUTE)


def _draw(scene: Scene, style: Style) -> Figure:
    """`longest_span`, `max_order` and `maximal_span_cores` by `width`, with the view's marked."""
    results, unit = _sensitivity(scene), _unit(scene).agreed(style)
    widths = results["width"].to_numpy()
    lengths = results["longest_span"].to_numpy() * widths
    measures = [
        (f"Longest span ({unit.name})", lengths / MINUTE * unit.per_window),
        ("Highest order", results["max_order"].to_numpy()),
        ("Maximal span-cores", results["maximal_span_cores"].to_numpy()),
    ]
    ticks = {20: "20 s", 60: "1 min", 300: "5 min", 900: "15 min", 3600: "1 h"}
    x = log_ticks(widths.min() / SECOND, widths.max() / SECOND)
    x |= {"tickvals": list(ticks), "ticktext": list(ticks.values())}
    hover = {
        "hovertext": [format_duration(width) for width in widths.tolist()],
        "hovertemplate": "<b>Windows of %{hovertext}</b><br>%{y:,.6~g}<extra></extra>",
    }
    traces, panels = [], []
    for n, (title, values) in enumerate(measures):
        traces.append(curve(widths / SECOND, values, title, 0, style) | hover | on_panel(n))
        # On the page the panels are low, so their titles take two lines.
        title = title.replace(" ", "<br>", 1) if style.interactive else title
        y = axis(style, title, **whole_ticks(values.max()))
        panels.append((x_axis(style, "Window length", **x), y))
    layout = grid(panels, 3, style)
    if style.interactive and "height" in layout:
        layout["height"] = _STACKED_HEIGHT
    layout["shapes"] = [rule(n, scene.view.width / SECOND, style) for n in range(len(panels))]
    return figure(style, traces, layout)


SENSITIVITY = Chart(
    name="window-length",
    title="Does the window length matter?",
    caption="The whole record, analysed again with each window length. The dashed line is yours. "
    "In short windows one missed signal breaks a span, and long ones merge separate meetings.",
    draw=_draw,
    numbers=_numbers,
    unit=_unit,
    height=250,
    subject=_left_out,
    waits=_trials,
)
