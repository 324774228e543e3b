"""Redundancy removal, and the part of a V ↔ H conversion that has a short proof."""

from dataclasses import dataclass
from functools import reduce
from operator import and_
from typing import Any

from exactcone.checker import reading as read
from exactcone.checker.arithmetic import Columns, Row, negated
from exactcone.checker.frame import check_frame
from exactcone.checker.membership import check_combination, read_rows
from exactcone.checker.notation import counted
from exactcone.checker.reading import require
from exactcone.checker.span import check_span


@dataclass(frozen=True)
class Listing:
    """An H- or a V-representation, as primitive rows in the convention of cddlib."""

    kind: str
    width: int
    rows: list[Row]
    linearity: list[int]

    @property
    def unit(self) -> Row:
        return (1,) + (0,) * (self.width - 1)

    def cone(self) -> tuple[list[Row], list[int | None]]:
        """The rows of the homogenised cone, and the listed row that each stems from.

        The unit row is the inequality 1 ≥ 0, or the apex of rays that come with no point.
        """
        implied = self.kind == "H" or (self.rows and not any(row[0] for row in self.rows))
        first = [self.unit] if implied else []
        rows = [*first, *self.rows, *(negated(self.rows[i]) for i in self.linearity)]
        return rows, [*(None for _ in first), *range(len(self.rows)), *self.linearity]


def _listing(kind: str, width: int, rows: Any, linearity: Any) -> Listing:
    primitive = read_rows(rows, width)
    lines = read.indices(linearity, len(primitive))
    if kind == "V":
        require(all(row[0] in ("0", "1") for row in rows), "a V row starts with neither 0 nor 1")
        require(not any(primitive[i][0] for i in lines), "a point is listed as a line")
    return Listing(kind, width, primitive, lines)


def _problem(problem: Any) -> Listing:
    kind, dimension, rows, linearity = read.fields(
        problem, "representation", "dimension", "rows", "linearity"
    )
    return _listing(read.choice(kind, "H", "V"), read.width(dimension) + 1, rows, linearity)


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
    result = _listing(kind, given.width, *read.fields(claims, "rows", "linearity"))
    lines = [result.rows[i] for i in result.linearity]
    rank = check_span(read.fields(evidence, "linearity")[0], lines, given.width).rank
    require(rank == len(lines), "the linearity rows are not independent")
    require(kind == "H" or any(row[0] for row in result.rows), "the result has no point")

    rows, _ = given.cone()
    require(rows, "the given polyhedron is empty")
    product = Columns.of_rows(rows, given.width)
    tight: dict[int, list[int]] = {}
    meeting, entries = [0] * len(rows), 0
    for i, row in enumerate(result.rows):
        values = product.times(row)
        require(min(values) >= 0, "a row of the result is not valid")
        require(any(values) != (i in result.linearity), "the linearity of the result is wrong")
        if any(values):
            tight[i] = [t for t, value in enumerate(values) if not value]
            entries += len(tight[i])
            read.limit_entries(entries)
            for t in tight[i]:
                meeting[t] |= 1 << i
    everything = sum(1 << i for i in tight)
    for i, places in tight.items():
        alike = reduce(and_, (meeting[t] for t in places), everything)
        require(alike == 1 << i, "a row of the result is not shown to be irredundant")
        require(kind == "V" or any(rows[t][0] for t in places), "an inequality touches no point")
    return [
        f"Each of the {len(result.rows):,} rows of the {kind}-representation is valid for the "
        f"given {given.kind}-representation, and none follows from the others.",
        "Not checked: that no row is missing from the result.",
    ]
