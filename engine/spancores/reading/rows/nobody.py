"""Ids that stand for no partner: a scan that found nothing, or someone alone."""

import polars as pl

from spancores.errors import InputError
from spancores.formats.cells import MISSING, SPREADSHEET_ERRORS
from spancores.formats.notes import Notes
from spancores.reading.ids import Coder
from spancores.reading.options import NO_IDS, ReadOptions
from spancores.wording import counted, listed, option

_WORDS = [word for word in MISSING if word not in SPREADSHEET_ERRORS]
_NEGATIVE = r"^[-\u2212][0-9]+(\.0+)?$"
_CODES = r"^[-\u2212]([12]|9+)(\.0+)?$"


def gaps(options: ReadOptions) -> tuple[list[str], list[str]]:
    """The words that make a bad line among numbered people, for `i` and for `j`."""
    stated = {word.lower() for word in _stated(options)}
    words = [word for word in MISSING if word not in stated]
    return words, words if options.nobody else list(SPREADSHEET_ERRORS)


def drop_nobody(
    parts: list[pl.DataFrame], coder: Coder, name: str, options: ReadOptions, notes: Notes
) -> int:
    """Take the rows with nobody out of `parts`, and give their number."""
    ids = _stated(options) if options.nobody else _guessed(parts, coder)
    if not ids:
        return 0
    # A column with gaps has often passed through floating point.
    spellings = ids + [f"{id}.0" for id in ids if id.lstrip("-").isdigit()]
    people = pl.col({"i", "j"}.intersection(parts[0].columns))
    is_nobody = pl.any_horizontal(people.is_in(coder.codes(pl.Series(spellings)).implode()))
    before = sum(part.height for part in parts)
    parts[:] = [part.filter(~is_nobody) for part in parts]
    dropped = before - sum(part.height for part in parts)
    if dropped == before:
        raise InputError(
            f"Every row of {name} has {listed(ids)}, taken to mean nobody: "
            f"check {option('nobody')}."
        )
    if options.nobody is None:
        notes.guesses["nobody"] = ",".join(ids)
        notes.warn(
            f"Took {listed(ids)} in {name} to mean nobody, and dropped {counted(dropped, 'row')}: "
            f"if that is wrong, set {option('nobody')} to {NO_IDS}."
        )
    elif not dropped:
        notes.warn(f"{option('nobody')} has no effect on {name}: no row has {listed(ids)}.")
    return dropped


def _stated(options: ReadOptions) -> list[str]:
    ids = [] if options.nobody in (None, NO_IDS) else str(options.nobody).split(",")
    return [id.strip() for id in ids if id.strip()]


def _guessed(parts: list[pl.DataFrame], coder: Coder) -> list[str]:
    """-1, -2 and -99 unless other ids are negative too, and NA if it is only ever a partner."""
    texts = coder.texts()
    negative = texts.filter(texts.str.contains(_NEGATIVE))
    ids = negative.to_list() if negative.str.contains(_CODES).all() else []
    words = texts.filter(texts.str.to_lowercase().is_in(_WORDS))
    for word, code in zip(words, coder.codes(words), strict=True):
        if not any((part["i"] == code).any() for part in parts):
            ids.append(word)
    return sorted(ids)
