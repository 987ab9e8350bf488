"""The axis that all time charts share.

Its coordinate is the window number, and its ticks show the clock. Real time then runs evenly
through a daylight-saving change, and a record needs no dates to be drawn.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise

import numpy as np
import polars as pl

from spancores.arrays import Floats, Int64s
from spancores.lazy import cached_property
from spancores.record.clock import Clock, Timeline
from spancores.record.durations import DAY, HOUR, MINUTE, SECOND
from spancores.record.periods import Period
from spancores_dashboard.drawing import marks
from spancores_dashboard.drawing.figure import axis, heading, x_axis
from spancores_dashboard.drawing.text import LINE_HEIGHT, text_width, wrapped
from spancores_dashboard.drawing.theme import Spec, Style, plain, translucent

# A chart is a few hundred pixels wide, so windows beyond this many are merged into bins.
BINS = 600

_NARROWEST_PANEL = 240
_STACKED_HEIGHT = 125
_LEAST_NAME = 40
_NAMED_DAYS = 3
_SHADED_DAYS = 31
_TICK_STEPS = (
    *(n * SECOND for n in (1, 2, 5, 10, 20, 30)),
    *(n * MINUTE for n in (1, 2, 5, 10, 15, 30)),
    *(n * HOUR for n in (1, 2, 3, 4, 6, 12)),
    *(n * DAY for n in (1, 2, 3, 7, 14, 28, 56, 91, 182, 364, 728, 1820, 3640, 7280, 36_400)),
)


@dataclass(frozen=True)
class TimeAxis:
    """The `windows` in sight, and what is marked on them.

    `periods` are shaded on every day, and the stretches in `closed` as they are given. On a
    `live` axis, `selected` is the view's selection, which the page marks by itself.
    """

    timeline: Timeline
    windows: range
    periods: Sequence[Period] = ()
    closed: Sequence[range] = ()
    selected: range | None = None
    live: bool = False
    bins: int = BINS

    @property
    def bin(self) -> int:
        """How many windows are drawn as one."""
        return math.ceil(len(self.windows) / self.bins)

    @property
    def selected_in_sight(self) -> tuple[int, int] | None:
        """Where the selection starts and ends, as far as it is on the axis."""
        selected = self.selected or range(0)
        low, high = max(selected.start, self.windows.start), min(selected.stop, self.windows.stop)
        return (low, high) if low < high else None

    @cached_property
    def edges(self) -> Int64s:
        """Where each bin starts, and where the last one ends."""
        starts = np.arange(self.windows.start, self.windows.stop, self.bin)
        return np.append(starts, self.windows.stop)

    @cached_property
    def labels(self) -> list[str]:
        """When each bin starts, in words."""
        return _labels(self.timeline, self.windows[:: self.bin], dated=len(self._dates) != 1)

    def peaks(self, frame: pl.DataFrame, column: str) -> Floats:
        """The highest value of `column` in each bin, by the rows' `window`; 0 in an empty bin."""
        peaks = np.zeros(len(self.edges) - 1)
        np.maximum.at(peaks, *self._in_bins(frame, column))
        return peaks

    def means(self, frame: pl.DataFrame, column: str) -> Floats:
        """The same for the mean, which is NaN in an empty bin."""
        bins, values = self._in_bins(frame, column)
        counts = np.bincount(bins, minlength=len(self.edges) - 1)
        return np.bincount(bins, values, len(counts)) / np.where(counts, counts, np.nan)

    def _in_bins(self, frame: pl.DataFrame, column: str) -> tuple[Int64s, Floats]:
        since = frame["window"].to_numpy() - self.windows.start
        inside = (since >= 0) & (since < len(self.windows))
        return since[inside] // self.bin, frame[column].to_numpy()[inside].astype(np.float64)

    def side_by_side(
        self, style: Style, headings: Sequence[str], y: Spec, title: str = "Time"
    ) -> Spec:
        """The layout of panels in a row, on one vertical axis. A narrow sheet stacks them."""
        if wider := self._widened(style):
            return wider.side_by_side(style, headings, y, title)
        count, gap = len(headings), 0.04
        if count > 1 and not style.interactive and style.width < count * _NARROWEST_PANEL:
            return self._one_under_another(style, headings, y, title)
        width = (1 - gap * (count - 1)) / count
        layout: Spec = {"annotations": [], "shapes": [], "dragmode": "zoom"}
        for n, text in enumerate(headings):
            left = n * (width + gap)
            x = self._x(style, style.width / count, title)
            place = {"domain": [left, min(left + width, 1)], "anchor": f"y{suffix(n)}"}
            layout[f"xaxis{suffix(n)}"] = x | place | ({"matches": "x"} if n else {})
            later = {"title": {"text": ""}, "showticklabels": False} if n else {}
            layout[f"yaxis{suffix(n)}"] = axis(style, **y) | {"anchor": f"x{suffix(n)}"} | later
            layout["annotations"] += self._above(style, text, n, left, width)
            layout["shapes"] += self._shades(style, f"x{suffix(n)}")
        return self._selection(layout, style)

    def stacked(
        self, style: Style, panels: Sequence[tuple[str, Spec]], title: str = "Time"
    ) -> Spec:
        """The layout of panels one above another, each with its heading and vertical axis."""
        if wider := self._widened(style):
            return wider.stacked(style, panels, title)
        count, gap = len(panels), 0.1
        height = (1 - gap * (count - 1)) / count
        x = self._x(style, style.width, title) | {"anchor": f"y{suffix(count - 1)}"}
        layout: Spec = {"xaxis": x, "annotations": [], "dragmode": "zoom"}
        for n, (text, y) in enumerate(panels):
            top = 1 - n * (height + gap)
            layout[f"yaxis{suffix(n)}"] = axis(style, domain=[max(top - height, 0), top], **y)
            if n == 0:
                layout["annotations"] += self._above(style, text)
            elif text:
                layout["annotations"].append(heading(text, 0, top))
        return self._selection(layout | {"shapes": self._shades(style, "x")}, style)

    def _widened(self, style: Style) -> "TimeAxis | None":
        """The axis over the style's `windows`, if they hold its own and more."""
        if not (self.live and (wider := style.windows)):
            return None
        holds = wider.start <= self.windows.start and self.windows.stop <= wider.stop
        return replace(self, windows=wider) if holds and wider != self.windows else None

    def _one_under_another(
        self, style: Style, headings: Sequence[str], y: Spec, title: str
    ) -> Spec:
        """Stacked panels that answer to the same names as those of a row."""
        layout = self.stacked(style, [(text, y) for text in headings], title)
        x, shapes = layout["xaxis"], []
        for n in range(len(headings)):
            bare = {"title": {"text": ""}, "showticklabels": False} if n + 1 < len(headings) else {}
            layout[f"xaxis{suffix(n)}"] = x | {"anchor": f"y{suffix(n)}"} | bare
            layout[f"yaxis{suffix(n)}"]["anchor"] = f"x{suffix(n)}"
            own = {"yref": f"y{suffix(n)} domain"}
            shapes += [shape | own for shape in self._shades(style, f"x{suffix(n)}")]
        height = 40 + _STACKED_HEIGHT * len(headings)
        return self._selection(layout | {"shapes": shapes, "height": height}, style)

    def ticks(self, pixels: float) -> Spec:
        """Round times of the local clock, as many as fit in `pixels`."""
        clock, (low, high) = self.timeline.clock, self._ends
        spacing = 50 if len(self._dates) == 1 else 96
        least = max(
            (high - low) * spacing / max(pixels - 40, spacing), min(self.timeline.width, DAY)
        )
        step = next((step for step in _TICK_STEPS if step >= least), _TICK_STEPS[-1])
        # A label at the very end would run into the next panel.
        times = _round_times(clock, low, high - int((high - low) * 12 / pixels), step)
        labels, last_date = [], None
        for time in times:
            date = clock.date_label(time, year=high - low > 300 * DAY)
            text = clock.time_label(time, step)
            if step >= DAY:
                text = date.partition(" ")[2] if clock.kind == "dated" and step > 3 * DAY else date
            elif len(self._dates) == 1:
                # In a repeated hour, the zone's name goes under the time.
                text = text.replace(" ", "<br>")
            elif date != last_date:
                text += f"<br>{date}"
            labels.append(text)
            last_date = date
        return {"tickvals": [self.timeline.position(time) for time in times], "ticktext": labels}

    @property
    def _ends(self) -> tuple[int, int]:
        return self.timeline.time(self.windows.start), self.timeline.time(self.windows.stop)

    @cached_property
    def _dates(self) -> range:
        start, end = self._ends
        first, last = self.timeline.clock.wall(np.array([start, end - 1])) // DAY
        return range(first, last + 1)

    def _x(self, style: Style, pixels: float, title: str) -> Spec:
        if title and self.timeline.clock.kind == "elapsed":
            day = f" in day {self._dates[0] + 1}" if len(self._dates) == 1 else ""
            title += f" (elapsed{day})"
        limits = [self.windows.start, self.windows.stop]
        return x_axis(style, title, range=limits, fixedrange=False, **self.ticks(pixels))

    def _above(
        self, style: Style, text: str, panel: int = 0, left: float = 0, share: float = 1
    ) -> list[Spec]:
        """What stands on a panel: the names of as many periods as fit, under any heading."""
        pixel = len(self.windows) / ((style.width - 76) * share)
        look = {"font": {"color": style.palette.muted}, "showarrow": False, "borderpad": 0}
        place = {"xref": f"x{suffix(panel)}", "yref": "paper", "y": 1, "yanchor": "bottom"}
        names = []
        periods = self._period_places() if len(self._dates) <= _NAMED_DAYS else []
        periods.sort(key=lambda period: period[0] + period[1])
        # A name may reach halfway to the next period, so that it never stands over another.
        between = [min(max(b + c, a + b), c + d) / 2 for (a, b, _), (c, d, _) in pairwise(periods)]
        slots = pairwise([self.windows.start, *between, self.windows.stop])
        for (low, high, name), (first, last) in zip(periods, slots, strict=False):
            room = (last - first) / pixel - 6
            name = plain(name) if room < _LEAST_NAME else wrapped(plain(name), room, lines=1)
            if text_width(name) <= room:
                half = (text_width(name) / 2 + 3) * pixel
                x = min(max((low + high) / 2, first + half), last - half)
                names.append({"text": name, "x": x, **look, **place})
        lifted: Spec = heading(text, left) | {"yshift": LINE_HEIGHT * bool(names)}
        lifted["text"] = wrapped(lifted["text"], len(self.windows) / pixel + 14, lines=2)
        return [lifted, *names] if text else names

    def _shades(self, style: Style, x: str) -> list[Spec]:
        shade = translucent(style.palette.muted, 0.09)
        places = self._period_places()
        shapes = [stretch(x, a, b, shade, layer="below") for a, b, _ in places]
        # Two periods that touch would look like one.
        line = {"color": translucent(style.palette.muted, 0.5), "width": 1, "dash": "dot"}
        for at in sorted({a for a, _, _ in places} & {b for _, b, _ in places}):
            shapes.append(stretch(x, at, at, shade, layer="below", type="line", line=line))
        return shapes + [stretch(x, s.start, s.stop, shade, layer="below") for s in self.closed]

    def _selection(self, layout: Spec, style: Style) -> Spec:
        """`layout` with the selection marked on its first time axis, which is the observed one."""
        if self.live and style.interactive:
            return layout | marks.in_the_browser()
        if ends := self.selected_in_sight:
            layout["shapes"].append(marks.interval(ends, layout["xaxis"]["anchor"], style))
        return layout

    def _period_places(self) -> list[tuple[float, float, str]]:
        if len(self._dates) > _SHADED_DAYS or self.timeline.width >= DAY:
            return []
        places = []
        for date in self._dates:
            for name, *ends in self.periods:
                times = (self.timeline.clock.from_wall(date * DAY + end) for end in ends)
                low, high = map(self.timeline.position, times)
                low, high = max(low, self.windows.start), min(high, self.windows.stop)
                places += [(low, high, name)] if low < high else []
        return places


def suffix(panel: int) -> str:
    """What Plotly appends to the names of the axes of the `panel`th panel."""
    return str(panel + 1) if panel else ""


def on_panel(panel: int) -> Spec:
    """Puts a trace on the `panel`th panel of a row or a grid."""
    return {"xaxis": f"x{suffix(panel)}", "yaxis": f"y{suffix(panel)}"}


def stretch(x: str, low: float, high: float, fill: str, **settings: object) -> Spec:
    """A rectangle of full height from `low` to `high` on the axis `x`."""
    place = {"xref": x, "x0": low, "x1": high, "yref": "paper", "y0": 0, "y1": 1}
    return {"type": "rect", "fillcolor": fill, "line": {"width": 0}, **place, **settings}


def _round_times(clock: Clock, low: int, high: int, step: int) -> list[int]:
    """The times from `low` to before `high` at which the clock shows a multiple of `step`.

    Steps of days count from the first midnight. An hour that the clocks repeat has its ticks
    twice, if the steps are short enough to leave room for both.
    """
    unit, ends = min(step, DAY), np.array([low, high])
    offsets = clock.wall(ends) - ends
    if step <= HOUR:
        # So short an axis has at most one change of the clocks, and so its ends have every offset.
        near = [np.arange(low + -(low + offset) % step, high, step) for offset in offsets]
        times = np.unique(np.concatenate(near))
    else:
        first = int(low + offsets[0]) // unit * unit
        if clock.from_wall(first) < low:
            first += unit
        times = clock.from_walls(np.arange(first, high + offsets[1] + unit, step))
    # A day whose midnight was skipped still gets its tick, but a skipped hour gets none.
    is_round = (clock.wall(times) % step == 0) | (step >= DAY)
    return [int(time) for time in times[is_round & (times < high)]]


@lru_cache(maxsize=32)
def _labels(timeline: Timeline, windows: range, dated: bool) -> list[str]:
    """Kept, since most clicks leave the axis as it was."""
    return list(map(timeline.label if dated else timeline.time_label, windows))
