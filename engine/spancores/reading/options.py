"""The options of the reader: the same names and values in the library, the command and the page."""

from dataclasses import dataclass, field
from typing import Any

from spancores.errors import InputError
from spancores.record.durations import DAY, HOUR, MILLISECOND, MINUTE, SECOND, parse_duration
from spancores.wording import option

NO_IDS = "none"

_UNITS = {"s": SECOND, "ms": MILLISECOND, "us": 1, "ns": None, "min": MINUTE, "h": HOUR, "d": DAY}


def unit_length(unit: str) -> int | None:
    """The microseconds in a value of the option `unit`, or None for nanoseconds."""
    try:
        return _UNITS[unit] if unit in _UNITS else parse_duration(unit)
    except InputError:
        raise InputError(
            f"Set {option('unit')} to {', '.join(_UNITS)} or a length such as 20s, not {unit!r}."
        ) from None


def _text(label: str, help: str, *choices: str) -> Any:
    metadata: dict[str, object] = {"label": label, "help": help}
    return field(default=None, metadata=metadata | ({"choices": choices} if choices else {}))


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """How to read a record. An option left at `None`, or blank, is guessed.

    Each field's metadata has a form's `label`, `help`, and `choices` if only some are allowed.
    """

    columns: str | None = _text(
        "Roles of the columns",
        "The role of each column in order, such as time,i,j for a time and two people, "
        "time,person,place for visits, time,members for lists of people, or j,time for one file "
        "for each logger. The others are date, end, duration, switch, timeset, window, year, "
        "month, day, hour, minute, second, ampm, - to ignore a column, and an attribute's name "
        "twice, for i and then for j.",
    )
    unit: str | None = _text(
        "Unit of time",
        "What times and durations written as plain numbers count: s, ms, us, ns, min, h, d, or "
        "any length, such as 20s for a sensor's steps.",
    )
    zone: str | None = _text(
        "Time zone", "The time zone of the record, such as Europe/Paris or +02:00."
    )
    start: str | None = _text(
        "Time zero",
        "What time 0 stands for: a date and time such as 2010-12-06 13:00, a time of day such as "
        "00:00, unix, or unknown.",
    )
    date_order: str | None = _text(
        "Order of dates",
        "Whether 03/04/2024 is 3 April (day-first) or 4 March (month-first).",
        *("day-first", "month-first"),
    )
    people_columns: str | None = _text(
        "Columns of the people file",
        "The name of each column of the people file in order, such as id,class,gender, "
        "with - to ignore one.",
    )
    encoding: str | None = _text(
        "Text encoding",
        "The encoding of text files that are not Unicode, such as cp1252 or shift_jis.",
    )
    header: str | None = _text(
        "Header row", "Whether the contacts start with a row of names.", "yes", "no"
    )
    sheet: str | None = _text(
        "Sheet", "The name of the sheet that holds the contacts, in a workbook."
    )
    where: str | None = _text(
        "Keep only rows where",
        "Keep only the rows in which a comparison holds, such as rssi >= -80 or column 4 < 2.",
    )
    nobody: str | None = _text(
        "Ids that mean nobody",
        "The ids that mean nobody, such as -1,-2, whose rows are dropped; or none.",
    )
    no_end: str | None = _text(
        "Contacts with no end",
        "Whether to let a contact with no end last until the record ends, or to drop it.",
        *("last", "drop"),
    )
    skip_bad_lines: bool = field(
        default=False,
        metadata={
            "label": "Skip bad lines",
            "help": "Skip and count the lines that cannot be read, instead of stopping.",
        },
    )

    def __post_init__(self) -> None:
        for name, described in self.__dataclass_fields__.items():
            value = getattr(self, name)
            if name == "skip_bad_lines" or value is None:
                continue
            if not isinstance(value, str):
                raise InputError(f"The option {option(name)} must be text, not {value!r}.")
            value = value.strip() or None
            choices = described.metadata.get("choices")
            if value and choices and value not in choices:
                raise InputError(
                    f"Set {option(name)} to {', '.join(choices[:-1])} or {choices[-1]}, "
                    f"not {value!r}."
                )
            object.__setattr__(self, name, value)
        unit_length(self.unit or "s")
