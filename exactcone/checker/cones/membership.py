"""That a vector lies in the cone of some rows, or outside it. All rows here are primitive."""

from collections.abc import Sequence
from typing import Any

from exactcone.checker.core import reading as read
from exactcone.checker.core.arithmetic import (
    Row,
    collect,
    combine,
    coprime,
    dot,
    primitive_quotients,
)
from exactcone.checker.core.notation import counted
from exactcone.checker.core.reading import require


def read_rows(value: Any, width: int) -> list[Row]:
    """The rows of a rational matrix, each made primitive."""
    return collect(primitive_quotients(*read.quotients(row, width)) for row in read.items(value))


def check_combination(evidence: Any, target: Row, rows: Sequence[Row]) -> None:
    """The weighted sum of the rows is a positive multiple of the target."""
    total = combine(read.weights(evidence, len(rows)), rows, len(target))
    require(coprime(total) == target, "a combination does not give its vector")


def check_combinations(evidence: Any, targets: Sequence[Row], rows: Sequence[Row]) -> None:
    """Every target lies in the cone of the rows."""
    for each, target in zip(read.items(evidence, len(targets)), targets, strict=True):
        check_combination(each, target, rows)


def row_sum(rows: Sequence[Row], width: int) -> Row:
    return coprime(combine(dict.fromkeys(range(len(rows)), 1), rows, width))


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
