"""The metrics and the set that a verdict is about, and scores on it.

Lower-is-better metrics are negated here, once. Evidence refers to the negated values; problems
and claims are in the user's own.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from operator import mul, sub
from typing import Any, cast

from exactcone.checker import reading as read
from exactcone.checker.arithmetic import Row, collect, common, dot, primitive
from exactcone.checker.domain_kinds import DOMAIN_KINDS
from exactcone.checker.frame import Frame, check_frame
from exactcone.checker.hull import Hull, check_hull
from exactcone.checker.notation import counted
from exactcone.checker.pairs import Order
from exactcone.checker.reading import Rationals, Rejected, require
from exactcone.checker.regions import Constrained, Generated, Region


@dataclass(frozen=True)
class Move:
    """Two points of the domain; on a table also their rows."""

    start: Rationals
    end: Rationals
    rows: tuple[int, ...] = ()

    @cached_property
    def change(self) -> Rationals:
        return list(map(sub, self.end, self.start))


def rises(change: Rationals) -> bool:
    """Nothing falls and something rises."""
    return min(change, default=0) >= 0 and any(change)


def read_table(value: Any, width: int, signs: Sequence[int], rays: list[Rationals]) -> Generated:
    rows = [read.items(row, width) for row in read.items(value)]
    require(rows and width, "a table is empty")
    denominators = []

    def numerators(column: Sequence[Any], sign: int) -> list[int]:
        values, denominator = common(*read.quotients(list(column)))
        denominators.append(denominator)
        return values if sign > 0 else [-x for x in values]

    return Generated(collect(map(numerators, zip(*rows, strict=True), signs)), denominators, rays)


class Domain:
    """Named metrics on a feasible set of the kind ``hull``, ``convex``, ``finite`` or ``ball``."""

    def __init__(self, problem: Any, hull: Any, *, rows_suffice: bool = False) -> None:
        kind, names, lower, region, labels = read.fields(
            problem, "domain", "metrics", "lower_is_better", "set", "labels"
        )
        self.kind = DOMAIN_KINDS[read.choice(kind, *DOMAIN_KINDS)]
        self.names = read.texts(names)
        self.width = read.width(len(self.names))
        require(0 < len(set(self.names)) == self.width, "the metrics need distinct names")
        flipped = set(read.indices(lower, self.width))
        self.signs = [-1 if j in flipped else 1 for j in range(self.width)]
        self._region = self._read_region(region)
        self.labels = None if labels is None else read.texts(labels, self.table.points)
        self._hull: Hull | None = None
        if rows_suffice and self.kind.compares_rows:
            read.absent(hull)
        else:
            self._hull = check_hull(hull, self._region, self.width)

    def _read_region(self, value: Any) -> Region | None:
        if value == {"ball": "l2"}:
            require("ball" in self.kind.sets, "the ball is no polyhedron")
            return None
        if read.has(value, "points"):
            points, rays = read.fields(value, "points", "rays")
            rays = [self.oriented(ray) for ray in read.items(rays)]
            require(("rays" if rays else "points") in self.kind.sets, "the set is of another kind")
            return read_table(points, self.width, self.signs, rays)
        require("constraints" in self.kind.sets, "this domain is not given by constraints")
        inequalities, equations = (
            [list(map(mul, row, [1, *self.signs])) for row in read.matrix(rows, self.width + 1)]
            for rows in read.fields(value, "inequalities", "equations")
        )
        opposites = [[-x for x in row] for row in equations]
        return Constrained([*inequalities, *equations, *opposites], self.width)

    @property
    def hull(self) -> Hull:
        if self._hull is None:
            raise Rejected("this evidence is not for a finite domain")
        return self._hull

    @property
    def region(self) -> Region:
        require(self.kind.has_faces, "this evidence is for a convex domain")
        return cast(Region, self._region)

    @property
    def table(self) -> Generated:
        require(isinstance(self._region, Generated), "the set is not given by points")
        return cast(Generated, self._region)

    @cached_property
    def order(self) -> Order:
        """The table's rows, ordered by the metrics."""
        return Order(self.table.columns, self.table.points)

    @cached_property
    def varying(self) -> list[int]:
        """The metrics that are not constant."""
        if self.kind.compares_rows:
            return [j for j, column in enumerate(self.table.columns) if min(column) < max(column)]
        return [j for j, row in enumerate(self.hull.rows) if any(row)]

    def oriented(self, value: Any) -> Rationals:
        """A point or a row of weights, from the user's signs to higher-is-better."""
        return list(map(mul, read.rationals(value, self.width), self.signs))

    def point(self, evidence: Any) -> Rationals:
        if self.kind.compares_rows:
            return self.table.generator(read.index(evidence, self.table.points))
        if self.kind.has_faces:
            return self.region.point(evidence)
        f = read.rationals(evidence, self.width)
        if self.kind.is_round:
            require(dot(f, f) <= 1, "a point is outside the ball")
        else:
            excess = self.hull.span.excess(primitive(list(map(sub, f, self.hull.origin))))
            require(not any(excess), "a point is outside the hull")
        return f

    def move(self, evidence: Any) -> Move:
        start, end = read.fields(evidence, "from", "to")
        return Move(
            self.point(start), self.point(end), (start, end) if self.kind.compares_rows else ()
        )

    def tolerance(self, value: Any) -> Rationals | None:
        if value is None:
            return None
        require(not self.kind.scale_free, "a tolerance means nothing on the hull")
        allowed = read.rationals(value, self.width)
        require(min(allowed) >= 0, "a tolerance is negative")
        return allowed

    def describe(self) -> str:
        if self._region is None:
            given = "the Euclidean unit ball"
        elif isinstance(self._region, Constrained):
            given = "the solutions of the certificate's constraints"
        else:
            given = f"the certificate's {counted(self._region.points, 'point')}"
            given += f" and {counted(len(self._region.rays), 'ray')}" if self._region.rays else ""
        if self.kind.scale_free:
            text = f"every feasible set inside the affine hull of {given}"
        elif self.kind.compares_rows:
            text = f"exactly {given}"
        else:
            text = f"the convex hull of {given}" if isinstance(self._region, Generated) else given
        lower = [repr(name) for name, sign in zip(self.names, self.signs, strict=True) if sign < 0]
        flipped = f" (lower is better for {', '.join(lower)})" if lower else ""
        size = (
            "" if self._hull is None else f" The affine hull has dimension {self.hull.span.rank}."
        )
        return f"Domain {self.kind}, with {counted(self.width, 'metric')}{flipped}: {text}.{size}"


@dataclass(frozen=True)
class Score:
    """A score made of ``published`` columns of a table, if any, and then of linear ``weights``."""

    domain: Domain
    weights: list[Rationals]
    published: Generated | None = None

    def with_metrics(self, chosen: Sequence[int]) -> "Score":
        read.limit_entries(len(chosen) * self.domain.width)
        units = [[int(i == j) for i in range(self.domain.width)] for j in chosen]
        return Score(self.domain, [*self.weights, *units], self.published)

    def along(self, direction: Rationals) -> Rationals:
        return [dot(row, direction) for row in self.weights]

    def change(self, move: Move) -> Rationals:
        if self.published is None:
            return self.along(move.change)
        start, end = map(self.published.generator, move.rows)
        return [*map(sub, end, start), *self.along(move.change)]

    @cached_property
    def rows(self) -> list[Row]:
        """The rows of V = AZ, primitive."""
        return collect(map(self.domain.hull.image, self.weights))

    @cached_property
    def order(self) -> Order:
        """The table's rows, ordered by the score."""
        table = self.domain.table
        read.limit_entries(len(self.weights) * table.points)
        linear = collect(table.values(row)[0] for row in self.weights)
        return Order([*(self.published.columns if self.published else []), *linear], table.points)

    def is_selection(self) -> bool:
        return all(sorted(row) == [0] * (len(row) - 1) + [1] for row in self.weights)

    def is_nonnegative(self) -> bool:
        return all(x >= 0 for row in self.weights for x in row)


class SharedFrame:
    """The frame of Z, checked once for all the designs that rest on it."""

    def __init__(self, evidence: Any, domain: Domain) -> None:
        self._evidence, self._domain = evidence, domain
        self._frame: Frame | None = None

    def __call__(self) -> Frame:
        if self._frame is None:
            hull = self._domain.hull
            self._frame = check_frame(self._evidence, hull.rows, hull.span.rank)
        return self._frame

    def check_used(self) -> None:
        require(self._evidence is None or self._frame is not None, "the frame is never used")
