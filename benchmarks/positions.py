"""Ranges of positions, against sampled weights and against one integer program for each bound."""

import json
import os
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp

import exactcone
from benchmarks.processes import EXACTCONE, best_of, write_rows
from exactcone.results.result import fraction_rows

LOW, HIGH = 0.75, 1.25
SAMPLES = 10_000
# An integer program cannot say "strictly", so a lead of this much stands for one.
LEAD = 1e-5
SECONDS_A_PROGRAM = 5


def made_up(height: int, width: int, noise: float) -> np.ndarray:
    """Metrics that share one factor, as those of a real index do."""
    rng = np.random.default_rng(1)
    values = rng.normal(size=(height, 1)) + noise * rng.normal(size=(height, width))
    return np.rint(500 + 100 * values).astype(np.int64)


def sampled(values: np.ndarray) -> np.ndarray:
    """Each row's best and worst position among random weightings, in which no two rows tie."""
    weights = np.random.default_rng(1).uniform(LOW, HIGH, (SAMPLES, values.shape[1]))
    order = np.argsort(-weights @ values.T, axis=1)
    places = np.empty_like(order)
    np.put_along_axis(places, order, np.arange(1, len(values) + 1), axis=1)
    return np.column_stack([places.min(axis=0), places.max(axis=0)])


def _fewest_above(rows: np.ndarray, level: float) -> int:
    """The fewest rows with w·row > level, by a big-M program on just the rows that are open."""
    least, most = (np.where(rows > 0, a, b) * rows for a, b in ((LOW, HIGH), (HIGH, LOW)))
    least, most = least.sum(axis=1), most.sum(axis=1)
    sure, is_open = int((least > level).sum()), (least <= level) & (most > level)
    count, width = int(is_open.sum()), rows.shape[1]
    if not count:
        return sure
    switches = np.r_[np.zeros(width), np.ones(count)]
    result = milp(
        switches,
        integrality=switches,
        bounds=Bounds(np.where(switches, 0, LOW), np.where(switches, 1, HIGH)),
        constraints=LinearConstraint(
            np.hstack([rows[is_open], np.diag(level - most[is_open])]), ub=level
        ),
        options={"time_limit": SECONDS_A_PROGRAM},
    )
    return sure + (count if result.fun is None else round(result.fun))


def programmed(values: np.ndarray, i: int) -> tuple[int, int]:
    leads = np.delete(values, i, axis=0) - values[i]
    return 1 + _fewest_above(leads, 1e-9), len(values) - _fewest_above(-leads, -LEAD)


def _compared(
    title: str, found: exactcone.Positions, seconds: float, step: int
) -> tuple[str, str, bool]:
    """HiGHS gets one row in ``step``, and its time is scaled up."""
    points = found.certificate["problem"]["metrics"]["set"]["points"]
    values = np.array(fraction_rows(points), dtype=float)
    ranges = np.array([(row.best, row.worst) for row in found.rows])
    started = time.process_time()
    samples = sampled(values)
    sampling, started = time.process_time() - started, time.process_time()
    rows = np.argsort(-values.sum(axis=1), kind="stable")[step // 2 :: step]
    programs = np.array([programmed(values, i) for i in rows])
    programming = (time.process_time() - started) * len(values) / len(rows)
    width, narrow = (np.diff(each).ravel() for each in (ranges, samples))
    text = (
        f"{programming / seconds:.1f} times ({seconds:.2f} s against {programming:.1f} s"
        f"{f', scaled up from {len(rows)} rows' * (step > 1)}; HiGHS agrees on "
        f"{(programs == ranges[rows]).sum()} of {programs.size} bounds). "
        f"Exact for {sum(row.exact for row in found.rows):,} of {len(values):,} rows, "
        f"mean width {width.mean():.1f}. {SAMPLES:,} samples: {sampling:.2f} s, mean width "
        f"{narrow.mean():.1f}, too narrow for {(narrow < width).sum():,} rows"
    )
    return f"positions, {title}: no slower than HiGHS", text, seconds <= programming


def _in_process(title: str, table: object, step: int = 1, **options: str) -> tuple[str, str, bool]:
    started = time.process_time()
    found = exactcone.positions(table, **options)
    return _compared(title, found, time.process_time() - started, step)


def _whole_command(title: str, file: Path, *flags: str) -> tuple[str, str, bool]:
    run = best_of(1, [EXACTCONE, "positions", str(file), "--json", *flags])
    rows = sorted(json.loads(run.output)["rows"], key=lambda row: row["position"])
    shares = [(r["worst"] - r["best"] + 1) / (r["worst_bound"] - r["best_bound"] + 1) for r in rows]
    text = f"{run} s, {run.megabytes:.0f} MB; {shares.count(1):,} of {len(rows):,} rows exact, "
    text += f"and {np.mean(shares[20:]):.1%} of the proven range attained below the top twenty"
    met = run.seconds < 120 and run.megabytes < 1000 and min(shares[:20]) == 1
    return (
        f"positions, {title}: two minutes, 1 GB, the top twenty exact, 90% of the rest",
        text,
        met and np.mean(shares[20:]) >= 0.9,
    )


def targets(folder: Path, *, full: bool) -> Iterator[tuple[str, str, bool]]:
    """Equal weights ± 25%. Comparisons are of processor time in this process, check included."""
    exactcone.positions(made_up(20, 4, 0.5))
    yield _in_process("made-up 180 × 12", made_up(180, 12, 0.5))
    yield _in_process("made-up 500 × 5", made_up(500, 5, 1), 25)
    data = Path(os.environ["EXACTCONE_DATA"]) if os.environ.get("EXACTCONE_DATA") else None
    if data:
        fragile = data / "fsi_2018.xlsx"
        yield _in_process("LiveBench, 64 × 18", data / "livebench_2024.csv", missing="drop")
        yield _in_process("Fragile States, 178 × 12", fragile, columns="??: *")
        run = best_of(1, [EXACTCONE, "positions", str(fragile), "--json", "--columns", "??: *"])
        exact = json.loads(run.output)["exact"]
        yield "positions, Fragile States: all exact in 20 s", f"{run} s", exact and run.seconds < 20
    if full:
        table = write_rows(folder / "positions.csv", made_up(2000, 4, 2).tolist())
        yield _whole_command("made-up 2,000 × 4", table)
    if full and data:
        flags = "--columns", "Unweighted*", "--missing", "drop"
        yield _whole_command("2,115 hospitals", data / "hvbp_fy2021.csv", *flags)
