"""People's attributes, from a people file and from columns beside the contacts."""

import re
from dataclasses import replace

import polars as pl

from spancores.errors import InputError
from spancores.formats.cells import MISSING, commonest_kind, kind_of
from spancores.formats.notes import Notes
from spancores.formats.tables import Row, Table, check_rows, commonest
from spancores.reading.columns import vocabulary
from spancores.reading.columns.headers import Body, body_below
from spancores.reading.columns.roles import IGNORED
from spancores.reading.ids import respelled
from spancores.reading.options import ReadOptions
from spancores.wording import counted, listed, option, quoted

_UNKNOWN = ("unknown", "?", *MISSING)


def attribute(name: str, ids: pl.Series, claims: pl.DataFrame, notes: Notes) -> pl.Series:
    """One value for each of `ids`, from rows `id`, `value` and `count`.

    Values that differ only in capitals or spacing are one, in its commonest spelling. A person
    with two values gets the commoner, or the first.
    """
    value, key, count = pl.col("value"), pl.col("key"), pl.col("count")
    claims = (
        claims.with_columns(value.str.normalize("NFC").str.replace_all(r"\s+", " "))
        .with_columns(key=value.str.to_lowercase())
        .filter(~key.is_in(_UNKNOWN), pl.col("id").is_in(ids.implode()))
    )
    spellings = claims.group_by("key", "value").agg(count.sum())
    spellings = spellings.sort(-count, value).unique("key", keep="first").drop("count")
    values = claims.group_by("id", "key", maintain_order=True).agg(count.sum())
    if len(
        torn := ids.filter(ids.is_in(values.filter(pl.col("id").is_duplicated())["id"].implode()))
    ):
        notes.warn(
            f"More than one {name} is given for {counted(len(torn), 'person', 'people')} "
            f"({listed(torn.to_list())}): the commonest was kept, or the first."
        )
    values = values.sort(-count, maintain_order=True).unique("id", keep="first")
    values = values.join(spellings, on="key")
    return (
        ids.to_frame().join(values, on="id", how="left", maintain_order="left")["value"].alias(name)
    )


def with_people_file(
    people: pl.DataFrame, table: Table, options: ReadOptions, notes: Notes, is_unchecked: bool
) -> tuple[pl.DataFrame, int]:
    """`people` with the attributes that `table` gives, which win, and the lines skipped."""
    ids = people["id"]
    body = _find_body(table, ids)
    if not body.rows:
        raise InputError(f"There are no people in {table.name}: check how it was exported.")
    cells = _all_rows(body)
    if options.people_columns:
        names = _given_names(options.people_columns, body)
    else:
        names = _guessed_names(body, cells, people)
        notes.guesses["people_columns"] = ",".join(names)
    if is_unchecked or not options.people_columns:
        _doubt_ids(body, cells, names.index("id"), ids, notes)
    flaw = pl.col("flaw").fill_null(pl.when(pl.col("id").is_null()).then(pl.lit("has no id")))
    cells = cells.with_columns(id=respelled(cells[str(names.index("id"))])).with_columns(flaw)
    bad, cells = cells.drop_nulls("flaw"), cells.filter(pl.col("flaw").is_null())
    if bad.height and not options.skip_bad_lines:
        raise InputError(
            f"{table.place(bad['line'][0])} {bad['flaw'][0]}: correct it, or set "
            f"{option('skip_bad_lines')} to skip such lines."
        )
    _report_missing(ids, cells["id"], table.name, notes)
    for column, name in enumerate(names):
        if name not in ("id", IGNORED):
            claims = cells.select("id", value=str(column), count=pl.lit(1, pl.Int64))
            people = _overridden(people, attribute(name, ids, claims, notes), table.name, notes)
    return people, bad.height


def _all_rows(body: Body) -> pl.DataFrame:
    batches, height = [], 0
    for batch in body.batches():
        batches.append(batch)
        height += batch.height
        check_rows(body.table.name, height)
    return pl.concat(batches)


def _find_body(table: Table, ids: pl.Series) -> Body:
    """The header is the first full row, unless that is a person. A row may end early."""
    if table.named:
        return body_below(table, table.head[0], table.head[1:])
    cells = pl.Series([cell for row in table.head for cell in row.cells], dtype=pl.String)
    known = set(cells.filter(cells.str.replace(r"\.0$", "").is_in(ids.implode())))
    reach = commonest([row.reach for row in table.head[len(table.head) // 2 :]])
    above = next((n for n, row in enumerate(table.head) if known & set(row.cells)), len(table.head))
    full = [n for n, row in enumerate(table.head[:above]) if row.reach >= max(reach - 1, 2)]
    named = [n for n in full if any(map(_is_name, table.head[n].cells))]
    first = (named[-1:] or full or [min(above, max(len(table.head) - 1, 0))])[0]
    rows = table.head[first:]
    if first < above and rows and (named or _is_unlike(rows[0], rows[1:])):
        body = body_below(table, rows[0], rows[1:])
    else:
        body = body_below(table, None, rows)
        body = replace(body, names=_commented_names(table, body.shape.width) or body.names)
    return replace(body, shape=body.shape._replace(least=1))


def _commented_names(table: Table, width: int) -> list[str] | None:
    """The names in a last comment such as `# user,female`, one of which must be that of the ids."""
    names = table.comments[-1].cells if table.comments else []
    is_header = any(vocabulary.is_person(name) for name in names[:1]) or any(map(_is_name, names))
    return names if len(names) == width and is_header else None


def _is_name(cell: str) -> bool:
    return vocabulary.is_attribute(cell) or "id" in vocabulary.words(cell)[-1:]


def _is_unlike(row: Row, others: list[Row]) -> bool:
    """Whether `row` has text above numbers, or none of the values of the rows below."""
    columns = [[other.cell(n) for other in others] for n in range(len(row.cells))]
    pairs = [(cell, column) for cell, column in zip(row.cells, columns, strict=True) if cell]
    if any(cell in column for cell, column in pairs):
        return False
    kinds = [(kind_of(cell), commonest_kind(column)) for cell, column in pairs]
    has_digits = any(re.search("[0-9]", cell) for cell, _ in pairs)
    return ("text", "number") in kinds or not has_digits


def _given_names(text: str, body: Body) -> list[str]:
    names = [name.strip() or IGNORED for name in text.split(",")]
    names = ["id" if name.lower() == "id" else name for name in names]
    used = [name for name in names if name != IGNORED]
    if "id" not in used or len(set(used)) < len(used):
        raise InputError(
            f"In {option('people_columns')}, name one column id and give no name twice, as in "
            "id,class,gender."
        )
    if set(names[body.shape.width :]) - {IGNORED}:
        raise InputError(
            f"{body.table.name} has {counted(body.shape.width, 'column')}, but "
            f"{option('people_columns')} names {len(names)}."
        )
    return names


def _guessed_names(body: Body, cells: pl.DataFrame, people: pl.DataFrame) -> list[str]:
    """The column with the most known ids is `id`. The others keep their names, or get some."""
    given = [" ".join(name.replace(",", " ").split()) for name in body.names or ()]
    given[:1] = [name.removeprefix("#") for name in given[:1]]
    given = given or [""] * body.shape.width
    columns = [cells[str(n)] for n in range(len(given))]
    is_index = body.names is not None and vocabulary.is_index(given[0]) and len(given) > 2

    known = [_n_known(column, people["id"]) for column in columns]

    def merit(n: int) -> tuple[bool, bool, int]:
        is_named = known[n] > 0 and vocabulary.is_person(given[n])
        return given[n].lower() == "id" and known[n] > 0, is_named, known[n] - (is_index and n == 0)

    # A name gives way only to another column of ids, which holds more of those in the contacts.
    id_column = max(range(len(given)), key=merit)
    keys = _keys(body, cells)
    id_column = max([id_column, *keys], key=known.__getitem__)
    names: list[str] = []
    for n, (name, values) in enumerate(zip(given, columns, strict=True)):
        if n == id_column:
            name = "id"
        elif (
            (is_index and n == 0)
            or (n in keys and name.lower() == "id")
            or values.null_count() == len(values)
        ):
            name = IGNORED
        else:
            if name.isdigit() or not name:
                name = _name_by_values(values, columns[id_column], people)
            if name.lower() in ("", "id", IGNORED, *map(str.lower, names)):
                name = f"attribute {n}"
        names.append(name)
    return names


def _n_known(values: pl.Series, ids: pl.Series) -> int:
    return int(respelled(values.unique()).is_in(ids.implode()).sum())


def _keys(body: Body, cells: pl.DataFrame) -> list[int]:
    """The columns that are named as ids or as an index, and hold no value twice."""
    return [
        n
        for n, name in enumerate(body.names or ())
        if vocabulary.is_person(name) or vocabulary.words(name) in (["index"], ["idx"])
        if not cells[str(n)].drop_nulls().is_duplicated().any()
    ]


def _doubt_ids(body: Body, cells: pl.DataFrame, chosen: int, ids: pl.Series, notes: Notes) -> None:
    """Warn if another column of ids would do too, and would give people other attributes."""
    ours, names = cells[str(chosen)], body.names or []
    known = _n_known(ours, ids)
    is_exact = known == len(ids) == len(ours)
    for n in _keys(body, cells):
        theirs = _n_known(cells[str(n)], ids)
        is_rival = names[n].lower() == "id" and not is_exact and 2 * theirs > known
        if (theirs >= known or is_rival) and (cells[str(n)] != ours).any():
            notes.warn(
                f"In {body.table.name}, both {quoted(names[chosen])} and {quoted(names[n])} hold "
                f"ids of the contacts, and {quoted(names[chosen])} was used: if that is wrong, "
                f"name the other one id in {option('people_columns')}."
            )


def _name_by_values(values: pl.Series, ids: pl.Series, people: pl.DataFrame) -> str:
    known = values.filter(~values.str.to_lowercase().is_in(_UNKNOWN))
    if vocabulary.are_sexes(known.head(1000).to_list()):
        return "gender"
    claims = pl.DataFrame({"id": ids, "value": values.str.to_lowercase()})
    for own in people.get_columns()[1:]:
        both = claims.join(pl.DataFrame({"id": people["id"], "own": own}), on="id")
        if (both["value"] == both["own"].str.to_lowercase()).sum() > both.height / 2:
            return own.name
    return "" if "class" in people.columns else "class"


def _report_missing(ids: pl.Series, listed_ids: pl.Series, name: str, notes: Notes) -> None:
    unlisted = ids.filter(~ids.is_in(listed_ids.implode()))
    idle = listed_ids.filter(~listed_ids.is_in(ids.implode())).unique(maintain_order=True)
    if len(unlisted) == len(ids):
        raise InputError(
            f"None of the people in the contacts, such as {quoted(ids[0])}, is in {name}: check "
            f"that it is the right file, or set {option('people_columns')} to place its ids."
        )
    if len(unlisted):
        notes.warn(
            f"{name} lacks {counted(len(unlisted), 'person', 'people')} with contacts: "
            f"{listed(unlisted.to_list())}."
        )
    if len(idle):
        notes.warn(
            f"{name} lists {counted(len(idle), 'person', 'people')} with no contacts: "
            f"{listed(idle.to_list())}."
        )


def _overridden(people: pl.DataFrame, values: pl.Series, name: str, notes: Notes) -> pl.DataFrame:
    """`people` with the attribute `values`, which win over any of the same name."""
    label, columns = values.name, people.get_columns()
    place = next((n for n, c in enumerate(columns) if c.name.lower() == label.lower()), None)
    if place is None:
        return people.hstack([values])
    # Polars would take a name such as ^a.*$ for a pattern, even that of a series.
    old, values = columns[place].alias("old"), values.alias("new")
    torn = people["id"].filter(old.str.to_lowercase() != values.str.to_lowercase())
    if len(torn):
        notes.warn(
            f"{name} and the contacts disagree on the {label} of "
            f"{counted(len(torn), 'person', 'people')} ({listed(torn.to_list())}): "
            "the people file was followed."
        )
    if values.has_nulls():
        claims = pl.DataFrame({"id": people["id"], "value": values.fill_null(old)})
        values = attribute(label, people["id"], claims.with_columns(count=1), notes)
    columns[place] = values.alias(label)
    return pl.DataFrame(columns)
