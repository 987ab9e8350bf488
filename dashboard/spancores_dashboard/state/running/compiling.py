"""Tell the user when Numba is compiling, which it does once on each machine."""

import math
import time
from collections.abc import Callable
from functools import cache

from numba.core import event

from spancores import kernels

# Kernels are compiled one after another, with a little work between them.
_PAUSE_SECONDS = 1


class _Listener(event.Listener):
    def __init__(self) -> None:
        self.tell: Callable[[str], None] | None = None
        self.depth = 0
        self.ended = -math.inf

    def on_start(self, _: event.Event) -> None:
        # Numba compiles under one lock, and a kernel's callees within their caller.
        self.depth += 1
        if self.tell:
            self.tell(message())
            self.tell = None

    def on_end(self, _: event.Event) -> None:
        self.depth -= 1
        self.ended = time.monotonic()


_listener = _Listener()


def message() -> str:
    """What to tell a user who has to wait for it."""
    when = "once" if kernels.are_kept() else "at every start"
    return f"Compiling the engine for this machine. This happens {when}, and takes some seconds."


@cache
def announce(tell: Callable[[str], None]) -> None:
    """Give `tell` the message when a kernel is first compiled, and not loaded from the cache."""
    _listener.tell = tell
    event.register("numba:compile", _listener)  # type: ignore[no-untyped-call]


def in_progress() -> bool:
    """Whether kernels are being compiled. Known only after `announce`."""
    return _listener.depth > 0 or time.monotonic() - _listener.ended < _PAUSE_SECONDS
