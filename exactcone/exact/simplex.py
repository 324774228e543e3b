"""The simplex method on integers: fraction-free pivots, and the lexicographic rule."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from exactcone.exact.matrices import Flint, flint
from exactcone.exact.vectors import Coefficients, Row, bits, negated, row_sum

ARTIFICIAL = -1


class Generators:
    """Integer rows that span the whole space, prepared for pricing."""

    def __init__(self, rows: Sequence[Row], width: int, tick: Callable[[], None]) -> None:
        self.rows, self.width, self.tick = rows, width, tick
        self.matrix = flint(rows, width)
        sizes = [bits(row) for row in rows]
        longest = max(sizes, default=0)
        self.shifts = [longest - size for size in sizes]


def adjugate(basis: Sequence[Row]) -> tuple[Flint, Any]:
    """N and D > 0 with basis·N = D·I, where D is the determinant up to sign."""
    matrix = flint(basis, len(basis))
    determinant = abs(matrix.det())
    inverse, denominator = matrix.inv().numer_denom()
    return inverse * (determinant // denominator), determinant


class Tableau:
    """A basis in which ``target`` is written, on the way to a cheapest nonnegative combination.

    A vector v has the coordinates v·inverse / scale in the basis.
    """

    def __init__(
        self, generators: Generators, target: Row, basis: Sequence[int], start: tuple[Flint, Any]
    ) -> None:
        self._generators = generators
        self._target = target
        self.basis = list(basis)
        self._vectors = [generators.rows[i] for i in basis]
        self._inverse, self.scale = start

    def _coordinates(self, vector: Row) -> list[Any]:
        return list((flint([vector], len(vector)) * self._inverse).entries())

    def _column(self, position: int) -> Flint:
        return self._inverse * flint([[int(p == position)] for p in range(len(self.basis))], 1)

    def _pivot(self, position: int, index: int, vector: Row) -> None:
        entering = self._coordinates(vector)
        pivot = entering[position]
        entering[position] -= self.scale
        update = self._column(position) * flint([entering], len(entering))
        self._inverse = (self._inverse * pivot - update) / (
            self.scale if pivot > 0 else -self.scale
        )
        self.scale = abs(pivot)
        self.basis[position], self._vectors[position] = index, vector

    def weights(self) -> Coefficients:
        """The combination that gives ``scale`` times the target."""
        values = self._coordinates(self._target)
        return {i: int(x) for i, x in sorted(zip(self.basis, values, strict=True)) if x}

    def _dual(self, costs: Mapping[int, int]) -> Flint:
        return self._inverse * flint([[costs.get(i, 0)] for i in self.basis], 1)

    def dual(self, costs: Mapping[int, int]) -> Row:
        """``scale`` times the functional that gives each basic row its cost."""
        return tuple(map(int, self._dual(costs).entries()))

    def make_feasible(self, without: int | None) -> Row | None:
        """Reach a nonnegative combination that avoids one row, or return a separator."""
        values = self._coordinates(self._target)
        below = [p for p, value in enumerate(values) if value < 0]
        if below:
            artificial = negated(row_sum([self._vectors[p] for p in below], len(values)))
            self._pivot(min(below, key=values.__getitem__), ARTIFICIAL, artificial)
        costs = {ARTIFICIAL: 1} if without is None else {ARTIFICIAL: 1, without: 1}

        def feasible() -> bool:
            return costs.keys().isdisjoint(self.weights())

        self.descend(costs, feasible)
        return None if feasible() else negated(self.dual(costs))

    def drop_artificial(self) -> None:
        """Swap out an artificial row that is basic with weight zero."""
        if ARTIFICIAL in self.basis:
            position = self.basis.index(ARTIFICIAL)
            entries = (self._generators.matrix * self._column(position)).entries()
            index = next(i for i, entry in enumerate(entries) if entry)
            self._pivot(position, index, self._generators.rows[index])

    def descend(
        self, costs: Mapping[int, int], done: Callable[[], bool] = lambda: False
    ) -> Coefficients | None:
        """Pivot to the least cost, or return a dependency along which the cost falls for ever."""
        generators = self._generators
        reference = flint(self._vectors, generators.width)
        while not done():
            generators.tick()
            gains = (generators.matrix * self._dual(costs)).entries()
            for i, cost in costs.items():
                if i != ARTIFICIAL:
                    gains[i] -= cost * self.scale
            candidates = [i for i, gain in enumerate(gains) if gain > 0]
            if not candidates:
                break
            index = max(candidates, key=lambda i: gains[i] << generators.shifts[i])
            entering = self._coordinates(generators.rows[index])
            blocking = [p for p, entry in enumerate(entering) if entry > 0]
            if not blocking:
                ray = {i: -int(x) for i, x in zip(self.basis, entering, strict=True) if x}
                return ray | {index: int(self.scale)}
            self._pivot(self._leaving(blocking, entering, reference), index, generators.rows[index])
        return None

    def _leaving(self, tied: list[int], entering: list[Any], reference: Flint) -> int:
        """The ratio test, as if the target were perturbed along the phase's first basis.

        No two perturbed ratios are equal, so no basis recurs.
        """
        tied = _least(tied, self._coordinates(self._target), entering)
        if len(tied) > 1:
            for values in (reference * self._inverse).tolist():
                tied = _least(tied, values, entering)
                if len(tied) == 1:
                    break
        return tied[0]


def _least(positions: list[int], tops: Sequence[Any], bottoms: Sequence[Any]) -> list[int]:
    least = positions[:1]
    for p in positions[1:]:
        difference = tops[p] * bottoms[least[0]] - tops[least[0]] * bottoms[p]
        if difference < 0:
            least = [p]
        elif difference == 0:
            least.append(p)
    return least
