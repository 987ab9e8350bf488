"""Contacts from a list of NetworkX graphs, one for each window."""

import warnings
from collections.abc import Hashable, Iterable
from math import isnan
from typing import Any

import networkx as nx
import polars as pl

from spancores.errors import InputError, InputWarning
from spancores.reading.ids import in_natural_order
from spancores.record.clock import Clock
from spancores.record.contacts import Contacts, ReadReport
from spancores.wording import listed, quoted


def from_networkx(snapshots: Iterable["nx.Graph[Any]"]) -> Contacts:
    """Make contacts from a list of NetworkX graphs, in which graph `n` is window `n`.

    Each node that ever has an edge becomes a person, with `str(node)` as the id and the node's
    attributes as text. An empty graph is an empty window. Directions, weights and loops are
    dropped. The record is already in windows, so `to_graph` only says how long each is.

    >>> import networkx as nx
    >>> contacts = from_networkx([nx.path_graph(3), nx.Graph(), nx.path_graph(2)])
    >>> contacts.to_graph("1h").edges.rows()
    [(0, '0', '1'), (0, '1', '2'), (2, '0', '1')]
    """
    if isinstance(snapshots, nx.Graph | str) or not isinstance(snapshots, Iterable):
        raise _not_graphs(f"one {type(snapshots).__name__}")
    nodes, parts = _Nodes(), []
    for window, snapshot in enumerate(snapshots):
        if not isinstance(snapshot, nx.Graph):
            raise _not_graphs(f"{type(snapshots).__name__} of {type(snapshot).__name__}")
        for node, attributes in snapshot.nodes(data=True):
            nodes.add(node, attributes)
        pairs = [(nodes.id_of[i], nodes.id_of[j]) for i, j in snapshot.edges()]
        part = pl.DataFrame(pairs, {"i": pl.String, "j": pl.String}, orient="row")
        parts.append(
            part.select(pl.repeat(window, len(pairs), dtype=pl.Int64).alias("time"), "i", "j")
        )
    n_rows = sum(part.height for part in parts)
    parts = [part.filter(pl.col("i") != pl.col("j")) for part in parts]
    if all(part.is_empty() for part in parts):
        raise InputError("None of these graphs has an edge between two different nodes.")
    rows = pl.concat(parts, rechunk=True)
    ids = in_natural_order(pl.concat([rows["i"], rows["j"]]).unique()).alias("id")
    rows = rows.with_columns(pl.col("i", "j").cast(pl.Enum(ids)).to_physical().cast(pl.Int32))
    distinct = rows.with_columns(i=pl.min_horizontal("i", "j"), j=pl.max_horizontal("i", "j"))
    report = ReadReport(
        n_rows,
        self_contacts=n_rows - rows.height,
        repeats=rows.height - distinct.n_unique(),
        warnings=nodes.warnings(),
    )
    for warning in report.warnings:
        warnings.warn(warning, InputWarning, stacklevel=2)
    return Contacts(rows, nodes.people(ids), Clock(), report, given_windows=len(parts))


class _Nodes:
    """The nodes of all the graphs so far, with the first value of each of their attributes."""

    def __init__(self) -> None:
        self.id_of: dict[Hashable, str] = {}
        self._values: dict[str, dict[str, str]] = {}
        self._changing: set[str] = set()

    def add(self, node: Hashable, attributes: dict[Any, Any]) -> None:
        if node not in self.id_of:
            if str(node) in self._values:
                raise InputError(
                    f"Two different nodes would both have the id {quoted(str(node))}: "
                    "give the nodes names of one type, with networkx.relabel_nodes."
                )
            self.id_of[node], self._values[str(node)] = str(node), {}
        known = self._values[self.id_of[node]]
        for name, value in attributes.items():
            # The column `id` holds the nodes' own names.
            column = "id attribute" if name == "id" else str(name)
            is_unknown = value is None or (isinstance(value, float) and isnan(value))
            if not is_unknown and known.setdefault(column, str(value)) != str(value):
                self._changing.add(column)

    def people(self, ids: pl.Series) -> pl.DataFrame:
        """The frame of people. Its columns are in the order of the node that has the most."""
        values = [self._values[person] for person in ids]
        names = dict.fromkeys(name for own in sorted(values, key=len, reverse=True) for name in own)
        columns = (pl.Series(name, [own.get(name) for own in values], pl.String) for name in names)
        return pl.DataFrame([ids, *columns])

    def warnings(self) -> tuple[str, ...]:
        if not self._changing:
            return ()
        return (
            f"Some nodes change their {listed(sorted(self._changing))} from one graph to another. "
            "A person has one value, so the first was kept.",
        )


def _not_graphs(given: str) -> InputError:
    return InputError(
        f"from_networkx takes a list of NetworkX graphs, one for each window, not {given}. "
        "For a single window, write from_networkx([graph])."
    )
