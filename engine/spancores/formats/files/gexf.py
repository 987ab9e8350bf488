"""GEXF, Gephi's XML for networks: a row for each time at which an edge is present.

The nodes' attributes stand beside each row, for its source and its target. Asked for people, the
file gives its nodes instead. The XML is parsed as a stream, and no tree is built.
"""

import re
from collections.abc import Iterator
from functools import partial
from xml.parsers import expat

import polars as pl

from spancores.errors import InputError
from spancores.formats.cells import trimmed
from spancores.formats.dates import parse_dates
from spancores.formats.decoding import utf8_blocks
from spancores.formats.files import Format, Request
from spancores.formats.frames import polars_table
from spancores.formats.tables import BATCH_ROWS, Row, Shape, Table, cell_names, check_rows, rows_of
from spancores.formats.unpacking import Content
from spancores.wording import counted, listed

Tag = dict[str, str]
Times = list[tuple[str | None, str | None]]

_START = re.compile(rb"(?s)[\s\xef\xbb\xbf\xfe\xff]*(<[?!].*?)?<(\w+:)?gexf[\s>]")
_CODE_PAGE = re.compile(rb"""(?i)<\?xml[^>]*encoding=["'](?!utf)([-\w]+)""")
_SIDES = ("source", "target")
_SCHEMA = pl.Schema({"line": pl.Int64} | dict.fromkeys((*_SIDES, "start", "end"), pl.String))
# The words that have a meaning of their own among `Table.roles`.
_TAKEN = ("", "-", "i", "j", "time", "date", "end", "duration", "window", "switch", "timeset")
_DEEPEST = 100
_LONGEST_TAG = 1 << 24


def _recognises(content: Content) -> bool:
    # Without its zero bytes, UTF-16 looks like ASCII.
    return bool(_START.match(content.start.replace(b"\0", b"")))


def _table(content: Content, request: Request) -> Table:
    network = _Network(content.name, _text(content, request))
    people = network.people()
    if network.changing:
        request.notes.warn(
            f"In {content.name}, {listed(sorted(network.changing))} changes over time for some "
            "people: the first value of each was kept."
        )
    if request.of_people:
        return polars_table(people, content.name)
    rows = _with_plain_times(network.spells(), content.name, request)
    own = rows.columns[1:]
    ids, *attributes = people.get_columns()

    def batches(_: Shape | None) -> Iterator[pl.DataFrame]:
        for part in rows.iter_slices(BATCH_ROWS):
            beside = [
                pl.col(side).replace_strict(ids, values, default=None)
                for values in attributes
                for side in _SIDES
            ]
            cells = [*map(pl.col, own), *beside]
            named = dict(zip(cell_names(len(cells)), cells, strict=True))
            yield part.select("line", flaw=pl.lit(None, pl.String), **named)

    header = [*own, *(f"{name} of {side}" for name in people.columns[1:] for side in _SIDES)]
    roles = [
        *("i", "j", "time", "end")[: len(own)],
        *(n for n in people.columns[1:] for _ in _SIDES),
    ]
    return Table(
        content.name,
        [Row(0, header), *rows_of(next(batches(None), None))],
        batches,
        named=True,
        zone=network.graph.get("timezone"),
        roles=",".join(roles),
    )


def _text(content: Content, request: Request) -> Iterator[bytes]:
    """Unicode is known by its bytes, since an editor leaves the declaration as it was."""
    declared = _CODE_PAGE.match(content.start)
    return utf8_blocks(
        content, request.encoding or (declared and declared[1].decode()), request.notes
    )


def _with_plain_times(rows: pl.DataFrame, name: str, request: Request) -> pl.DataFrame:
    """The rows with a start in each, and with no column of ends if all are instants."""
    time, start, end = pl.col("start", "end"), pl.col("start"), pl.col("end")
    number = time.cast(pl.Float64, strict=False)
    # Gephi writes an open side as Infinity, and Unix times as 1.2462E9.
    plain = pl.when(time.str.contains("E")).then(number.cast(pl.String)).otherwise(time)
    rows = rows.with_columns(pl.when(~time.str.contains("(?i)inf")).then(plain).name.keep())
    if rows.height and rows["start"].null_count() == rows.height:
        raise InputError(
            f"The edges of {name} have no times: export a dynamic network, in which each edge has "
            "a start or spells."
        )
    if unstarted := rows["start"].null_count():
        times = pl.concat([rows["start"], rows["end"]]).drop_nulls()
        order = times.cast(pl.Float64, strict=False).fill_null(parse_dates(times, None)["time"])
        rows = rows.with_columns(start.fill_null(pl.lit(times[order.arg_min() or 0])))
        request.notes.warn(
            f"{name} has {counted(unstarted, 'tie')} with no start, taken to be there from the "
            "start of the record."
        )
    return rows.drop("end") if rows.select(start.eq_missing(end).all()).item() else rows


def _times(tag: Tag) -> Times:
    """The start and end of each time that a tag gives. An instant ends as it starts."""
    start, end = tag.get("start") or tag.get("startopen"), tag.get("end") or tag.get("endopen")
    if start or end:
        return [(start, end)]
    if instants := tag.get("timestamp") or tag.get("timestamps"):
        return [(time, time) for time in re.findall(r"[^<>\[\],;]+", instants)]
    return re.findall(r"[\[(]([^\[(,]*),([^\[(,\])]*)[\])]", tag.get("intervals", ""))


class _Network:
    """What a file says, gathered tag by tag."""

    def __init__(self, name: str, text: Iterator[bytes]) -> None:
        self.graph: Tag = {}
        self.changing: set[str] = set()
        self._name = name
        self._open: list[tuple[str, Tag]] = [("", {}), ("", {})]
        self._titles: Tag = {}
        self._defaults: Tag = {}
        self._labels: Tag = {}
        self._values: dict[str, Tag] = {}
        self._rows: list[tuple[object, ...]] = []
        self._parts: list[pl.DataFrame] = []
        self._edge_has_spells = False
        self._times_of_graph: Times = []
        self._parser = expat.ParserCreate("utf-8")
        self._parse(text)

    def spells(self) -> pl.DataFrame:
        """The `line`, `source`, `target`, `start` and `end` of each time that an edge has."""
        return pl.concat(self._parts).with_columns(trimmed(pl.col(pl.String)))

    def people(self) -> pl.DataFrame:
        """The nodes' `id`, their attributes, and last their `label` if it says more than the id."""
        columns = {"id": list[str | None](self._labels)}
        check_rows(self._name, len(self._labels) * len(self._titles))
        for key, title in self._titles.items():
            values, default = self._values.get(key, {}), self._defaults.get(key)
            if values or default:
                name = " ".join(title.replace(",", " ").split())
                while name.lower() in (*_TAKEN, *map(str.lower, columns)):
                    name = f"node {name}".strip()
                columns[name] = [values.get(node, default) for node in self._labels]
        if any(label not in ("", node) for node, label in self._labels.items()):
            columns.setdefault("label", list(self._labels.values()))
        people = pl.DataFrame(columns, dict.fromkeys(columns, pl.String))
        return people.select(trimmed(pl.all())).unique("id", keep="first", maintain_order=True)

    def _parse(self, text: Iterator[bytes]) -> None:
        parser, fed = self._parser, 0
        parser.buffer_text = True
        parser.StartDoctypeDeclHandler = self._refuse_declarations
        parser.StartElementHandler, parser.EndElementHandler = self._opened, self._closed
        try:
            for block in text:
                parser.Parse(block)
                fed += len(block)
                if fed - parser.CurrentByteIndex > _LONGEST_TAG:
                    raise InputError(f"{self._name} is damaged: it has a tag of over 16 MB.")
                self._flush()
            parser.Parse(b"", True)
            self._flush()
        except expat.ExpatError as error:
            raise InputError(
                f"Line {error.lineno:,} of {self._name} is damaged "
                f"({expat.ErrorString(error.code)}): fetch or export the file again."
            ) from error

    def _refuse_declarations(self, *_: object) -> None:
        """Only a DOCTYPE can declare entities, which may swell without end or name other files."""
        raise InputError(
            f"{self._name} has a DOCTYPE, which GEXF does not use and which is not safe to follow: "
            "delete it from the file."
        )

    def _opened(self, name: str, tag: Tag) -> None:
        name = name.rpartition(":")[2]
        (owner_name, owner), (_, parent) = self._open[-2:]
        self._open.append((name, tag))
        if len(self._open) > _DEEPEST:
            raise InputError(f"{self._name} is damaged: its tags nest over {_DEEPEST} deep.")
        match name:
            case "spell" | "slice" if owner_name == "edge":
                self._edge_has_spells = True
                self._add(owner, _times(tag))
            case "edge":
                self._edge_has_spells = False
            case "node" if "id" in tag:
                self._labels[tag["id"]] = tag.get("label", "")
            case "attvalue" if owner_name == "node":
                self._claim(owner.get("id", ""), tag.get("for") or tag.get("id", ""), tag)
            case "attribute" if parent.get("class") == "node" and "id" in tag:
                self._titles[tag["id"]] = tag.get("title") or tag["id"]
            case "default" if owner.get("class") == "node":
                key = parent.get("id", "")
                self._parser.CharacterDataHandler = partial(self._defaults.setdefault, key)
            case "graph":
                self.graph, self._times_of_graph = tag, _times(tag)[:1]

    def _closed(self, _: str) -> None:
        name, tag = self._open.pop()
        if name == "edge" and not self._edge_has_spells:
            self._add(tag, _times(tag) or self._times_of_graph)
        elif name == "default":
            self._parser.CharacterDataHandler = None

    def _claim(self, node: str, key: str, tag: Tag) -> None:
        value = tag.get("value", "")
        title = self._titles.setdefault(key, key)
        if self._values.setdefault(key, {}).setdefault(node, value) != value:
            self.changing.add(title)

    def _add(self, edge: Tag, times: Times) -> None:
        line, source, target = (
            self._parser.CurrentLineNumber,
            edge.get("source"),
            edge.get("target"),
        )
        for start, end in times or [(None, None)]:
            self._rows.append((line, source, target, start, end))

    def _flush(self) -> None:
        self._parts.append(pl.DataFrame(self._rows, _SCHEMA, orient="row"))
        self._rows.clear()
        check_rows(self._name, max(sum(map(len, self._parts)), len(self._labels)))


FORMAT = Format("GEXF", _recognises, _table)
