"""Best and worst positions from the definition, with none of the solver's or the checker's code."""

from fractions import Fraction
from itertools import pairwise

from proofs_tests.definitions import maximum


def position(rows, i, weights):
    scores = [sum(w * x for w, x in zip(weights, row, strict=True)) for row in rows]
    return 1 + sum(score > scores[i] for score in scores)


def _allowed(stated, vary, signs):
    """Inequalities b + a·w ≥ 0."""
    width = len(stated)
    axes = [[int(k == j) for k in range(width)] for j in range(width)]
    if vary == "any":
        rows = [[0, *(s * x for x in axis)] for s, axis in zip(signs, axes, strict=True)]
        return [*rows, [-1, *signs], [1, *(-s for s in signs)]]
    ends = [sorted([w * (1 - vary), w * (1 + vary)]) for w in stated]
    return [
        row
        for (low, high), axis in zip(ends, axes, strict=True)
        for row in ([-low, *axis], [high, *(-x for x in axis)])
    ]


def _margin(allowed, functions):
    """The largest t ≤ 1 that allowed weights can keep all these functions above."""
    width = len(allowed[0]) - 1
    rows = [[*row, 0] for row in allowed] + [[0, *f, -1] for f in functions]
    return maximum([*[0] * width, 1], [*rows, [1, *[0] * width, -1]])


def _largest(functions, possible, chosen=()):
    """The size of the largest possible subset. A subset of a possible one is possible."""
    sizes = [len(chosen)]
    for t, f in enumerate(functions):
        if len(chosen) + len(functions) - t > max(sizes) and possible([*chosen, f]):
            sizes.append(_largest(functions[t + 1 :], possible, [*chosen, f]))
    return max(sizes)


def by_subsets(rows, i, stated, vary, signs):
    """Try the sets of rivals that might be ahead together, or not ahead together."""
    allowed = _allowed(stated, vary, signs)
    leads = [[x - y for x, y in zip(row, rows[i], strict=True)] for row in rows]
    del leads[i]
    lags = [[-x for x in lead] for lead in leads]
    best = len(rows) - _largest(lags, lambda chosen: _margin(allowed, chosen) >= 0)
    return best, 1 + _largest(leads, lambda chosen: _margin(allowed, chosen) > 0)


def by_sweep(rows, i, vary):
    """For two metrics of equal stated weight: try each tie, and a point between any two ties."""
    low = Fraction(0) if vary == "any" else (1 - vary) / 2
    leads = [(a - rows[i][0], b - rows[i][1]) for a, b in rows]
    ties = {Fraction(b, b - a) for a, b in leads if a != b}
    shares = sorted({low, 1 - low} | {t for t in ties if low <= t <= 1 - low})
    shares += [(s + t) / 2 for s, t in pairwise(shares)]
    ratios = [(t.numerator, t.denominator - t.numerator) for t in shares]
    places = [position(rows, i, weights) for weights in ratios]
    return min(places), max(places)
