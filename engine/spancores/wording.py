"""How messages write numbers, options and the user's own text."""

from collections.abc import Sequence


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


def joined(texts: Sequence[str]) -> str:
    """All of one or more texts, as a sentence lists them.

    >>> joined("abc")
    'a, b and c'
    """
    *earlier, last = texts
    return f"{', '.join(earlier)} and {last}" if earlier else last


def counted(number: int, one: str, many: str | None = None) -> str:
    """A number with its noun.

    >>> counted(1, "line"), counted(1200, "person", "people")
    ('1 line', '1,200 people')
    """
    return f"{number:,} {one if number == 1 else many or one + 's'}"


def rounded(number: float) -> str:
    """A mean, or any other figure that is not negative, to two or three digits.

    >>> [rounded(number) for number in (1234.4, 17.26, 4.951, 0.0123, 0)]
    ['1,234', '17.3', '4.95', '0.012', '0']
    """
    if number < 1:
        return f"{number:#.2g}" if number else "0"
    return f"{number:,.{max(3 - len(str(int(number))), 0)}f}"


def option(name: str) -> str:
    """An option as messages name it, which is right in every interface.

    >>> option("date_order")
    'date_order (--date-order)'
    """
    return f"{name} ({flag(name)})"


def flag(name: str) -> str:
    """An option as the command line takes it."""
    return f"--{name.replace('_', '-')}"
