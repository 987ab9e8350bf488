"""Long work in the background, for as long as some browser tab waits for it."""

import threading
import time
from collections.abc import Callable, Hashable
from concurrent.futures import CancelledError
from dataclasses import dataclass, field

Progress = Callable[[float], None]

# A tab that is silent for this long is taken to be closed. A hidden one wakes once a minute.
PATIENCE_SECONDS = 90


@dataclass(frozen=True)
class Task:
    """Background work. `work` reports its progress from 0 to 1, and stores its result."""

    key: Hashable
    label: str
    work: Callable[[Progress], object]


@dataclass
class Job:
    """A running task: the `share` that is done, and when each waiting tab last asked about it."""

    share: float = 0.0
    finished: bool = False
    error: Exception | None = None
    tabs: dict[str, float] = field(default_factory=dict)


class Jobs:
    """The running tasks, each on a thread of its own.

    Tabs that want the same task share one job. It is cancelled when no tab waits for it any more,
    so one tab's Cancel never disturbs another.
    """

    def __init__(self) -> None:
        self._jobs: dict[Hashable, Job] = {}
        self._lock = threading.Lock()

    def follow(self, tab: str, task: Task | None) -> Job | None:
        """Record that `tab` now waits for `task` and for nothing else, and start that if need be.

        If the work has failed, its error is raised here once, and the next call starts it again.
        """
        with self._lock:
            for key, other in list(self._jobs.items()):
                if task is None or key != task.key:
                    other.tabs.pop(tab, None)
                    if not _wanted(other):
                        del self._jobs[key]
            if task is None:
                return None
            if task.key not in self._jobs:
                self._jobs[task.key] = Job()
                threading.Thread(
                    target=self._run, args=(task, self._jobs[task.key]), daemon=True
                ).start()
            job = self._jobs[task.key]
            job.tabs[tab] = time.monotonic()
            if job.finished:
                del self._jobs[task.key]
        if job.error:
            raise job.error
        return job

    def _run(self, task: Task, job: Job) -> None:
        def progress(share: float) -> None:
            with self._lock:
                job.share = share
                if not _wanted(job):
                    if self._jobs.get(task.key) is job:
                        del self._jobs[task.key]
                    raise CancelledError

        try:
            task.work(progress)
        except CancelledError:
            return
        except Exception as error:
            job.error = error
        job.finished = True


def _wanted(job: Job) -> bool:
    return any(time.monotonic() - asked < PATIENCE_SECONDS for asked in job.tabs.values())
