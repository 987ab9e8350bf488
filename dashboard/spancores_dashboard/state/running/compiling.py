"""Tell the user when Numba is compiling the engine, which it does once on each machine."""

import math
import time
from collections.abc import Callable
from functools import cache

from numba.core import event

from spancores import kernels
from spancores.wording import counted

# Kernels are compiled one after another. A shorter pause between two does not count as the end.
_PAUSE_SECONDS = 1


class _Listener(event.Listener):
    """Follows Numba's compiler. A kernel that is loaded from the cache causes no event."""

    def __init__(self) -> None:
        self.tell: Callable[[str], None] | None = None
        self.started = self.finished = 0  # A kernel's callees start and finish within it.
        self.last_finished_at = -math.inf

    def on_start(self, _: event.Event) -> None:
        self.started += 1
        if self.tell:
            self.tell(message())
            self.tell = None

    def on_end(self, _: event.Event) -> None:
        self.finished += 1
        self.last_finished_at = time.monotonic()


_listener = _Listener()
event.register("numba:compile", _listener)  # type: ignore[no-untyped-call]


def message() -> str:
    """What to tell a user who has to wait for the compiler."""
    when = "once" if kernels.are_kept() else "at every start"
    return f"Compiling the engine for this machine. This happens {when}, and takes some seconds."


@cache
def announce(tell: Callable[[str], None]) -> None:
    """Call `tell` with the message, one time only, when the next kernel starts to compile."""
    _listener.tell = tell


def progress() -> str:
    """How much has been compiled so far, or "" if nothing is being compiled now.

    It is a count and not a share, because Numba finds the functions that it needs as it goes.
    """
    is_compiling = _listener.started > _listener.finished
    if is_compiling or time.monotonic() - _listener.last_finished_at < _PAUSE_SECONDS:
        return f"{counted(_listener.finished, 'function')} compiled so far"
    return ""
