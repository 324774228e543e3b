"""The same polyhedron in the other representation."""

from typing import Any

from exactcone.checker.cones.span import check_span
from exactcone.checker.core import reading as read
from exactcone.checker.core.notation import counted
from exactcone.checker.core.reading import require
from exactcone.checker.polyhedra.completeness import check_completeness
from exactcone.checker.polyhedra.incidence import check_incomparable, tight_sets
from exactcone.checker.polyhedra.listing import read_listing, read_problem


def check_conversion(problem: Any, claims: Any, evidence: Any, version: int) -> list[str]:
    """A certificate of kind ``conversion``.

    A valid row that follows from other valid rows is tight only where those are. So a row is
    irredundant if no other is tight wherever it is.
    """
    given = read_problem(problem)
    kind = "V" if given.kind == "H" else "H"
    if version == 1:
        listed, linearity = read.fields(claims, "rows", "linearity")
        (span,), complete, completeness = read.fields(evidence, "linearity"), False, None
    else:
        listed, linearity, complete = read.fields(claims, "rows", "linearity", "complete")
        span, completeness = read.fields(evidence, "linearity", "completeness")
    result = read_listing(kind, given.width, listed, linearity)
    lines = [result.rows[i] for i in result.linearity]
    rank = check_span(span, lines, given.width).rank
    require(rank == len(lines), "the linearity rows are not independent")
    require(kind == "H" or any(row[0] for row in result.rows), "the result has no point")

    rows, _ = given.cone()
    require(rows, "the given polyhedron is empty")
    vectors, origins = result.cone()
    tight = tight_sets(vectors, rows, given.width)
    own = tight[origins.count(None) :][: len(result.rows)]
    everywhere = {i for i, places in enumerate(own) if len(places) == len(rows)}
    require(everywhere == set(result.linearity), "the linearity of the result is wrong")
    proper = [places for places in own if len(places) < len(rows)]
    check_incomparable(proper)
    if kind == "H":
        rays = {t for t, row in enumerate(rows) if not row[0]}
        require(not any(map(rays.issuperset, proper)), "an inequality touches no point")

    # Rays alone imply the origin, which is thus needless as a point and yet no combination.
    needless = "follows from" if kind == "H" else "is a nonnegative combination of"
    valid = (
        f"The result has {counted(len(result.rows), f'{kind} row')}. Each is valid for the given "
        f"{given.kind}-representation, and none {needless} the others."
    )
    if not read.flag(complete):
        read.absent(completeness)
        return [valid, "Not checked: that no row is missing from the result."]
    check_completeness(completeness, rows, tight, rank)
    return [valid, "No row is missing: the result describes the same set."]
