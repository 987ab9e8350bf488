"""What helped, in sentences that follow from the results alone."""

from collections.abc import Sequence

import numpy as np

from spancores.record.durations import format_duration, parse_duration
from spancores.record.graph import TemporalGraph
from spancores.spreading.comparison import Comparison, control_of
from spancores.spreading.names import TARGETS
from spancores.spreading.ranking import Ranking
from spancores.spreading.trials import Infection
from spancores.wording import counted

# A clear difference of less than this share of the random outcome is called slight.
_SLIGHT = 0.1

# How an action compares with removing as many edges at random, from the best verdict to the worst.
_VERDICTS = {
    "better": "does clearly better than",
    "slightly better": "does only slightly better than",
    "unclear": "is not clearly different from",
    "slightly worse": "does slightly worse than",
    "worse": "does worse than",
}


def the_infection(infection: Infection, threshold: float) -> str:
    """The settings that make the outbreaks again. A missing `threshold` is infinite."""
    times = float(f"{infection.transmission / threshold:.2g}")
    multiple = "equal to" if times == 1 else f"{times:g} times"
    return (
        f"Infectious for {format_duration(parse_duration(infection.infectious))} on average; an "
        f"edge infects with probability {probability(infection.transmission)}"
        + (f", {multiple} the threshold" if times else "")
        + f"; {counted(infection.runs, 'outbreak')} each, seed {infection.seed}"
    )


def what_helped(comparison: Comparison, graph: TemporalGraph) -> str:
    """Which actions do better than removing as much contact at random, beginning with the best.

    The actions remove different amounts, so each is judged only against its own random control.
    """
    tried = [action for action in comparison.actions if comparison.removed(action)]
    by_verdict: dict[str, list[str]] = {verdict: [] for verdict in _VERDICTS}
    for action in tried:
        by_verdict[_against_random(comparison, action)].append(action)
    sentences: list[str] = []
    for verdict, actions in by_verdict.items():
        if actions:
            control = "random removal" if sentences else "removing as much contact at random"
            sentences.append(f"{_named(actions, comparison)} {_VERDICTS[verdict]} {control}.")
    if best := by_verdict["better"]:
        action = min(best, key=lambda name: comparison.trials[name].sizes.mean())
        sentences[0] += (
            f" The average outbreak falls from {_size(comparison, 'none')} people to "
            f"{'as few as ' if best[1:] else ''}{_size(comparison, action)}."
        )
    else:
        sentences.insert(
            0,
            "No action stands out. With nothing changed, the average outbreak reaches "
            f"{_size(comparison, 'none')} of {graph.n_people:,} people.",
        )
    if comparison.apart and not comparison.removed("apart"):
        sentences.append(f"{_named(['apart'], comparison)} removes no contact.")
    if not (removed := comparison.removed("random")):
        sentences.append("At this share, the other actions remove no contact.")
    elif removed > comparison.in_span_cores:
        sentences.append(
            f"Only {percent(comparison.in_span_cores, graph)} of the edges touch a maximal "
            "span-core, so the actions on span-cores take the rest at random."
        )
    return " ".join(sentences)


def which_is_best(ranking: Ranking) -> str:
    """The best value to keep apart, or that the noise hides it."""
    table, (attribute, during) = ranking.table, ranking.apart
    then = f" during {during}" if during else ""
    if ranking.sole:
        return (
            f"Every edge{then} between people of different {attribute} joins {ranking.sole}. "
            "Keeping either apart is the same action, so there is nothing to rank."
        )
    if not table.height:
        return f"No edge{then} joins people of different {attribute}, so there is nothing to rank."
    best, *tied = table.filter("as_good_as_best")["value"]
    best = f"{best} ({attribute})" if " " in attribute else f"{attribute} {best}"
    prevented, of = people(table["prevented"][0]), people(ranking.mean_size)
    gain = f"{prevented} of a mean outbreak’s {of} cases"
    if not ranking.helps:
        verdict = f"Keeping any one {attribute} apart{then} prevents nothing beyond the noise."
    elif not tied:
        verdict = f"It is best to keep {best} apart{then}, which prevents {gain}."
    else:
        others = _joined(tied, "and") if len(tied) <= 4 else f"{len(tied)} others"
        others = "all the others" if len(tied) + 1 == table.height > 2 else others
        verdict = (
            f"Keeping {best} apart{then} prevents most, {gain}, but its lead over "
            f"{others} is within the noise."
        )
    if ranking.candidates > table.height:
        verdict += (
            f" Of {counted(ranking.candidates, 'value')}, only the {table.height} with most edges "
            "to the others were tried."
        )
    return verdict


def probability(value: float) -> str:
    """A probability without an exponent.

    >>> probability(0.0000271), probability(1.0)
    ('0.0000271', '1')
    """
    return np.format_float_positional(value, trim="-")


def people(mean: float) -> str:
    """A mean number of people.

    >>> people(6.66), people(1234.5)
    ('6.7', '1,234')
    """
    return f"{mean:,.{1 if mean < 100 else 0}f}"


def percent(edges: int, graph: TemporalGraph) -> str:
    """A share of the edges. It reads as none or all only if it is."""
    share = 100 * edges / graph.n_edges
    if 99.5 <= share < 100:
        return "over 99%"
    return "under 0.1%" if 0 < share < 0.1 else f"{share:.{1 if 0 < share < 1 else 0}f}%"


def _size(comparison: Comparison, name: str) -> str:
    return people(comparison.trials[name].sizes.mean())


def _named(actions: Sequence[str], comparison: Comparison) -> str:
    """The subject of a sentence, such as "Keeping people apart by class"."""
    names = []
    if "apart" in actions and comparison.apart:
        attribute, during = comparison.apart
        names.append(f"keeping people apart by {attribute}{f' during {during}' if during else ''}")
    if targets := [f"the {TARGETS[action]}" for action in actions if action in TARGETS]:
        names.append(f"cutting the contacts of {_joined(targets, 'or')}")
    text = ", or ".join(names) + ("," if names[1:] else "")
    return text[0].upper() + text[1:]


def _against_random(comparison: Comparison, action: str) -> str:
    """Which of the `_VERDICTS` an action gets."""
    sign = comparison.beats_random(action)
    if not sign:
        return "unclear"
    own, control = (comparison.trials[name].sizes.mean() for name in (action, control_of(action)))
    word = "better" if sign > 0 else "worse"
    return f"slightly {word}" if abs(own - control) < _SLIGHT * control else word


def _joined(names: Sequence[str], word: str) -> str:
    return f" {word} ".join(filter(None, [", ".join(names[:-1]), names[-1]]))
