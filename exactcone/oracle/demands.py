"""What the vectors that an implementation returns must do, and by how much they miss."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Context
from fractions import Fraction

from exactcone.cones.ranks import draft_containment
from exactcone.exact.evidence import certify
from exactcone.exact.least_squares import squared_sine
from exactcone.exact.run import Run
from exactcone.exact.vectors import Row, negated, unit
from exactcone.oracle.cases import Case
from exactcone.oracle.tasks import Converted

_SENTENCES = {
    "uncovered": "rows[{}] lies outside the cone of the returned vectors",
    "outside": "vectors[{}] lies outside the cone of the rows",
    "not a row": "vectors[{}] is not a positive multiple of a row",
    "lost": "rows[{}] does not follow from the rows that are left",
    "missing": "the exact result's row {} does not follow from the returned vectors",
    "invalid": "vectors[{}] does not follow from the exact result",
}


@dataclass(frozen=True)
class Miss:
    """The vector that is farthest from where the matrix for ``key`` needs it, at length 1."""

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
        return f"{self.key}: {_SENTENCES[self.kind].format(self.index)}, by {self.distance}"


def misses_of(case: Case, key: str, vectors: list[Row], rows: list[Row]) -> Iterator[Miss]:
    """``rows`` are the case's, primitive and homogeneous like the vectors returned for ``key``."""
    if case.task == "ranks":
        distances = _of_ranks(key, vectors, rows)
    elif case.task == "redundant":
        distances = {"lost": _distances(rows, [*vectors, unit(0, len(rows[0]))])}
    elif (case.task, key) == ("facets", "vertices"):
        distances = {"lost": _distances(rows, vectors), "invalid": _distances(vectors, rows)}
    else:
        distances = _of_conversion(key, vectors, Converted.of(case.certificate))
    for kind, squares in distances.items():
        if any(squares):
            yield Miss(key, kind, squares.index(max(squares)), max(squares))


def _of_ranks(key: str, vectors: list[Row], rows: list[Row]) -> dict[str, list[Fraction]]:
    distances = {"uncovered": _distances(rows, vectors)}
    if key == "generating":
        distances["outside"] = _distances(vectors, rows)
    if key == "subset" and not set(vectors) <= set(rows):
        distances["not a row"] = [min(squared_sine(v, [row]) for row in rows) for v in vectors]
    return distances


def _of_conversion(key: str, vectors: list[Row], exact: Converted) -> dict[str, list[Fraction]]:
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
    if key == "lines":
        offered, allowed = [*vectors, *map(negated, vectors)], both_ways
    # Rows of other kinds become zero, which keeps the numbers of the exact result's rows.
    targets = [row if row in wanted else (0,) * width for row in (*exact.linear, *exact.proper)]
    return {"missing": _distances(targets, offered), "invalid": _distances(vectors, allowed)}


def _distances(targets: Sequence[Row], rows: Sequence[Row]) -> list[Fraction]:
    """The squared distance of each target from the cone; none if the checker finds all inside."""
    if not targets:
        return []
    width, run = len(targets[0]), Run(floats=False)
    draft = draft_containment(tuple(rows), tuple(targets), width, run, mutual=False)
    if certify(draft)["claims"]["outside"] == [None]:
        return []
    return [squared_sine(target, rows) for target in targets]


def incidence_fault(case: Case, listed: list[list[int]]) -> str | None:
    """Each list must lie on one facet and hold its vertices, and each facet must have a list."""
    exact = Converted.of(case.certificate)
    walls, vertices = list(map(set, exact.walls())), set(exact.vertices())
    for k, indices in enumerate(listed):
        points = {exact.given.index(exact.given[t]) for t in indices}
        wall = next((wall for wall in walls if wall & vertices <= points <= wall), None)
        if wall is None:
            return f"incidences[{k}] is not the set of points on a further facet"
        walls.remove(wall)
    return f"no facet has the points {sorted(walls[0])}" if walls else None
