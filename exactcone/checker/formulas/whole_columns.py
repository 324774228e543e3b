"""The functions of a whole column, on one group of its rows."""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from math import ceil, floor
from typing import NamedTuple, TypeVar

from exactcone.checker.formulas.definition import Definition, FrozenForm, Parameter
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

Key = TypeVar("Key", int, Fraction)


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


def _chain(keys: Iterable[tuple[Key, Key]]) -> dict[Key, Key]:
    """From low to high end, a longest chain of rows, each surely below the one before."""
    chain: dict[Key, Key] = {}
    for low, high in sorted(keys, reverse=True):
        if not chain or high < next(reversed(chain)):
            chain[low] = high
    return chain


def _distinct_highs(keys: Sequence[tuple[Key, Key]]) -> list[Key]:
    """Equal points are one value, but equal ranges may hold different ones."""
    points: set[Key] = {high for low, high in keys if low == high}
    return sorted([high for low, high in keys if low < high] + list(points))


def _denserank(peers: Peers) -> list[Interval]:
    """1 plus the fewest, and the most, different values that can be above each row."""
    keys = list(zip(*_keys(peers), strict=True))
    chain, highs = sorted(_chain(keys)), _distinct_highs(keys)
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
    known, size, _, grid = peers
    if len(known) < size:
        _, most, d = grid.root(point(Fraction((size - 1) ** 2, size)), 2)
        return [(-most, most, d)] * len(known)
    return list(map(_standardised(peers), known))


def _frozen_zscore(peers: Peers) -> FrozenForm:
    """On the grid, since a mean of many would else have the product of their denominators."""
    zscore = _standardised(peers)
    return lambda _, x: z if isinstance(z := zscore(x), str) else peers.grid.outwards(z)


def _standardised(peers: Peers) -> Callable[[Interval], Cell]:
    """(x − mean) / deviation. The deviation is a norm, so by the triangle inequality rounding
    moves it by at most the same norm of the intervals' radii.
    """
    known, size, _, grid = peers
    if size == 1:
        return lambda _: UNDEFINED

    def root(numerator: int, denominator: int) -> Interval:
        return grid.root(point(Fraction(numerator, denominator)), 2)

    values = list(map(grid.outwards, known))
    mean = sum(x[0] for x in values), sum(x[1] for x in values), size * grid.scale
    unit = 4 * (size - 1) * grid.scale**2
    squares = sum((size * (low + high) - mean[0] - mean[1]) ** 2 for low, high, _ in values)
    least, most, d = root(squares, unit * size**2)
    _, noise, _ = root(sum((high - low) ** 2 for low, high, _ in values), unit)
    deviation = least - noise, most + noise, d
    return lambda x: quotient(difference(grid.outwards(x), mean), deviation)


def _frozen_rank(peers: Peers) -> FrozenForm:
    """The rank among the other rows."""
    lows, highs = map(sorted, zip(*map(ends, peers.known), strict=True))

    def rank(own: Cell, x: Interval) -> Interval:
        low, high = ends(x)
        first, last = (
            1 + len(lows) - bisect_right(lows, high),
            1 + len(lows) - bisect_left(highs, low),
        )
        if isinstance(own, str):
            return first, last, 1
        own_low, own_high = ends(own)
        return first - (own_low > high), last - (own_high >= low), 1

    return rank


def _frozen_percentile(peers: Peers) -> FrozenForm:
    rank = _frozen_rank(peers)

    def percentile(own: Cell, x: Interval) -> Cell:
        size = peers.size + isinstance(own, str)
        place = rank(own, x)
        assert not isinstance(place, str)
        return (size - place[1], size - place[0], size - 1) if size > 1 else UNDEFINED

    return percentile


def _frozen_denserank(peers: Peers) -> FrozenForm:
    """The dense rank among the other rows. The row's old value counts only if another has it."""
    keys = list(map(ends, peers.known))
    chain, highs, rows_with = _chain(keys), _distinct_highs(keys), Counter(keys)
    lows = sorted(chain)

    def denserank(own: Cell, x: Interval) -> Interval:
        low, high = ends(x)
        fewest, most = len(lows) - bisect_right(lows, high), len(highs) - bisect_right(highs, low)
        if not isinstance(own, str):
            a, b = ends(own)
            is_alone = rows_with[a, b] == 1
            fewest -= is_alone and chain.get(a) == b and a > high
            most -= (is_alone or a < b) and b > low
        return 1 + fewest, 1 + most, 1

    return denserank


def _frozen_minmax(peers: Peers) -> FrozenForm:
    lows, highs = zip(*map(ends, peers.known), strict=True)
    least, most = (between(end(lows), end(highs)) for end in (min, max))
    return lambda _, x: scale(peers.grid, x, least, most)


def _frozen_quantile(peers: Peers, share: Fraction | int) -> FrozenForm:
    (value,) = _quantile(peers, share)
    return lambda *_: value


def scale(_: Grid, x: Interval, zero: Interval, one: Interval) -> Cell:
    share = quotient(difference(x, zero), difference(one, zero))
    if isinstance(share, str):
        return share
    low, high, d = share
    return min(max(low, 0), d), min(max(high, 0), d), d


def _ordering(
    of_column: Callable[[Peers], Sequence[Cell]], frozen: Callable[[Peers], FrozenForm], sign: int
) -> Definition:
    """A function that keeps the order of the rows, or with the sign −1 reverses it."""
    return Definition(
        since=3, of_column=of_column, frozen=frozen, order=lambda: sign, slopes=lambda _: [{sign}]
    )


COLUMN_FUNCTIONS = {
    "rank": _ordering(_rank, _frozen_rank, -1),
    "percentile": _ordering(_percentile, _frozen_percentile, 1),
    "minmax": _ordering(_minmax, _frozen_minmax, 1),
    "zscore": _ordering(_zscore, _frozen_zscore, 1),
    "denserank": _ordering(_denserank, _frozen_denserank, -1)._replace(since=4),
    "quantile": Definition(
        since=4,
        least=2,
        parameter=Parameter(0, 1),
        of_column=_quantile,
        frozen=_frozen_quantile,
        gaps="skip",
    ),
}
