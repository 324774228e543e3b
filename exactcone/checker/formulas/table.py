"""The published columns of an index, each cell an interval."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from operator import mul
from typing import Any, Literal, NamedTuple

from exactcone.checker.core import reading as read
from exactcone.checker.core.arithmetic import cleared, read_distinct
from exactcone.checker.core.notation import counted, show
from exactcone.checker.core.reading import require
from exactcone.checker.formulas.intervals import GAP, Cell

# Values are taken with their half units, with their tight ones, or as they are written.
Reading = Literal["loose", "tight", "written"]
_LATER_KEYS = ("levels", "cell_half_units", "tight_half_units", "scale")


class Published(NamedTuple):
    """The numerators of a column's values, and of each row's half unit in the two readings."""

    values: list[int | None]
    halves: list[int]
    tight_halves: list[int]
    denominator: int
    is_scale: bool


class Table:
    """``members`` has the rows of each group, and ``blocks`` says whose half units a row has."""

    def __init__(self, columns: Any, labels: Any, groups: Any, blocks: Any, version: int) -> None:
        self.labels = read.texts(labels)
        self.height = len(self.labels)
        self.blocks = [0] * self.height
        if blocks is not None:
            self.blocks = [read.count(each) for each in read.items(blocks, self.height)]
        # Columns with the same half units share one list of them.
        self._by_row = cache(lambda halves: list(map(halves.__getitem__, self.blocks)))
        self._centres: dict[object, list[int]] = {}
        self.columns: dict[str, Published] = {}
        for column in read.items(columns):
            column, (levels, *later) = read.optional(column, version > 3, *_LATER_KEYS)
            name, values, halves = read.fields(column, "name", "values", "half_units")
            read.texts([name, *([] if levels is None else read.items(levels))])
            require(name not in self.columns, "two columns have one name")
            self.columns[name] = self._read_column(values, halves, *later)
        self._with_gaps = {name for name, each in self.columns.items() if None in each.values}
        require(self.height and self.columns, "the table is empty")
        self.by, keys = None, [""] * self.height
        if groups is not None:
            self.by, keys = read.fields(groups, "column", "values")
            read.texts([self.by, *read.items(keys, self.height)])
        members: dict[str, list[int]] = {}
        for row, key in enumerate(keys):
            members.setdefault(key, []).append(row)
        self.members = list(members.values())

    def check_origin(self, origin: Any) -> None:
        """Where the table stands in its files. No claim rests on it."""
        unit, numbers, files, letters = read.fields(origin, "unit", "numbers", "files", "letters")
        read.texts([unit])
        for number in read.items(numbers, self.height):
            read.count(number)
        for texts, count in (files, self.height), (letters, len(self.columns)):
            if texts is not None:
                read.texts(texts, count)

    def _read_column(self, values: Any, halves: Any, own: Any, tight: Any, scale: Any) -> Published:
        values = read.items(values, self.height)
        count = max(self.blocks, default=0) + 1
        halves = read.texts(halves, count)
        tight = halves if tight is None else read.texts(tight, count)
        own = [] if own is None else read.texts(own, self.height)
        texts = read.distinct([*values, *halves, *tight, *own]) - {None}
        by_text, denominator = read_distinct(texts)
        require(min(by_text[x] for x in {*halves, *tight, *own}) >= 0, "a half unit is negative")
        most = tuple(by_text[each] for each in halves)
        least = tuple(map(min, most, map(by_text.__getitem__, tight)))
        loose, tight = self._by_row(most), self._by_row(least)
        if own:
            loose = list(map(min, loose, map(by_text.__getitem__, own)))
            tight = list(map(min, loose, tight))
        is_scale = scale is not None and read.flag(scale)
        return Published(list(map(by_text.get, values)), loose, tight, denominator, is_scale)

    def cells(self, name: str, reading: Reading) -> list[Cell]:
        """Each value, give or take its half unit in this reading."""
        values, _, _, denominator, _ = self.columns[name]
        halves = self._halves(name, reading)

        def around(value: int | None, half: int) -> Cell:
            return GAP if value is None else (value - half, value + half, denominator)

        if len(set(halves)) == 1:
            by_value = {value: around(value, halves[0]) for value in set(values)}
            return list(map(by_value.__getitem__, values))
        return list(map(around, values, halves))

    def _halves(self, name: str, reading: Reading) -> list[int]:
        _, loose, tight, _, _ = self.columns[name]
        return {"loose": loose, "tight": tight}.get(reading) or [0] * self.height

    def is_plain(self, name: str, reading: Reading) -> bool:
        """Whether it is a column with no gap and one half unit."""
        if name not in self.columns or name in self._with_gaps:
            return False
        halves = self._halves(name, reading)
        return halves.count(halves[0]) == self.height

    def sums(self, names: Sequence[str], weights: read.Rationals, reading: Reading) -> list[Cell]:
        """The cells of a weighted sum of plain columns, without a cell for each term."""
        columns = [self.columns[name] for name in names]
        terms = zip(weights, columns, strict=True)
        factors, scale = cleared([Fraction(w, column.denominator) for w, column in terms])
        halves = (self._halves(name, reading)[0] for name in names)
        radius = sum(map(mul, map(abs, factors), halves))
        # One sum is often asked for in two readings, which differ only in the radius.
        if (key := (*names, *factors)) not in self._centres:
            rows = zip(*(column.values for column in columns), strict=True)
            self._centres = {key: [sum(map(mul, factors, row)) for row in rows]}
        return [(centre - radius, centre + radius, scale) for centre in self._centres[key]]

    def amounts(self, *, tight: bool) -> str:
        """The half units of one reading, in words."""
        alike: dict[str, list[str]] = {}
        for name, column in self.columns.items():
            halves = set(column.tight_halves if tight else column.halves)
            least, most = (show(Fraction(end(halves), column.denominator)) for end in (min, max))
            amount = most if least == most else f"{least} to {most}, depending on the row,"
            alike.setdefault(amount, []).append(repr(name))
        return "; ".join(f"{amount} in {', '.join(names)}" for amount, names in alike.items())

    def describe(self) -> str:
        return (
            f"The table has {counted(self.height, 'row')} and "
            f"{counted(len(self.columns), 'column')}. Rounding is taken to change a value by up "
            f"to {self.amounts(tight=False)}."
        )
