"""What the whole record shows: its period, its repeats, and signs that its clock went wrong."""

from itertools import pairwise

import numpy as np
import polars as pl

from spancores.arrays import Int64s
from spancores.formats.notes import Notes
from spancores.reading.rows.gathering import Extreme
from spancores.record.clock import Clock
from spancores.record.durations import DAY, HOUR, roughly
from spancores.wording import counted

_YEAR = 365 * DAY
_WORTH_A_KERNEL = 500_000


def distinct_times(rows: pl.DataFrame) -> Int64s:
    """The times that occur, in order."""
    times = rows["time"].to_numpy()
    times = times if rows["time"].is_sorted() else np.sort(times)
    return np.compress(np.append(True, times[1:] != times[:-1]), times)


def period(distinct: Int64s) -> int | None:
    """The step between neighbouring times, if all of them lie on its multiples."""
    gaps = np.diff(distinct)
    if len(gaps) < 2 or np.gcd.reduce(gaps) != gaps.min():
        return None
    return int(gaps.min())


def count_repeats(rows: pl.DataFrame, distinct: Int64s, n_people: int) -> int:
    """The number of rows that say again what another says, in either direction."""
    step = max(int(np.gcd.reduce(np.diff(distinct))), 1)
    steps = int(distinct[-1] - distinct[0]) // step + 1
    if "end" in rows.columns or steps * n_people**2 >= 2**63:
        pairs = rows.with_columns(i=pl.min_horizontal("i", "j"), j=pl.max_horizontal("i", "j"))
        return rows.height - pairs.n_unique()
    time, i, j = (rows[name].to_numpy() for name in ("time", "i", "j"))
    if rows.height >= _WORTH_A_KERNEL and rows["time"].is_sorted():
        from spancores.reading.rows.repeats import repeats_in_order

        return repeats_in_order(time, i, j)
    # Sorting one integer for each row takes a fraction of the memory of a hash table.
    keys = time - distinct[0]
    keys //= step
    for side in (np.minimum, np.maximum):
        keys *= n_people
        keys += side(i, j)
    keys.sort()
    return int(np.count_nonzero(keys[1:] == keys[:-1]))


def doubt_outliers(
    rows: pl.DataFrame, distinct: Int64s, extremes: list[Extreme], notes: Notes
) -> None:
    """Warn of a few rows far from the rest, as when a sensor's clock was reset."""
    if len(distinct) < 3:
        return
    at = int(np.diff(distinct).argmax())
    before, after = int(distinct[at]), int(distinct[at + 1])
    gap = after - before
    if gap < 30 * DAY:
        return
    early = int((rows["time"] <= before).sum())
    is_early = 2 * early <= rows.height
    strays = early if is_early else rows.height - early
    rest = distinct[-1] - after if is_early else before - distinct[0]
    if gap > 10 * rest and (strays <= max(1, rows.height // 10) or gap > 10 * _YEAR):
        place = (min(extremes) if is_early else max(extremes)).place
        notes.warn(
            f"{place} lies {roughly(gap)} {'before' if is_early else 'after'} the rest"
            f"{_others(strays)}: check for a clock that was reset, or a mistyped time."
        )


def doubt_lengths(rows: pl.DataFrame, longest: list[Extreme], notes: Notes) -> None:
    """Warn of a few contacts that last far longer than all others, as a mistyped end makes them."""
    if not longest or max(longest).time < 12 * HOUR:
        return
    ends = rows["end"].to_numpy()
    lengths = ends - rows["time"].to_numpy()
    top = np.sort(lengths)[-max(1, rows.height // 10) - 1 :]
    leaps = np.flatnonzero((np.diff(top) >= 12 * HOUR) & (top[1:] > 10 * top[:-1]) & (top[:-1] > 0))
    if not len(leaps):
        return
    usual = int(top[leaps[0]])
    beyond = int(ends[lengths.argmax()] - ends[lengths <= usual].max())
    fault = f"lasts {roughly(int(top[-1]))} where the rest last up to {roughly(usual)}"
    if 2 * beyond > top[-1]:
        fault = f"ends {roughly(beyond)} after the rest"
    strays = _others(len(top) - 1 - int(leaps[0]))
    notes.warn(f"{max(longest).place} {fault}{strays}: check for a mistyped end or duration.")


def _others(strays: int) -> str:
    return f", with {counted(strays - 1, 'other row')}" if strays > 1 else ""


def doubt_restarts(rows: pl.DataFrame, clock: Clock, extremes: list[Extreme], notes: Notes) -> None:
    """Warn if times with no dates seem to start again each day, which would merge the days."""
    if clock.kind == "dated":
        return
    times: dict[str, list[int]] = {}
    for extreme in extremes:
        times.setdefault(extreme.file, []).append(extreme.time)
    spans = sorted((min(found), max(found), file) for file, found in times.items())
    for (_, end, one), (start, _, other) in pairwise(spans):
        if start < end:
            notes.warn(
                f"{one} and {other} overlap in time, and were read as simultaneous: if they are "
                "different days, add a column of dates."
            )
            return
    if len(spans) == 1 and spans[0][1] <= DAY:
        steps = np.diff(rows["time"].to_numpy())
        falls = steps[steps < 0]
        far = min(2 * HOUR, (spans[0][1] - spans[0][0]) / 2)
        if 0 < len(falls) <= min(30, rows.height // 10) and falls.max() < -far:
            notes.warn(
                f"The times in {spans[0][2]} run in order but start again "
                f"{counted(len(falls), 'time')}: if those are new days, add a column of dates."
            )
