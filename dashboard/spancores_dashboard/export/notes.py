"""What an export says of itself, in its notes and in its file name."""

from collections.abc import Iterator, Sequence
from importlib.metadata import version
from string import ascii_lowercase

from spancores.record.durations import format_duration
from spancores.spreading.names import CAVEAT
from spancores.wording import counted
from spancores_dashboard.charts.chart import Chart, Setting
from spancores_dashboard.state.people import mixing
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.sources import slug
from spancores_dashboard.state.spread import Spread
from spancores_dashboard.state.view import Core, as_text
from spancores_dashboard.state.words import narrative


def marked(chart: Chart, scene: Scene) -> Core | None:
    """The span-core that `chart` marks. A chart of the selection itself marks none."""
    if "anomaly" in chart.follows:
        return scene.view.anomaly
    return scene.view.core if "selection" in chart.follows else None


def unselected(chart: Chart, scene: Scene) -> Scene:
    """`scene` without what `chart` would mark."""
    return scene.changed(core=None, group=None, anomaly=None) if marked(chart, scene) else scene


def provenance(shown: Sequence[tuple[Chart, Scene]], *, settings: bool) -> list[str]:
    """The paragraphs under the charts of a sheet: their `settings` and credits, and any cautions.

    Each sentence stands once. One that holds for only some of the charts follows their letters.
    """
    holds: dict[str, list[str]] = {}
    for letter, (chart, scene) in zip(ascii_lowercase, shown, strict=False):
        for sentence in [*(_settings(chart, scene) if settings else ()), *_cautions(chart, scene)]:
            holds.setdefault(sentence, []).append(letter)
    groups: dict[str, list[str]] = {"": []}
    for sentence, letters in holds.items():
        whose = f"({', '.join(letters)}) " if len(letters) < len(shown) else ""
        groups.setdefault(whose, []).append(f"{sentence}.")
    credits = []
    if settings:
        groups[""].append(f"spancores {version('spancores')}.")
        citations = (source.citation for chart, scene in shown for source in chart.sources(scene))
        credits = [f"Data: {citation}" for citation in dict.fromkeys(citations) if citation]
    said = " ".join(whose + " ".join(sentences) for whose, sentences in groups.items() if sentences)
    return [said, *credits] if said else []


def _cautions(chart: Chart, scene: Scene) -> Iterator[str]:
    """What no copy of a figure may leave unsaid: simulated or cleaned data, or a caveat."""
    sources = chart.sources(scene)
    if any(source.simulated for source in sources):
        yield "Simulated data"
    if "recorded" in chart.follows:
        yield f"Cleaning of {narrative.thresholds(scene)}"
    elif scene.view.clean:
        others = any(source.key != scene.source.key for source in sources)
        yield narrative.cleaned(scene) + (f" in {scene.source.name}" if others else "")
    if "null" in chart.follows and scene.chance.caveat:
        yield scene.chance.caveat.removesuffix(".")
    if "outbreaks" in chart.follows:
        yield CAVEAT.removesuffix(".")


def _settings(chart: Chart, scene: Scene) -> list[str]:
    """What makes the figure again."""
    view, follows = scene.view, chart.follows
    sources = {source.key: source for source in chart.sources(scene)}.values()
    kind = view.listed if "listed" in follows else "span-cores"
    sentences = [
        " and ".join(source.name for source in sources),
        scene.days_label if "days" in follows else "",
        chart.describe(scene),
        _mark_note(scene, core) if (core := marked(chart, scene)) else "",
        narrative.filters(scene, kind) if "filters" in follows else "",
    ]
    windows = f"Windows of {format_duration(view.width)}"
    if "outbreaks" in follows:
        sentences += [windows, Spread(scene).settings]
    else:
        sentences.append(f"{windows}, minimum span {view.min_span}")
    many = f", {counted(view.reshuffles, 'reshuffle')}" if view.null and view.bands else ""
    if view.null and "null" in follows:
        run = many if scene.chance.work else ""
        sentences.append(f"{scene.chance.model.title} ({view.model}), seed {view.seed}{run}")
    if view.null and "permuted" in follows:
        within = f" within {view.within}" if view.within else ""
        sentences.append(f"Attributes permuted{within} with seed {view.seed}{many}")
    return list(filter(None, sentences))


def _mark_note(scene: Scene, core: Core) -> str:
    interval = scene.graph.timeline.interval_label(core.start, core.end)
    what = "one group" if scene.view.group and core is scene.view.core else "the span-core"
    return f"Selected, and underlined on the time axis: {what} of order {core.order} on {interval}"


def file_stem(scene: Scene, name: str, follows: tuple[Setting, ...] = ()) -> str:
    """A file name that says what it holds, such as primary-school_day1_heatmap_degree-null."""
    view = scene.view
    parts = [
        slug(scene.source.title),
        f"day{as_text(scene.days)}" if "days" in follows else "",
        slug(mixing.period(scene) or "") if "period" in follows and view.period else "",
        name,
        f"{view.model}-null" if view.null and "null" in follows else "",
        "permuted" if view.null and "permuted" in follows else "",
        "thought-experiment" if "outbreaks" in follows else "",
        "cleaned" if view.clean and "recorded" not in follows else "",
    ]
    return "_".join(filter(None, parts))
