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
_UNCLEAR = "not clearly different"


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
    """The mean outbreak as recorded, and after each action against its control."""
    sentences = [
        f"With nothing changed, an outbreak reaches {_size(comparison, 'none')} of "
        f"{graph.n_people:,} people on average."
    ]
    if comparison.apart:
        attribute, during = comparison.apart
        subject = f"Keeping people apart by {attribute}" + (f" during {during}" if during else "")
        if removed := comparison.removed("apart"):
            verdict = _against_random(comparison, "apart")
            sentences.append(
                f"{subject} leaves {_size(comparison, 'apart')}, which is {verdict} "
                f"{'from' if verdict == _UNCLEAR else 'than'} the "
                f"{_size(comparison, 'random_as_apart')} left by removing as many edges "
                f"({percent(removed, graph)}) at random."
            )
        else:
            sentences.append(f"{subject} removes no edge.")
    if not (removed := comparison.removed("random")):
        return " ".join([*sentences, "At this share, the other actions remove no edge."])
    by_verdict: dict[str, list[str]] = {}
    for action, target in TARGETS.items():
        named = f"the {target} ({_size(comparison, action)})"
        by_verdict.setdefault(_against_random(comparison, action), []).append(named)
    aims = (f"at {_joined(names, 'or')} is {verdict}" for verdict, names in by_verdict.items())
    sentences.append(
        f"Removing {percent(removed, graph)} of the edges at random leaves "
        f"{_size(comparison, 'random')}; aiming {', and '.join(aims)}."
    )
    if removed > comparison.in_span_cores:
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


def _against_random(comparison: Comparison, action: str) -> str:
    sign = comparison.beats_random(action)
    if not sign:
        return _UNCLEAR
    own, control = (comparison.trials[name].sizes.mean() for name in (action, control_of(action)))
    word = "better" if sign > 0 else "worse"
    return f"slightly {word}" if abs(own - control) < _SLIGHT * control else word


def _joined(names: Sequence[str], word: str) -> str:
    return f" {word} ".join(filter(None, [", ".join(names[:-1]), names[-1]]))
