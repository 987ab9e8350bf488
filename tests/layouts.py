"""A known record, written in generated layouts: with columns split, renamed, reordered and added.

The reader must read each one rightly or ask about it. It must never read one otherwise in silence.
`python tests/layouts.py 1000` gives the share of each outcome among that many layouts.
"""

import csv
import io
import re
import sys
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from itertools import combinations
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from typing import NamedTuple

from spancores.errors import InputError
from spancores.reading.options import ReadOptions
from spancores.reading.reader import read
from spancores.record.contacts import Contacts
from spancores.record.durations import SECOND

OUTCOMES = RIGHT, DOUBTED, OFFERED, REFUSED, WARNED, MISREAD = (
    "Read rightly",
    "Read rightly, with a warning",
    "Refused, with the right columns among the offers",
    "Refused otherwise",
    "Read otherwise, with a warning about its columns",
    "Read otherwise in silence",
)

_FIRST_DAY = datetime(2023, 4, 29, tzinfo=UTC)
_UNKNOWN_NAMES = ("kesto", "aika", "päivä", "τ", "ώρα", "czas", "koniec", "kto", "kogo", "süre")
_UNKNOWN_NAMES += ("日", "月", "年", "時", "分", "秒", "相手", "観察", "備考", "値", "gün", "vuosi")
_PEOPLE = ("Ada", "Bo", "Cy", "Di", "Eli", "Fay", "Gus", "Hal", "Ida", "Jo", "Kai", "Lu")


class Meeting(NamedTuple):
    """Some people, numbered from 0, who are together from `start` for some `seconds`."""

    start: datetime
    seconds: int
    people: list[int]

    @property
    def end(self) -> datetime:
        """When it ends."""
        return self.start + timedelta(seconds=self.seconds)


# Neighbouring columns, each with its name and its cell for a meeting.
Columns = dict[str, Callable[[Meeting], object]]
# Contacts, each as its seconds from the first, its length in seconds, and its two ids.
Met = set[tuple[int, int, frozenset[str]]]


def outcome(seed: int, path: Path) -> str:
    """Which of `OUTCOMES` the layout of a `seed` has, when written to `path`."""
    text, truth = layout(seed)
    path.write_text(text, encoding="utf-8")
    try:
        contacts = read(path, None, ReadOptions())
    except InputError as refusal:
        for offer in re.findall(r" to (\S+,\S+) for ", str(refusal)):
            with suppress(InputError):
                if _met(read(path, None, ReadOptions(columns=offer))) == truth:
                    return OFFERED
        return REFUSED
    warnings = contacts.report.warnings
    if _met(contacts) == truth:
        return DOUBTED if warnings else RIGHT
    return WARNED if any("column" in warning for warning in warnings) else MISREAD


def _met(contacts: Contacts) -> Met:
    ids, rows, first = contacts.people["id"].to_list(), contacts.rows, contacts.extent[0]
    columns = [
        rows["time"],
        rows["end" if "end" in rows else "time"],
        rows["i"],
        rows.get_column("j", default=rows["i"]),
    ]
    return {
        ((time - first) // SECOND, (end - time) // SECOND, frozenset((ids[i], ids[j])))
        for time, end, i, j in zip(*columns, strict=True)
    }


def layout(seed: int) -> tuple[str, Met]:
    """The text of a file, and its contacts."""
    random = Random(seed)
    does_last, largest = random.random() < 0.4, random.choice([2, 2, 2, 2, 4])
    meetings = _meetings(random, does_last, largest)
    people, id_of = _people(random, largest)
    times, ends = _times(random)
    length: Columns = {random.choice(["duration", "seconds", "dur"]): lambda m: m.seconds}
    blocks = [times | (random.choice([ends or length, length]) if does_last else {}), people]
    naming = random.choice(["plain", "plain", "unknown", "mixed", "none"])
    extras = _extras(random, is_named=naming != "none")
    blocks += random.sample(extras, random.randint(0, 3))
    random.shuffle(blocks)
    columns = [column for block in blocks for column in block.items()]
    text = io.StringIO()
    writer = csv.writer(text, delimiter=random.choice(",;\t"), lineterminator="\n")
    if naming != "none":
        unknown = random.sample(_UNKNOWN_NAMES, len(_UNKNOWN_NAMES))
        share = {"plain": 0, "mixed": 0.4, "unknown": 1}[naming]
        writer.writerow(unknown.pop() if random.random() < share else name for name, _ in columns)
    in_order = meetings if random.random() < 0.8 else random.sample(meetings, len(meetings))
    writer.writerows([cell(meeting) for _, cell in columns] for meeting in in_order)
    return text.getvalue(), {
        (int((m.start - meetings[0].start).total_seconds()), m.seconds, frozenset(map(id_of, pair)))
        for m in meetings
        for pair in combinations(m.people, 2)
    }


def _meetings(random: Random, does_last: bool, largest: int) -> list[Meeting]:
    """Meetings from 08:00 to 21:00 on four days, over the turn of a month."""
    step = random.choice([1, 20, 60])
    meetings = [
        Meeting(
            _FIRST_DAY + timedelta(random.randrange(4), random.randrange(28_800, 75_600, step)),
            step * random.randint(1, 600 // step) if does_last else 0,
            random.sample(range(len(_PEOPLE)), random.randint(2, largest)),
        )
        for _ in range(random.choice([15, 60, 300]))
    ]
    return sorted(meetings)


def _people(random: Random, largest: int) -> tuple[Columns, Callable[[int], str]]:
    """The columns of the people, and the id of each."""
    spellings: list[Callable[[int], str]] = [_PEOPLE.__getitem__, "14{:02}".format, str]
    id_of = random.choice(spellings)

    def nth(n: int, spell: Callable[[int], object] = id_of) -> Callable[[Meeting], object]:
        return lambda m: spell(m.people[n]) if n < len(m.people) else ""

    if largest > 2:
        mark = random.choice([" ", ", ", ";"])
        in_a_cell: Columns = {"group": lambda m: mark.join(map(id_of, m.people))}
        return random.choice([in_a_cell, {f"bird{n + 1}": nth(n) for n in range(largest)}]), id_of
    if random.random() < 0.15:
        home, number = (lambda n: "PQR"[n % 3]), (lambda n: n // 3 + 1)
        parts = {"household1": nth(0, home), "member1": nth(0, number)}
        parts |= {"household2": nth(1, home), "member2": nth(1, number)}
        return parts, lambda n: f"{home(n)}-{number(n)}"
    names = random.choice([("i", "j"), ("source", "target"), ("id1", "id2"), ("focal", "other")])
    return {names[0]: nth(0), names[1]: nth(1)}, id_of


def _times(random: Random) -> tuple[Columns, Columns]:
    """The columns of the start, and those of the end if it can be written in the same way."""

    def spelled(name: str, form: str, at: str = "start") -> Columns:
        return {name: lambda m: format(getattr(m, at), form)}

    def parts(*names: str) -> Columns:
        return {name: lambda m, part=name: getattr(m.start, part) for name in names}

    def counted(origin: float) -> tuple[Columns, Columns]:
        return (
            {"time": lambda m: int(m.start.timestamp() - origin)},
            {"end": lambda m: int(m.end.timestamp() - origin)},
        )

    if random.random() < 0.4:
        whole = spelled("time", "%Y-%m-%d %H:%M:%S"), spelled("end", "%Y-%m-%d %H:%M:%S", "end")
        return random.choice([counted(0), counted(_FIRST_DAY.timestamp()), whole])
    day_number: Columns = {"day": lambda m: (m.start - _FIRST_DAY).days + 1}
    dates = [spelled("date", "%d/%m/%Y"), spelled("date", "%Y-%m-%d"), day_number]
    dates += [parts("year", "month", "day"), parts("day", "month", "year")]
    clock, ends = random.choice(
        [
            (spelled("time", "%H:%M:%S"), spelled("end", "%H:%M:%S", "end")),
            (spelled("time", "%I:%M:%S") | spelled("half", "%p"), {}),
            (parts("hour", "minute", "second"), {}),
        ]
    )
    return random.choice(dates) | clock, ends


def _extras(random: Random, *, is_named: bool) -> list[Columns]:
    """Columns that say nothing of who met whom, or when."""
    rows = iter(range(1, 10_000))
    extras: list[Columns] = [
        {"rssi": lambda _: random.randint(-90, -40)},
        {"notes": lambda _: random.choice(["", "", "seen from afar", "rain", "unsure"])},
        {"study": lambda _: "pilot"},
        {"row": lambda _: next(rows)},
    ]
    named: list[Columns] = [
        {"signal": lambda _: random.randint(40, 90)},
        {"behaviour": lambda _: random.choice(["play", "talk", "groom"])},
        {"distance": lambda _: round(random.uniform(0.2, 3), 2)},
        {"class_i": lambda m: "AB"[m.people[0] % 2], "class_j": lambda m: "AB"[m.people[1] % 2]},
    ]
    return extras + named if is_named else extras


if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        tally = Counter(outcome(seed, Path(folder, "a.csv")) for seed in range(int(sys.argv[1])))
    for name in OUTCOMES:
        print(f"{tally[name] / tally.total():6.1%}  {name}")
