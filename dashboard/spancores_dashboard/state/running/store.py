"""A cache of results with a bound on its memory, shared by all requests."""

import threading
import time
from collections import Counter, OrderedDict
from collections.abc import Callable, Hashable, Set
from concurrent.futures import Future
from itertools import islice
from typing import Any, TypeVar, cast

from spancores.memory import give_back, machine_memory
from spancores_dashboard.state.running.footprint import Footprint
from spancores_dashboard.state.running.jobs import PATIENCE_SECONDS

Result = TypeVar("Result")

# The rest of the memory is for the work itself, and for the browser.
_SHARE_OF_MEMORY, _MOST_BYTES = 0.25, 4_000_000_000

# A result grows while it is in use, as its cached properties fill. So this many of the most
# recently used results are measured again whenever another is stored.
_IN_USE = 64

# Returning freed memory to the system takes milliseconds, so it is done only after this much.
_GIVE_BACK_BYTES = 50_000_000


class Store:
    """Keeps the most recently used results, up to `limit` bytes.

    A result is computed once, however many threads ask for it. Memory that several results share
    is counted once, until the last of them is evicted.

    The newest result, and those that a tab has `protect`ed, are kept even above the limit.
    Otherwise the results of one view could evict each other, and its page would never finish.
    """

    def __init__(self, limit: int | None = None) -> None:
        self.limit = limit or min(int(_SHARE_OF_MEMORY * machine_memory()), _MOST_BYTES)
        self.size = 0
        self._results: OrderedDict[Hashable, Any] = OrderedDict()
        self._footprints: dict[Hashable, Footprint] = {}
        self._holders: Counter[tuple[int, int]] = Counter()
        self._stored_since_giving_back = 0
        self._underway: dict[Hashable, Future[Any]] = {}
        self._protected: dict[str, tuple[float, Set[Hashable], Set[Hashable]]] = {}
        self._lock = threading.Lock()

    def protect(self, tab: str, keys: Set[Hashable]) -> None:
        """Do not evict the `keys` of a tab's request, which it may still add to.

        They stay protected through the tab's next request, which is likely to need them again,
        or until the tab has been silent for so long that it is taken to be closed.
        """
        with self._lock:
            previous = self._protected[tab][1] if tab in self._protected else frozenset()
            self._protected[tab] = time.monotonic(), keys, previous
            self._evict()

    def peek(self, key: Hashable) -> Any:
        """The result for `key` if it is here, and else None."""
        with self._lock:
            return self._use(key) if key in self._results else None

    def put(self, key: Hashable, result: object) -> None:
        """Keep `result`, and evict others if that takes the cache past its limit."""
        footprint = Footprint(result)
        with self._lock:
            for used in islice(reversed(self._results), _IN_USE):
                if self._footprints[used].is_outgrown:
                    self._count(used, Footprint(self._results[used]))
            before = self.size
            self._results[key] = result
            self._use(key)
            self._count(key, footprint)
            self._stored_since_giving_back += self.size - before
            self._evict()
            if is_due := self._stored_since_giving_back > _GIVE_BACK_BYTES:
                self._stored_since_giving_back = 0
        if is_due:
            give_back()

    def get(self, key: Hashable, compute: Callable[[], Result]) -> Result:
        """The result for `key`: from the cache, from a thread that is computing it, or anew."""
        future: Future[Result] = Future()
        with self._lock:
            if key in self._results:
                return cast(Result, self._use(key))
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

    def _evict(self) -> None:
        """Drop the least recently used results until the rest fit, or none may be dropped."""
        since = time.monotonic() - PATIENCE_SECONDS
        self._protected = {tab: held for tab, held in self._protected.items() if held[0] > since}
        protected = [keys for _, *both in self._protected.values() for keys in both]
        for key in list(self._results)[:-1] if self.size > self.limit else ():
            if self.size > self.limit and not any(key in keys for keys in protected):
                del self._results[key]
                self._count(key, None)

    def _use(self, key: Hashable) -> Any:
        self._results.move_to_end(key)
        return self._results[key]

    def _count(self, key: Hashable, footprint: Footprint | None) -> None:
        """Update `size` now that `key` has this `footprint`, or none because it was evicted."""
        earlier = self._footprints.pop(key, None)
        held, blocks = (each.blocks if each else {} for each in (earlier, footprint))
        for block in blocks.items() - held.items():
            self.size += 0 if self._holders[block] else block[1]
            self._holders[block] += 1
        for block in held.items() - blocks.items():
            self._holders[block] -= 1
            if not self._holders[block]:
                del self._holders[block]
                self.size -= block[1]
        if footprint:
            self._footprints[key] = footprint
