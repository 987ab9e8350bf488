"""The steps that find the time, its date, and an end or a duration that is named."""

import numpy as np

from spancores.reading.columns import evidence, vocabulary
from spancores.reading.columns.evidence import Column
from spancores.reading.columns.guess import Guess
from spancores.reading.columns.guessing.unclear import Unclear, no_times

FIRST_OR_LAST = "the time may be in the first column or in the last"
WHICH_TIME = "it is not clear which column holds the time"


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
    timed = [(rank, n) for rank, n in ranked if not guess.columns[n].is_dates_alone]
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
    if written and not guess.has_time:
        guess.roles[written[0]] = "time"


def time_among_three(guess: Guess, a: int, b: int, c: int) -> int:
    """Which of three columns is the time, so that the other two are the people."""
    allowed = guess.for_time("number")
    if not allowed:
        raise no_times(guess.name)
    time = allowed[0] if len(allowed) == 1 else _odd_one(guess, a, b, c)
    if time is None or time not in allowed:
        raise Unclear(FIRST_OR_LAST)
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
    if guess.has_time:
        return
    numeric = guess.for_time("number")
    person = guess.having("i")[0]
    marked = [n for n in numeric if guess.columns[n].is_time_beside(person)]
    marked = [n for n in marked if np.ptp(guess.columns[n].numbers)] or marked
    unix = [n for n in marked if evidence.unix_unit(guess.columns[n].median)]
    gridded = [n for n in marked if guess.columns[n].step >= 5]
    likely = unix or gridded or marked or numeric
    if not likely:
        raise no_times(guess.name)
    if len(likely) > 1 and not guess.follows(*likely[:2]):
        raise Unclear(WHICH_TIME)
    guess.roles[likely[0]] = "time"


def dates(guess: Guess) -> None:
    """A time of day needs its day, if another column has it."""
    if guess.having("date", "year", "month") or not (places := guess.places("time", "hour")):
        return
    time = guess.columns[places[0]]
    days = [n for n in guess.free("number") if vocabulary.is_day(guess.columns[n].name)]
    dates = guess.for_time("date") + [n for n in days if guess.columns[n].is_compact_dates]
    if time.kind == "clock" or guess.having("hour"):
        dates = dates or days
    elif time.kind == "number" and time.numbers.max() < 86_400:
        dates = [n for n in dates if guess.columns[n].is_dates_alone]
        dates = dates or [n for n in days if guess.restarts(places[0], n)]
    else:
        return
    guess.roles |= dict.fromkeys(dates[: len(guess.places("time", "hour", "end"))], "date")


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
