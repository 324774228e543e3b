"""The rows of a polyhedron that are not redundant."""

from typing import Any

from exactcone.checker.cones.frame import check_frame
from exactcone.checker.cones.membership import check_combination
from exactcone.checker.core import reading as read
from exactcone.checker.core.arithmetic import negated
from exactcone.checker.core.notation import counted
from exactcone.checker.core.reading import require
from exactcone.checker.polyhedra.listing import read_problem


def check_reduction(problem: Any, claims: Any, evidence: Any, version: int) -> list[str]:
    """A certificate of kind ``reduction``."""
    given = read_problem(problem)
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
    points = [i for i in kept if given.rows[i][0]]
    exception = ""
    if given.kind == "V" and len(points) == 1 < len(kept):
        exception = ", unless the point is one that the others imply, as they do the origin"
    return [
        f"{subject} is not empty.",
        f"The {counted(len(kept), 'kept row')}, with {lines} among them,{apex} describe the same "
        f"set, and none of them is redundant{exception}.",
    ]
