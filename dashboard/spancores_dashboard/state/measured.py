"""The time that the sensors measured on each edge, as against the length of its window."""

from spancores.analysis.measured import MeasuredTime, measure
from spancores_dashboard.state.study import Settings, Study, cached


def measured_time(study: Study) -> MeasuredTime | None:
    """The measured time of a study's edges, or None if `contacts.why_unmeasured` has a reason."""
    if study.contacts.why_unmeasured:
        return None
    # A minimum contact and cleaning only remove edges, so one result serves for all of them.
    return _measure(study.under(Settings(study.settings.width, study.settings.shift)))


@cached
def _measure(study: Study) -> MeasuredTime:
    return measure(study.contacts, study.cores.graph)
