"""Guess the role of each column, from its name and from its values. In doubt, refuse."""

from itertools import pairwise

import numpy as np

from spancores.errors import InputError
from spancores.reading.columns import evidence, vocabulary
from spancores.reading.columns.evidence import Column
from spancores.reading.columns.roles import IGNORED, ROLES, Roles
from spancores.wording import option

_WEEKDAY = r"(?i)^(mon|tue|wed|thu|fri|sat|sun)([a-z]{0,3}day)?\.?$"


def guess_roles(columns: list[Column], name: str, *, is_konect: bool = False) -> Roles:
    """The roles of `columns`, which are from the table called `name`."""
    if sum(column.kind != "blank" for column in columns) < 3:
        raise InputError(
            f"{name} has fewer than three columns with values, but a contact needs a time and two "
            "people."
        )
    guess = _Guess(columns, name)
    guess.times_by_name()
    guess.people_by_name()
    is_named = bool(guess.roles)
    if is_konect and not is_named and len(columns) == 4:
        return Roles(("i", "j", IGNORED, "time"))
    guess.times_by_spelling()
    guess.people_by_values()
    guess.attributes()
    guess.times_by_values()
    guess.dates()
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

    def doubt(self, reason: str, example: str = "time,i,j or i,j,time") -> InputError:
        """The refusal to choose."""
        return InputError(f"In {self.name}, {reason}: set {option('columns')}, as in {example}.")

    def no_times(self) -> InputError:
        """The refusal of a table in which nothing looks like a time."""
        return InputError(
            f"No column of {self.name} holds times: write them as numbers, or as dates such as "
            "2024-03-18 08:00:20."
        )

    def times_by_name(self) -> None:
        """The time or the window, and the end or the duration, where the header names them."""
        names = {n: column.name for n, column in enumerate(self.columns)}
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
        elif windows := [n for n in names if names[n].lower() == "window"]:
            column = self.columns[windows[0]]
            is_number = column.kind == "number" and column.is_whole
            is_timed = column.step >= 5 or evidence.unix_unit(column.median)
            if is_number and is_timed and "windows" not in names.values():
                raise self.doubt("the windows may be numbers or times", "window,i,j or time,i,j")
            self.roles[windows[0]] = "window" if is_number else "time"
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
        for a, b, stem in vocabulary.twins([column.name for column in self.columns]):
            is_sure = vocabulary.is_side(self.columns[a].name) or vocabulary.is_person(stem)
            is_likely = not stem and {a, b} <= set(free) and self._could_be_people(a, b)
            if not {a, b} & set(self.roles) and (is_sure or is_likely):
                self.roles |= {a: "i", b: "j"}
                return
        persons = [n for n in free if vocabulary.is_person(self.columns[n].name)]
        if len(persons) == 2 and self._could_be_people(*persons):
            self.roles |= {persons[0]: "i", persons[1]: "j"}

    def times_by_spelling(self) -> None:
        """The first column of times of day, or else of dates."""
        spelled = self.free("clock") or self.free("date")
        if spelled and not self.having("time", "window"):
            self.roles[spelled[0]] = "time"

    def people_by_values(self) -> None:
        """The first two neighbouring columns that look like draws from one set of people."""
        if self.having("i"):
            return
        free = self.free("text", "number")
        has_time = bool(self.having("time", "window"))
        if len(free) < 3 - has_time:
            raise self.doubt("no time and two people can be told apart")
        if not has_time and len(free) == 3:
            self.roles[self._time_among_three(*free)] = "time"
            free = self.free("text", "number")
        pairs = [(a, b) for a, b in pairwise(free) if len(free) == 2 or self._could_be_people(a, b)]
        alike = [(a, b) for a, b in pairs if self.columns[a].likeness(self.columns[b]) >= 0.3]
        # A later pair that is alike may be the classes of an earlier pair that does not seem so.
        if len(pairs) > 1 and pairs[0] not in alike and self._describes(pairs[0], pairs[0][1] + 1):
            alike = pairs[:1]
        if not alike and len(pairs) != 1:
            raise self.doubt("it is not clear which two columns hold the people")
        a, b = (alike or pairs)[0]
        self.roles |= {a: "i", b: "j"}

    def _could_be_people(self, a: int, b: int) -> bool:
        return evidence.could_be_people(self.columns[a], self.columns[b])

    def _time_among_three(self, a: int, b: int, c: int) -> int:
        numeric = [n for n in (a, b, c) if self.columns[n].kind == "number"]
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
        if self.having("time", "window"):
            return
        numeric = self.free("number")
        person = self.having("i")[0]
        marked = [n for n in numeric if self.columns[n].is_time_beside(person)]
        marked = [n for n in marked if np.ptp(self.columns[n].numbers)] or marked
        unix = [n for n in marked if evidence.unix_unit(self.columns[n].median)]
        gridded = [n for n in marked if self.columns[n].step >= 5]
        likely = unix or gridded or marked or numeric
        if not likely:
            raise self.no_times()
        if len(likely) > 1 and not self._follows(*likely[:2]):
            raise self.doubt("it is not clear which column holds the time", "i,j,time,duration")
        self.roles[likely[0]] = "time"

    def _follows(self, start: int, end: int) -> bool:
        return start < end and evidence.could_end(self.columns[start], self.columns[end])

    def dates(self) -> None:
        """A time of day needs its day, if another column has it."""
        if not self.having("time"):
            return
        time = self.having("time")[0]
        days = [n for n in self.free("number") if vocabulary.is_day(self.columns[n].name)]
        dates = self.free("date") + [n for n in days if self.columns[n].is_compact_dates]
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
                raise InputError(
                    f"Column {n + 1} of {self.name} gives the day in words, which do not say how "
                    f"far apart the days are: write dates or day numbers there, or set "
                    f"{option('columns')} to {self._example(n, IGNORED)} to ignore it."
                )

    def _example(self, column: int, role: str) -> str:
        """The roles so far as the option takes them, with `role` for `column`."""
        roles = self.roles | {column: role}
        return ",".join(roles.get(n, IGNORED) for n in range(max(roles) + 1))

    def ends(self, is_named: bool) -> None:
        """A second time is an end. An unnamed number after the time is a doubt."""
        if not self.having("time") or self.having("end", "duration"):
            return
        time = next(n for n in self.roles if self.roles[n] == "time")
        for n in self.free("number", "clock", "date"):
            column = self.columns[n]
            if vocabulary.is_unit(column.name) and not self._follows(time, n):
                raise self.doubt(f"column {n + 1} may hold durations", self._example(n, "duration"))
            if vocabulary.time_rank(column.name) is not None:
                continue
            if self._follows(time, n) and not (
                is_named and evidence.is_unlike_time(column, self.columns[time])
            ):
                if is_named and vocabulary.words(column.name) not in (["to"], ["t", "2"]):
                    raise self.doubt(f"column {n + 1} may hold end times", self._example(n, "end"))
                self.roles[n] = "end"
                return
            if n > time and not is_named and evidence.could_be_durations(column):
                example = f"{self._example(n, 'duration')} or {self._example(n, IGNORED)}"
                raise self.doubt(f"column {n + 1} may hold durations or be of no use", example)
