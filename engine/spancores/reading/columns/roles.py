"""The role of each column of contacts, as the `columns` option spells it."""

from collections.abc import Sequence
from dataclasses import dataclass

from spancores.errors import InputError
from spancores.lazy import cached_property
from spancores.wording import option, quoted

IGNORED = "-"
TIMES = ("time", "window", "timeset")
DATE_PARTS = ("year", "month", "day")
CLOCK_PARTS = ("hour", "minute", "second")
PEOPLE = ("i", "j", "members", "person")
ROLES = (
    *("time", "i", "j", IGNORED, "date", "end", "duration", "switch", "timeset", "window"),
    *("members", "person", "place", *DATE_PARTS, *CLOCK_PARTS, "ampm"),
)


@dataclass(frozen=True)
class Roles:
    """One role for each column. Any other word, given twice, names an attribute."""

    words: tuple[str, ...]

    @classmethod
    def parse(cls, text: str, width: int, name: str) -> "Roles":
        """The roles that `text` gives a table of `width` columns. The rest are ignored."""
        words = [word.strip() or IGNORED for word in text.split(",")]
        named = [word for word in words if is_attribute(word, words)]
        words = [word if word in named else word.lower() for word in words]
        if problem := _problem([IGNORED if word in named else word for word in words], named):
            raise InputError(f"In {option('columns')}, {problem}.")
        if set(words[width:]) - {IGNORED}:
            raise InputError(
                f"{name} has {width} columns, but {option('columns')} gives roles to {len(words)}."
            )
        return cls(tuple((words + [IGNORED] * width)[:width]))

    def __str__(self) -> str:
        return ",".join(self.words)

    def __contains__(self, role: str) -> bool:
        return role in self.words and role not in self.attributes

    def columns(self, *roles: str) -> list[str]:
        """The columns of a batch that have one of `roles`."""
        return [str(n) for n, word in enumerate(self.words) if word in roles and word in self]

    def column(self, role: str) -> str:
        """The first column of a batch that has `role`."""
        return str(self.words.index(role))

    @cached_property
    def attributes(self) -> dict[str, list[str]]:
        """Each attribute's name, with its columns for `i` and for `j`."""
        return {
            name: [str(n) for n, word in enumerate(self.words) if word == name]
            for name in self.words
            if is_attribute(name, self.words)
        }


def spelled(roles: dict[int, str]) -> str:
    """The shortest value of the option that gives some columns these roles."""
    last = max(n for n, role in roles.items() if role != IGNORED)
    return ",".join(roles.get(n, IGNORED) for n in range(last + 1))


def is_attribute(word: str, words: Sequence[str]) -> bool:
    """Whether `word` names an attribute. So may a role, given twice where it is not needed.

    >>> is_attribute("hour", ["time", "i", "j", "hour", "hour"])
    True
    >>> is_attribute("hour", ["date", "i", "j", "hour", "hour"])
    False
    """
    role, given = word.lower(), [each.lower() for each in words]
    if role not in ROLES:
        return True
    if words.count(word) != 2 or not {"i", "j"} <= set(given):
        return False
    if role in CLOCK_PARTS:
        return any(time in given for time in TIMES)
    if role == "ampm":
        before = {given[n - 1] for n, each in enumerate(given) if each == role and n}
        return before != {"time", "end"} and any(time in given for time in TIMES)
    return role in ("switch", "timeset", "members", "person", "place", *DATE_PARTS)


def _problem(words: list[str], attributes: list[str]) -> str | None:
    for word in attributes:
        if attributes.count(word) != 2 or word.lower() == "id":
            return (
                f"{quoted(word)} is neither a role ({', '.join(ROLES)}) nor an attribute's name "
                "given twice, for i and for j"
            )
    return _problem_of_people(words, attributes) or _problem_of_times(words)


def _problem_of_people(words: list[str], attributes: list[str]) -> str | None:
    given = set(words) & {*PEOPLE, "place"}
    if given not in ({"i", "j"}, {"j"}, {"members"}, {"i", "members"}, {"person", "place"}):
        return (
            "give the roles i and j, as in time,i,j; or else person and place; members, with or "
            "without i; or j alone, if each file is named for its owner"
        )
    if given == {"i", "j"} and words.count("i") != words.count("j"):
        return "give the roles i and j to one column each, or to as many if an id has several parts"
    if attributes and given != {"i", "j"}:
        return f"the attribute {quoted(attributes[0])} needs i and j: give it in {option('people')}"
    return None


def _problem_of_times(words: list[str]) -> str | None:
    count = words.count
    clock = [count(part) for part in CLOCK_PARTS if count(part)]
    has_date = any(map(count, ("date", *DATE_PARTS)))
    times, ends = sum(map(count, TIMES)) + bool(clock), count("end") + (2 in clock)
    if times > 1 or not (times or has_date):
        return (
            "give exactly one column the role timeset, time or window, as in time,i,j, or give "
            "the parts of a time instead, as in date,hour,minute,i,j"
        )
    if clock and max(clock) > min(clock[0], 2):
        return "give hour, minute and second to one column each, and again for an end"
    if ends + count("duration") + count("switch") > 1:
        return "give at most one column the role end, duration or switch"
    if count("date") > 1 + ends:
        return "give the role date to one column, or to two if the end has its own"
    if any(count(part) > 1 - bool(count("date")) for part in DATE_PARTS):
        return "give year, month and day to one column each, in place of date"
    if count("year") and count("day") and not count("month"):
        return "year and day need a month"
    if count("ampm") > times + ends:
        return "give the role ampm to one column for each time of day"
    for role in ("window", "timeset"):
        if count(role) and (has_date or {"end", "duration", "switch", "ampm"} & set(words)):
            return f"{role} cannot go with date, end, duration or switch"
    return None
