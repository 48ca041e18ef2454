"""Small work is tried on the spot, so that it never waits behind large work."""

import time
from typing import TypeVar

from engine.errors import InputError
from engine.monitor import Monitor
from engine.workers.work import Outcome, Task

T = TypeVar("T")

BRIEF_SECONDS = 0.3


class _Allowance(Monitor):
    """Counts this thread's processor time, so that a busy machine does not make work large.

    Work that waits on another thread uses none, so the clock on the wall ends it too, later.
    """

    def __init__(self, seconds: float) -> None:
        self.used_up = False
        self._until = time.thread_time() + seconds
        self._deadline = time.monotonic() + 5 * seconds

    def stopped(self) -> bool:
        self.used_up = self.used_up or time.thread_time() > self._until
        self.used_up = self.used_up or time.monotonic() > self._deadline
        return self.used_up


def try_briefly(tasks: list[Task[T]], seconds: float = BRIEF_SECONDS) -> list[Outcome[T]] | None:
    """Every task's outcome, computed in this thread, or None if that takes over `seconds`."""
    allowance = _Allowance(seconds)
    outcomes: list[Outcome[T]] = []
    for number, task in enumerate(tasks):
        if allowance.stopped():
            return None
        try:
            outcomes.append(Outcome(number, task(monitor=allowance)))
        except InputError as error:
            outcomes.append(Outcome(number, error=error))
    return None if allowance.used_up else outcomes
