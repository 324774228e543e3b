"""Proposals for a few columns that nearly generate all the columns of a table."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from heapq import heapify, heappop, heappush

import numpy as np

from exactcone.exact.numbers import Column, Number
from exactcone.exact.proposals.columns import RESOLUTION, Scaled
from exactcone.exact.proposals.fits import Fitter, SpreadFit
from exactcone.exact.run import Run

_SWAPS_UP_TO = 24


def within(columns: Sequence[Column], tolerance: Sequence[Number], run: Run) -> list[int]:
    """Add the worst-fitted column until all fit, then drop and swap columns while all still do."""
    fitter = Fitter(columns, run)
    allowed = np.maximum(fitter.shares(tolerance), 10 * RESOLUTION)
    chosen: list[int] = []
    # A column's misfit only shrinks as columns are added, so a stale one is an upper bound.
    queue = [(-np.inf, j) for j in range(len(columns))]
    heapify(queue)
    while queue:
        run.report("choosing metrics", len(columns) - len(queue), len(columns))
        _, j = heappop(queue)
        misfit = fitter.deviation(j, chosen)[0] / allowed[j]
        if queue and -misfit > queue[0][0]:
            heappush(queue, (-misfit, j))
        elif not fitter.within(j, chosen, allowed[j]):
            chosen.append(j)

    def suffices(option: list[int], first: int) -> bool:
        others = sorted(set(range(len(columns))) - set(option), key=lambda j: j != first)
        return all(fitter.within(j, option, allowed[j]) for j in others)

    def pruned(option: list[int], keep: int = -1) -> list[int]:
        for j in sorted(option, reverse=True):
            if j != keep and suffices(fewer := [i for i in option if i != j], j):
                option = fewer
        return option

    chosen = pruned(chosen)
    for i in range(len(columns)):
        twins = [j for j in chosen if j > i and fitter.deviation(j, [i])[0] <= allowed[j]]
        if i not in chosen and (twins or len(columns) <= _SWAPS_UP_TO):
            chosen = min(chosen, pruned([*chosen, i], keep=i), key=lambda o: (len(o), sorted(o)))
    return chosen


def wide_moves(
    columns: Sequence[Column], tolerance: Sequence[Number], run: Run
) -> list[tuple[int, int, int]]:
    """Columns that are independent beyond the tolerance, each with two rows far apart in it."""
    scaled = Scaled(columns)
    chosen = scaled.pivots(scaled.shares(tolerance) / 16)
    rest, moves = scaled.values[chosen], []
    for t, j in enumerate(chosen):
        run.tick()
        start, end = int(rest[t].argmin()), int(rest[t].argmax())
        change = rest[t:, end] - rest[t:, start]
        if not change[0] > 0:
            break
        rest[t + 1 :] -= np.outer(change[1:] / change[0], rest[t])
        moves.append((j, start, end))
    return moves


def denoised(
    columns: Sequence[Column], tolerance: Sequence[Number], run: Run
) -> list[list[Fraction]]:
    """Each column in terms of a few of them, by plain relations that hold within the tolerance."""
    fitter = Fitter(columns, run)
    allowed = fitter.shares(tolerance)
    chosen = sorted(fitter.pivots(allowed / 8))
    relations = []
    for j, b in enumerate(fitter.regression(chosen)):
        width = float(np.ptp(fitter.residual(j, chosen, b)))
        relations.append(fitter.simplest(j, chosen, SpreadFit(width, b)))
    return relations


def _groups(fitter: Fitter, chosen: Sequence[int]) -> list[list[int]]:
    """The chosen columns, each with the varying columns that correlate with it most."""
    lengths = np.linalg.norm(fitter.factor, axis=0)
    lengths[lengths == 0] = 1
    likeness = fitter.factor.T @ fitter.factor[:, chosen] / lengths[chosen]
    others = [j for j in range(len(lengths)) if j not in chosen and likeness[j].max() > 0]
    return [[i, *(j for j in others if likeness[j].argmax() == t)] for t, i in enumerate(chosen)]


def averages(
    columns: Sequence[Column], chosen: Sequence[int], tolerance: Sequence[Number], run: Run
) -> Iterator[list[list[int]]]:
    """Ever fewer groups of columns whose sums seem to fit every column within the tolerance."""
    fitter, kept = Fitter(columns, run), list(chosen)
    while len(kept) > 1:
        kept.remove(min(kept, key=lambda j: fitter.deviation(j, [i for i in kept if i != j])[0]))
        groups = _groups(fitter, kept)
        sums = [
            Column.of(
                [sum(values) for values in zip(*(_numbers(columns[j]) for j in group), strict=True)]
            )
            for group in groups
        ]
        joint, scores = (
            Fitter([*columns, *sums], run),
            list(range(len(columns), len(columns) + len(sums))),
        )
        if not all(
            joint.within(j, scores, share) for j, share in enumerate(joint.shares(tolerance))
        ):
            return
        yield groups


def _numbers(column: Column) -> list[Fraction]:
    return [Fraction(x, column.denominator) for x in column.numerators]


def groups_around(columns: Sequence[Column], chosen: Sequence[int], run: Run) -> list[list[int]]:
    """Each of the chosen columns, followed by the columns that are most like it."""
    return _groups(Fitter(columns, run), chosen)


def best_scores(columns: Sequence[Column], options: Sequence[Sequence[Column]], run: Run) -> int:
    """The first of the options whose scores leave the narrowest worst residual."""
    ceiling, best = np.inf, 0
    for t, scores in enumerate(options):
        fitter = Fitter([*columns, *scores], run)
        chosen = list(range(len(columns), len(columns) + len(scores)))
        if (width := _worst_width(fitter, len(columns), chosen, ceiling)) is not None:
            ceiling, best = width * (1 - 1e-9), t
    return best


def _worst_width(fitter: Fitter, count: int, chosen: list[int], ceiling: float) -> float | None:
    """The widest of the best residuals of the first columns; None if it is above the ceiling."""
    fits, worst = {j: fitter.squares(j, chosen) for j in range(count)}, 0.0
    for j in sorted(fits, key=lambda j: -fits[j].width):
        if fits[j].width > worst:
            worst = max(worst, fitter.narrowest(j, chosen, fits[j], hopeless=ceiling).width)
        if worst > ceiling:
            return None
    return worst
