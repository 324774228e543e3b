"""Linear programs, solved exactly, and their solutions as questions of containment.

The first row (c₀, c) is to be maximised, and each other row (b, a) says b + a·x ≥ 0. The checker
has no rule for such programs. It needs none, since each outcome says that a vector lies in a cone.
"""

from fractions import Fraction
from typing import NamedTuple

from exactcone.exact.numbers import Matrix, Number, Vector
from exactcone.exact.programs import Inside, Optimum, Outside, Program
from exactcone.exact.run import Run
from exactcone.exact.vectors import inner, negated, primitive, unit
from exactcone.oracle.plans import Rows, side_by_side

STATUSES = ("optimal", "infeasible", "unbounded")


class Solution(NamedTuple):
    """A point is optimal, or else feasible with a ray along which the objective rises by 1."""

    status: str
    point: Vector = ()
    ray: Vector = ()


def value_at(row: Vector, point: Vector) -> Number:
    return row[0] + inner(row[1:], point)


def maximise(rows: Matrix) -> Solution:
    """By the dual program: the least sum of the b whose a, with the same weights, give −c."""
    run, width, slopes = Run(floats=False), len(rows[0]), rows[0][1:]
    walls = [unit(0, width), *map(primitive, rows[1:])]
    (conflict,) = Program(walls, width, run).decide([negated(walls[0])])
    if isinstance(conflict, Inside):
        return Solution("infeasible")
    dual = Program([negated(wall[1:]) for wall in walls], width - 1, run)
    found = dual.minimize([wall[0] for wall in walls], primitive(slopes))
    if isinstance(found, Optimum):
        return Solution("optimal", found.dual)
    assert isinstance(found, Outside), "the dual of a feasible program is bounded"
    (lead, *point), rise = conflict.separator, inner(slopes, found.separator)
    ray = tuple(Fraction(x) / rise for x in found.separator)
    return Solution("unbounded", tuple(Fraction(x, lead) for x in point), ray)


def as_containment(rows: Matrix, solution: Solution) -> tuple[Matrix, Vector]:
    """Some generators, and a vector that is in their cone just if the solution is right.

    Two conditions are joined as a direct sum. The first is that the point is feasible.
    """
    (_, *slopes), width = rows[0], len(rows[0])
    walls: Rows = [unit(0, width), *rows[1:]]
    if solution.status == "infeasible":
        return tuple(walls), negated(unit(0, width))
    first, vector = _satisfied(walls, solution.point)
    if solution.status == "optimal":
        # The inequalities imply that c·x is at most what it is at the point.
        second, rest = walls, (inner(slopes, solution.point), *(-c for c in slopes))
    else:
        second, rest = _satisfied([*((0, *row[1:]) for row in walls), (-1, *slopes)], solution.ray)
    return tuple(side_by_side(first, second)), (*vector, *rest)


def _satisfied(walls: Rows, point: Vector) -> tuple[Rows, Vector]:
    """The cone of all (y, R y − s) with s ≥ 0 holds (1, point, 0) just if R (1, point) ≥ 0."""
    width, total = len(walls[0]), len(walls[0]) + len(walls)
    free: Rows = [(*unit(j, width), *(row[j] for row in walls)) for j in range(width)]
    slacks = [negated(unit(j, total)) for j in range(width, total)]
    generators = [*free, *(tuple(-x for x in row) for row in free), *slacks]
    return generators, (1, *point, *[0] * len(walls))


def stated_solution(rows: Matrix, generators: Matrix, vector: Vector) -> Solution | None:
    """The solution that ``as_containment`` turns into these generators and this vector, if any."""
    width, second = len(rows[0]), len(rows[0]) + len(rows)
    point, ray = vector[1:width], vector[second + 1 : second + width]
    candidates = [Solution("infeasible")]
    if len(ray) == width - 1:
        candidates += [Solution("optimal", point), Solution("unbounded", point, ray)]
    return next((s for s in candidates if as_containment(rows, s) == (generators, vector)), None)
