"""A polyhedron given by points and rays. Inequality i says that generator i has weight ≥ 0."""

from collections.abc import Sequence, Set
from fractions import Fraction
from functools import cached_property
from operator import ge
from typing import Any

from exactcone.exact.evidence import sparse
from exactcone.exact.numbers import Column, Vector
from exactcone.exact.programs import Inside, Optimum, Outside, Program
from exactcone.exact.run import Run
from exactcone.exact.vectors import Row, bits, cleared, mixture, negated, primitive, unit
from exactcone.scores.domains.regions import Face, SparseVector, Support, Widest


class Generated:
    """The columns hold the ``points`` first and then the rays. See ``Region`` for the methods."""

    def __init__(self, columns: Sequence[Column], points: int, run: Run) -> None:
        self.columns, self.points, self._run = columns, points, run
        self.size, self.width = len(columns[0]), len(columns)
        self._values: dict[Vector, tuple[Sequence[int], int]] = {}
        self._rivals: dict[tuple[Vector, ...], dict[int, int]] = {}

    def generator(self, i: int) -> Vector:
        return tuple(column[i] for column in self.columns)

    @cached_property
    def _machine_columns(self) -> tuple[Any, int]:
        import numpy as np

        columns = self.columns
        return np.array([column.array for column in columns]), max(x.bits for x in columns)

    def values(self, c: Vector) -> tuple[Sequence[int], int]:
        """c·x for each generator x, as numerators over one denominator."""
        used = [j for j, x in enumerate(c) if x]
        factors, scale = cleared([Fraction(c[j], self.columns[j].denominator) for j in used])
        if factors == (1,):
            return self.columns[used[0]].numerators, scale
        import numpy as np

        array, size = self._machine_columns
        kind = np.int64 if size + bits(factors) + len(used).bit_length() < 63 else object
        return (np.array(factors, dtype=kind) @ array[used].astype(kind)).tolist(), scale

    def _kept_values(self, c: Vector) -> tuple[Sequence[int], int]:
        if c not in self._values:
            self._values[c] = self.values(c)
        return self._values[c]

    def spread(self, c: Vector) -> Fraction:
        """The largest less the least value of c·p among the points."""
        values, scale = self.values(c)
        return Fraction(max(values[: self.points]) - min(values[: self.points]), scale)

    @cached_property
    def ranges(self) -> list[Fraction]:
        """The spread of each metric."""
        return [self.spread(unit(j, self.width)) for j in range(self.width)]

    def _images(self, functions: Sequence[Vector]) -> tuple[list[Row], list[int]]:
        found = [self._kept_values(c) for c in functions]
        rows = list(zip(*(values for values, _ in found), strict=True)) or [()] * self.size
        return rows, [scale for _, scale in found]

    def place(self, vector: SparseVector) -> Vector:
        return mixture(((w, self.generator(i)) for i, w in vector.items()), self.width)

    def evidence(self, vector: SparseVector) -> Any:
        return sparse(vector)

    def is_loose(self, inequality: int, point: SparseVector) -> bool:
        return inequality in point

    def face(self, tight: Set[int]) -> Face:
        first = next((i for i in range(self.points) if i not in tight), None)
        return Face(None if first is None else {first: 1}, None)

    def _dominated(self, functions: Sequence[Vector]) -> dict[int, int]:
        """For each point that another point dominates in these functions, one such point."""
        key = tuple(functions)
        if key not in self._rivals:
            rows, _ = self._images(functions)
            front: list[int] = []
            rivals = self._rivals[key] = {}
            for i in sorted(range(self.points), key=rows.__getitem__, reverse=True):
                above = (t for t in front if all(map(ge, rows[t], rows[i])) and rows[t] != rows[i])
                if (rival := next(above, None)) is None:
                    front.append(i)
                else:
                    rivals[i] = rival
        return self._rivals[key]

    def outdone(self, scores: Sequence[Vector]) -> dict[int, SparseVector]:
        return {i: {i: -1, rival: 1} for i, rival in self._dominated(scores).items()}

    def widest(self, c: Vector, rising: Sequence[Vector], tight: Set[int] | None = None) -> Widest:
        images, scales = self._images(rising)
        gains, scale = self._kept_values(c)
        # A search over faces asks again and again, so there it pays to drop useless ends.
        useless = () if tight is None else self._dominated([*rising, c])
        starts = [i for i in range(self.size) if tight is None or i not in tight]
        ends = [i for i in range(self.size) if i not in useless]
        size = len(rising) + 2
        rows = [(int(i < self.points), 0, *negated(images[i])) for i in starts]
        rows += [(0, int(i < self.points), *images[i]) for i in ends]
        rows += [negated(unit(t, size)) for t in range(2, size)]
        costs = [gains[i] for i in starts] + [-gains[i] for i in ends] + [0] * len(rising)
        answer = Program(rows, size, self._run).minimize(costs, (1, 1) + (0,) * len(rising))
        assert not isinstance(answer, Outside)
        start: SparseVector = {i: w for t, i in enumerate(starts) if (w := answer.weights.get(t))}
        end: SparseVector = {
            i: w for t, i in enumerate(ends, len(starts)) if (w := answer.weights.get(t))
        }
        if not isinstance(answer, Optimum):
            return Widest(start, end, None, {}, None, None)
        b: SparseVector = {t: y * scales[t] / scale for t, y in enumerate(answer.dual[2:]) if y}
        return Widest(start, end, -answer.value / scale, b, None, None)

    def support(self, scores: Sequence[Vector], waived: Set[int]) -> Support | SparseVector:
        images, scales = self._images(scores)
        dominated, size = self._dominated(scores), len(scores) + 2
        signed = [(i, 1) for i in range(self.size) if i not in dominated]
        signed += [(i, -1) for i in sorted(waived)]
        rows = [tuple(s * x for x in (int(i < self.points), *images[i], 0)) for i, s in signed]
        rows += [(0, *negated(unit(t, len(scores))), 1) for t in range(len(scores))]
        (answer,) = Program(rows, size, self._run).decide([unit(size - 1, size)])
        if isinstance(answer, Inside):
            direction: SparseVector = {}
            for t, (i, sign) in enumerate(signed):
                direction[i] = direction.get(i, 0) + sign * answer.weights.get(t, 0)
            return {i: w for i, w in direction.items() if w}
        weights = primitive([-y * s for y, s in zip(answer.separator[1:-1], scales, strict=True)])
        values, _ = self.values(mixture(zip(weights, scores, strict=True), self.width))
        top = max(values[: self.points])
        active = {i for i, value in enumerate(values) if value < (top if i < self.points else 0)}
        return Support(weights, active, None)
