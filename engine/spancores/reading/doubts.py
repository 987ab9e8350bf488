"""A refusal to choose between readings, and the advice that trying each of them gives."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from spancores.errors import InputError
from spancores.reading.options import ReadOptions
from spancores.record.contacts import Contacts
from spancores.record.durations import roughly
from spancores.wording import counted, option

_MOST_TRIED = 6
_MOST_SHOWN = 4


class Doubt(InputError):  # noqa: N818
    """One of the `values` of the option `name` may settle it. The likeliest comes first.

    `remedy` is what to do if it is the file that is wrong. As it is raised, a doubt suggests no
    value, since none has been tried.
    """

    def __init__(self, reason: str, name: str, values: Sequence[str], remedy: str = "") -> None:
        self.reason, self.name, self.values, self.remedy = reason, name, values, remedy
        super().__init__(self.advising(""))

    def advising(self, values: str) -> str:
        """The whole message, with `values` after the option's name."""
        remedy = f"{self.remedy}, or " if self.remedy else ""
        return f"{self.reason}: {remedy}set {option(self.name)}{values}."


Trial = Callable[[ReadOptions], Contacts]


def advice(doubt: Doubt, options: ReadOptions, trial: Trial) -> str:
    """The message of `doubt`, with the values that `trial` can read, and what each one gives."""
    found: list[str] = []
    # One bad line would fail every reading, and leave the user with none.
    for skips in dict.fromkeys([options.skip_bad_lines, True]):
        tried = replace(options, skip_bad_lines=skips)
        for value in doubt.values[:_MOST_TRIED]:
            if len(found) < _MOST_SHOWN and (gives := _outcome(tried, doubt.name, value, trial)):
                also = "" if tried == options else f" with {option('skip_bad_lines')}"
                found.append(f" to {value} for {gives}{also}")
        if found:
            break
    return doubt.advising(", or".join(found))


def _outcome(options: ReadOptions, name: str, value: str, trial: Trial) -> str | None:
    """What a value gives. Should it lead to another doubt, the likeliest way out is named too."""
    change: dict[str, Any] = {name: value}
    options = replace(options, **change)
    try:
        contacts = trial(options)
    except Doubt as doubt:
        if getattr(options, doubt.name) or not doubt.values:
            return None
        gives = _outcome(options, doubt.name, doubt.values[0], trial)
        return gives and f"{gives} with {option(doubt.name)} set to {doubt.values[0]}"
    except InputError:
        return None
    if contacts.report.skipped_lines > contacts.report.rows:
        return None
    first, last = contacts.extent
    length = f"over {roughly(last - first)}" if last > first else "at one moment"
    if contacts.given_windows:
        length = f"over {counted(contacts.given_windows, 'window')}"
    caveat = " (with a warning)" if contacts.report.warnings else ""
    who = counted(contacts.people.height, "person", "people")
    if contacts.places is not None:
        who += f" at {counted(len(contacts.places), 'place')}"
    elif "members" in str(options.columns):
        who += f" in {counted(contacts.rows.height, 'contact')}"
    return f"{who} {length}{caveat}"
