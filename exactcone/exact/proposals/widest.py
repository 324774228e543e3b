"""How far one column can fall between two averages of the rows, while some others do not.

This linear program has few constraints, and is solved again after each one is added. A dual simplex
method on a dense tableau does that in a few steps, for far less than one call of HiGHS costs.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from exactcone.exact.proposals.view import Floats

# Values are shares of a column's range, and are taken for zero below this.
ZERO = 1e-10
# The method stops short after so many steps for each constraint.
_STEPS = 50


class Corner(NamedTuple):
    """The rows averaged at the ``starts`` and the ``ends``, and the columns that stay ``level``."""

    starts: tuple[int, ...]
    ends: tuple[int, ...]
    level: tuple[int, ...]


class WidestFall:
    """``values`` has a row for each column, and ``falling`` is the one that is to fall.

    The variables are the weights of the starts, those of the ends, and the rise of each column.
    The tableau's first row is the objective, and its last entry in each row is the value.
    """

    def __init__(self, values: Floats, falling: int) -> None:
        self._values, self._height = values, values.shape[1]
        self.kept: list[int] = []
        self.entries = 0
        column, height = values[falling], self._height
        top, bottom = int(column.argmax()), int(column.argmin())
        self._table = np.zeros((3, 2 * height + len(values) + 1))
        self._table[0, :height] = column[top] - column
        self._table[0, height : 2 * height] = column - column[bottom]
        self._table[1, :height] = self._table[2, height : 2 * height] = 1
        self._table[:, -1] = column[top] - column[bottom], 1, 1
        self._basis = [top, height + bottom]

    @property
    def fall(self) -> float:
        return float(self._table[0, -1])

    @property
    def changes(self) -> Floats:
        """That of each column, from the start to the end."""
        basis, height = np.array(self._basis), self._height
        signs = np.where(basis < height, -1, basis < 2 * height)
        return np.asarray(self._values[:, basis % height] @ (signs * self._table[1:, -1]))

    @property
    def corner(self) -> Corner:
        height = self._height
        return Corner(
            tuple(v for v in self._basis if v < height),
            tuple(v - height for v in self._basis if height <= v < 2 * height),
            tuple(i for i in self.kept if 2 * height + i not in self._basis),
        )

    def keep(self, columns: Iterable[int], least: float) -> bool:
        """Let none of these columns fall either, if that leaves a fall of ``least`` or more.

        Otherwise nothing changes.
        """
        columns, height = list(columns), self._height
        rows = np.zeros((len(columns), self._table.shape[1]))
        rows[:, :height] = self._values[columns]
        rows[:, height : 2 * height] = -self._values[columns]
        rises = [2 * height + i for i in columns]
        rows[range(len(columns)), rises] = 1
        table = np.vstack([self._table, rows - rows[:, self._basis] @ self._table[1:]])
        basis = [*self._basis, *rises]
        for _ in range(_STEPS * len(basis)):
            self.entries += table.size
            leaving = 1 + int(table[1:, -1].argmin())
            if table[0, -1] < least:
                break
            if table[leaving, -1] >= -ZERO:
                self._table, self._basis, self.kept = table, basis, [*self.kept, *columns]
                return True
            row = table[leaving]
            if not len(able := np.flatnonzero(row[:-1] < -ZERO)):
                break
            entering = int(able[(table[0, able] / row[able]).argmax()])
            row = row / row[entering]
            table -= np.outer(table[:, entering], row)
            table[leaving], basis[leaving - 1] = row, entering
        return False
