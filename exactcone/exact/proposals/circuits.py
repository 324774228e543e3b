"""A proposal for a minimal positive dependency with as many rows as possible."""

from collections.abc import Sequence

import numpy as np

from exactcone.exact.proposals.view import View
from exactcone.exact.run import Run
from exactcone.exact.vectors import Row

_NOISE = 1e-9
_STEPS_A_DIMENSION = 100


def long_circuit(rows: Sequence[Row], start: Sequence[int], run: Run) -> list[int]:
    """Climb among the vertices of {λ ≥ 0 : Σ λ·row = 0, Σ λ = 1} towards the largest support.

    ``start`` is a feasible basis: one row more than the rank. Noise lets the climb leave plateaus.
    """
    system = np.column_stack([View(rows).points, np.ones(len(rows))]).T
    size, basis, rng = len(system), np.array(start), np.random.default_rng(0)
    best: list[int] = []
    for _ in range(_STEPS_A_DIMENSION * size):
        run.tick()
        try:
            inverse = np.linalg.inv(system[:, basis])
        except np.linalg.LinAlgError:
            break
        weights, shares = np.where(inverse[:, -1] > _NOISE, inverse[:, -1], 0), inverse @ system
        best = max(best, basis[weights > 0].tolist(), key=len)
        if len(best) == size:
            break
        ratios = np.where(shares > 1e-6, weights[:, None] / np.maximum(shares, 1e-6), 1e9)
        steps = ratios.min(axis=0)
        supports = (weights[:, None] - steps * shares > _NOISE).sum(axis=0) + (steps > 0)
        appeal = supports + rng.gumbel(size=len(rows))
        appeal[basis] = -np.inf
        entering = int(appeal.argmax())
        basis[rng.choice(np.flatnonzero(ratios[:, entering] <= steps[entering] + _NOISE))] = (
            entering
        )
    return best
