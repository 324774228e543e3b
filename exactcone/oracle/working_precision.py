"""The paper's algorithm with every operation rounded to a given number of bits."""

from collections.abc import Callable
from itertools import combinations
from typing import Any

from exactcone.exact.numbers import Matrix
from exactcone.oracle.tasks import Answer

Floats = list[Any]


class _Breakdown(Exception):
    """Rounding has led to a state that exact arithmetic cannot reach."""


class _Arithmetic:
    """Vectors at one precision. What is below the root of the unit roundoff counts as zero."""

    def __init__(self, bits: int, tick: Callable[[], None]) -> None:
        from mpmath import MPContext

        self.mp, self._tick = MPContext(), tick
        self.mp.prec = bits
        self._zero = self.mp.sqrt(self.mp.ldexp(1, -bits))

    def unit(self, vector: Floats) -> Floats:
        length = self.mp.norm(vector)
        return [x / length for x in vector]

    def remainder(self, vector: Floats, basis: list[Floats]) -> Floats | None:
        """The direction of a unit vector's part outside the span of an orthonormal basis."""
        # The second pass restores the orthogonality that cancellation costs the first.
        for axis in basis + basis:
            along = self.mp.fdot(vector, axis)
            vector = [x - along * a for x, a in zip(vector, axis, strict=True)]
        return self.unit(vector) if self.mp.norm(vector) > self._zero else None

    def extended(self, basis: list[Floats], vectors: list[Floats]) -> list[Floats]:
        for vector in vectors:
            if axis := self.remainder(vector, basis):
                basis = [*basis, axis]
        return basis

    def support(self, target: Floats, rows: list[Floats]) -> list[int] | None:
        """The rows with positive weight in a combination for the target, by the simplex method."""
        equations = [
            [self.mp.mpf(x if column[-1] >= 0 else -x) for x in column]
            for column in zip(*rows, target, strict=True)
        ]
        basic: dict[int, int] = {}
        for _ in range(50 + 10 * (len(rows) + len(target))):
            self._tick()
            unmet = [equation for i, equation in enumerate(equations) if i not in basic]
            *gains, shortfall = [self.mp.fsum(c) for c in zip(*unmet, strict=True)] or [0]
            if shortfall <= self._zero:
                return [j for i, j in basic.items() if equations[i][-1] > self._zero]
            if max(gains, default=0) <= self._zero * len(target):
                return None
            j = gains.index(max(gains))
            ratios = [
                (max(e[-1], 0) / e[j], -e[j], i)
                for i, e in enumerate(equations)
                if e[j] > self._zero
            ]
            if not ratios:
                break
            i = min(ratios)[2]
            pivot = [x / equations[i][j] for x in equations[i]]
            equations = [[x - e[j] * p for x, p in zip(e, pivot, strict=True)] for e in equations]
            equations[i], basic[i] = pivot, j
        raise _Breakdown


def rounded_answer(matrix: Matrix, bits: int, tick: Callable[[], None]) -> Answer | None:
    """The answer at this precision, or None if the algorithm breaks down.

    >>> wide = ((10**9, 1), (-(10**9), 1))
    >>> [rounded_answer(wide, bits, lambda: None).pointed for bits in (24, 113)]
    [False, True]
    """
    at = _Arithmetic(bits, tick)
    rows = [
        at.unit([at.mp.fdiv(x.numerator, x.denominator) for x in row]) for row in matrix if any(row)
    ]
    try:
        lines, remainders = _decompose(at, rows)
        inside = [row for row, rest in zip(rows, remainders, strict=True) if rest is None]
        spanning = _fewest_spanning(at, inside, len(lines))
        rays = [rest for rest in remainders if rest]
        for i in reversed(range(len(rays))):
            if at.support(rays[i], rays[:i] + rays[i + 1 :]) is not None:
                del rays[i]
    except _Breakdown:
        return None
    rank, extra = len(at.extended(lines, rows)), bool(lines)
    return Answer(
        rank,
        len(lines),
        not lines,
        spanning + len(rays),
        len(lines) + extra + len(rays),
        rank + extra,
    )


def _decompose(at: _Arithmetic, rows: list[Floats]) -> tuple[list[Floats], list[Floats | None]]:
    """A basis of the lineality space, and the direction of each row's part outside it."""
    lines: list[Floats] = []
    while True:
        remainders = [at.remainder(row, lines) for row in rows]
        rest = [each for each in remainders if each]
        cycle = at.support([0] * len(rest[0]) + [1], [[*r, 1] for r in rest]) if rest else None
        if cycle is None:
            return lines, remainders
        grown = at.extended(lines, [rest[i] for i in cycle])
        if not len(lines) < len(grown) <= len(rest[0]):
            raise _Breakdown
        lines = grown


def _fewest_spanning(at: _Arithmetic, rows: list[Floats], dimension: int) -> int:
    if not dimension:
        return 0
    for size in range(dimension + 1, 2 * dimension + 1):
        for chosen in map(list, combinations(rows, size)):
            opposite = [-at.mp.fsum(column) for column in zip(*chosen, strict=True)]
            if (
                at.support(opposite, chosen) is not None
                and len(at.extended([], chosen)) == dimension
            ):
                return size
    raise _Breakdown
