"""Results as Markdown, ready for docs/performance.md."""

from collections.abc import Iterable, Sequence
from math import isnan


def table(header: Sequence[str], rows: Iterable[Sequence[str | int]], labels: int = 1) -> str:
    """A table whose first `labels` columns are text, and the rest right-aligned figures."""
    rule = ["---"] * labels + ["---:"] * (len(header) - labels)
    cells = [[cell if isinstance(cell, str) else f"{cell:,}" for cell in row] for row in rows]
    return "\n".join(f"| {' | '.join(line)} |" for line in [header, rule, *cells])


def time(seconds: float) -> str:
    """A time to three figures."""
    return f"{seconds * 1000:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"


def size(n_bytes: float) -> str:
    """An amount of memory, in decimal units."""
    if isnan(n_bytes):
        return "unknown"
    return f"{n_bytes / 1e6:.1f} MB" if n_bytes < 1e9 else f"{n_bytes / 1e9:.2f} GB"


def ratio(value: float) -> str:
    """How many times."""
    return "unknown" if isnan(value) else f"{value:.1f}×"
