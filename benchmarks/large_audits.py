"""Audits of large tables with one published score, as whole processes with the check."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.processes import EXACTCONE, Timing, best_of, write_rows


def _independent(rows: int, metrics: int) -> np.ndarray:
    return np.random.default_rng(1).integers(0, 10_000, (rows, metrics))


def _correlated(rows: int, metrics: int) -> np.ndarray:
    """One common factor makes many of the pairs comparable."""
    rng = np.random.default_rng(1)
    values = 5000 + 1000 * rng.normal(size=(rows, 1)) + 600 * rng.normal(size=(rows, metrics))
    return values.astype(int)


def _audit(values: np.ndarray, folder: Path, repeats: int) -> Timing:
    given = write_rows(folder / "rows.csv", np.column_stack([values, values.sum(axis=1)]).tolist())
    total, certificate = f"x{values.shape[1] + 1}", str(folder / "certificate.json")
    command = [EXACTCONE, "audit", str(given), "--score-column", total]
    run = best_of(repeats, [*command, "--certificate", certificate])
    if run.status != 1:
        raise SystemExit(f"the audit ended with status {run.status}")
    return run


def targets(folder: Path, *, full: bool) -> Iterator[tuple[str, str, bool]]:
    size = 3000 if full else 1000
    for title, make in (("independent", _independent), ("correlated", _correlated)):
        few, many = (_audit(make(rows, 12), folder, 3) for rows in (size, 10 * size))
        growth = many.seconds / few.seconds
        yield (
            f"{10 * size:,} rows of 12 {title} metrics audited in 12 times the time of {size:,}",
            f"{growth:.1f} times ({many} s against {few} s)",
            growth <= 12,
        )
    if full:
        run = _audit(_independent(50_000, 50), folder, 1)
        yield (
            "50,000 × 50 audited and checked in under 20 s and 1 GB",
            f"{run} s, {run.megabytes:.0f} MB",
            run.seconds < 20 and run.megabytes < 1000,
        )
