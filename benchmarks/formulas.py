"""What the formula adds to an audit: its solver and its checker, on a large table."""

import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from exactcone.checker.scores import domain as checked
from exactcone.checker.scores.fits import check_formula
from exactcone.exact.numbers import Column
from exactcone.exact.run import Run
from exactcone.scores.claims.weighted_sum import PublishedScore, draft_sum
from exactcone.scores.domains.domain import Domain
from exactcone.scores.domains.metrics import Metrics, Points, ScoreName


def _rounded(values: np.ndarray, scale: int) -> Column:
    return Column(tuple(np.round(values * scale).astype(int).tolist()), scale)


def targets(folder: Path, *, full: bool) -> Iterator[tuple[str, str, bool]]:
    """Processor time within this process, from a table that both sides have read."""
    rows, rng = 50_000 if full else 10_000, np.random.default_rng(1)
    values = np.clip(
        50 + 12 * rng.normal(size=(rows, 1)) + 14 * rng.normal(size=(rows, 50)), 1, 100
    )
    weights = (1 + rng.multinomial(50, np.full(50, 0.02))) / 100
    sums, wrong = values @ weights, np.arange(rows) < 40
    points = Points(tuple(_rounded(column, 100) for column in values.T))
    metrics = Metrics(tuple(f"m{j}" for j in range(50)), frozenset(), points)
    for title, scores, misfits in (
        ("40 wrong totals", sums + 5 * wrong, set(range(40))),
        ("a geometric mean", np.exp(np.log(values) @ weights), set()),
        ("stars", np.digitize(sums, [35, 45, 55, 65]), set()),
    ):
        domain, column = Domain(metrics, "finite", Run()), _rounded(scores, 10)
        table = checked.Domain(domain.problem, None, 2, rows_suffice=True)
        published = checked.read_table([[x] for x in column.texts()], 1, [1], [])
        started = time.process_time()
        (claim, evidence), _ = draft_sum(PublishedScore(domain, ScoreName("total"), column, {}))
        check_formula(claim, evidence, table, published)
        seconds = time.process_time() - started
        if set(claim["whole"]["misfits"]) != misfits or claim["closest"] is None:
            raise SystemExit(f"the formula is wrong about {title}")
        target = f"the formula of {rows:,} × 50 found and checked in 1.5 s: {title}"
        yield target, f"{seconds:.2f} s", seconds <= 1.5
