"""The index around a published score, and that both are about the same table."""

from collections.abc import Iterable, Sequence, Set
from itertools import starmap
from operator import eq
from typing import Any

from exactcone.checker.core import reading as read
from exactcone.checker.core.reading import require
from exactcone.checker.formulas.index import Index
from exactcone.checker.formulas.table import Published
from exactcone.checker.scores.score import Score

# A certificate holds a lower-is-better score with its signs changed, under a title with this end.
_NEGATED = ", negated"


def read_index(value: Any, score: Score, titles: Sequence[str]) -> tuple[Index, Sequence[int]]:
    """The index, and its row for each row of the metrics. ``titles`` are the score's columns."""
    domain, published = score.domain, score.published
    problem, listed = read.fields(value, "problem", "rows")
    index = Index(problem, domain.version)
    table = index.table
    rows = range(table.height) if listed is None else read.indices(listed, table.height)
    require([table.labels[row] for row in rows] == domain.labels, "the index has other rows")
    require(titles, "an index is about a published score")
    for j, name in enumerate(domain.names):
        if name in table.columns:
            values, scale = domain.table.columns[j], domain.signs[j] * domain.table.denominators[j]
            same = _is_same(table.columns[name], rows, values, scale, domain.gaps[j])
            require(same, "a metric has other values in the index")
    for j, title in enumerate(titles):
        name, sign = title.removesuffix(_NEGATED), -1 if title.endswith(_NEGATED) else 1
        require(name in table.columns, "the score is not in the index")
        assert published is not None
        values, scale = published.columns[j], sign * published.denominators[j]
        same = _is_same(table.columns[name], rows, values, scale, frozenset())
        require(same, "the score has other values in the index")
    return index, rows


def _is_same(
    column: Published, rows: Sequence[int], values: Sequence[int], scale: int, gaps: Set[int]
) -> bool:
    """Whether these rows of the column are the values over ``scale``, with the same gaps."""
    ours = column.values
    if rows != range(len(ours)):
        ours = [ours[row] for row in rows]
    theirs: list[int | None] = list(values)
    for row in gaps:
        theirs[row] = None
    pairs = zip(_times(ours, scale), _times(theirs, column.denominator), strict=True)
    return all(starmap(eq, pairs))


def _times(values: list[int | None], factor: int) -> Iterable[int | None]:
    """One at a time, since a long factor would make a list of them all too large."""
    return values if factor == 1 else (None if x is None else x * factor for x in values)
