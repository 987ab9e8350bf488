"""How work is shared among the processor's cores."""

import os
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import TypeVar

Part = TypeVar("Part")
Result = TypeVar("Result")

_HELPERS = ThreadPoolExecutor(thread_name_prefix="spancores")


def core_count() -> int:
    """The number of cores that this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def ahead(items: Iterator[Result]) -> Iterator[Result]:
    """The same items, none of which is None, each made by a helper while the last is in use."""
    item = next(items, None)
    while item is not None:
        coming = _HELPERS.submit(next, items, None)
        try:
            yield item
        finally:
            # As in `share`, only a helper that has begun is waited for.
            wait([] if coming.cancel() else [coming])
        item = next(items, None) if coming.cancelled() else coming.result()


def interruptible(work: Callable[[], Result], stop: Callable[[], None]) -> Result:
    """The result of `work`, which runs on another thread so that Ctrl+C is seen during a kernel.

    If the caller is interrupted, `stop` is called, and must make `work` return soon.
    """
    with ThreadPoolExecutor(1, "spancores-interruptible") as pool:
        try:
            running = pool.submit(work)
            while not running.done():
                wait([running], 0.1)  # On Windows, Ctrl+C would not end a wait that has no limit.
        except BaseException:
            stop()
            raise
    return running.result()


def share(work: Callable[[Part], Result], parts: Sequence[Part], threads: int) -> list[Result]:
    """`work` of each of `parts`, in order, computed by up to `threads` threads.

    The caller is one of them, and waits only for helpers that have begun. So the call ends even if
    no helper comes, as when all are busy or the process has forked. Once a part fails or the
    caller is interrupted, no other part is begun.
    """
    waiting: SimpleQueue[int] = SimpleQueue()
    for index in range(len(parts)):
        waiting.put(index)
    results: dict[int, Result] = {}

    def taken() -> Iterator[int]:
        with suppress(Empty):
            while True:
                yield waiting.get_nowait()

    def drain() -> None:
        try:
            for index in taken():
                results[index] = work(parts[index])
        finally:
            deque(taken(), maxlen=0)

    helpers = [_HELPERS.submit(drain) for _ in range(min(threads, len(parts)) - 1)]
    drain()
    for helper in helpers:
        if not helper.cancel():
            helper.result()
    return [results[index] for index in range(len(parts))]
