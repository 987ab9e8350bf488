"""The steps that find the time, its date, and what ends a contact."""

import numpy as np

from spancores.errors import InputError
from spancores.reading.columns import evidence, vocabulary
from spancores.reading.columns.evidence import Column
from spancores.reading.columns.guessing.guess import TIMES, Guess, Unclear
from spancores.reading.columns.roles import spelled
from spancores.reading.doubts import Doubt

_WEEKDAY = r"(?i)^(mon|tue|wed|thu|fri|sat|sun)([a-z]{0,3}day)?\.?$"


def times_by_name(guess: Guess, has_clock: bool) -> None:
    """The time or the window, and the end or the duration, where the header names them."""
    names = {n: column.name for n, column in enumerate(guess.columns)}
    if timesets := [n for n in guess.usable if guess.columns[n].is_timeset]:
        guess.roles[timesets[0]] = "timeset"
        return
    ends = [n for n in names if vocabulary.is_end(names[n])]
    durations = [n for n in names if vocabulary.is_duration(names[n])]
    ranks = {n: vocabulary.time_rank(names[n]) for n in guess.usable if n not in durations}
    ranked = sorted((rank, n) for n, rank in ranks.items() if rank is not None)
    units = [n for _, n in ranked if vocabulary.is_unit(names[n])]
    timed = [(rank, n) for rank, n in ranked if not guess.columns[n].is_dates_alone]
    if timed and timed[0][1] in units and len(units) > 1:
        raise InputError(
            f"{guess.name} spreads its times over columns of hours, minutes or seconds: "
            "join them into one, such as 08:00:20."
        )
    # A date with no time of day is the time only if nothing finer stands beside it.
    ranked = timed if timed or guess.free("clock") else ranked
    if ranked:
        best = [n for rank, n in ranked if rank == ranked[0][0]]
        guess.roles[_rather_clock(guess, best)] = "time"
    elif windows := [n for n in names if vocabulary.is_window(names[n])]:
        column = guess.columns[windows[0]]
        is_number = column.kind == "number" and column.is_whole
        # A vaguer name, such as timegroup, gives way to any sign of a clock.
        is_timed = (
            has_clock or ends or durations or guess.free("clock", "date") or _is_timed(column)
        )
        if column.name.lower() == "window" or (is_number and not is_timed):
            guess.roles[windows[0]] = "window" if is_number else "time"
            return
    if ends:
        guess.roles[_rather_clock(guess, ends)] = "end"
    elif durations:
        guess.roles[durations[0]] = "duration"


def _rather_clock(guess: Guess, candidates: list[int]) -> int:
    """Of "start date" and "start time", the second is the time."""
    return next((n for n in candidates if guess.columns[n].kind == "clock"), candidates[0])


def times_by_spelling(guess: Guess) -> None:
    """The first column of times of day, or else of dates."""
    written = guess.for_time("clock") or guess.for_time("date")
    if written and not guess.having(*TIMES):
        guess.roles[written[0]] = "time"


def time_among_three(guess: Guess, a: int, b: int, c: int) -> int:
    """Which of three columns is the time, so that the other two are the people."""
    allowed = guess.for_time("number")
    if not allowed:
        raise guess.no_times()
    time = allowed[0] if len(allowed) == 1 else _odd_one(guess, a, b, c)
    if time is None or time not in allowed:
        raise Unclear("the time may be in the first column or in the last")
    return time


def _odd_one(guess: Guess, a: int, b: int, c: int) -> int | None:
    numeric = [n for n in (a, b, c) if guess.columns[n].kind == "number"]
    first, middle, last = (guess.columns[n] for n in (a, b, c))
    people = [middle] if len(numeric) == 3 else [guess.columns[n] for n in numeric]
    marked = [n for n in numeric if any(map(guess.columns[n].is_time_beside, people))]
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
        return None
    return a if clues.pop() else c


def times_by_values(guess: Guess) -> None:
    """Of the numbers that remain, those with the surest marks of times."""
    if guess.having(*TIMES):
        return
    numeric = guess.for_time("number")
    person = guess.having("i")[0]
    marked = [n for n in numeric if guess.columns[n].is_time_beside(person)]
    marked = [n for n in marked if np.ptp(guess.columns[n].numbers)] or marked
    unix = [n for n in marked if evidence.unix_unit(guess.columns[n].median)]
    gridded = [n for n in marked if guess.columns[n].step >= 5]
    likely = unix or gridded or marked or numeric
    if not likely:
        raise guess.no_times()
    if len(likely) > 1 and not guess.follows(*likely[:2]):
        raise Unclear("it is not clear which column holds the time")
    guess.roles[likely[0]] = "time"


def dates(guess: Guess) -> None:
    """A time of day needs its day, if another column has it."""
    if not guess.having("time"):
        return
    time = guess.having("time")[0]
    days = [n for n in guess.free("number") if vocabulary.is_day(guess.columns[n].name)]
    dates = guess.for_time("date") + [n for n in days if guess.columns[n].is_compact_dates]
    if time.kind == "clock":
        dates = dates or days
    elif time.kind == "number" and time.numbers.max() < 86_400:
        dates = [n for n in dates if guess.columns[n].is_dates_alone]
        dates = dates or [n for n in days if evidence.restarts_daily(time, guess.columns[n])]
    else:
        return
    if not dates:
        _refuse_days_in_words(guess)
    for n in dates[: 2 if guess.having("end") or guess.free("clock") else 1]:
        guess.roles[n] = "date"


def _refuse_days_in_words(guess: Guess) -> None:
    """Ignoring a column such as Monday, Tuesday would lay all the days on top of each other."""
    for n in guess.free("text"):
        column = guess.columns[n]
        are_weekdays = column.glimpse.str.contains(_WEEKDAY).all()
        if (
            are_weekdays or vocabulary.is_day(column.name)
        ) and column.text.drop_nulls().n_unique() > 1:
            raise Doubt(
                f"Column {n + 1} of {guess.name} gives the day in words, which do not say how "
                "far apart the days are, and ignoring it would merge them",
                "columns",
                [spelled(guess.roles)],
                "write dates or day numbers there",
            )


def switches(guess: Guess) -> None:
    """A word for a start and one for a stop, which take turns for each pair."""
    if guess.having("end", "duration", "window", "timeset"):
        return
    for n, column in enumerate(guess.columns):
        if n not in guess.roles and column.is_switch and guess.turns(n):
            guess.roles[n] = "switch"
            return


def ends(guess: Guess, is_named: bool) -> None:
    """A second time is an end. An unnamed number after the time is a doubt."""
    if not guess.having("time") or guess.having("end", "duration", "switch"):
        return
    time = next(n for n in guess.roles if guess.roles[n] == "time")
    for n in guess.free("number", "clock", "date"):
        column = guess.columns[n]
        lasting = [guess.roles | {n: "duration"}, guess.roles]
        if vocabulary.is_unit(column.name) and not guess.follows(time, n):
            raise Unclear(f"column {n + 1} may hold durations", *lasting)
        is_time = vocabulary.time_rank(column.name) is not None
        if is_time or not vocabulary.may_be_time(column.name):
            continue
        if guess.follows(time, n) and not (
            is_named and evidence.is_unlike_time(column, guess.columns[time])
        ):
            if is_named and vocabulary.words(column.name) not in (["to"], ["t", "2"]):
                ending = guess.roles | {n: "end"}
                raise Unclear(f"column {n + 1} may hold end times", ending, guess.roles)
            guess.roles[n] = "end"
            return
        if n > time and not is_named and evidence.could_be_durations(column):
            # Sensors that count in steps give durations in whole steps too.
            if (column.numbers % max(guess.columns[time].step, 1)).any():
                lasting.reverse()
            switching = [guess.roles | {n: "switch"}] if guess.turns(n) else []
            raise Unclear(
                f"column {n + 1} may hold durations or be of no use", *switching, *lasting
            )


def windows(guess: Guess) -> None:
    """A column called window may hold times, unless the table says how many windows it has."""
    n = next((n for n, role in guess.roles.items() if role == "window"), None)
    if (
        n is not None
        and _is_timed(guess.columns[n])
        and all(c.name != "windows" for c in guess.columns)
    ):
        raise Unclear("the windows may be numbers or times", guess.roles | {n: "time"}, guess.roles)


def _is_timed(column: Column) -> bool:
    return column.step >= 5 or evidence.unix_unit(column.median) is not None
