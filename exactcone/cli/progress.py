"""Progress on standard error, once a run has turned out to be long."""

import sys
import time
from shutil import get_terminal_size
from typing import Any

from exactcone.cli.status import tell

_QUIET_SECONDS = 1
_SECONDS_BETWEEN_LINES = 10


class Meter:
    """A bar on a terminal, and elsewhere an occasional line."""

    def __init__(self) -> None:
        self._started = self._last_line = time.monotonic()
        self._terminal = sys.stderr.isatty()
        self._bar: Any = None

    def __call__(self, stage: str, done: int, total: int | None) -> None:
        now = time.monotonic()
        if self._terminal and now - self._started > _QUIET_SECONDS:
            self._draw(stage, done, total)
        elif now - self._last_line > _SECONDS_BETWEEN_LINES:
            self._last_line = now
            tell(self._describe(stage, done, total))

    def _describe(self, stage: str, done: int, total: int | None) -> str:
        state = f"{done:,} of {total:,}" if total else f"step {done:,}" if done else "running"
        return f"{stage}: {state}, after {time.monotonic() - self._started:.0f} s"

    def _draw(self, stage: str, done: int, total: int | None) -> None:
        if self._bar is None:
            from tqdm import tqdm

            # tqdm draws nothing on a terminal that reports no size.
            columns, lines = get_terminal_size()
            self._bar = tqdm(
                leave=False, miniters=0, ncols=columns - 1, nrows=lines, bar_format="{desc}"
            )
        bar = self._bar
        bar.desc = self._describe(stage, done, total)
        bar.total, bar.n, bar.bar_format = total, done, "{desc} |{bar:30}|" if total else "{desc}"
        bar.update(0)

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()
