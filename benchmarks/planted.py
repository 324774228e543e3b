"""Made-up indices of several kinds, for counting how often the search names the wrong rows.

A publisher computes the total from values that are then rounded, as are the totals.
"""

from collections.abc import Callable
from fractions import Fraction
from math import exp
from random import Random
from statistics import fmean
from typing import NamedTuple

from exactcone.exact.numbers import Column
from exactcone.exact.run import Run
from exactcone.formulas.drafting import draft_index
from exactcone.formulas.rounding import index_table
from exactcone.formulas.search import find_formulas
from exactcone.results.formulas.index import CheckedIndex


class Made(NamedTuple):
    """A table before rounding. A gap is None."""

    rows: list[list[float | None]]
    totals: list[float]
    weights: list[float]


def _dot(weights, row):
    return sum(w * x for w, x in zip(weights, row, strict=True))


def _weights(draw, width):
    """Equal, in whole percent, or anything."""
    sizes = [draw.uniform(1, 3) for _ in range(width)]
    shares = [size / sum(sizes) for size in sizes]
    percents = [round(share, 2) for share in shares[1:]]
    return draw.choice([[1 / width] * width, [1 - sum(percents), *percents], shares])


def _scores(draw, height, width):
    """Correlated, around 55."""
    common = draw.uniform(0, 12)
    levels = [draw.gauss(55, common) for _ in range(height)]
    return [[level + draw.gauss(0, 12) for _ in range(width)] for level in levels]


def _made(rows, weights, total=None):
    return Made(rows, [total(row) if total else _dot(weights, row) for row in rows], weights)


def linear(draw, height, width):
    return _made(_scores(draw, height, width), _weights(draw, width))


def rescaled(draw, height, width):
    """Metrics in units of their own, and a total that runs from 0 to 100."""
    rows, sums, weights = linear(draw, height, width)
    units = [draw.choice([-1, 1, 1, 1]) * 10 ** draw.uniform(-0.5, 2) for _ in weights]
    factor = 100 / (max(sums) - min(sums))
    return Made(
        [[x * unit for x, unit in zip(row, units, strict=True)] for row in rows],
        [factor * (total - min(sums)) for total in sums],
        [factor * w / unit for w, unit in zip(weights, units, strict=True)],
    )


def skewed(draw, height, width):
    shape = draw.uniform(0.8, 2)
    rows = [[10 * exp(draw.gauss(0, shape)) for _ in range(width)] for _ in range(height)]
    return _made(rows, _weights(draw, width))


def at_a_ceiling(draw, height, width):
    rows = _scores(draw, height, width)
    for j in draw.sample(range(width), draw.randint(1, 2)):
        share = draw.uniform(0.8, 0.98)
        for row in rows:
            row[j] = 100 if draw.random() < share else row[j]
    return _made(rows, _weights(draw, width))


def capped(draw, height, width):
    """Some metrics count only up to a value that few rows pass."""
    rows, weights = _scores(draw, height, width), _weights(draw, width)
    caps = [float("inf")] * width
    for j in draw.sample(range(width), draw.choice([1, 1, 2, width])):
        caps[j] = sorted(row[j] for row in rows)[-2 - int(draw.uniform(0, 0.08) * height)]
    return _made(rows, weights, lambda row: _dot(weights, map(min, row, caps)))


def rounded_subtotals(draw, height, width):
    """Subtotals that are not published were rounded to a step of their own."""
    rows, weights = _scores(draw, height, width), _weights(draw, width)
    count, step = draw.randint(2, min(4, width)), draw.choice([0.1, 0.1, 0.2, 0.5, 1])

    def total(row):
        parts = [(weights[t::count], row[t::count]) for t in range(count)]
        return sum(sum(w) * step * round(_dot(w, x) / sum(w) / step) for w, x in parts)

    return _made(rows, weights, total)


def mildly_nonlinear(draw, height, width):
    """A bend in one metric, in all or in the total, or a product of two metrics."""
    rows, weights = _scores(draw, height, width), _weights(draw, width)
    size = 10 ** draw.uniform(-2, -0.3)
    bend = draw.choice(
        [
            lambda z: z[0] ** 2,
            lambda z: z[0] * z[1],
            lambda z: fmean(x * x for x in z),
            lambda z: fmean(z) ** 3,
        ]
    )
    return _made(
        rows, weights, lambda r: _dot(weights, r) + size * bend([(x - 55) / 14 for x in r])
    )


def _imputed(draw, height, width, fill):
    rows, weights = _scores(draw, height, width), _weights(draw, width)
    share = 10 ** draw.uniform(-2.5, -1)
    rows = [[None if draw.random() < share else x for x in row] for row in rows]
    fills = [fill([x for x in column if x is not None]) for column in zip(*rows, strict=True)]

    def total(row):
        return _dot(weights, [f if x is None else x for x, f in zip(row, fills, strict=True)])

    return _made(rows, weights, total)


KINDS: dict[str, Callable[[Random, int, int], Made]] = {
    "linear": linear,
    "rescaled": rescaled,
    "skewed": skewed,
    "mostly at a ceiling": at_a_ceiling,
    "capped": capped,
    "rounded subtotals": rounded_subtotals,
    "mildly nonlinear": mildly_nonlinear,
    "gaps imputed by the mean": lambda *given: _imputed(*given, fmean),
    "gaps imputed by zero": lambda *given: _imputed(*given, lambda _: 0),
}


class Outcome(NamedTuple):
    """Of the search: whether it found the total's formula, and what it named or got wrong."""

    has_formula: bool
    names_innocent: bool
    names_planted: bool
    has_false_input: bool = False


def table_of(columns):
    """Columns of fractions, in which a gap is None."""
    given = {
        name: (
            Column.of([x or 0 for x in each]),
            frozenset(i for i, x in enumerate(each) if x is None),
        )
        for name, each in columns.items()
    }
    return index_table(given, [f"r{i}" for i in range(len(next(iter(columns.values()))))])


def checked(columns, first=None, **options):
    """The found formulas of these columns, with the policy applied."""
    table = table_of(columns)
    run = Run(**options)
    formulas = find_formulas(table, run, first, alone=first is not None)
    draft = draft_index(table, formulas, "found", run)
    return CheckedIndex(draft.problem, draft.claims)


def outcome(kind, seed, heights=(20, 300), *, plant=False):
    """One table of 3 to 15 metrics. Heights, and a planted error of 3 to 30 times the allowance,
    are uniform in their logarithm.
    """
    draw = Random(f"{kind} {seed} {heights} {plant}")
    low, high = heights
    height = round(low * (high / low) ** draw.random())
    rows, totals, weights = KINDS[kind](draw, height, draw.randint(3, 15))
    digits, own_digits = draw.choice([(1, 1), (1, 1), (2, 2), (2, 1), (1, 2)])
    allowance = (sum(map(abs, weights)) / 10**digits + 1 / 10**own_digits) / 2
    planted = {draw.randrange(height)} if plant else set()
    for row in planted:
        totals[row] += draw.choice([-1, 1]) * allowance * 3 * 10 ** draw.random()
    columns = {
        f"m{j}": [None if x is None else round(Fraction(x), digits) for x in column]
        for j, column in enumerate(zip(*rows, strict=True))
    }
    columns["total"] = [round(Fraction(x), own_digits) for x in totals]
    tests = checked(columns, "total").tests
    named = {misfit.row for test in tests for misfit in test.misfits}
    return Outcome(bool(tests), bool(named - planted), bool(named & planted))
