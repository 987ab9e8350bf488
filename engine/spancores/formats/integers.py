"""Text that is nothing but whole numbers, parsed in one pass and without making strings."""

import numpy as np
import polars as pl
from numpy.typing import NDArray

from spancores.arrays import Int64s
from spancores.formats.tables import cell_names
from spancores.kernels import kernel

_ZERO, _NINE, _MINUS, _LINE_FEED = b"09-\n"
_MOST_DIGITS = 18


def integer_cells(block: bytes, height: int, width: int, separator: str) -> pl.DataFrame | None:
    """The cells of `height` whole lines, if each line is exactly `width` plain whole numbers.

    A number is plain if Python would write it so. Then nothing of its text is lost, as it would be
    of the id 007.

    >>> integer_cells(b"20,-1\\n40,7\\n", 2, 2, ",").rows(), integer_cells(b"007\\n", 1, 1, ",")
    ([(20, -1), (40, 7)], None)
    """
    if not block.endswith(b"\n") or 2 * height * width > len(block):
        return None
    cells = np.empty((width, height), np.int64)
    if not _parse(np.frombuffer(block, np.uint8), ord(separator), cells):
        return None
    return pl.DataFrame(dict(zip(cell_names(width), cells, strict=True)))


@kernel
def _parse(text: NDArray[np.uint8], separator: int, cells: Int64s) -> bool:
    """Fill `cells` column by row, or give up at the first byte out of place. Linear.

    The text has a line feed for each row and ends in one, so no read passes its end. Positions are
    unsigned, which spares each read a test for a negative index.
    """
    width, height = cells.shape
    at, one = np.uint64(0), np.uint64(1)
    for row in range(height):
        for column in range(width):
            is_negative = text[at] == _MINUS
            at += np.uint64(is_negative)
            first, value = at, np.int64(0)
            while text[at] >= _ZERO and text[at] <= _NINE:
                value = 10 * value + np.int64(text[at]) - _ZERO
                at += one
            digits = np.int64(at - first)
            if text[at] != (separator if column < width - 1 else _LINE_FEED):
                return False
            if not 0 < digits <= _MOST_DIGITS or (
                text[first] == _ZERO and (digits > 1 or is_negative)
            ):
                return False
            cells[column, row] = -value if is_negative else value
            at += one
    return True
