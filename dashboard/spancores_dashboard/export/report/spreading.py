"""The report's section on spreading, which is made on request."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from spancores.spreading.names import CAVEAT
from spancores.spreading.trials import DRAWS
from spancores.spreading.verdicts import what_helped, which_is_best
from spancores_dashboard.state.running.later import Later
from spancores_dashboard.state.spread import Spread

FIELDS = ("infectious", "contagious", "share", "apart", "during", "runs")

_METHODS = (
    "We simulated SIR outbreaks from one random person and window, on the record padded to whole "
    "days and repeated, and found the epidemic threshold from the spectral radius of the product "
    "of the windows’ matrices (Valdano et al., Phys. Rev. X 5, 021005, 2015). After Ciaperoni et "
    "al. (Sci. Rep. 10:12529, 2020), we removed the edges of the members of maximal span-cores, "
    "from the highest order or the longest span down. Each action was compared with removing as "
    f"many edges at random, and the outbreaks were shared among up to {DRAWS} draws of any ties."
)


@dataclass(frozen=True)
class Section:
    """Its work and its words."""

    spread: Spread
    caveat: str = CAVEAT

    @property
    def work(self) -> Sequence[Later[Any]]:
        """What must be done before the rest is asked for."""
        spread = self.spread
        spread.start.wait()
        return spread.work(spread.comparison, spread.ranking)

    @property
    def findings(self) -> list[str]:
        """Paragraphs on what helped, or on why nothing was simulated."""
        spread = self.spread
        if spread.obstacle:
            return [spread.obstacle]
        helped = what_helped(spread.comparison.wait(), spread.study.graph)
        return [helped, which_is_best(spread.ranking.wait())] if spread.ranking else [helped]

    @property
    def methods(self) -> str:
        """How they were found."""
        return "" if self.spread.obstacle else f"{_METHODS} {self.spread.settings}."

    @property
    def flags(self) -> dict[str, str]:
        """The settings that make it again."""
        apart = self.spread.apart
        values = {name: getattr(self.spread.view, name) for name in FIELDS}
        values |= {"apart": apart and apart.attribute, "during": apart and apart.during}
        return {name: str(value) for name, value in values.items() if value is not None}
