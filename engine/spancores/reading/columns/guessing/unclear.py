"""How a step of the guessing gives up."""

from spancores.errors import InputError
from spancores.wording import option


class Unclear(Exception):  # noqa: N818
    """A step cannot choose between `readings`, or else between all that are likely."""

    def __init__(self, reason: str, *readings: dict[int, str], remedy: str = "") -> None:
        self.reason, self.readings, self.remedy = reason, readings, remedy


def no_times(name: str) -> InputError:
    """The refusal of a table in which nothing looks like a time."""
    return InputError(
        f"No column of {name} holds times: export it with a time in each row, as a number or a "
        f"date such as 2024-03-18 08:00:20, or set {option('columns')} if one does."
    )
