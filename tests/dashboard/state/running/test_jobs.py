import queue
import time
from concurrent.futures import CancelledError

import pytest

from spancores import InputError
from spancores_dashboard.state.running import jobs as module
from spancores_dashboard.state.running.jobs import Jobs, Task


class Stepped:
    """Work that reports progress only when the test says so, and tells how that went."""

    def __init__(self):
        self.orders, self.outcomes, self.starts = queue.Queue(), queue.Queue(), 0
        self.task = Task("key", "Working", self._work)

    def _work(self, progress):
        self.starts += 1
        while (share := self.orders.get()) is not None:
            try:
                progress(share)
            except CancelledError:
                self.outcomes.put("stopped")
                raise
            self.outcomes.put("going")

    def step(self, share):
        self.orders.put(share)
        return self.outcomes.get(timeout=30)


def test_a_job_runs_until_the_last_tab_leaves_it():
    jobs, work = Jobs(), Stepped()
    jobs.follow("one", work.task)
    jobs.follow("two", work.task)
    jobs.follow("one", None)
    assert work.step(0.25) == "going"
    assert (jobs.follow("two", work.task).share, work.starts) == (0.25, 1)
    jobs.follow("two", None)
    assert work.step(0.5) == "stopped"


def test_a_job_stops_when_its_tab_falls_silent_and_starts_again_if_asked(monkeypatch):
    jobs, work = Jobs(), Stepped()
    jobs.follow("one", work.task)
    with monkeypatch.context() as patch:
        patch.setattr(module, "PATIENCE_SECONDS", 0)
        assert work.step(0.25) == "stopped"
    jobs.follow("one", work.task)
    assert (work.step(0.1), work.starts) == ("going", 2)


def test_an_error_reaches_the_tab():
    def fail(_):
        raise InputError("No luck.")

    def wait(jobs):
        while not jobs.follow("one", Task("key", "Failing", fail)).finished:
            time.sleep(0.01)

    with pytest.raises(InputError, match="No luck"):
        wait(Jobs())
