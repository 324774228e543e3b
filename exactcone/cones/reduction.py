"""Removing the redundant rows of a polyhedron, in either representation."""

from typing import NamedTuple

from exactcone.cones.frame import find_frame
from exactcone.cones.representation import Representation, problem_of
from exactcone.cones.shapes import PolyhedronClaims, ReductionEvidence
from exactcone.exact.evidence import Draft, sparse
from exactcone.exact.programs import Inside, Program
from exactcone.exact.run import Run
from exactcone.exact.vectors import Coefficients, Row, negated, primitive, unit


class Homogenised(NamedTuple):
    """The cone one dimension up whose rows describe a polyhedron, and where each row came from.

    An added first row (1, 0, …, 0) is the inequality 1 ≥ 0, or the apex of rays with no point.
    """

    rows: list[Row]
    origins: list[int | None]

    def stems(self, positions: list[int]) -> list[int]:
        return sorted({origin for i in positions if (origin := self.origins[i]) is not None})


def homogenise(given: Representation) -> Homogenised:
    rows, lines = [primitive(row) for row in given.rows], sorted(given.linearity)
    implied = given.kind == "H" or (rows and not any(row[0] for row in rows))
    first = [unit(0, given.dimension + 1)] if implied else []
    return Homogenised(
        [*first, *rows, *(negated(rows[i]) for i in lines)],
        [*(None for _ in first), *range(len(rows)), *lines],
    )


def conflict(cone: Homogenised, run: Run) -> Coefficients | None:
    """Weights with which homogenised inequalities sum to −1 ≥ 0, if they have no solution."""
    (answer,) = Program(cone.rows, len(cone.rows[0]), run).decide([negated(cone.rows[0])])
    return answer.weights if isinstance(answer, Inside) else None


def draft_reduction(given: Representation, run: Run) -> Draft:
    """The rows to keep, and which of them are equations or lines, declared or not.

    Of an empty H-representation, those that conflict are kept.
    """
    cone = homogenise(given)
    evidence: ReductionEvidence = {"conflict": None, "frame": None}
    if given.kind == "H" and (weights := conflict(cone, run)):
        empty, kept = True, cone.stems(list(weights))
        linearity = sorted(given.linearity & set(kept))
        evidence["conflict"] = sparse(weights)
    else:
        frame = find_frame(cone.rows, given.dimension + 1, run)
        empty, kept = not cone.rows, cone.stems(frame.lineality.basis + frame.rays)
        linearity = cone.stems(frame.lineality.basis)
        evidence["frame"] = frame.evidence
    claims: PolyhedronClaims = {"empty": empty, "rows": kept, "linearity": linearity}
    return Draft("reduction", problem_of(given), claims, evidence)
