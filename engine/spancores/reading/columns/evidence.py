"""What the values of a column suggest that it holds."""

import re

import numpy as np
import polars as pl

from spancores.arrays import Flags, Floats
from spancores.formats.cells import MISSING, Kind, commonest_kind
from spancores.formats.dates import COMPACT_PATTERN, parse_clocks, parse_dates
from spancores.lazy import cached_property
from spancores.reading.columns.vocabulary import HALVES, SWITCHES
from spancores.wording import quoted

CLEAN = 1  # a `kinship` above this has common ids and no self-contacts
PARTING = r"[,;|\s]"
ITEM = r"""[^,;|\s\[\](){}"']+"""

_UNIX_SECONDS = (6.3e8, 4.2e9)  # 1990 to 2103
_FIRST_CELLS = 200
_ROWS_OF_PAIRS = 20_000


def unix_unit(number: float) -> str | None:
    """The unit in which `number` is a recent Unix time, if there is one."""
    low, high = _UNIX_SECONDS
    scales = {"s": 1, "ms": 1e3, "us": 1e6, "ns": 1e9}
    return next((unit for unit, scale in scales.items() if low <= number / scale <= high), None)


class Column:
    """A sample of one column. Each measure is taken when first asked for."""

    def __init__(self, text: pl.Series, name: str = "") -> None:
        self.text = text
        self.name = name

    @cached_property
    def glimpse(self) -> pl.Series:
        """A few hundred values from all over the sample, none of them missing."""
        values = self.text.drop_nulls()
        values = values.gather_every(len(values) // 200 + 1)
        return values.filter(~values.str.to_lowercase().is_in(MISSING))

    @cached_property
    def kind(self) -> Kind:
        """What most cells look like."""
        return commonest_kind(self.glimpse.gather_every(len(self.glimpse) // 40 + 1))

    @cached_property
    def is_compact_dates(self) -> bool:
        """Whether the cells are dates such as 20240318."""
        return self.glimpse.str.contains(COMPACT_PATTERN).sum() > 0.9 * len(self.glimpse)

    @property
    def is_dates_alone(self) -> bool:
        """Whether the cells are dates with no time of day, or all at midnight."""
        if self.kind == "date":
            return not self.glimpse.str.contains("[1-9]0?[:h]|:0?[1-9]|[tT][0-9]*[1-9]").any()
        return self.is_compact_dates and bool((self.glimpse.str.len_bytes() == 8).all())

    @property
    def is_timeset(self) -> bool:
        """Whether the cells are Gephi's sets of times, such as <[0, 600]>."""
        cells = self.glimpse
        return (
            self.kind == "text" and cells.str.contains(r"^<[\[(].*[\])]>$").sum() > len(cells) / 2
        )

    @cached_property
    def states(self) -> pl.Series:
        """The distinct cells of the first rows, in lower case and in order of appearance."""
        cells = self.text.head(_ROWS_OF_PAIRS).drop_nulls()
        return cells.unique(maintain_order=True).str.to_lowercase().unique(maintain_order=True)

    @property
    def is_switch(self) -> bool:
        """Whether the cells are a word for a start and one for a stop, and more than a flag."""
        is_flag = self.states.is_in(["0", "0.0", "false"]).any()
        return {SWITCHES.get(word) for word in self.states.head(3)} == {True, False} and not is_flag

    @property
    def is_halves(self) -> bool:
        """Whether the cells are AM and PM."""
        return 0 < len(self.states) <= 4 and self.states.is_in(list(HALVES)).all()

    @cached_property
    def is_constant(self) -> bool:
        """Whether the column has just one value."""
        return self.glimpse.n_unique() <= 1 and self.text.drop_nulls().n_unique() == 1

    @cached_property
    def ids(self) -> set[str]:
        """The distinct cells of a few thousand rows from all over the sample."""
        cells = self.text.gather_every(len(self.text) // 5000 + 1).drop_nulls().unique()
        return {cell.removesuffix(".0") for cell in cells}

    @cached_property
    def spread(self) -> pl.Series:
        """The first cells and a few thousand of the others, in order."""
        rest = self.text.slice(_FIRST_CELLS)
        return pl.concat([self.text.head(_FIRST_CELLS), rest.gather_every(len(rest) // 5000 + 1)])

    @cached_property
    def values(self) -> pl.Series:
        """The `spread` cells as numbers or null, with dates and times of day in seconds."""
        if self.kind == "clock":
            return parse_clocks(self.spread)["time"] / 1e6
        if self.kind == "date":
            orders = (
                parse_dates(self.spread, f"{part}-first")["time"] for part in ("day", "month")
            )
            return min(orders, key=lambda times: (times.null_count(), times.std() or 0)) / 1e6
        return as_numbers(self.spread)

    @cached_property
    def numbers(self) -> Floats:
        """The cells that are numbers, or a lone zero if none is."""
        numbers = self.values.drop_nulls().to_numpy()
        return numbers if len(numbers) else np.zeros(1)

    @cached_property
    def median(self) -> float:
        """The middle number."""
        return float(np.median(self.numbers))

    @cached_property
    def is_whole(self) -> bool:
        """Whether the column could number people: no fractions, and few negatives but -1, -2."""
        return bool((self.numbers == np.floor(self.numbers)).all()) and self.median >= -2

    @cached_property
    def step(self) -> int:
        """The greatest step on whose multiples the numbers lie, counting from the first."""
        if not self.is_whole or np.abs(self.numbers).max() > 2**53:
            return 0
        numbers = self.numbers.astype(np.int64)
        # Any two numbers lie on some grid, so a pair counts only on a round one.
        step = int(np.gcd.reduce(numbers - numbers[0]))
        return step if step < 2 or step % 10 == 0 or len(np.unique(numbers)) > 3 else 1

    @property
    def is_sorted(self) -> bool:
        """Whether the numbers never fall."""
        return bool((np.diff(self.numbers) >= 0).all())

    @property
    def is_row_numbers(self) -> bool:
        """Whether the column counts the rows."""
        numbers = self.numbers[:_FIRST_CELLS]
        return len(numbers) > 3 and numbers[0] in (0, 1) and bool((np.diff(numbers) == 1).all())

    def is_time_beside(self, person: "Column") -> bool:
        """Whether these numbers have a mark of times that a column of people lacks."""
        if self.kind != "number" or self.glimpse.str.contains(r"^0[0-9]+$").any():
            return False
        if person.kind != "number":
            return self.median >= 0
        return (
            (not self.is_whole and person.is_whole and self.median >= 0)
            or (self.step >= 5 and person.step < 5)
            or (unix_unit(self.median) is not None and unix_unit(person.median) is None)
            or self.median > 50 * max(person.numbers.max(), 20)
        )

    def likeness(self, other: "Column") -> float:
        """From 0 to 1, how much the two look like draws from one set of people."""
        if self.kind == other.kind == "number":
            return min(self._share_within(other), other._share_within(self))
        ours, theirs = set(self.text.head(2000)) - {None}, set(other.text.head(2000)) - {None}
        return len(ours & theirs) / max(min(len(ours), len(theirs)), 1)

    def is_foreign_to(self, other: "Column") -> bool:
        """Whether the two have no value in common."""
        if set(self.glimpse) & set(other.glimpse):
            return False
        return not self.text.is_in(other.text.implode()).any()

    def determines(self, other: "Column") -> bool:
        """Whether its values recur, and each goes with one value of `other`."""
        pairs = pl.DataFrame({"own": self.spread, "other": other.spread}).drop_nulls()
        known = pairs["own"].n_unique()
        return pairs.height >= 1.5 * known + 1 and pairs.n_unique() <= 1.1 * known

    def _share_within(self, other: "Column") -> float:
        low, high = other.numbers.min(), other.numbers.max()
        return float(((self.numbers >= low) & (self.numbers <= high)).mean())

    def ties(self, other: "Column") -> int:
        """The number of rows in which the two columns are equal."""
        return int((self.text == other.text).sum())


def plain_numbers(text: pl.Series) -> pl.Series:
    """Numbers with a decimal comma, or with spaces between thousands, as programs write them."""
    plain = text.str.normalize("NFKC").str.replace_all(r"\b ([0-9]{3})\b", "$1")
    return plain.str.replace_many([",", "\N{MINUS SIGN}"], [".", "-"])


def as_numbers(text: pl.Series) -> pl.Series:
    """Each cell as a finite number, or null."""
    values = text.cast(pl.Float64, strict=False)
    if values.null_count() > text.null_count():
        values = plain_numbers(text).cast(pl.Float64, strict=False)
    return values.set(~values.is_finite().fill_null(True), None)


def are_attributes(people: tuple[Column, Column], values: tuple[Column, Column]) -> bool:
    """Whether two columns give each person much the same value, on whichever side they are."""
    ids, texts = (
        pl.concat([c.text.head(2000).alias("") for c in pair]) for pair in (people, values)
    )
    pairs = pl.DataFrame({"id": ids, "value": texts.str.to_lowercase()}).drop_nulls().unique()
    known = pairs["id"].n_unique()
    is_plain = all(column.kind in ("text", "number") for column in values)
    return is_plain and 0 < pairs.height <= 1.1 * known + (known > 3)


def could_be_people(one: Column, other: Column) -> bool:
    """Whether two columns could be the two sides of contacts."""
    if one.ties(other) > 0.5 * len(one.text) or (one.kind == "number" and one.is_row_numbers):
        return False
    if one.kind != other.kind:
        return one.likeness(other) > 0
    if one.kind == "text":
        return True
    is_time = any(c.step >= 5 or not c.is_whole or unix_unit(c.median) for c in (one, other))
    return not (is_time or one.is_time_beside(other) or other.is_time_beside(one))


def kinship(one: Column, other: Column) -> float:
    """How well two columns do as the sides of contacts: 0 if not at all, and at most 2.

    It is the share of ids that they have in common, and 1 more if nobody meets themselves.
    """
    common = len(one.ids & other.ids)
    if not common or not could_be_people(one, other):
        return 0
    return common / len(one.ids | other.ids) + (one.ties(other) <= len(one.text) // 1000)


def turns(i: Column, j: Column, column: Column) -> int:
    """How often a column of two values changes for a pair, or 0 unless it nearly always does."""
    if len(column.states) != 2:
        return 0
    rows = pl.DataFrame({"i": i.text, "j": j.text, "state": column.text}).head(_ROWS_OF_PAIRS)
    state = pl.col("state").str.to_lowercase()
    either_way = [pl.min_horizontal("i", "j"), pl.max_horizontal("i", "j").alias("j")]
    for pairs in (rows.with_columns(either_way), rows):
        marks = pairs.select(
            opens=state == column.states[0], turn=state != state.shift().over("i", "j")
        )
        opens, later = marks.filter(pl.col("turn").is_null())["opens"], marks["turn"].drop_nulls()
        if opens.sum() >= 0.85 * len(opens) and later.sum() >= 0.85 * len(later) > 0:
            return int(later.sum())
    return 0


def open_first(i: Column, j: Column, column: Column) -> bool:
    """Whether the first row of every pair has the value of the very first row."""
    rows = pl.DataFrame({"i": i.text, "j": j.text, "state": column.text}).head(_ROWS_OF_PAIRS)
    pair = [pl.min_horizontal("i", "j"), pl.max_horizontal("i", "j").alias("j")]
    return rows.group_by(pair).agg(pl.first("state"))["state"].n_unique() == 1


def changes(column: Column) -> Flags:
    """Whether each of the `spread` cells differs from the one before."""
    return column.spread.ne_missing(column.spread.shift()).to_numpy()[1:]


def overlap(people: list[Column], times: Floats, lengths: Column) -> float:
    """The share of a pair's next contacts that would start before `lengths` were over."""
    sides = {str(n): column.spread for n, column in enumerate(people)} or {"": lengths.spread}
    rows = pl.DataFrame(sides | {"time": times, "length": lengths.values}).head(_FIRST_CELLS)
    gap = pl.col("time").shift(-1).over(list(sides)) - pl.col("time")
    rows = rows.sort("time").with_columns(gap=gap).filter(pl.col("gap") > 0)
    return int((rows["gap"] < rows["length"]).sum()) / max(rows.height, 1)


def ties_by_chance(column: Column, *others: Column) -> float:
    """In how many rows `column` would equal one of `others`, if their rows were unrelated."""
    shares = pl.concat([other.spread.alias("id") for other in others]).value_counts()
    found = column.spread.alias("id").to_frame().join(shares, on="id")["count"].sum()
    return float(found) * len(column.text) / len(column.spread) ** 2


def items(cells: set[str]) -> set[str]:
    """The ids in cells that may list several."""
    return {item for cell in cells for item in re.findall(ITEM, cell)}


def list_among(ids: set[str], cells: set[str]) -> str | None:
    """One of `cells` for a message, if they list several of the same people as `ids` do.

    The words of names keep their places, as first names and last names. Members do not.
    """
    if not re.search(PARTING, "".join(cells)):
        return None
    places: dict[str, set[int]] = {}
    for id in ids:
        for place, item in enumerate(re.findall(ITEM, id)):
            places.setdefault(item, set()).add(place)
    lists = {cell: found for cell in sorted(cells) if len(found := re.findall(ITEM, cell)) > 1}
    later = {item for found in lists.values() for item in found[1:]}
    moved = {item for item in later if len(places[item]) > 1}
    if not lists or 2 * len(moved) < len(later):
        return None
    # In "Team 1 2" the numbers move too, but no list starts with one of them.
    starts = {found[0] for found in lists.values()}
    return quoted(next(iter(lists))) if starts & (later | ids) else None


def could_end(start: Column, end: Column) -> bool:
    """Whether the second column could end what the first starts."""
    lead = (end.values - start.values).drop_nulls().to_numpy()
    if start.kind != end.kind or not lead.any():
        return False
    if start.kind == "clock":
        lead = np.where(lead < -18 * 3600, 0, lead)  # Past midnight.
    is_near = start.kind != "number" or unix_unit(start.median) == unix_unit(end.median)
    return is_near and bool((lead >= 0).mean() > (0.95 if start.kind == "number" else 0.6))


def could_be_durations(column: Column) -> bool:
    """A signal strength is negative, and a weight that is always 1 says nothing."""
    if column.kind != "number":
        return False
    low, high = column.numbers.min(), column.numbers.max()
    return bool(low >= 0 and (low < high or low >= 5))
