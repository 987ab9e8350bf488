"""The report's short tables: the longest span-cores and groups of each order."""

import polars as pl

from spancores_dashboard.state.people import groups
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.span_cores import day_cores
from spancores_dashboard.state.words import narrative

_ROWS = 15
_MOST_MEMBERS = 40


def notable_cores(scene: Scene) -> list[dict[str, str]]:
    """The maximal span-cores. One can be several groups, so nothing is said of who is in it."""
    return [_measures(scene, core) for core in _longest(day_cores(scene)).iter_rows(named=True)]


def notable_groups(scene: Scene, with_ids: bool) -> list[dict[str, str]]:
    """The maximal groups that the page lists at first, and their members if `with_ids`."""
    attribute, rows = scene.colour[0], []
    for group in _longest(groups.listed(scene)).iter_rows(named=True):
        row = _measures(scene, group)
        if attribute:
            known = group["commonest"] is not None
            share = f"{group['commonest']} ({group['purity']:.0%})" if known else "–"
            row[f"Commonest {attribute}"] = share
        if with_ids:
            more = ", …" if group["size"] > _MOST_MEMBERS else ""
            row["Members"] = ", ".join(group["members"][:_MOST_MEMBERS]) + more
        rows.append(row)
    return rows


def _longest(found: pl.DataFrame) -> pl.DataFrame:
    """The longest of each order, about as many for each."""
    return (
        found.sort("span", "order", descending=True, maintain_order=True)
        .with_columns(rank=pl.int_range(pl.len()).over("order"))
        .sort("rank", "order", descending=[False, True])
        .head(_ROWS)
        .sort("order", "span", descending=True, maintain_order=True)
    )


def _measures(scene: Scene, found: dict[str, int]) -> dict[str, str]:
    row = {
        "Order": str(found["order"]),
        "Span": narrative.lasting(scene, found["span"]),
        "Starts": scene.graph.timeline.label(found["start"]),
        "People": f"{found['size']:,}",
    }
    if scene.chance.ensemble:
        row["Adjusted p"] = narrative.p_text(found["adjusted_p_value"])
    return row
