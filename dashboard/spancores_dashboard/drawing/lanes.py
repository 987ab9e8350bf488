"""Rows of bars along a time axis, gathered in named lanes."""

import heapq
import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import polars as pl

from spancores.arrays import Floats
from spancores_dashboard.drawing.text import FONT_SIZE, LINE_HEIGHT, told_apart
from spancores_dashboard.drawing.theme import OrderScale, Spec, Style

# In pixels: the gap between two lanes, and what a figure's margins take.
_GAP, _FRAME = 5, 100


@dataclass(frozen=True)
class Lanes:
    """Lanes from the top down, on an axis whose unit is a row of `thickness` pixels.

    `placed` has the bars of them all, each with its `y`.
    """

    names: list[str]
    heights: Floats
    thickness: float
    placed: pl.DataFrame

    @classmethod
    def of(
        cls, lanes: Mapping[str, pl.DataFrame], style: Style, room: int, thickest: int
    ) -> "Lanes":
        """From each lane's bars with their `row`. All rows share `room` pixels.

        However few its rows, a lane is high enough for its name.
        """
        rows = np.array([lane["row"].to_numpy().max(initial=-1) + 1 for lane in lanes.values()])
        thickness, least, gap = min(room / rows.sum(), thickest), LINE_HEIGHT, _GAP
        left = (style.height or math.inf) - _FRAME
        if (np.maximum(rows * thickness, least) + gap).sum() > left:
            # On a low sheet the lanes close up and the bars give way, so that the names still fit.
            choices, least, gap = thickness * np.linspace(1, 1 / 8, 30), FONT_SIZE, 2
            totals = (np.maximum(np.outer(choices, rows), least) + gap).sum(axis=1)
            thickness = float(choices[np.argmax(totals <= max(left, totals[-1]))])
        heights = np.maximum(rows, least / thickness) + gap / thickness
        firsts = heights.cumsum() - (heights + rows - 1) / 2
        placed = pl.concat(
            lane.with_columns(y=pl.col("row") + first)
            for lane, first in zip(lanes.values(), firsts, strict=True)
        )
        return cls(list(lanes), heights, thickness, placed)

    def axis(self, style: Style) -> Spec:
        """The settings of the vertical axis, which names them."""
        return {
            "range": [self.heights.sum(), 0],
            "tickvals": (self.heights.cumsum() - self.heights / 2).tolist(),
            "ticktext": told_apart(self.names, min(style.width / 5, 130)),
            "showgrid": False,
        }

    def ruled(self, layout: Spec, style: Style) -> Spec:
        """`layout` as high as the lanes need, with a rule between each two."""
        line = {"color": style.palette.grid, "width": 1}
        rule = {"type": "line", "xref": "paper", "x0": 0, "x1": 1, "layer": "below", "line": line}
        rules = [rule | {"y0": at, "y1": at} for at in self.heights.cumsum()[:-1].tolist()]
        height = round(max(self.heights.sum() * self.thickness, 90)) + 44
        return layout | {"shapes": layout["shapes"] + rules, "barmode": "overlay", "height": height}


def stacked(bars: pl.DataFrame) -> pl.DataFrame:
    """`bars` by their `start`, each with the first `row` that is free for its `span`."""
    bars = bars.sort("start", "span", descending=[False, True], maintain_order=True)
    busy: list[tuple[int, int]] = []
    free: list[int] = []
    rows = []
    for start, span in bars.select("start", "span").iter_rows():
        while busy and busy[0][0] <= start:
            heapq.heappush(free, heapq.heappop(busy)[1])
        rows.append(heapq.heappop(free) if free else len(busy))
        heapq.heappush(busy, (start + span, rows[-1]))
    return bars.with_columns(row=pl.Series(rows, dtype=pl.Int64))


def by_order(orders: OrderScale, style: Style, lowest: int = 1) -> list[tuple[str, pl.Expr, Spec]]:
    """Each key of a legend of orders: its name, the bars that it stands for, and their look."""
    return [
        (
            orders.name(level),
            pl.col("order").is_between(level[0], level[-1]),
            {"color": orders.colour(level[0], style.palette)},
        )
        for level in orders.levels(lowest)
    ]
