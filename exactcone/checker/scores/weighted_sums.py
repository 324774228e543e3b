"""A weighted sum of the metrics, and its rule for a row with gaps."""

from collections.abc import Sequence, Set
from fractions import Fraction
from typing import NamedTuple

from exactcone.checker.core.arithmetic import cleared
from exactcone.checker.core.reading import Rationals


class WeightedSum(NamedTuple):
    """The weights are in the user's signs."""

    constant: Fraction | int
    weights: tuple[Fraction | int, ...]


def present_weights(weights: Rationals, gaps: Sequence[Set[int]]) -> tuple[int, dict[int, int]]:
    """The sum of the absolute weights, and for each row with gaps the part of it that is present.

    A row's weights are multiplied by the first over the second.
    """
    sizes = list(map(abs, cleared(weights)[0]))
    whole = sum(sizes)
    return whole, {row: whole - lost for row, lost in lacking(sizes, gaps).items()}


def lacking(amounts: Sequence[int], gaps: Sequence[Set[int]]) -> dict[int, int]:
    """For each row with gaps, the sum of the amounts of the metrics that it lacks."""
    sums: dict[int, int] = {}
    for amount, rows in zip(amounts, gaps, strict=True):
        for row in rows:
            sums[row] = sums.get(row, 0) + amount
    return sums
