"""Results that take too long for one request."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, Generic, TypeVar

from spancores_dashboard.state.running.jobs import Progress, Task
from spancores_dashboard.state.running.store import Store

Result = TypeVar("Result")


@dataclass(frozen=True)
class Later(Generic[Result]):
    """A result that `compute` makes in the background, or at once for a caller who can wait.

    `seen` holds what one request has found in the store, so that a result neither appears nor
    is dropped halfway through a page.
    """

    key: Hashable
    label: str
    compute: Callable[[Progress], Result]
    store: Store
    seen: dict[Hashable, Any]

    @property
    def result(self) -> Result | None:
        """The result, once it is made."""
        result: Result | None = self.seen.setdefault(self.key, self.store.peek(self.key))
        return result

    def wait(self, progress: Progress = lambda _: None) -> Result:
        """The result, made now if need be."""
        if (result := self.result) is None:
            result = self.seen[self.key] = self.compute(progress)
            self.store.put(self.key, result)
        return result


def wait_for(work: Sequence[Later[Any]], progress: Progress) -> None:
    """Do all of `work` now. Each piece counts for an equal share of the `progress`."""

    def advance(done: int, share: float) -> None:
        progress((done + share) / len(work))

    for done, later in enumerate(work):
        later.wait(partial(advance, done))


def next_task(work: Iterable[Later[Any]]) -> Task | None:
    """The first of `work` that is still to do, as a task for the background."""
    missing = (later for later in work if later.result is None)
    return next((Task(later.key, later.label, later.wait) for later in missing), None)
