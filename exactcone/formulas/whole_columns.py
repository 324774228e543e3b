"""The functions that look at a whole column, or at one group of its rows."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Sequence
from typing import NamedTuple

from flint import fmpq, fmpz

from exactcone.formulas.intervals import ONE, ZERO, Cell, Grid, Interval, difference, quotient


class Peers(NamedTuple):
    """The ``known`` values among ``size`` rows. The others may lie anywhere.

    ``keep_order`` says that the values are one column's as it was rounded, so that two which
    differ were in the same order before.
    """

    known: Sequence[Interval]
    size: int
    keep_order: bool
    grid: Grid


def _places(peers: Peers) -> list[tuple[int, int]]:
    """For each known row, how many rows are surely above it, and how many surely below."""
    # FLINT's rationals are slow to compare. Two that differ do so by at least 1 over this.
    scale = fmpz(2) ** (2 * max(end.height_bits() for x in peers.known for end in x))
    keys = [(int((low * scale).floor()), int((high * scale).floor())) for low, high in peers.known]
    lows, highs = (sorted(ends) for ends in zip(*keys, strict=True))
    if peers.keep_order and all(low < high for low, high in keys):
        first_above, first_not_below = bisect_left, bisect_right
    else:
        first_above, first_not_below = bisect_right, bisect_left
    return [
        (len(lows) - first_above(lows, high), first_not_below(highs, low)) for low, high in keys
    ]


def _rank(peers: Peers) -> list[Cell]:
    return [(fmpq(1 + above), fmpq(peers.size - below)) for above, below in _places(peers)]


def _percentile(peers: Peers) -> list[Cell]:
    if not (others := peers.size - 1):
        return ["undefined"]
    return [(fmpq(below, others), fmpq(others - above, others)) for above, below in _places(peers)]


def _minmax(peers: Peers) -> list[Cell]:
    """(x − min) / (max − min) rises with x, and falls as the minimum or the maximum rises."""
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


def _zscore(peers: Peers) -> list[Cell]:
    """The standard deviation is a norm, so rounding moves it by at most the norm of the radii."""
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


COLUMN_FUNCTIONS: dict[str, Callable[[Peers], list[Cell]]] = {
    "rank": _rank,
    "percentile": _percentile,
    "minmax": _minmax,
    "zscore": _zscore,
}
