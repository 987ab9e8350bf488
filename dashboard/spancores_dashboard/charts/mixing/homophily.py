"""Whether people keep to their own gender, class by class, against what chance would give."""

from urllib.parse import urlencode

import polars as pl

from spancores.analysis.findings.homophily import could_be_luck, homophily_of
from spancores_dashboard.charts.chart import Chart, NothingToDrawError
from spancores_dashboard.charts.mixing.matrix import needs_mixing_attribute, no_contact
from spancores_dashboard.drawing.bars import bars, named_rows, outline
from spancores_dashboard.drawing.figure import Figure, figure, x_axis
from spancores_dashboard.drawing.links import answering
from spancores_dashboard.drawing.text import LINE_HEIGHT, told_apart
from spancores_dashboard.drawing.theme import CLEAR, Spec, Style, plain, translucent
from spancores_dashboard.state.people import lasting, mixing, period
from spancores_dashboard.state.people.presence import present_in
from spancores_dashboard.state.running.later import Later
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.study import Study

_QUICK_EDGES = 100_000

_ABOVE, _BELOW = pl.col("same") > pl.col("high"), pl.col("same") < pl.col("low")


def _later(scene: Scene) -> Later[pl.DataFrame]:
    contact, (name, by) = mixing.Counted.of(scene), mixing.homophily_attributes(scene)
    later = scene.study.later("Comparing with chance", _permute, contact, name, by, scene.view.seed)
    return later.quick_if(scene.graph.n_edges <= _QUICK_EDGES)


def _permute(
    study: Study, contact: mixing.Counted, name: str, by: str | None, seed: int
) -> pl.DataFrame:
    return homophily_of(contact.edges(study), name, by, seed, present_in(study, contact.days))


def _rows(scene: Scene) -> pl.DataFrame:
    """The frame of `spancores.homophily`, with the values in the order of the legends."""
    needs_mixing_attribute(scene)
    later, (name, by) = _later(scene), mixing.homophily_attributes(scene)
    if (rows := later.result) is None:
        raise NothingToDrawError(f"{later.label}…")
    if by is not None:
        drawn = pl.Series("value", scene.study.values(by, mixing.MOST_VALUES), pl.String)
        rows = drawn.to_frame().join(rows, on="value", maintain_order="left")
    if not rows.height:
        raise no_contact(scene, name)
    return rows


def _draw(scene: Scene, style: Style) -> Figure:
    rows, (name, by) = _rows(scene), mixing.homophily_attributes(scene)
    percent = pl.col("same", "expected", "low", "high") * 100
    rows = rows.with_columns(
        percent, pl.col("value").fill_null("Everyone"), y=pl.int_range(pl.len())
    )
    count, traces = rows.height, _marks(rows, style)
    if style.interactive:
        traces.append(_targets(rows, name, by))
    names = told_apart([plain(value) for value in rows["value"]], min(style.width / 3, 130))
    among = mixing.among(scene)
    chosen = rows.filter(value=among[1])["y"] if among and style.interactive else ()
    layout = {
        "xaxis": x_axis(style, f"Contact with own {plain(name)} (%)", range=[0, 100], dtick=25),
        "yaxis": named_rows(style, names, showgrid=True),
        "shapes": [outline(0, 100, y, style, "among") for y in chosen],
        "height": 44 + min(max(260, LINE_HEIGHT * count), 50 * max(count, 2)),
        "barmode": "overlay",
        "dragmode": False,
    }
    return figure(style, traces, layout)


def _marks(rows: pl.DataFrame, style: Style) -> list[Spec]:
    """Each row's band, and its dot: filled if that lies outside the band, and else hollow."""
    grey, widths = {"color": translucent(style.palette.null, 0.4)}, rows["high"] - rows["low"]
    band = bars(rows["y"], rows["low"], widths, grey, width=0.5, name="Range by chance")
    colour, outside = style.colour(0), _ABOVE | _BELOW
    dots = [
        {
            "name": name,
            "mode": "markers",
            "x": some["same"].to_numpy(),
            "y": some["y"].to_numpy(),
            "marker": {"color": fill, "size": 10, "line": {"color": colour, "width": 1.5}},
            "cliponaxis": False,
        }
        for name, which, fill in (
            ("Outside it", outside, colour),
            ("Within it", ~outside, style.palette.paper),
        )
        if (some := rows.filter(which)).height
    ]
    return [trace | {"showlegend": True, "hoverinfo": "skip"} for trace in (band, *dots)]


def _targets(rows: pl.DataFrame, name: str, by: str | None) -> Spec:
    """An invisible bar along each row. A click on it limits mixing to that row's people."""
    hover = (
        f"<b>{plain(value)}</b><br>{same:.0f}% with their own {plain(name)}<br>"
        f"By chance {expected:.0f}%, or from {low:.0f}% to {high:.0f}%"
        for value, same, expected, low, high, *_ in rows.rows()
    )
    links = (urlencode({"among": f"{by}={value}"}) if by else "" for value in rows["value"])
    return bars(rows["y"], 0, 100, {"color": CLEAR}) | answering(hover, links)


def _title(scene: Scene) -> str:
    name, _ = mixing.homophily_attributes(scene)
    return f"Do people keep to their own {name}?" if name else HOMOPHILY.title


def _subject(scene: Scene) -> str:
    rows, (_, by) = _rows(scene), mixing.homophily_attributes(scene)
    kinds = {
        "more than by chance": _ABOVE,
        "less than by chance": _BELOW,
        "cannot be told from chance": ~(_ABOVE | _BELOW),
    }
    counts = {words: n for words, which in kinds.items() if (n := rows.filter(which).height)}
    found = "; ".join(
        words if rows.height == 1 else f"{words} in {count} of {rows.height}"
        for words, count in counts.items()
    )
    if could_be_luck(rows):
        found += ". So few outside their bands could be luck"
    found = f"By {by}: {found}" if by else found.capitalize()
    return f"{found}. {period.in_words(scene)}; contacts that held {lasting.terms(scene)}"


def _caption(scene: Scene) -> str:
    name, by = mixing.homophily_attributes(scene)
    within = f" within each {by}" if by else ""
    known = (
        f" People of unknown {name} are left out." if scene.graph.people[name].has_nulls() else ""
    )
    days = " Other days may differ." if scene.shown.height < scene.graph.days.height else ""
    return (
        f"A dot is the share of lasting contact that is with someone of the same {name}. Its band "
        f"holds 95% of the shares when {name} is dealt out at random{within}, so about 1 dot in 20 "
        f"lies outside by luck.{known}{days}"
    )


HOMOPHILY = Chart(
    name="homophily",
    title="Do people keep to others like them?",
    title_for=_title,
    caption=_caption,
    draw=_draw,
    numbers=_rows,
    height=340,
    follows=("days", "period", "order"),
    subject=_subject,
    waits=lambda scene: [_later(scene)] if scene.graph.attributes else [],
)
