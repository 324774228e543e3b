"""Which ordered pairs of a table's rows count: all, those within a group, or moves."""

from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

from exactcone.checker.core import reading as read
from exactcone.checker.core.reading import require
from exactcone.checker.scores.conditions import SortedColumn
from exactcone.checker.scores.pairs import Pairs
from exactcone.checker.scores.row_sets import RowSets


class Pairing(NamedTuple):
    """``groups`` has the rows of each group, and ``words`` says which pairs count."""

    pairs: Pairs
    groups: list[list[int]]
    words: str


def read_pairing(
    groups: Any, periods: Any, height: int, guides: Sequence[SortedColumn] = ()
) -> Pairing:
    """``guides`` are the columns by which most pairs will be compared."""
    values, words = [""] * height, ""
    if groups is not None:
        column, values = read.fields(groups, "column", "values")
        read.texts([column, *read.items(values, height)])
        words = (
            " Only rows of one group are compared; the certificate lists the groups under the "
            f"name {column!r}."
        )
    sources: Sequence[Hashable] = values
    targets: Sequence[Hashable] = values
    if periods is not None:
        column, order, positions, entities = read.fields(
            periods, "column", "order", "positions", "entities"
        )
        read.texts([column, *read.items(order), *read.items(entities, height)])
        positions = [read.index(each, len(order)) for each in read.items(positions, height)]
        targets = list(zip(values, entities, positions, strict=True))
        sources = list(zip(values, entities, [t + 1 for t in positions], strict=True))
        require(len(set(targets)) == height, "an entity has two rows in one period")
        words += (
            " Only moves are compared: from an entity's row in one period to its row in the next, "
            f"in the order {', '.join(map(repr, order))}; the certificate lists the periods under "
            f"the name {column!r}."
        )
    numbers: dict[Hashable, int] = {}
    starts, ends = (
        [numbers.setdefault(x, len(numbers)) for x in keys] for keys in (sources, targets)
    )
    members: dict[str, list[int]] = {}
    for i, value in enumerate(values):
        members.setdefault(value, []).append(i)
    return Pairing(Pairs(starts, ends, RowSets(height, guides)), list(members.values()), words)
