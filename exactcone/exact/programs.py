"""Certified linear programs over the nonnegative combinations of integer rows.

Floats may suggest a basis. It is solved exactly, and where it is wrong the exact simplex method
continues from it.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cached_property
from itertools import chain
from math import gcd
from typing import Any, NamedTuple

from exactcone.exact.matrices import Flint, coordinates_in, independent, row_space, submatrices
from exactcone.exact.run import Run
from exactcone.exact.simplex import Generators, Tableau, adjugate
from exactcone.exact.vectors import (
    Coefficients,
    Row,
    coprime,
    dot,
    negated,
    padded,
    restricted,
    unit,
)

Hint = Sequence[int]


class Inside(NamedTuple):
    """The rows with these positive weights sum to ``multiple`` times the target."""

    weights: Coefficients
    multiple: int


class Outside(NamedTuple):
    """The separator is nonnegative on every row and negative on the target."""

    separator: Row


class Optimum(NamedTuple):
    """A cheapest combination, and a dual vector y with y·row ≤ cost that attains its value."""

    weights: dict[int, Fraction]
    dual: tuple[Fraction, ...]
    value: Fraction


class Unbounded(NamedTuple):
    """The rows with these positive weights sum to zero, at a negative cost."""

    weights: Coefficients


def _inside(weights: Mapping[int, int], multiple: int) -> Inside:
    divisor = gcd(multiple, *weights.values())
    return Inside({i: w // divisor for i, w in weights.items() if w}, multiple // divisor)


class Program:
    """Questions about the cone of some rows.

    >>> Program([(1, 0), (1, 2)], 2, Run()).decide([(2, 2), (0, 1)])
    [Inside(weights={0: 1, 1: 1}, multiple=1), Outside(separator=(2, -1))]
    """

    def __init__(self, rows: Sequence[Row], width: int, run: Run) -> None:
        self._run, self._width = run, width
        self._space = row_space(rows, width)
        self._rows = restricted(rows, self._space.free, width)
        self._first = {row: i for i, row in reversed(list(enumerate(rows)))}

    @cached_property
    def _generators(self) -> Generators:
        return Generators(self._rows, self._space.rank, self._run.tick)

    @cached_property
    def _start(self) -> tuple[Flint, Any]:
        return adjugate([self._rows[i] for i in self._space.rows])

    def _tableau(self, target: Row, hint: Hint | None) -> Tableau:
        if not hint:
            return Tableau(self._generators, target, self._space.rows, self._start)
        order = [i for i in hint if 0 <= i < len(self._rows)] + self._space.rows
        basis = [order[t] for t in independent([self._rows[i] for i in order], len(target))]
        return Tableau(self._generators, target, basis, adjugate([self._rows[i] for i in basis]))

    def _outside(self, separator: Row) -> Outside:
        return Outside(coprime(padded(separator, self._space.free, self._width)))

    def _beyond_span(self, target: Row) -> Outside | None:
        excess = self._space.excess(target) if self._space.relations else ()
        for t, value in enumerate(excess):
            if value:
                normal = self._space.pull_back(unit(t, len(excess)))
                return Outside(normal if value < 0 else negated(normal))
        return None

    def _evident(self, target: Row, without: int | None) -> Inside | Outside | None:
        if (i := self._first.get(target, without)) != without and any(target):
            assert i is not None
            return Inside({i: 1}, 1)
        return self._beyond_span(target) if any(target) else Inside({}, 1)

    def decide(
        self,
        targets: Sequence[Row],
        *,
        without: Sequence[int] | None = None,
        hints: Sequence[Hint | None] | None = None,
    ) -> list[Inside | Outside]:
        """Whether each target is in the cone; ``without`` names for each a row that it may not use.

        With no row left out, a separator of a target in the rows' span is the normal of a facet.
        """
        barred: Sequence[int | None] = without or [None] * len(targets)
        answers = {
            t: answer
            for t, target in enumerate(targets)
            if (answer := self._evident(target, barred[t])) is not None
        }
        vectors = restricted(targets, self._space.free, self._width)
        bases = {t: hints[t] if hints else None for t in range(len(targets)) if t not in answers}
        unhinted = [t for t, hint in bases.items() if hint is None]
        if len(self._rows) == self._space.rank:
            bases.update(dict.fromkeys(unhinted, self._space.rows))
        elif unhinted and self._run.proposes((len(self._rows) + len(unhinted)) * self._space.rank):
            from exactcone.exact.proposals import membership

            left_out = [without[t] for t in unhinted] if without else None
            proposed = membership.bases(
                self._rows, [vectors[t] for t in unhinted], left_out, self._run
            )
            bases.update(zip(unhinted, proposed, strict=False))
        answers |= self._solve_bases(
            {t: b for t, b in bases.items() if b and barred[t] not in b}, vectors
        )

        hard = [t for t in bases if t not in answers]
        for done, t in enumerate(hard):
            tableau = self._tableau(vectors[t], bases[t])
            separator = tableau.make_feasible(barred[t])
            if separator is None:
                answers[t] = _inside(tableau.weights(), int(tableau.scale))
            else:
                answers[t] = self._outside(separator)
            self._run.report("exact simplex", done, len(hard))
        return [answers[t] for t in range(len(targets))]

    def _solve_bases(self, bases: Mapping[int, Hint], vectors: list[Row]) -> dict[int, Inside]:
        """The targets that their suggested basis generates; one solve serves all who share it."""
        rank, valid = self._space.rank, frozenset(range(len(self._rows)))
        sharing: dict[Row, dict[int, Row]] = defaultdict(dict)
        for t, basis in bases.items():
            sharing[tuple(sorted(basis))][t] = vectors[t]
        groups = [
            (basis, [self._rows[i] for i in basis], targets)
            for basis, targets in sorted(sharing.items())
            if len(basis) == rank and valid.issuperset(basis)
        ]
        size = 1 + 400_000 // (rank**3 // 16 + 100)
        tasks = [groups[i : i + size] for i in range(0, len(groups), size)]
        return dict(chain.from_iterable(self._run.map(_solve, tasks, "exact solves")))

    def combinations(self, targets: Sequence[Row]) -> list[Inside]:
        """A combination for each target, all of which are known to lie in the cone."""
        answers = [answer for answer in self.decide(targets) if isinstance(answer, Inside)]
        if len(answers) < len(targets):
            raise ArithmeticError("a vector that should lie in a cone does not")
        return answers

    def minimize(self, costs: Sequence[int], target: Row) -> Optimum | Unbounded | Outside:
        """The cheapest nonnegative combination of the rows that gives the target."""
        if beyond := self._beyond_span(target):
            return beyond
        (vector,) = restricted([target], self._space.free, self._width)
        hint = None
        if len(vector) >= 12 and self._run.proposes(len(self._rows) * len(vector) // 40):
            from exactcone.exact.proposals import programs

            hint = programs.basis(self._rows, costs, vector)
        if not vector:
            falling = [i for i, cost in enumerate(costs) if cost < 0]
            zero = (Fraction(0),) * self._width
            return Unbounded({falling[0]: 1}) if falling else Optimum({}, zero, Fraction(0))
        tableau = self._tableau(vector, hint)
        if (separator := tableau.make_feasible(None)) is not None:
            return self._outside(separator)
        tableau.drop_artificial()
        prices = {i: cost for i, cost in enumerate(costs) if cost}
        if (ray := tableau.descend(prices)) is not None:
            return Unbounded(ray)
        scale = int(tableau.scale)
        dual = padded(tableau.dual(prices), self._space.free, self._width)
        return Optimum(
            {i: Fraction(w, scale) for i, w in tableau.weights().items()},
            tuple(Fraction(y, scale) for y in dual),
            Fraction(dot(dual, target), scale),
        )


def _solve(groups: list[tuple[Row, list[Row], dict[int, Row]]]) -> list[tuple[int, Inside]]:
    """Each group has a basis, by its indices and by its rows, and some numbered targets."""
    found = []
    rows = {i: row for indices, basis, _ in groups for i, row in zip(indices, basis, strict=True)}
    rank = len(groups[0][0])
    bases = submatrices(rows, (indices for indices, _, _ in groups), rank, rank)
    for (order, basis), (_, _, targets) in zip(bases, groups, strict=True):
        with suppress(ZeroDivisionError):
            solutions, multiple = coordinates_in(basis, list(targets.values()))
            for t, x in zip(targets, solutions, strict=True):
                if min(x) >= 0:
                    found.append((t, _inside(dict(sorted(zip(order, x, strict=True))), multiple)))
    return found
