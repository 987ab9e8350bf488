"""Ctrl+C ends a command promptly, whatever it is doing.

Python raises `KeyboardInterrupt` only when the main thread is back from a kernel, a large sort or
the compiler, and then waits for the other threads before it exits. But it writes each signal to a
socket at once. A watchdog reads that socket, gives the command a moment to end by itself, and
otherwise ends the process.
"""

import os
import signal
import socket
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress

INTERRUPTED = 130
GRACE_SECONDS = 0.5

_SHOW_CURSOR = b"\x1b[?25h\n"


def run_watched(command: Callable[[], int]) -> int:
    """The exit code of `command`. After a Ctrl+C, the process ends within `GRACE_SECONDS`.

    Only the main thread of a process that exists to run the command may use this.
    """
    signals, sender = socket.socketpair()
    sender.setblocking(False)
    threading.Thread(target=_watch, args=(signals,), daemon=True).start()
    before = signal.set_wakeup_fd(sender.fileno())
    try:
        if (code := command()) == INTERRUPTED:
            # Polars raises a KeyboardInterrupt of its own, so Python's may be still to come.
            signal.signal(signal.SIGINT, signal.SIG_IGN)
        return code
    except KeyboardInterrupt:
        return INTERRUPTED
    finally:
        signal.set_wakeup_fd(before)
        sender.close()


def _watch(signals: socket.socket) -> None:
    """Read signals' numbers until the socket is closed, and end the process after a Ctrl+C."""
    with signals:
        if bytes([signal.SIGINT]) not in iter(lambda: signals.recv(1), b""):
            return
    time.sleep(GRACE_SECONDS)
    with suppress(OSError):
        # If that module has not been imported, nothing is being written, and it is slow to import.
        writing = sys.modules.get("spancores.formats.writing")
        for half_written in list(getattr(writing, "UNFINISHED", ())):
            half_written.unlink(missing_ok=True)
        if sys.stderr.isatty():  # A progress bar hides the cursor.
            os.write(sys.stderr.fileno(), _SHOW_CURSOR)
    os._exit(INTERRUPTED)
