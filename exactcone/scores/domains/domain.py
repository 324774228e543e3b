"""The set that a verdict is about, and scores on it.

Lower-is-better metrics are negated on the way in, and ``in_user_signs`` turns them back.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from operator import add, mul, sub
from typing import TYPE_CHECKING, Any, NamedTuple

from exactcone.checker.scores.domain_kinds import DOMAIN_KINDS
from exactcone.cones.frame import Frame, find_frame
from exactcone.cones.reduction import conflict, homogenise
from exactcone.cones.representation import Representation
from exactcone.exact.errors import InputError
from exactcone.exact.numbers import Column, Matrix, Number, Vector, show_all
from exactcone.exact.programs import Program
from exactcone.exact.run import Run
from exactcone.exact.shapes import (
    FrameEvidence,
)
from exactcone.exact.vectors import Row, inner, negated, unit
from exactcone.formulas.expression import WeightedSum
from exactcone.scores.domains import hull
from exactcone.scores.domains.constrained import Constrained
from exactcone.scores.domains.generated import Generated
from exactcone.scores.domains.metrics import DomainName, Metrics, Points, UnitBall
from exactcone.scores.domains.pairing import Pairing
from exactcone.scores.domains.problem import constraints, generators, state_problem
from exactcone.scores.domains.regions import Region, SparseVector
from exactcone.scores.shapes import (
    DesignEvidence,
    PairShape,
)

if TYPE_CHECKING:
    from exactcone.scores.domains.pairs import Order
    from exactcone.scores.domains.ranked import Ranked


class Move(NamedTuple):
    """Two points of the domain, and the evidence that they are."""

    start: Vector
    end: Vector
    evidence: PairShape

    @property
    def change(self) -> Vector:
        return tuple(map(sub, self.end, self.start))

    @property
    def falling(self) -> frozenset[int]:
        return frozenset(j for j, x in enumerate(self.change) if x < 0)


class Ruling(NamedTuple):
    """``holds``, ``fails`` or ``undecided``, with its evidence and any counterexample."""

    status: str
    evidence: Any = None
    counterexample: Move | None = None


class Domain:
    """Metrics on one domain, with higher better throughout."""

    def __init__(self, metrics: Metrics, kind: DomainName, run: Run) -> None:
        self.kind, self.run = DOMAIN_KINDS[kind], run
        self.problem = state_problem(metrics, kind)
        self.width = len(metrics.names)
        self.signs = [-1 if name in metrics.lower_is_better else 1 for name in metrics.names]
        self._metrics, given = metrics, metrics.region
        # For each metric, the rows that lack it.
        self.gaps = (isinstance(given, Points) and given.gaps) or (frozenset(),) * self.width
        self.incomplete = frozenset[int]().union(*self.gaps)
        self.is_filled, self.constraints = metrics.fills is not None, metrics.constraints
        self._ranked: dict[object, tuple[object, Ranked]] = {}
        self._region: Generated | Constrained | None
        if isinstance(given, UnitBall):
            self._region = None
        elif isinstance(given, Representation) and given.kind == "H":
            self._region = self._constrained(given, metrics.labels)
        else:
            columns, count = generators(given)
            oriented = [
                column if sign > 0 else replace(column, numerators=negated(column.numerators))
                for column, sign in zip(columns, self.signs, strict=True)
            ]
            self._region = Generated(oriented, count, run)

    def _constrained(self, given: Representation, labels: Sequence[str] | None) -> Constrained:
        cone = homogenise(given)
        if weights := conflict(cone, self.run):
            names = [labels[i] if labels else f"row {i + 1}" for i in cone.stems(list(weights))]
            listed = "".join(f"\n  {name}" for name in dict.fromkeys(names))
            raise InputError(
                f"the feasible set is empty, because these constraints conflict:{listed}"
            )
        inequalities, equations = (
            [(given.rows[i][0], *self.oriented(given.rows[i][1:])) for i in each]
            for each in constraints(given)
        )
        opposites = [tuple(-x for x in row) for row in equations]
        return Constrained([*inequalities, *equations, *opposites], self.width, self.run)

    @property
    def region(self) -> Region:
        assert self._region is not None
        return self._region

    @property
    def has_table(self) -> bool:
        """Whether the set is given by points alone."""
        return isinstance(self._region, Generated) and self._region.points == self._region.size

    @property
    def table(self) -> Generated:
        assert isinstance(self._region, Generated)
        return self._region

    @cached_property
    def hull(self) -> hull.AffineHull:
        if isinstance(self._region, Generated):
            return hull.of_generators(self._region)
        if isinstance(self._region, Constrained):
            return hull.of_constraints(self._region, self.run)
        return hull.of_ball(self.width)

    @cached_property
    def frame(self) -> Frame:
        """The frame of the rows of Z."""
        return find_frame(self.hull.rows, self.hull.rank, self.run)

    def frame_evidence(self, designs: Iterable[DesignEvidence]) -> FrameEvidence | None:
        """A certificate holds the frame just if a lower bound rests on it."""
        used = any(design["lower_bound"]["by"] == "cone" for design in designs)
        return self.frame.evidence if used else None

    @cached_property
    def order(self) -> Order:
        """The table's rows, ordered by the metrics."""
        from exactcone.scores.domains.pairs import Order
        from exactcone.scores.domains.ranked import Ranked

        return Order(list(map(Ranked.of, self.table.columns, self.gaps)), self.pairing, self.run)

    def ranked(self, score: Column | Vector) -> Ranked:
        """A published column, or the values of a row of weights. Each is ranked only once."""
        from exactcone.scores.domains.ranked import Ranked

        key = id(score) if isinstance(score, Column) else score
        if key not in self._ranked:
            column = score if isinstance(score, Column) else Column(*self.table.values(score))
            self._ranked[key] = score, Ranked.of(column)
        return self._ranked[key][1]

    def falling(self, start: int, end: int) -> frozenset[int]:
        """The metrics that would fall between two rows if they were scores."""
        return (self.metrics.order if self.incomplete else self.order).falling(start, end)

    def observed(self, start: int, end: int) -> Vector:
        """Each metric's change between two rows, or 0 where one of them lacks it."""
        columns = zip(self.table.columns, self.gaps, strict=True)
        return tuple(
            0 if start in gaps or end in gaps else c[end] - c[start] for c, gaps in columns
        )

    @cached_property
    def complete_order(self) -> Order:
        """The same on the pairs of complete rows."""
        return self.order.without(self.incomplete)

    @cached_property
    def pairing(self) -> Pairing:
        return Pairing.of(self._metrics, self.table.points)

    @cached_property
    def groups(self) -> list[list[int]]:
        """The rows of each group. Without groups, all rows are one."""
        members: dict[str, list[int]] = {}
        for i in range(self.table.points):
            key = self._metrics.groups.values[i] if self._metrics.groups else ""
            members.setdefault(key, []).append(i)
        return list(members.values())

    @cached_property
    def varying(self) -> list[int]:
        """The metrics that are not constant."""
        if self.kind.compares_rows:
            return [j for j, c in enumerate(self.order.columns) if c.levels[0] < c.levels[-1]]
        return [j for j, row in enumerate(self.hull.basis) if any(row)]

    @cached_property
    def metrics(self) -> Score:
        """The metrics themselves, as a score."""
        return Score(self, ()).with_metrics(range(self.width))

    def range(self, j: int) -> Number | None:
        """The largest less the least value of a metric; None if it is unbounded."""
        if self._region is None:
            return 2
        if gaps := self.gaps[j]:
            column = self.table.columns[j]
            values = [x for i, x in enumerate(column.numerators) if i not in gaps] or [0]
            return Fraction(max(values) - min(values), column.denominator)
        if self.has_table:
            return self.table.ranges[j]
        return self.region.widest(unit(j, self.width), ()).gain

    def selection(self, chosen: Iterable[int]) -> Score:
        return Score(self, ()).with_metrics(chosen)

    def oriented(self, vector: Sequence[Number]) -> Vector:
        return tuple(map(mul, vector, self.signs))

    def in_user_signs(self, vector: Vector) -> list[str]:
        return show_all(self.oriented(vector))

    def claimed_move(self, move: Move) -> PairShape:
        if self.kind.compares_rows:
            points, rows = self.problem["set"]["points"], move.evidence
            return {"from": list(points[rows["from"]]), "to": list(points[rows["to"]])}
        return {"from": self.in_user_signs(move.start), "to": self.in_user_signs(move.end)}

    def weighted_sum(self, weights: Sequence[Number], constant: Number = 0) -> WeightedSum:
        return WeightedSum.of(self._metrics.names, weights, constant)

    def rescaled(self, weights: Vector) -> Column:
        """Each row's score, with its weights scaled up for its gaps."""
        factors = self.weighted_sum(weights).rescaling(self.gaps)
        values, scale = self.table.values(weights)
        return Column.of([Fraction(x, scale) * (factors.get(i) or 1) for i, x in enumerate(values)])

    def pair_of_rows(self, start: int, end: int) -> PairShape:
        """The evidence for a move between two rows, on a domain given by points."""
        if self.kind.compares_rows:
            return {"from": start, "to": end}
        return {"from": {str(start): "1"}, "to": {str(end): "1"}}

    def move_between_rows(self, start: int, end: int) -> Move:
        evidence = self.pair_of_rows(start, end)
        return Move(self.table.generator(start), self.table.generator(end), evidence)

    def move_in_region(self, start: SparseVector, end: SparseVector) -> Move:
        region = self.region
        evidence: PairShape = {"from": region.evidence(start), "to": region.evidence(end)}
        return Move(region.place(start), region.place(end), evidence)

    def move_along(self, g: Row) -> Move:
        """A move in a direction of the hull, on the ``hull`` or the ``ball`` domain."""
        start, length = self.hull.origin, sum(map(abs, g)) if self.kind.is_round else 1
        return move_between(start, tuple(map(add, start, (Fraction(x, length) for x in g))))


def move_between(start: Vector, end: Vector) -> Move:
    """A move on a domain whose points speak for themselves."""
    return Move(start, end, {"from": show_all(start), "to": show_all(end)})


@dataclass(frozen=True)
class Score:
    """``published`` columns of a table, if any, and then linear ``weights``: the rows of A."""

    domain: Domain
    weights: Matrix
    published: tuple[Column, ...] = ()

    def with_metrics(self, chosen: Iterable[int]) -> Score:
        units = tuple(unit(j, self.domain.width) for j in chosen)
        return replace(self, weights=self.weights + units)

    @property
    def conformed(self) -> Score:
        """The nearest score that obeys the constraints."""
        domain = self.domain
        return Score(domain, domain.constraints.conformed(self.weights, domain.width))

    def along(self, direction: Vector) -> Vector:
        return tuple(inner(row, direction) for row in self.weights)

    @property
    def is_nonnegative(self) -> bool:
        return all(x >= 0 for row in self.weights for x in row)

    @cached_property
    def rows(self) -> list[Row]:
        """The rows of V = AZ, primitive."""
        return [self.domain.hull.image(row) for row in self.weights]

    @cached_property
    def cone(self) -> Program:
        """The cone K_V."""
        return Program(self.rows, self.domain.hull.rank, self.domain.run)

    @cached_property
    def order(self) -> Order:
        """The table's rows, ordered by the score."""
        metrics = self.domain.order
        columns = [*map(self.domain.ranked, self.published)]
        for row in self.weights:
            is_metric = row.count(0) == len(row) - 1 and 1 in row
            if is_metric and not self.domain.gaps[row.index(1)]:
                columns.append(metrics.columns[row.index(1)])
            else:
                columns.append(self.domain.ranked(row))
        return metrics.by(columns)
