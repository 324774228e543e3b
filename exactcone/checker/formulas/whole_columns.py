"""The functions of a whole column, on one group of its rows."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from fractions import Fraction
from math import ceil, floor
from typing import NamedTuple

from exactcone.checker.formulas.definition import Definition, Parameter, keeps_order
from exactcone.checker.formulas.intervals import (
    UNDEFINED,
    Cell,
    Grid,
    Interval,
    between,
    difference,
    ends,
    point,
    quotient,
)


class Peers(NamedTuple):
    """A group of ``size`` rows, and the values that are ``known`` in it. A row whose value is not
    known may have any value.

    With ``keep_order``, two values whose intervals only touch are in the order that they show.
    """

    known: Sequence[Interval]
    size: int
    keep_order: bool
    grid: Grid


def _keys(peers: Peers) -> tuple[list[int], list[int]]:
    """Integers for the low and the high ends. A row is surely above those of a lower high key."""
    known = peers.known
    # Two rationals that differ do so by at least one over the product of their denominators.
    shift = 2 * max(d for _, _, d in known).bit_length()
    inwards = peers.keep_order and all(low < high for low, high, _ in known)
    lows = [4 * ((low << shift) // d) + inwards for low, _, d in known]
    highs = [4 * ((high << shift) // d) - inwards for _, high, d in known]
    return lows, highs


def _rank(peers: Peers) -> list[Interval]:
    """Each row's rank: from 1 plus the rows surely above, to the rows not surely below."""
    (lows, highs), size = _keys(peers), peers.size
    rising_lows, rising_highs = sorted(lows), sorted(highs)
    return [
        (1 + len(lows) - bisect_right(rising_lows, high), size - bisect_left(rising_highs, low), 1)
        for low, high in zip(lows, highs, strict=True)
    ]


def _denserank(peers: Peers) -> list[Interval]:
    """1 plus the fewest, and the most, different values that can be above each row."""
    keys = list(zip(*_keys(peers), strict=True))
    # The low ends of a longest chain of rows, each surely below the one before.
    chain: list[int] = []
    for low, high in sorted(keys, reverse=True):
        if not chain or high < chain[-1]:
            chain.append(low)
    chain.reverse()
    points = {high for low, high in keys if low == high}
    highs = sorted([*points, *(high for low, high in keys if low < high)])
    last = 1 + len(highs) + peers.size - len(keys)
    return [
        (1 + len(chain) - bisect_right(chain, y), last - bisect_right(highs, x) - (x < y), 1)
        for x, y in keys
    ]


def _quantile(peers: Peers, share: Fraction | int) -> Sequence[Cell]:
    """From the value before the places (n − 1)·p + 1 and (n + 1)·p, to the value after them."""
    known, size, _, _ = peers
    places = (size - 1) * share + 1, min(max((size + 1) * share, 1), size)
    first, last = floor(min(places)) - (size - len(known)), ceil(max(places))
    if first < 1 or last > len(known):
        return [UNDEFINED]
    lows, highs = map(sorted, zip(*map(ends, known), strict=True))
    return [between(lows[first - 1], highs[last - 1])]


def _percentile(peers: Peers) -> Sequence[Cell]:
    if (size := peers.size) == 1:
        return [UNDEFINED]
    return [(size - last, size - first, size - 1) for first, last, _ in _rank(peers)]


def _minmax(peers: Peers) -> Sequence[Cell]:
    """(x − min) / (max − min), which rises with x and falls as the minimum or maximum rises."""
    known, size, _, _ = peers
    if len(known) < size:
        return [(0, 1, 1)] * len(known)
    distinct = {x: ends(x) for x in set(known)}
    lows, highs = zip(*distinct.values(), strict=True)
    low_min, low_max = min(lows), max(lows)
    high_min, high_max = min(highs), max(highs)
    if low_max <= high_min:
        return [UNDEFINED] * size
    shares = {
        x: between(
            max((low - high_min) / (high_max - high_min), 0),
            min((high - low_min) / (low_max - low_min), 1),
        )
        for x, (low, high) in distinct.items()
    }
    return [shares[x] for x in known]


def _zscore(peers: Peers) -> Sequence[Cell]:
    """(x − mean) / deviation. The deviation is a norm, so by the triangle inequality rounding
    moves it by at most the same norm of the intervals' radii.
    """
    known, size, _, grid = peers
    if size == 1:
        return [UNDEFINED]

    def root(numerator: int, denominator: int) -> Interval:
        return grid.root(point(Fraction(numerator, denominator)), 2)

    if len(known) < size:
        _, most, d = root((size - 1) ** 2, size)
        return [(-most, most, d)] * len(known)
    values = list(map(grid.outwards, known))
    mean = sum(x[0] for x in values), sum(x[1] for x in values), size * grid.scale
    unit = 4 * (size - 1) * grid.scale**2
    squares = sum((size * (low + high) - mean[0] - mean[1]) ** 2 for low, high, _ in values)
    least, most, d = root(squares, unit * size**2)
    _, noise, _ = root(sum((high - low) ** 2 for low, high, _ in values), unit)
    return [quotient(difference(x, mean), (least - noise, most + noise, d)) for x in values]


COLUMN_FUNCTIONS = {
    "rank": Definition(since=3, of_column=_rank, order=lambda: -1),
    "percentile": Definition(since=3, of_column=_percentile, order=keeps_order),
    "minmax": Definition(since=3, of_column=_minmax, order=keeps_order),
    "zscore": Definition(since=3, of_column=_zscore, order=keeps_order),
    "denserank": Definition(since=4, of_column=_denserank, order=lambda: -1),
    "quantile": Definition(
        since=4, least=2, parameter=Parameter(0, 1), of_column=_quantile, gaps="skip"
    ),
}
