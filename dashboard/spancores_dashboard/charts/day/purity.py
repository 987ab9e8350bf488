"""Purity through the day, beside what permuted attributes give."""

import polars as pl

from spancores.analysis.purity import purity
from spancores.analysis.ranges import coarse
from spancores.nulls.bands import SHARES
from spancores.nulls.purity_bands import purity_bands
from spancores_dashboard.charts.chart import Chart, NothingToDrawError, needs_cores
from spancores_dashboard.charts.numbers import in_sight, labelled, timed
from spancores_dashboard.drawing.figure import Figure, figure, legend_entry
from spancores_dashboard.drawing.steps import step_band, step_line
from spancores_dashboard.drawing.theme import Style, plain, translucent
from spancores_dashboard.drawing.time_axis import on_panel
from spancores_dashboard.state.running.later import Later
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.study import Study, cached

_MOST_ATTRIBUTES = 8
_MOST_NAMED = 2  # In the title.


def _attributes(scene: Scene) -> list[str]:
    return coarse(scene.graph.attributes)[:_MOST_ATTRIBUTES]


def _purity(scene: Scene, seed: int | None = None, within: str | None = None) -> pl.DataFrame:
    return _curves(scene.study, scene.view.min_span, seed, scene.view.purity, within)


@cached
def _curves(
    study: Study, min_span: int, seed: int | None, of: str, within: str | None
) -> pl.DataFrame:
    return purity(study.cores, min_span, seed, of, within)


def _permuted(scene: Scene, frame: pl.DataFrame) -> pl.DataFrame:
    """`frame` without any attribute that the others are permuted within."""
    return frame.filter(pl.col("attribute").ne_missing(scene.view.within))


def _permutations(scene: Scene) -> list[Later[pl.DataFrame]]:
    """The work that makes the bands, if they are wanted."""
    view = scene.view
    if not (view.null and view.bands and scene.graph.attributes):
        return []
    label = f"Permuting the attributes {view.reshuffles:,} times"
    settings = view.min_span, view.reshuffles, view.seed, view.purity, view.within
    return [scene.study.later(label, _permute, *settings)]


def _permute(
    study: Study, min_span: int, count: int, seed: int, of: str, within: str | None
) -> pl.DataFrame:
    return purity_bands(study.cores, min_span, count, seed, study.progress, of=of, within=within)


def _bands(scene: Scene) -> pl.DataFrame | None:
    bands = next((later.result for later in _permutations(scene)), None)
    return None if bands is None else _permuted(scene, bands)


def _panels(scene: Scene) -> dict[str, pl.DataFrame]:
    if not scene.graph.attributes:
        raise NothingToDrawError(
            "Purity needs attributes, such as class or gender, and this data set has none. Add a "
            "people file, with an id and its attributes on each line: drop it in beside the "
            "contacts on the Import page, or start with --people FILE."
        )
    if not scene.view.null:
        return {"": _purity(scene)}
    seed, within = scene.view.seed, scene.view.within
    heading = f"Permuted within {within}" if within else "Attributes permuted"
    return {"Observed": _purity(scene), heading: _permuted(scene, _purity(scene, seed, within))}


def _numbers(scene: Scene) -> pl.DataFrame:
    frames = {name or "Observed": curve.drop("time") for name, curve in _panels(scene).items()}
    if (bands := _bands(scene)) is not None:
        frames["Bands"] = bands
    drawn = labelled(frames).filter(pl.col("attribute").is_in(_attributes(scene)))
    return timed(scene, in_sight(scene, drawn))


def _draw(scene: Scene, style: Style) -> Figure:
    """Each attribute's curve in each of the panels, with any bands on the last."""
    panels, bands, time = _panels(scene), _bands(scene), scene.time
    needs_cores(scene, in_sight(scene, _purity(scene)))
    traces, last = [], len(panels) - 1
    for n, attribute in enumerate(_attributes(scene)):
        own = pl.col("attribute") == attribute
        named = {"name": plain(attribute), "line": style.line(n)}
        if bands is not None:
            low, median, high = (time.means(bands.filter(own), bound) for bound in SHARES)
            traces.append(step_band(time, low, high, translucent(style.colour(n), 0.2)))
            traces.append(
                step_line(time, median, "Median %{fullData.name} purity %{y:.2f}", **named)
            )
            traces[-2:] = [trace | on_panel(last) for trace in traces[-2:]]
        for panel, curves in enumerate(panels.values()):
            values = time.means(curves.filter(own), "purity")
            trace = step_line(time, values, "%{fullData.name} purity %{y:.2f}", **named)
            if bands is not None and panel == last:
                trace |= {"line": style.line(n) | {"width": 0.7}, "opacity": 0.6}
            traces.append(trace | on_panel(panel) | {"showlegend": panel == 0})
    if bands is not None:
        grey = style.palette.muted
        band = {"fill": "toself", "fillcolor": translucent(grey, 0.25)}
        median_line = {"color": grey, "width": 1.8}
        traces.append(legend_entry("Median and 95%", mode="lines", line=median_line, **band))
        traces.append(
            legend_entry("One permutation", mode="lines", line={"color": grey, "width": 0.7})
        )
    y = {"title": "Purity", "range": [0, 1.14], "tickvals": [0, 0.25, 0.5, 0.75, 1]}
    return figure(style, traces, time.side_by_side(style, list(panels), y) | {"hoverdistance": 40})


def _title(scene: Scene) -> str:
    names = _attributes(scene)
    if not 1 <= len(names) <= _MOST_NAMED:
        return "How alike the members were"
    return f"Share of members of the same {' or '.join(names)}"


def _subject(scene: Scene) -> str:
    if scene.view.purity == "groups":
        return "In maximal groups, including pairs"
    return "In maximal span-cores, where separate groups may be counted as one"


def _caption(scene: Scene) -> str:
    """How to read the curves, and the permutation only if it is drawn."""
    names, within = _attributes(scene), scene.view.within
    if not names:
        return ""
    kind = "groups" if scene.view.purity == "groups" else "span-cores"
    named = " or ".join(names[:_MOST_NAMED])
    text = (
        f"Purity is the share of members who are of the commonest {named}, averaged over "
        f"the {kind} at that time. At 1, nobody mixes, but a few people are often alike by chance."
    )
    if not scene.view.null:
        return text
    if within:
        return f"{text} In the second panel, people of the same {within} swap labels at random."
    text += " In the second panel, people swap labels at random."
    if len(names) > 1:
        text += (
            f" People may share a {names[1]} only because they share a {names[0]}: permuting "
            f"within {names[0]} allows for that."
        )
    return text


PURITY = Chart(
    name="purity",
    title="How alike the members were",
    title_for=_title,
    caption=_caption,
    draw=_draw,
    numbers=_numbers,
    height=270,
    subject=_subject,
    waits=_permutations,
    follows=("days", "permuted", "selection"),
)
