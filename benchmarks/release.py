"""The main jobs beside the last release, as whole processes in one run. It needs a git clone."""

import sys
from collections.abc import Iterator
from compileall import compile_dir
from pathlib import Path
from statistics import median
from typing import Any

import numpy as np

from benchmarks import families, polytopes
from benchmarks.peers import cdd_file
from benchmarks.processes import Timing, timed, write_rows
from tools.compare.__main__ import ROOT, unpack

RELEASE = "6dbf734"
# The two take turns, so that a slow spell of the machine meets both. They do so for this many
# seconds, and at least this many times.
_SECONDS, _TURNS = 40, 3


def _both(arguments: list[object], folder: Path, seconds: float) -> list[tuple[Timing, Timing]]:
    """Pairs of runs, the release's and ours, each with its certificate."""
    words = [*map(str, arguments), "--certificate", str(folder / "certificate.json")]
    pairs: list[tuple[Timing, Timing]] = []
    while len(pairs) < _TURNS or sum(old.seconds + new.seconds for old, new in pairs) < seconds:
        old, new = (
            timed(["env", f"PYTHONPATH={tree}", sys.executable, "-P", "-m", "exactcone", *words])
            for tree in (folder / "release", ROOT)
        )
        if old.status != new.status or new.status > 1:
            raise SystemExit(
                f"{arguments[0]} ended with the statuses {old.status} and {new.status}"
            )
        pairs.append((old, new))
    return pairs


def _with_two_decimals(hundredths: Any) -> list[list[str]]:
    return [[f"{x / 100:.2f}" for x in row] for row in hundredths]


def _cases(folder: Path, size: int) -> Iterator[tuple[str, list[object], float]]:
    """Each job's title and arguments, and how many times as fast it should be."""
    values = np.random.default_rng(1).integers(0, 10_000, (10 * size, 50))
    given = write_rows(folder / "audit.csv", np.column_stack([values, values.sum(axis=1)]).tolist())
    yield f"`audit` of {10 * size:,} × 50", ["audit", given, "--score-column", "x51"], 2
    # As in real tables, the metrics share a factor, so that many rows are above others in all.
    normal = np.random.default_rng(2).normal
    values = np.round(5000 + 700 * (normal(size=(10 * size, 1)) + normal(size=(10 * size, 50))))
    given = write_rows(given, _with_two_decimals(np.column_stack([values, values.mean(axis=1)])))
    yield "the same with correlated decimals", ["audit", given, "--score-column", "x51"], 2
    rows = families.low_rank_table(size, families.few_extreme(300, 30, 60))
    yield f"`design` of {size:,} × 300", ["design", write_rows(folder / "design.csv", rows)], 1.5
    given = write_rows(folder / "design.csv", _with_two_decimals(rows))
    yield "the same with decimals", ["design", given], 1.5
    for title, rows in (
        ("20,000 × 5", families.cube(20_000, 5)),
        ("1,000 × 40", families.few_extreme(1000, 40, 120)),
    ):
        yield f"`ranks` of {title}", ["ranks", write_rows(folder / "ranks.csv", rows)], 1
    for title, rows in (
        ("600 × 5", polytopes.on_sphere(600, 5)),
        ("300 × 4", polytopes.cyclic(300, 4)),
    ):
        yield f"`convert` of {title}", ["convert", cdd_file("V", rows, folder / "p.ext")], 1


def targets(folder: Path, *, full: bool) -> Iterator[tuple[str, str, bool]]:
    (folder / "release").mkdir()
    unpack(RELEASE, folder / "release")
    for tree in folder / "release", ROOT:
        compile_dir(tree / "exactcone", quiet=1)
    for title, arguments, aim in _cases(folder, 5000 if full else 500):
        pairs = _both(arguments, folder, _SECONDS if full else 0)
        ratio = median(old.seconds / new.seconds for old, new in pairs)
        old, new = map(min, zip(*pairs, strict=True))
        yield (
            f"{title} at least {aim} times as fast as the release, in under 500 MB",
            f"{ratio:.2f} times: {new} ({new.megabytes:.0f}) against {old} ({old.megabytes:.0f})",
            ratio >= aim and new.megabytes < 500,
        )
