"""Span-cores of temporal networks: groups of people who held together through an interval.

The method is from Galimberti, Barrat, Bonchi, Cattuto and Gullo, "Mining (maximal) span-cores
from temporal networks", CIKM 2018, doi:10.1145/3269206.3271767.

The names in `__all__` are the public interface. Submodules are internal and may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from spancores.contacts import Contacts
    from spancores.cores.decomposition import Decomposition, decompose
    from spancores.errors import InputError, InputWarning
    from spancores.graph import TemporalGraph
    from spancores.nulls.models import reshuffle
    from spancores.reading.catalogue import load
    from spancores.reading.reader import read_contacts

__all__ = [
    "Contacts",
    "Decomposition",
    "InputError",
    "InputWarning",
    "TemporalGraph",
    "decompose",
    "load",
    "read_contacts",
    "reshuffle",
]

# Imported on first use, so that `spancores --help` does not wait for Numba.
_MODULE_OF = {
    "Contacts": "contacts",
    "Decomposition": "cores.decomposition",
    "InputError": "errors",
    "InputWarning": "errors",
    "TemporalGraph": "graph",
    "decompose": "cores.decomposition",
    "load": "reading.catalogue",
    "read_contacts": "reading.reader",
    "reshuffle": "nulls.models",
}


def __getattr__(name: str) -> object:
    if name not in _MODULE_OF:
        raise AttributeError(f"module 'spancores' has no attribute {name!r}")
    return getattr(import_module(f"spancores.{_MODULE_OF[name]}"), name)


def __dir__() -> list[str]:
    return list(__all__)
