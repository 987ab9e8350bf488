"""How much lasting contact there is between the values of an attribute."""

from collections.abc import Sequence

import numpy as np
import polars as pl

from spancores.analysis.lasting import edges_among, lasting_graph
from spancores.analysis.measured import MeasuredTime, measure
from spancores.analysis.purity import UNKNOWN, value_codes, value_names, values_of
from spancores.arrays import Flags
from spancores.cores.decomposition import Decomposition
from spancores.errors import InputError
from spancores.record.contacts import Contacts
from spancores.record.durations import MINUTE
from spancores.record.graph import TemporalGraph
from spancores.wording import listed, quoted


def mixing(
    cores: Decomposition,
    attribute: str,
    min_span: int = 2,
    min_order: int = 1,
    *,
    expected: bool = False,
    among: str | None = None,
    contacts: Contacts | None = None,
) -> pl.DataFrame:
    """Add up the `minutes` of lasting edges between each two values `a` and `b` of `attribute`.

    Each pair of values that has any is listed once, with `a <= b`. People whose value is unknown
    are left out. An edge counts for its whole window. `min_span` and `min_order` say which edges
    are lasting, as in `lasting_edges`.

    Values with more people get more minutes. `expected=True` allows for that with two more
    columns: the number of possible `pairs` of people, and the `ratio` of the row's share of all
    minutes to its share of all pairs, which is 1 if it is as expected. With `among="class=5B"`,
    only the edges and the pairs between two such people count.

    If you give the `contacts` that the graph was made from, the last column, `measured_minutes`,
    is the time that the sensors saw on those edges. It is null if the record does not tell.

    >>> import spancores as sc
    >>> cores = sc.decompose(sc.load("demo-school").to_graph("5m"))
    >>> sc.mixing(cores, "gender").select("a", "b").rows()
    [('F', 'F'), ('F', 'M'), ('M', 'M')]
    >>> sc.mixing(cores, "gender", expected=True, among="class=1A").columns
    ['a', 'b', 'minutes', 'pairs', 'ratio']
    """
    graph, lasting = cores.graph, lasting_graph(cores, min_span, min_order)
    people = np.zeros(graph.n_people, np.bool_)
    people[graph.arrays.u] = people[graph.arrays.v] = True
    if among is not None:
        people &= people_with(graph, among)
    measured = None if contacts is None or contacts.why_unmeasured else measure(contacts, graph)
    if expected:
        frame = against_expected(lasting, attribute, people, measured=measured)
    else:
        frame = minutes_between(edges_among(lasting, people), attribute, measured)
    if contacts is not None and measured is None:
        return frame.with_columns(measured_minutes=pl.lit(None, pl.Float64))
    return frame


def people_with(graph: TemporalGraph, condition: str) -> Flags:
    """Flag the people who meet a `condition` such as "class=5B". Somebody must meet it."""
    names = [name for name in graph.attributes if str(condition).startswith(f"{name}=")]
    if not names:
        known = f"the attributes are {listed(graph.attributes)}"
        raise InputError(
            f"{quoted(str(condition))} is not an attribute and a value, such as class=5B: "
            f"{known if graph.attributes else 'this record has no attributes'}."
        )
    name = max(names, key=len)
    values, value = values_of(graph, name), condition.removeprefix(f"{name}=")
    flags = (values == value).fill_null(False).to_numpy()
    if not flags.any():
        known = listed(value_names(values).to_list())
        raise InputError(f"Nobody's {name} is {quoted(value)}: choose from {known}.")
    return flags


def minutes_between(
    graph: TemporalGraph, attribute: str, measured: MeasuredTime | None = None
) -> pl.DataFrame:
    """The frame of `mixing`, from all the edges of `graph`, and with any `measured` time."""
    values = values_of(graph, attribute)
    codes, names = value_codes(values), value_names(values)
    one, other = codes[graph.arrays.u], codes[graph.arrays.v]
    edges = pl.DataFrame({"a": np.minimum(one, other), "b": np.maximum(one, other)})
    sums = {"minutes": pl.len().cast(pl.Float64) * graph.timeline.width / MINUTE}
    if measured is not None:
        edges = edges.with_columns(measured=measured.minutes(graph))
        # Rounding hides the error of adding up thirds of a minute.
        sums["measured_minutes"] = pl.col("measured").sum().round(6)
    return (
        edges.filter(pl.col("a") != UNKNOWN)
        .group_by("a", "b")
        .agg(**sums)
        .sort("a", "b")
        .with_columns(pl.lit(names).gather(pl.col(end)).alias(end) for end in "ab")
    )


def against_expected(
    graph: TemporalGraph,
    attribute: str,
    people: Flags,
    drawn: Sequence[str] = (),
    measured: MeasuredTime | None = None,
) -> pl.DataFrame:
    """The frame of `mixing(expected=True)`, from the edges of `graph` among the flagged `people`.

    Two of the values in `drawn` have a row even with no minutes, if they have a possible pair.
    """
    minutes = minutes_between(edges_among(graph, people), attribute, measured)
    values = values_of(graph, attribute).filter(people).drop_nulls()
    sizes = values.value_counts(name="people").cast({"people": pl.Int64})
    shown = sizes.filter(pl.col("value").is_in(list(drawn))).select(a="value")
    cells = shown.join(shown.select(b="a"), how="cross").filter(pl.col("a") <= pl.col("b"))
    of_a, of_b = pl.col("people"), pl.col("people_right")
    pairs = pl.when(pl.col("a") == pl.col("b")).then(of_a * (of_a - 1) // 2).otherwise(of_a * of_b)
    all_pairs = len(values) * (len(values) - 1) // 2
    ratio = pl.col("minutes") / pl.col("minutes").sum() * all_pairs / pl.col("pairs")
    return (
        minutes.join(cells, on=["a", "b"], how="full", coalesce=True)
        .join(sizes, left_on="a", right_on="value")
        .join(sizes, left_on="b", right_on="value")
        .with_columns(pl.col(minutes.columns[2:]).fill_null(0), pairs=pairs)
        .filter(pl.col("pairs") > 0)
        .with_columns(ratio=ratio.fill_nan(None))
        .select("a", "b", "minutes", "pairs", "ratio", *minutes.columns[3:])
        .sort("a", "b")
    )


def both_ways(minutes: pl.DataFrame) -> pl.DataFrame:
    """A frame like `mixing`'s with each row also reversed, so that a value's own comes twice."""
    return pl.concat([minutes, minutes.with_columns(a="b", b="a")])


def outward_shares(minutes: pl.DataFrame) -> pl.DataFrame:
    """From a frame like `mixing`'s: how much of each `value`'s contact is with other values.

    `minutes` sums its people's own minutes, so an edge between two of them counts for both. Of
    those, `minutes_with_others` are `percent`. The highest share comes first. If the frame has
    measured time, the same three columns follow for that, each with `measured_` before its name.
    """

    def shares(prefix: str) -> list[pl.Expr]:
        column = pl.col(f"{prefix}minutes")
        outward = column.filter(pl.col("a") != pl.col("b")).sum()
        return [
            column.sum(),
            outward.alias(f"{prefix}minutes_with_others"),
            (100 * outward / column.sum()).fill_nan(None).alias(f"{prefix}percent"),
        ]

    measured = shares("measured_") if "measured_minutes" in minutes else []
    return (
        both_ways(minutes)
        .group_by(value="a")
        .agg(*shares(""), *measured)
        .sort("percent", "value", descending=[True, False])
    )
