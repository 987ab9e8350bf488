"""Tell a user who passes the wrong object what it is, and which call gives the right one.

The library is a chain: contacts, graph, decomposition, table. Handing a function the wrong link is
the commonest mistake. A function's type annotations already say which link it needs, so the check
reads those. Classes are known here by name, which keeps this file below all of them.
"""

import functools
import inspect
from collections.abc import Callable
from types import UnionType
from typing import NamedTuple, ParamSpec, TypeVar, get_args

from spancores.errors import InputError

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


class _Link(NamedTuple):
    """An object that a function may need: the `usual` call for it, and the call from each other."""

    usual: str
    starting_from: dict[str, str]


_CHAIN = {
    "Contacts": _Link("sc.read_contacts(source) or sc.load(name)", {}),
    "a TemporalGraph": _Link(
        'sc.read_contacts(source).to_graph("5m")',
        {
            "Contacts": 'contacts.to_graph("5m")',
            "a Decomposition": "cores.graph",
            "a Cleaning": "cleaning.graph",
            "a NetworkX graph": 'sc.from_networkx(snapshots).to_graph("5m")',
        },
    ),
    "a Decomposition": _Link(
        "sc.decompose(graph)",
        {
            "Contacts": 'sc.decompose(contacts.to_graph("5m"))',
            "a Cleaning": "sc.decompose(cleaning.graph)",
        },
    ),
    "a Polars frame": _Link(
        "cores.maximal() or cores.groups()",
        {"a pandas frame": "pl.DataFrame(frame.to_dict('list'))"},
    ),
}


def checking_objects(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """`function`, made to refuse a wrong object wherever it needs a link of the chain."""
    parameters = inspect.signature(function).parameters
    allowed = {name: _classes_in(parameter.annotation) for name, parameter in parameters.items()}
    checked = {
        name: classes
        for name, classes in allowed.items()
        if classes and _name_of(classes[0]) in _CHAIN
    }
    if not checked:
        return function

    @functools.wraps(function)
    def check_and_call(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        for name, value in (dict(zip(parameters, args, strict=False)) | kwargs).items():
            if name in checked and not isinstance(value, checked[name]):
                needed = _name_of(checked[name][0])
                raise InputError(
                    f"{function.__name__} needs {needed} as `{name}`, but got {described(value)}: "
                    f"use {call_that_gives(needed, value)}."
                )
        return function(*args, **kwargs)

    return check_and_call


def call_that_gives(needed: str, value: object) -> str:
    """How someone who has `value` gets the link of the chain called `needed`."""
    link = _CHAIN[needed]
    return link.starting_from.get(described(value), link.usual)


def described(value: object) -> str:
    """What kind of object `value` is, for a message.

    >>> described("contacts.csv"), described(3), described(None)
    ('text', 'an int', 'None')
    """
    return "None" if value is None else _name_of(type(value))


def _name_of(kind: type) -> str:
    package, name = kind.__module__.partition(".")[0], kind.__name__
    if name == "DataFrame" and package in ("polars", "pandas"):
        return "a Polars frame" if package == "polars" else "a pandas frame"
    if package == "networkx" and name.endswith("Graph"):
        return "a NetworkX graph"
    article = "an" if name[0].lower() in "aeiou" else "a"
    return {"str": "text", "Contacts": "Contacts"}.get(name, f"{article} {name}")


def _classes_in(annotation: object) -> tuple[type, ...]:
    """The classes that `A` or `A | B` allows. Any other annotation gives none."""
    options = get_args(annotation) if isinstance(annotation, UnionType) else (annotation,)
    classes = tuple(option for option in options if inspect.isclass(option))
    return classes if len(classes) == len(options) else ()
