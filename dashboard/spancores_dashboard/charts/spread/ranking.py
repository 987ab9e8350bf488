"""Which one value of an attribute is best to keep apart."""

import polars as pl

from spancores.spreading.ranking import Ranking
from spancores.spreading.verdicts import people, which_is_best
from spancores.wording import counted
from spancores_dashboard.charts.chart import Chart, NothingToDrawError
from spancores_dashboard.charts.spread.bars import bars, whisker_key, with_room
from spancores_dashboard.charts.spread.results import ready
from spancores_dashboard.drawing.bars import named_rows
from spancores_dashboard.drawing.figure import Figure, figure, x_axis
from spancores_dashboard.drawing.text import text_width, told_apart
from spancores_dashboard.drawing.theme import Spec, Style, plain
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.spread import Spread

_ROW = 21


def _ranking(scene: Scene) -> Ranking:
    spread = Spread(scene)
    if spread.ranking is None:
        raise NothingToDrawError(
            "Keeping people apart needs an attribute, such as their class. "
            "Import this record with a people file."
        )
    ranking = ready(spread, spread.ranking)
    if not ranking.table.height:
        raise NothingToDrawError(which_is_best(ranking))
    return ranking


def _kind(scene: Scene) -> str:
    """What is kept apart, in the record's words, such as "class"."""
    apart = Spread(scene).apart
    return apart.attribute if apart else "group"


def _numbers(scene: Scene) -> pl.DataFrame:
    table = _ranking(scene).table.with_columns(pl.col("^prevented.*$").round(5))
    return table.rename({"removed": "edges_removed"})


def _draw(scene: Scene, style: Style) -> Figure:
    rows, helps = _numbers(scene).with_row_index("y"), _ranking(scene).helps
    rows = rows.with_columns(
        label=pl.Series(
            f"{people(prevented)} ({counted(edges, 'edge')})"
            for prevented, edges in rows.select("prevented", "edges_removed").rows()
        )
    )
    names = told_apart([plain(value) for value in rows["value"]], style.width / 4)
    traces: list[Spec] = []
    for (best,), part in rows.group_by("as_good_as_best", maintain_order=True):
        colour = style.colour(0) if best and helps else style.palette.null
        name = "Best, or too close to call" if best else "Clearly less"
        traces += bars(part, "prevented", colour, style, width=0.7, name=name if helps else "")
    ends = pl.concat([rows[f"prevented{end}"] for end in ("", "_low", "_high")])
    pixels = style.width - max(58, *map(text_width, names)) - 30
    across = with_room(ends, max(map(text_width, rows["label"])) + 8, pixels)
    layout = {
        "xaxis": x_axis(style, "Cases prevented in a mean outbreak", range=across, nticks=6),
        "yaxis": named_rows(style, names, 0.6, tickfont={"color": style.palette.ink}),
        "barmode": "overlay",
        "height": 44 + _ROW * max(rows.height, min(2 * rows.height + 2, 10)),
    }
    return figure(style, [*traces, *whisker_key(traces, style)], layout)


RANKING = Chart(
    name="apart-ranking",
    title="Which one is best to keep apart?",
    title_for=lambda scene: f"Which {_kind(scene)} is best to keep apart?",
    caption=lambda scene: (
        f"One {_kind(scene)} at a time stops meeting the others, who still mix. "
        "Its own members are then spared, so a larger one tends to prevent more cases."
    ),
    draw=_draw,
    numbers=_numbers,
    height=310,
    follows=("outbreaks",),
    subject=lambda scene: which_is_best(_ranking(scene)).removesuffix("."),
    waits=lambda scene: Spread(scene).work(comparison=False),
)
