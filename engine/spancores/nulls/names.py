"""What each null model asks and keeps. Imports nothing heavy, so that `--help` can read it."""

from typing import NamedTuple


class NullModel(NamedTuple):
    """A null model in words.

    Its `question` names it, and `surviving` says what to conclude of a span-core beyond chance.
    `move`, `keeps` and `needs`, which is what a record must have for any move to be possible, each
    continue a sentence. A model that works `by_day` moves nothing across midnight.
    """

    question: str
    surviving: str
    move: str
    keeps: str
    needs: str
    by_day: bool = False


NULL_MODELS = {
    "degree": NullModel(
        question="Is it only how active people are?",
        surviving="Those that survive kept their partners for longer than equally busy people "
        "would, meeting anyone at random.",
        move="swaps the ends of two edges of one window, with 10 attempts per edge",
        keeps="each person’s number of contacts in each window",
        needs="two edges in one window that can trade partners",
    ),
    "times": NullModel(
        question="Is it only who knows whom?",
        surviving="Those that survive stayed together for longer than the same pairs would, "
        "meeting as often that day but at random times.",
        move="lets two edges of one day trade windows, with 10 attempts per edge",
        keeps="each pair’s number of edges in each day, and each window’s number of edges",
        needs="two windows in one day that each have a pair which the other lacks",
        by_day=True,
    ),
    "sequence": NullModel(
        question="Does order in time matter?",
        surviving="Those that survive went on without a break for longer than the day’s own "
        "windows would give in random order.",
        move="permutes the non-empty windows of each day",
        keeps="the graph of every window",
        needs="two windows in one day with different edges",
        by_day=True,
    ),
}


def model_title(model: str) -> str:
    """A model as headings and notes name it.

    >>> model_title("times")
    'Is it only who knows whom? (times)'
    """
    return f"{NULL_MODELS[model].question} ({model})"
