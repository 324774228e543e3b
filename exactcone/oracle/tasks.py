"""What an implementation can be asked about a matrix, and the answer that a certificate proves."""

from __future__ import annotations

import json
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, NamedTuple

from exactcone.checker.core.arithmetic import read_rows
from exactcone.checker.core.reading import rationals
from exactcone.checker.polyhedra.incidence import tight_sets
from exactcone.cones.conversion import certified_conversion
from exactcone.cones.ranks import draft_ranks
from exactcone.cones.reduction import draft_reduction
from exactcone.cones.representation import Representation
from exactcone.cones.triangulation import extreme_corners, transposed
from exactcone.exact.errors import InputError
from exactcone.exact.evidence import Json, certify
from exactcone.exact.numbers import Matrix, excerpt
from exactcone.exact.run import Run
from exactcone.exact.vectors import Row


@dataclass(frozen=True)
class TaskAnswer:
    """The numbers that a task asks for."""

    def __str__(self) -> str:
        return ", ".join(f"{key} {json.dumps(value)}" for key, value in vars(self).items())


@dataclass(frozen=True)
class Answer(TaskAnswer):
    """The rank, the dimension of the lineality space, and the three cone ranks."""

    rank: int
    lineality: int
    pointed: bool
    subset: int
    generating: int
    cone: int

    @classmethod
    def of(cls, certificate: Json) -> Answer:
        claims = certificate["claims"]
        sizes = (len(claims[key]) for key in ("subset", "generating", "cone"))
        return cls(claims["rank"], claims["lineality"], not claims["lineality"], *sizes)


@dataclass(frozen=True)
class FacetsAnswer(TaskAnswer):
    """Of the convex hull of some points."""

    affine_dimension: int
    facets: int
    vertices: int


@dataclass(frozen=True)
class VerticesAnswer(TaskAnswer):
    """Of the solutions of some inequalities. With lines, ``vertices`` counts the smallest faces."""

    empty: bool
    vertices: int
    rays: int
    lines: int


@dataclass(frozen=True)
class RedundancyAnswer(TaskAnswer):
    """How many inequalities are needed, and how many are not."""

    kept: int
    redundant: int


class Converted(NamedTuple):
    """A conversion's input, its equations or lines, and its other rows; all primitive."""

    given: list[Row]
    linear: list[Row]
    proper: list[Row]

    @classmethod
    def of(cls, certificate: Json) -> Converted:
        width, claims = certificate["problem"]["dimension"] + 1, certificate["claims"]
        given = read_rows(certificate["problem"]["rows"], width)
        rows = [] if claims.get("empty") else read_rows(claims["rows"], width)
        linear = [row for i, row in enumerate(rows) if i in claims["linearity"]]
        return cls(given, linear, [row for row in rows if row not in linear])

    def walls(self) -> list[list[int]]:
        """For each facet of the hull of points, those on it; of equal points, the first."""
        first = {row: t for t, row in reversed(list(enumerate(self.given)))}
        tight = tight_sets(self.proper, self.given, len(self.given[0]))
        return [sorted({first[self.given[t]] for t in places}) for places in tight]

    def vertices(self) -> list[int]:
        """The points that are vertices of their hull; of equal ones, the first."""
        walls = self.walls()
        return extreme_corners(walls, transposed(walls, len(self.given))) or [0]


def _ranks(certificate: Json) -> Answer:
    answer = Answer.of(certificate)
    if certificate["claims"]["subset_lower_bound"] != answer.subset:
        raise InputError("the certificate only bounds the subset rank")
    return answer


def _complete(certificate: Json) -> Converted:
    if not certificate["claims"].get("complete") and not certificate["claims"].get("empty"):
        raise InputError("the certificate does not prove a conversion complete")
    return Converted.of(certificate)


def _facets(certificate: Json) -> FacetsAnswer:
    hull = _complete(certificate)
    dimension = certificate["problem"]["dimension"] - len(hull.linear)
    return FacetsAnswer(dimension, len(hull.proper), len(hull.vertices()))


def _vertices(certificate: Json) -> VerticesAnswer:
    _, lines, others = _complete(certificate)
    points = sum(bool(row[0]) for row in others)
    return VerticesAnswer(not points, points, len(others) - points, len(lines))


def _redundancy(certificate: Json) -> RedundancyAnswer:
    claims = certificate["claims"]
    if claims["empty"] or claims["linearity"]:
        # Sets of rows that cannot be shortened would then differ in size.
        raise InputError("the task 'redundant' needs inequalities whose solutions have an interior")
    kept = len(claims["rows"])
    return RedundancyAnswer(kept, len(certificate["problem"]["rows"]) - kept)


class Task(NamedTuple):
    """The rows are rays, or else the points or the inequalities of a ``representation``."""

    representation: Literal["H", "V"] | None
    kinds: tuple[str, ...]
    read: Callable[[Json], TaskAnswer]

    def homogeneous(self, rows: Matrix) -> Matrix:
        """The rows as a certificate has them."""
        return tuple((1, *row) for row in rows) if self.representation == "V" else rows

    def solve(self, rows: Matrix) -> Json:
        """The certificate of the answer, as a plain JSON value."""
        return dict(self._certified(rows))

    def _certified(self, rows: Matrix) -> Json:
        # Without floats the certificate does not depend on the machine's linear algebra.
        run, rows = Run(floats=False), self.homogeneous(rows)
        if self.representation is None:
            return certify(draft_ranks(rows, len(rows[0]), run))
        if len(rows[0]) < 2:
            raise InputError("an inequality needs a constant and at least one coefficient")
        given = Representation(self.representation, len(rows[0]) - 1, rows)
        if "conversion" in self.kinds:
            return certified_conversion(given, run).certificate
        return certify(draft_reduction(given, run))

    def answer(self, certificate: Json, rows: Matrix) -> TaskAnswer:
        """What an accepted certificate proves, if it is about these rows."""
        problem = certificate["problem"]
        if certificate["kind"] not in self.kinds:
            raise InputError(f"the certificate is not of kind {self.kinds[0]}")
        if (
            tuple(tuple(rationals(row)) for row in problem["rows"]) != self.homogeneous(rows)
            or problem.get("representation") != self.representation
            or problem.get("linearity")
        ):
            raise InputError("the certificate is about another matrix than rows")
        return self.read(certificate)


TASKS = {
    "ranks": Task(None, ("ranks",), _ranks),
    "facets": Task("V", ("conversion",), _facets),
    # The conversion of an empty set is certified as its reduction.
    "vertices": Task("H", ("conversion", "reduction"), _vertices),
    "redundant": Task("H", ("reduction",), _redundancy),
}


def task_named(name: object) -> Task:
    if not isinstance(name, str) or name not in TASKS:
        raise InputError(f"{excerpt(str(name))} is not among the tasks {', '.join(TASKS)}")
    return TASKS[name]
