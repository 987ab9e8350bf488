"""Files that hold no table that can be read, and what to do about each."""

import re

from spancores.formats.unpacking import Content

_KINDS = {
    rb"\xd0\xcf\x11\xe0": "an old or password-protected workbook: save it as xlsx or CSV",
    rb"PK\x03\x04": "not an xlsx workbook: save it as xlsx or CSV",
    rb"7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd": "packed with 7-Zip, RAR or zstd: unpack it first",
    rb"(?i)(\xef\xbb\xbf)?\s*<(!doctype|html|\?xml)": (
        "a web page or XML, not a table: fetch the data file itself"
    ),
    rb"%PDF-": "a PDF document, not a table: export the data as CSV",
    rb"RD[ABX][23]\n|X\n\0\0\0": "saved in R's own format: export it with write.csv",
    rb"MATLAB [0-9.]+ MAT-file": "a MATLAB file: save the contacts as CSV, with writetable",
    rb"<stata_dta>|[\x66-\x73][\x01\x02]\x01\0": (
        "a Stata file: save it as CSV, with export delimited"
    ),
    rb"\$FL[23]@\(#\)": "an SPSS file: save it as CSV",
    rb"\x89HDF|\x93NUMPY|\x80[\x02-\x05]": "an HDF5, NumPy or pickle file: save its table as CSV",
}


def foreign_kind(content: Content) -> str | None:
    """What `content` is instead of a table, and the remedy, if its first bytes tell."""
    return next((kind for mark, kind in _KINDS.items() if re.match(mark, content.start)), None)
