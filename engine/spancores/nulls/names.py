"""Which null models a record allows, and what each asks and keeps, in words.

This file imports nothing heavy, so that `--help` can read it.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from spancores.errors import InputError
from spancores.wording import listed, option, quoted

MODEL_NAMES = ("degree", "classes", "times", "sequence")


class NullModel(NamedTuple):
    """A null model in words.

    `question` is what the model asks, put so that a span-core beyond chance answers it with "No".
    The next four each continue a sentence: the model is "reshuffled, `keeping`" in short; it makes
    a `move`, which `keeps` something, and it `needs` something of a record for any move to be
    possible. A model that works `by_day` moves nothing across midnight. `attribute` is the one
    that the model follows, if it follows any.
    """

    question: str
    keeping: str
    move: str
    keeps: str
    needs: str
    by_day: bool = False
    attribute: str | None = None

    @property
    def title(self) -> str:
        """The model's short name, for headings and legends."""
        return f"Reshuffled, keeping {self.keeping}"


# The models that every record allows. `models_for` adds the one that needs an attribute.
NULL_MODELS = {
    "degree": NullModel(
        question="Is it only how active people are?",
        keeping="activity",
        move="swaps the ends of two edges of one window, with 10 attempts per edge",
        keeps="each person’s number of contacts in each window",
        needs="two edges in one window that can trade partners",
    ),
    "times": NullModel(
        question="Is it only who knows whom?",
        keeping="who meets whom",
        move="lets two edges of one day trade windows, with 10 attempts per edge",
        keeps="each pair’s number of edges in each day, and each window’s number of edges",
        needs="two windows in one day that each have a pair which the other lacks",
        by_day=True,
    ),
    "sequence": NullModel(
        question="Would any order in time do as well?",
        keeping="each window whole",
        move="permutes the non-empty windows of each day",
        keeps="the graph of every window",
        needs="two windows in one day with different edges",
        by_day=True,
    ),
}


def models_for(attributes: Sequence[str], attribute: str | None = None) -> dict[str, NullModel]:
    """The models that a record with these `attributes` allows, by name.

    `classes` is among them if there is an attribute. It follows `attribute`, or else the first.

    >>> list(models_for([]))
    ['degree', 'times', 'sequence']
    >>> classes = models_for(["class", "age"], "age")["classes"]
    >>> classes.question, classes.title
    ('Is it only who shares an age?', 'Reshuffled, keeping age')
    """
    if attribute is not None and attribute not in attributes:
        known = f"choose from {listed(attributes)}" if attributes else "this record has none"
        raise InputError(f"There is no attribute {quoted(str(attribute))} to keep: {known}.")
    if not attributes:
        return dict(NULL_MODELS)
    models = NULL_MODELS | {"classes": _classes(attribute or attributes[0])}
    return {name: models[name] for name in MODEL_NAMES}


def chosen_model(name: str, attributes: Sequence[str], attribute: str | None = None) -> NullModel:
    """The model called `name`, or an error that says why a record with `attributes` lacks it."""
    if name not in MODEL_NAMES:
        raise InputError(f"There is no null model {name!r}: choose from {', '.join(MODEL_NAMES)}.")
    if name in NULL_MODELS and attribute is not None:
        raise InputError(
            f"The null model {name!r} takes no attribute: to keep {quoted(str(attribute))}, "
            f"set {option('model')} to 'classes'."
        )
    if name not in NULL_MODELS and not attributes:
        raise InputError(
            f"The null model {name!r} needs an attribute, such as class, and this record has "
            "none: add a people file, or choose another model."
        )
    return models_for(attributes, attribute)[name]


def _classes(attribute: str) -> NullModel:
    """The model `classes`, in the words of `attribute`."""
    # A leading "u" is a vowel in "an upper floor", and not in "a unit".
    article = "an" if re.match("[aeio]|u(?!.[aeiou])", attribute, re.IGNORECASE) else "a"
    return NullModel(
        question=f"Is it only who shares {article} {attribute}?",
        keeping=attribute,
        move=f"swaps the ends of two edges of one window that are both within one {attribute}, "
        f"or that both leave their {attribute} and still do afterwards, with 10 attempts per edge",
        keeps=f"each person’s number of contacts inside and outside their own {attribute}, "
        "in each window",
        needs=f"two edges in one window that can trade partners, both within one {attribute} "
        "or both not",
        attribute=attribute,
    )
