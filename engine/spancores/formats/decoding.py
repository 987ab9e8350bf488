"""From bytes in any encoding, with any line ends, to whole lines of UTF-8."""

import codecs
import re
from collections.abc import Iterator

from spancores.errors import InputError
from spancores.formats.notes import Notes
from spancores.formats.unpacking import Content
from spancores.wording import option, quoted

_LONGEST_LINE = 1 << 20
_LEGACY = "cp1252"
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}


def line_blocks(
    content: Content, encoding: str | None, notes: Notes, size: int | None = None
) -> Iterator[bytes]:
    """The text in blocks of UTF-8, each a run of whole lines that end in a line feed."""
    rest = b""
    for block in utf8_blocks(content, encoding, notes, size):
        block = rest + block
        # A carriage return at the very end may be the first half of a line end.
        last = len(block.rstrip(b"\r")) if block.endswith(b"\r") else len(block)
        cut = max(block.rfind(b"\n", 0, last), block.rfind(b"\r", 0, last)) + 1
        rest = block[cut:]
        if len(rest) > _LONGEST_LINE:
            raise InputError(f"{content.name} is not a table: it has a line of over a megabyte.")
        if cut:
            yield _with_line_feeds(block[:cut])
    # DOS marks the end of a file with Control-Z.
    if rest := rest.rstrip(b"\x1a"):
        yield _with_line_feeds(rest + b"\n")


def _with_line_feeds(block: bytes) -> bytes:
    if b"\r" not in block:
        return block
    # Python's csv module doubles the carriage return on Windows.
    return block.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")


def utf8_blocks(
    content: Content, encoding: str | None, notes: Notes, size: int | None = None
) -> Iterator[bytes]:
    """The text in blocks of valid UTF-8.

    Unicode is known by its bytes, so `encoding` applies only to other text, and one option serves
    a legacy people file beside contacts in UTF-8. The first bytes beyond ASCII decide.
    """
    _check_encoding(encoding)
    name = _declared(content.start)
    decoder = codecs.getincrementaldecoder(name)() if name else None
    try:
        for block in content.blocks(size):
            if decoder is None and not block.isascii():
                name = _detected(block, content.name, encoding, notes)
                decoder = codecs.getincrementaldecoder(name)()
            block = decoder.decode(block).encode() if decoder else block
            if b"\0" in block:
                raise InputError(
                    f"{content.name} is damaged, or is not text, xlsx, Parquet or JSON: "
                    "export it again as CSV."
                )
            yield block
        if decoder:
            decoder.decode(b"", final=True)
    except UnicodeError as error:
        raise InputError(
            f"{content.name} is not valid {name} throughout: save it as UTF-8, or set "
            f"{option('encoding')} if it is in a legacy code page."
        ) from error


def _check_encoding(encoding: str | None) -> None:
    try:
        "a".encode(encoding or "utf-8")
    except (LookupError, ValueError) as error:
        raise InputError(
            f"There is no encoding {quoted(encoding or '')}: set {option('encoding')} to a name "
            "such as cp1252, mac_roman or shift_jis."
        ) from error


def _declared(start: bytes) -> str | None:
    """The encoding that a byte-order mark shows, or the zero bytes of UTF-16 without one."""
    for mark, name in _MARKS.items():
        if start.startswith(mark):
            return name
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 5 and min(even, odd) <= len(start) / 50:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _detected(block: bytes, name: str, encoding: str | None, notes: Notes) -> str:
    text, _ = codecs.utf_8_decode(block, "replace", False)
    invalid = text.count("\ufffd") - block.count("\ufffd".encode())
    if not invalid:
        return "utf-8"
    if encoding:
        return encoding
    # In a mix of UTF-8 and a code page, one name would have two spellings: let decoding fail.
    if len(re.findall("[\xc0-\xff]", text)) * 10 > invalid:
        return "utf-8"
    notes.guesses["encoding"] = _LEGACY
    notes.warn(
        f"{name} is not Unicode and was read as Western European text: if names look wrong, "
        f"set {option('encoding')}."
    )
    return _LEGACY
