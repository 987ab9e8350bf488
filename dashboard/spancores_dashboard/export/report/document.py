"""Gather a record's findings, figures and tables, and fill one of the templates with them."""

from collections.abc import Sequence
from importlib.metadata import version
from pathlib import Path

import jinja2
from plotly.offline import get_plotlyjs

from spancores.analysis.measured import basis_of_measured_time
from spancores.datasets.downloads import checksum
from spancores.errors import InputError
from spancores.lazy import cached_property
from spancores.spreading.names import CAVEAT
from spancores.wording import counted
from spancores_dashboard.charts.compare.all_days import MOST_DAYS
from spancores_dashboard.charts.day.purity import PURITY
from spancores_dashboard.drawing.text import unbroken
from spancores_dashboard.export.fonts import lacking
from spancores_dashboard.export.images import convert
from spancores_dashboard.export.report import exhibits, opening, spreading, tables
from spancores_dashboard.export.report.exhibits import Exhibit
from spancores_dashboard.export.report.methods import command, methods, settings
from spancores_dashboard.export.sheet import SIZES, finished, words
from spancores_dashboard.state.people import groups, mixing
from spancores_dashboard.state.people.circles import circles_of
from spancores_dashboard.state.running.jobs import Progress
from spancores_dashboard.state.running.later import wait_for
from spancores_dashboard.state.running.results import Results
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.spread import Spread
from spancores_dashboard.state.steadiness import why_unknown
from spancores_dashboard.state.view import View
from spancores_dashboard.state.words import narrative, removal, verdicts

# What carries over from the page. The rest, such as a zoom or a filter, is left behind.
_KEPT = ("data", "window", "shift", "min_contact", "min_span", "periods", "lengths")
_KEPT_FOR_CHANCE = ("model", "attribute", "seed", "reshuffles", "within")
_KEPT_FOR_CLEANING = ("clean", "longer_than", "ratio", "rule", "hours")


class Report:
    """The report on the whole record of a scene. Making it runs the reshuffles and outbreaks.

    A `brief` one has only the findings, a few figures, their caveats and the credit.
    """

    def __init__(
        self,
        scene: Scene,
        *,
        with_ids: bool,
        with_spread: bool = False,
        brief: bool = False,
        progress: Progress = lambda _: None,
    ) -> None:
        if brief and (with_ids or with_spread):
            raise InputError(
                "A brief report names nobody and has no section on outbreaks: "
                "leave out --brief, or --with-ids and --spread."
            )
        names = (*_KEPT, *_KEPT_FOR_CHANCE, *_KEPT_FOR_CLEANING, *spreading.FIELDS)
        kept = {name: getattr(scene.view, name) for name in names}
        days = range(1, scene.graph.days["day"][-1] + 1)
        view = View(**kept, null=True, models="one" if brief else "all", day=days)
        self.scene = whole = Scene(view, scene.sources, Results(scene.study.results.store))
        self.with_ids, self.brief = with_ids, brief
        self.spread = Spread(whole) if with_spread else None
        work = list(whole.chance.work_of_models)
        if self.spread:
            self.spread.start.wait()  # It may find that no outbreak can be simulated.
        if not brief:
            work += [*PURITY.waits(whole), *(self.spread.work() if self.spread else ())]
        elif stricter := opening.stricter(whole):
            work += stricter.chance.work
        wait_for(work, progress)

    @cached_property
    def days(self) -> list[Scene]:
        """A scene for each day, or one for the record if its windows are too long for that."""
        if self.scene.coarse:
            return [self.scene]
        numbers = self.scene.graph.days["day"].head(MOST_DAYS)
        return [self.scene.changed(day=range(day, day + 1)) for day in numbers]

    @cached_property
    def exhibits(self) -> dict[str, list[Exhibit]]:
        """The figures of each section."""
        if self.brief:
            return {"brief": exhibits.in_brief(self.scene)}
        return exhibits.in_full(self.scene, self.days, bool(self.spread))

    def html(self) -> str:
        """The report as one file, which carries its own copy of Plotly."""
        scene, spread = self.scene, self.spread
        flags = settings(scene) | (spreading.flags(spread) if spread else {})
        switches = {"clean": scene.view.clean, "spread": bool(spread), "with-ids": self.with_ids}
        templates = jinja2.Environment(
            loader=jinja2.FileSystemLoader(Path(__file__).parent / "templates"),
            autoescape=True,
            undefined=jinja2.StrictUndefined,
            finalize=_typeset,
        )
        return templates.get_template("brief.html" if self.brief else "full.html").render(
            scene=scene,
            exhibits=self.exhibits,
            opening=opening,
            with_ids=self.with_ids,
            narrative=narrative,
            summary=tables.summary(scene),
            measured_basis=basis_of_measured_time(scene.study.contacts),
            circles_in_all=circles_of(scene).wait().height,
            settings=flags,
            command=command(scene, flags, switches | {"brief": self.brief}),
            version=version("spancores"),
            plotly=get_plotlyjs(),
            numbered={"figures": [], "tables": []},
            **({} if self.brief else self._in_full()),
        )

    def _in_full(self) -> dict[str, object]:
        """What only the template of the full report needs."""
        scene = self.scene
        charts = {each.chart.name for section in self.exhibits.values() for each in section}
        return {
            "days": self.days,
            "by_day": tables.by_day(scene, self.days),
            "has_shifts": not why_unknown(scene.study),
            "groups": tables.notable_groups(scene, self.with_ids),
            "min_size": groups.min_size(scene),
            "circles": tables.circles(scene, self.with_ids),
            "minutes": tables.minutes_of_classes(scene),
            "methods": methods(scene, charts),
            "spread": self.spread,
            "spreading": spreading,
            "spread_caveat": CAVEAT,
            "checksums": [(name, checksum(path)) for name, path in scene.source.files()],
            "mixing": mixing,
            "verdicts": verdicts,
            "removal": removal,
            "counted": counted,
        }

    def write_figures(
        self, folder: Path, formats: Sequence[str], progress: Progress
    ) -> tuple[int, str]:
        """Write each figure in each of `formats`. Needs Chrome.

        Gives the number of files, and any warning about letters that no font has.
        """
        from spancores_dashboard.export.chrome import draw_all  # Kaleido is slow to import.

        drawn = [exhibit for section in self.exhibits.values() for exhibit in section]
        drawn += [] if self.brief else exhibits.only_as_files(self.scene)

        def write(number: int, svg: str) -> None:
            for format in formats:
                content = convert(svg, format, SIZES["two-columns"].width)
                (folder / f"{drawn[number].file_stem}.{format}").write_bytes(content)
            progress((number + 1) / len(drawn))

        figures = [finished(exhibit.chart, exhibit.scene) for exhibit in drawn]
        draw_all(figures, write)
        warning = "" if set(formats) == {"svg"} else lacking(words(figures))
        return len(drawn) * len(formats), warning


def _typeset(value: object) -> object:
    """Keep each number on the line of its unit. Markup, such as a script, is left as it is."""
    return unbroken(value) if type(value) is str else value
