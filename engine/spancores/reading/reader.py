"""Files and frames, read into `Contacts`.

A source is opened as tables of text (`sources`), their data and the roles of their columns are
found (`layout`), and one pass turns each batch of rows into numbers (`gathering`).
"""

import re
import warnings

import numpy as np
import polars as pl

from spancores.arrays import Int32s
from spancores.errors import InputError, InputWarning
from spancores.formats.notes import Notes
from spancores.formats.sources import Source, Sources, contact_tables, people_table
from spancores.reading import checks
from spancores.reading.columns.layout import Layout, declared_counts, find_layout
from spancores.reading.gathering import Gathered, gather
from spancores.reading.options import ReadOptions
from spancores.reading.people import attribute, with_people_file
from spancores.reading.times.moments import TimeReader
from spancores.record.contacts import Contacts, ReadReport
from spancores.wording import counted, option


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
    skip_bad_lines: bool = False,
) -> Contacts:
    """Read a record of contacts from a path, a list of paths, or a Polars or pandas frame.

    Files may be delimited text, xlsx, Parquet or JSON, and packed with gzip, bzip2, xz or zip.
    `people` is a path or a frame with one row for each person: an id, and any attributes.

    What no option states is guessed, and listed in the result's `report.guesses` in the form that
    the option takes. Where two readings are plausible, `InputError` names the option that settles
    it. Doubts are emitted as `InputWarning`, and kept in `report.warnings`.

    - `columns`: each column's role, such as "time,i,j" or "-,i,j,time,end". The roles are `time`,
      `date`, `end`, `duration`, `window`, `i`, `j`, `-` to ignore a column, and an attribute's name
      twice, for `i` and then for `j`.
    - `unit`: what plain numbers count: "s", "ms", "us", "ns", "min", "h" or "d".
    - `zone`: the record's time zone, such as "Europe/Paris" or "+02:00".
    - `start`: what time 0 stands for: "2010-12-06 13:00", "00:00", "unix" or "unknown".
    - `date_order`: "day-first" or "month-first".
    - `people_columns`: the names of the people file's columns, such as "id,class,gender".
    - `encoding`: that of text that is not Unicode, such as "cp1252".
    - `header`: "yes" or "no", for whether the contacts start with a row of names.
    - `sheet`: the sheet of a workbook that holds the contacts.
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
        skip_bad_lines=skip_bad_lines,
    )
    contacts = read(source, people, options)
    for warning in contacts.report.warnings:
        warnings.warn(warning, InputWarning, stacklevel=2)
    return contacts


def read(source: Sources, people: Source | None, options: ReadOptions) -> Contacts:
    """`read_contacts`, but with its warnings only in the report."""
    notes = Notes()
    layout = find_layout(list(contact_tables(source, options, notes)), options, notes)
    listing = None if people is None else people_table(people, options, notes)
    times = TimeReader(layout, options, notes)
    gathered = gather(layout, times, options.skip_bad_lines)
    if gathered.first_skipped:
        fate = f", and was skipped with {counted(gathered.skipped - 1, 'other')}"
        notes.warn(
            gathered.first_skipped + (fate if gathered.skipped > 1 else ", and was skipped") + "."
        )
    if not gathered.rows:
        raise InputError(f"No row of {layout.name} can be read: check {option('columns')}.")
    n_rows = sum(part.height for part in gathered.rows)
    rows, ids, places = _numbered(gathered, layout, notes)
    rows, clock = times.finish(rows)
    frame = _people(ids, places, gathered, notes)
    skipped = gathered.skipped
    if listing is not None:
        frame, skipped_people = with_people_file(frame, listing, options, notes)
        skipped += skipped_people

    distinct = checks.distinct_times(rows)
    given_windows, period = None, None
    if "window" in layout.roles:
        given_windows = max(
            int(distinct[-1]) + 1, _declared_windows(layout, gathered, options, notes)
        )
    else:
        checks.doubt_outliers(rows, distinct, gathered.extremes, notes)
        checks.doubt_restarts(rows, clock, gathered.extremes, notes)
        period = None if "end" in rows.columns else checks.period(distinct)
    report = ReadReport(
        rows=n_rows,
        self_contacts=n_rows - rows.height,
        repeats=checks.count_repeats(rows, distinct, len(ids)),
        skipped_lines=skipped,
        period=period,
        guesses=notes.guesses,
        warnings=tuple(notes.warnings),
    )
    return Contacts(rows, frame, clock, report, given_windows)


def _numbered(
    gathered: Gathered, layout: Layout, notes: Notes
) -> tuple[pl.DataFrame, pl.Series, Int32s]:
    """The rows without self-contacts, their people's ids, and each code's place among those."""
    parts = gathered.rows
    while True:
        for n, part in enumerate(parts):
            parts[n] = part.filter(pl.col("i") != pl.col("j"))
        if not any(part.height for part in parts):
            raise InputError(
                f"Every contact in {layout.name} is of a person with themselves: "
                f"check {option('columns')}."
            )
        ids, places = gathered.coder.number(pl.concat(parts, rechunk=False), notes)
        if np.count_nonzero(places >= 0) == len(ids):
            break
        # Two spellings of one id, such as 7 and 7.0, can hide a self-contact.
        apart = [places[part["i"].to_numpy()] != places[part["j"].to_numpy()] for part in parts]
        if all(flags.all() for flags in apart):
            break
        parts[:] = [part.filter(flags) for part, flags in zip(parts, apart, strict=True)]
    lookup = pl.Series(places)
    for n, part in enumerate(parts):
        parts[n] = part.with_columns(
            pl.lit(lookup).gather(pl.col(side)).alias(side) for side in "ij"
        )
    rows = pl.concat(parts, rechunk=True)
    parts.clear()
    return rows, ids, places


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
                    raise InputError(
                        f"{doubt}: set {option('columns')} to window,i,j if that line holds "
                        "counts, or to time,i,j if it is a contact."
                    )
                notes.warn(f"{doubt}.")
    return max(declared)
