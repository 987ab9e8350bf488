"""Results that take too long for one request, and are computed in the background."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Generic, TypeVar

from spancores_dashboard.state.running.jobs import Progress, Task
from spancores_dashboard.state.running.results import Results

Result = TypeVar("Result")


@dataclass(frozen=True)
class Later(Generic[Result]):
    """A result that may not be ready yet. `Study.later` makes one.

    A page shows the `label` and a progress bar while a background job computes the result.
    A caller with no page, such as the report, uses `wait` instead. Work that `is_quick` needs no
    job: it is done as soon as its result is asked for.
    """

    key: Hashable
    label: str
    compute: Callable[[Progress], Result]
    results: Results
    is_quick: bool = False

    def quick_if(self, condition: bool) -> "Later[Result]":
        """The same work, done without a progress bar if the record is small enough for that."""
        return replace(self, is_quick=condition)

    @property
    def result(self) -> Result | None:
        """The result, or None if it has not been computed yet."""
        return self.wait() if self.is_quick else self._stored()

    def wait(self, progress: Progress = lambda _: None) -> Result:
        """The result, which is computed now if it is not ready."""
        if (result := self._stored()) is None:
            result = self.results.seen[self.key] = self.compute(progress)
            self.results.store.put(self.key, result)
        return result

    def _stored(self) -> Result | None:
        self.results.used.add(self.key)
        found = self.results.store.peek(self.key)
        result: Result | None = self.results.seen.setdefault(self.key, found)
        return result


def wait_for(work: Sequence[Later[Any]], progress: Progress) -> None:
    """Do all of `work` now. Each piece counts for an equal share of the `progress`."""

    def advance(done: int, share: float) -> None:
        progress((done + share) / len(work))

    for done, later in enumerate(work):
        later.wait(partial(advance, done))


def next_task(work: Iterable[Later[Any]]) -> Task | None:
    """The first piece of `work` that is not ready, as a task for the background."""
    missing = [later for later in work if not later.is_quick and later.result is None]
    return Task(missing[0].key, missing[0].label, missing[0].wait) if missing else None
