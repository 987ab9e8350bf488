"""Guess the role of each column, from its name and from its values. In doubt, refuse.

Values alone never overrule a name that says something else, and never choose between columns
that fit equally well.
"""

from contextlib import suppress
from copy import copy
from itertools import pairwise

import numpy as np

from spancores.errors import InputError
from spancores.reading.columns import evidence, vocabulary
from spancores.reading.columns.evidence import Column
from spancores.reading.columns.likelihood import likely_roles
from spancores.reading.columns.roles import IGNORED, ROLES, Roles, spelled
from spancores.reading.doubts import Doubt
from spancores.wording import option

_TIMES = ("time", "window", "timeset")
_WEEKDAY = r"(?i)^(mon|tue|wed|thu|fri|sat|sun)([a-z]{0,3}day)?\.?$"


def guess_roles(columns: list[Column], name: str, *, is_konect: bool, has_clock: bool) -> Roles:
    """The roles of `columns`, which are from the table called `name`.

    `has_clock` says that an option states what its numbers count, so they are no windows.
    """
    if sum(column.kind != "blank" for column in columns) < 3:
        raise InputError(
            f"{name} has fewer than three columns with values, but a contact needs a time and two "
            "people."
        )
    guess = _Guess(columns, name)
    guess.times_by_name(has_clock)
    guess.people_by_name()
    is_named = bool(guess.roles)
    if is_konect and not is_named and len(columns) == 4:
        guess.roles = {0: "i", 1: "j", 3: "time"}
    guess.times_by_spelling()
    guess.people_by_values()
    guess.switches()
    guess.attributes()
    guess.times_by_values()
    guess.dates()
    if not is_konect or is_named or len(columns) != 4:
        guess.ends(is_named)
    return Roles(tuple(guess.roles.get(n, IGNORED) for n in range(len(columns))))


class _Guess:
    """The roles found so far. Each step fills in only what is still open."""

    def __init__(self, columns: list[Column], name: str) -> None:
        self.columns = columns
        self.name = name
        self.roles: dict[int, str] = {}
        filled = [n for n, column in enumerate(columns) if column.kind != "blank"]
        first = columns[filled[0]]
        is_named = any(column.name for column in columns)
        has_index = len(filled) > 3 and vocabulary.is_index(first.name)
        filled = filled[1:] if has_index and (is_named or first.is_row_numbers) else filled
        self.usable = [n for n in filled if not vocabulary.is_measure(columns[n].name)]

    def free(self, *kinds: str) -> list[int]:
        """The columns with no role yet, of the given kinds or of any."""
        free = [n for n in self.usable if n not in self.roles]
        return [n for n in free if not kinds or self.columns[n].kind in kinds]

    def having(self, *roles: str) -> list[Column]:
        """The columns that have one of `roles`."""
        return [self.columns[n] for n, role in sorted(self.roles.items()) if role in roles]

    def doubt(self, reason: str, *readings: dict[int, str]) -> Doubt:
        """The refusal to choose between `readings`, or else between all that are likely."""
        likely = readings or [
            reading
            for roles in likely_roles(self.columns, self.free(), self.roles)[:4]
            for reading in self._completed(roles)
        ]
        remedy = "" if likely else "check that each row has a time and two people"
        return Doubt(f"In {self.name}, {reason}", "columns", [*map(spelled, likely)], remedy)

    def _completed(self, roles: dict[int, str]) -> list[dict[int, str]]:
        """The readings with these people and this time: with ends, as windows, and as they are."""
        guess = copy(self)
        guess.roles = dict(roles)
        guess.switches()
        with suppress(InputError):
            guess.dates()
        roles = guess.roles
        time = next((n for n in roles if roles[n] == "time"), None)
        if time is None or len(roles) > 3 or self.columns[time].kind != "number":
            return [roles]
        if time + 1 in guess.free("number") and self._follows(time, time + 1):
            return [roles | {time + 1: "end"}, roles]
        are_steps = self.columns[time].step == 1 and self.columns[time].median < 1e5
        return [roles | {time: "window"}, roles] if are_steps else [roles]

    def no_times(self) -> InputError:
        """The refusal of a table in which nothing looks like a time."""
        return InputError(
            f"No column of {self.name} holds times: export it with a time in each row, as a number "
            f"or a date such as 2024-03-18 08:00:20, or set {option('columns')} if one does."
        )

    def no_people(self) -> InputError:
        """The refusal of a table in which no two columns can be the sides of contacts."""
        reason = "no two columns hold the same kind of thing, as the two people of a contact do"
        ids = [c.text for c in self.columns if vocabulary.is_person(c.name)]
        has_attributes = any(vocabulary.is_attribute(column.name) for column in self.columns)
        if has_attributes and any(text.is_unique().all() for text in ids):
            return InputError(
                f"In {self.name}, {reason}. It looks like a people file, with a row for each "
                f"person: give it as {option('people')}, beside the contacts."
            )
        if likely_roles(self.columns, self.free(), self.roles):
            reason = "it is not clear which two columns hold the people"
        return self.doubt(reason)

    def times_by_name(self, has_clock: bool) -> None:
        """The time or the window, and the end or the duration, where the header names them."""
        names = {n: column.name for n, column in enumerate(self.columns)}
        if timesets := [n for n in self.usable if self.columns[n].is_timeset]:
            self.roles[timesets[0]] = "timeset"
            return
        ends = [n for n in names if vocabulary.is_end(names[n])]
        durations = [n for n in names if vocabulary.is_duration(names[n])]
        ranks = {n: vocabulary.time_rank(names[n]) for n in self.usable if n not in durations}
        ranked = sorted((rank, n) for n, rank in ranks.items() if rank is not None)
        units = [n for _, n in ranked if vocabulary.is_unit(names[n])]
        timed = [(rank, n) for rank, n in ranked if not self.columns[n].is_dates_alone]
        if timed and timed[0][1] in units and len(units) > 1:
            raise InputError(
                f"{self.name} spreads its times over columns of hours, minutes or seconds: "
                "join them into one, such as 08:00:20."
            )
        # A date with no time of day is the time only if nothing finer stands beside it.
        ranked = timed if timed or self.free("clock") else ranked
        if ranked:
            best = [n for rank, n in ranked if rank == ranked[0][0]]
            self.roles[self._rather_clock(best)] = "time"
        elif windows := [n for n in names if vocabulary.is_window(names[n])]:
            column, is_sure = self.columns[windows[0]], names[windows[0]].lower() == "window"
            is_number = column.kind == "number" and column.is_whole
            is_timed = column.step >= 5 or evidence.unix_unit(column.median)
            is_window = is_number and (is_sure or not (is_timed or has_clock or ends or durations))
            self.roles[windows[0]] = "window" if is_window else "time"
            if is_window and is_timed and "windows" not in names.values():
                self.people_by_name()
                self.people_by_values()
                timed_roles = self.roles | {windows[0]: "time"}
                raise self.doubt("the windows may be numbers or times", timed_roles, self.roles)
            if is_sure:
                return
        if ends:
            self.roles[self._rather_clock(ends)] = "end"
        elif durations:
            self.roles[durations[0]] = "duration"

    def _rather_clock(self, candidates: list[int]) -> int:
        """Of "start date" and "start time", the second is the time."""
        return next((n for n in candidates if self.columns[n].kind == "clock"), candidates[0])

    def people_by_name(self) -> None:
        """Names such as "source" settle it. Vaguer ones, such as "from", need fitting values."""
        free = self.free("text", "number")
        twins = vocabulary.twins([column.name for column in self.columns])
        # A single letter, as in n1 and n2, may as well stand for a count.
        for a, b, stem in sorted(twins, key=lambda twin: len(twin[2]) == 1):
            sides = [vocabulary.is_side(self.columns[n].name) for n in (a, b)]
            is_sure = all(sides) or vocabulary.is_person(stem)
            is_free = any(sides) or {a, b} <= set(free)
            is_likely = not stem and is_free and self._could_be_people(a, b)
            if not {a, b} & set(self.roles) and (is_sure or is_likely):
                self.roles |= {a: "i", b: "j"}
                return
        persons = [n for n in free if vocabulary.is_person(self.columns[n].name)]
        if len(persons) == 2 and self._could_be_people(*persons):
            self.roles |= {persons[0]: "i", persons[1]: "j"}

    def times_by_spelling(self) -> None:
        """The first column of times of day, or else of dates."""
        written = self._for_time("clock") or self._for_time("date")
        if written and not self.having(*_TIMES):
            self.roles[written[0]] = "time"

    def _for_time(self, kind: str) -> list[int]:
        return [n for n in self.free(kind) if vocabulary.may_be_time(self.columns[n].name)]

    def _for_people(self) -> list[int]:
        free = self.free("text", "number")
        return [n for n in free if vocabulary.may_be_person(self.columns[n].name)]

    def people_by_values(self) -> None:
        """The first two neighbouring columns that look like draws from one set of people."""
        if self.having("i"):
            return
        free, has_time = self._for_people(), bool(self.having(*_TIMES))
        if not has_time and len(free) == 3:
            self.roles[self._time_among_three(*free)] = "time"
            free = self._for_people()
        pairs = [(a, b) for a, b in pairwise(free) if len(free) == 2 or self._could_be_people(a, b)]
        alike = [(a, b) for a, b in pairs if self.columns[a].likeness(self.columns[b]) >= 0.3]
        # A later pair that is alike may be the classes of an earlier pair that does not seem so.
        if len(pairs) > 1 and pairs[0] not in alike and self._describes(pairs[0], pairs[0][1] + 1):
            alike = pairs[:1]
        if not alike and (len(pairs) != 1 or self._are_strangers(*pairs[0])):
            raise self.no_people()
        a, b = (alike or pairs)[0]
        is_marked = any(self.columns[n].is_time_beside(self.columns[a]) for n in self.free())
        if (self.columns[a].name or not (has_time or is_marked)) and self._has_rival(a, b, pairs):
            raise self.no_people()
        self.roles |= {a: "i", b: "j"}

    def _are_strangers(self, a: int, b: int) -> bool:
        """Whether two named columns have nothing in common, and one could not be people."""
        return bool(self.columns[a].name) and not self._could_be_people(a, b)

    def _has_rival(self, a: int, b: int, pairs: list[tuple[int, int]]) -> bool:
        """Whether these two have self-contacts or no common id, and another pair has neither."""

        def is_clean(one: Column, other: Column) -> bool:
            return bool(one.ids & other.ids) and one.ties(other) <= len(one.text) // 1000

        clean = [(c, d) for c, d in pairs if is_clean(self.columns[c], self.columns[d])]
        return bool(clean) and (a, b) not in clean and not self._describes((a, b), clean[0][0])

    def _could_be_people(self, a: int, b: int) -> bool:
        return evidence.could_be_people(self.columns[a], self.columns[b])

    def _time_among_three(self, a: int, b: int, c: int) -> int:
        numeric = [n for n in (a, b, c) if n in self._for_time("number")]
        if not numeric:
            raise self.no_times()
        if len(numeric) == 1:
            return numeric[0]
        first, middle, last = (self.columns[n] for n in (a, b, c))
        people = [middle] if len(numeric) == 3 else [self.columns[n] for n in numeric]
        marked = [n for n in numeric if any(map(self.columns[n].is_time_beside, people))]
        if len(numeric) == 3 and not marked and middle.is_time_beside(first):
            marked = [b] if middle.is_time_beside(last) else []
        if len(marked) == 1:
            return marked[0]
        # Small whole numbers throughout. A clue is true if it points to the first column.
        clues = set()
        if first.is_sorted != last.is_sorted and len(first.numbers) > 2:
            clues.add(first.is_sorted)
        if bool(first.ties(middle)) != bool(last.ties(middle)):
            clues.add(bool(first.ties(middle)))
        if abs(lead := last.likeness(middle) - first.likeness(middle)) > 0.4:
            clues.add(lead > 0)
        if len(clues) != 1 or marked or len(numeric) < 3:
            raise self.doubt("the time may be in the first column or in the last")
        return a if clues.pop() else c

    def _describes(self, people: tuple[int, int], first: int) -> bool:
        """Whether the columns `first` and the next are attributes of `people`."""
        if not {first, first + 1} <= set(self.free("text", "number")):
            return False
        one, other = self.columns[first : first + 2]
        if one.kind == "number" and (one.step >= 5 or one.median > 1000 or not one.likeness(other)):
            return False
        return evidence.are_attributes(
            (self.columns[people[0]], self.columns[people[1]]), (one, other)
        )

    def switches(self) -> None:
        """A word for a start and one for a stop, which take turns for each pair."""
        if self.having("end", "duration", "window", "timeset"):
            return
        for n, column in enumerate(self.columns):
            if n not in self.roles and column.is_switch and self._turns(n):
                self.roles[n] = "switch"
                return

    def _turns(self, n: int) -> int:
        i, j = self.having("i", "j")
        return evidence.turns(i, j, self.columns[n])

    def attributes(self) -> None:
        """Pairs of columns that each person keeps from contact to contact."""
        i, j = (next(n for n in self.roles if self.roles[n] == role) for role in "ij")
        people = (self.columns[i], self.columns[j])
        for a, b, stem in vocabulary.twins([column.name for column in self.columns]):
            values = (self.columns[a], self.columns[b])
            if {a, b} <= set(self.free()) and evidence.are_attributes(people, values):
                self._add_attribute(a, b, stem if len(stem) > 1 else None)
        for n in self.free():
            is_unnamed = not self.columns[n].name or self.columns[n].name.isdigit()
            if n > max(i, j) and is_unnamed and self._describes((i, j), n):
                self._add_attribute(n, n + 1, None)

    def _add_attribute(self, of_i: int, of_j: int, name: str | None) -> None:
        if of_i > of_j:
            # The first of an attribute's columns is that of i, and a contact has no direction.
            if set(self.roles.values()) - set(ROLES):
                return
            self.roles = {n: {"i": "j", "j": "i"}.get(r, r) for n, r in self.roles.items()}
        taken = {*self.roles.values(), *ROLES, "id"}
        if name is None:
            values = [value for n in (of_i, of_j) for value in self.columns[n].glimpse]
            name = "gender" if vocabulary.are_sexes(values) else "class"
        name = f"attribute {len(taken) - len(ROLES)}" if name in taken else name
        self.roles |= {of_i: name, of_j: name}

    def times_by_values(self) -> None:
        """Of the numbers that remain, those with the surest marks of times."""
        if self.having(*_TIMES):
            return
        numeric = self._for_time("number")
        person = self.having("i")[0]
        marked = [n for n in numeric if self.columns[n].is_time_beside(person)]
        marked = [n for n in marked if np.ptp(self.columns[n].numbers)] or marked
        unix = [n for n in marked if evidence.unix_unit(self.columns[n].median)]
        gridded = [n for n in marked if self.columns[n].step >= 5]
        likely = unix or gridded or marked or numeric
        if not likely:
            raise self.no_times()
        if len(likely) > 1 and not self._follows(*likely[:2]):
            raise self.doubt("it is not clear which column holds the time")
        self.roles[likely[0]] = "time"

    def _follows(self, start: int, end: int) -> bool:
        return start < end and evidence.could_end(self.columns[start], self.columns[end])

    def dates(self) -> None:
        """A time of day needs its day, if another column has it."""
        if not self.having("time"):
            return
        time = self.having("time")[0]
        days = [n for n in self.free("number") if vocabulary.is_day(self.columns[n].name)]
        dates = self._for_time("date") + [n for n in days if self.columns[n].is_compact_dates]
        if time.kind == "clock":
            dates = dates or days
        elif time.kind == "number" and time.numbers.max() < 86_400:
            dates = [n for n in dates if self.columns[n].is_dates_alone]
            dates = dates or [n for n in days if evidence.restarts_daily(time, self.columns[n])]
        else:
            return
        if not dates:
            self._refuse_days_in_words()
        for n in dates[: 2 if self.having("end") or self.free("clock") else 1]:
            self.roles[n] = "date"

    def _refuse_days_in_words(self) -> None:
        """Ignoring a column such as Monday, Tuesday would lay all the days on top of each other."""
        for n in self.free("text"):
            column = self.columns[n]
            are_weekdays = column.glimpse.str.contains(_WEEKDAY).all()
            if (
                are_weekdays or vocabulary.is_day(column.name)
            ) and column.text.drop_nulls().n_unique() > 1:
                raise Doubt(
                    f"Column {n + 1} of {self.name} gives the day in words, which do not say how "
                    "far apart the days are, and ignoring it would merge them",
                    "columns",
                    [spelled(self.roles)],
                    "write dates or day numbers there",
                )

    def ends(self, is_named: bool) -> None:
        """A second time is an end. An unnamed number after the time is a doubt."""
        if not self.having("time") or self.having("end", "duration", "switch"):
            return
        time = next(n for n in self.roles if self.roles[n] == "time")
        for n in self.free("number", "clock", "date"):
            column = self.columns[n]
            lasting = [self.roles | {n: "duration"}, self.roles]
            if vocabulary.is_unit(column.name) and not self._follows(time, n):
                raise self.doubt(f"column {n + 1} may hold durations", *lasting)
            if vocabulary.time_rank(column.name) is not None or not vocabulary.may_be_time(
                column.name
            ):
                continue
            if self._follows(time, n) and not (
                is_named and evidence.is_unlike_time(column, self.columns[time])
            ):
                if is_named and vocabulary.words(column.name) not in (["to"], ["t", "2"]):
                    ending = self.roles | {n: "end"}
                    raise self.doubt(f"column {n + 1} may hold end times", ending, self.roles)
                self.roles[n] = "end"
                return
            if n > time and not is_named and evidence.could_be_durations(column):
                switching = [self.roles | {n: "switch"}] if self._turns(n) else []
                raise self.doubt(
                    f"column {n + 1} may hold durations or be of no use", *switching, *lasting
                )
