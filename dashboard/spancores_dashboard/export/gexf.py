"""A temporal graph as dynamic GEXF, which Gephi plays on its timeline.

Three choices make the file mean the same in Gephi, Gephi Lite and NetworkX:
- A spell includes its end. So it ends a millisecond, Gephi's finest step, before the next window.
- Attributes have numbers as ids. Gephi Lite would show any other id in place of the title.
- Dated times have the format "date", since NetworkX cannot open "dateTime". Gephi reads the time of
  day in both.
"""

import re
from collections.abc import Iterator
from xml.sax.saxutils import escape, quoteattr

import numpy as np
import polars as pl

from spancores.analysis.measured import MeasuredTime, basis_of_measured_time
from spancores.arrays import Int64s
from spancores.errors import InputError
from spancores.record.clock import Clock
from spancores.record.durations import MILLISECOND, MINUTE, SECOND
from spancores.record.graph import TemporalGraph
from spancores_dashboard.charts.people.in_contact import IN_CONTACT
from spancores_dashboard.export.notes import provenance, unselected
from spancores_dashboard.state.measured import measured_time
from spancores_dashboard.state.people import lasting
from spancores_dashboard.state.scene import Scene

# XML 1.0 has no way to write these.
_UNWRITABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")

_MEASURED = (
    '<attributes class="edge" mode="static">'
    '<attribute id="0" title="measured_minutes" type="double"/></attributes>'
)


def lasting_gexf(scene: Scene) -> bytes:
    """The lasting edges in sight, described as an export of their chart would be."""
    graph = lasting.in_sight(scene)
    if not graph.n_edges:
        raise InputError("There is no lasting contact in sight: lower the minimum span or order.")
    notes = [
        *provenance([(IN_CONTACT, unselected(IN_CONTACT, scene))], settings=True),
        "An edge's weight is its minutes, counted in whole windows.",
        basis_of_measured_time(scene.study.contacts),
    ]
    return dynamic_gexf(graph, " ".join(notes), measured_time(scene.study))


def dynamic_gexf(
    graph: TemporalGraph, description: str, measured: MeasuredTime | None = None
) -> bytes:
    """The people who have edges, with their attributes, and an edge for each pair.

    An edge has a spell for each run of windows, its minutes as its weight, and with `measured` its
    `measured_minutes`. Times are dates and times with their offset, or else seconds.
    """
    times = "date" if graph.timeline.clock.kind == "dated" else "double"
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<gexf xmlns="http://www.gexf.net/1.2draft" version="1.2">',
        f"<meta><creator>spancores</creator><description>{escape(description)}</description></meta>",
        f'<graph mode="dynamic" defaultedgetype="undirected" timeformat="{times}">',
        '<attributes class="node" mode="static">',
        *(
            f'<attribute id="{n}" title={quoteattr(name)} type="string"/>'
            for n, name in enumerate(graph.attributes)
        ),
        "</attributes>",
        *([_MEASURED] if measured else []),
        *("<nodes>", *_nodes(graph), "</nodes>"),
        *("<edges>", *_edges(graph, measured), "</edges>"),
        "</graph>",
        "</gexf>\n",
    ]
    return _UNWRITABLE.sub(lambda letter: ascii(letter[0])[1:-1], "\n".join(lines)).encode()


def _nodes(graph: TemporalGraph) -> Iterator[str]:
    for person, *values in graph.people[np.union1d(graph.arrays.u, graph.arrays.v)].iter_rows():
        known = "".join(
            f'<attvalue for="{n}" value={quoteattr(value)}/>'
            for n, value in enumerate(values)
            if value is not None
        )
        inside = known and f"<attvalues>{known}</attvalues>"
        yield f"<node id={quoteattr(person)} label={quoteattr(person)}>{inside}</node>"


def _edges(graph: TemporalGraph, measured: MeasuredTime | None) -> list[str]:
    arrays, window = graph.arrays, pl.col("window")
    runs = (
        pl.DataFrame({"u": arrays.u, "v": arrays.v, "window": arrays.window_of_edges()})
        .with_columns(measured=pl.lit(measured.minutes(graph) if measured else 0.0))
        .sort("u", "v", "window")
        .group_by("u", "v", run=window - pl.int_range(pl.len()), maintain_order=True)
        .agg(pl.col("measured").sum(), start=window.first(), stop=window.last() + 1)
    )
    timeline = graph.timeline
    starts, stops = (timeline.times(runs[name].to_numpy()) for name in ("start", "stop"))
    ends = stops - min(MILLISECOND, timeline.width // 2)  # A window may itself be a millisecond.
    spell = pl.format(
        '<spell start="{}" end="{}"/>', *(_written(timeline.clock, side) for side in (starts, ends))
    )
    ids = pl.Series([quoteattr(person) for person in graph.people["id"]])
    attributes = pl.format(
        '<attvalues><attvalue for="0" value="{}"/></attvalues>', pl.col("measured").round(6)
    )
    edge = pl.format(
        '<edge id="{}" source={} target={} weight="{}">{}<spells>{}</spells></edge>',
        pl.int_range(pl.len()),
        pl.lit(ids).gather(pl.col("u")),
        pl.lit(ids).gather(pl.col("v")),
        pl.col("length") / MINUTE,
        attributes if measured else pl.lit(""),
        "spell",
    )
    return (
        runs.with_columns(spell=spell, length=stops - starts)
        .group_by("u", "v", maintain_order=True)
        .agg(pl.col("spell").str.join(), pl.col("length", "measured").sum())
        .select(edge)
        .to_series()
        .to_list()
    )


def _written(clock: Clock, times: Int64s) -> pl.Series:
    if clock.kind == "dated":
        return clock.stamps(times).dt.to_string("%Y-%m-%dT%H:%M:%S%.f%:z")
    return pl.Series(times / SECOND)
