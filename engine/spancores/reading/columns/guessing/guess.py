"""The roles found so far. Each step of the guessing fills in only what is still open."""

from spancores.errors import InputError
from spancores.reading.columns import evidence, vocabulary
from spancores.reading.columns.evidence import Column
from spancores.wording import option

TIMES = ("time", "window", "timeset")


class Unclear(Exception):  # noqa: N818
    """A step cannot choose between `readings`, or else between all that are likely."""

    def __init__(self, reason: str, *readings: dict[int, str]) -> None:
        self.reason, self.readings = reason, readings


class Guess:
    """`roles` maps the places of some `columns`, of the table called `name`, to their roles."""

    def __init__(self, columns: list[Column], name: str) -> None:
        self.columns = columns
        self.name = name
        self.roles: dict[int, str] = {}
        filled = [n for n, column in enumerate(columns) if column.kind != "blank"]
        first = columns[filled[0]]
        is_named = any(column.name for column in columns)
        is_dated = first.kind in ("date", "clock") or evidence.unix_unit(first.median)
        has_index = len(filled) > 3 and vocabulary.is_index(first.name) and not is_dated
        filled = filled[1:] if has_index and (is_named or first.is_row_numbers) else filled
        self.usable = [n for n in filled if not vocabulary.is_measure(columns[n].name)]

    def free(self, *kinds: str) -> list[int]:
        """The columns with no role yet, of the given kinds or of any."""
        free = [n for n in self.usable if n not in self.roles]
        return [n for n in free if not kinds or self.columns[n].kind in kinds]

    def having(self, *roles: str) -> list[Column]:
        """The columns that have one of `roles`."""
        return [self.columns[n] for n, role in sorted(self.roles.items()) if role in roles]

    def for_time(self, kind: str) -> list[int]:
        """The free columns of a kind whose names let them be times."""
        return [n for n in self.free(kind) if vocabulary.may_be_time(self.columns[n].name)]

    def for_people(self) -> list[int]:
        """The free columns whose names let them be people."""
        free = self.free("text", "number")
        return [n for n in free if vocabulary.may_be_person(self.columns[n].name)]

    def follows(self, start: int, end: int) -> bool:
        """Whether a later column could end what an earlier one starts."""
        return start < end and evidence.could_end(self.columns[start], self.columns[end])

    def turns(self, n: int) -> int:
        """How often a column of two values takes its turn for a pair of the people."""
        i, j = self.having("i", "j")
        return evidence.turns(i, j, self.columns[n])

    def no_times(self) -> InputError:
        """The refusal of a table in which nothing looks like a time."""
        return InputError(
            f"No column of {self.name} holds times: export it with a time in each row, as a number "
            f"or a date such as 2024-03-18 08:00:20, or set {option('columns')} if one does."
        )
