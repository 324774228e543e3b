"""That a vector lies in the cone of some rows. All rows here are primitive."""

from collections.abc import Sequence
from typing import Any

from exactcone.checker.core import reading as read
from exactcone.checker.core.arithmetic import (
    Row,
    combine,
    coprime,
)
from exactcone.checker.core.reading import require


def check_combination(evidence: Any, target: Row, rows: Sequence[Row]) -> None:
    """The weighted sum of the rows is a positive multiple of the target."""
    total = combine(read.weights(evidence, len(rows)), rows, len(target))
    require(coprime(total) == target, "a combination does not give its vector")


def check_combinations(evidence: Any, targets: Sequence[Row], rows: Sequence[Row]) -> None:
    """Every target lies in the cone of the rows."""
    for each, target in zip(read.items(evidence, len(targets)), targets, strict=True):
        check_combination(each, target, rows)


def row_sum(rows: Sequence[Row], width: int) -> Row:
    return coprime(combine(dict.fromkeys(range(len(rows)), 1), rows, width))
