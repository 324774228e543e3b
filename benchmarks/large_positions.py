"""Positions on tables too large to close, against an uncertified search in numpy."""

import json
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.positions import HIGH, LOW
from benchmarks.processes import EXACTCONE, Timing, timed, write_rows

# Percentiles are written with four decimals.
STEPS = 10_000
# What the release of format version 2 proves on the large table, with its default effort.
RELEASED_WIDTH = 631.7


def percentiles(height: int, width: int) -> np.ndarray:
    """Metrics that share one factor, each as its percentile, in steps."""
    rng = np.random.default_rng(1)
    values = rng.normal(size=(height, 1)) + 1.5 * rng.normal(size=(height, width))
    return np.rint(values.argsort(axis=0).argsort(axis=0) * STEPS / (height - 1))


def _fewest_above(leads: np.ndarray, level: float) -> int:
    """The fewest rows with w·row > level at a corner, by flipping one weight at a time."""
    weights = np.where(leads.sum(axis=0) > 0, LOW, HIGH)
    margins = leads @ weights
    fewest = int((margins > level).sum())
    while True:
        changes = LOW + HIGH - 2 * weights
        counts = (margins[:, None] + leads * changes > level).sum(axis=0)
        if counts[k := counts.argmin()] >= fewest:
            return fewest
        fewest = int(counts[k])
        margins += leads[:, k] * changes[k]
        weights[k] += changes[k]


def searched(values: np.ndarray) -> np.ndarray:
    """For each row: the closed form's best position, two that corners give, and its worst."""
    found = []
    for own in values:
        leads = values - own
        centre, radius = leads.sum(axis=1), (HIGH - 1) * np.abs(leads).sum(axis=1)
        sure = int((centre > radius).sum())
        leads = leads[(centre <= radius) & (centre > -radius)]
        best, worst = _fewest_above(leads, 0), len(leads) - _fewest_above(-leads, -0.1)
        found.append([1 + sure + count for count in (0, best, worst, len(leads))])
    return np.array(found)


def _command(file: Path, *flags: str) -> tuple[Timing, np.ndarray]:
    run = timed([EXACTCONE, "positions", str(file), "--json", *flags])
    keys = "best_bound", "best", "worst", "worst_bound"
    return run, np.array([[row[key] for key in keys] for row in json.loads(run.output)["rows"]])


def _widths(ranges: np.ndarray) -> tuple[float, float]:
    """The mean width attained, and the mean width proven."""
    return (ranges[:, 2] - ranges[:, 1]).mean(), (ranges[:, 3] - ranges[:, 0]).mean()


def _told(ranges: np.ndarray, run: Timing | None = None) -> str:
    attained, proven = _widths(ranges)
    cost = (
        f"{run} s ({run.cpu_seconds:.2f} s of processor), {run.megabytes:.0f} MB, " if run else ""
    )
    return f"{cost}mean width {attained:.1f} attained and {proven:.1f} proven"


def _written(file: Path, values: np.ndarray) -> Path:
    return write_rows(file, [[f"{x / STEPS:.4f}" for x in row] for row in values.tolist()])


def targets(folder: Path, *, full: bool) -> Iterator[tuple[str, str, bool]]:
    """Equal weights ± 25%. The ratio is of processor time: our whole command, to their search."""
    values = percentiles(3000, 15)
    file = _written(folder / "percentiles.csv", values)
    started = time.process_time()
    theirs = searched(values)
    seconds = time.process_time() - started
    run, ours = _command(file)
    ratio = run.cpu_seconds / seconds
    text = f"{ratio:.1f} times ({run.cpu_seconds:.2f} s against {seconds:.2f} s)"
    text += f", {run.megabytes:.0f} MB"
    met = ratio <= 15 and run.megabytes < 500
    yield "positions, 3,000 × 15: at most 15 times the numpy search, 500 MB", text, met
    (attained, proven), (their_attained, their_proven) = _widths(ours), _widths(theirs)
    text = f"{_told(ours)}; numpy: {_told(theirs)}"
    met = attained >= their_attained and proven <= their_proven
    yield "positions, 3,000 × 15: at least as tight as the numpy search", text, met
    if not full:
        return
    run, ranges = _command(file, "--effort", "1000", "--time-limit", "10")
    yield (
        "positions, 3,000 × 15: --time-limit 10 ends in 25 s",
        _told(ranges, run),
        run.seconds < 25,
    )
    run, ranges = _command(file, "--effort", "100")
    target = f"positions, 3,000 × 15: --effort 100 proves a mean width of {RELEASED_WIDTH}"
    yield target, _told(ranges, run), _widths(ranges)[1] <= RELEASED_WIDTH
    run, ranges = _command(_written(folder / "tall.csv", percentiles(7000, 7)))
    yield "positions, 7,000 × 7: two minutes", _told(ranges, run), run.seconds < 120
