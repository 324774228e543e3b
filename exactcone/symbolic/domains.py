"""Named metrics on a domain, the hull in free symbols, scores, and moves between two points.

Vectors hold the negated values of lower-is-better metrics; what is printed is in the user's signs.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from sympy import QQ

from exactcone.checker.scores.domain_kinds import DOMAIN_KINDS
from exactcone.documents import notation
from exactcone.documents.notation import counted
from exactcone.exact.evidence import Json
from exactcone.symbolic.forms import (
    Form,
    Rational,
    Span,
    Vector,
    at,
    minus,
    rationals,
    require,
    scaled,
    span_of,
    unit,
    values,
)
from exactcone.symbolic.proof import (
    Math,
    Proof,
    join,
    linear,
    listed,
    name,
    number,
    symbol,
    symbols,
    words,
)
from exactcone.symbolic.regions import Constraints, Generators, Region, spread


class Move(NamedTuple):
    """Two points of the domain, and on ``finite`` their rows."""

    start: Vector
    end: Vector
    rows: tuple[int, int] | None = None

    @property
    def change(self) -> Vector:
        return minus(self.end, self.start)


class Domain:
    """``hull`` and ``origin`` are known once ``show_hull`` has run."""

    hull: Span
    origin: Vector

    def __init__(self, problem: Json) -> None:
        self.kind = DOMAIN_KINDS[problem["domain"]]
        self.names: list[str] = problem["metrics"]
        self.labels: list[str] | None = problem["labels"]
        self.width = len(self.names)
        self.signs = [-1 if j in problem["lower_is_better"] else 1 for j in range(self.width)]
        self.symbols = [name(each) for each in self.names]
        self._set = problem["set"]
        self._groups, self._periods = problem.get("groups"), problem.get("periods")

    def flipped(self, v: Vector) -> Vector:
        """From the user's signs to higher-is-better, or back."""
        return [sign * x for sign, x in zip(self.signs, v, strict=True)]

    def oriented(self, texts: list[str]) -> Vector:
        return self.flipped(rationals(texts))

    def write(self, c: Vector, constant: Rational = 0) -> Math:
        return linear(zip(self.flipped(c), self.symbols, strict=True), constant)

    @cached_property
    def table(self) -> Generators:
        points, rays = (list(map(self.oriented, self._set[key])) for key in ("points", "rays"))
        return Generators(points, rays, self.write)

    @cached_property
    def region(self) -> Region:
        if "points" in self._set:
            return self.table
        inequalities, equations = (
            [[*rationals(row[:1]), *self.oriented(row[1:])] for row in self._set[key]]
            for key in ("inequalities", "equations")
        )
        rows = [*inequalities, *equations, *(scaled(-1, row) for row in equations)]
        return Constraints(rows, self.width, self.write)

    @cached_property
    def metrics(self) -> Score:
        """The metrics themselves, as a score."""
        rows = [
            Form(join("Δ", self.symbols[j]), unit(j, self.width), sign)
            for j, sign in enumerate(self.signs)
        ]
        return Score(self, rows)

    @cached_property
    def varying(self) -> list[int]:
        return [j for j, z in enumerate(self.hull.Z) if any(z)]

    def introduce(self, proof: Proof) -> None:
        proof.heading("The metrics")
        proof.say(
            f"The domain is {self.kind}, with {counted(self.width, 'metric')}. "
            "Δ is the change from one of its points to another."
        )
        if self._groups:
            proof.say(f"Only rows with the same {notation.name(self._groups['column'])} count.")
        if self._periods:
            proof.say("Only an entity's move from one period to the next counts.")
        if lower := [each for each, sign in zip(self.names, self.signs, strict=True) if sign < 0]:
            proof.say(f"Lower is better for {notation.names(lower)}; to fall means to get worse.")

    def show_hull(self, proof: Proof, evidence: Any) -> None:
        reasons: list[list[Math]] = []
        if "ball" in self._set:
            self.origin = [QQ.zero] * self.width
            self.hull = Span(list(range(self.width)), [row.vector for row in self.metrics.rows])
            ground = "The ball spans the whole space."
        elif "points" in self._set:
            self.origin = self.table.points[0]
            rows = [minus(point, self.origin) for point in self.table.points] + self.table.rays
            self.hull = span_of(evidence["span"], rows, self.width)
            ground = "Each given point and ray fits this, and a nonzero minor shows that "
            ground += "no fewer symbols would do."
        else:
            reasons = self._hull_of_constraints(evidence)
            ground = "Points that meet every constraint span all of this."
        proof.say(
            f"The affine hull has dimension {self.hull.rank}. In that many free symbols, it is:"
        )
        t = symbols("t", self.hull.rank)

        def line(j: int) -> Math:
            sign = self.signs[j]
            terms = zip(scaled(sign, self.hull.Z[j]), t, strict=True)
            return join(self.symbols[j], " = ", linear(terms, sign * self.origin[j]))

        proof.each(range(self.width), line)
        proof.say(ground)
        if reasons:
            proof.say("Each relation follows from the constraints, whose slacks are in brackets:")
            proof.each(reasons, list)

    def _hull_of_constraints(self, evidence: Json) -> list[list[Math]]:
        self.origin = self.region.member(evidence["origin"], 1)
        rows = [minus(self.region.member(each, 1), self.origin) for each in evidence["points"]]
        self.hull = span_of(evidence["span"], rows, self.width)
        reasons = []
        for j, bounds in zip(self.hull.others, evidence["ranges"], strict=True):
            relation = unit(j, self.width)
            for i, z in zip(self.hull.columns, self.hull.Z[j], strict=True):
                relation[i] = -z
            size, lines = spread(self.region, bounds, relation, self.write(relation))
            require(not size, "a relation does not hold on the whole set")
            reasons.append(lines)
        return reasons

    def _counts(self, start: int, end: int) -> bool:
        same = [self._groups["values"]] if self._groups else []
        if periods := self._periods:
            same.append(periods["entities"])
            if periods["positions"][end] != periods["positions"][start] + 1:
                return False
        return all(each[start] == each[end] for each in same)

    def move(self, pair: Json) -> Move:
        ends = pair["from"], pair["to"]
        if self.kind.compares_rows:
            require(ends[0] == ends[1] or self._counts(*ends), "a pair of rows does not count")
            return Move(self.table.points[ends[0]], self.table.points[ends[1]], ends)
        if self.kind.has_faces:
            return Move(self.region.member(ends[0], 1), self.region.member(ends[1], 1))
        start, end = map(rationals, ends)
        if self.kind.is_round:
            require(max(at(start, start), at(end, end)) <= 1, "a point is outside the ball")
        else:
            offsets = [minus(start, self.origin), minus(end, self.origin)]
            require(self.hull.holds(offsets), "a point is outside the hull")
        return Move(start, end)


@dataclass(frozen=True)
class Score:
    """``published`` columns of a table, if any, and then the ``rows`` of A."""

    domain: Domain
    rows: list[Form]
    published: tuple[Form, ...] = ()

    def with_metrics(self, chosen: Iterable[int]) -> Score:
        added = [self.domain.metrics.rows[j] for j in chosen]
        return Score(self.domain, self.rows + added, self.published)

    @cached_property
    def on_hull(self) -> list[Form]:
        """The rows of V = AZ: each score's change in the hull's free symbols."""
        V = values([row.vector for row in self.rows], self.domain.hull.basis)
        return [row.becoming(v) for row, v in zip(self.rows, V, strict=True)]

    @property
    def is_nonnegative(self) -> bool:
        return all(min(row.vector) >= 0 for row in self.rows)

    @property
    def is_selection(self) -> bool:
        return all([x for x in row.vector if x] == [1] for row in self.rows)

    def along(self, direction: Vector) -> Vector:
        return [at(row.vector, direction) for row in self.rows]

    def change(self, move: Move) -> Vector:
        start, end = move.rows or (0, 0)
        listed = [column.vector[end] - column.vector[start] for column in self.published]
        return listed + self.along(move.change)


def show_weights(proof: Proof, domain: Domain, weights: list[list[str]]) -> Score:
    rows = [Form(join("Δ", symbol("S", i)), domain.oriented(a)) for i, a in enumerate(weights)]
    if not rows:
        proof.say("The score is empty.")
    proof.each(
        range(len(rows)), lambda i: join(symbol("S", i), " = ", domain.write(rows[i].vector))
    )
    return Score(domain, rows)


def falls_beyond(change: Vector, tolerance: Vector | None) -> bool:
    return any(x < -(tolerance[j] if tolerance else 0) for j, x in enumerate(change))


def require_no_fall(change: Vector, what: str) -> None:
    require(not falls_beyond(change, None), f"a {what} falls between the two points")


def require_claimed(claim: Json, move: Move, domain: Domain) -> None:
    claimed = [domain.oriented(claim["counterexample"][key]) for key in ("from", "to")]
    require(claimed == [move.start, move.end], "the counterexample is not the one in the evidence")


def changes(score: Score, change: Vector) -> Math:
    """Each score's change, the falls first so that none is cut off."""
    pairs = sorted(
        zip([*score.published, *score.rows], change, strict=True), key=lambda pair: pair[1] >= 0
    )
    return listed([join(f.label, " = ", number(f.sign * x, decimal=True)) for f, x in pairs])


def row_name(domain: Domain, i: int) -> str:
    return domain.labels[i] if domain.labels else f"row {i + 1}"


def show_move(proof: Proof, score: Score, move: Move) -> None:
    """The metrics' and the scores' changes between the two points."""
    domain, change = score.domain, move.change
    if move.rows:
        start, end = (row_name(domain, i) for i in move.rows)
        proof.show(words(f"from {start} to {end}"))

    def line(j: int) -> Math:
        start, end, step = (
            number(domain.signs[j] * v[j], decimal=True) for v in (move.start, move.end, change)
        )
        label = domain.metrics.rows[j].label
        return join(label, " = ", step, words(", from "), start, words(" to "), end)

    proof.each(sorted(range(domain.width), key=lambda j: (change[j] >= 0, not change[j])), line)
    if score.rows or score.published:
        proof.show(changes(score, score.change(move)))
