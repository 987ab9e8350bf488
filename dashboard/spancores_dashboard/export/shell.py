"""Commands as the user can paste them into this machine's shell."""

import re
import shlex
import sys
from collections.abc import Sequence


def command_line(words: Sequence[str]) -> str:
    """`words` as one line, each quoted where it needs to be."""
    return " ".join(map(_for_windows, words)) if sys.platform == "win32" else shlex.join(words)


def _for_windows(word: str) -> str:
    """`word` as both cmd and PowerShell take it. Single quotes mean nothing to the first."""
    if re.fullmatch(r"[\w\\/:.=+-]+", word):
        return word
    # Backslashes count double before a quote, which is itself written twice.
    return '"' + re.sub(r'(\\+)(?="|$)', r"\1\1", word).replace('"', '""') + '"'
