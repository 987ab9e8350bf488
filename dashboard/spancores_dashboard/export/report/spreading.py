"""The report's section on spreading, which is made on request."""

from spancores.spreading.trials import DRAWS
from spancores.spreading.verdicts import what_helped, which_is_best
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


def findings(spread: Spread) -> list[str]:
    """Paragraphs on what helped, or on why nothing was simulated."""
    if spread.obstacle:
        return [spread.obstacle]
    helped = what_helped(spread.comparison.wait(), spread.study.graph)
    return [helped, which_is_best(spread.ranking.wait())] if spread.ranking else [helped]


def methods(spread: Spread) -> str:
    """How they were found."""
    return "" if spread.obstacle else f"{_METHODS} {spread.settings}."


def flags(spread: Spread) -> dict[str, str]:
    """The settings that make the section again."""
    values, apart = {name: getattr(spread.view, name) for name in FIELDS}, spread.apart
    values |= {"apart": apart and apart.attribute, "during": apart and apart.during}
    return {name: str(value) for name, value in values.items() if value is not None}
