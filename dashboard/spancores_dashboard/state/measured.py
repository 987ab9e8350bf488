"""The time that the sensors measured on each edge, as against the length of its window."""

from spancores.analysis.measured import MeasuredTime, measure
from spancores.record.durations import MINUTE, SECOND, format_duration
from spancores_dashboard.state.study import Settings, Study, cached


def measured_time(study: Study) -> MeasuredTime | None:
    """The measured time of a study's edges, or None if `contacts.why_unmeasured` has a reason."""
    if study.contacts.why_unmeasured:
        return None
    # A minimum contact and cleaning only remove edges, so one result serves for all of them.
    return _measure(study.under(Settings(study.settings.width, study.settings.shift)))


def measured_text(minutes: float) -> str:
    """Measured minutes in words: to the second if they are few, and else to the minute.

    >>> [measured_text(minutes) for minutes in (2 / 3, 2.5, 1234.4)]
    ['40 s', '2 min 30 s', '1,234 min']
    """
    if minutes >= 10:
        return f"{minutes:,.0f} min"
    length = round(minutes * MINUTE)
    return format_duration(round(length / SECOND) * SECOND or length)


@cached
def _measure(study: Study) -> MeasuredTime:
    return measure(study.contacts, study.cores.graph)
