"""How kernels are compiled, and how they share the processor's cores."""

import os
from collections.abc import Callable
from typing import TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., object])


def kernel(function: Function) -> Function:
    """Compile `function` on first use, keep the result on disk, and run it without the GIL.

    Kernels are spread over cores by plain threads, never by Numba's `parallel=True`: without
    OpenMP or TBB, that aborts the process when two server threads call a kernel at once.
    """
    return cast(Function, numba.njit(nogil=True, cache=True)(function))


def core_count() -> int:
    """The number of cores that this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
