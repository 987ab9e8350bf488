"""The role of each column of contacts, as the `columns` option spells it."""

from dataclasses import dataclass

from spancores.errors import InputError
from spancores.wording import option, quoted

IGNORED = "-"
ROLES = ("time", "date", "end", "duration", "window", "i", "j", IGNORED)


@dataclass(frozen=True)
class Roles:
    """One role for each column. Any word that is not in `ROLES` names an attribute."""

    words: tuple[str, ...]

    @classmethod
    def parse(cls, text: str, width: int, name: str) -> "Roles":
        """The roles that `text` gives a table of `width` columns. The rest are ignored."""
        words = [word.strip() or IGNORED for word in text.split(",")]
        words = [word.lower() if word.lower() in ROLES else word for word in words]
        if problem := _problem(words):
            raise InputError(f"In {option('columns')}, {problem}.")
        if set(words[width:]) - {IGNORED}:
            raise InputError(
                f"{name} has {width} columns, but {option('columns')} gives roles to {len(words)}."
            )
        return cls(tuple((words + [IGNORED] * width)[:width]))

    def __str__(self) -> str:
        return ",".join(self.words)

    def __contains__(self, role: str) -> bool:
        return role in self.words

    def columns(self, role: str) -> list[str]:
        """The columns of a batch that have `role`."""
        return [str(n) for n, word in enumerate(self.words) if word == role]

    def column(self, role: str) -> str:
        """The first column of a batch that has `role`."""
        return str(self.words.index(role))

    @property
    def attributes(self) -> list[str]:
        """The names of the attributes that have a column for `i` and one for `j`."""
        return list(dict.fromkeys(word for word in self.words if word not in ROLES))


def _problem(words: list[str]) -> str | None:
    count = words.count
    for word in words:
        if word not in ROLES and (count(word) != 2 or word.lower() == "id"):
            return (
                f"{quoted(word)} is neither a role ({', '.join(ROLES)}) nor an attribute's name "
                "given twice, for i and for j"
            )
    if count("i") != 1 or count("j") != 1:
        return "give the roles i and j to one column each, as in time,i,j"
    if count("time") + count("window") != 1:
        return "give exactly one column the role time or window, as in time,i,j"
    if count("end") + count("duration") > 1:
        return "give at most one column the role end or duration"
    if count("date") > 1 + count("end"):
        return "give the role date to one column, or to two if the end has its own"
    if count("window") and {"date", "end", "duration"} & set(words):
        return "window cannot go with date, end or duration"
    return None
