"""How alike the members of maximal span-cores or groups are, over time."""

from copy import copy
from typing import NamedTuple

import numpy as np
import polars as pl

from spancores.arrays import Floats, Int32s, Int64s
from spancores.cores.decomposition import Decomposition
from spancores.errors import InputError
from spancores.kernels import kernel
from spancores.record.graph import TemporalGraph
from spancores.seeds import stream
from spancores.wording import listed, quoted

UNKNOWN = -1

SCHEMA = pl.Schema({"window": pl.Int64(), "attribute": pl.String()})


def purity(
    cores: Decomposition,
    min_span: int = 2,
    seed: int | None = None,
    of: str = "span-cores",
    within: str | None = None,
) -> pl.DataFrame:
    """Measure, window by window, how alike the members of span-cores are in each attribute.

    A span-core's *purity* is the share of its members who have the commonest value, among those
    whose value is known. It is 1 if all are of one class. The result has a row for each `window`
    (with its `time`) and `attribute`, in which `purity` is the mean over the maximal span-cores
    that cover the window. A window that none covers has no row.

    That is the paper's curve. A span-core can be several separate groups, each of one class, and
    then seems mixed. `of="groups"` takes the mean over the maximal groups instead.

    With a `seed`, you get what chance would give: the values are first permuted among the people
    who have one. If classes differ in gender, groups of classmates are purer in gender than that.
    `within="class"` allows for it, by permuting the other attributes only among people of one
    class. The class itself is still permuted among everyone.

    >>> import polars as pl, spancores as sc
    >>> rows = [(time, i, j) for time in (0, 300) for i, j in ["ab", "cd"]]
    >>> table = pl.DataFrame(rows, ["time", "i", "j"], orient="row")
    >>> people = pl.DataFrame({"id": ["a", "b", "c", "d"], "class": ["1A", "1A", "1B", "1B"]})
    >>> cores = sc.decompose(sc.read_contacts(table, people).to_graph("5m"))
    >>> sc.purity(cores).select("window", "attribute", "purity").rows()
    [(0, 'class', 0.5), (1, 'class', 0.5)]
    >>> sc.purity(cores, of="groups")["purity"].to_list()
    [1.0, 1.0]
    """
    if within is not None and seed is None:
        raise InputError("`within` says how to permute the attributes: give a `seed` too.")
    curves = Curves(cores, min_span, of)
    frames = [pl.DataFrame(schema={**SCHEMA, "purity": pl.Float64})]
    for attribute, values in coded_attributes(cores.graph, within).items():
        curve = curves.of(values.codes if seed is None else values.permuted(seed, 0))
        frames.append(curves.frame(attribute, pl.DataFrame({"purity": curve})))
    frame = pl.concat(frames)
    time = cores.graph.timeline.stamps(frame["window"].to_numpy())
    return frame.insert_column(1, time.alias("time"))


def commonest_values(values: pl.Series, offsets: Int64s, people: Int32s) -> pl.DataFrame:
    """For each list of `people`: its `commonest` of `values`, the first on a tie, and `purity`."""
    share, code = _commonest(offsets, people, value_codes(values))
    commonest = value_names(values).gather(pl.Series(code).replace(UNKNOWN, None))
    return pl.DataFrame({"commonest": commonest, "purity": share}).fill_nan(None)


def values_of(graph: TemporalGraph, attribute: str) -> pl.Series:
    """Each person's value of `attribute`, or null. An attribute that `graph` lacks is refused.

    The series is called `value`, because Polars would take a name such as `^a.*$` for a pattern.
    """
    known = graph.attributes
    if attribute not in known:
        fix = f"choose from {listed(known)}" if known else "this record has none"
        raise InputError(f"There is no attribute {quoted(str(attribute))}: {fix}.")
    return graph.people[attribute].alias("value")


def value_names(values: pl.Series) -> pl.Series:
    """The distinct known `values`, sorted."""
    return values.alias("value").drop_nulls().unique().sort()


def value_codes(values: pl.Series) -> Int32s:
    """Each value's place among the `value_names`, or `UNKNOWN`."""
    places = values.alias("value").rank("dense").cast(pl.Int32) - 1
    return places.fill_null(UNKNOWN).to_numpy(writable=True)


class Values(NamedTuple):
    """An attribute's `value_codes`, and the `strata` of people within which it is permuted."""

    codes: Int32s
    strata: Int32s

    def permuted(self, seed: int, number: int) -> Int32s:
        """The `number`th permutation of `seed`, among the people whose value is known."""
        known = np.flatnonzero(self.codes != UNKNOWN)
        # Both lists are put in order of stratum; within each, the givers keep their random order.
        takers, givers = (
            people[np.argsort(self.strata[people], kind="stable")]
            for people in (known, stream(seed, number).permutation(known))
        )
        permuted = self.codes.copy()
        permuted[takers] = self.codes[givers]
        return permuted


def coded_attributes(graph: TemporalGraph, within: str | None) -> dict[str, Values]:
    """Each attribute, to be permuted `within` another. Those who lack that one are one stratum."""
    if within is not None and within not in graph.attributes:
        known = f"choose from {listed(graph.attributes)}" if graph.attributes else "there are none"
        raise InputError(f"There is no attribute {quoted(str(within))} to permute within: {known}.")
    if graph.attributes == [within]:
        raise InputError(f"There is no other attribute to permute within {quoted(str(within))}.")
    codes = {name: value_codes(graph.people[name]) for name in graph.attributes}
    everyone = np.zeros(graph.n_people, np.int32)
    strata = everyone if within is None else codes[within]
    return {name: Values(codes[name], everyone if name == within else strata) for name in codes}


class Curves:
    """Purity curves of the maximal span-cores or groups, for any values given to the people."""

    def __init__(self, cores: Decomposition, min_span: int, of: str) -> None:
        listings = {"span-cores": cores.maximal_members, "groups": cores.group_members}
        if of not in listings:
            raise InputError(f"Purity is of {' or of '.join(map(repr, listings))}, not of {of!r}.")
        top, self._offsets, self._people = listings[of](min_span)
        self._windows = cores.graph.arrays.windows
        # A span has no empty window, so it is a run of slots.
        self._first = np.searchsorted(self._windows, top.start)
        self._after = self._first + top.span

    def during(self, slots: range) -> "Curves":
        """The same curves on `slots` alone, which cost only as much as what spans those."""
        part, sizes = copy(self), np.diff(self._offsets)
        spans = (self._first < slots.stop) & (self._after > slots.start)
        part._offsets = np.append(0, np.cumsum(sizes[spans]))
        part._people = self._people[np.repeat(spans, sizes)]
        part._windows = self._windows[slots.start : slots.stop]
        part._first, part._after = (
            np.clip(ends[spans] - slots.start, 0, len(slots)) for ends in (self._first, self._after)
        )
        return part

    def of(self, codes: Int32s) -> Floats:
        """The curve's value in each slot, NaN in a gap."""
        share, code = _commonest(self._offsets, self._people, codes)
        total, count = self._spread(np.nan_to_num(share)), self._spread(1.0 * (code != UNKNOWN))
        # Rounding hides the error of the running sums, so that a pure curve is exactly 1.
        return np.round(total / np.where(count > 0, count, np.nan), 10)

    def frame(self, attribute: str, columns: pl.DataFrame) -> pl.DataFrame:
        """`columns`, which have a row per slot, with their windows and without their gaps."""
        window = pl.Series("window", self._windows, dtype=pl.Int64)
        return (
            window.to_frame().with_columns(attribute=pl.lit(attribute)).hstack(columns).drop_nans()
        )

    def _spread(self, values: Floats) -> Floats:
        """For each slot, the sum of `values` over the span-cores that span it."""
        size = len(self._windows) + 1
        steps = np.bincount(self._first, values, size) - np.bincount(self._after, values, size)
        return np.cumsum(steps[:-1], dtype=np.float64)


def _commonest(offsets: Int64s, people: Int32s, codes: Int32s) -> tuple[Floats, Int32s]:
    """The share and the code of the commonest known value in each list."""
    # Made here, since making them in the kernel would double the time that it takes to compile.
    shares = np.full(len(offsets) - 1, np.nan)
    winners = np.full(len(offsets) - 1, UNKNOWN, np.int32)
    _fill_commonest(offsets, people, codes, np.zeros(len(codes), np.int32), shares, winners)
    return shares, winners


@kernel
def _fill_commonest(
    offsets: Int64s, people: Int32s, codes: Int32s, tally: Int32s, shares: Floats, winners: Int32s
) -> None:
    """Linear in the lists. Invariant: `tally` is all zeros between them."""
    for core in range(len(offsets) - 1):
        members = people[offsets[core] : offsets[core + 1]]
        known = most = 0
        for person in members:
            code = codes[person]
            if code != UNKNOWN:
                known += 1
                tally[code] += 1
                if tally[code] > most or (tally[code] == most and code < winners[core]):
                    most, winners[core] = tally[code], code
        for person in members:
            tally[max(codes[person], 0)] = 0
        if known:
            shares[core] = most / known
