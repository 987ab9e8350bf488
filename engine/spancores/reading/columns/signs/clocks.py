"""Is a column that is left out part of the date, or of the time of day?"""

from collections.abc import Iterator
from itertools import takewhile

import numpy as np

from spancores.reading.columns import evidence, vocabulary
from spancores.reading.columns.evidence import Column
from spancores.reading.columns.guess import Guess
from spancores.reading.columns.roles import CLOCK_PARTS, DATE_PARTS, IGNORED
from spancores.reading.columns.signs.sign import Sign, Weight, likely_if

_DAY = 86_400
_RANGES = {"year": (1900, 2100), "month": (1, 12), "day": (1, 31)}
_RANGES |= {"hour": (0, 24), "minute": (0, 59), "second": (0, 60)}
_ORDERS = (DATE_PARTS, DATE_PARTS[::-1], ("month", "day", "year"))
_WEEKDAY = r"(?i)^(mon|tue|wed|thu|fri|sat|sun)([a-z]{0,3}day)?\.?$"


def _fits(column: Column, part: str) -> bool:
    low, high = _RANGES[part]
    if column.kind != "number" or not (column.is_whole or part == "second"):
        return False
    # A part that is named as one may have a stray value, which is then a bad line.
    strays = (len(column.numbers) + 95) // 100 if vocabulary.part_in(column.name)[0] else 0
    return int(((column.numbers < low) | (column.numbers > high)).sum()) <= strays


def _open(guess: Guess) -> list[int]:
    """The columns that may yet be parts: those left out, and a time or a day in plain numbers."""
    taken = [n for n in guess.places("time", "date") if guess.columns[n].kind == "number"]
    return sorted(guess.free() + taken)


def _has_dates(guess: Guess) -> bool:
    """Whether some column holds whole dates, which leaves no need for their parts."""
    whole = [*guess.having("time", "date"), *(guess.columns[n] for n in guess.for_time("date"))]
    return bool(guess.having("year", "month")) or any(
        column.kind == "date" or column.numbers.max() > 2 * _DAY for column in whole
    )


def _lacks_clock(guess: Guess) -> bool:
    """Whether the time so far is at most a date, or one number that could be a part."""
    return not guess.having("window", "timeset", *CLOCK_PARTS) and all(
        time.is_dates_alone or (time.kind == "number" and time.numbers.max() < 60)
        for time in guess.having("time")
    )


def _with_clock(guess: Guess, parts: dict[int, str]) -> dict[int, str]:
    """The change that makes `parts` the time of day, and what was the time their date."""
    dates = {n: "date" for n in guess.places("time") if n not in parts}
    return (dict.fromkeys(dates, IGNORED) if guess.having("date") else dates) | parts


def plain_parts(guess: Guess) -> Iterator[Sign]:
    """AM and PM, and columns that are named as the parts of a time that lacks them."""
    for find in (_named_clock, _named_date, _halves):
        if change := find(guess):
            n = next(n for n in change if n not in guess.roles or len(change) == 1)
            yield Sign(Weight.SURE, f"{guess.called(n)} holds a part of the time", [change])


def _named(guess: Guess, parts: tuple[str, ...]) -> dict[str, dict[str, int]]:
    """The columns named as `parts`, by the rest of their names, such as "" or "end"."""
    groups: dict[str, dict[str, int]] = {}
    for n in sorted({*_open(guess), *guess.places("end")}):
        part, stem = vocabulary.part_in(guess.columns[n].name)
        column = guess.columns[n]
        is_worded = (part, column.kind) == ("month", "text")
        is_short = part == "year" and _fits(column, "minute")
        if part in parts and (is_worded or is_short or _fits(column, part)):
            groups.setdefault(stem, {}).setdefault(part, n)
    return dict(sorted(groups.items(), key=lambda group: bool(group[0])))


def _named_clock(guess: Guess) -> dict[int, str]:
    groups = _named(guess, CLOCK_PARTS)
    ends = groups.pop("end", {})
    for stem, parts in groups.items():
        times = [guess.columns[n] for n in guess.places("time") if n not in parts.values()]
        if set(parts) == {"second"} and not stem and not guess.having("end"):
            if any(time.kind == "clock" and time.step % 60 == 0 for time in times):
                is_plain = vocabulary.words(guess.columns[parts["second"]].name) == ["second"]
                return (
                    {guess.places("time")[0]: "hour", parts["second"]: "second"} if is_plain else {}
                )
            continue
        days = [c for c in guess.columns if c.is_dates_alone or vocabulary.is_day(c.name)]
        # Small durations beside hours alone may well be hours too.
        are_hours = any(column.numbers.max() < 12 for column in guess.having("duration"))
        is_enough = len(parts) > 1 or ("hour" in parts and days and not stem and not are_hours)
        are_days = all(time.is_dates_alone or vocabulary.is_day(time.name) for time in times)
        if is_enough and are_days and not guess.having("window", "timeset", *CLOCK_PARTS):
            roles = {n: part for part, n in parts.items()}
            if set(ends) == set(parts) and all(parts[part] < ends[part] for part in ends):
                roles |= dict.fromkeys(guess.places("duration"), IGNORED)
                roles |= {n: part for part, n in ends.items()}
            if set(roles) - set(guess.roles):
                return _with_clock(guess, roles)
            return roles if guess.having("duration") else {}
    return {}


def _named_date(guess: Guess) -> dict[int, str]:
    if _has_dates(guess) or guess.having("window", "timeset"):
        return {}
    for stem, parts in _named(guess, DATE_PARTS).items():
        roles = {n: part for part, n in parts.items()}
        if stem == "end" or "month" not in parts or len(parts) < 2:
            continue
        if "year" not in parts and guess.columns[parts["month"]].is_constant:
            continue
        beside = [n for n in (min(roles) - 1, max(roles) + 1) if n in guess.free()]
        years = [n for n in beside if "year" not in parts and _fits(guess.columns[n], "year")]
        roles |= dict.fromkeys(years[:1], "year")
        times = [n for n in guess.places("time") if n not in roles]
        if all(guess.columns[n].kind == "clock" or guess.restarts(n, *roles) for n in times):
            return roles
    return {}


def _halves(guess: Guess) -> dict[int, str]:
    """AM and PM, unless the hours run past 12 or already have them."""
    halves = [n for n in guess.free("text") if guess.columns[n].is_halves]
    clocks = guess.having("time", "end", "hour")
    if not halves or not clocks or guess.having("ampm"):
        return {}
    if guess.having("hour"):
        is_short = all(column.numbers.max() <= 12 for column in clocks)
    else:
        is_short = all(
            column.kind != "number"
            and not column.is_dates_alone
            and (column.numbers % _DAY < 13 * 3600).all()
            and not column.glimpse.str.contains(r"(?i)[ap]\.?m\.?$").any()
            for column in clocks
        )
    both = dict.fromkeys(halves[: len(clocks)], "ampm")
    if len(both) == 2 and not guess.changed(both).having("ampm"):
        # These two would spell an attribute. Either of them also settles the other.
        both = {halves[-1] if halves[-1] > max(guess.places("time", "end")) else halves[0]: "ampm"}
    return both if is_short else {}


def dates_by_values(guess: Guess) -> Iterator[Sign]:
    """Three neighbours that fit a year, a month and a day, and any time of day after them."""
    free = [n for n in _open(guess) if vocabulary.may_be_time(guess.columns[n].name)]
    if len(free) < 3 or len(guess.columns) < 4:
        return
    if _has_dates(guess) or any(evidence.unix_unit(guess.columns[n].median) for n in free):
        return
    for first in free:
        changes = []
        for order in _ORDERS:
            run = _run(guess, first, order, free)
            if len(run) == 3 and np.ptp(guess.columns[first + order.index("year")].numbers) <= 20:
                clock = _run(guess, first + 3, CLOCK_PARTS, free) if _lacks_clock(guess) else {}
                old = dict.fromkeys(guess.places("date", *["time"] * bool(clock)), IGNORED)
                changes.append(old | run | clock)
        if changes:
            reason = f"columns {first + 1} to {first + 3} may be the parts of a date"
            yield Sign(Weight.LIKELY, reason, changes)


def _run(guess: Guess, first: int, parts: tuple[str, ...], free: list[int]) -> dict[int, str]:
    """As many of `parts` as fit the columns from `first` on."""
    places = enumerate(parts, first)
    return dict(takewhile(lambda at: at[0] in free and _fits(guess.columns[at[0]], at[1]), places))


def signs(guess: Guess) -> Iterator[Sign]:
    """A time that is not believable, or that the order of the rows shows to lack a part."""
    free = [n for n in guess.free("number", "text") if not guess.columns[n].is_constant]
    free = [n for n in free if not vocabulary.is_measured(guess.columns[n].name)]
    yield from _missing_parts(guess)
    for n in guess.places("time"):
        yield from _not_a_time(guess, n, free)
        yield from _clock_by_values(guess, guess.columns[n])
    for n in free:
        if vocabulary.may_be_time(guess.columns[n].name):
            yield from _finer(guess, n)
            yield from _coarser(guess, n)


def _not_a_time(guess: Guess, n: int, free: list[int]) -> Iterator[Sign]:
    time = guess.columns[n]
    others = [guess.columns[m] for m in guess.for_time("number") if m in free]
    if (
        time.is_constant
        and guess.is_whole
        and all(date.is_constant for date in guess.having("date"))
    ):
        if others and (time.is_dates_alone or vocabulary.time_rank(time.name) is None):
            reason = f"{guess.called(n)} is the same in every row, so it is not the time"
            yield Sign(Weight.LIKELY, reason, [{n: IGNORED}], is_void=True)
    elif time.kind == "number" and not time.is_sorted:
        if time.numbers.max() < 0 and not vocabulary.hints_at_time(time.name):
            reason = f"{guess.called(n)} is below zero throughout, as a signal's strength is"
            yield Sign(Weight.LIKELY, reason, [dict.fromkeys(guess.roles, IGNORED)], is_void=True)
        is_named = vocabulary.is_generic(time.name) or vocabulary.hints_at_time(time.name)
        if not (is_named or any(map(time.is_time_beside, guess.having("i")))):
            reason = (
                f"neither the name nor the values of {guess.called(n)} show that it holds times"
            )
            yield Sign(Weight.POSSIBLE, reason)


def _clock_by_values(guess: Guess, time: Column) -> Iterator[Sign]:
    """Neighbours that fit hours and minutes, where a plain number does no better as the time."""
    free = sorted([*_open(guess), *guess.places("end")])
    free = [n for n in free if vocabulary.may_be_time(guess.columns[n].name)]
    if time.kind != "number" or time.is_dates_alone or time.numbers.max() > 3600:
        return
    runs = [run for first in free if len(run := _run(guess, first, CLOCK_PARTS, free)) > 1]
    changes = []
    for run in runs:
        first, is_taken = min(run), bool(set(run) & set(guess.roles))
        if guess.columns[first + 1].is_constant or guess.is_about_people([*run]):
            continue
        if is_taken or not time.is_sorted or guess.places("time") == [first - 1]:
            day = {} if guess.having("date") else _run(guess, first - 1, ("day",), free)
            changes.append(dict.fromkeys(day, "date") | run)
    if changes:
        changes.sort(key=len, reverse=True)
        is_named = vocabulary.time_rank(time.name) is not None
        first = next(n for n, role in changes[0].items() if role == "hour")
        reason = f"{guess.called(first, first + 1)} may be hours and minutes"
        old = dict.fromkeys(guess.places("time", "end"), IGNORED)
        yield Sign(likely_if(not is_named), reason, [old | change for change in changes])


def _missing_parts(guess: Guess) -> Iterator[Sign]:
    """A column that fits the part which is missing beside another, such as a day by a month."""
    for part, beside in (("day", "month"), ("hour", "minute"), ("minute", "second")):
        is_whole = part == "minute" and any(hour.kind == "clock" for hour in guess.having("hour"))
        shifts = (-1, 1) if part == "day" else (-1,)
        for place in [] if guess.having(part) or is_whole else guess.places(beside)[:1]:
            for n in (place + shift for shift in shifts):
                if change := _run(guess, n, (part,), guess.for_time("number")):
                    yield Sign(Weight.LIKELY, f"{guess.called(n)} may hold the {part}", [change])


def _finer(guess: Guess, n: int) -> Iterator[Sign]:
    """Hours, minutes or seconds, which would order the rows that now share their time."""
    column, free = guess.columns[n], _open(guess)
    last = max(guess.places("time", "date", *DATE_PARTS, *CLOCK_PARTS))
    change = {}
    if column.kind != "number" or column.is_row_numbers or guess.having("end"):
        return
    if _lacks_clock(guess):
        change = _run(guess, n, CLOCK_PARTS, free)
        change = change or ({n: "time"} if 60 < column.numbers.max() < _DAY else {})
        change = _with_clock(guess, change) if change else {}
    elif n == last + 1 and guess.having(*CLOCK_PARTS) and not guess.having("second"):
        change = _run(guess, n, CLOCK_PARTS[1 + bool(guess.having("minute")) :], free)
    if not change or guess.is_about_people([n]):
        return
    steps, moves = np.diff(guess.seconds()), np.diff(guess.seconds_of(n))
    rises, falls = ((sign * moves[steps == 0] > 0).sum() for sign in (1, -1))
    is_ordered = (steps < 0).sum() <= 0.1 * (steps != 0).sum()
    if not (is_ordered and falls > 0.25 * rises):
        is_likely = is_ordered and rises > 1 and falls <= 0.05 * rises
        reason = f"{guess.called(n)} may be part of the time of day"
        yield Sign(likely_if(is_likely), reason, [change])


def _coarser(guess: Guess, n: int) -> Iterator[Sign]:
    """A day, or half of one, without which different days would lie on top of each other."""
    column, times = guess.columns[n], guess.seconds()
    clocks = guess.having("time", *CLOCK_PARTS)
    is_clock = bool(guess.having("hour")) or any(time.kind == "clock" for time in clocks)
    if not clocks or not column.is_whole or (not is_clock and clocks[0].numbers.max() >= _DAY):
        return
    are_weekdays = column.glimpse.str.contains(_WEEKDAY).all() or vocabulary.is_day(column.name)
    is_worded, is_dated = column.kind == "text", _has_dates(guess)
    reason = f"{guess.called(n)} may give the day, and ignoring it would merge the days"
    remedy = "if it does, write whole dates or day numbers in one column"
    if is_worded and are_weekdays and not (is_dated or guess.having("date")):
        reason = f"{guess.called(n)} gives the day in words, which do not say how far apart the"
        reason += " days are, and ignoring it would merge them"
        yield Sign(Weight.LIKELY, reason, remedy="write dates or day numbers there")
        return
    if is_dated and not (is_clock and len(column.states) == 2 and np.nanmax(times % _DAY) < 46_800):
        return
    falls, changes = np.diff(times) < 0, evidence.changes(column)
    if not falls.any() or guess.is_about_people([n]) or guess.numbers_pairs(n):
        return
    # The times start again only where the column changes, which it seldom does.
    is_telling = (falls & ~changes).sum() <= 0.1 * falls.sum() and changes.sum() <= 3 * falls.sum()
    is_telling &= changes.mean() < 0.5
    is_unordered = is_clock and not is_worded and not guess.having("date") and falls.mean() > 0.2
    is_unordered &= len(column.ids) <= len(column.text) / 2
    if is_dated and is_telling:
        reason = f"{guess.called(n)} may tell morning from afternoon"
        yield Sign(Weight.POSSIBLE, reason, remedy="if it does, write AM and PM there")
    elif not is_dated and (is_telling or is_unordered):
        change = {n: "date"}
        if days := guess.places("date"):
            change = {n: "month", days[0]: "day"} if _fits(column, "month") else {}
        is_likely = is_telling and not is_worded and column.is_sorted
        offers = [change] if change and not is_worded else []
        yield Sign(likely_if(is_likely), reason, offers, "" if offers else remedy)
