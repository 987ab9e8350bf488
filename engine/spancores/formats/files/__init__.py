"""One module for each file format. Its `FORMAT` says how it is recognised, and gives its table.

The modules are found by listing this folder when the first file is read. So that this stays
quick, a module imports any library of its own inside the function that uses it.
"""

import pkgutil
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from importlib import import_module

from spancores.formats.notes import Notes
from spancores.formats.tables import Table
from spancores.formats.unpacking import Content


@dataclass(frozen=True)
class Request:
    """What is asked of a file: its people or its contacts, with the options on how to open it.

    `n_roles` is the number of columns that an option gives roles to.
    """

    of_people: bool
    encoding: str | None
    sheet: str | None
    notes: Notes
    n_roles: int | None = None

    @property
    def fewest_columns(self) -> int:
        """An id and an attribute, or a time and two people, unless only two have roles."""
        return 2 if self.of_people or self.n_roles == 2 else 3


@dataclass(frozen=True)
class Format:
    """A kind of file. No two formats recognise the same content, but for the `last_resort`."""

    name: str
    recognises: Callable[[Content], bool]
    table: Callable[[Content, Request], Table]
    last_resort: bool = False


@cache
def formats() -> list[Format]:
    """Every format, in the order in which they are tried."""
    modules = (
        import_module(f"{__name__}.{found.name}") for found in pkgutil.iter_modules(__path__)
    )
    return sorted((module.FORMAT for module in modules), key=lambda format: format.last_resort)
