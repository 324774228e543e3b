"""Redundancy removal, and V ↔ H conversion."""

from typing import Any

from exactcone.checker.cones.frame import check_frame
from exactcone.checker.cones.membership import check_combination
from exactcone.checker.cones.span import check_span
from exactcone.checker.core import reading as read
from exactcone.checker.core.arithmetic import negated
from exactcone.checker.core.notation import counted
from exactcone.checker.core.reading import require
from exactcone.checker.polyhedra.completeness import check_completeness
from exactcone.checker.polyhedra.incidence import check_incomparable, tight_sets
from exactcone.checker.polyhedra.listing import Listing, read_listing


def _problem(problem: Any) -> Listing:
    kind, dimension, rows, linearity = read.fields(
        problem, "representation", "dimension", "rows", "linearity"
    )
    return read_listing(read.choice(kind, "H", "V"), read.width(dimension) + 1, rows, linearity)


def check_reduction(problem: Any, claims: Any, evidence: Any, version: int) -> list[str]:
    """A certificate of kind ``reduction``."""
    given = _problem(problem)
    empty, kept, linearity = read.fields(claims, "empty", "rows", "linearity")
    kept, linearity = read.indices(kept, len(given.rows)), read.indices(linearity, len(given.rows))
    conflict, structure = read.fields(evidence, "conflict", "frame")
    rows, origins = given.cone()
    subject = f"The {given.kind}-representation with {counted(len(given.rows), 'row')}"

    def stems(positions: list[int]) -> set[int]:
        return {origin for i in positions if (origin := origins[i]) is not None}

    if read.flag(empty) and given.kind == "H":
        read.absent(structure)
        check_combination(conflict, negated(given.unit), rows)
        used = stems(list(read.weights(conflict, len(rows))))
        require(set(kept) == used, "the kept rows are not the conflicting ones")
        require(set(linearity) == used & set(given.linearity), "the kept equations are wrong")
        return [f"{subject} is empty: {counted(len(kept), 'row')} of it cannot be satisfied."]

    read.absent(conflict)
    frame = check_frame(structure, rows, given.width)
    require(empty == (not rows), "the claim of emptiness is wrong")
    if given.kind == "H":
        require(any(frame.images[0]), "the inequalities have no solution")
        trivial = [i for i in frame.rays if frame.images[i] == frame.images[0]]
        require(trivial in ([], [0]), "a kept inequality only says 1 ≥ 0")
    require(set(linearity) == stems(frame.basis), "the claimed linearity is not the proven one")
    require(set(kept) == stems(frame.basis + frame.rays), "the kept rows are not the proven ones")
    if empty:
        return [f"{subject} is empty."]
    lines = counted(len(linearity), "equation" if given.kind == "H" else "line")
    apex = " and the origin" if given.kind == "V" and origins[0] is None else ""
    return [
        f"{subject} is not empty.",
        f"The {counted(len(kept), 'kept row')}, with {lines} among them,{apex} describe the same "
        "set, and none of them is redundant.",
    ]


def check_conversion(problem: Any, claims: Any, evidence: Any, version: int) -> list[str]:
    """A certificate of kind ``conversion``.

    A valid row that follows from other valid rows is tight only where those are. So a row is
    irredundant if no other is tight wherever it is.
    """
    given = _problem(problem)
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

    valid = (
        f"The result has {counted(len(result.rows), f'{kind} row')}. Each is valid for the given "
        f"{given.kind}-representation, and none follows from the others."
    )
    if not read.flag(complete):
        read.absent(completeness)
        return [valid, "Not checked: that no row is missing from the result."]
    check_completeness(completeness, rows, tight, rank)
    return [valid, "No row is missing: the result describes the same set."]
