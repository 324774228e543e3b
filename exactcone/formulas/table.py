"""The table of an index: published columns, each with its gaps and its rounding."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from math import ceil, log10
from typing import TypedDict

from exactcone.checker.formulas.limits import MAX_PLACES
from exactcone.exact.numbers import Column, Number, Vector

# Irrational results get so many more decimals than the table, so that their own rounding is
# nothing beside the table's.
_EXTRA_PLACES = 12


class Origin(TypedDict):
    """Where a table stands in its files: the ``numbers`` of its lines or rows, as ``unit`` calls
    them, each row's file if there are several, and a workbook's ``letters`` for the columns.
    """

    unit: str
    numbers: list[int]
    files: list[str] | None
    letters: list[str] | None


@dataclass(frozen=True)
class RoundedColumn:
    """Values as published, which hold 0 in the ``gaps``.

    Rounding may have changed a value by the half unit of its row's block, or by less where there
    are ``cell_half_units``. The tight reading has a half unit for each block too, where it differs.
    ``is_stated`` says that the user gave the half units, and they were not inferred.

    A scale has declared ``levels``, whose words stand for 1, 2 and so on, or is a few
    consecutive whole numbers.
    """

    values: Column
    gaps: frozenset[int]
    half_units: Vector
    cell_half_units: Vector = ()
    tight_half_units: Vector = ()
    is_scale: bool = False
    levels: tuple[str, ...] = ()
    is_stated: bool = field(default=False, compare=False)

    def on(self, rows: Sequence[int]) -> RoundedColumn:
        if rows == range(len(self.values)):
            return self
        values = Column([self.values.numerators[row] for row in rows], self.values.denominator)
        gaps = frozenset(t for t, row in enumerate(rows) if row in self.gaps)
        own = self.cell_half_units and tuple(self.cell_half_units[row] for row in rows)
        return replace(self, values=values, gaps=gaps, cell_half_units=own)

    def rounded_by(self, half_units: Vector, blocks: Sequence[int]) -> RoundedColumn:
        """The column in which no cell's half unit is above that of its block here."""
        own = map(
            min, self.cell_half_units, (half_units[t] for t in blocks or [0] * len(self.values))
        )
        cells = tuple(own) if any(half_units) else ()
        return replace(self, half_units=half_units, cell_half_units=cells, tight_half_units=())


@dataclass(frozen=True)
class IndexTable:
    """``blocks`` has each row's block: rows of one group and one file, which are rounded alike.

    Functions of a whole column look at the rows with the same value in ``groups``, which is that
    of the column ``by``. Both ``groups`` and ``blocks`` are empty where there is only one.
    """

    columns: dict[str, RoundedColumn]
    labels: tuple[str, ...]
    by: str | None = None
    groups: tuple[str, ...] = ()
    blocks: tuple[int, ...] = ()
    origin: Origin | None = field(default=None, compare=False)

    @property
    def height(self) -> int:
        return len(self.labels)

    @property
    def places(self) -> int:
        """The decimals to which roots, logarithms and exponentials are rounded outwards."""
        finest = max((column.values.denominator for column in self.columns.values()), default=1)
        return min(_EXTRA_PLACES + ceil(log10(finest)), MAX_PLACES)

    @property
    def half_units(self) -> dict[str, Number]:
        """Each column's largest half unit."""
        return {name: max(column.half_units) for name, column in self.columns.items()}

    def as_written(self) -> IndexTable:
        """The table in which no value was rounded."""
        exact = {
            n: x.rounded_by((0,) * len(x.half_units), self.blocks) for n, x in self.columns.items()
        }
        return replace(self, columns=exact)

    def tight(self) -> IndexTable:
        """The table in the tight reading."""
        columns = {
            name: x.rounded_by(x.tight_half_units, self.blocks) if x.tight_half_units else x
            for name, x in self.columns.items()
        }
        return replace(self, columns=columns)

    def members(self) -> list[list[int]]:
        """The rows of each group."""
        found: dict[str, list[int]] = {}
        for row, group in enumerate(self.groups or [""] * self.height):
            found.setdefault(group, []).append(row)
        return list(found.values())

    def on(self, rows: Sequence[int], names: Iterable[str]) -> IndexTable:
        """Some of the columns on some of the rows, which are numbered afresh."""
        return IndexTable(
            {name: self.columns[name].on(rows) for name in names},
            tuple(self.labels[row] for row in rows),
            self.by,
            tuple(self.groups[row] for row in rows) if self.groups else (),
            tuple(self.blocks[row] for row in rows) if self.blocks else (),
        )
