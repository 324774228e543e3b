"""What the vectors that an implementation returns must do, and by how much they miss."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Context
from fractions import Fraction
from itertools import product, zip_longest
from typing import Any

from exactcone.checker.core.arithmetic import read_rows
from exactcone.exact.least_squares import squared_sine
from exactcone.exact.numbers import Number, Vector
from exactcone.exact.vectors import Row, negated, unit
from exactcone.oracle import extents
from exactcone.oracle.cases import Case, exact_rows
from exactcone.oracle.extents import Allowance, Shares, extent_along, share
from exactcone.oracle.linear_programs import maximise, value_at
from exactcone.oracle.replies import Reply
from exactcone.oracle.tasks import Converted, certified_containment

_SENTENCES = {
    "uncovered": "rows[{}] lies outside the cone of the returned vectors",
    "outside": "vectors[{}] lies outside the cone of the rows",
    "not a row": "vectors[{}] is not a positive multiple of a row",
    "lost": "rows[{}] does not follow from the rows that are left",
    "missing": "the exact result's row {} does not follow from the returned vectors",
    "invalid": "vectors[{}] does not follow from the exact result",
}
# These misses are shares of the set's extent, and the ones above are sines of angles.
_SHARE_SENTENCES = {
    "displaced": "vectors[{}] is out of place",
    "unmatched": "the returned vectors fall short of the exact result's row {}",
    "cut off": "the returned points fall short of rows[{}]",
    "loosened": "the rows that are left let the set grow past rows[{}]",
    "violated": "it violates rows[{}]",
    "off": "it misses the maximum",
}


@dataclass(frozen=True)
class Miss:
    """The vector that is farthest from where the matrix for ``key`` needs it."""

    key: str
    kind: str
    index: int
    squared_distance: Fraction = field(repr=False)

    @property
    def distance(self) -> str:
        """To three digits, as text because it can be too small for a float."""
        context = Context(prec=10)
        return f"{context.sqrt(context.divide(*self.squared_distance.as_integer_ratio())):.2e}"

    def __str__(self) -> str:
        sentence = (_SENTENCES | _SHARE_SENTENCES)[self.kind].format(self.index)
        scale = " of the set's scale" * (self.kind in _SHARE_SENTENCES)
        return f"{self.key}: {sentence}, by {self.distance}{scale}"


def _worst(key: str, squares: dict[str, list[Fraction]]) -> list[Miss]:
    return [Miss(key, kind, s.index(max(s)), max(s)) for kind, s in squares.items() if any(s)]


def _worst_shares(key: str, shares: Shares) -> list[Miss]:
    return _worst(key, {kind: [Fraction(x) ** 2 for x in each] for kind, each in shares.items()})


def misses_of(
    case: Case, reply: Reply, rows: list[Row], allow: Allowance, same_set: bool
) -> list[Miss]:
    """``rows`` are the case's, primitive and homogeneous like the returned vectors.

    A matrix is judged by angles first. Only if it misses by some, and the tolerance excuses them
    all, can the set's extent show more.
    """
    if case.task == "lp":
        return _of_program(case, reply.values, allow)
    misses = []
    for key, vectors in reply.matrices:
        # Two opposite rays describe a line as well as the line does.
        rays = dict(reply.matrices).get("rays", []) if same_set else []
        angles = _worst(key, _angles(case, key, vectors, rows, rays))
        if case.task == "ranks" and allow.tolerance and not _within(angles, allow):
            meant = [*vectors, *_unrounded(case, key, vectors, rows, allow.rounding)]
            if _within(again := _worst(key, _of_ranks(key, meant, rows)), allow):
                angles = again
        misses += angles
        is_counted = same_set or reply.values[key] == getattr(case.answer, key)
        if is_counted and angles and _within(angles, allow):
            misses += _worst_shares(key, _shares(case, key, vectors, rows, allow, same_set))
    return misses


def _within(misses: list[Miss], allow: Allowance) -> bool:
    return all(miss.squared_distance <= allow.tolerance**2 for miss in misses)


def _unrounded(
    case: Case, key: str, vectors: list[Row], rows: list[Row], rounding: Number
) -> list[Row]:
    """The rows, and the vectors of the exact answer, of which a returned vector is a rounding.

    In a cone that barely is pointed, a row is a sum of huge terms, which magnify that rounding.
    """

    def rounds(exact: Row, vector: Row) -> bool:
        pairs = [(x, y) for x, y in zip(vector, exact, strict=True) if x or y]
        if not pairs or any(x * y <= 0 for x, y in pairs):
            return False
        ratios = [Fraction(x, y) for x, y in pairs]
        return max(ratios) <= min(ratios) * (1 + rounding)

    answer = [] if key == "subset" else read_rows(case.certificate["claims"][key], len(rows[0]))
    candidates = [*product(answer, vectors), *product(rows, set(vectors) - set(rows))]
    return [exact for exact, vector in candidates if rounds(exact, vector)]


def _angles(
    case: Case, key: str, vectors: list[Row], rows: list[Row], rays: list[Row]
) -> dict[str, list[Fraction]]:
    if case.task == "ranks":
        return _of_ranks(key, vectors, rows)
    if case.task == "redundant":
        return {"lost": _distances(rows, [*vectors, unit(0, len(rows[0]))])}
    if (case.task, key) == ("facets", "vertices"):
        return {"lost": _distances(rows, vectors), "invalid": _distances(vectors, rows)}
    return _of_conversion(key, vectors, Converted.of(case.certificate), rays)


def _shares(
    case: Case, key: str, vectors: list[Row], rows: list[Row], allow: Allowance, same_set: bool
) -> Shares:
    if case.task == "ranks" or key == "lines" or (key == "rays" and same_set):
        return {}
    if case.task == "redundant":
        return {"loosened": [_loosened(row, vectors, rows) for row in rows]}
    exact = Converted.of(case.certificate)
    if key == "rays":
        return extents.ray_shares(vectors, exact, allow)
    kind, numbered = "unmatched", [*exact.linear, *exact.proper]
    if key == "facets":
        wanted, shares = exact.proper, extents.facet_shares(vectors, exact, allow, same_set)
    elif case.task == "vertices":
        wanted = [row for row in exact.proper if row[0]]
        shares = extents.point_shares(vectors, exact, rows, allow, same_set)
    else:
        kind, numbered, wanted = "cut off", rows, [rows[t] for t in exact.vertices()]
        shares = extents.point_shares(vectors, Converted(rows, [], wanted), [], allow, same_set)
    # The exact rows that were not reached get the numbers by which the report knows them.
    unreached = dict(zip(wanted, shares.pop("unmatched", []), strict=False))
    return shares | {kind: [unreached.get(row, 0) for row in numbered]}


def _loosened(row: Row, kept: list[Row], rows: list[Row]) -> Number:
    """How far the solutions of the kept inequalities reach beyond this one."""
    if row in kept:
        return 0
    lowest = maximise((negated(row), *kept))
    if lowest.status != "optimal":
        return 1
    return share(-value_at(row, lowest.point), extent_along(row, tuple(rows), lowest.point))


def _of_program(case: Case, values: dict[str, Any], allow: Allowance) -> list[Miss]:
    """Any point will do that is feasible and attains the maximum."""
    if case.answer.status != "optimal":
        return []
    rows, best = exact_rows(case), case.answer.point

    def miss(i: int, excess: Number, point: Vector) -> Number:
        if (excess := excess - allow.error(rows[i], (1, *point))) <= 0:
            return 0
        return share(excess, extent_along(rows[i], rows[1:], best))

    misses = []
    if "value" in values:
        off = miss(0, abs(values["value"] - case.answer.value), best)
        misses += _worst_shares("value", {"off": [off]})
    if point := values.get("point"):
        off = miss(0, abs(value_at(rows[0], point) - case.answer.value), point)
        violated = [miss(i, -value_at(row, point), point) if i else 0 for i, row in enumerate(rows)]
        misses += _worst_shares("point", {"violated": violated, "off": [off]})
    return misses


def _of_ranks(key: str, vectors: list[Row], rows: list[Row]) -> dict[str, list[Fraction]]:
    distances = {"uncovered": _distances(rows, vectors)}
    if key == "generating":
        distances["outside"] = _distances(vectors, rows)
    if key == "subset" and not set(vectors) <= set(rows):
        distances["not a row"] = [min(squared_sine(v, [row]) for row in rows) for v in vectors]
    return distances


def _of_conversion(
    key: str, vectors: list[Row], exact: Converted, returned_rays: list[Row]
) -> dict[str, list[Fraction]]:
    """With the exact rows of the other kinds, the vectors must generate what all exact rows do."""
    width = len(exact.given[0])
    points, rays = ([row for row in exact.proper if bool(row[0]) == lead] for lead in (True, False))
    both_ways = [*exact.linear, *map(negated, exact.linear)]
    wanted, others = {
        "facets": (exact.proper, [*both_ways, unit(0, width)]),
        "vertices": (points, [*rays, *both_ways]),
        "rays": (rays, both_ways),
        "lines": (exact.linear, []),
    }[key]
    offered, allowed = [*vectors, *others], [*wanted, *others]
    # Rows of other kinds become zero, which keeps the numbers of the exact result's rows.
    targets = [row if row in wanted else (0,) * width for row in (*exact.linear, *exact.proper)]
    if key != "lines":
        return {"missing": _distances(targets, offered), "invalid": _distances(vectors, allowed)}
    offered = [*vectors, *map(negated, vectors), *returned_rays]
    forth, back = (_distances(each, offered) for each in (targets, list(map(negated, targets))))
    missing = list(map(max, zip_longest(forth, back, fillvalue=Fraction(0))))
    return {"missing": missing, "invalid": _distances(vectors, both_ways)}


def _distances(targets: Sequence[Row], rows: Sequence[Row]) -> list[Fraction]:
    """The squared distance of each target from the cone; none if the checker finds all inside."""
    if not targets:
        return []
    if certified_containment(tuple(rows), tuple(targets))["claims"]["outside"] == [None]:
        return []
    return [squared_sine(target, rows) for target in targets]


def incidence_fault(case: Case, listed: list[list[int]], same_set: bool) -> str | None:
    """Each list must lie on one facet and hold its vertices, and each facet must have a list.

    For the same set, several lists may share a facet and hold its vertices between them.
    """
    exact = Converted.of(case.certificate)
    walls, vertices = list(map(set, exact.walls())), set(exact.vertices())
    lacking = [wall & vertices for wall in walls]
    for k, indices in enumerate(listed):
        points = {exact.given.index(exact.given[t]) for t in indices}
        on = [w for w, wall in enumerate(walls) if points <= wall]
        if not on:
            return f"incidences[{k}] is not a set of points on one facet"
        if not same_set and not any(lacking[w] and lacking[w] <= points for w in on):
            return f"incidences[{k}] is not the set of points on a further facet"
        if len(on) == 1:
            lacking[on[0]] -= points
    unlisted = [wall for wall, rest in zip(walls, lacking, strict=True) if rest]
    return f"no facet has the points {sorted(unlisted[0])}" if unlisted else None
