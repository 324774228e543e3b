"""What an implementation can be asked about a matrix, and the answer that a certificate proves."""

from __future__ import annotations

import json
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import Any, Literal, NamedTuple

from exactcone.checker.core.arithmetic import read_rows
from exactcone.checker.core.reading import rationals
from exactcone.checker.polyhedra.incidence import tight_sets
from exactcone.cones.conversion import certified_conversion
from exactcone.cones.ranks import draft_containment, draft_ranks
from exactcone.cones.reduction import draft_reduction
from exactcone.cones.representation import Representation
from exactcone.cones.triangulation import extreme_corners, transposed
from exactcone.exact.errors import InputError
from exactcone.exact.evidence import Json, certify
from exactcone.exact.numbers import Matrix, Vector, excerpt, show, show_all
from exactcone.exact.run import Run
from exactcone.exact.vectors import Row
from exactcone.oracle.linear_programs import as_containment, maximise, stated_solution, value_at


def in_json(value: Any) -> Any:
    """A key's value in JSON's types, where a rational number is text."""
    if isinstance(value, tuple):
        return show_all(value)
    return show(value) if isinstance(value, Fraction) else value


@dataclass(frozen=True)
class TaskAnswer:
    """The numbers that a task asks for."""

    def to_json(self) -> Json:
        return {key: in_json(value) for key, value in vars(self).items()}

    def __str__(self) -> str:
        pairs = (f"{key} {json.dumps(value)}" for key, value in self.to_json().items())
        return ", ".join(pairs).replace('"', "")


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


@dataclass(frozen=True)
class MembershipAnswer(TaskAnswer):
    """Whether the first row lies in the cone of the others."""

    inside: bool


@dataclass(frozen=True)
class ProgramAnswer(TaskAnswer):
    """Of a linear program. If it has a maximum, ``point`` is one of those that attain it."""

    status: str
    value: Fraction | None = None
    point: tuple[Fraction, ...] | None = None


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


def _run() -> Run:
    """Without floats, a certificate does not depend on the machine's linear algebra."""
    return Run(floats=False)


def certified_containment(generators: Matrix, vectors: Matrix) -> Json:
    return certify(draft_containment(generators, vectors, len(vectors[0]), _run(), mutual=False))


def _convert(kind: Literal["H", "V"], rows: Matrix) -> Json:
    return certified_conversion(Representation(kind, len(rows[0]) - 1, rows), _run()).certificate


def _reduce(rows: Matrix) -> Json:
    return certify(draft_reduction(Representation("H", len(rows[0]) - 1, rows), _run()))


def _decide(rows: Matrix) -> Json:
    return certified_containment(rows[1:], rows[:1])


def _solve_program(rows: Matrix) -> Json:
    generators, vector = as_containment(rows, maximise(rows))
    return certified_containment(generators, (vector,))


def _matrix(rows: Any) -> Matrix:
    return tuple(tuple(rationals(row)) for row in rows)


def _require_same(is_same: bool) -> None:
    if not is_same:
        raise InputError("the certificate is about another matrix than rows")


def _claims(certificate: Json, rows: Matrix, representation: str | None = None) -> Any:
    """The claims of a certificate, which must be about these rows."""
    problem = certificate["problem"]
    _require_same(_matrix(problem["rows"]) == rows and not problem.get("linearity"))
    _require_same(problem.get("representation") == representation)
    return certificate["claims"]


def _ranks(certificate: Json, rows: Matrix) -> Answer:
    answer = Answer.of(certificate)
    if _claims(certificate, rows)["subset_lower_bound"] != answer.subset:
        raise InputError("the certificate only bounds the subset rank")
    return answer


def _complete(certificate: Json, rows: Matrix, representation: str) -> Converted:
    claims = _claims(certificate, rows, representation)
    if not claims.get("complete") and not claims.get("empty"):
        raise InputError("the certificate does not prove a conversion complete")
    return Converted.of(certificate)


def _facets(certificate: Json, rows: Matrix) -> FacetsAnswer:
    hull = _complete(certificate, rows, "V")
    dimension = certificate["problem"]["dimension"] - len(hull.linear)
    return FacetsAnswer(dimension, len(hull.proper), len(hull.vertices()))


def _vertices(certificate: Json, rows: Matrix) -> VerticesAnswer:
    _, lines, others = _complete(certificate, rows, "H")
    points = sum(bool(row[0]) for row in others)
    return VerticesAnswer(not points, points, len(others) - points, len(lines))


def _redundancy(certificate: Json, rows: Matrix) -> RedundancyAnswer:
    claims = _claims(certificate, rows, "H")
    if claims["empty"] or claims["linearity"]:
        # Sets of rows that cannot be shortened would then differ in size.
        raise InputError("the task 'redundant' needs inequalities whose solutions have an interior")
    return RedundancyAnswer(len(claims["rows"]), len(rows) - len(claims["rows"]))


def _membership(certificate: Json, rows: Matrix) -> MembershipAnswer:
    _require_same(_matrix(certificate["problem"]["vectors"]) == rows[:1])
    return MembershipAnswer(_claims(certificate, rows[1:])["outside"][0] is None)


def _program(certificate: Json, rows: Matrix) -> ProgramAnswer:
    generators, vectors = (_matrix(certificate["problem"][key]) for key in ("rows", "vectors"))
    solution = stated_solution(rows, generators, vectors[0]) if vectors else None
    if solution is None or certificate["claims"]["outside"][0] is not None:
        raise InputError("the certificate does not prove a solution of this linear program")
    if solution.status != "optimal":
        return ProgramAnswer(solution.status)
    point = tuple(map(Fraction, solution.point))
    return ProgramAnswer("optimal", Fraction(value_at(rows[0], point)), point)


class Task(NamedTuple):
    """The rows are rays, or else the points or the inequalities of a ``representation``.

    ``prove`` and ``read`` take homogeneous rows. If ``first_is_asked``, the first row is a vector
    or an objective, and only the others describe the set.
    """

    representation: Literal["H", "V"] | None
    kinds: tuple[str, ...]
    prove: Callable[[Matrix], Json]
    read: Callable[[Json, Matrix], TaskAnswer]
    first_is_asked: bool = False

    def homogeneous(self, rows: Matrix) -> Matrix:
        """The rows as a certificate has them."""
        return tuple((1, *row) for row in rows) if self.representation == "V" else rows

    def dimension(self, row: Vector | tuple[float, ...]) -> int:
        """That of the space, for a case with this row."""
        return len(row) - (self.representation == "H")

    def solve(self, rows: Matrix) -> Json:
        """The certificate of the answer, as a plain JSON value."""
        if not self.dimension(rows[0]):
            raise InputError("an inequality needs a constant and at least one coefficient")
        return dict(self.prove(self.homogeneous(rows)))

    def answer(self, certificate: Json, rows: Matrix) -> TaskAnswer:
        """What an accepted certificate proves, if it is about these rows."""
        if certificate["kind"] not in self.kinds:
            raise InputError(f"the certificate is not of kind {self.kinds[0]}")
        _require_same(len(set(map(len, rows))) == 1)
        return self.read(certificate, self.homogeneous(rows))


TASKS = {
    "ranks": Task(
        None, ("ranks",), lambda rows: certify(draft_ranks(rows, len(rows[0]), _run())), _ranks
    ),
    "facets": Task("V", ("conversion",), partial(_convert, "V"), _facets),
    # The conversion of an empty set is certified as its reduction.
    "vertices": Task("H", ("conversion", "reduction"), partial(_convert, "H"), _vertices),
    "redundant": Task("H", ("reduction",), _reduce, _redundancy),
    "membership": Task(None, ("containment",), _decide, _membership, first_is_asked=True),
    "lp": Task("H", ("containment",), _solve_program, _program, first_is_asked=True),
}


def task_named(name: object) -> Task:
    if not isinstance(name, str) or name not in TASKS:
        raise InputError(f"{excerpt(str(name))} is not among the tasks {', '.join(TASKS)}")
    return TASKS[name]
