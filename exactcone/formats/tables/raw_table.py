"""Cells by row, as a file has them before its header is known."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple


class Merge(NamedTuple):
    """Merged cells, by the numbers of their ``rows`` and the indices of their ``columns``."""

    rows: range
    columns: range


@dataclass(frozen=True)
class RawTable:
    """The rows that are not blank, with their line numbers. A workbook has no ``delimiter``.

    ``hidden`` holds the numbers of rows, and ``doubts`` the ends of warnings by a column's index.
    ``title`` is a sheet's name. ``short`` has the indices of rows that were given a first cell,
    and ``unquoted`` the numbers of lines that were taken out of quotes.
    """

    where: str
    rows: list[list[str]]
    numbers: list[int]
    delimiter: str | None
    warnings: tuple[str, ...] = ()
    merges: Sequence[Merge] = ()
    hidden: frozenset[int] = frozenset()
    doubts: Mapping[int, Sequence[str]] = field(default_factory=dict)
    title: str | None = None
    encoding: str | None = None
    short: Sequence[int] = ()
    unquoted: Sequence[int] = ()

    @property
    def unit(self) -> str:
        """What the file's own program calls a row."""
        return "line" if self.delimiter else "row"
