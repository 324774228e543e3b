"""Cells by row as a file has them, and by named column once the header is known."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from exactcone.formats.tables.parsed_columns import ParsedColumn


@dataclass(frozen=True)
class Grid:
    """The rows that are not blank, with their line numbers. A workbook has no ``delimiter``."""

    where: str
    rows: list[list[str]]
    numbers: list[int]
    delimiter: str | None
    warnings: tuple[str, ...] = ()

    @property
    def unit(self) -> str:
        """What the file's own program calls a row."""
        return "line" if self.delimiter else "row"


@dataclass(frozen=True)
class Field:
    """One column. Its cells are text unless it comes with its ``reading``.

    ``named`` is false where the name was made up, and ``letter`` is a workbook's name for it.
    """

    name: str
    cells: Sequence[Any]
    named: bool = True
    reading: ParsedColumn | None = None
    letter: str = ""


@dataclass(frozen=True)
class Sheet:
    """Columns of equal length, at least one of each, and the number by which each row is known."""

    where: str
    fields: tuple[Field, ...]
    numbers: Sequence[int]
    unit: str = "row"
    delimiter: str | None = ","
    warnings: tuple[str, ...] = ()
    index: tuple[str, ...] | None = None

    def place(self, field: Field, row: int) -> str:
        """Where a cell is, as the start of a message."""
        number = self.numbers[row]
        spot = f"cell {field.letter}{number}" if field.letter else f"{self.unit} {number}"
        if self.index:
            spot += f" (index {self.index[row]})"
        return f"{self.where}, {spot}, column {field.name[:120]!r}"
