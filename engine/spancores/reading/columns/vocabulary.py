"""What the names in a header mean, in any case and spelling."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from functools import lru_cache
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
    "sender/receiver sender/recipient actor/partner actor/recipient focal/partner "
    "observer/observed scanner/scanned"
)
_SIDES = [pair.split("/") for pair in f"{_SURE_SIDES} from/to 1/2 a/b x/y 0/1 v/w".split()]
_MEASURES = (
    "rssi weight w count distance dist power signal battery x y z lat lon latitude longitude label"
)
_PERSONS = (
    "id ids person personne persona people user node vertex tag badge sensor device participant "
    "pupil student child individual ind subject animal name nom p v n uid pid member indiv"
)
_ATTRIBUTES = "class classe klasse grade gender sex sexe genre age role group department status"
_COUNTS = "n nb no num number total sum mean"
_THINGS = (
    "room place location loc site zone area building school house household hh ward salle raum "
    "observation edge observer coder recorder interviewer behaviour behavior activity note "
    "weight count counts freq frequency strength score value size degree rank rssi distance dist "
    "notes comment battery power temperature height event"
)
_PLACES = (
    "room place location loc site zone area building ward salle raum lieu ort lugar event meeting "
    "feeder logger antenna reader station venue item"
)
_SIGNALS = (
    "rssi rss signal strength db dbm lqi snr rx tx quality power battery voltage level channel "
    "distance range proximity cm weight rating confidence probability intensity amount bytes "
    "packets pos position angle speed temp"
)
_PARTS = {
    name: part
    for part, names in {
        "year": "year yr yyyy annee jahr ano anno jaar",
        "month": "month mon mois monat mes mese maand",
        "day": "day dd jour tag dia giorno dag",
        "hour": "hour hours hr hrs hh heure heures stunde stunden hora horas ora uur",
        "minute": "minute minutes min mins minuten minuto minutos minuut",
        "second": "second seconds sec secs ss seconde secondes sekunde sekunden segundo segundos",
    }.items()
    for name in names.split()
}
_NEVER = "type kind category count birth born dob"
_STEPS = (
    "step steps timestep frame tick slot bin wave period round session snapshot week month year"
)
_WINDOWS = (["window"], ["timegroup"], ["time", "group"])
_SEXES = "f m w female male woman man girl boy fille garcon garçon h femme homme"

# Whether a word starts a tie or stops it.
SWITCHES = {
    word: starts
    for starts, names in {
        True: "up + connect connected on start begin open add enter join true 1 +1 1.0",
        False: "down - disconnect disconnected off stop end close remove exit leave false 0 -1 0.0",
    }.items()
    for word in names.split()
}
HALVES = {
    word: half
    for half, names in {
        "am": "am|a.m.|a. m.|vorm.|vormittags|π.μ.|午前|上午|오전",
        "pm": "pm|p.m.|p. m.|nachm.|nachmittags|μ.μ.|午後|下午|오후",
    }.items()
    for word in names.split("|")
}


@lru_cache(1024)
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


@lru_cache(1024)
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


def part_in(name: str) -> tuple[str, str]:
    """The part of a date or a time of day that `name` is, if any, and whose part it is.

    >>> part_in("Month"), part_in("start_min"), part_in("play stop (hours)"), part_in("birth year")
    (('month', ''), ('minute', ''), ('hour', 'end'), ('', ''))
    """
    parts = [_PARTS[word] for word in words(name) if word in _PARTS]
    rest = [word for word in words(name) if word not in (*_PARTS, *_FILLERS.split())]
    if len(parts) != 1 or is_duration(name) or {*rest} & {*_NEVER.split(), "age"}:
        return "", ""
    if {*rest} & {*_ENDS.split()}:
        return parts[0], "end"
    return parts[0], " ".join(word for word in rest if word not in _TIMES[0].split())


def stem(name: str) -> str:
    """A name without its number, as Bird1 and Bird2 share it."""
    return " ".join(word for word in words(name) if not word.isdigit())


def is_index(name: str) -> bool:
    """Whether `name` is what pandas and R put above their row numbers."""
    return words(name) in ([], ["unnamed", "0"], ["index"], ["row"], ["x"])


def is_person(name: str) -> bool:
    """Whether `name` is that of a column of people."""
    return any(map(_is_person_word, words(name))) and not says_otherwise(name)


def _is_person_word(word: str) -> bool:
    return word in _PERSONS.split() or (
        len(word) > 4 and word.removesuffix("id") in _PERSONS.split()
    )


def is_surely_person(name: str) -> bool:
    """Whether `name` is that of a column of people, and more than a letter such as n1 or V2."""
    return is_side(name) or (is_person(name) and max(map(len, words(name))) > 1)


@lru_cache(1024)
def says_otherwise(name: str) -> bool:
    """Whether `name` is that of an attribute, a count or a thing. The last noun says which.

    >>> [says_otherwise(name) for name in ("age1", "n_people", "room_id", "household_member", "n1")]
    [True, True, True, False, False]
    """
    found = [word for word in words(name) if word.isalpha() and len(word) > 1]
    things = _THINGS.split()
    nouns = [word for word in found if word in things or (word != "id" and _is_person_word(word))]
    counted = [word for word in words(name)[1:] if word in found and word != "id"]
    is_count = bool(counted) and words(name)[0] in _COUNTS.split()
    is_never = bool({*found} & {*f"{_ATTRIBUTES} {_NEVER}".split()})
    return (
        (is_never and nouns[-1:] != ["member"])
        or is_count
        or any(word in things for word in nouns[-1:])
    )


def is_generic(name: str) -> bool:
    """Whether `name` only numbers its column, as V1 and "column 2" do, or is blank."""
    return {word for word in words(name) if word.isalpha()} <= {
        *["v", "x", "c", "col", "column", "var", "field", "unnamed"]
    }


def hints_at_time(name: str) -> bool:
    """Whether any word of `name` is about time."""
    about = f"{' '.join(_TIMES)} {_DAYS} {_STEPS} timegroup timeset window from".split()
    found = set(words(name)) - {"tag", "data"}  # a day and a date, but seldom
    return bool(found & {*about, *_UNITS}) and not found & {"birth", "born", "age", "count"}


def may_be_time(name: str) -> bool:
    """Whether a column called `name` may be taken for the time on its values."""
    return is_generic(name) or hints_at_time(name) or not (says_otherwise(name) or is_person(name))


@lru_cache(1024)
def may_be_person(name: str) -> bool:
    """Whether a column called `name` may be taken for people on its values."""
    is_time = time_rank(name) is not None or is_end(name) or is_duration(name) or is_day(name)
    return is_person(name) or not (is_time or says_otherwise(name))


def may_be_duration(name: str) -> bool:
    """Whether a column called `name` may be taken for durations on its values."""
    is_other = is_person(name) or says_otherwise(name) or is_day(name) or is_index(name)
    is_step = bool({*words(name)} & {*_STEPS.split(), "window", "windows"}) or part_in(name)[0]
    return not name or not (is_other or is_step) or bool(unit_in(name) and part_in(name)[1])


def can_meet(name: str) -> bool:
    """Whether `name`, though it is seldom that of a contact's side, could be in a bare table."""
    return "observer" in words(name) or is_home(name)


def is_home(name: str) -> bool:
    """Whether `name` is that of a column of households, within which people may be numbered."""
    return not set(words(name)).isdisjoint(("household", "hh", "house", "family"))


def is_place(name: str) -> bool:
    """Whether `name` is that of a column of places, events or the devices that stand there."""
    return not set(words(name)).isdisjoint(_PLACES.split())


def is_window(name: str) -> bool:
    """Whether `name` is that of a column of windows' numbers."""
    return words(name) in _WINDOWS


def is_side(name: str) -> bool:
    """Whether `name` is surely that of one side of a contact, such as "source"."""
    return " ".join(words(name)) in _SURE_SIDES.replace("/", " ").split()


def is_measure(name: str) -> bool:
    """Whether `name` is that of something measured, such as a signal, or of a label."""
    return " ".join(words(name)) in _MEASURES.split()


def is_measured(name: str) -> bool:
    """Whether any word of `name` is about a signal, a weight or a position."""
    return is_measure(name) or not set(words(name)).isdisjoint(_SIGNALS.split())


def is_attribute(name: str) -> bool:
    """Whether `name` is that of a common attribute."""
    return " ".join(words(name)) in _ATTRIBUTES.split()


def is_known(name: str) -> bool:
    """Whether `name` is one that headers of contacts often have."""
    return time_rank(name) is not None or is_side(name) or is_person(name) or is_window(name)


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
    joined = {name[:-1] for name in names if {name[:-1] + "i", name[:-1] + "j"} <= set(names)}
    spelled = [words(f"{n[:-1]} {n[-1:]}" if n[:-1] in joined else n) for n in names]
    used = {word for name in spelled for word in name}
    for first, second in filter(used.issuperset, _SIDES):
        for pair in combinations(range(len(names)), 2):
            for a, b in (pair, pair[::-1]):
                rest = [word for word in spelled[a] if word != first]
                mirrored = [second if word == first else word for word in spelled[a]]
                # V1, V2, V3 are merely numbered.
                is_series = first.isdigit() and [*rest, str(int(second) + 1)] in spelled
                is_series |= first == "1" and [*rest, "0"] in spelled
                if first in spelled[a] and spelled[b] == mirrored and not is_series:
                    yield a, b, " ".join(rest)
