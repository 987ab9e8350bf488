"""Span-cores of temporal networks: groups of people who held together through an interval.

Read some contacts, cut them into windows of time, and decompose the graph that results:

>>> import spancores as sc
>>> contacts = sc.load("demo-school")  # A simulated school. For your own, use `read_contacts`.
>>> graph = contacts.to_graph(window="5m")
>>> cores = sc.decompose(graph)
>>> cores.groups(min_size=3).columns
['start', 'end', 'start_time', 'end_time', 'order', 'size', 'members']

The method is from Galimberti, Barrat, Bonchi, Cattuto and Gullo, "Mining (maximal) span-cores
from temporal networks", CIKM 2018, doi:10.1145/3269206.3271767.

The names in `__all__` are the public interface. Submodules are internal and may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from spancores.analysis.findings.circles import circles as circles
    from spancores.analysis.findings.homophily import homophily as homophily
    from spancores.analysis.findings.participation import participation as participation
    from spancores.analysis.findings.phases import phases as phases
    from spancores.analysis.findings.within import shares_within as shares_within
    from spancores.analysis.lasting import lasting_edges as lasting_edges
    from spancores.analysis.lengths import span_lengths as span_lengths
    from spancores.analysis.measured import contact_events as contact_events
    from spancores.analysis.mixing import mixing as mixing
    from spancores.analysis.purity import purity as purity
    from spancores.analysis.steadiness import steadiness as steadiness
    from spancores.cleaning.anomalies import Cleaning as Cleaning
    from spancores.cleaning.anomalies import clean as clean
    from spancores.cores.decomposition import Decomposition as Decomposition
    from spancores.cores.decomposition import decompose as decompose
    from spancores.datasets.catalogue import load as load
    from spancores.errors import InputError as InputError
    from spancores.errors import InputWarning as InputWarning
    from spancores.nulls.ensemble import Ensemble as Ensemble
    from spancores.nulls.ensemble import run_ensemble as run_ensemble
    from spancores.nulls.models import reshuffle as reshuffle
    from spancores.reading.reader import read_contacts as read_contacts
    from spancores.reading.snapshots import from_networkx as from_networkx
    from spancores.record.contacts import Contacts as Contacts
    from spancores.record.graph import TemporalGraph as TemporalGraph
    from spancores.spreading.actions import intervene as intervene
    from spancores.spreading.outbreaks import outbreaks as outbreaks
    from spancores.spreading.threshold import epidemic_threshold as epidemic_threshold

    __version__: str

# Each name is imported on first use, so that `spancores --help` does not wait for Numba.
_MODULE_OF = {
    "Cleaning": "cleaning.anomalies",
    "Contacts": "record.contacts",
    "Decomposition": "cores.decomposition",
    "Ensemble": "nulls.ensemble",
    "InputError": "errors",
    "InputWarning": "errors",
    "TemporalGraph": "record.graph",
    "circles": "analysis.findings.circles",
    "clean": "cleaning.anomalies",
    "contact_events": "analysis.measured",
    "decompose": "cores.decomposition",
    "epidemic_threshold": "spreading.threshold",
    "from_networkx": "reading.snapshots",
    "homophily": "analysis.findings.homophily",
    "intervene": "spreading.actions",
    "lasting_edges": "analysis.lasting",
    "load": "datasets.catalogue",
    "mixing": "analysis.mixing",
    "outbreaks": "spreading.outbreaks",
    "participation": "analysis.findings.participation",
    "phases": "analysis.findings.phases",
    "purity": "analysis.purity",
    "read_contacts": "reading.reader",
    "reshuffle": "nulls.models",
    "run_ensemble": "nulls.ensemble",
    "shares_within": "analysis.findings.within",
    "span_lengths": "analysis.lengths",
    "steadiness": "analysis.steadiness",
}

__all__ = list(_MODULE_OF)


def __getattr__(name: str) -> object:
    """Import a public name. A function is first made to check the objects that it is given."""
    if name == "__version__":
        return import_module("importlib.metadata").version("spancores")
    if name not in _MODULE_OF:
        raise AttributeError(f"module 'spancores' has no attribute {name!r}")
    from spancores.arguments import checking_objects

    found = getattr(import_module(f"spancores.{_MODULE_OF[name]}"), name)
    if not isinstance(found, type) and (checked := checking_objects(found)) is not found:
        checked.__module__ = __name__  # This is where pickle will look for it.
        found = checked
    return globals().setdefault(name, found)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
