"""What a made-up star rating rewards, as a whole process with the check."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.processes import EXACTCONE, Timing, timed, write_rows

_METRICS, _GAPS = 6, 0.1


def _incentives(rows: int, folder: Path) -> Timing:
    rng = np.random.default_rng(1)
    common = 60 + 8 * rng.normal(size=(rows, 1))
    values = np.round(common + 8 * rng.normal(size=(rows, _METRICS)), 1)
    cells = np.where(rng.random(values.shape) < _GAPS, "", values.astype(str)).tolist()
    table = write_rows(folder / "rating.csv", [[f"m{j}" for j in range(_METRICS)], *cells])
    command = [EXACTCONE, "incentives", str(table), "--formula", "s = mean('m*')"]
    run = timed([*command, "--score-column", "s", "--cut", "55", "--cut", "65"])
    if not run.output.startswith("It can pay not to report"):
        raise SystemExit(f"a mean of what is reported must reward a gap: {run.output}")
    return run


def targets(folder: Path, *, full: bool) -> Iterator[tuple[str, str, bool]]:
    size = 3000 if full else 500
    few, many = (_incentives(rows, folder) for rows in (size, 10 * size))
    growth = many.cpu_seconds / few.cpu_seconds
    yield (
        f"{10 * size:,} rows of {_METRICS} metrics in 12 times the time of {size:,}",
        f"{growth:.1f} times ({many.cpu_seconds:.1f} s and {many.megabytes:.0f} MB, "
        f"against {few.cpu_seconds:.1f} s)",
        growth <= 12,
    )
