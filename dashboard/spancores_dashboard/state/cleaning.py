"""What the view's cleaning thresholds remove, whether or not cleaning is switched on."""

from spancores.cleaning.anomalies import Cleaning
from spancores.cleaning.suggestion import Suggestion, suggest_threshold
from spancores.record.opening_hours import OpeningHours, parse_opening_hours
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.study import Study, cached


def cleaning_of(scene: Scene) -> Cleaning:
    """The flagged intervals and people, and the graph that is left."""
    return scene.study.cleaning(scene.thresholds)


def suggestion_for(scene: Scene) -> Suggestion:
    """The threshold that the record itself suggests."""
    return _suggestion(scene.study.uncleaned)


def hours_text(scene: Scene) -> str:
    """The opening hours, as the user typed them or else as the catalogue has them."""
    return scene.source.hours if scene.view.hours is None else scene.view.hours


def opening_hours(scene: Scene) -> OpeningHours | None:
    """The opening hours, parsed, or None if there are none."""
    return parse_opening_hours(text) if (text := hours_text(scene)).strip() else None


@cached
def _suggestion(study: Study) -> Suggestion:
    return suggest_threshold(study.cores)
