"""How much memory this process may have, and giving back what it has freed."""

import ctypes
import sys
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path, PurePosixPath

import psutil


@cache
def machine_memory() -> int:
    """The bytes of the machine, or fewer if a container or a batch system sets a limit."""
    return min([psutil.virtual_memory().total, *cgroup_limits()])


def cgroup_limits(root: Path = Path("/")) -> Iterator[int]:
    """The limits on Linux's control group of this process and on those above it, in v2 and v1."""
    with suppress(OSError):
        for line in (root / "proc/self/cgroup").read_text(encoding="utf-8").splitlines():
            _, controllers, path = line.split(":", 2)
            if controllers and "memory" not in controllers.split(","):
                continue
            name = "memory.limit_in_bytes" if controllers else "memory.max"
            own = PurePosixPath(path.lstrip("/"))
            for group in (own, *own.parents):
                # A container sees only some of the groups, and "max" stands for no limit.
                with suppress(OSError, ValueError):
                    yield int((root / "sys/fs/cgroup" / controllers / group / name).read_bytes())


def give_back() -> None:
    """Return freed memory to the system. The GNU C library would keep it, for each thread apart."""
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)
