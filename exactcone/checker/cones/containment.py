"""Whether a cone contains some vectors, or equals another cone."""

from typing import Any

from exactcone.checker.cones.membership import check_combinations
from exactcone.checker.core import reading as read
from exactcone.checker.core.arithmetic import (
    dot,
    read_rows,
)
from exactcone.checker.core.notation import counted
from exactcone.checker.core.reading import require


def check_containment(problem: Any, claims: Any, evidence: Any, version: int) -> list[str]:
    """A certificate of kind ``containment``."""
    width, rows, vectors, mutual = read.fields(problem, "columns", "rows", "vectors", "mutual")
    width = read.width(width)
    rows, vectors = read_rows(rows, width), read_rows(vectors, width)
    given, asked = counted(len(rows), "row"), counted(len(vectors), "vector")
    questions = [(vectors, rows, asked, given)]
    if read.flag(mutual):
        questions.append((rows, vectors, given, asked))
    (outside,), (proofs,) = read.fields(claims, "outside"), read.fields(evidence, "proofs")
    statements = []
    for (inner, outer, inner_name, outer_name), stray, proof in zip(
        questions,
        read.items(outside, len(questions)),
        read.items(proofs, len(questions)),
        strict=True,
    ):
        if stray is None:
            check_combinations(proof, inner, outer)
            statements.append(f"The cone of the {outer_name} contains the {inner_name}.")
            continue
        y = read.integers(proof, width)
        require(dot(y, inner[read.index(stray, len(inner))]) < 0, "the vector is not separated")
        require(all(dot(y, row) >= 0 for row in outer), "the separator cuts the cone")
        statements.append(
            f"The cone of the {outer_name} does not contain number {stray + 1} of the {inner_name}."
        )
    return statements
