"""One file for each logger, whose owner is known only from the file's name."""

import re
from contextlib import suppress

from spancores.errors import InputError
from spancores.formats.tables import Table
from spancores.reading.columns.evidence import Column
from spancores.wording import option

_ENDINGS = r"(\.(csv|tsv|txt|dat|log|json))*(\.[a-z][a-z0-9]*)?(\.(gz|bz2|xz))*$"


def owner(table: Table, partners: Column) -> str:
    """The file's name without its endings, or the one number in it if the partners are numbers."""
    stem = re.sub(_ENDINGS, "", table.file, count=1, flags=re.IGNORECASE)
    numbers = re.findall("[0-9]+", stem)
    if stem and partners.kind != "number":
        return stem
    if len(numbers) != 1:
        raise InputError(
            f"The name of {table.name} does not say whose contacts it holds: name each file for "
            f"its owner's id alone, such as 12.csv, or give a column the role i in "
            f"{option('columns')}."
        )
    padded = partners.glimpse.filter(partners.glimpse.str.contains("^0[0-9]+$"))
    return (numbers[0].lstrip("0") or "0").zfill(len(padded[0]) if len(padded) else 1)


def owners(tables: list[Table], partners: Column) -> list[str]:
    """The owner of each table, or none unless all their names give one."""
    with suppress(InputError):
        return [owner(table, partners) for table in tables]
    return []
