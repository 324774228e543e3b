"""The plainest weights that the rows allow, as a person would have chosen them."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import islice

from exactcone.exact.digits import last_place
from exactcone.exact.fitting import CONSTANT, Indices, Weights
from exactcone.exact.vectors import dot
from exactcone.formulas import policy
from exactcone.formulas.misfits import SLIGHT_FACTOR
from exactcone.formulas.residuals import thinned
from exactcone.formulas.search.selection import NOISE, SIGNIFICANT, Selection, Target

# The denominators of weights that people choose, the likeliest first.
_GRIDS = (1, 2, 3, 4, 5, 10, 20, 6, 8, 12, 40, 100, 7, 9, 15, 16, 18, 24, 30, 36, 60, 72, 80, 200)
# Where nothing was rounded, weights may be any fractions up to this denominator.
_EXACT_GRID = 10_000
# So many of the plainest weights are tried on all rows.
_TRIALS = 6
# Plain weights are near fitted ones if they differ by at most this share of the largest.
_NEAR = Fraction(1, 25)
MOST_DIGITS = 16
# A constant may have so many more digits than the weights.
_CONSTANT_DIGITS = 4


def best_weights(target: Target, selection: Selection, rows: Indices) -> Weights:
    """The weights with the fewest misfits among the rows, and of those the plainest."""
    used, near = selection
    options = list(islice(_until_covering(target, selection), _TRIALS))
    weights = min(options, key=lambda each: len(target.missing(each, near)))
    if not (missing := target.missing(weights, rows)):
        return weights
    if len(near) < len(rows) and not target.missing(target.model.squares(rows, used), rows):
        return best_weights(target, Selection(used, list(rows)), rows)
    # Where the inputs are exact, the misses reach the allowance, and nearly right is not enough.
    close = set(near)
    if not policy.is_plain(weights.values()):
        sizes, reach = target.sizes(weights, missing), SLIGHT_FACTOR * target.allowance(weights)
        close.update(row for row, size in zip(missing, sizes, strict=True) if size <= reach)
    if close.isdisjoint(missing):
        return weights
    for free in [used] if weights.get(CONSTANT) or len(used) == 1 else [used[1:], used]:
        closest, _ = target.model.minimax(sorted(close), free)
        if covering := _covering(target, closest, sorted(close)):
            return covering
    return weights


def _until_covering(target: Target, selection: Selection) -> Iterator[Weights]:
    for weights in plain_weights(target, selection):
        yield weights
        if not target.missing(weights, selection.rows):
            return


def _covering(target: Target, weights: Weights, rows: Indices) -> Weights | None:
    """The weights to as few digits as leave no misfit, if they have none."""
    if target.missing(weights, rows):
        return None
    shorter = (_decimals(target, weights, digits) for digits in range(2, MOST_DIGITS))
    return next((each for each in shorter if not target.missing(each, rows)), weights)


def plain_weights(target: Target, selection: Selection) -> Iterator[Weights]:
    """Ever less plain weights whose squared misses exceed the least by no more than chance."""
    used, rows = selection.used, thinned(selection.rows, 4 * target.columns.sample_size)
    # Equal rows are rounded alike, and would make chance look like a trend.
    rows = target.columns.different([target.index, *used], rows)
    free = target.model.squares(selection.rows, used)
    least = target.squared(free, rows)
    most = within_chance(least, len(rows), len(used))
    through_zero = target.model.squares(selection.rows, used[1:]) if used[1:] else {}
    needs_constant = target.squared(through_zero, rows) > most

    def options() -> Iterator[Weights]:
        for weights in () if needs_constant else on_grids(through_zero):
            if target.squared(weights, rows) <= most:
                yield weights
        for weights in on_grids(free):
            yield from _with_constants(target, weights, rows, most, _CONSTANT_DIGITS)
        if least <= NOISE**2 * len(rows):
            weights = {j: Fraction(w).limit_denominator(_EXACT_GRID) for j, w in free.items()}
            if target.squared(weights, rows) <= most:
                yield weights
        for digits in range(MOST_DIGITS):
            weights = _decimals(target, through_zero, digits)
            if needs_constant:
                weights = _decimals(target, free, digits)
                yield from _with_constants(target, weights, rows, most, digits + _CONSTANT_DIGITS)
            elif target.squared(weights, rows) <= most:
                yield weights

    tried = []
    for weights in options():
        if weights not in tried:
            tried.append(weights)
            yield weights
    yield free


def within_chance(least: int, rows: int, weights: int) -> int:
    """The most that the true weights' squared misses can be, given the least of fitted ones."""
    spare = max(rows - weights, 1)
    return least * (spare + 2 * weights + SIGNIFICANT) // spare + NOISE**2 * rows


def on_grids(weights: Weights) -> Iterator[Weights]:
    """The nearest weights of one denominator, without a constant."""
    inputs = {j: w for j, w in weights.items() if j != CONSTANT}
    for q in dict.fromkeys([*_GRIDS[:2], len(inputs) or 1, *_GRIDS[2:]]):
        nearest = {j: round(w * q) for j, w in inputs.items()}
        if all(nearest.values()):
            yield {j: Fraction(x, q) for j, x in nearest.items()}


def near_grids(weights: Weights) -> Iterator[Weights]:
    """Plain weights that are close to these, if farther than chance would have them.

    Least squares strays where large values have large errors. Tiny weights count as none.
    """
    near = _NEAR * max(abs(Fraction(w)) for j, w in weights.items() if j != CONSTANT)
    inputs = {j: w for j, w in weights.items() if j != CONSTANT and abs(Fraction(w)) > near / 2}
    seen = []
    for plain in on_grids(inputs):
        if plain not in seen and all(-near <= plain[j] - w <= near for j, w in inputs.items()):
            seen.append(plain)
            yield plain


def _place(target: Target, j: int) -> Fraction:
    """The digit of a weight that moves the target by about its spread."""
    spreads = target.columns.spreads
    return last_place(spreads[target.index] / (1 if j == CONSTANT else spreads[j] or 1), 1)


def _decimals(target: Target, weights: Weights, digits: int) -> Weights:
    places = {j: _place(target, j) / 10**digits for j in weights}
    return {j: round(w / places[j]) * places[j] for j, w in weights.items()}


def _with_constants(
    target: Target, weights: Weights, rows: Indices, most: int, digits: int
) -> Iterator[Weights]:
    """The weights with their best constant to ever more digits, while it keeps the squared misses
    within the ``most``.
    """
    bare = {j: w for j, w in weights.items() if j != CONSTANT}
    misses = target.model.misses(weights, rows)
    best = weights.get(CONSTANT, 0) + target.tick * Fraction(sum(misses), len(misses))
    spare = most - dot(misses, misses) + sum(misses) ** 2 // len(misses)
    if spare < 0:
        return
    # Rounding halves up, or cutting digits off, shifts all rows by less than a half unit.
    if abs(best) <= target.columns.halves[target.index] and not target.missing(bare, rows):
        yield bare
    for n in range(digits + 1):
        short = _decimals(target, {CONSTANT: best}, n)
        if len(rows) * ((short[CONSTANT] - best) / target.tick) ** 2 <= spare:
            yield {**bare, **short}
