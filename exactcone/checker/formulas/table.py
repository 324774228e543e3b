"""The published columns of an index, each cell an interval."""

from fractions import Fraction
from typing import Any, NamedTuple

from exactcone.checker.core import reading as read
from exactcone.checker.core.arithmetic import common
from exactcone.checker.core.notation import counted, show
from exactcone.checker.core.reading import require
from exactcone.checker.formulas.intervals import GAP, Cell


class Published(NamedTuple):
    """The numerators of a column's values and of each block's half unit."""

    values: list[int | None]
    halves: list[int]
    denominator: int


class Table:
    """``members`` has the rows of each group, and ``blocks`` says whose half units a row has."""

    def __init__(self, columns: Any, labels: Any, groups: Any, blocks: Any) -> None:
        self.labels = read.texts(labels)
        self.height = len(self.labels)
        self.blocks = [0] * self.height
        if blocks is not None:
            self.blocks = [read.count(each) for each in read.items(blocks, self.height)]
        self.columns: dict[str, Published] = {}
        for column in read.items(columns):
            name, values, halves = read.fields(column, "name", "values", "half_units")
            read.texts([name])
            require(name not in self.columns, "two columns have one name")
            self.columns[name] = self._read_column(values, halves)
        require(self.height and self.columns, "the table is empty")
        self.by, keys = None, [""] * self.height
        if groups is not None:
            self.by, keys = read.fields(groups, "column", "values")
            read.texts([self.by, *read.items(keys, self.height)])
        members: dict[str, list[int]] = {}
        for row, key in enumerate(keys):
            members.setdefault(key, []).append(row)
        self.members = list(members.values())

    def _read_column(self, values: Any, halves: Any) -> Published:
        values = read.items(values, self.height)
        texts = list(set(read.texts([each for each in values if each is not None])))
        halves = read.items(halves, max(self.blocks, default=0) + 1)
        numerators, denominator = common(*read.quotients([*texts, *halves]))
        halves = numerators[len(texts) :]
        require(min(halves) >= 0, "a half unit is negative")
        by_text = dict(zip(texts, numerators, strict=False))
        return Published(list(map(by_text.get, values)), halves, denominator)

    def cells(self, name: str, as_written: bool) -> list[Cell]:
        """Each value, give or take its half unit unless it is taken ``as_written``."""
        values, halves, denominator = self.columns[name]

        def around(value: int | None, half: int) -> Cell:
            return GAP if value is None else (value - half, value + half, denominator)

        if as_written or len(set(halves)) == 1:
            half = 0 if as_written else halves[0]
            by_value = {value: around(value, half) for value in set(values)}
            return list(map(by_value.__getitem__, values))
        return list(map(around, values, map(halves.__getitem__, self.blocks)))

    def describe(self) -> str:
        alike: dict[str, list[str]] = {}
        for name, (_, halves, denominator) in self.columns.items():
            least, most = (show(Fraction(end(halves), denominator)) for end in (min, max))
            amount = most if least == most else f"{least} to {most}, depending on the row,"
            alike.setdefault(amount, []).append(repr(name))
        amounts = "; ".join(f"{amount} in {', '.join(names)}" for amount, names in alike.items())
        return (
            f"The table has {counted(self.height, 'row')} and "
            f"{counted(len(self.columns), 'column')}. Rounding is taken to change a value by up "
            f"to {amounts}."
        )
