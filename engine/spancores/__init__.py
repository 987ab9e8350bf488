"""Span-cores of temporal networks: groups of people who held together through an interval.

The method is from Galimberti, Barrat, Bonchi, Cattuto and Gullo, "Mining (maximal) span-cores
from temporal networks", CIKM 2018, doi:10.1145/3269206.3271767.

The names in `__all__` are the public interface. Submodules are internal and may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from spancores.analysis.lasting import lasting_edges
    from spancores.analysis.lengths import span_lengths
    from spancores.analysis.mixing import mixing
    from spancores.analysis.purity import purity
    from spancores.cleaning.anomalies import Cleaning, clean
    from spancores.cores.decomposition import Decomposition, decompose
    from spancores.datasets.catalogue import load
    from spancores.errors import InputError, InputWarning
    from spancores.nulls.ensemble import Ensemble, run_ensemble
    from spancores.nulls.models import reshuffle
    from spancores.reading.reader import read_contacts
    from spancores.record.contacts import Contacts
    from spancores.record.graph import TemporalGraph
    from spancores.spreading.actions import intervene
    from spancores.spreading.outbreaks import outbreaks
    from spancores.spreading.threshold import epidemic_threshold

__all__ = [
    "Cleaning",
    "Contacts",
    "Decomposition",
    "Ensemble",
    "InputError",
    "InputWarning",
    "TemporalGraph",
    "clean",
    "decompose",
    "epidemic_threshold",
    "intervene",
    "lasting_edges",
    "load",
    "mixing",
    "outbreaks",
    "purity",
    "read_contacts",
    "reshuffle",
    "run_ensemble",
    "span_lengths",
]

# Imported on first use, so that `spancores --help` does not wait for Numba.
_MODULE_OF = {
    "Cleaning": "cleaning.anomalies",
    "Contacts": "record.contacts",
    "Decomposition": "cores.decomposition",
    "Ensemble": "nulls.ensemble",
    "InputError": "errors",
    "InputWarning": "errors",
    "TemporalGraph": "record.graph",
    "clean": "cleaning.anomalies",
    "decompose": "cores.decomposition",
    "epidemic_threshold": "spreading.threshold",
    "intervene": "spreading.actions",
    "lasting_edges": "analysis.lasting",
    "load": "datasets.catalogue",
    "mixing": "analysis.mixing",
    "outbreaks": "spreading.outbreaks",
    "purity": "analysis.purity",
    "read_contacts": "reading.reader",
    "reshuffle": "nulls.models",
    "run_ensemble": "nulls.ensemble",
    "span_lengths": "analysis.lengths",
}


def __getattr__(name: str) -> object:
    if name not in _MODULE_OF:
        raise AttributeError(f"module 'spancores' has no attribute {name!r}")
    return getattr(import_module(f"spancores.{_MODULE_OF[name]}"), name)


def __dir__() -> list[str]:
    return list(__all__)
