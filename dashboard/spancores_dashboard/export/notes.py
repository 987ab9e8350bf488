"""What an export says of itself, in its notes and in its file name."""

from importlib.metadata import version

from spancores.record.durations import format_duration
from spancores.wording import counted
from spancores_dashboard.charts.chart import Chart, Setting
from spancores_dashboard.state import narrative
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.sources import slug
from spancores_dashboard.state.view import as_text


def cautions(chart: Chart, scene: Scene) -> list[str]:
    """What no copy of a figure may leave unsaid: that its data is simulated, or cleaned."""
    notes = ["Simulated data."] if any(source.simulated for source in chart.sources(scene)) else []
    if "recorded" in chart.follows:
        notes.append(f"Cleaning of {narrative.thresholds(scene)}.")
    elif scene.view.clean:
        others = any(source.key != scene.source.key for source in chart.sources(scene))
        notes.append(narrative.cleaned(scene) + (f" in {scene.source.name}." if others else "."))
    return notes


def provenance(chart: Chart, scene: Scene) -> list[str]:
    """Paragraphs with the settings that make the figure again, and the credit for its data."""
    view, follows = scene.view, chart.follows
    sources = {source.key: source for source in chart.sources(scene)}.values()
    subject = " and ".join(source.name for source in sources)
    sentences = [
        f"{subject}, {scene.days_label}" if "days" in follows else subject,
        chart.subject(scene),
        _marked(scene) if "selection" in follows else "",
        narrative.filters(scene) if "filters" in follows else "",
        f"Windows of {format_duration(view.width)}, minimum span {view.min_span}",
    ]
    many = f", {counted(view.reshuffles, 'reshuffle')}" if view.null and view.bands else ""
    if view.null and "null" in follows:
        sentences.append(f"Null model {view.model}, seed {view.seed}{many}")
    if view.null and "permuted" in follows:
        sentences.append(f"Attributes permuted with seed {view.seed}{many}")
    settings = [f"{sentence}." for sentence in sentences if sentence]
    made = " ".join([*settings, *cautions(chart, scene), f"spancores {version('spancores')}."])
    return [made, *(f"Data: {source.citation}" for source in sources if source.citation)]


def _marked(scene: Scene) -> str:
    if scene.view.core is None:
        return ""
    order, start, end = scene.view.core
    interval = scene.graph.timeline.interval_label(start, end)
    return f"Outlined: the span-core of order {order} on {interval}"


def file_stem(scene: Scene, name: str, follows: tuple[Setting, ...] = ()) -> str:
    """A file name that says what it holds, such as primary-school_day1_heatmap_degree-null."""
    view = scene.view
    parts = [
        slug(scene.source.title),
        f"day{as_text(scene.days)}" if "days" in follows else "",
        name,
        f"{view.model}-null" if view.null and "null" in follows else "",
        "permuted" if view.null and "permuted" in follows else "",
        "cleaned" if view.clean and "recorded" not in follows else "",
    ]
    return "_".join(filter(None, parts))
