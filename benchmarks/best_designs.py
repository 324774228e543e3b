"""The best design of each size, designs with gaps, and the estimate of a share on new rows."""

import json
import os
import sys
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path

import numpy as np

import exactcone
from benchmarks.explaining import noisy
from benchmarks.processes import EXACTCONE, best_of, timed, write_rows

Target = tuple[str, str, bool]
STARS = "mortality*,safety*,readm*,ptexp*"
PILLARS = [f"--pillar={each.rstrip('*')}={each}" for each in STARS.split(",")]


def _points(path: Path, **options: str) -> list[list[str]]:
    """A public table's metrics as decimals, so that both programs read the same plain file."""
    problem = exactcone.design(path, domain="finite", **options).certificate["problem"]
    return [[repr(float(Fraction(x))) for x in row] for row in problem["set"]["points"]]


def _curve(name: str, path: Path) -> Target:
    flags = ["--header", "none", "--domain", "finite", "--tradeoff", "--json"]
    ours = best_of(5, [EXACTCONE, "design", str(path), *flags])
    theirs = best_of(5, [sys.executable, "-m", "benchmarks.highs_curve", str(path)])
    designs = json.loads(ours.output)["designs"]
    falls = [float(Fraction(each["attained"])) for each in designs]
    is_right = np.allclose(falls, json.loads(theirs.output))
    is_proven = all(each["attained"] == each["bound"] for each in designs)
    return (
        f"the proven curve of falls on {name}, at least as fast as HiGHS finds it",
        f"{len(designs)} designs, {ours} s against {theirs} s: "
        f"{theirs.seconds / ours.seconds:.2f} times as fast",
        is_right and is_proven and ours.seconds <= theirs.seconds,
    )


def _stars(folder: Path, table: Path, *, full: bool) -> Iterator[Target]:
    """With ``full`` also on ten copies of each hospital, which have the same shares."""
    header, *lines = table.read_text().splitlines(keepends=True)
    (longer := folder / "stars.csv").write_text("".join([header, *lines * 10]))
    reading = ["--columns", STARS, "--lower-is-better", STARS.removesuffix(",ptexp*")]
    sums = ["--restriction", "monotone", *PILLARS]
    for name, flags, least in (
        ("the smallest selection for 50%", ["--explain", "50%"], None),
        ("30% with 8 sums", ["--scores", "8", *sums], 0.3),
        ("53% with 16 sums", ["--scores", "16", *sums], 0.53),
    ):
        rest = [*reading, "--missing", "median", "--json", *flags]
        run = timed([EXACTCONE, "design", str(table), *rest])
        found = json.loads(run.output)
        share = float(min(map(Fraction, found["explained"].values())))
        yield (
            f"34 star measures of 3,339 hospitals, in 60 s and 500 MB: {name}",
            f"{found['k']} scores, {share:.2%}; {run} s, {run.megabytes:.0f} MB",
            (share >= least if least else found["minimal"])
            and run.seconds < 60
            and run.megabytes < 500,
        )
        if full:
            ratio = timed([EXACTCONE, "design", str(longer), *rest]).seconds / run.seconds
            yield (
                "ten times the rows take at most twelve times as long",
                f"{ratio:.1f}",
                ratio <= 12,
            )


def _estimate(seed: int) -> tuple[float, float]:
    """The estimated least share of a design on 64 rows, and its true one on 20,000 others."""
    values = np.array(noisy(20_064, 12, 3, mixed=True, seed=seed))
    found = exactcone.design(values[:64], explain="80%", folds=10)
    others = values[64:]
    fit = np.array(found.multipliers, float) @ np.array(found.weights, float)
    shares = 1 - (others - others @ fit.T).var(axis=0) / others.var(axis=0)
    return float(min(found.validation.explained.values())), float(shares.min())


def targets(folder: Path, *, full: bool) -> Iterator[Target]:
    """Times are of the whole command, with the check."""
    estimates, truths = np.array([_estimate(seed) for seed in range(50 if full else 10)]).T
    error = np.abs(estimates - truths).mean()
    yield (
        "the ten-fold estimate of the least share is within 5 points of the population's, on "
        f"average: {len(truths)} tables of 64 × 12 with three factors",
        f"{100 * error:.1f} points off, and {100 * (estimates - truths).mean():+.1f} in the mean; "
        f"80% held in {(truths >= 0.8).mean():.0%} of the tables",
        error <= 0.05,
    )
    if not (data := os.environ.get("EXACTCONE_DATA")):
        return
    for name, file, options in (
        ("LiveBench", "livebench_2024.csv", {"missing": "drop"}),
        ("Fragile States", "fsi_2018.xlsx", {"columns": "??: *"}),
    ):
        yield _curve(name, write_rows(folder / "curve.csv", _points(Path(data, file), **options)))
    yield from _stars(folder, Path(data, "star_measures_2021.csv"), full=full)
