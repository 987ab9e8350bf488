"""A cache of results with a bound on its memory, shared by all requests."""

import threading
from collections import Counter, OrderedDict
from collections.abc import Callable, Hashable
from concurrent.futures import Future
from itertools import islice
from typing import Any, TypeVar, cast

from spancores.memory import give_back, machine_memory
from spancores_dashboard.state.running.footprint import Footprint

Result = TypeVar("Result")

# The rest of the memory is for the work itself, and for the browser.
_SHARE_OF_MEMORY, _MOST_BYTES = 0.25, 4_000_000_000

# A result grows while in use, as its cached properties fill. So many of the latest are watched.
_IN_USE = 64

# Giving memory back takes milliseconds, so it waits until this much has been stored.
_GIVE_BACK_BYTES = 50_000_000


class Store:
    """Keeps the results used last, up to `limit` bytes. Each is computed once, however many ask.

    What several results share is counted once, and until the last of them goes. A result above
    the limit is kept alone, or the page that shows it would compute it for ever.
    """

    def __init__(self, limit: int | None = None) -> None:
        self.limit = limit or min(int(_SHARE_OF_MEMORY * machine_memory()), _MOST_BYTES)
        self.size = 0
        self._results: OrderedDict[Hashable, Any] = OrderedDict()
        self._footprints: dict[Hashable, Footprint] = {}
        self._holders: Counter[tuple[int, int]] = Counter()
        self._stored_since_giving_back = 0
        self._underway: dict[Hashable, Future[Any]] = {}
        self._lock = threading.Lock()

    def peek(self, key: Hashable) -> Any:
        """The result for `key` if it is here, and else None."""
        with self._lock:
            return self._use(key) if key in self._results else None

    def put(self, key: Hashable, result: object) -> None:
        """Keep `result`."""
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
            while self.size > self.limit and len(self._results) > 1:
                self._count(self._results.popitem(last=False)[0], None)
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

    def _use(self, key: Hashable) -> Any:
        self._results.move_to_end(key)
        return self._results[key]

    def _count(self, key: Hashable, footprint: Footprint | None) -> None:
        """Let `key` hold the blocks of `footprint`, in place of those that it held."""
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
