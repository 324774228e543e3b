"""The functions that look at a whole column, or at one group of its rows."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from math import ceil, floor
from typing import NamedTuple

from flint import fmpq, fmpz

from exactcone.exact.numbers import Number
from exactcone.formulas.definition import Definition, Parameter, keeps_order
from exactcone.formulas.intervals import ONE, ZERO, Cells, Grid, Interval, difference, quotient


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


def _denserank(peers: Peers) -> Cells:
    """1 plus the fewest, and the most, different values that can be above each row."""
    keys = _keys(peers)
    # The low ends of a longest chain of rows, each surely below the one before.
    chain: list[int] = []
    for low, high in sorted(keys, reverse=True):
        if not chain or high < chain[-1]:
            chain.append(low)
    chain.reverse()
    # Equal points are one value, but equal ranges may hold different ones.
    points = {high for low, high in keys if low == high}
    highs = sorted([*points, *(high for low, high in keys if low < high)])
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
    """(x − mean) / deviation. The deviation is a norm, so by the triangle inequality rounding
    moves it by at most the same norm of the intervals' radii.
    """
    n, grid = peers.size, peers.grid
    if n == 1:
        return ["undefined"]

    def root(square: fmpq) -> Interval:
        return grid.root((square, square), 2)

    if len(peers.known) < n:
        _, most = root(fmpq((n - 1) ** 2, n))
        return [(-most, most)] * len(peers.known)
    values = list(map(grid.outwards, peers.known))
    low_mean, high_mean = (sum(ends, ZERO) / n for ends in zip(*values, strict=True))
    squares = sum(((low + high - low_mean - high_mean) ** 2 for low, high in values), ZERO)
    least, most = root(squares / (4 * (n - 1)))
    _, noise = root(sum(((high - low) ** 2 for low, high in values), ZERO) / (4 * (n - 1)))
    deviation = least - noise, most + noise
    return [quotient(difference(x, (low_mean, high_mean)), deviation) for x in values]


COLUMN_FUNCTIONS = {
    "rank": Definition("rank(x)", of_column=_rank, order=lambda: -1, is_rank=True),
    "percentile": Definition("percentile(x)", of_column=_percentile, order=keeps_order),
    "minmax": Definition("minmax(x)", of_column=_minmax, order=keeps_order),
    "zscore": Definition("zscore(x)", of_column=_zscore, order=keeps_order),
    "denserank": Definition(
        "denserank(x)",
        other_names=("dense_rank",),
        of_column=_denserank,
        noun="dense rank",
        order=lambda: -1,
        is_rank=True,
    ),
    "quantile": Definition(
        "quantile(x, share)",
        least=2,
        most=2,
        parameter=Parameter("the share", 0, 1),
        other_names=("median", "quartile"),
        of_column=_quantile,
        gaps="skip",
        gap_words="the quantile is that of the values that are present",
    ),
}
