"""The ranges of many rows: a quick answer for each, and then effort on those left open."""

from bisect import bisect_right
from collections.abc import Sequence
from fractions import Fraction

from exactcone.exact.evidence import Json
from exactcone.exact.numbers import Number, Vector, show_all
from exactcone.exact.run import Run
from exactcone.scores.domains.domain import Domain
from exactcone.scores.positions.effort import narrow
from exactcone.scores.positions.ends import Contenders, End, Reach
from exactcone.scores.positions.linear import Linear
from exactcone.scores.positions.quick import QuickBatch, quick_batch
from exactcone.scores.positions.shapes import RowClaim, RowEvidence
from exactcone.scores.positions.weightings import Weightings

_BATCHES = 128


def survey(
    domain: Domain, linear: Linear, vary: Fraction | None, rows: Sequence[int], effort: int
) -> tuple[list[RowClaim], Json]:
    """The claims about these rows, and their evidence."""
    table = linear.table(linear.stated)
    weightings = Weightings.of(linear.stated, vary, table.ranges)
    field = Contenders.of(table, domain.groups, weightings)
    positions = positions_by(linear.scores(linear.stated), domain.groups)
    found = _quick_reaches(field, {i: positions[i] for i in rows}, domain.run)
    narrow(found, field, positions, effort, domain.run)

    def written(weights: Vector) -> list[str]:
        signed = zip(weights, domain.signs, strict=True)
        return show_all([weight if sign > 0 else -weight for weight, sign in signed])

    claims: list[RowClaim] = []
    trees: list[RowEvidence] = []
    for i in rows:
        best, worst = found[End(i, True)], found[End(i, False)]
        claims.append(
            {
                "row": i,
                "position": positions[i],
                "best": best.attained,
                "worst": worst.attained,
                "best_bound": best.bound,
                "worst_bound": worst.bound,
                "best_weights": written(best.weights),
                "worst_weights": written(worst.weights),
            }
        )
        trees.append({"best": best.tree, "worst": worst.tree})
    return claims, {"units": show_all(weightings.units) if vary is None else None, "rows": trees}


def without_each(domain: Domain, linear: Linear, rows: Sequence[int]) -> list[list[int]]:
    """For each metric, the positions of these rows when its weight is zero."""
    found = []
    for k in range(domain.width):
        others = (*linear.stated[:k], 0, *linear.stated[k + 1 :])
        positions = positions_by(linear.scores(others), domain.groups)
        found.append([positions[row] for row in rows])
    return found


def positions_by(scores: Sequence[Number], groups: list[list[int]]) -> dict[int, int]:
    """Each row's position in its group."""
    found: dict[int, int] = {}
    for members in groups:
        ranked = sorted(scores[i] for i in members)
        found |= {i: 1 + len(ranked) - bisect_right(ranked, scores[i]) for i in members}
    return found


def _quick_reaches(field: Contenders, positions: dict[int, int], run: Run) -> dict[End, Reach]:
    """Both ends of the rows that have these positions. The time limit does not stop this."""
    by_group: dict[int, list[tuple[int, int]]] = {}
    for row, position in positions.items():
        by_group.setdefault(field.groups[row], []).append((row, position))
    size = 1 + len(positions) // _BATCHES
    batches = [
        QuickBatch(field, members[t : t + size], run.floats)
        for members in by_group.values()
        for t in range(0, len(members), size)
    ]
    found: dict[End, Reach] = {}
    for batch, answers in zip(batches, run.answers(quick_batch, batches), strict=True):
        for (row, _), both in zip(batch.rows, answers, strict=True):
            for is_best, reach in zip((True, False), both, strict=True):
                found[End(row, is_best)] = reach
                run.report("best and worst positions", len(found), 2 * len(positions))
    return found
