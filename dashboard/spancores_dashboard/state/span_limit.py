"""Where the heatmap's span axis stops, so that a few very long spans do not flatten the rest."""

import polars as pl

from spancores.record.durations import parse_duration
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.span_cores import day_cores, passing_filters, stairs
from spancores_dashboard.state.words.narrative import lasting

_MOST_CUT = 2  # Maximal span-cores.
_ROOM_ABOVE_TIGHT = 2
_LEAST_GAIN = 2.5


def span_limit(scene: Scene) -> int | None:
    """The longest span to draw, in windows, or None to draw all."""
    view = scene.view
    if view.max_span == "all":
        return None
    if view.max_span is not None:
        return max(parse_duration(view.max_span) // view.width, view.min_span)
    # The heatmaps on a sheet share one axis, so it must reach as far as any of them needs.
    length = max(_needed(peer) * peer.view.width for peer in scene.peers or [scene])
    return max(-(-length // view.width), view.min_span) if length else None


def cut_note(scene: Scene, top: int, longest: int) -> str:
    """Says that the axis stops at the span `top`, if the `longest` lies above that."""
    if longest <= top:
        return ""
    stops, reaches = lasting(scene, top), lasting(scene, longest)
    return f"The axis stops at {stops}. Arrows mark longer spans, of up to {reaches}"


def _needed(scene: Scene) -> int:
    """The span that the axis must reach when the user has set no limit.

    It is the longest in sight, unless that is far above both the spans of order 2 and all but a
    couple of the maximal span-cores.
    """
    found, windows = stairs(scene, scene.cores), scene.time.windows
    longest = int(found["span"].to_numpy().max(initial=0))
    tight = int(found.filter(pl.col("order") > 1)["span"].to_numpy().max(initial=0))
    if not tight or longest < _LEAST_GAIN * _ROOM_ABOVE_TIGHT * tight:
        return longest
    maximal = passing_filters(scene, day_cores(scene))
    spans = maximal.filter(pl.col("start").is_between(windows[0], windows[-1]))["span"]
    rest = spans.sort(descending=True)[_MOST_CUT:].to_numpy().max(initial=0)
    limit = max(_ROOM_ABOVE_TIGHT * tight, int(rest))
    return limit if longest >= _LEAST_GAIN * limit else longest
