"""What an export says of itself, in its notes and in its file name."""

from collections.abc import Iterator, Sequence
from importlib.metadata import version

from spancores.record.durations import format_duration
from spancores.spreading.names import CAVEAT
from spancores.wording import counted
from spancores_dashboard.charts.chart import Chart, Setting
from spancores_dashboard.export.panel import VIEW_PARAMETERS, letter
from spancores_dashboard.export.settings import COSTLY, chosen, drawing, shaping
from spancores_dashboard.state.people.period import period
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.sources import slug
from spancores_dashboard.state.spread import Spread
from spancores_dashboard.state.view import Core, as_text
from spancores_dashboard.state.words import narrative

# A figure shows these settings by itself, in its axes, headings or legend.
_EVIDENT = {"zoom", "periods", "hours", "show", "scale", "cumulative", "colour", "bars"}
_EVIDENT |= {"mixing", "tab"}  # The tab decides the unit of mixing, if the view leaves that open.

# Words for a setting that shapes a figure, where its chart does not state it.
_WORDS = {
    "min_size": "Groups of {} or more people",
    "steady": "Only steady groups",
    "among": "Only among people of {}",
    "lengths": "Span lengths of maximal {}",
    "max_span": "Longest span shown: {}",
    "phases": "The day is cut into {} phases",
}

# Two files that differ only in one of these would be confused, so it stands in their names.
IN_FILE_NAMES = ("min_size", "steady", "among", "lengths", "max_span", "mixing")
_LONGEST_PART = 70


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
    said: dict[str, list[int]] = {}
    credits: dict[str, list[int]] = {}
    for n, (chart, scene) in enumerate(shown):
        stated = [*_settings(chart, scene), *_unstated(chart, scene)] if settings else []
        for sentence in dict.fromkeys([*stated, *_cautions(chart, scene)]):
            said.setdefault(sentence, []).append(n)
        for citation in dict.fromkeys(source.citation for source in chart.sources(scene)):
            if settings and citation:
                credits.setdefault(citation, []).append(n)

    def whose(numbers: Sequence[int], *, always: bool = False) -> str:
        is_needed = always or len(numbers) < len(shown)
        return f"({', '.join(map(letter, numbers))}) " if is_needed else ""

    groups: dict[str, list[str]] = {"": []}
    for sentence, numbers in said.items():
        groups.setdefault(whose(numbers), []).append(f"{sentence}.")
    if settings:
        groups[""].append(f"spancores {version('spancores')}.")
    for_all = " ".join(groups.pop(""))
    for_some = " ".join(letters + " ".join(group) for letters, group in groups.items())
    lettered = any(map(whose, credits.values()))
    data = [f"{whose(numbers, always=lettered)}Data: {cited}" for cited, numbers in credits.items()]
    return list(filter(None, [for_all, for_some, *data]))


def _cautions(chart: Chart, scene: Scene) -> Iterator[str]:
    """What no copy of a figure may leave unsaid: simulated or cleaned data, or a caveat."""
    sources = chart.sources(scene)
    if any(source.simulated for source in sources):
        yield "Simulated data"
    for source in {source.key: source for source in sources}.values():
        if caveat := scene.changed(data=source.key).study.contacts.caveat:
            whose = f"{source.name}: " if any(o.key != source.key for o in sources) else ""
            yield whose + caveat.removesuffix(".")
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
    width, shift, min_contact, _ = scene.study.settings
    sentences += [
        f"Windows of {format_duration(width)}",
        f"Windows shifted by {format_duration(shift)}" if shift else "",
        f"An edge needs {format_duration(min_contact)} of measured contact" if min_contact else "",
        Spread(scene).settings if "outbreaks" in follows else f"Minimum span {view.min_span}",
    ]
    many = f", {counted(view.reshuffles, 'reshuffle')}" if view.null and view.bands else ""
    if view.null and "null" in follows:
        run = many if scene.chance.work else ""
        sentences.append(f"{scene.chance.model.title} ({_model(scene)}), seed {view.seed}{run}")
    if view.null and "permuted" in follows:
        within = f" within {view.within}" if view.within else ""
        sentences.append(f"Attributes permuted{within} with seed {view.seed}{many}")
    return list(filter(None, sentences))


def _unstated(chart: Chart, scene: Scene) -> list[str]:
    """Sentences on the settings that shape the figure, and yet leave no trace in `_settings`."""
    shapers = shaping(scene, set(VIEW_PARAMETERS) - COSTLY - _EVIDENT, drawing(chart))
    stated = shaping(scene, shapers, lambda other: _settings(chart, other))
    return [
        _WORDS.get(name, f"Drawn with {name}={{}}").format(text)
        for name, text in chosen(scene.view).items()
        if name in shapers and name not in stated
    ]


def _model(scene: Scene) -> str:
    """The name of the null model, with any attribute that it keeps."""
    attribute = scene.chance.model.attribute
    return f"{scene.view.model} by {attribute}" if attribute else scene.view.model


def _mark_note(scene: Scene, core: Core) -> str:
    interval = scene.graph.timeline.interval_label(core.start, core.end)
    what = "one group" if scene.view.group and core is scene.view.core else "the span-core"
    return f"Selected, and underlined on the time axis: {what} of order {core.order} on {interval}"


def file_stem(
    scene: Scene, name: str, follows: tuple[Setting, ...] = (), shaped_by: Sequence[str] = ()
) -> str:
    """A file name that says what it holds, such as primary-school_day1_heatmap_degree-null.

    `shaped_by` are those of `IN_FILE_NAMES` that make a difference to it.
    """
    return "_".join(filter(None, _stem_parts(scene, name, follows, shaped_by)))


def sheet_stem(shown: Sequence[tuple[Chart, Scene]]) -> str:
    """The same for the charts of a sheet. Where they differ, "+" joins what they have."""
    each = (
        _stem_parts(scene, chart.name, chart.follows, shaping(scene, IN_FILE_NAMES, drawing(chart)))
        for chart, scene in shown
    )
    parts = ("+".join(dict.fromkeys(filter(None, alike))) for alike in zip(*each, strict=True))
    return "_".join(part[:_LONGEST_PART] for part in parts if part)


def _stem_parts(
    scene: Scene, name: str, follows: tuple[Setting, ...], shaped_by: Sequence[str]
) -> list[str]:
    view, texts = scene.view, chosen(scene.view)
    cut = [
        setting for setting in ("shift", "min_contact") if getattr(scene.study.settings, setting)
    ]
    settings = (slug(f"{setting} {texts[setting]}") for setting in (*cut, *shaped_by))
    return [
        slug(scene.source.title),
        f"day{as_text(scene.days)}" if "days" in follows else "",
        slug(period(scene) or "") if "period" in follows and view.period else "",
        name,
        "_".join(text.removeprefix(f"{name}-").removesuffix("-on") for text in settings),
        slug(f"{_model(scene)} null") if view.null and "null" in follows else "",
        "permuted" if view.null and "permuted" in follows else "",
        "thought-experiment" if "outbreaks" in follows else "",
        "cleaned" if view.clean and "recorded" not in follows else "",
    ]
