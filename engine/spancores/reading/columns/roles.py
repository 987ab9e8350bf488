"""The role of each column of contacts, as the `columns` option spells it."""

from collections.abc import Sequence
from dataclasses import dataclass

from spancores.errors import InputError
from spancores.wording import option, quoted

IGNORED = "-"
ROLES = ("time", "date", "end", "duration", "switch", "timeset", "window", "i", "j", IGNORED)

# Given twice, these name an attribute, as stored imports may have them do.
_ALSO_ATTRIBUTES = ("switch", "timeset")


@dataclass(frozen=True)
class Roles:
    """One role for each column. Any other word, given twice, names an attribute."""

    words: tuple[str, ...]

    @classmethod
    def parse(cls, text: str, width: int, name: str) -> "Roles":
        """The roles that `text` gives a table of `width` columns. The rest are ignored."""
        words = [word.strip() or IGNORED for word in text.split(",")]
        named = [word for word in words if _is_attribute(word, words)]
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

    def columns(self, role: str) -> list[str]:
        """The columns of a batch that have `role`."""
        return [str(n) for n, word in enumerate(self.words) if word == role]

    def column(self, role: str) -> str:
        """The first column of a batch that has `role`."""
        return str(self.words.index(role))

    @property
    def attributes(self) -> list[str]:
        """The names of the attributes that have a column for `i` and one for `j`."""
        return list(dict.fromkeys(word for word in self.words if _is_attribute(word, self.words)))


def spelled(roles: dict[int, str]) -> str:
    """The shortest value of the option that gives some columns these roles."""
    last = max(n for n, role in roles.items() if role != IGNORED)
    return ",".join(roles.get(n, IGNORED) for n in range(last + 1))


def _is_attribute(word: str, words: Sequence[str]) -> bool:
    role = word.lower()
    return role not in ROLES or (role in _ALSO_ATTRIBUTES and words.count(word) == 2)


def _problem(words: list[str], attributes: list[str]) -> str | None:
    count = words.count
    for word in attributes:
        if attributes.count(word) != 2 or word.lower() == "id":
            return (
                f"{quoted(word)} is neither a role ({', '.join(ROLES)}) nor an attribute's name "
                "given twice, for i and for j"
            )
    if count("i") != 1 or count("j") != 1:
        return "give the roles i and j to one column each, as in time,i,j"
    if count("time") + count("window") + count("timeset") != 1:
        return "give exactly one column the role timeset, time or window, as in time,i,j"
    if count("end") + count("duration") + count("switch") > 1:
        return "give at most one column the role end, duration or switch"
    if count("date") > 1 + count("end"):
        return "give the role date to one column, or to two if the end has its own"
    for role in ("window", "timeset"):
        if count(role) and {"date", "end", "duration", "switch"} & set(words):
            return f"{role} cannot go with date, end, duration or switch"
    return None
