"""Sentences that say what cleaning removes, and what it leaves."""

from spancores.wording import counted
from spancores_dashboard.state.cleaning import cleaning_of, opening_hours, suggestion_for
from spancores_dashboard.state.scene import Scene
from spancores_dashboard.state.words.narrative import lasting


def longest_left(scene: Scene) -> str:
    """The longest span after cleaning, as a length of time."""
    return lasting(scene, cleaning_of(scene).longest_span)


def looks_stuck(scene: Scene) -> bool:
    """Whether some span is so much longer than the rest that it suggests a stuck badge."""
    return suggestion_for(scene).longer_than < scene.study.recorded.summary(1)["longest_span"]


def advice(scene: Scene) -> str:
    """Whether any badge looks stuck and, if none does, what that means for what is flagged."""
    if not (flagged := cleaning_of(scene).intervals.height) or looks_stuck(scene):
        return suggestion_for(scene).reason
    looks = counted(flagged, "flagged interval looks", "flagged intervals look")
    return (
        f"No span stands out as a stuck badge, so the {looks} like real contact, and cleaning "
        f"would remove {'them' if flagged > 1 else 'it'}."
    )


def missed(scene: Scene) -> str:
    """A warning if spans above the threshold are left, as they can be by the paper's rule."""
    if cleaning_of(scene).longest_span * scene.view.width <= scene.view.threshold:
        return ""
    return (
        f"Spans of up to {longest_left(scene)} are left: the paper’s rule overlooks a long span "
        "that lies inside the interval of a longer one."
    )


def amount(scene: Scene) -> str:
    """A sentence on how many edges each of the two filters removes."""
    summary = cleaning_of(scene).summary()
    edges, kept = scene.study.recorded.graph.n_edges, cleaning_of(scene).graph.n_edges
    if kept == edges:
        return "These settings remove nothing."
    return (
        f"These settings remove {edges - kept:,} of {counted(edges, 'edge')} "
        f"({(edges - kept) / edges:.1%}): {summary['removed_by_person']:,} by the person filter "
        f"and {summary['removed_by_window']:,} by the window filter."
    )


def doubt(scene: Scene) -> str:
    """A sentence on how much of the removed contact may be real. It is blank if none is removed."""
    cleaning = cleaning_of(scene)
    if not cleaning.people.height:
        return ""
    if (hours := opening_hours(scene)) is None:
        return "They may be real contacts: give the opening hours to see how many."
    during = cleaning.scores(hours)["removed_open"][-1]
    return f"Removed during open hours, and so perhaps real: {counted(during, 'edge')}."
