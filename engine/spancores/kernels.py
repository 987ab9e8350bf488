"""How kernels are compiled, and how they share the processor's cores."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., object])
Part = TypeVar("Part")
Result = TypeVar("Result")


def kernel(function: Function) -> Function:
    """Compile `function` on first use, keep the result on disk, and run it without the GIL.

    Kernels are spread over cores by plain threads, never by Numba's `parallel=True`: without
    OpenMP or TBB, that aborts the process when two server threads call a kernel at once.
    """
    return cast(Function, numba.njit(nogil=True, cache=True)(function))


def step(function: Function) -> Function:
    """Compile `function` into the kernels that call it. It must not allocate or return arrays.

    A step has no entry point for Python and counts no references to its arrays, which saves both
    compile time and run time. Keep it in the file of its callers: Numba notices a change only in
    the file of the kernel that it cached.
    """
    jit = numba.njit(no_cpython_wrapper=True, no_cfunc_wrapper=True, _nrt=False, forceinline=True)
    return cast(Function, jit(function))


def core_count() -> int:
    """The number of cores that this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


_HELPERS = ThreadPoolExecutor(thread_name_prefix="spancores")


def share(work: Callable[[Part], Result], parts: Sequence[Part], threads: int) -> list[Result]:
    """`work` of each of `parts`, in order, computed by up to `threads` threads.

    The caller is one of them, and waits only for helpers that have begun. So the call ends even if
    no helper comes, as when all are busy or the process has forked.
    """
    waiting: SimpleQueue[int] = SimpleQueue()
    for index in range(len(parts)):
        waiting.put(index)
    results: dict[int, Result] = {}

    def drain() -> None:
        with suppress(Empty):
            while True:
                index = waiting.get_nowait()
                results[index] = work(parts[index])

    helpers = [_HELPERS.submit(drain) for _ in range(min(threads, len(parts)) - 1)]
    drain()
    for helper in helpers:
        if not helper.cancel():
            helper.result()
    return [results[index] for index in range(len(parts))]
