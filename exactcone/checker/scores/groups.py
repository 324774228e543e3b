"""Which ordered pairs of a table's rows count: all, those within a group, or moves."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any, NamedTuple

from exactcone.checker.core import reading as read
from exactcone.checker.core.notation import key_name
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
    groups: Any, periods: Any, height: int, metrics: Mapping[str, SortedColumn] | None = None
) -> Pairing:
    """Most pairs will be compared by the ``metrics``."""
    metrics = metrics or {}
    values, words = [""] * height, ""
    if groups is not None:
        column, values = read.fields(groups, "column", "values")
        read.texts([column, *read.items(values, height)])
        words = f" Only rows with the same {key_name(column, metrics)} are compared."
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
            " Only moves are compared: from an entity's row in one period of "
            f"{key_name(column, metrics)} to its row in the next, in the order "
            f"{', '.join(map(repr, order))}."
        )
    numbers: dict[Hashable, int] = {}
    starts, ends = (
        [numbers.setdefault(x, len(numbers)) for x in keys] for keys in (sources, targets)
    )
    members: dict[str, list[int]] = {}
    for i, value in enumerate(values):
        members.setdefault(value, []).append(i)
    pairs = Pairs(starts, ends, RowSets(height, list(metrics.values())))
    return Pairing(pairs, list(members.values()), words)
