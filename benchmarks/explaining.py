"""Designs for noisy metrics: a large table, the reach of a proof, and a wide table's trade-off."""

import json
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.processes import EXACTCONE, Timing, timed, write_rows


def noisy(count: int, metrics: int, factors: int, *, mixed: bool, seed: int = 0) -> list[list[int]]:
    """Each metric is one factor, or a random mix of them, plus noise with 0.3 of its spread."""
    rng = np.random.default_rng(seed)
    values = rng.normal(size=(count, factors))
    loadings = np.eye(factors)[:, np.arange(metrics) % factors]
    if mixed:
        loadings = rng.random((factors, metrics)) ** 3
    signal = values @ (loadings / np.linalg.norm(loadings, axis=0))
    return np.rint(100 * (signal + 0.3 * rng.normal(size=signal.shape))).astype(int).tolist()


def _design(path: Path, cap: float, *flags: str) -> tuple[Timing, dict]:
    run = timed([EXACTCONE, "design", str(path), "--json", *flags], cap)
    return run, json.loads(run.output) if run.status == 0 else {}


def _size(found: dict) -> str:
    if not found:
        return "no answer"
    proven = "proven minimal" if found["minimal"] else f"at least {found['lower_bound']}"
    return f"{found['k']} scores, {proven}"


def targets(folder: Path, *, full: bool) -> Iterator[tuple[str, str, bool]]:
    """Times are of the whole command, with the check."""
    count, metrics = (5000, 100) if full else (1000, 40)
    for mixed, kind in ((False, "one factor a metric"), (True, "mixed factors")):
        path = write_rows(folder / "noisy.csv", noisy(count, metrics, 10, mixed=mixed))
        for restriction in ("selection", "monotone"):
            run, found = _design(path, 30, "--explain", "80%", "--restriction", restriction)
            yield (
                f"80% of {count:,} × {metrics} explained in 30 s and 1 GB: ten factors, {kind}, "
                f"{restriction}",
                f"{_size(found)}; {run} s, {run.megabytes:.0f} MB",
                bool(found) and run.megabytes < 1000,
            )

    cap, proven = (60 if full else 10), []
    for metrics in (50, 100, 200, 300) if full else (25, 50):
        path = write_rows(folder / "noisy.csv", noisy(1000, metrics, 10, mixed=True))
        run, found = _design(path, cap, "--explain", "80%")
        if not found.get("minimal"):
            break
        proven.append(f"{metrics} metrics ({found['k']} scores, {run} s)")
    yield (
        f"metrics for which the selection that explains 80% is proven minimal in {cap} s: "
        "1,000 rows, ten mixed factors",
        ", ".join(proven) or "none",
        bool(proven),
    )

    values = np.random.default_rng(0).lognormal(size=(31, 54) if full else (15, 24))
    path = write_rows(folder / "wide.csv", [[repr(x) for x in row] for row in values.tolist()])
    run, found = _design(path, 30, "--tradeoff")
    yield (
        f"the trade-off of {len(values)} × {values.shape[1]}, with 16 digits, in 30 s",
        f"{len(found.get('designs', []))} designs, {run} s",
        bool(found),
    )
