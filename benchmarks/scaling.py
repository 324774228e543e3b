"""Start-up, growth with the number of rows, the subset search, and planted structure."""

import json
import sys
from collections.abc import Iterator
from pathlib import Path

from benchmarks import families
from benchmarks.processes import EXACTCONE, Timing, best_of, write_rows


def _ranks(rows: list[list[int]], folder: Path, repeats: int, *flags: str) -> Timing:
    given, certificate = write_rows(folder / "rows.csv", rows), str(folder / "certificate.json")
    return best_of(repeats, [EXACTCONE, "ranks", str(given), "--certificate", certificate, *flags])


def targets(folder: Path, *, full: bool) -> Iterator[tuple[str, str, bool]]:
    small = _ranks(families.cube(10, 3), folder, 20)
    numpy = best_of(20, [sys.executable, "-c", "import numpy"])
    ratio = small.seconds / numpy.seconds
    yield (
        "10 × 3 in at most twice the time of `import numpy`",
        f"{ratio:.2f} times ({small} s)",
        ratio <= 2,
    )

    few, many = (
        _ranks(families.few_extreme(n, 10, 40), folder, 3)
        for n in ((4000, 40_000) if full else (500, 5000))
    )
    growth = many.seconds / few.seconds, many.megabytes / few.megabytes
    text = f"{growth[0]:.1f} times the time, {growth[1]:.1f} times the memory"
    yield "ten times the rows cost at most 12 times as much", text, max(growth) <= 12

    seeds = range(10 if full else 2)
    for name, instances in (
        ("ℓ = 30 with 100 rows", [families.positive_span(100, 30, seed) for seed in seeds]),
        (
            "100 sparse rows in dimension 30",
            [families.sparse_signs(100, 30, seed) for seed in seeds],
        ),
        ("digraphs with 20 nodes and 50 arcs", [families.digraph(20, 50, seed) for seed in seeds]),
    ):
        runs = [_ranks(rows, folder, 1, "--time-limit", "60", "--json") for rows in instances]
        proven = sum(json.loads(run.output)["subset"]["minimal"] for run in runs)
        text = f"{proven} of {len(runs)} proven, the slowest in {max(runs)} s"
        yield f"subset rank within a minute, {name}", text, proven == len(runs)

    if full:
        rows = families.few_extreme(500, 100, 150)
        alone, shared = (_ranks(rows, folder, 3, "--jobs", jobs) for jobs in "12")
        yield (
            "`--jobs 2` helps on 500 × 100",
            f"{alone.seconds / shared.seconds:.2f} times faster",
            shared < alone,
        )

    rows, metrics = (5000, 200) if full else (1000, 50)
    given = write_rows(folder / "rows.csv", families.planted(rows, metrics, 10))
    run = best_of(1, [EXACTCONE, "design", str(given), "--tolerance", "0.001", "--json"])
    found = json.loads(run.output)
    text = f"{found['k']} scores, at least {found['lower_bound']} proven; "
    text += f"{run} s, {run.megabytes:.0f} MB"
    yield f"planted rank 10 is recovered from {rows:,} × {metrics}, rounded", text, found["k"] == 10
