"""People's ids: numbered as batches arrive, then put in natural order."""

import numpy as np
import polars as pl

from spancores.arrays import Int32s
from spancores.formats.cells import MISSING
from spancores.formats.notes import Notes
from spancores.wording import counted, listed, option

# An id below this that is written as a plain number is its own code, which needs no dictionary.
_LARGEST_DIRECT = 1 << 25
_WHOLE = r"^[0-9]+(?: [0-9]{3})*(?:[.,]0+)?$|^[0-9](?:\.[0-9]+)?[eE]\+[0-9]{1,2}$"


class Coder:
    """Gives each distinct text one code, without keeping the text of every row.

    A small plain number is its own code. Other text gets -1, -2 and so on, so that one array
    can be indexed by both.
    """

    def __init__(self) -> None:
        self._categories = pl.Categories.random()
        # Polars forgets the categories as soon as no series has them.
        self._keeper = pl.Series([], dtype=pl.Categorical(self._categories))
        self._largest = 0

    def codes(self, text: pl.Series) -> pl.Series:
        """The code of each text, none of which is null. An integer stands for its digits."""
        if text.dtype == pl.Int64:
            numbers = text.to_numpy()
            if numbers.min() < 0 or (largest := int(numbers.max())) >= _LARGEST_DIRECT:
                return self.codes(text.cast(pl.String))
            self._largest = max(self._largest, largest)
            return pl.Series(numbers.astype(np.int32))
        if str(text.min()) >= ":":  # None starts with a digit.
            return self._text_codes(text)
        cell = pl.col("text")
        number = cell.cast(pl.Int32, strict=False)
        is_plain = (cell >= "1") | (cell == "0")
        direct = pl.when(is_plain & (number < _LARGEST_DIRECT)).then(number)
        codes = text.alias("text").to_frame().lazy().select(direct).collect().to_series()
        self._largest = max(self._largest, int(codes.fill_null(0).to_numpy().max(initial=0)))
        if not codes.has_nulls():
            return codes
        return codes.fill_null(self._text_codes(text.set(codes.is_not_null(), None)))

    def _text_codes(self, text: pl.Series) -> pl.Series:
        return -1 - text.cast(self._keeper.dtype).to_physical().cast(pl.Int32)

    def texts(self) -> pl.Series:
        """The ids so far that are not small plain numbers."""
        return self._categories.to_series()

    def number(self, columns: pl.DataFrame, notes: Notes) -> tuple[pl.Series, Int32s]:
        """The ids in `columns` of codes, in natural order, and each code's place there, or -1."""
        texts = self.texts()
        is_used = np.zeros(self._largest + 1 + len(texts), dtype=np.bool_)
        for column in columns:
            for chunk in column.get_chunks():
                is_used[chunk.to_numpy()] = True
        codes = np.flatnonzero(is_used)
        direct, others = np.split(codes, [np.searchsorted(codes, self._largest, "right")])
        ids = pl.Series("id", direct).cast(pl.String)
        places = np.full(len(is_used), -1, dtype=np.int32)
        if not len(others):
            places[codes] = np.arange(len(codes))
            return ids, places
        spelled = respelled(pl.concat([ids, texts.gather(len(is_used) - 1 - others).alias("id")]))
        ids = in_natural_order(spelled.unique())
        places[codes] = spelled.replace_strict(ids, np.arange(len(ids))).to_numpy()
        _doubt(ids, notes)
        return ids, places


def respelled(ids: pl.Series) -> pl.Series:
    """Ids in one Unicode form. If all are whole numbers, 12.0 is 12 and R's 1e+05 is 100000.

    >>> respelled(pl.Series(["007", "12.0", "1e+05"])).to_list()
    ['007', '12', '100000']
    """
    plain = ids.str.normalize("NFKC")
    if not plain.str.contains(_WHOLE).all():
        return ids.str.normalize("NFC")
    text = pl.col("id")
    number = text.cast(pl.Float64, strict=False).round(6).cast(pl.String).str.strip_suffix(".0")
    is_exact = text.str.contains(r"\+") & number.str.contains("^[0-9]{1,15}$")
    spelling = pl.when(is_exact).then(number).otherwise(text.str.replace_all(" |[.,]0+$", ""))
    return plain.alias("id").to_frame().select(id=spelling).to_series()


def in_natural_order(ids: pl.Series) -> pl.Series:
    """Numbers by value wherever they stand, so that P2 comes before P10. Ties go by text."""
    text = pl.first()
    padded = text.str.replace_all("([0-9]+)", "0" * 20 + "$1")
    key = padded.str.replace_all("0*([0-9]{20,})", "$1").str.to_lowercase()
    return ids.to_frame().sort(key.alias("key"), text).to_series()


def _doubt(ids: pl.Series, notes: Notes) -> None:
    """Warn of ids that are probably not people of their own."""
    lower = ids.str.to_lowercase()
    odd = ids.filter(~ids.str.contains("^[0-9]+$"))
    if len(missing := ids.filter(lower.is_in(MISSING))):
        notes.warn(
            f"{listed(missing.to_list())} was read as a person: if it is a missing value, list it "
            f"in {option('nobody')}."
        )
    elif 0 < 5 * len(odd) <= len(ids) and len(odd) <= 3:
        notes.warn(f"All ids are whole numbers except {listed(odd.to_list())}: check those rows.")
    narrow = ids.str.normalize("NFKC")
    for forms, what in ((lower, "their capitals"), (narrow, "the width or form of their letters")):
        if len(alike := ids.filter(forms.is_duplicated())):
            notes.warn(
                f"{counted(len(alike), 'id')} differ only in {what}, and were read as different "
                f"people: {listed(alike.to_list())}."
            )
