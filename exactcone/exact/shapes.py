"""The building blocks of certificates, as the solver writes them and the results read them.

These types let mypy catch a misspelt key. The checker trusts none of them.
"""

from typing import Any, TypedDict

Texts = list[str]
Sparse = dict[str, str]


class SpanEvidence(TypedDict):
    rows: list[int]
    columns: list[int]
    modulus: int
    inverse: list[Texts]
    relations: list[Texts]


class FrameEvidence(TypedDict):
    cycle: Sparse
    lineality: SpanEvidence
    interior: Texts
    rays: list[int]
    separators: list[Texts]
    combinations: list[Sparse]
    span: SpanEvidence


class HittingEvidence(TypedDict):
    witnesses: list[Any]
    tree: list[dict[str, Any]]


class InputRecord(TypedDict):
    name: str
    sha256: str
    options: dict[str, str | Texts]


class About(TypedDict):
    producer: str
    input: InputRecord | None
    ignored: Texts
    dropped: int
