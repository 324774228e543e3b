"""The functions that look at a whole column, or at one group of its rows."""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from math import ceil, floor
from typing import NamedTuple, TypeVar

from flint import fmpq, fmpz

from exactcone.exact.numbers import Number
from exactcone.formulas.definition import (
    DOWN,
    Definition,
    FrozenForm,
    Parameter,
    keeps_order,
    rising,
)
from exactcone.formulas.intervals import (
    ONE,
    ZERO,
    Cell,
    Cells,
    Grid,
    Interval,
    difference,
    quotient,
)

Key = TypeVar("Key", int, fmpq)


class Peers(NamedTuple):
    """A group of ``size`` rows, and the values that are ``known`` in it. A row whose value is not
    known may have any value.

    ``keep_order`` says that the values come from one rounded column. Two that differ were then in
    the same order before rounding, even if their intervals touch.
    """

    known: Sequence[Interval]
    size: int
    keep_order: bool
    grid: Grid


def _keys(peers: Peers) -> list[tuple[int, int]]:
    """Integers for each known row's ends. A row is surely above those of a lower high key."""
    # Integers compare faster than FLINT's rationals. Two ends that differ do so by at least
    # 1/scale, so their scaled floors differ too.
    scale = fmpz(2) ** (2 * max(end.height_bits() for x in peers.known for end in x))
    keys = [(int((low * scale).floor()), int((high * scale).floor())) for low, high in peers.known]
    if peers.keep_order and all(low < high for low, high in keys):
        return [(4 * low + 1, 4 * high - 1) for low, high in keys]
    return keys


def _places(peers: Peers) -> list[tuple[int, int]]:
    """For each known row, how many rows are surely above it, and how many surely below."""
    keys = _keys(peers)
    lows, highs = (sorted(ends) for ends in zip(*keys, strict=True))
    return [(len(lows) - bisect_right(lows, high), bisect_left(highs, low)) for low, high in keys]


def _rank(peers: Peers) -> Cells:
    return [(fmpq(1 + above), fmpq(peers.size - below)) for above, below in _places(peers)]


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


def _denserank(peers: Peers) -> Cells:
    """1 plus the fewest, and the most, different values that can be above each row."""
    keys = _keys(peers)
    chain, highs = sorted(_chain(keys)), _distinct_highs(keys)
    cells: Cells = []
    for low, high in keys:
        fewest = len(chain) - bisect_right(chain, high)
        most = len(highs) - bisect_right(highs, low) - (low < high) + peers.size - len(keys)
        cells.append((fmpq(1 + fewest), fmpq(1 + most)))
    return cells


def _quantile(peers: Peers, share: Number) -> Cells:
    """Programs put it at the place (n − 1)·p + 1, at (n + 1)·p, or between the two."""
    n, known = peers.size, len(peers.known)
    places = (n - 1) * share + 1, min(max((n + 1) * share, 1), n)
    first, last = floor(min(places)) - (n - known), ceil(max(places))
    if first < 1 or last > known:
        return ["undefined"]
    lows, highs = (sorted(ends) for ends in zip(*peers.known, strict=True))
    return [(lows[first - 1], highs[last - 1])]


def _percentile(peers: Peers) -> Cells:
    if not (others := peers.size - 1):
        return ["undefined"]
    return [(fmpq(below, others), fmpq(others - above, others)) for above, below in _places(peers)]


def _minmax(peers: Peers) -> Cells:
    """(x − min) / (max − min), which rises with x and falls as the minimum or maximum rises."""
    if len(peers.known) < peers.size:
        return [(ZERO, ONE)] * len(peers.known)
    lows, highs = zip(*peers.known, strict=True)
    low_min, low_max = min(lows), max(lows)
    high_min, high_max = min(highs), max(highs)
    if low_max <= high_min:
        return ["undefined"] * peers.size
    return [
        (
            max((low - high_min) / (high_max - high_min), ZERO),
            min((high - low_min) / (low_max - low_min), ONE),
        )
        for low, high in peers.known
    ]


def _zscore(peers: Peers) -> Cells:
    if len(peers.known) < (n := peers.size):
        _, most = peers.grid.root((fmpq((n - 1) ** 2, n),) * 2, 2)
        return [(-most, most)] * len(peers.known)
    return list(map(_standardised(peers), peers.known))


def _frozen_zscore(peers: Peers) -> FrozenForm:
    """On the grid, since a mean of many would else have the product of their denominators."""
    zscore = _standardised(peers)
    return lambda _, x: z if isinstance(z := zscore(x), str) else peers.grid.outwards(z)


def _standardised(peers: Peers) -> Callable[[Interval], Cell]:
    """(x − mean) / deviation. The deviation is a norm, so by the triangle inequality rounding
    moves it by at most the same norm of the intervals' radii.
    """
    n, grid = peers.size, peers.grid
    if n == 1:
        return lambda _: "undefined"

    def root(square: fmpq) -> Interval:
        return grid.root((square, square), 2)

    values = list(map(grid.outwards, peers.known))
    low_mean, high_mean = (sum(ends, ZERO) / n for ends in zip(*values, strict=True))
    squares = sum(((low + high - low_mean - high_mean) ** 2 for low, high in values), ZERO)
    least, most = root(squares / (4 * (n - 1)))
    _, noise = root(sum(((high - low) ** 2 for low, high in values), ZERO) / (4 * (n - 1)))
    deviation = least - noise, most + noise
    return lambda x: quotient(difference(grid.outwards(x), (low_mean, high_mean)), deviation)


def _among_others(peers: Peers) -> Callable[[Cell, Interval], tuple[int, int, int]]:
    """How many other rows there are, and how many of them are surely above a value, and below."""
    lows, highs = (sorted(ends) for ends in zip(*peers.known, strict=True))

    def place(own: Cell, x: Interval) -> tuple[int, int, int]:
        above, below = len(lows) - bisect_right(lows, x[1]), bisect_left(highs, x[0])
        if isinstance(own, str):
            return len(lows), above, below
        return len(lows) - 1, above - (own[0] > x[1]), below - (own[1] < x[0])

    return place


def _frozen_rank(peers: Peers) -> FrozenForm:
    place = _among_others(peers)

    def rank(own: Cell, x: Interval) -> Cell:
        others, above, below = place(own, x)
        return fmpq(1 + above), fmpq(1 + others - below)

    return rank


def _frozen_percentile(peers: Peers) -> FrozenForm:
    place = _among_others(peers)

    def percentile(own: Cell, x: Interval) -> Cell:
        others, above, below = place(own, x)
        return (fmpq(below, others), fmpq(others - above, others)) if others else "undefined"

    return percentile


def _frozen_denserank(peers: Peers) -> FrozenForm:
    """The dense rank among the other rows. The row's old value counts only if another has it."""
    chain, highs, rows_with = (
        _chain(peers.known),
        _distinct_highs(peers.known),
        Counter(peers.known),
    )
    lows = sorted(chain)

    def denserank(own: Cell, x: Interval) -> Cell:
        fewest, most = len(lows) - bisect_right(lows, x[1]), len(highs) - bisect_right(highs, x[0])
        if not isinstance(own, str):
            (low, high), is_alone = own, rows_with[own] == 1
            fewest -= is_alone and chain.get(low) == high and low > x[1]
            most -= (is_alone or low < high) and high > x[0]
        return fmpq(1 + fewest), fmpq(1 + most)

    return denserank


def _frozen_minmax(peers: Peers) -> FrozenForm:
    lows, highs = zip(*peers.known, strict=True)
    least, most = ((end(lows), end(highs)) for end in (min, max))
    return lambda _, x: scale(peers.grid, x, least, most)


def _frozen_quantile(peers: Peers, share: Number) -> FrozenForm:
    (value,) = _quantile(peers, share)
    return lambda *_: value


def scale(_: Grid, x: Interval, low: Interval, high: Interval) -> Cell:
    share = quotient(difference(x, low), difference(high, low))
    if isinstance(share, str):
        return share
    return min(max(share[0], ZERO), ONE), min(max(share[1], ZERO), ONE)


_keeping_order = partial(Definition, order=keeps_order, slopes=rising)
_ranking = partial(Definition, order=lambda: -1, slopes=lambda _: [DOWN], is_rank=True)

COLUMN_FUNCTIONS = {
    "rank": _ranking("rank(x)", of_column=_rank, frozen=_frozen_rank),
    "percentile": _keeping_order("percentile(x)", of_column=_percentile, frozen=_frozen_percentile),
    "minmax": _keeping_order("minmax(x)", of_column=_minmax, frozen=_frozen_minmax),
    "zscore": _keeping_order("zscore(x)", of_column=_zscore, frozen=_frozen_zscore),
    "denserank": _ranking(
        "denserank(x)",
        other_names=("dense_rank",),
        of_column=_denserank,
        frozen=_frozen_denserank,
        noun="dense rank",
    ),
    "quantile": Definition(
        "quantile(x, share)",
        least=2,
        most=2,
        parameter=Parameter("the share", 0, 1),
        other_names=("median", "quartile"),
        of_column=_quantile,
        frozen=_frozen_quantile,
        gaps="skip",
        gap_words="the quantile is that of the values that are present",
    ),
}
