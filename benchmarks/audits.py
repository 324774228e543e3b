"""Auditing a table, against a row-by-row float comparison of all pairs."""

import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TypeVar

import numpy as np

import exactcone
from exactcone.api.domains import load
from exactcone.exact.run import Run
from exactcone.scores.audit import draft_audit
from exactcone.scores.domains.domain import Domain

Answer = TypeVar("Answer")


def row_by_row(values: np.ndarray, score: np.ndarray) -> tuple[int, int, int, list[float]]:
    """The pairs, the violations, the Pareto-optimal rows and the worst falls."""
    pairs = violations = pareto = 0
    worst = np.zeros(values.shape[1])
    for row, own in zip(values, score, strict=True):
        no_lower, falls = score >= own, (values < row).any(axis=1)
        pairs += int(no_lower.sum()) - 1
        violations += int((no_lower & falls).sum())
        pareto += not (values[~falls] > row).any()
        worst = np.maximum(worst, row - values[no_lower].min(axis=0))
    return pairs, violations, pareto, worst.tolist()


def _fastest(work: Callable[[], Answer]) -> tuple[float, Answer]:
    times = []
    for _ in range(3):
        started = time.perf_counter()
        answer = work()
        times.append(time.perf_counter() - started)
    return min(times), answer


def targets(folder: Path, *, full: bool) -> Iterator[tuple[str, str, bool]]:
    """Times are within this process, from numbers in memory."""
    rng, weights = np.random.default_rng(1), (1,) * 50
    values = rng.integers(0, 10_000, (5000, 50))
    baseline, expected = _fastest(
        lambda: row_by_row(values.astype(float), values.sum(axis=1) * 1.0)
    )

    def solve(repair: bool) -> object:
        domain = Domain(load(values, {})[0].metrics, "finite", Run())
        return draft_audit(domain, (weights,), "both", None, repair=repair)

    for repair, scope in (
        (False, "the baseline's figures"),
        (True, "with the repair and a design"),
    ):
        solving, _ = _fastest(lambda: solve(repair))  # noqa: B023
        whole, found = _fastest(lambda: exactcone.audit(values, weights, repair=repair))  # noqa: B023
        checking, _ = _fastest(lambda: exactcone.check(found))  # noqa: B023
        improvement = found.improvement
        figures = improvement.pairs, improvement.violations, found.optimality.pareto_count
        if (*figures, list(improvement.worst_falls.values())) != expected:
            raise SystemExit("the audit and the baseline disagree")
        text = f"{baseline / solving:.1f} times ({solving:.2f} s against {baseline:.2f} s; "
        text += f"{whole:.2f} s with the check)"
        yield (
            f"5,000 × 50 audited 5 times faster than numpy: {scope}",
            text,
            baseline >= 5 * solving,
        )
        yield (
            "and checked in 3 times numpy's time",
            f"{checking / baseline:.2f} times",
            checking <= 3 * baseline,
        )
