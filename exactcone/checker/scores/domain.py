"""The metrics and the set that a verdict is about.

Lower-is-better metrics are negated here, once. Evidence refers to the negated values; problems
and claims are in the user's own.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from math import floor
from operator import mul, sub
from typing import Any, cast

from exactcone.checker.cones.frame import Frame, check_frame
from exactcone.checker.core import reading as read
from exactcone.checker.core.arithmetic import collect, dot, primitive, read_column
from exactcone.checker.core.notation import counted, show
from exactcone.checker.core.reading import Rationals, Rejected, require
from exactcone.checker.scores.conditions import Condition, no_fall
from exactcone.checker.scores.domain_kinds import DOMAIN_KINDS
from exactcone.checker.scores.groups import read_pairing
from exactcone.checker.scores.hull import AffineHull, check_hull
from exactcone.checker.scores.pairs import Order, Pairs
from exactcone.checker.scores.regions import Constrained, Generated, Region


@dataclass(frozen=True)
class Move:
    """Two points of the domain; on a table also their rows.

    Both points hold 0 for a metric that either row lacks, so a change is one that is observed.
    ``filled`` is the change with the gaps filled, if they are.
    """

    start: Rationals
    end: Rationals
    rows: tuple[int, ...] = ()
    filled: Rationals | None = None

    @cached_property
    def change(self) -> Rationals:
        return list(map(sub, self.end, self.start))

    @property
    def scored(self) -> Rationals:
        """The change that a score sees."""
        return self.filled or self.change

    @property
    def falling(self) -> set[int]:
        """The metrics that would fall as scores."""
        return {j for j, x in enumerate(self.scored) if x < 0}


def rises(change: Rationals) -> bool:
    """Nothing falls and something rises."""
    return min(change, default=0) >= 0 and any(change)


def read_table(value: Any, width: int, signs: Sequence[int], rays: list[Rationals]) -> Generated:
    rows = [read.items(row, width) for row in read.items(value)]
    require(rows and width, "a table is empty")
    denominators = []

    def numerators(column: Sequence[Any], sign: int) -> list[int]:
        values, denominator = read_column(column)
        denominators.append(denominator)
        return values if sign > 0 else [-x for x in values]

    return Generated(collect(map(numerators, zip(*rows, strict=True), signs)), denominators, rays)


class Domain:
    """Named metrics on a feasible set. ``gaps`` has for each metric the rows that lack it.

    With ``rows_suffice``, a table that is compared by rows has no hull, and may have gaps if
    ``gaps_allowed``. A table with ``fills`` may have gaps too, and holds those values in them.
    """

    def __init__(
        self,
        problem: Any,
        hull: Any,
        version: int = 1,
        *,
        rows_suffice: bool = False,
        gaps_allowed: bool = False,
        fills: Any = None,
    ) -> None:
        keys = ["domain", "metrics", "lower_is_better", "set", "labels"]
        keys += ["groups", "periods"] if version > 1 else []
        kind, names, lower, region, labels, *paired = read.fields(problem, *keys)
        groups, periods = paired or (None, None)
        self.version = version
        self.kind = DOMAIN_KINDS[read.choice(kind, *DOMAIN_KINDS)]
        self.names = read.texts(names)
        self.width = read.width(len(self.names))
        require(0 < len(set(self.names)) == self.width, "the metrics need distinct names")
        flipped = set(read.indices(lower, self.width))
        self.signs = [-1 if j in flipped else 1 for j in range(self.width)]
        self.gaps: list[frozenset[int]] = [frozenset()] * self.width
        self.fills = None if fills is None else self.oriented(fills)
        require(fills is None or self.kind.compares_rows, "only a table's rows have gaps to fill")
        gaps_allowed = fills is not None or (gaps_allowed and version > 1)
        self._region = self._read_region(region, fills or ["0"] * self.width, gaps_allowed)
        self.incomplete = frozenset[int]().union(*self.gaps)
        require(self.kind.one_way == (periods is not None), "moves need periods")
        if self.kind.compares_rows:
            guides = [each.column for each in self._no_falls]
            self.pairing = read_pairing(groups, periods, self.table.points, guides)
        else:
            require(groups is None and not self.incomplete, "this needs a table's rows")
        self.labels = None if labels is None else read.texts(labels, self.table.points)
        self._hull: AffineHull | None = None
        if rows_suffice and self.kind.compares_rows:
            read.absent(hull)
        else:
            self._hull = check_hull(hull, self._region, self.width)

    def _read_region(self, value: Any, fills: list[str], gaps_allowed: bool) -> Region | None:
        if value == {"ball": "l2"}:
            require("ball" in self.kind.sets, "the ball is no polyhedron")
            return None
        if read.has(value, "points"):
            points, rays = read.fields(value, "points", "rays")
            rays = [self.oriented(ray) for ray in read.items(rays)]
            require(("rays" if rays else "points") in self.kind.sets, "the set is of another kind")
            # Testing for truth is much faster than comparing each text with None.
            if gaps_allowed and not all(all(read.items(row)) for row in read.items(points)):
                rows = [read.items(row, self.width) for row in points]
                columns = zip(*rows, strict=True)
                self.gaps = [frozenset(i for i, x in enumerate(c) if x is None) for c in columns]
                points = [[fills[j] if x is None else x for j, x in enumerate(r)] for r in rows]
            return read_table(points, self.width, self.signs, rays)
        require("constraints" in self.kind.sets, "this domain is not given by constraints")
        inequalities, equations = (
            [list(map(mul, row, [1, *self.signs])) for row in read.matrix(rows, self.width + 1)]
            for rows in read.fields(value, "inequalities", "equations")
        )
        opposites = [[-x for x in row] for row in equations]
        return Constrained([*inequalities, *equations, *opposites], self.width)

    @property
    def hull(self) -> AffineHull:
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
    def _no_falls(self) -> list[Condition]:
        return list(map(no_fall, self.table.columns, self.gaps))

    @cached_property
    def order(self) -> Order:
        """The table's rows, ordered by the metrics."""
        return Order(self.pairing.pairs, self._no_falls)

    @cached_property
    def complete_pairs(self) -> Pairs:
        return self.pairing.pairs.without(self.incomplete) if self.incomplete else self.order.pairs

    def within(self, falls: Rationals) -> list[Condition]:
        """For each metric, that it is not seen to fall by more than this."""
        require(min(falls) >= 0, "a fall is negative")
        metrics = zip(self.order.conditions, falls, self.table.denominators, strict=True)
        return [each.with_slack(floor(fall * q)) for each, fall, q in metrics]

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
        points = self.point(start), self.point(end)
        if not self.kind.compares_rows:
            return Move(*points)
        require(start == end or (start, end) in self.pairing.pairs, "the pair does not count")
        seen = [start not in gaps and end not in gaps for gaps in self.gaps]
        before, after = (list(map(mul, point, seen)) for point in points)
        filled = self.fills and list(map(sub, points[1], points[0]))
        return Move(before, after, (start, end), filled)

    def tolerance(self, value: Any) -> Rationals | None:
        if value is None:
            return None
        require(not self.kind.scale_free, "a tolerance means nothing on the hull")
        allowed = read.rationals(value, self.width)
        require(min(allowed) >= 0, "a tolerance is negative")
        return allowed

    def describe(self, *, any_filling: bool = True) -> str:
        """With ``any_filling``, the claims are true however the gaps are filled."""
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
        size += self.pairing.words if self.kind.compares_rows else ""
        if self.fills and self.incomplete:
            filled = zip(self.names, self.fills, self.signs, self.gaps, strict=True)
            values = (f"{show(x * sign)} for {name!r}" for name, x, sign, gaps in filled if gaps)
            size += (
                f" Gaps in {counted(len(self.incomplete), 'row')}: a metric is judged only on the "
                f"rows that have it, and in the scores a gap counts as {', '.join(values)}."
            )
        elif self.incomplete and any_filling:
            size += (
                f" Gaps in {counted(len(self.incomplete), 'row')}: a fall is one that is observed, "
                "and each verdict is true however they are filled, with the scores as they are."
            )
        return f"Domain {self.kind}, with {counted(self.width, 'metric')}{flipped}: {text}.{size}"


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
