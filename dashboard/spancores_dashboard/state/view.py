"""Everything that decides what is shown, as one frozen value that lives in the URL."""

import csv
import io
import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields
from typing import Any, NamedTuple

from spancores import limits
from spancores.cleaning.names import RULES
from spancores.errors import InputError
from spancores.nulls.names import MODEL_NAMES
from spancores.record.durations import parse_duration, parse_optional_duration
from spancores.record.opening_hours import unnamed_hours
from spancores.record.periods import parse_periods

Parser = Callable[[str], Any]

TABS = ("overview", "groups", "mixing", "people", "meetings", "moment", "chance")

# A record with more days than this has a range to choose them, in place of a tab for each.
MOST_TABS = 16

MIXING_UNITS = ("expected", "minutes", "measured", "per-pair")

ALL_DAY = "All day"

_LARGEST = 2**31 - 2


class Core(NamedTuple):
    """The order and the first and last window, which together identify a span-core."""

    order: int
    start: int
    end: int

    def __str__(self) -> str:
        return f"{self.order}-{self.start}-{self.end}"

    @property
    def windows(self) -> range:
        """The windows that it spans."""
        return range(self.start, self.end + 1)


def _whole(name: str, least: int, most: int = _LARGEST) -> Parser:
    def parse(text: str) -> int:
        if not re.fullmatch(r"[0-9]{1,10}", text) or not least <= int(text) <= most:
            bounds = f"from {least} to {most:,}"
            raise InputError(f"The {name} must be a whole number {bounds}, not {text!r}.")
        return int(text)

    return parse


def _choice(name: str, *choices: str) -> Parser:
    def parse(text: str) -> str:
        if text not in choices:
            raise InputError(f"The {name} must be one of {', '.join(choices)}, not {text!r}.")
        return text

    return parse


def _switch(name: str) -> Parser:
    return lambda text: _choice(name, "on", "off")(text) == "on"


def _checked(check: Parser) -> Parser:
    """Keeps the text as the user wrote it, once `check` has accepted it."""

    def parse(text: str) -> str:
        check(text)
        return text

    return parse


def _duration(name: str) -> Parser:
    return _checked(lambda text: parse_duration(text, name))


def _optional_duration(name: str) -> Parser:
    return _checked(lambda text: parse_optional_duration(text, name))


def _stretch(name: str) -> Parser:
    """Reads "3" or "3-9", both ends included."""

    def parse(text: str) -> range:
        ends = [_whole(name, 0)(part) for part in text.split("-", 1)]
        return range(min(ends), max(ends) + 1)

    return parse


def _core(text: str) -> Core:
    parts = [_whole("selection", 0)(part) for part in text.split("-")]
    if len(parts) != len(Core._fields) or parts[0] < 1 or parts[2] < parts[1]:
        raise InputError(f"The selection {text!r} is not an order, a start and an end.")
    return Core(*parts)


def _names(text: str) -> tuple[str, ...]:
    """Reads "a,b". A name with a comma in it stands in quotes, as in CSV."""
    return tuple(filter(None, next(csv.reader(io.StringIO(text, newline="")), ())))


def _number(name: str, least: float, most: float = math.inf) -> Parser:
    def parse(text: str) -> float:
        try:
            number = float(text)
        except ValueError:
            number = math.nan
        if not (least <= number <= most and math.isfinite(number)):
            bounds = f"from {least} to {most:,}" if most < math.inf else f"of at least {least}"
            raise InputError(f"The {name} must be a number {bounds}, not {text!r}.")
        return number

    return parse


def _during(text: str) -> str | None:
    return None if text.strip().lower() == ALL_DAY.lower() else _checked(unnamed_hours)(text)


def _span_limit(text: str) -> str:
    """Reads a length, or "all" for no limit."""
    if text != "all":
        parse_duration(text, "longest span shown")
    return text


def _field(default: object, parse: Parser = str) -> Any:
    return field(default=default, metadata={"parse": parse})


@dataclass(frozen=True, kw_only=True)
class View:
    """Each field is a parameter of the URL. Where one is None, the record decides: see `Scene`."""

    data: str | None = _field(None)
    window: str = _field("5m", _duration("window length"))
    shift: str | None = _field(None, _optional_duration("shift"))
    min_contact: str | None = _field(None, _optional_duration("minimum contact"))
    min_span: int = _field(2, _whole("minimum span", 1, 1_000_000))
    day: range | None = _field(None, _stretch("day"))
    zoom: range | None = _field(None, _stretch("zoom"))
    periods: str | None = _field(None, _checked(parse_periods))
    phases: int | None = _field(None, _whole("number of phases", 2, 12))
    theme: str = _field("light", _choice("theme", "light", "dark"))
    tab: str | None = _field(None, _choice("tab", *TABS))

    null: bool = _field(False, _switch("null switch"))
    model: str = _field("degree", _choice("null model", *MODEL_NAMES))
    attribute: str | None = _field(None)
    models: str = _field("one", _choice("choice of models", "one", "all"))
    seed: int = _field(0, _whole("seed", 0))
    reshuffles: int = _field(100, _whole("number of reshuffles", 1, limits.RESHUFFLES))
    bands: bool = _field(True, _switch("bands switch"))
    show: str = _field("both", _choice("heatmap", "observed", "reshuffled", "both", "beyond"))
    max_span: str | None = _field(None, _span_limit)
    lengths: str = _field("span-cores", _choice("span lengths", "span-cores", "groups"))
    scale: str = _field("log", _choice("scale", "log", "linear"))
    cumulative: bool = _field(False, _switch("cumulative switch"))
    purity: str = _field("span-cores", _choice("purity", "span-cores", "groups"))
    within: str | None = _field(None)

    # `core` is the selected span-core, and `anchor` the one that was picked before the user stepped
    # to it. `group` is a member of the anchor, and narrows the selection to that person's group.
    core: Core | None = _field(None, _core)
    anchor: Core | None = _field(None, _core)
    group: str | None = _field(None)
    colour: str | None = _field(None)
    bars: str = _field("order", _choice("colour of bars", "order", "attribute"))
    cursor: int | None = _field(None, _whole("time cursor", 0))
    person: str | None = _field(None)
    together: tuple[str, ...] = _field((), _names)
    meetings_sort: str | None = _field(None)
    meetings_filter: str | None = _field(None)
    circles_sort: str | None = _field(None)
    circles_filter: str | None = _field(None)
    participation_sort: str | None = _field(None)
    participation_filter: str | None = _field(None)
    min_order: int = _field(1, _whole("minimum order", 1, 1_000_000))
    only: str | None = _field(None)
    both: tuple[str, ...] = _field((), _names)
    period: str | None = _field(None)
    mixing: str | None = _field(None, _choice("unit of mixing", *MIXING_UNITS))
    among: str | None = _field(None)
    listed: str = _field("groups", _choice("list", "groups", "span-cores"))
    min_size: int | None = _field(None, _whole("minimum size of a group", 2))
    pairs: bool | None = _field(None, _switch("pairs switch"))
    steady: bool = _field(False, _switch("steady switch"))
    sort: str | None = _field(None)
    filter: str | None = _field(None)

    compare: tuple[str, ...] | None = _field(None, _names)

    clean: bool = _field(False, _switch("cleaning switch"))
    longer_than: str = _field("110m", _duration("threshold"))
    ratio: float = _field(1.5, _number("ratio", 1))
    rule: str = _field("maximal", _choice("rule of cleaning", *RULES))
    hours: str | None = _field(None)
    anomaly: Core | None = _field(None, _core)
    intervals_sort: str | None = _field(None)
    intervals_filter: str | None = _field(None)
    suspects_sort: str | None = _field(None)
    suspects_filter: str | None = _field(None)

    infectious: str = _field("2d", _duration("infectious time"))
    contagious: float = _field(3.0, _number("multiple of the threshold", 0, 1000))
    share: float = _field(0.2, _number("share of edges removed", 0, 1))
    apart: str | None = _field(None)
    during: str | None = _field(None, _during)
    runs: int = _field(5000, _whole("number of runs", 1, limits.OUTBREAKS))
    simulate: bool = _field(True, _switch("simulation switch"))

    @classmethod
    def parse(cls, query: Mapping[str, str]) -> "View":
        """The view that a URL's parameters describe. Parameters of other names are ignored."""
        values = {}
        for known in fields(cls):
            text = query.get(known.name)
            # Blank text means the default, except where it says "none, whatever the data set has".
            if text or (text is not None and known.name in ("periods", "hours", "compare")):
                values[known.name] = known.metadata["parse"](text)
        return cls(**values)

    @property
    def width(self) -> int:
        """The window length in microseconds."""
        return parse_duration(self.window)

    @property
    def threshold(self) -> int:
        """The cleaning threshold in microseconds."""
        return parse_duration(self.longer_than)


def as_text(value: object) -> str:
    """A field's value as the URL holds it.

    >>> as_text(True), as_text(range(3, 10)), as_text(Core(2, 40, 44)), as_text(["a", "b"])
    ('on', '3-9', '2-40-44', 'a,b')
    """
    if isinstance(value, bool):
        return "on" if value else "off"
    if isinstance(value, range):
        return str(value[0]) if len(value) == 1 else f"{value[0]}-{value[-1]}"
    if isinstance(value, list | tuple) and not isinstance(value, Core):
        line = io.StringIO()
        csv.writer(line).writerow(value)
        return line.getvalue().removesuffix("\r\n")
    return "" if value is None else str(value)
