"""A panel of a sheet: a chart with a view of its own, written as in `heatmap?day=2`."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import fields
from difflib import get_close_matches
from pathlib import Path
from string import ascii_lowercase
from typing import NamedTuple
from urllib.parse import parse_qsl, quote

from spancores.errors import InputError
from spancores.record.durations import format_duration
from spancores.wording import quoted
from spancores_dashboard.charts.chart import Chart
from spancores_dashboard.charts.index import CHARTS
from spancores_dashboard.export.settings import COSTLY, chosen, drawing, shaping, without
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.sources import Source
from spancores_dashboard.state.view import View

MOST_PANELS = 12

VIEW_PARAMETERS = tuple(field.name for field in fields(View))


class Panel(NamedTuple):
    """A chart of a scene. With no `title`, a sheet gives it one: see `titles`."""

    chart: Chart
    scene: Scene
    title: str = ""

    def reduced(self) -> "Panel":
        """The panel without the settings that make no difference to it, such as the open tab."""
        chart, draw = self.chart, drawing(self.chart)
        tried = chosen(self.scene.view).keys() - COSTLY
        needed = shaping(self.scene, tried, lambda scene: (draw(scene), chart.describe(scene)))
        return self._replace(scene=without(self.scene, *tried.difference(needed)))

    def text(self) -> str:
        """The panel as `spancores figure` takes it."""
        view = {name: text for name, text in chosen(self.scene.view).items() if name != "data"}
        title = [("title", self.title)] if self.title else []
        parameters = [*_naming(self.scene.source), *view.items(), *title]
        return f"{self.chart.name}?" + "&".join(f"{n}={_escaped(text)}" for n, text in parameters)


def parse(text: str, more: Collection[str] = ()) -> tuple[Chart, list[tuple[str, str]]]:
    """The chart and the parameters of a panel's `text`: a link's, `title`, and any of `more`."""
    name, _, query = text.partition("?")
    chart, parameters = chart_named(name), parse_qsl(query, keep_blank_values=True)
    for parameter, _ in parameters:
        check_name("parameter", parameter, [*VIEW_PARAMETERS, "title", *more])
    return chart, parameters


def chart_named(name: str) -> Chart:
    """The chart of this `name`."""
    check_name("chart", name, CHARTS)
    return CHARTS[name]


def check_name(kind: str, name: str, known: Collection[str]) -> None:
    """Refuse a `name` that is not `known`, and offer the nearest."""
    if name in known:
        return
    if near := get_close_matches(name.lower(), known, n=1):
        raise InputError(f"There is no {kind} {quoted(name)}. Did you mean {near[0]}?")
    raise InputError(f"There is no {kind} {quoted(name)}: choose from {', '.join(known)}.")


def letter(number: int) -> str:
    """What a sheet calls its panel of this `number`, from 0."""
    return ascii_lowercase[number]


def titles(panels: Sequence[Panel]) -> list[str]:
    """Each panel's own title, or else one that says what sets it apart from the others."""
    traits = list(map(_traits, panels))
    found = []
    for panel, own in zip(panels, traits, strict=True):
        alike = [
            them for other, them in zip(panels, traits, strict=True) if other.chart is panel.chart
        ]
        differing = [
            text
            for name, text in own.items()
            if text and any(them[name] != text for them in _rivals(name, own, alike, traits))
        ]
        chart = "" if differing and len(alike) == len(panels) else panel.chart.title_in(panel.scene)
        made = ": ".join(filter(None, [", ".join(differing), chart]))
        if not made.startswith(panel.scene.source.title):  # A record's name is left as it is.
            made = made[:1].upper() + made[1:]
        found.append(panel.title.strip() or made)
    return found


def _traits(panel: Panel) -> dict[str, str]:
    """What may set a panel apart. The record is blank if it shows several, as its legend says."""
    chart, scene, _ = panel
    records = {source.title for source in chart.sources(scene)}
    model = scene.chance.model.title if scene.view.null and "null" in chart.follows else ""
    return {
        "record": records.pop() if len(records) == 1 else "",
        "days": scene.days_label if "days" in chart.follows else "",
        "window": f"windows of {format_duration(scene.view.width)}",
        "model": model[:1].lower() + model[1:],
    }


def _rivals(
    trait: str,
    own: Mapping[str, str],
    alike: Sequence[Mapping[str, str]],
    everyone: Sequence[Mapping[str, str]],
) -> Sequence[Mapping[str, str]]:
    """The panels from which a `trait` must tell one apart. Days of two records always differ."""
    if trait == "record":
        return everyone
    return [them for them in alike if trait != "days" or them["record"] == own["record"]]


def _naming(source: Source) -> list[tuple[str, str]]:
    """The parameters that name a record: its key, or its files with the options to read them."""
    parameters = []
    for word in source.arguments:
        if word.startswith("--"):
            flag, has_value, value = word.removeprefix("--").partition("=")
            parameters.append((flag.replace("-", "_"), value if has_value else "on"))
        else:
            parameters.append(("data", word))
    is_renamed = Path(source.arguments[0]).name not in (source.key, source.name)
    return [*parameters, ("name", source.name)] if is_renamed else parameters


def _escaped(text: str) -> str:
    """`text` with only those signs escaped that would be misread, so that it stays readable."""
    return re.sub(r"[%&+\x00-\x1f]", lambda sign: quote(sign[0]), text)
