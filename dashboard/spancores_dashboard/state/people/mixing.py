"""What the charts of mixing share: the unit, the attributes, and the minutes between values."""

from typing import NamedTuple

import polars as pl

from spancores.analysis.lasting import edges_during
from spancores.analysis.mixing import against_expected, people_with
from spancores.arrays import Flags
from spancores.record.graph import TemporalGraph
from spancores.spreading.comparison import usual_attribute
from spancores.wording import counted
from spancores_dashboard.state.measured import measured_time
from spancores_dashboard.state.people import lasting
from spancores_dashboard.state.people.period import Times, in_words, picked
from spancores_dashboard.state.people.presence import present_in
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.study import Study, cached

# More rows than this are unreadable, so the rarest values are left out.
MOST_VALUES = 33


class Counted(NamedTuple):
    """Which contact counts: the edges that last by a `rule` at these `times`.

    Those who could have mixed are the people with any contact in the windows of the `days`.
    """

    rule: lasting.Lasting
    times: Times
    days: range

    @classmethod
    def of(cls, scene: Scene) -> "Counted":
        """What counts in this scene."""
        return cls(lasting.unfiltered_rule(scene), picked(scene), scene.windows)

    def edges(self, study: Study) -> TemporalGraph:
        """The graph of the edges that count."""
        graph = lasting.edges(study, self.rule, self.times.windows)
        return edges_during(graph, self.times.active(graph)) if self.times.periods else graph


def unit(scene: Scene) -> str:
    """The unit that the view names. If it names none, only the Mixing tab opens with "expected"."""
    return scene.view.mixing or ("expected" if scene.view.tab == "mixing" else "minutes")


def among(scene: Scene) -> tuple[str, str] | None:
    """The attribute and the value to which the view limits mixing, such as ("class", "5B")."""
    if (condition := scene.view.among) is None:
        return None
    people_with(scene.graph, condition)  # It refuses a condition that nobody meets.
    name = max(
        (name for name in scene.graph.attributes if condition.startswith(f"{name}=")), key=len
    )
    return name, condition.removeprefix(f"{name}=")


def attribute(scene: Scene) -> str:
    """The attribute whose values mix. It is the colour, unless `among` leaves one value of that."""
    limit = among(scene)
    return (limit and other_than(scene, limit[0])) or scene.colour[0]


def other_than(scene: Scene, name: str) -> str | None:
    """An attribute besides `name`: the colour, or else gender, or else the first."""
    others = [other for other in scene.graph.attributes if other != name]
    genders = [other for other in others if other.lower() in ("gender", "sex")]
    return scene.colour[0] if scene.colour[0] in others else next(iter(genders or others), None)


def homophily_attributes(scene: Scene) -> tuple[str, str | None]:
    """The attribute of homophily, and any other that splits it: gender by class, in a school."""
    limit = among(scene)
    by = limit[0] if limit else usual_attribute(scene.graph) or ""
    other = other_than(scene, by)
    return (other, by) if other else (by, None)


def values(scene: Scene) -> list[str]:
    """The values of the `attribute` that are drawn, in order."""
    name = attribute(scene)
    commonest = scene.study.values(name, MOST_VALUES)
    if scene.view.among is None:
        return commonest
    theirs = set(scene.graph.people[name].filter(people_with(scene.graph, scene.view.among)))
    return [value for value in commonest if value in theirs]


def minutes(scene: Scene) -> pl.DataFrame:
    """The frame of `spancores.mixing(expected=True)`, with a row for each two of the `values`.

    Its `measured_minutes` are null if the record does not tell them.
    """
    drawn = tuple(values(scene))
    return _minutes(scene.study, Counted.of(scene), attribute(scene), drawn, scene.view.among)


@cached
def _minutes(
    study: Study, contact: Counted, name: str, drawn: tuple[str, ...], condition: str | None
) -> pl.DataFrame:
    people, measured = _people(study, contact.days, condition), measured_time(study)
    found = against_expected(contact.edges(study), name, people, drawn, measured)
    return found if measured else found.with_columns(measured_minutes=pl.lit(None, pl.Float64))


def _people(study: Study, days: range, condition: str | None) -> Flags:
    present = present_in(study, days)
    return present if condition is None else present & people_with(study.graph, condition)


def describe(scene: Scene) -> str:
    """The attribute, the time, what counts as lasting, and who is left out."""
    name, limit = attribute(scene), among(scene)
    within = " within {} {}".format(*limit) if limit else ""
    text = f"By {name}{within}, {in_words(scene)}; contacts that held {lasting.terms(scene)}"
    every = scene.graph.people[name]
    if (distinct := every.drop_nulls().n_unique()) > MOST_VALUES:
        text += f". Only the {MOST_VALUES} commonest of {distinct:,} are drawn"
    if unknown := every.filter(_people(scene.study, scene.windows, scene.view.among)).null_count():
        text += f". Leaves out {counted(unknown, 'person', 'people')} whose {name} is unknown"
    return text
