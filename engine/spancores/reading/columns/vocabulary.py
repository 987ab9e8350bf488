"""What the names in a header mean, in any case and spelling."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from itertools import combinations

# From the surest name of the time column to the least sure.
_TIMES = (
    "start begin beginning onset debut beginn anfang inicio inizio started",
    "t time timestamp ts stamp heure temps horodatage zeit uhrzeit zeitstempel hora tiempo ora "
    "tempo tijd unix unixtime epoch elapsed when",
    "datetime",
    "date datum fecha data",
)
_ENDS = "end stop finish terminus until fin ende fine ended"
_DURATIONS = "duration dur length duree dauer duracion durata duur"
_DAYS = "date day datum fecha data jour tag dia giorno"
_FILLERS = "contact interaction event of the de du in at local utc t time timestamp date datetime"
_UNITS = {
    name: unit
    for unit, names in {
        "s": "s sec secs second seconds secondes sekunden segundos",
        "ms": "ms msec millis millisecond milliseconds",
        "us": "us usec micros microsecond microseconds",
        "ns": "ns nsec nanos nanosecond nanoseconds",
        "min": "min mins minute minutes minuten minutos",
        "h": "h hr hrs hour hours heures stunden horas",
        "d": "days jours",
    }.items()
    for name in names.split()
}
_SURE_SIDES = (
    "i/j source/target src/dst src/tgt src/dest source/destination u/v ego/alter tail/head "
    "sender/receiver sender/recipient actor/partner"
)
_SIDES = [pair.split("/") for pair in f"{_SURE_SIDES} from/to 1/2 a/b x/y 0/1".split()]
_MEASURES = (
    "rssi weight w count distance dist power signal battery x y z lat lon latitude longitude"
)
_PERSONS = (
    "id ids person personne persona people user node vertex tag badge sensor device participant "
    "pupil student child individual ind subject animal name nom p v n uid pid nodeid userid"
)
_ATTRIBUTES = "class classe klasse grade gender sex sexe genre age role group department status"
_SEXES = "f m w female male woman man girl boy fille garcon garçon h femme homme"


def words(name: str) -> list[str]:
    """The words of a column's name, in lower case and without accents.

    >>> words("Durée (ms)"), words("fromNodeID"), words("id2")
    (['duree', 'ms'], ['from', 'node', 'id'], ['id', '2'])
    """
    decomposed = unicodedata.normalize("NFKD", name.replace("µ", "u"))
    plain = "".join(letter for letter in decomposed if not unicodedata.combining(letter))
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", plain).lower()
    return re.findall(
        r"[^\W\d_]+|\d+", re.sub(r"(start|end|time)(time|stamp|date)", r"\1 \2", spaced)
    )


def _means(name: str, meanings: str) -> bool:
    """Whether `name` has one of `meanings`, and otherwise only fillers and a unit."""
    found, known = set(words(name)), set(meanings.split())
    return bool(found & known) and found <= known | set(_FILLERS.split()) | set(_UNITS)


def time_rank(name: str) -> int | None:
    """How surely `name` is that of the time column, from 0 down, or None if it is not."""
    name = "datetime" if words(name) == ["date", "time"] else name
    rank = next((rank for rank, names in enumerate(_TIMES) if _means(name, names)), None)
    return len(_TIMES) if rank is None and is_unit(name) else rank


def is_unit(name: str) -> bool:
    """Whether `name` is only a unit, such as "seconds"."""
    return len(words(name)) == 1 and len(name) > 1 and unit_in(name) is not None


def is_end(name: str) -> bool:
    """Whether `name` is that of a column of end times."""
    return _means(name, _ENDS)


def is_duration(name: str) -> bool:
    """Whether `name` is that of a column of durations."""
    return bool({"duration", "duree", "dauer"} & set(words(name))) or _means(name, _DURATIONS)


def is_day(name: str) -> bool:
    """Whether `name` is that of a column of dates or day numbers."""
    return len(words(name)) == 1 and words(name)[0] in _DAYS.split()


def is_index(name: str) -> bool:
    """Whether `name` is what pandas and R put above their row numbers."""
    return words(name) in ([], ["unnamed", "0"], ["index"], ["row"], ["x"])


def is_person(name: str) -> bool:
    """Whether `name` is that of a column of people."""
    found = set(words(name))
    return bool(found & set(_PERSONS.split())) and not found & {*f"{_ATTRIBUTES} type".split()}


def is_side(name: str) -> bool:
    """Whether `name` is surely that of one side of a contact, such as "source"."""
    return " ".join(words(name)) in _SURE_SIDES.replace("/", " ").split()


def is_measure(name: str) -> bool:
    """Whether `name` is that of something measured, such as a signal or a position."""
    return " ".join(words(name)) in _MEASURES.split()


def is_attribute(name: str) -> bool:
    """Whether `name` is that of a common attribute."""
    return " ".join(words(name)) in _ATTRIBUTES.split()


def is_known(name: str) -> bool:
    """Whether `name` is one that headers of contacts often have."""
    return (
        time_rank(name) is not None or is_side(name) or is_person(name) or name.lower() == "window"
    )


def unit_in(name: str) -> str | None:
    """The unit that a name states, as in "time (ms)"."""
    return next((_UNITS[word] for word in words(name) if word in _UNITS), None)


def are_sexes(values: Sequence[str]) -> bool:
    """Whether most of an unnamed attribute's values are words for a gender."""
    sexes = _SEXES.split()
    return sum(value.casefold() in sexes for value in values) > 0.8 * len(values)


def twins(names: Sequence[str]) -> Iterator[tuple[int, int, str]]:
    """The pairs of columns named alike but for their side, with what the names share.

    >>> list(twins(["t", "user_b", "user_a", "Ci", "Cj"]))
    [(3, 4, 'c'), (2, 1, 'user')]
    """
    spelled = [words(re.sub(r"^([A-Z])([ij])$", r"\1 \2", name)) for name in names]
    for first, second in _SIDES:
        for pair in combinations(range(len(names)), 2):
            for a, b in (pair, pair[::-1]):
                stem = [word for word in spelled[a] if word != first]
                mirrored = [second if word == first else word for word in spelled[a]]
                # V1, V2, V3 are merely numbered.
                is_series = first.isdigit() and [*stem, str(int(second) + 1)] in spelled
                is_series |= first == "1" and [*stem, "0"] in spelled
                if first in spelled[a] and spelled[b] == mirrored and not is_series:
                    yield a, b, " ".join(stem)
