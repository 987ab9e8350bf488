"""The records and days that are compared."""

from dataclasses import dataclass

from spancores.errors import InputError
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.view import MOST_TABS, View

MOST_SERIES = 11


@dataclass(frozen=True, eq=False)
class Series:
    """One record or day. If it cannot be cut as the view asks, `refusal` says why.

    It is then left out, since figures made with other settings could not be compared.
    """

    name: str
    scene: Scene
    refusal: str = ""


def compared(scene: Scene) -> tuple[str, ...]:
    """What is compared: `key` for a data set, `key:day` for one day. At first, this one's days."""
    if scene.view.compare is not None:
        return scene.view.compare[:MOST_SERIES]
    days = scene.graph.days["day"]
    if scene.coarse or not 1 < len(days) <= MOST_TABS:
        return (scene.source.key,)
    return tuple(f"{scene.source.key}:{day}" for day in days.head(5))


def series_of(scene: Scene) -> list[Series]:
    """Each entry of `compared`, under a name of its own."""
    found: dict[str, Series] = {}
    for entry in compared(scene):
        key, _, day = entry.partition(":")
        other = scene.changed(data=key, day=View.parse({"day": day}).day)
        name, refusal = other.source.title, _refusal(other)
        if other.view.day:
            name += f", day {day}" if refusal else f", {other.date_label(other.windows[0])}"
        while name in found:  # Two imports may have one title.
            name += " (another)"
        found[name] = Series(name, other, refusal)
    return list(found.values())


def _refusal(scene: Scene) -> str:
    _ = scene.study.contacts  # A record that cannot be read is an error, and not just left out.
    try:
        _ = scene.graph
    except InputError as error:
        return str(error)
    return ""
