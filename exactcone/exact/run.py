"""The conditions of one computation: its method, its time limit, its workers."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, TypeVar

from exactcone.exact.errors import TimeLimitError

if TYPE_CHECKING:
    from concurrent.futures import Executor

Progress = Callable[[str, int, int | None], None]
Task = TypeVar("Task")
Answer = TypeVar("Answer")

# Below this many matrix entries, exact arithmetic finishes before numpy has been imported.
SMALL = 250
# A search can stop at any moment with bounds; work that has no partial answer gets longer.
GRACE_SECONDS = 5


class Run:
    """``cut_short`` records that a search stopped at the time limit."""

    def __init__(
        self,
        *,
        floats: bool = True,
        time_limit: float | None = None,
        executor: Executor | None = None,
        progress: Progress | None = None,
    ) -> None:
        self.floats = floats
        self.time_limit = time_limit
        self.executor = executor
        self.cut_short = False
        self._progress = progress
        self._started = time.monotonic()

    def proposes(self, entries: int) -> bool:
        """Whether floats should propose for a matrix with this many entries."""
        return self.floats and entries > SMALL

    def _past(self, grace: float) -> bool:
        limit = self.time_limit
        return limit is not None and time.monotonic() - self._started >= limit + grace

    def expired(self) -> bool:
        """Whether a search must stop now and return what it has."""
        if not self.cut_short and self._past(0):
            self.cut_short = True
            self.report("time is up; completing and proving the best answer so far", 0)
        return self.cut_short

    def tick(self) -> None:
        """Give up if the limit is long past, unless a stopped search is being written up."""
        if not self.cut_short and self._past(GRACE_SECONDS):
            raise self.timeout()

    def timeout(self) -> TimeLimitError:
        return TimeLimitError(f"no answer within the time limit of {self.time_limit:g} s")

    def report(self, stage: str, done: int, total: int | None = None) -> None:
        if self._progress:
            self._progress(stage, done, total)

    def deadline(self) -> float | None:
        """The time limit as a time of day, which a worker on another machine can also tell."""
        if self.time_limit is None:
            return None
        return time.time() + self._started + self.time_limit - time.monotonic()

    def answers(
        self, function: Callable[[Task], Answer], tasks: Sequence[Task]
    ) -> Iterator[Answer]:
        """The answers in the order of the tasks, so that workers never change a result."""
        parallel = self.executor.map if self.executor and len(tasks) > 1 else map
        return iter(parallel(function, tasks))

    def map(
        self, function: Callable[[Task], Answer], tasks: Sequence[Task], stage: str
    ) -> Iterator[Answer]:
        """The same with progress, for work that has no partial answer."""
        for done, answer in enumerate(self.answers(function, tasks), 1):
            self.tick()
            if len(tasks) > 1:
                self.report(stage, done, len(tasks))
            yield answer
