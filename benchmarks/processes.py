"""Timing whole processes."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

EXACTCONE = str(Path(sys.executable).with_name("exactcone"))


class Timing(NamedTuple):
    seconds: float
    megabytes: float
    output: str
    capped: bool
    status: int
    cpu_seconds: float

    def __str__(self) -> str:
        return f"> {self.seconds:.0f}" if self.capped else f"{self.seconds:.2f}"


def timed(command: list[str], cap: float = 3600, stdin: Path | None = None) -> Timing:
    """The times and the peak memory of one run, which is ended after ``cap`` seconds."""
    # Some machines pin OpenBLAS to an old kernel, which would slow the float baselines.
    environment = {k: v for k, v in os.environ.items() if not k.startswith("OPENBLAS_")}
    with (
        tempfile.TemporaryFile("w+") as output,
        tempfile.NamedTemporaryFile("r") as memory,
        open(stdin or os.devnull) as given,
    ):
        # A child of this process would inherit its peak memory, so GNU time stands in between.
        watched = [
            "time",
            "-o",
            memory.name,
            "-f",
            "%U %S %M",
            "timeout",
            "-s",
            "KILL",
            "--foreground",
            str(cap),
        ]
        started = time.perf_counter()
        status = subprocess.run(
            [*watched, *command],
            stdin=given,
            stdout=output,
            stderr=subprocess.DEVNULL,
            env=environment,
        ).returncode
        seconds = time.perf_counter() - started
        output.seek(0)
        user, system, kilobytes = map(float, memory.read().split()[-3:])
        megabytes = kilobytes / 1024
        capped = seconds >= cap
        return Timing(min(seconds, cap), megabytes, output.read(), capped, status, user + system)


def best_of(
    repeats: int, command: list[str], cap: float = 3600, stdin: Path | None = None
) -> Timing:
    """The fastest of some runs. A run that is capped, or over five seconds, is not repeated."""
    runs = [timed(command, cap, stdin)]
    while len(runs) < repeats and runs[-1].seconds < 5 and not runs[-1].capped:
        runs.append(timed(command, cap, stdin))
    return min(runs)


def write_rows(path: Path, rows: list[list[int]] | list[list[str]]) -> Path:
    path.write_text("".join(",".join(map(str, row)) + "\n" for row in rows))
    return path
