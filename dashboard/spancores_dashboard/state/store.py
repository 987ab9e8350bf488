"""A cache of results with a bound on its memory, shared by all requests."""

import sys
import threading
from collections.abc import Callable, Hashable
from concurrent.futures import Future
from typing import Any, TypeVar, cast

import numpy as np
import polars as pl
from cachetools import LRUCache

Result = TypeVar("Result")

DEFAULT_BYTES = 2_000_000_000


class Store:
    """Keeps the results used last, up to `limit` bytes. Each is computed once, however many ask.

    A result above the limit is kept alone, or the page that shows it would compute it for ever.
    """

    def __init__(self, limit: int = DEFAULT_BYTES) -> None:
        self._results: LRUCache[Hashable, tuple[Any, int]] = LRUCache(
            limit, lambda entry: min(entry[1], limit)
        )
        self._underway: dict[Hashable, Future[Any]] = {}
        self._lock = threading.Lock()

    @property
    def size(self) -> int:
        """The bytes held."""
        return int(self._results.currsize)

    def peek(self, key: Hashable) -> Any:
        """The result for `key` if it is here, and else None."""
        with self._lock:
            return self._results.get(key, (None,))[0]

    def put(self, key: Hashable, result: object) -> None:
        """Keep `result`."""
        size = footprint(result)
        with self._lock:
            self._results[key] = result, size

    def get(self, key: Hashable, compute: Callable[[], Result]) -> Result:
        """The result for `key`: from the cache, from a thread that is computing it, or anew."""
        future: Future[Result] = Future()
        with self._lock:
            if key in self._results:
                return cast(Result, self._results[key][0])
            first = self._underway.setdefault(key, future)
        if first is future:
            try:
                result = compute()
                self.put(key, result)
                future.set_result(result)
            except BaseException as error:
                future.set_exception(error)
            finally:
                with self._lock:
                    del self._underway[key]
        return cast(Result, first.result())


def footprint(value: object) -> int:
    """Roughly the bytes that `value` keeps alive, counting what it shares with other results."""
    if isinstance(value, np.ndarray):
        return value.nbytes if value.base is None else max(value.nbytes, footprint(value.base))
    if isinstance(value, pl.DataFrame | pl.Series):
        return 1000 + int(value.estimated_size())
    parts: list[object] = []
    if isinstance(value, dict):
        parts = list(value.values())
    elif isinstance(value, tuple | list):
        parts = list(value)
    elif type(value).__module__.startswith("spancores"):
        parts = list(vars(value).values())
    return sys.getsizeof(value) + sum(map(footprint, parts))
