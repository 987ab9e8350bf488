"""What a span-core is, for someone who has not read the paper."""

from dash import html
from dash.development.base_component import Component

_TERMS = {
    "Window": "A slice of time, 5 minutes unless you change it. Two people who meet in it are "
    "joined by an edge.",
    "Span": "How long the span-core lasts: a run of windows with no break.",
    "Order": "The fewest others that each member keeps as contacts. Pairs and chains have order 1, "
    "a triangle order 2.",
    "Maximal": "It cannot last longer at its order, nor reach a higher order on its span.",
    "Group": "A connected part of a span-core. Separate groups may share one order and span.",
    "Steady": "A group is steady if it is found again when the windows start one, two, three and "
    "four fifths of their length later. One that is not may be an accident of where they fall.",
    "Circle": "Three or more people who held together at order 2 on at least two days.",
    "Null model": "The same contacts reshuffled, keeping only some of their structure. What no "
    "reshuffle matches is more than chance.",
}


def _in_short() -> list[Component]:
    """One sentence and a picture."""
    return [
        html.P(
            [
                "A ",
                html.B("span-core"),
                " is a set of people who each keep at least ",
                html.I("k"),
                " of the others as contacts through a whole interval. The number ",
                html.I("k"),
                " is its ",
                html.B("order"),
                ", and the length of the interval its ",
                html.B("span"),
                ".",
            ]
        ),
        html.Img(
            src="assets/span-core.svg",
            className="illustration",
            alt="Three windows in a row. Three people stay in contact with each other in all of "
            "them, while other contacts come and go.",
        ),
        html.P(
            "Here three people each keep two contacts for three windows: order 2, span 3. The grey "
            "contacts come and go, so they do not count. A span-core is maximal if none outdoes "
            "it: at least as high in order, and lasting through it.",
            className="caption",
        ),
    ]


def in_full() -> list[Component]:
    """The definition and its picture, the dashboard's other words, and the method's source."""
    terms = [part for term, text in _TERMS.items() for part in (html.Dt(term), html.Dd(text))]
    credit = (
        "The method is from Galimberti, Barrat, Bonchi, Cattuto and Gullo, “Mining (maximal) "
        "span-cores from temporal networks”, CIKM 2018."
    )
    return [*_in_short(), html.Dl(terms, className="facts"), html.P(credit, className="caption")]
