"""The rows of a polyhedron, in either representation."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain
from typing import Any

from exactcone.checker.core import reading as read
from exactcone.checker.core.arithmetic import Row, coprime, negated, read_rows
from exactcone.checker.core.reading import require


@dataclass(frozen=True)
class Listing:
    """An H- or a V-representation, as primitive rows in the convention of cddlib."""

    kind: str
    width: int
    rows: list[Row]
    linearity: list[int]

    @property
    def unit(self) -> Row:
        return (1,) + (0,) * (self.width - 1)

    def cone(self) -> tuple[list[Row], list[int | None]]:
        """The rows of the homogenised cone, and the listed row that each stems from.

        The unit row is the inequality 1 ≥ 0, or the apex of rays that come with no point.
        """
        implied = self.kind == "H" or (self.rows and not any(row[0] for row in self.rows))
        first = [self.unit] if implied else []
        rows = [*first, *self.rows, *(negated(self.rows[i]) for i in self.linearity)]
        return rows, [*(None for _ in first), *range(len(self.rows)), *self.linearity]


def joined(lists: list[Any]) -> Iterator[Any]:
    require(set(map(type, lists)) <= {list}, "expected lists")
    return chain.from_iterable(lists)


def read_listing(kind: str, width: int, rows: Any, linearity: Any) -> Listing:
    entries = list(joined(read.items(rows)))
    require(set(map(type, entries)) <= {str}, "expected strings")
    require(set(map(len, rows)) <= {width}, f"expected rows of {width} entries")
    # A long listing repeats few numbers, so each is read once.
    texts = list(set(entries))
    if "/" in "".join(texts):
        primitive = read_rows(rows, width)
    else:
        values = map(dict(zip(texts, read.integers(texts), strict=True)).__getitem__, entries)
        primitive = list(map(coprime, zip(*[values] * width, strict=True)))
    lines = read.indices(linearity, len(primitive))
    if kind == "V":
        leads = read.rationals(list(set(entries[::width])))
        require(set(leads) <= {0, 1}, "a V row starts with neither 0 nor 1")
        require(not any(primitive[i][0] for i in lines), "a point is listed as a line")
    return Listing(kind, width, primitive, lines)


def read_problem(problem: Any) -> Listing:
    kind, dimension, rows, linearity = read.fields(
        problem, "representation", "dimension", "rows", "linearity"
    )
    return read_listing(read.choice(kind, "H", "V"), read.width(dimension) + 1, rows, linearity)
