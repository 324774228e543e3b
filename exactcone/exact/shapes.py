"""The building blocks of certificates, as the solver writes them and the results read them.

These types let mypy catch a misspelt key. The checker trusts none of them.
"""

from typing import Any, Literal, NotRequired, TypedDict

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


class GroupsShape(TypedDict):
    column: str
    values: Texts


class HittingEvidence(TypedDict):
    witnesses: list[Any]
    tree: list[dict[str, Any]]


OptionsRecord = dict[str, str | Texts]
Reason = Literal["layout", "where", "missing", "unscored"]
Role = Literal[
    "numbers", "formulas", "values", "compared", "present", "key", "names", "times", "entities"
]
Notation = Literal["ranks", "bands", "truths", "durations", "amounts", "marked"]


class FileRecord(TypedDict):
    name: str
    sha256: str


class InputRecord(FileRecord):
    options: OptionsRecord


class LeftOutRecord(TypedDict):
    reason: Reason
    count: int
    rows: Texts


class ColumnRecord(TypedDict):
    role: Role
    name: str
    occurrence: int
    decimal: str | None
    notation: Notation | None
    gaps: Texts


class LayoutRecord(TypedDict):
    sheet: str | None
    encoding: str | None
    delimiter: str | None
    unquoted: list[int]
    header: list[int]
    qualifiers: list[int]
    short: list[int]
    skipped: list[int]
    labels: list[int]
    footnotes: list[int]
    columns: list[ColumnRecord]


class ReadingRecord(TypedDict):
    files: list[LayoutRecord]
    columns: list[ColumnRecord]


class TableRecord(TypedDict):
    stacked: list[FileRecord]
    options: OptionsRecord | None
    id: str | None
    left_out: list[LeftOutRecord]
    warnings: Texts
    alerts: Texts
    reading: NotRequired[ReadingRecord]
    messages: NotRequired[list[list[str | dict[str, str | None]]]]


class About(TypedDict):
    producer: str
    input: InputRecord | None
    ignored: Texts
    dropped: int
    table: NotRequired[TableRecord]
