"""Node-link drawings of span-cores."""

from collections.abc import Sequence
from urllib.parse import urlencode

import numpy as np
import polars as pl

from spancores.arrays import Floats, Int64s
from spancores_dashboard.drawing.figure import Figure, figure
from spancores_dashboard.drawing.text import text_height, text_width, wrapped
from spancores_dashboard.drawing.theme import Spec, Style, plain, translucent, value_kinds

_MOST_LABELS = 24
_DOT = 3
_SIDES = np.array([(0, -1), (0, 1), (-1, 0), (1, 0)])


def network(
    people: pl.DataFrame,
    edges: pl.DataFrame,
    colours: tuple[str, Sequence[str]],
    style: Style,
    height: int,
    *,
    absent: str = "",
    seated: bool = False,
) -> Figure:
    """`edges`, between the `person` numbers `u` and `v`, and faint unless each `holds`.

    `people` has `person`, `id`, the place `x` and `y`, whether they are a `member`, and their
    `value` of the attribute in `colours`. The legend calls those who are not members `absent`.
    If people are `seated` in a ring for each value, the rings are named in place of a legend,
    provided that every name fits.
    """
    attribute, values = colours
    people = people.sort("person")
    ends = [np.searchsorted(people["person"], edges[end]) for end in ("u", "v")]
    people = people.with_columns(side=_label_sides(people["y"].to_numpy(), *ends))
    palette, members = style.palette, people.filter("member")
    size = float(np.clip(70 / np.sqrt(max(people.height, 1)), 8, 16))
    labelled = people.height <= _MOST_LABELS

    outline = {"color": translucent(palette.muted, 0.6), "width": 1}
    hollow = {"color": palette.paper, "size": size * 0.6, "line": outline}
    holds = edges["holds"].to_numpy()
    strong = translucent(palette.muted, 0.75 if edges.height < 300 else 0.3)
    lines = [
        _lines(people, [end[~holds] for end in ends], {"color": translucent(palette.muted, 0.25)}),
        _lines(people, [end[holds] for end in ends], {"color": strong}),
    ]
    traces = []
    names = _ring_names(people, values, style, height) if seated and values else []
    for name, chosen, series in value_kinds("value", values):
        is_rest = series is None and bool(values)
        marker = style.rest(name) if is_rest else style.marker(series or 0)
        marker |= {"size": size, "line": {"color": palette.paper, "width": 1}}
        if (some := members.filter(chosen)).height:
            traces.append(
                _dots(some, name, marker, labelled) | {"showlegend": bool(values) and not names}
            )
    if (others := people.filter(~pl.col("member"))).height:
        dots = _dots(others, absent, hollow, labelled) | {"textfont": {"color": palette.muted}}
        traces.insert(0, dots | {"showlegend": bool(absent), "legendrank": 2000})

    # Left to itself, Plotly keeps the scales equal by widening a range, and never narrows it again.
    hidden = {"visible": False, "fixedrange": True, "constrain": "domain"}
    layout = {
        "xaxis": hidden | {"range": _padded(people["x"])},
        "yaxis": hidden | {"range": _padded(people["y"]), "scaleanchor": "x"},
        "margin": {"l": 4, "r": 4, "b": 4},
        "dragmode": False,
        "height": height,
        "annotations": names,
    }
    return figure(style, [*lines, *traces], layout, attribute)


def _ring_names(
    people: pl.DataFrame, values: Sequence[str], style: Style, height: int
) -> list[Spec]:
    """Each name in its ring or else next to it, or none if one would be cut or hide something."""
    ends = np.array([_padded(people[axis]) for axis in "xy"]).T
    room = np.array([style.width - 8, min(height, style.height or height) - 4])
    pixels, middle = min(room / (ends[1] - ends[0])), ends.mean(axis=0)
    # What is taken, as the centres of boxes and half their sides, in pixels from the middle.
    centres = (people.select("x", "y").to_numpy() - middle) * pixels
    halves = np.full_like(centres, _DOT)
    look = {"showarrow": False, "borderpad": 0, "bgcolor": translucent(style.palette.paper, 0.85)}
    names = []
    for name, chosen, _ in value_kinds("value", values):
        ring = (people.filter(chosen).select("x", "y").to_numpy() - middle) * pixels
        if not len(ring):
            continue
        centre, reach = ring.mean(axis=0), np.abs(ring - ring.mean(axis=0)).max(axis=0)
        text = wrapped(name, max(2 * reach[0], 2.8 * pixels) + 0.8 * pixels, lines=2)
        half = np.array([text_width(text), text_height(text) - 3]) / 2
        beside = centre + _SIDES * (reach + half + _DOT + 1)
        free = (
            at
            for at in (centre, *sorted(beside, key=np.linalg.norm))
            if (np.abs(at) + half <= room / 2).all()
            and not (np.abs(centres - at) < halves + half).all(axis=1).any()
        )
        if (at := next(free, None)) is None or text.count("…") > name.count("…"):
            return []
        centres, halves = np.vstack([centres, at]), np.vstack([halves, half + 1])
        x, y = (middle + at / pixels).tolist()
        names.append({"text": text, "x": x, "y": y, **look})
    return names


def _padded(places: pl.Series) -> list[float]:
    return [places.to_numpy().min() - 0.5, places.to_numpy().max() + 0.5]


def _label_sides(y: Floats, u: Int64s, v: Int64s) -> pl.Series:
    """Each label goes on the side that its person's edges leave free."""
    rise = y[v] - y[u]
    upwards = np.bincount(u, rise, len(y)) - np.bincount(v, rise, len(y))
    return pl.Series(np.where(upwards > 0, "bottom center", "top center"))


def _lines(people: pl.DataFrame, ends: Sequence[Int64s], look: Spec) -> Spec:
    places = people.select("x", "y").to_numpy()
    gaps = np.full((len(ends[0]), 2), np.nan)
    path = (
        np.stack([*(places[end] for end in ends), gaps], axis=1).reshape(-1, 2).astype(np.float32)
    )
    line = {"width": 1.3, **look}
    x, y = np.ascontiguousarray(path.T)
    return {"x": x, "y": y, "name": "Edges", "mode": "lines", "line": line, "hoverinfo": "skip"}


def _dots(people: pl.DataFrame, name: str, marker: Spec, labelled: bool) -> Spec:
    return {
        "x": people["x"].to_numpy(),
        "y": people["y"].to_numpy(),
        "name": name,
        "mode": "markers+text" if labelled else "markers",
        "marker": marker,
        "text": [plain(person) for person in people["id"]],
        "textposition": people["side"].to_list() if labelled else "top center",
        "cliponaxis": False,
        "hovertext": [plain(value or "") for value in people["value"]],
        "hovertemplate": "<b>%{text}</b> %{hovertext}<extra></extra>",
        "customdata": [urlencode({"person": person, "tab": "people"}) for person in people["id"]],
    }
