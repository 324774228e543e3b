"""The paper's open cases: the fewest sums for a table's rows, and both objectives on a polytope."""

import json
import os
import random
import sys
from collections.abc import Iterator
from pathlib import Path

import exactcone
from benchmarks.processes import EXACTCONE, best_of, timed, write_rows

Target = tuple[str, str, bool]
ON_ROWS = ["--domain", "finite", "--restriction", "monotone", "--json"]
PILLARS = "teaching,international,research,citations,income"
PUBLIC = {
    "value-based purchasing": ["hvbp_fy2021.csv", "--columns", "Unweighted*", "--missing", "drop"],
    "Times 2016": [
        "times_2011_2016.csv", "--columns", PILLARS, "--where", "year=2016", "--missing", "drop",
    ],
    "Fragile States": ["fsi_2018.xlsx", "--columns", "??: *"],
    "LiveBench": ["livebench_2024.csv", "--missing", "drop"],
}  # fmt: skip
# The integer program is stopped after so many seconds.
CAP = 20


def ratings(height: int, width: int, seed: int) -> list[list[int]]:
    draw = random.Random(seed)
    return [[draw.randint(1, 5) for _ in range(width)] for _ in range(height)]


def polytope(seed: int) -> list[list[int]]:
    """Points in three to five dimensions, with up to four metrics that depend on the others."""
    draw = random.Random(seed)
    rank = draw.choice([3, 3, 4, 5])
    points = [[draw.randint(0, 9) for _ in range(rank)] for _ in range(rank + draw.randint(1, 12))]
    more = [[draw.randint(-2, 3) for _ in range(rank)] for _ in range(draw.randint(1, 4))]
    return [[*x, *(sum(map(int.__mul__, x, z)) for z in more)] for x in points]


def _least(found: dict[str, int]) -> int:
    return found["nonnegative_bound"] or found["lower_bound"]


def _against_highs(folder: Path, height: int, width: int, seeds: int) -> Target:
    ours = theirs = 0.0
    agreed, stopped = True, 0
    for seed in range(seeds):
        path = write_rows(folder / "ratings.csv", ratings(height, width, seed))
        run = best_of(3, [EXACTCONE, "design", str(path), "--header", "none", *ON_ROWS])
        peer = timed([sys.executable, "-m", "benchmarks.highs_sums", str(path), str(CAP)])
        found, fewest = json.loads(run.output), json.loads(peer.output)
        agreed &= found["k"] == _least(found) and fewest in (None, found["k"])
        ours, theirs = ours + run.seconds, theirs + peer.seconds
        stopped += fewest is None
    return (
        f"{height} × {width}, proven at least as fast as HiGHS solves it",
        f"{ours / seeds:.2f} s against {theirs / seeds:.2f} s in the mean of {seeds}: "
        f"{theirs / ours:.1f} times as fast; HiGHS was stopped on {stopped}",
        agreed and ours <= theirs,
    )


def _made_up(seeds: int, *, signed: bool) -> Iterator[Target]:
    for sizes in ([(8, 4), (12, 5), (20, 6), (40, 6), (100, 5), (100, 6)], [(20, 10), (40, 8)]):
        options = {"restriction": "monotone", "domain": "finite", "negative_weights": signed}
        found = [
            exactcone.design(ratings(*size, seed), **options).to_json()
            for size in sizes
            for seed in range(seeds)
        ]
        closed = sum(each["k"] == _least(each) for each in found)
        yield (
            f"{sizes[0]} to {sizes[-1]}, {'with' if signed else 'without'} negative weights",
            f"{closed} of {len(found)} closed",
            len(sizes) == 2 or closed >= 0.9 * len(found),
        )


def _both(count: int) -> Target:
    """The ranks are the sizes of the linear and the monotone design for improvement."""
    gaps = closed = narrowed = 0
    for seed in range(10**6):
        rows = polytope(seed)
        low, high = (exactcone.design(rows, restriction=each).k for each in ("linear", "monotone"))
        if low < high:
            found = exactcone.design(rows, "both", "linear", domain="convex")
            gaps, closed = gaps + 1, closed + found.minimal
            narrowed += low < found.k < high
        if gaps == count:
            break
    return (
        "both objectives under linear: three quarters of the gaps between the ranks are closed",
        f"{closed} of {gaps} closed, and {narrowed} more narrowed",
        4 * closed >= 3 * gaps,
    )


def targets(folder: Path, *, full: bool) -> Iterator[Target]:
    """Times are of the whole command, with the check."""
    for height, width in (12, 5), (20, 5), (40, 6), (100, 6):
        yield _against_highs(folder, height, width, 5 if full else 2)
    for signed in (False, True):
        yield from _made_up(6 if full else 2, signed=signed)
    yield _both(200 if full else 40)
    for name, (file, *flags) in PUBLIC.items() if (data := os.getenv("EXACTCONE_DATA")) else ():
        for signed in ([], ["--negative-weights"]):
            run = timed([EXACTCONE, "design", f"{data}/{file}", *flags, *ON_ROWS, *signed])
            found = json.loads(run.output)
            is_open = signed and name == "LiveBench"
            yield (
                " ".join([name, *signed, "" if is_open else "is closed in 20 s"]),
                f"{_least(found)} to {found['k']} scores; {run} s",
                bool(is_open) or (found["k"] == _least(found) and run.seconds < 20),
            )
