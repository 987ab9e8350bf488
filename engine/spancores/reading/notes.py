"""What the reader assumes and doubts on its way, gathered for the report."""

from collections.abc import Sequence
from dataclasses import dataclass, field


@dataclass
class Notes:
    """`guesses` maps an option's name to the value assumed. `warnings` are whole sentences."""

    guesses: dict[str, str] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)

    def warn(self, sentence: str) -> None:
        """Add a warning, once."""
        if sentence not in self.warnings:
            self.warnings.append(sentence)


def quoted(text: str) -> str:
    """The user's text for a message: on one line, and cut if it is long."""
    return repr(text if len(text) <= 40 else text[:39] + "…")


def listed(texts: Sequence[str]) -> str:
    """The first few of the user's texts, for a message.

    >>> listed("abcde")
    "'a', 'b', 'c' and 2 more"
    """
    shown = ", ".join(quoted(text) for text in texts[:3])
    return shown + (f" and {len(texts) - 3:,} more" if len(texts) > 3 else "")


def counted(number: int, one: str, many: str | None = None) -> str:
    """A number with its noun.

    >>> counted(1, "line"), counted(1200, "person", "people")
    ('1 line', '1,200 people')
    """
    return f"{number:,} {one if number == 1 else many or one + 's'}"
