"""Does a column that is left out say when contacts stop?"""

from collections.abc import Iterator

import numpy as np

from spancores.reading.columns import evidence, vocabulary
from spancores.reading.columns.evidence import Column
from spancores.reading.columns.guess import Guess
from spancores.reading.columns.roles import CLOCK_PARTS
from spancores.reading.columns.signs.sign import Sign, Weight, likely_if


def signs(guess: Guess) -> Iterator[Sign]:
    """The signs in a guess whose contacts do not last."""
    if guess.having("end", "duration", "switch") or len(guess.places(*CLOCK_PARTS)) > 3:
        return
    if len(guess.places("hour")) > 1 or len(guess.places("minute")) > 1:
        return
    yield from _switches(guess)
    for n in guess.free("number", "clock", "date"):
        if not vocabulary.is_measured(guess.columns[n].name):
            yield from [*_as_end(guess, n)] or _as_duration(guess, n)


def _switches(guess: Guess) -> Iterator[Sign]:
    """Two values that take turns for each pair. Words for a start and a stop make it sure."""
    if len(people := guess.having("i", "j", "person", "place")) != 2:
        return
    i, j = people
    for n, column in enumerate(guess.columns):
        if n in guess.roles or len(column.states) != 2:
            continue
        turns = evidence.turns(i, j, column)
        is_worded = column.is_switch and column.glimpse.str.contains("[a-zA-Z]").all()
        is_dynetx = not column.name and guess.places("i", "j", "time") == [0, 1, 3]
        is_dynetx &= column.states.to_list() == ["+", "-"] and evidence.open_first(i, j, column)
        reason = f"{guess.called(n)} may say when each contact starts and stops"
        if is_dynetx or (column.is_switch and turns):
            yield Sign(Weight.SURE, reason, [{n: "switch"}])
        elif turns >= 8 or is_worded:
            yield Sign(Weight.POSSIBLE, reason, [{n: "switch"}])


def _as_end(guess: Guess, n: int) -> Iterator[Sign]:
    """A time of the same kind that runs just after the time, or just before it."""
    column = guess.columns[n]
    for place in guess.places("time"):
        time = guess.columns[place]
        if column.kind != time.kind or column.is_dates_alone != time.is_dates_alone:
            return
        dates = guess.for_time("date")[:1] if time.kind == "clock" and guess.having("date") else []
        lead = (column.values - time.values).drop_nulls().to_numpy()
        if dates or evidence.could_end(time, column):
            weight = _weight_as_end(guess, time, column, lead, is_later=place < n)
            if weight:
                ending = {n: "end"} | dict.fromkeys(dates, "date")
                yield Sign(weight, f"{guess.called(n)} may hold end times", [ending])
        elif evidence.could_end(column, time) and vocabulary.may_be_time(column.name):
            # A small number is below any time, but a start also keeps pace with its end.
            is_near = np.ptp(lead) < np.ptp(column.numbers) and -np.median(lead) < column.median
            is_paced = 0.5 < np.ptp(column.numbers) / max(np.ptp(time.numbers), 1) < 2
            if is_near and is_paced and np.ptp(lead) and not column.is_row_numbers:
                weight = likely_if(vocabulary.time_rank(time.name) is None)
                reason = (
                    f"{guess.called(n)} may hold the starts, and {guess.called(place)} the ends"
                )
                yield Sign(weight, reason, [{n: "time", place: "end"}])


def _weight_as_end(
    guess: Guess, time: Column, column: Column, lead: np.ndarray, *, is_later: bool
) -> Weight | None:
    is_named_to = vocabulary.words(column.name) in (["to"], ["t", "2"])
    is_free = vocabulary.may_be_time(column.name) and vocabulary.time_rank(column.name) is None
    if is_free and is_later and (is_named_to or not guess.is_named):
        return Weight.SURE
    is_near = np.median(lead) <= np.ptp(time.numbers)
    if not is_free:
        # The same moment on another clock, or the moment at which it was logged, ends nothing.
        return Weight.POSSIBLE if is_near and np.ptp(lead) > max(time.step, 60) else None
    if time.kind != "number" or evidence.unix_unit(time.median) or column.step == time.step:
        return Weight.LIKELY
    if lead.max() <= time.step or guess.is_about_people([guess.columns.index(column)]):
        return None
    is_paced = np.ptp(lead) < 2 * np.ptp(column.numbers)
    return likely_if(bool(is_near and is_paced)) if is_near or np.median(lead) < 3600 else None


def _as_duration(guess: Guess, n: int) -> Iterator[Sign]:
    """A length that is over before the pair meets again, and best of all in the time's steps."""
    column, weight = guess.columns[n], None
    if vocabulary.is_unit(column.name):
        is_part = vocabulary.words(column.name)[0] in CLOCK_PARTS
        weight = None if is_part else Weight.LIKELY
    elif column.kind == "clock":
        is_short = all(column.median < time.median for time in guess.having("time"))
        weight = Weight.LIKELY if is_short and not vocabulary.hints_at_time(column.name) else None
    elif evidence.could_be_durations(column) and vocabulary.may_be_duration(column.name):
        weight = _weight_as_duration(guess, n)
    if weight:
        # Sensors that count in steps give durations in whole steps too.
        steps = [time.step for time in guess.having("time") if time.kind == "number"]
        is_odd = not column.name and (column.numbers % max([1, *steps])).any()
        changes = [{}, {n: "duration"}] if is_odd else [{n: "duration"}]
        yield Sign(weight, f"{guess.called(n)} may hold durations", changes)


def _weight_as_duration(guess: Guess, n: int) -> Weight | None:
    column, lengths = guess.columns[n], guess.columns[n].numbers
    place = guess.places("time", *CLOCK_PARTS, "year", "month")[0]
    time = guess.columns[place]
    if (column.is_row_numbers and len(lengths) > 8) or 2 * len(lengths) < len(column.spread):
        return None
    if not guess.is_named and n > place:
        return Weight.LIKELY
    is_plain = time.kind == "number" and guess.roles[place] == "time"
    is_unix = is_plain and bool(evidence.unix_unit(time.median))
    is_coarse = is_plain or time.is_dates_alone or not guess.having("time", *CLOCK_PARTS)
    step = max(time.step, 1) if guess.roles[place] == "time" else 1
    is_in_steps = not (lengths % step).any()
    is_spread = lengths.max() >= 3 * lengths.min() and len(np.unique(lengths)) > 2
    is_konect = not column.name and n < place
    if (
        (is_coarse and lengths.max() <= step)
        or (lengths.max() <= 10 and (is_unix or (time.is_whole and not column.is_whole)))
        or column.median > (86_400 if step < 1000 else 3600 * step)
        or (len(lengths) > 3 and column.is_sorted and not column.is_constant)
        or not (is_spread or (is_in_steps and step >= 5 and not column.is_constant))
        or (is_konect and not (is_in_steps and step >= 5))
        or guess.is_about_people([n])
    ):
        return None
    overlap = evidence.overlap(guess.having("i", "j", "person", "place"), guess.seconds(), column)
    # Any whole number is in steps of a second, but plain small numbers may count other steps.
    is_telling = step >= 5 or (is_plain and not is_unix)
    return likely_if(is_in_steps and is_telling and overlap <= 0.25) if overlap <= 0.6 else None
