"""The actions side by side, each against removing as many edges at random."""

import math
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np
import polars as pl

from spancores.arrays import Flags
from spancores.cores.decomposition import Decomposition
from spancores.record.graph import TemporalGraph
from spancores.record.opening_hours import unnamed_hours
from spancores.seeds import stream
from spancores.spreading.actions import between, count_of, in_span_cores, targeted
from spancores.spreading.names import TARGETS
from spancores.spreading.outbreaks import largest_small
from spancores.spreading.trials import (
    Infection,
    Progress,
    Removal,
    Trial,
    margin,
    run_trials,
    share_interval,
)

_SCHEMA = pl.Schema(
    {"action": pl.String(), "removed": pl.Int64()}
    | dict.fromkeys(("threshold", "mean_size", "large"), pl.Float64())
    | {f"{name}_{end}": pl.Float64() for name in ("mean_size", "large") for end in ("low", "high")}
)


class Apart(NamedTuple):
    """Who is kept apart, and when: all day, or `during` some hours, which may have a name."""

    attribute: str
    during: str | None = None

    @property
    def hours(self) -> str | None:
        """The hours alone."""
        return None if self.during is None else unnamed_hours(self.during)


@dataclass(frozen=True)
class Comparison:
    """Made by `compare`. `trials` has `none`, each action, and `random_as_apart`.

    Only `in_span_cores` edges touch a maximal span-core: `order` and `span` draw others at random.
    """

    apart: Apart | None
    trials: dict[str, Trial]
    largest_small: int
    in_span_cores: int

    def row(self, name: str) -> dict[str, object]:
        """One trial's outcome, with 95% intervals. The threshold is the median over the draws."""
        sizes, thresholds, _ = self.trials[name]
        drawn, large = len(thresholds) > 1, sizes > self.largest_small
        mean, half = float(sizes.mean()), margin(sizes, drawn=drawn)
        threshold = float(np.median(thresholds))
        values = (
            *(name, self.removed(name)),
            float(f"{threshold:.4g}") if math.isfinite(threshold) else None,
            *(mean, float(large.mean())),
            *((None, None) if half is None else (max(mean - half, 1), mean + half)),
            *share_interval(large, drawn=drawn),
        )
        return dict(zip(_SCHEMA, values, strict=True))

    def rows(self) -> pl.DataFrame:
        """The `row` of every trial."""
        return pl.DataFrame([self.row(name) for name in self.trials], _SCHEMA)

    def removed(self, name: str) -> int:
        """The edges that a trial removes."""
        return round(float(self.trials[name].removed.sum()))

    @property
    def actions(self) -> list[str]:
        """The actions that aim at something."""
        return [name for name in self.trials if control_of(name)]

    def beats_random(self, action: str) -> int:
        """1 if `action` leaves smaller outbreaks than its control, -1 if larger, 0 if unclear."""
        gain = self.trials[control_of(action)].sizes - self.trials[action].sizes
        half = margin(gain, drawn=True, among=len(self.actions))
        return 0 if half is None or abs(gain.mean()) <= half else int(np.sign(gain.mean()))

    def table(self) -> pl.DataFrame:
        """A row for `none` and each action, with the outcome of as many edges at random."""
        rows = self.rows().with_columns(pl.col("^(mean_size|large).*$").round(5))
        at_random = rows.select(
            pl.col("threshold", "mean_size", "large").name.suffix("_at_random"), control="action"
        )
        control = pl.Series("control", [control_of(name) for name in self.trials])
        joined = rows.hstack([control]).join(at_random, "control", "left", maintain_order="left")
        return joined.filter(pl.col("action") != "random_as_apart").drop("control")


def control_of(name: str) -> str:
    """The trial that removes as many edges as `name` at random; blank if `name` needs none."""
    return "random" if name in TARGETS else "random_as_apart" if name == "apart" else ""


def usual_attribute(graph: TemporalGraph) -> str | None:
    """What is kept apart unless the user chooses: `class`, or else the first attribute."""
    named = (name for name in graph.attributes if name.lower() == "class")
    return next(named, None) or next(iter(graph.attributes), None)


def compare(
    cores: Decomposition,
    infection: Infection,
    share: float = 0.2,
    apart: Apart | None = None,
    progress: Progress = lambda _: None,
) -> Comparison:
    """Simulate `infection` on the graph of `cores` as it is, and after each action.

    The first draw of an action is the graph that `intervene` gives for the same seed.
    """
    graph = cores.graph
    count = count_of(graph, share)

    def drawn(action: str, count: int, draw: int) -> Flags:
        return targeted(cores, action, count, stream(infection.seed, draw))

    removals = {"none": Removal(lambda _: np.zeros(graph.n_edges, np.bool_))}
    for action in (*TARGETS, "random"):
        removals[action] = Removal(partial(drawn, action, count), drawn=True)
    if apart:
        crossing = between(graph, apart.attribute, hours=apart.hours)
        removals["apart"] = Removal(lambda _: crossing)
        as_many = partial(drawn, "random", int(crossing.sum()))
        removals["random_as_apart"] = Removal(as_many, drawn=True)
    trials = run_trials(graph, list(removals.values()), infection, progress, thresholds=True)
    named = dict(zip(removals, trials, strict=True))
    return Comparison(apart, named, largest_small(graph), in_span_cores(cores))
