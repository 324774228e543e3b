"""Running a command that solves: its outputs are checked, and then its function is called."""

import argparse
from collections.abc import Callable
from contextlib import ExitStack, closing
from typing import TypeVar

from exactcone.cli.delivery import check_destinations
from exactcone.cli.flags import call
from exactcone.cli.progress import Meter
from exactcone.exact.errors import InputError

R = TypeVar("R")

_MOST_JOBS = 256


def solve(function: Callable[..., R], arguments: argparse.Namespace) -> R:
    """The result of a public function, which runs with a progress meter and any workers."""
    check_destinations(arguments)
    if not 1 <= arguments.jobs <= _MOST_JOBS:
        raise InputError(f"--jobs must be from 1 to {_MOST_JOBS}")
    with ExitStack() as stack:
        meter, pool = stack.enter_context(closing(Meter())), None
        if arguments.jobs > 1:
            import signal
            from concurrent.futures import ProcessPoolExecutor
            from multiprocessing import get_context

            # Ctrl-C reaches the whole process group, and only this process should answer it.
            ignore = (signal.SIGINT, signal.SIG_IGN)
            pool = ProcessPoolExecutor(arguments.jobs, get_context("spawn"), signal.signal, ignore)
            stack.callback(pool.shutdown, cancel_futures=True)
        return call(function, arguments, progress=meter, executor=pool)
