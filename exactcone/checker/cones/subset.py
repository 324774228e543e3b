"""How many rows it takes to generate a cone."""

from typing import Any

from exactcone.checker.cones.frame import Frame
from exactcone.checker.cones.span import check_span
from exactcone.checker.core import reading as read
from exactcone.checker.core.arithmetic import Columns, Row
from exactcone.checker.core.hitting import check_hitting_bound
from exactcone.checker.core.reading import require


def check_subset_bound(evidence: Any, frame: Frame, given: int = 0) -> int:
    """How many rows must join the first ``given`` rows before they generate the cone.

    Each extreme ray needs a row, and each direct summand of the lineality space must be
    positively spanned by its own rows.
    """
    with read.within("summands"):
        covered = set(frame.images[:given])
        total = sum(frame.images[i] not in covered for i in frame.rays)
        seen: list[int] = []
        dimension = 0
        for summand in read.items(evidence):
            members, span, bound, proof = read.fields(summand, "rows", "span", "bound", "proof")
            members, bound = read.indices(members, len(frame.rows)), read.count(bound)
            rows = [frame.rows[i] for i in members]
            rank = check_span(span, rows, frame.width).rank
            free = {t for t, i in enumerate(members) if i < given}
            require(members, "a summand is empty")
            if proof is None:
                require(bound == max(rank + 1 - len(free), 0), "a summand's bound is wrong")
            else:
                _check_search(proof, bound, rows, free, frame.width)
            seen += members
            dimension += rank
            total += bound
        nonzero = [i for i in frame.lineality_rows if any(frame.rows[i])]
        require(sorted(seen) == nonzero, "the summands do not partition the lineality rows")
        require(dimension == frame.lineality, "the summands are not independent")
        return total


def _check_search(proof: Any, bound: int, rows: list[Row], free: set[int], width: int) -> None:
    product = Columns.of_rows(rows, width)

    def clause_of(witness: Any) -> set[int]:
        negative = product.negatives(read.integers(witness, width))
        clause = {t for t, below in enumerate(negative) if below}
        require(clause, "a witness is negative on no row")
        require(clause.isdisjoint(free), "a given row meets a clause")
        return clause

    check_hitting_bound(proof, bound, len(rows), clause_of)
