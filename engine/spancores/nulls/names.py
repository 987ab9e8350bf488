"""What each null model keeps and asks. Imports nothing heavy, so that `--help` can read it."""

from typing import NamedTuple


class NullModel(NamedTuple):
    """A null model in words. Each field continues a sentence."""

    move: str
    keeps: str
    asks: str


NULL_MODELS = {
    "degree": NullModel(
        move="swaps the ends of two edges of one window, with 10 attempts per edge",
        keeps="each person’s number of contacts in each window",
        asks="is it only how active people are?",
    ),
    "times": NullModel(
        move="lets two edges of one day trade windows, with 10 attempts per edge",
        keeps="each pair’s number of edges in each day, and each window’s number of edges",
        asks="is it only who knows whom?",
    ),
    "sequence": NullModel(
        move="permutes the non-empty windows of each day",
        keeps="the graph of every window",
        asks="does order in time matter?",
    ),
}
