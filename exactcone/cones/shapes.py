"""Certificates about cones and polyhedra, as the solver writes them and the results read them."""

from typing import Any, Literal, NotRequired, TypedDict

from exactcone.exact.shapes import FrameEvidence, SpanEvidence, Sparse, Texts


class MatrixProblem(TypedDict):
    columns: int
    rows: list[Texts]


class ContainmentProblem(MatrixProblem):
    vectors: list[Texts]
    mutual: bool


class ContainmentClaims(TypedDict):
    outside: list[int | None]


class ContainmentEvidence(TypedDict):
    proofs: list[Any]


class ConeClaims(TypedDict):
    rank: int
    lineality: int


class DecompositionClaims(ConeClaims):
    lineality_rows: list[int]
    basis: list[int]
    rays: list[int]


class RanksClaims(ConeClaims):
    subset: list[int]
    subset_lower_bound: int
    generating: list[Texts]
    cone: list[Texts]


class RanksEvidence(TypedDict):
    frame: FrameEvidence
    summands: list[dict[str, Any]]
    subset: list[Sparse]
    generating: list[Sparse]
    generating_inside: list[Sparse]
    cone: list[Sparse]


class PolyhedronProblem(TypedDict):
    representation: Literal["H", "V"]
    dimension: int
    rows: list[Texts]
    linearity: list[int]


class PolyhedronClaims(TypedDict):
    """A reduction has ``empty``, and lists the indices of rows. A conversion lists rows, and from
    format version 2 on has ``complete``.
    """

    empty: NotRequired[bool]
    rows: list[Any]
    linearity: list[int]
    complete: NotRequired[bool]


class ReductionEvidence(TypedDict):
    conflict: Sparse | None
    frame: FrameEvidence | None


class CompletenessEvidence(TypedDict):
    cycle: Sparse
    lineality: SpanEvidence
    corners: Literal["problem", "result"]
    flag: list[int]
    simplices: list[list[list[int]]]


class ConversionEvidence(TypedDict):
    linearity: SpanEvidence
    completeness: CompletenessEvidence | None
