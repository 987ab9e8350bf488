"""The roles found so far, and what the other columns look like beside them."""

from copy import copy

import numpy as np
import polars as pl

from spancores.arrays import Floats
from spancores.formats.tables import Table
from spancores.lazy import cached_property
from spancores.reading.columns import evidence, vocabulary
from spancores.reading.columns.evidence import Column
from spancores.reading.columns.roles import CLOCK_PARTS, DATE_PARTS, IGNORED, TIMES, is_attribute
from spancores.reading.shapes.owners import owners
from spancores.wording import quoted

# Roughly what each role counts, in seconds. It is exact enough to put rows in order.
_SECONDS = {"year": 372 * 86_400, "month": 31 * 86_400, "day": 86_400, "date": 86_400}
_SECONDS |= {"hour": 3600, "minute": 60, "second": 1, "time": 1}


class Guess:
    """`roles` maps the places of some `columns`, a sample of the first of `tables`, to their roles.

    The sample may be the whole table. If `is_named`, names gave some of the roles.
    """

    def __init__(self, columns: list[Column], tables: list[Table], *, is_whole: bool) -> None:
        self.columns, self.tables, self.name = columns, tables, tables[0].name
        self.is_whole, self.is_named = is_whole, False
        self.roles: dict[int, str] = {}

    def changed(self, change: dict[int, str]) -> "Guess":
        """A copy in which some columns have other roles, or none."""
        other = copy(self)
        other.roles = {n: role for n, role in (self.roles | change).items() if role != IGNORED}
        return other

    @cached_property
    def usable(self) -> list[int]:
        """The columns that have values, but for row numbers and what is named as a measure."""
        filled = [n for n, column in enumerate(self.columns) if column.kind != "blank"]
        for first in (self.columns[n] for n in filled[:1] if len(filled) > 3):
            is_dated = first.kind in ("date", "clock") or evidence.unix_unit(first.median)
            is_counted = any(column.name for column in self.columns) or first.is_row_numbers
            if vocabulary.is_index(first.name) and is_counted and not is_dated:
                filled = filled[1:]
        return [n for n in filled if not vocabulary.is_measure(self.columns[n].name)]

    @property
    def has_time(self) -> bool:
        """Whether the roles give a time, whole or in parts."""
        return bool(self.places(*TIMES, *CLOCK_PARTS, *DATE_PARTS))

    def called(self, *places: int) -> str:
        """A column or two, as messages name them."""
        names = [self.columns[n].name for n in places]
        if len(places) > 1:
            numbers = " and ".join(str(n + 1) for n in places)
            return " and ".join(map(quoted, names)) if all(names) else f"columns {numbers}"
        return (f"{quoted(names[0])} in " if names[0] else "") + f"column {places[0] + 1}"

    def free(self, *kinds: str) -> list[int]:
        """The columns with no role yet, of the given kinds or of any."""
        free = [n for n in self.usable if n not in self.roles]
        return [n for n in free if not kinds or self.columns[n].kind in kinds]

    def places(self, *roles: str) -> list[int]:
        """The places of the columns that have one of `roles`."""
        found = sorted(n for n, role in self.roles.items() if role in roles)
        return [n for n in found if not is_attribute(self.roles[n], self.words)]

    def attribute_places(self) -> list[int]:
        """The places of the columns of attributes."""
        return [n for n, role in self.roles.items() if is_attribute(role, self.words)]

    @property
    def words(self) -> list[str]:
        """The role of every column."""
        return [self.roles.get(n, IGNORED) for n in range(len(self.columns))]

    def having(self, *roles: str) -> list[Column]:
        """The columns that have one of `roles`."""
        return [self.columns[n] for n in self.places(*roles)]

    def for_time(self, kind: str) -> list[int]:
        """The free columns of a kind whose names let them be times."""
        return [n for n in self.free(kind) if vocabulary.may_be_time(self.columns[n].name)]

    def for_people(self) -> list[int]:
        """The free columns whose names let them be people."""
        free = self.free("text", "number")
        return [n for n in free if vocabulary.may_be_person(self.columns[n].name)]

    def follows(self, start: int, end: int) -> bool:
        """Whether a later column could end what an earlier one starts."""
        return start < end and evidence.could_end(self.columns[start], self.columns[end])

    def seconds_of(self, n: int) -> Floats:
        """The values of a column, with NaN for those that are no number or time."""
        return self.columns[n].values.to_numpy()

    def seconds(self) -> Floats:
        """The times that the roles give, near enough to put rows in order."""
        firsts = {role: found[0] for role in _SECONDS if (found := self.places(role))}
        total = np.zeros(len(self.columns[0].values))
        for role, n in firsts.items():
            scale = _SECONDS[role] if self.columns[n].kind == "number" else 1
            total += scale * self.seconds_of(n) if self.columns[n].kind != "text" else 0
        for half in self.having("ampm")[:1]:
            is_late = half.spread.str.to_lowercase().replace(vocabulary.HALVES) == "pm"
            total += 43_200 * (
                is_late.fill_null(False).to_numpy() * 1.0 - (total % 86_400 >= 43_200)
            )
        return total

    def restarts(self, time: int, *days: int) -> bool:
        """Whether the times of different days overlap, so that each counts from its own start."""
        frame = pl.DataFrame({str(n): self.columns[n].values for n in (*days, time)})
        spans = frame.group_by(map(str, days)).agg(low=pl.min(str(time)), high=pl.max(str(time)))
        spans = spans.sort("low" if len(days) > 1 else str(days[0]))
        return bool((spans["low"] < spans["high"].shift()).any())

    def is_about_people(self, places: list[int]) -> bool:
        """Whether each of these columns only says something of one of the people in its row."""
        people = self.having("i", "j", "person", "place")
        return all(any(side.determines(self.columns[n]) for side in people) for n in places)

    def numbers_pairs(self, n: int) -> bool:
        """Whether a column only numbers the pairs, or one side of them."""
        return any(self.columns[n].determines(side) for side in self.having("i", "j", "person"))

    def could_be_ids(self, n: int) -> bool:
        """Whether the values of a column could be ids of people or places."""
        column = self.columns[n]
        is_time = column.kind == "number" and evidence.unix_unit(column.median)
        return column.is_whole and not (is_time or column.is_constant or column.is_halves)

    def is_label(self, n: int) -> bool:
        """Whether a column is a constant, counts along with the time, or only numbers moments."""
        column = self.columns[n]
        if column.is_constant or column.kind != "number":
            return column.is_constant
        others = [c for c in self.columns if c is not column and c.kind != "text"]
        if column.is_sorted and len(column.ids) >= 5 and np.diff(column.numbers[:200]).max() == 1:
            return any(other.is_sorted and not other.is_constant for other in others)
        times = [time for time in self.having("time") if not time.is_constant]
        return len(column.text) >= 8 and any(map(column.determines, times))

    def as_person(self, n: int) -> tuple[int, int]:
        """How much more a column is like people than places: by its name, and then by its ids."""
        name = self.columns[n].name
        is_named = vocabulary.is_surely_person(name) - vocabulary.is_place(name) * 2
        return is_named - vocabulary.says_otherwise(name), len(self.columns[n].ids)

    def holds_owners(self, n: int) -> bool:
        """Whether a column has the ids in the other files' names, and not that in its own."""
        column = self.columns[n]
        own, *others = owners(self.tables, column) or [""]
        known = column.ids.intersection(others)
        is_listed = any(own in each.ids for each in (column, *self.having("i", "j")))
        return not is_listed and 2 * len(known) >= min(len(others), len(column.ids)) > 0
