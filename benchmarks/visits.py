"""Pairing the people who visit one place: time and memory should follow the edges."""

from contextlib import suppress

import numpy as np
import polars as pl

from benchmarks.markdown import size, table, time
from benchmarks.measuring import best_time, in_new_process, watching_memory
from spancores.errors import InputError
from spancores.record.clock import Clock
from spancores.record.contacts import Contacts, ReadReport
from spancores.record.durations import HOUR


def pairing() -> str:
    """Simulated visits, a record ten times as long, one ten times as crowded, and a refusal."""
    records = {
        "1,000 people, 50 rooms, 100 hours": (1000, 50, 100),
        "Ten times the hours": (1000, 50, 1000),
        "A tenth of the rooms": (1000, 5, 100),
        "100,000 people in one room": (100_000, 1, 1),
    }
    rows = ([name, *in_new_process(_row, *shape)] for name, shape in records.items())
    return table(["Record", "Visits", "Edges", "Time", "Memory"], rows)


def _row(people: int, rooms: int, hours: int) -> list[str | int]:
    _simulated(2, 1, 1).cut(HOUR)  # Loads the kernel.
    visits = _simulated(people, rooms, hours)

    def cut() -> int | str:
        with suppress(InputError):
            return visits.cut(HOUR).n_edges
        return "refused"

    with watching_memory() as memory:
        edges = cut()
    return [visits.rows.height, edges, time(best_time(cut)), size(memory.rise)]


def _simulated(people: int, rooms: int, hours: int) -> Contacts:
    """Every hour, each person goes to a random room."""
    hour, person = np.divmod(np.arange(people * hours), people)
    room = np.random.default_rng(0).integers(rooms, size=len(person), dtype=np.int32)
    rows = pl.DataFrame({"time": hour * HOUR, "i": person.astype(np.int32), "place": room})
    ids, names = (pl.Series(range(count)).cast(pl.String) for count in (people, rooms))
    return Contacts(rows, pl.DataFrame({"id": ids}), Clock(), ReadReport(len(room)), places=names)
