"""The words of a report that say how it was made."""

from collections.abc import Collection, Iterator, Mapping
from importlib.metadata import version

from spancores.analysis.findings.homophily import PERMUTATIONS
from spancores.analysis.measured import basis_of_measured_time
from spancores.analysis.ranges import coarse
from spancores.cleaning.names import RULES
from spancores.nulls.significance import LEVEL
from spancores.record.durations import format_duration
from spancores.wording import counted
from spancores_dashboard.export.shell import command_line
from spancores_dashboard.state.cleaning import hours_text
from spancores_dashboard.state.people.circles import circles_of
from spancores_dashboard.state.people.groups import day_groups, min_size
from spancores_dashboard.state.people.mixing import homophily_attributes
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.steadiness import why_unknown
from spancores_dashboard.state.words.narrative import lasting
from spancores_dashboard.state.words.removal import longest_left


def methods(scene: Scene, charts: Collection[str]) -> list[str]:
    """Paragraphs for a paper, on what the report shows. `charts` are the names of its figures."""
    parts = (_record(scene), _groups(scene), _testing(scene), _attributes(scene, charts))
    return list(filter(None, (" ".join(sentences) for sentences in parts)))


def _record(scene: Scene) -> Iterator[str]:
    """How the contacts became a graph."""
    view, contacts, graph = scene.view, scene.study.contacts, scene.study.recorded.graph
    width, shift, min_contact, _ = scene.study.settings
    row = "contact" if contacts.places is None else "visit"
    rows = counted(contacts.report.rows, f"simulated {row}" if scene.source.simulated else row)
    people = counted(graph.n_people, "person", "people")
    yield f"We analysed {rows} among {people} ({scene.source.name})."
    windows = f"windows of {format_duration(width)}"
    if shift:
        windows += f", shifted by {format_duration(shift)} from midnight"
    met = "they met" if contacts.places is None else "they were at the same place"
    if min_contact:
        met = f"they had at least {format_duration(min_contact)} of measured contact"
    cut = "Time was cut into" if contacts.given_windows is None else "Its steps were taken as"
    yield (
        f"{cut} {windows}, and two people were joined by an edge in each window in which {met}, "
        f"giving {counted(graph.n_edges, 'edge')}."
    )
    if not contacts.why_unmeasured:
        yield "A pair’s contacts that follow on without a break are one contact event."
        yield basis_of_measured_time(contacts)
    if view.clean:
        removed = graph.n_edges - scene.graph.n_edges
        yield (
            "To remove stuck sensors, we dropped the edges of everyone in the order-1 span-core on "
            f"the interval of {RULES[view.rule]} longer than {format_duration(view.threshold)}, "
            f"and then emptied each window that had over {view.ratio:g} times the edges it had "
            f"left; this removed {counted(removed, 'edge')}, and the longest span left was "
            f"{longest_left(scene)}."
        )


def _groups(scene: Scene) -> Iterator[str]:
    """Span-cores, and the groups, steadiness and circles that follow from them."""
    least, size = scene.view.min_span, min_size(scene)
    yield (
        f"We computed the exact span-core decomposition (Galimberti et al., CIKM 2018) with "
        f"spancores {version('spancores')}: the span-core of order k on an interval is the k-core "
        "of the edges present in all its windows, and it is maximal if no other has at least its "
        "order on an interval that contains its own. We kept the maximal span-cores that last at "
        f"least {counted(least, 'window')} ({lasting(scene, least)})."
    )
    if has_groups := day_groups(scene, size).height:
        yield (
            f"A group is a connected part of a span-core. One of at least {size} people is "
            "maximal if none of its members is in a group of at least that size of a higher order "
            "on its interval, or of its order on a longer one."
        )
    if not why_unknown(scene.study):
        yield "We repeated the analysis with the windows shifted by one to four fifths of a window."
        if has_groups:
            yield (
                "A group is steady if, on each shifted grid, its members hold at its order through "
                "a run of the windows that overlap it: half as many as it spans, rounded up, but "
                "at least two if it spans two."
            )
    if circles_of(scene).wait().height:
        yield (
            "A circle is the members of a maximal group of order 2 or more who held at order 2 on "
            "at least two days, unless they lie within a larger circle of as many days."
        )


def _testing(scene: Scene) -> Iterator[str]:
    """The null models, and the test that they share."""
    view = scene.view
    chances = {name: scene.changed(model=name).chance for name in scene.chance.allowed}
    if ran := {name: chance.model for name, chance in chances.items() if chance.ensemble}:
        yield (
            f"We compared the record with {counted(view.reshuffles, 'reshuffle')} "
            f"(seed {view.seed}) by each null model."
        )
    for name, model in ran.items():
        yield f"The model “{name}” {model.move}, and so keeps {model.keeps}."
    if idle := [f"“{name}”" for name in chances if name not in ran]:
        which = " or ".join(idle) if ran else "the null models"
        yield f"We give no p-values by {which}, which cannot change this record."
    if view.model in ran:
        yield f"Figures and p-values use “{view.model}”."
    if ran:
        yield (
            "The p-value of a span-core is one more than the number of reshuffles that hold, "
            "anywhere in the record, a span-core of at least its order and span, divided by one "
            "more than their total. We adjusted it for testing every order by Westfall and Young’s "
            f"min-p method, and call a span-core beyond chance if it is then at most {LEVEL}. A "
            "verdict is too close to call if the 95% Clopper–Pearson interval of that p-value "
            f"includes {LEVEL}."
        )


def _attributes(scene: Scene, charts: Collection[str]) -> Iterator[str]:
    """Mixing, homophily and purity, as far as they are drawn."""
    if "mixing" in charts:
        yield (
            "An edge is lasting if it belongs to a span-core of at least the minimum span. Mixing "
            f"by {scene.colour[0]} sums the windows of lasting edges. Against expected, it divides "
            "a cell’s share of them by its share of all possible pairs of the people present."
        )
    if "homophily" in charts:
        name, by = homophily_attributes(scene)
        yield (
            f"Homophily is the share of lasting edges that go to someone of the same {name}; its "
            f"95% band comes from {PERMUTATIONS:,} permutations of {name}"
            + (f" within each {by}." if by else ".")
        )
    if "purity" in charts:
        within = scene.view.within
        yield (
            f"Purity by {' and by '.join(coarse(scene.graph.attributes))} is the share of a "
            "span-core’s members who have its commonest value, among those with a known one, "
            "averaged over the maximal span-cores that span each window; its null permutes the "
            "values among people" + (f" with the same {within}." if within else ".")
        )


def settings(scene: Scene) -> dict[str, str]:
    """Every setting that shapes the report, by its flag."""
    view, classes = scene.view, scene.chance.allowed.get("classes")
    flags: dict[str, object] = {
        "window": view.window,
        "shift": view.shift,
        "min-contact": view.min_contact,
        "min-span": view.min_span,
        "model": view.model,
        "attribute": classes and classes.attribute,
        "reshuffles": view.reshuffles,
        "seed": view.seed,
        "within": view.within,
        "lengths": view.lengths if view.lengths == "groups" else None,
    }
    if scene.periods or scene.source.periods:
        flags["periods"] = scene.periods
    if view.clean:
        flags |= {"longer-than": view.longer_than, "ratio": view.ratio, "rule": view.rule}
        flags |= {"open": hours_text(scene)} if hours_text(scene) or scene.source.hours else {}
    return {name: str(value) for name, value in flags.items() if value is not None}


def command(scene: Scene, flags: Mapping[str, str], switches: Mapping[str, bool]) -> str:
    """The command that makes the report again."""
    words = [f"--{name}={value}" for name, value in flags.items()]
    words += [f"--{name}" for name, on in switches.items() if on]
    return command_line(["spancores", "report", *scene.source.arguments, *words, "-o", "report"])
