"""The words of a report that say how it was made."""

import re
import shlex
import sys
from collections.abc import Mapping
from importlib.metadata import version

from spancores.analysis.ranges import coarse
from spancores.cleaning.names import RULES
from spancores.nulls.significance import LEVEL
from spancores.record.durations import format_duration
from spancores.wording import counted
from spancores_dashboard.state.cleaning import hours_text
from spancores_dashboard.state.people.groups import min_size
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.words.narrative import lasting
from spancores_dashboard.state.words.removal import longest_left


def methods(scene: Scene) -> str:
    """A paragraph for a paper, filled in from the settings."""
    view, source, graph = scene.view, scene.source, scene.study.recorded.graph
    kind = "simulated contact" if source.simulated else "contact"
    sentences = [
        f"We analysed {counted(scene.study.contacts.report.rows, kind)} among "
        f"{graph.n_people:,} people ({source.name}).",
        f"Time was cut into windows of {format_duration(view.width)}, and two people were joined "
        f"by an edge in each window in which they met, giving {counted(graph.n_edges, 'edge')}.",
    ]
    if view.clean:
        removed = graph.n_edges - scene.graph.n_edges
        sentences.append(
            "To remove stuck sensors, we dropped the edges of everyone in the order-1 span-core on "
            f"the interval of {RULES[view.rule]} longer than {format_duration(view.threshold)}, "
            f"and then emptied each window that had over {view.ratio:g} times the edges it had "
            f"left; this removed {counted(removed, 'edge')}, and the longest span left was "
            f"{longest_left(scene)}."
        )
    sentences += [
        f"We computed the exact span-core decomposition (Galimberti et al., CIKM 2018) with "
        f"spancores {version('spancores')}: the span-core of order k on an interval is the k-core "
        "of the edges present in all its windows, and it is maximal if no other has at least its "
        "order on an interval that contains its own.",
        f"We kept the maximal span-cores that last at least {counted(view.min_span, 'window')} "
        f"({lasting(scene, view.min_span)}).",
        *_testing(scene),
    ]
    sentences.append(
        f"A group is a connected part of a span-core. One of at least {min_size(scene)} people is "
        "maximal if none of its members is in a group of at least that size of a higher order on "
        "its interval, or of its order on a longer one."
    )
    if graph.attributes:
        sentences.append(
            f"Mixing by {scene.colour[0]} sums, for each two values, the windows of "
            "the edges between their people that last throughout a span-core of at least the "
            "minimum span."
        )
        attributes = " and by ".join(coarse(graph.attributes))
        sentences.append(
            f"Purity by {attributes} is the share of a span-core’s members "
            "who have its commonest value, among those with a known one, averaged over the maximal "
            "span-cores that span each window; its null permutes the values among people"
            + (f" with the same {view.within}." if view.within else ".")
        )
    return " ".join(sentences)


def _testing(scene: Scene) -> list[str]:
    view, model = scene.view, scene.chance.model
    if scene.chance.no_verdict:
        return [
            f"A null model that {model.move} ({view.model}) does not change this record, "
            "so we give no p-values by it."
        ]
    return [
        f"We compared them with {counted(view.reshuffles, 'reshuffle')} (seed {view.seed}) by a "
        f"null model that {model.move}, and so keeps {model.keeps} ({view.model}).",
        "The p-value of a span-core is one more than the number of reshuffles that hold, anywhere "
        "in the record, a span-core of at least its order and span, divided by one more than their "
        "total. We adjusted it for testing every order by Westfall and Young’s min-p method, and "
        f"call a span-core beyond chance if its adjusted p-value is at most {LEVEL}.",
        *filter(None, [scene.chance.caveat]),
    ]


def settings(scene: Scene) -> dict[str, str]:
    """Every setting that shapes the report, by its flag."""
    view = scene.view
    flags = {
        "window": view.window,
        "min-span": view.min_span,
        "model": view.model,
        "reshuffles": view.reshuffles,
        "seed": view.seed,
    }
    if view.within:
        flags["within"] = view.within
    if scene.periods or scene.source.periods:
        flags["periods"] = scene.periods
    if view.clean:
        flags |= {"longer-than": view.longer_than, "ratio": view.ratio, "rule": view.rule}
        flags |= {"open": hours_text(scene)} if hours_text(scene) or scene.source.hours else {}
    return {name: str(value) for name, value in flags.items()}


def command(scene: Scene, flags: Mapping[str, str], switches: Mapping[str, bool]) -> str:
    """The command that makes the report again."""
    words = [f"--{name}={value}" for name, value in flags.items()]
    words += [f"--{name}" for name, on in switches.items() if on]
    words = ["spancores", "report", *scene.source.arguments, *words, "-o", "report"]
    return " ".join(map(_for_windows, words)) if sys.platform == "win32" else shlex.join(words)


def _for_windows(word: str) -> str:
    """`word` as both cmd and PowerShell take it. Single quotes mean nothing to the first."""
    if re.fullmatch(r"[\w\\/:.=+-]+", word):
        return word
    # Backslashes count double before a quote, which is itself written twice.
    return '"' + re.sub(r'(\\+)(?="|$)', r"\1\1", word).replace('"', '""') + '"'
