"""Each action beside removing as many edges at random, by three measures."""

from collections.abc import Callable

import polars as pl

from spancores.spreading.comparison import control_of
from spancores.spreading.verdicts import people, percent
from spancores.wording import counted
from spancores_dashboard.charts.spread.bars import bars, whisker_key, with_room
from spancores_dashboard.charts.spread.results import comparison_chart, comparison_of, name_of
from spancores_dashboard.drawing.bars import named_rows
from spancores_dashboard.drawing.figure import Figure, figure, heading, x_axis
from spancores_dashboard.drawing.text import text_width, wrapped
from spancores_dashboard.drawing.theme import Spec, Style
from spancores_dashboard.drawing.time_axis import on_panel, suffix
from spancores_dashboard.state.scene import Scene

_ROW = 40
_BAR = 0.4
_AXIS = 50
_GAP = 26
_HEADING = 20
_SIDE_BY_SIDE = 660

_LABELS: dict[str, Callable[[float], str]] = {
    "mean_size": people,
    "percent_large": lambda value: f"{value:.{1 if 0 < value < 10 else 0}f}%",
    "percent_threshold_rise": lambda value: f"+{value:,.0f}%" if value else "",
}


def _numbers(scene: Scene) -> pl.DataFrame:
    """A row for each bar. The threshold's rise is empty where there is no threshold left."""
    comparison = comparison_of(scene)
    rows = [comparison.row("none") | {"at_random": False}]
    for action in comparison.actions:
        rows.append(comparison.row(action) | {"at_random": False})
        rows.append(comparison.row(control_of(action)) | {"action": action, "at_random": True})
    threshold = pl.col("threshold").cast(pl.Float64)
    return pl.DataFrame(rows).select(
        "action",
        "at_random",
        (100 * pl.col("removed") / scene.graph.n_edges).round(2).alias("percent_removed"),
        pl.col("^mean_size.*$").cast(pl.Float64).round(5),
        (pl.col("^large.*$") * 100).round(5).name.prefix("percent_"),
        (100 * (threshold / threshold.first() - 1)).round(2).alias("percent_threshold_rise"),
    )


def _draw(scene: Scene, style: Style) -> Figure:
    comparison, rows, palette = comparison_of(scene), _numbers(scene), style.palette
    actions = ["none", *comparison.actions]
    names = [name_of("none", comparison)] + [
        f"{name_of(action, comparison)}<br>"
        f"removes {percent(comparison.removed(action), scene.graph)}"
        for action in comparison.actions
    ]
    titles = [
        "Mean outbreak (people)",
        f"Chance of over {counted(comparison.largest_small, 'case')} (%)",
        "Rise in threshold (%)",
    ]
    directions = ["Shorter is better", "Shorter is better", "Longer is better"]
    kinds = [
        ("", pl.col("action") == "none", 0, palette.ink),
        ("The action", (pl.col("action") != "none") & ~pl.col("at_random"), -1, style.colour(0)),
        ("As many edges at random", pl.col("at_random"), 1, palette.null),
    ]
    in_a_row = style.width >= _SIDE_BY_SIDE
    plot = style.width - max(map(text_width, names)) - 30
    pixels = (plot - 2 * _GAP) / 3 if in_a_row else plot
    panel = _ROW * len(actions)
    height = panel if in_a_row else 3 * panel + 2 * (_AXIS + _HEADING)

    traces: list[Spec] = []
    layout: Spec = {"height": height + _AXIS, "margin": {"b": _AXIS}, "barmode": "overlay"}
    layout["annotations"] = []
    for n, (measure, label) in enumerate(_LABELS.items()):
        widest = 0.0
        for name, chosen, side, colour in kinds:
            part = rows.filter(chosen)
            y = [actions.index(action) + side * _BAR / 2 for action in part["action"]]
            labels = ["no threshold" if value is None else label(value) for value in part[measure]]
            part = part.with_columns(y=pl.Series(y), label=pl.Series(labels))
            drawn = bars(part, measure, colour, style, width=_BAR, name="" if n else name)
            traces += [trace | on_panel(n) for trace in drawn]
            widest = max(widest, *map(text_width, labels))
        ends = rows.get_column(f"{measure}_high", default=rows[measure]).fill_null(rows[measure])
        left = n * (pixels + _GAP) / plot if in_a_row else 0
        top = 1 if in_a_row else 1 - n * (panel + _AXIS + _HEADING) / height
        layout["annotations"].append(heading(directions[n], left, top))
        layout[f"xaxis{suffix(n)}"] = x_axis(
            style,
            wrapped(titles[n], pixels + _GAP / 2),
            range=with_room(ends, widest + 8, pixels),
            nticks=max(int(pixels // 45), 3),
            domain=[left, min(left + pixels / plot, 1)],
            anchor=f"y{suffix(n)}",
        )
        layout[f"yaxis{suffix(n)}"] = named_rows(
            style,
            names,
            tickfont={"color": palette.ink},
            showticklabels=not (in_a_row and n),
            domain=[max(top - panel / height, 0), top],
            anchor=f"x{suffix(n)}",
        )
    return figure(style, [*traces, *whisker_key(traces, style)], layout)


ACTIONS = comparison_chart(
    name="actions",
    title="What each action does to an outbreak",
    caption="Removing any contact helps, so compare each action with the grey bar under it. The "
    "threshold is how contagious an infection must be to persist, not how far one gets.",
    draw=_draw,
    numbers=_numbers,
    height=305,
)
