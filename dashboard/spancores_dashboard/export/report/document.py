"""Gather a record's figures and tables, and fill the report's template with them."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path

import jinja2
from plotly.offline import get_plotlyjs

from spancores.datasets.downloads import checksum
from spancores.lazy import cached_property
from spancores.wording import counted
from spancores_dashboard.charts.chart import Chart, NothingToDrawError
from spancores_dashboard.charts.cleaning.scores import SCORES
from spancores_dashboard.charts.cleaning.steps import STEPS
from spancores_dashboard.charts.cleaning.threshold import THRESHOLD
from spancores_dashboard.charts.compare.all_days import MOST_DAYS
from spancores_dashboard.charts.compare.characterization import CHARACTERIZATION
from spancores_dashboard.charts.day.activity import ACTIVITY
from spancores_dashboard.charts.day.heatmap import HEATMAP
from spancores_dashboard.charts.day.purity import PURITY
from spancores_dashboard.charts.day.span_lengths import LENGTHS
from spancores_dashboard.charts.index import CHARTS
from spancores_dashboard.export.fonts import lacking
from spancores_dashboard.export.images import convert
from spancores_dashboard.export.notes import file_stem
from spancores_dashboard.export.report import spreading
from spancores_dashboard.export.report.methods import command, methods, settings
from spancores_dashboard.export.report.notable import notable_cores, notable_groups
from spancores_dashboard.export.sheet import SIZES, finished, words
from spancores_dashboard.state.people import groups, mixing
from spancores_dashboard.state.running.jobs import Progress
from spancores_dashboard.state.running.later import wait_for
from spancores_dashboard.state.running.results import Results
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.spread import Spread
from spancores_dashboard.state.view import View
from spancores_dashboard.state.words import narrative, removal, verdicts

# What carries over from the page. The rest, such as a zoom or a filter, is left behind.
_KEPT = ("data", "window", "shift", "min_contact", "min_span", "periods")
_KEPT_FOR_CHANCE = ("model", "attribute", "seed", "reshuffles", "within")
_KEPT_FOR_CLEANING = ("clean", "longer_than", "ratio", "rule", "hours")
_MOST_PERIODS = 4


@dataclass(frozen=True)
class Exhibit:
    """A chart of a scene, as it stands in the report."""

    chart: Chart
    scene: Scene
    json: str

    @property
    def file_stem(self) -> str:
        """The name of its own file."""
        return file_stem(self.scene, self.chart.name, self.chart.follows)


class Report:
    """The report on the whole record of a scene. Making it runs the reshuffles and outbreaks."""

    def __init__(
        self,
        scene: Scene,
        *,
        with_ids: bool,
        with_spread: bool = False,
        progress: Progress = lambda _: None,
    ) -> None:
        names = (*_KEPT, *_KEPT_FOR_CHANCE, *_KEPT_FOR_CLEANING, *spreading.FIELDS)
        kept = {name: getattr(scene.view, name) for name in names}
        days = range(1, scene.graph.days["day"][-1] + 1)
        view = View(**kept, null=True, models="all", day=days)
        self.scene = Scene(view, scene.sources, Results(scene.study.results.store))
        self.with_ids = with_ids
        self.spread = spreading.Section(Spread(self.scene)) if with_spread else None
        work = [*PURITY.waits(self.scene), *self.scene.chance.work_of_models]
        wait_for([*work, *(self.spread.work if self.spread else ())], progress)

    @cached_property
    def days(self) -> list[Scene]:
        """A scene for each day, or one for the record if its windows are too long for that."""
        if self.scene.coarse:
            return [self.scene]
        numbers = self.scene.graph.days["day"].head(MOST_DAYS)
        return [self.scene.changed(day=range(day, day + 1)) for day in numbers]

    @cached_property
    def exhibits(self) -> dict[str, list[Exhibit]]:
        """The figures of each section. A day's section is named by its date."""
        whole = self.scene
        periods = [
            whole.changed(period=name) for name in mixing.period_names(whole)[:_MOST_PERIODS]
        ]
        return {
            "data": list(_exhibits(whole, ACTIVITY)),
            "cleaning": list(_exhibits(whole, THRESHOLD, STEPS, SCORES))
            if whole.view.clean
            else [],
            "record": list(_exhibits(whole, LENGTHS, CHARACTERIZATION)),
            "mixing": [
                *_exhibits(whole, CHARTS["mixing"], CHARTS["mixing-shares"]),
                *(exhibit for period in periods for exhibit in _exhibits(period, CHARTS["mixing"])),
            ],
            "spread": list(_exhibits(whole, *spreading.CHARTS)) if self.spread else [],
            **{day.days_label: list(_exhibits(day, HEATMAP, PURITY)) for day in self.days},
        }

    def html(self) -> str:
        """The report as one file, which carries its own copy of Plotly."""
        scene, spread = self.scene, self.spread
        flags = settings(scene) | (spread.flags if spread else {})
        switches = {"clean": scene.view.clean, "spread": bool(spread), "with-ids": self.with_ids}
        folder = jinja2.FileSystemLoader(Path(__file__).parent)
        templates = jinja2.Environment(
            loader=folder, autoescape=True, undefined=jinja2.StrictUndefined
        )
        return templates.get_template("report.html").render(
            scene=scene,
            narrative=narrative,
            verdicts=verdicts,
            model=scene.chance.model.question,
            removal=removal,
            counted=counted,
            days=self.days,
            exhibits=self.exhibits,
            notable=notable_cores(scene),
            groups=notable_groups(scene, self.with_ids),
            with_pairs=groups.min_size(scene) < groups.LEAST_SIZE,
            methods=methods(scene),
            spread=spread,
            settings=flags,
            command=command(scene, flags, switches),
            checksums=[(name, checksum(path)) for name, path in scene.source.files()],
            version=version("spancores"),
            plotly=get_plotlyjs(),
        )

    def write_figures(
        self, folder: Path, formats: Sequence[str], progress: Progress
    ) -> tuple[int, str]:
        """Write each figure in each of `formats`. Needs Chrome.

        Gives the number of files, and any warning about letters that no font has.
        """
        from spancores_dashboard.export.chrome import draw_all  # Kaleido is slow to import.

        exhibits = [exhibit for section in self.exhibits.values() for exhibit in section]

        def write(number: int, svg: str) -> None:
            for format in formats:
                content = convert(svg, format, SIZES["two-columns"].width)
                (folder / f"{exhibits[number].file_stem}.{format}").write_bytes(content)
            progress((number + 1) / len(exhibits))

        figures = [finished(exhibit.chart, exhibit.scene) for exhibit in exhibits]
        draw_all(figures, write)
        warning = "" if set(formats) == {"svg"} else lacking(words(figures))
        return len(exhibits) * len(formats), warning


def _exhibits(scene: Scene, *charts: Chart) -> Iterator[Exhibit]:
    for chart in charts:
        with suppress(NothingToDrawError):
            yield Exhibit(chart, scene, finished(chart, scene, notes=False).to_json())
