"""A polyhedron given by inequalities b + a·f ≥ 0."""

from collections.abc import Iterable, Mapping, Sequence, Set
from fractions import Fraction
from functools import cached_property
from typing import Any

from exactcone.exact.evidence import sparse
from exactcone.exact.numbers import Number, Vector, show_all
from exactcone.exact.programs import Inside, Optimum, Outside, Program, Unbounded
from exactcone.exact.run import Run
from exactcone.exact.vectors import cleared, inner, mixture, negated, unit
from exactcone.scores.domains.regions import Face, SparseVector, Support, Widest


class Constrained:
    """An equation is given as two inequalities. See ``Region`` for the methods."""

    def __init__(self, rows: Sequence[Vector], width: int, run: Run) -> None:
        self.width, self.size, self._run = width, len(rows), run
        whole = [cleared(row) for row in rows]
        self.rows, self._scales = [row for row, _ in whole], [scale for _, scale in whole]

    def place(self, vector: SparseVector) -> Vector:
        return tuple(vector.get(j, 0) for j in range(self.width))

    def evidence(self, vector: SparseVector) -> Any:
        return show_all(self.place(vector))

    def is_loose(self, inequality: int, point: SparseVector) -> bool:
        return inner(self.rows[inequality], (1, *self.place(point))) > 0

    def outdone(self, scores: Sequence[Vector]) -> dict[int, SparseVector]:
        return {}

    def _signed(self, tight: Iterable[int] = ()) -> list[tuple[int, int]]:
        """Each inequality with the signs that its multiplier may have."""
        return [(i, 1) for i in range(len(self.rows))] + [(i, -1) for i in sorted(tight)]

    def _multipliers(
        self,
        signed: list[tuple[int, int]],
        weights: Mapping[int, Number],
        divisor: int,
        at: int = 0,
    ) -> Any:
        """Evidence from the weights of the signed integer rows, which start at index ``at``."""
        total: SparseVector = {}
        for t, (i, sign) in enumerate(signed, at):
            if t in weights:
                total[i] = total.get(i, 0) + Fraction(sign * weights[t] * self._scales[i], divisor)
        return sparse({i: u for i, u in total.items() if u})

    @cached_property
    def _normals(self) -> Program:
        return Program([row[1:] for row in self.rows], self.width, self._run)

    def bound(self, c: Vector) -> Any:
        """Evidence for the maximum of a function that is bounded on the polyhedron."""
        target, scale = cleared(c)
        answer = self._normals.minimize([row[0] for row in self.rows], negated(target))
        assert isinstance(answer, Optimum)
        return self._multipliers(self._signed(), answer.weights, scale)

    def face(self, tight: Set[int]) -> Face:
        signed, trivial = self._signed(tight), unit(0, self.width + 1)
        rows = [tuple(sign * x for x in self.rows[i]) for i, sign in signed]
        (answer,) = Program(rows, self.width + 1, self._run).decide([negated(trivial)])
        if isinstance(answer, Inside):
            return Face(None, self._multipliers(signed, answer.weights, 1))
        lead, *point = answer.separator
        return Face({j: Fraction(x, lead) for j, x in enumerate(point)}, None)

    def widest(self, c: Vector, rising: Sequence[Vector], tight: Set[int] | None = None) -> Widest:
        """Solves the dual, whose variables are the multipliers and whose own dual is the move."""
        target, scale = cleared(c)
        functions = [cleared(function) for function in rising]
        ends, starts, zero = self._signed(), self._signed(tight or ()), (0,) * self.width
        rows = [row + negated(row) for row, _ in functions]
        rows += [self.rows[i][1:] + zero for i, _ in ends]
        rows += [zero + tuple(sign * x for x in self.rows[i][1:]) for i, sign in starts]
        costs = [0] * len(rising) + [sign * self.rows[i][0] for i, sign in ends + starts]
        answer = Program(rows, 2 * self.width, self._run).minimize(costs, negated(target) + target)
        assert not isinstance(answer, Unbounded)
        both = answer.separator if isinstance(answer, Outside) else [-y for y in answer.dual]
        end: SparseVector = dict(enumerate(both[: self.width]))
        start: SparseVector = dict(enumerate(both[self.width :]))
        if isinstance(answer, Outside):
            return Widest(start, end, None, {}, None, None)
        weights, k = answer.weights, len(rising)
        return Widest(
            start,
            end,
            answer.value / scale,
            {t: weights[t] * functions[t][1] / scale for t in range(k) if t in weights},
            self._multipliers(ends, weights, scale, k),
            self._multipliers(starts, weights, scale, k + len(ends)),
        )

    def support(self, scores: Sequence[Vector], waived: Set[int]) -> Support | SparseVector:
        functions = [cleared(score) for score in scores]
        signed = [(i, 1) for i in range(len(self.rows)) if i not in waived]
        rows = [row for row, _ in functions] + [self.rows[i][1:] for i, _ in signed]
        target = tuple(map(int, mixture(((-1, row) for row, _ in functions), self.width)))
        (answer,) = Program(rows, self.width, self._run).decide([target])
        if isinstance(answer, Outside):
            return dict(enumerate(answer.separator))
        weights, k = answer.weights, len(scores)
        return Support(
            tuple((answer.multiple + weights.get(t, 0)) * s for t, (_, s) in enumerate(functions)),
            {i for t, (i, _) in enumerate(signed, k) if t in weights},
            self._multipliers(signed, weights, 1, k),
        )
