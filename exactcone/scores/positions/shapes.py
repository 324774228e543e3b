"""A certificate of kind ``positions``, as the solver writes it and the results read it."""

from typing import TypedDict

from exactcone.exact.shapes import HittingEvidence, Texts
from exactcone.formulas.certificate import IndexProblem

# A weight whose interval is halved, or a leaf: with a hitting set, or with nothing but its count.
Node = int | HittingEvidence | None


class RowClaim(TypedDict):
    row: int
    position: int
    best: int
    worst: int
    best_bound: int
    worst_bound: int
    best_weights: Texts
    worst_weights: Texts


class LeftOutShape(TypedDict):
    name: str
    group: str | None
    published: str


class TopShape(TypedDict):
    index: IndexProblem
    column: str
    lower_is_better: bool
    rows: list[int]


class RowEvidence(TypedDict):
    best: list[Node]
    worst: list[Node]
