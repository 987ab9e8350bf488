"""Files and frames, read into `Contacts`.

A source is opened as tables of text (`sources`), their data and the roles of their columns are
found (`layout`), and one pass turns each batch of rows into numbers (`gathering`).
"""

import re
import warnings
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import polars as pl

from spancores.arrays import Int32s
from spancores.errors import InputError, InputWarning
from spancores.formats.notes import Notes
from spancores.formats.sources import Source, Sources, contact_tables, people_table
from spancores.formats.tables import Shape, Table, opening
from spancores.reading.columns.layout import Layout, declared_counts, find_layout
from spancores.reading.columns.second_look import doubt_columns, doubt_counts
from spancores.reading.doubts import Doubt, advice
from spancores.reading.options import NO_IDS, ReadOptions
from spancores.reading.people import attribute, with_people_file
from spancores.reading.people_files import people_in_archive
from spancores.reading.rows import checks, ties
from spancores.reading.rows.gathering import Gathered, gather
from spancores.reading.rows.nobody import drop_nobody
from spancores.reading.rows.numbering import numbered_rows, numbered_visits, still_met
from spancores.reading.shapes.members import pair_up
from spancores.reading.times.moments import TimeReader
from spancores.record.contacts import Contacts, ReadReport
from spancores.wording import counted, option

_TRIED_TABLES = 10


def read_contacts(
    source: Sources,
    people: Source | None = None,
    *,
    columns: str | None = None,
    unit: str | None = None,
    zone: str | None = None,
    start: str | None = None,
    date_order: str | None = None,
    people_columns: str | None = None,
    encoding: str | None = None,
    header: str | None = None,
    sheet: str | None = None,
    where: str | None = None,
    nobody: str | None = None,
    no_end: str | None = None,
    skip_bad_lines: bool = False,
) -> Contacts:
    """Read a record of who met whom, and when. `to_graph` on the result is the next step.

    `source` is a path, a list of paths that make one record, or a Polars or pandas frame. In the
    usual table each row is a contact: a time and two people. Files may be text, xlsx, Parquet,
    JSON or GEXF, and packed with gzip, bzip2, xz, zip or tar. `people` is a path or a frame with a
    row for each person: an id, and any attributes, such as class. An archive may hold it too.

    Start with no options. What they leave open is guessed, and `print(contacts.report)` shows each
    guess in the form that its option takes. If two readings are plausible, `InputError` names the
    option that settles it. A doubt is an `InputWarning`, and is kept in `report.warnings`.

    - `columns`: each column's role, such as "time,i,j" or "-,i,j,time,end". The people are `i` and
      `j`; `person` and `place`; `members`; or `j` alone, in one file for each logger. The time is
      `time`, `timeset` or `window`, with `date`, `end`, `duration` or `switch`, or comes in parts:
      `year`, `month`, `day`, `hour`, `minute`, `second` and `ampm`. `-` ignores a column, and an
      attribute's name comes twice, for `i` and then for `j`.
    - `unit`: what plain numbers count: "s", "ms", "us", "ns", "min", "h", "d", or a length
      such as "20s".
    - `zone`: the record's time zone, such as "Europe/Paris" or "+02:00".
    - `start`: what time 0 stands for: "2010-12-06 13:00", "00:00", "unix" or "unknown".
    - `date_order`: "day-first" or "month-first".
    - `people_columns`: the names of the people file's columns, such as "id,class,gender".
    - `encoding`: that of text that is not Unicode, such as "cp1252".
    - `header`: "yes" or "no", for whether the contacts start with a row of names.
    - `sheet`: the sheet of a workbook that holds the contacts.
    - `where`: a comparison that a row must meet to be kept, such as "rssi >= -80".
    - `nobody`: the ids that mean nobody, such as "-1,-2", or "none".
    - `no_end`: "last" to let a contact with no end last until the record ends, or "drop".
    - `skip_bad_lines`: skip and count the lines that cannot be read, instead of stopping.

    >>> frame = pl.DataFrame({"t": [20, 40, 320], "i": ["a", "b", "b"], "j": ["b", "c", "a"]})
    >>> contacts = read_contacts(frame)
    >>> contacts.report.guesses
    {'columns': 'time,i,j', 'unit': 's', 'start': 'unknown'}
    >>> contacts.to_graph("5m")
    <TemporalGraph: 3 people, 2 windows, 3 edges>
    """
    options = ReadOptions(
        columns=columns,
        unit=unit,
        zone=zone,
        start=start,
        date_order=date_order,
        people_columns=people_columns,
        encoding=encoding,
        header=header,
        sheet=sheet,
        where=where,
        nobody=nobody,
        no_end=no_end,
        skip_bad_lines=skip_bad_lines,
    )
    contacts = read(source, people, options)
    for warning in contacts.report.warnings:
        warnings.warn(warning, InputWarning, stacklevel=2)
    return contacts


def read(source: Sources, people: Source | None, options: ReadOptions) -> Contacts:
    """`read_contacts`, but with its warnings only in the report."""
    notes = Notes()
    return read_tables(list(contact_tables(source, options, notes)), people, options, notes)


def read_tables(
    tables: list[Table], people: Source | None, options: ReadOptions, notes: Notes
) -> Contacts:
    """`read`, for tables that were opened with these `notes`."""
    found = people_in_archive(tables, options)
    tables = [table for table in tables if table is not found]
    try:
        contacts = _read(tables, found if people is None else people, options, notes)
    except Doubt as doubt:
        raise InputError(_advice(doubt, tables, options)) from None
    if found is None or people is not None:
        return contacts
    return replace(contacts, report=replace(contacts.report, people_file=found.name))


def read_unchecked(source: Sources, people: Source | None, options: ReadOptions) -> Contacts:
    """`read`, for `options` that were guessed with no regard to the columns that they leave out.

    They are followed all the same, and whatever speaks against them is a warning.
    """
    notes = Notes()
    tables = list(contact_tables(source, options, notes))
    return _read(tables, people, options, notes, is_unchecked=True)


def _advice(doubt: Doubt, tables: list[Table], options: ReadOptions) -> str:
    """Readings are tried on the first batch of the first few tables, so a refusal stays quick."""
    is_whole = len(tables) <= _TRIED_TABLES

    def first_batch(table: Table, shape: Shape) -> Iterator[pl.DataFrame]:
        nonlocal is_whole
        batch, is_all = opening(table.batches(shape))
        is_whole &= is_all
        return iter([batch] if batch.height else [])

    cut = [replace(table, batches=partial(first_batch, table)) for table in tables[:_TRIED_TABLES]]
    message = advice(doubt, options, lambda tried: _read(cut, None, tried, Notes()))
    if is_whole or message == str(doubt):
        return message
    return f"{message} These figures are for the start of the record."


def _read(
    tables: list[Table],
    people: Source | None,
    options: ReadOptions,
    notes: Notes,
    *,
    is_unchecked: bool = False,
) -> Contacts:
    layout = find_layout(tables, options, notes)
    if options.nobody is None and layout.constant("nobody") == NO_IDS:
        options = replace(options, nobody=NO_IDS)
    listing = None if people is None else people_table(people, options, notes)
    times = TimeReader(layout, options, notes)
    gathered = gather(layout, times, options)
    _report_losses(gathered, layout, notes)
    n_alone = drop_nobody(gathered.rows, gathered.coder, layout.name, options, notes)
    if are_groups := "group" in gathered.rows[0].columns:
        pair_up(gathered.rows, gathered.largest)
    n_pairs, place_names = sum(part.height for part in gathered.rows), None
    if "place" in layout.roles:
        rows, ids, places, place_names = numbered_visits(gathered, notes)
    else:
        rows, ids, places = numbered_rows(gathered, layout.name, notes)
    n_selves = n_pairs - rows.height
    if not layout.bodies[0].table.roles:
        if options.columns is None:
            doubt_counts(layout, n_pairs, n_selves, ids, notes)
        if options.columns is None or is_unchecked:
            doubt_columns(layout, notes, is_stored=is_unchecked)
    rows, clock = times.finish(rows)
    distinct = checks.distinct_times(rows)
    given_windows = None
    if "window" in layout.roles:
        declared = _declared_windows(layout, gathered, options, notes)
        given_windows = max(int(distinct[-1]) + 1, declared)
    else:
        checks.doubt_outliers(rows, distinct, gathered.extremes, notes)
        checks.doubt_lengths(rows, gathered.longest, notes)
        if not layout.owners:
            checks.doubt_restarts(rows, clock, gathered.extremes, notes)
    if {"opens", "is_open"} & {*rows.columns}:
        rows = ties.as_intervals(rows, layout.name, options, notes, is_dynetx=_is_dynetx(layout))
        if place_names is None:
            rows, ids, places = still_met(rows, ids, places)
    frame, skipped = _people(ids, places, gathered, notes), 0
    if listing is not None:
        frame, skipped = with_people_file(frame, listing, options, notes, is_unchecked)
    n_places = 0 if place_names is None else len(place_names)
    report = ReadReport(
        rows=gathered.n_rows + gathered.filtered,
        self_contacts=n_selves,
        repeats=checks.count_repeats(rows, distinct, len(ids) + n_places),
        skipped_lines=gathered.skipped + skipped,
        period=None if given_windows or "end" in rows.columns else checks.period(distinct),
        guesses=notes.guesses,
        warnings=tuple(notes.warnings),
        nobody=n_alone + gathered.n_alone,
        filtered=gathered.filtered,
        ignored=layout.ignored,
        from_groups=are_groups,
    )
    if place_names is not None:
        rows = rows.with_columns(place=pl.col("j") - len(ids)).drop("j")
    return Contacts(rows, frame, clock, report, given_windows, places=place_names)


def _is_dynetx(layout: Layout) -> bool:
    if str(layout.roles) != "i,j,switch,time" or layout.bodies[0].header:
        return False
    return set(layout.sample("switch").states) <= {"+", "-"}


def _report_losses(gathered: Gathered, layout: Layout, notes: Notes) -> None:
    if gathered.first_skipped:
        fate = f", and was skipped with {counted(gathered.skipped - 1, 'other')}"
        notes.warn(
            gathered.first_skipped + (fate if gathered.skipped > 1 else ", and was skipped") + "."
        )
    if not gathered.rows and gathered.filtered:
        raise InputError(f"No row of {layout.name} is left: check {option('where')}.")
    if not gathered.rows and gathered.n_alone:
        raise InputError(f"No row of {layout.name} lists two people: check {option('columns')}.")
    if not gathered.rows:
        raise InputError(f"No row of {layout.name} can be read: check {option('columns')}.")
    if gathered.uncompared:
        notes.warn(
            f"{option('where')} found no number to compare in "
            f"{counted(gathered.uncompared, 'row')} of {layout.name}, and left such rows out."
        )


def _people(ids: pl.Series, places: Int32s, gathered: Gathered, notes: Notes) -> pl.DataFrame:
    """The people, with the attributes that stood beside their contacts."""
    people = ids.to_frame()
    for name, parts in gathered.claims.items():
        claims = pl.concat(parts).with_columns(pl.col("count").cast(pl.Int64))
        place = places[claims["code"].to_numpy()]
        claims = claims.filter(place >= 0).with_columns(id=ids.gather(place[place >= 0]))
        people = people.with_columns(attribute(name, ids, claims, notes))
    return people


def _declared_windows(
    layout: Layout, gathered: Gathered, options: ReadOptions, notes: Notes
) -> int:
    """The number of windows that the record states, which may end with empty ones."""
    stated = layout.constant("windows") or ""
    declared = [int(stated) if re.fullmatch("[0-9]{1,9}", stated) else 0]
    for body in layout.bodies:
        if counts := declared_counts(body):
            declared.append(counts[0])
            found = gathered.heights[body.table.name]
            if found != counts[1]:
                doubt = (
                    f"The first line of {body.table.name} seems to announce "
                    f"{counted(counts[1], 'edge')}, but {found:,} follow"
                )
                if options.columns is None:
                    raise Doubt(doubt, "columns", ["window,i,j", "time,i,j"])
                notes.warn(f"{doubt}.")
    return max(declared)
