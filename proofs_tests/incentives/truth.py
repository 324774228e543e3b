"""A rating by the definitions: change one cell, and compute the row again, with no intervals."""

from fractions import Fraction
from statistics import median

import pandas as pd

from proofs_tests.formulas import truth
from proofs_tests.formulas.truth import Undefined, is_value, mp, number

CLOSE = mp.mpf("1e-40")
IRRATIONAL = {"geomean", "log", "log10", "exp", "sqrt", "zscore"}


def nodes(tree):
    if not isinstance(tree, str):
        yield tree
        for each in tree[1]:
            yield from nodes(each)


def is_rational(tree):
    return not any(f in IRRATIONAL or (f == "^" and "." in extra) for f, _, extra in nodes(tree))


class Rating:
    """One way of breaking ties. ``met_tie`` is set if another way would give another value."""

    def __init__(self, tree, rows, groups):
        self.tree, self.rows, self.groups = tree, rows, groups
        self.met_tie, self._columns = False, {}

    def score(self, i, **changes):
        return self._value(self.tree, i, self.rows[i] | changes)

    def _value(self, tree, i, row):
        if isinstance(tree, str):
            return None if row[tree] is None else number(row[tree])
        function, arguments, extra = tree
        if function in truth.OF_COLUMN:
            return self._of_column(tree, i, row)
        values = [self._value(each, i, row) for each in arguments]
        if function == "round" and is_value(values[0]):
            self.met_tie |= abs(values[0] * 10 ** number(extra) % 1 - 0.5) < CLOSE
        found = truth.in_row(function, values, extra)
        return mp.mpf(0) if is_value(found) and abs(found) < 1e-50 else found

    def _argument(self, tree, i, row):
        _, (argument,), extra = tree
        return None if row.get(extra, 0) is None else self._value(argument, i, row)

    def _of_column(self, tree, i, row):
        if id(tree) not in self._columns:
            before, self.met_tie = self.met_tie, False
            column = [self._argument(tree, k, each) for k, each in enumerate(self.rows)]
            self._columns[id(tree)], self.met_tie = (column, self.met_tie), before
        column, had_tie = self._columns[id(tree)]
        self.met_tie |= had_tie
        peers = {k: y for k, y in enumerate(column) if self.groups[k] == self.groups[i]}
        peers = {k: y for k, y in peers.items() if is_value(y)}
        present, function = sorted(peers.values()), tree[0]
        if function == "quantile":
            return self._quantile(present, number(tree[2])) if present else Undefined
        if not is_value(x := self._argument(tree, i, row)):
            return x
        if not present:
            return Undefined
        others = [y for k, y in peers.items() if k != i]
        above = [y for y in others if y > x + CLOSE]
        if function == "denserank":
            return mp.mpf(1 + len({mp.nstr(y, 35) for y in above}))
        if function in ("rank", "percentile"):
            self.met_tie |= any(abs(x - y) < CLOSE for y in others)
            if function == "rank":
                return mp.mpf(1 + len(above))
            return 1 - mp.mpf(len(above)) / len(others) if others else Undefined
        if present[-1] - present[0] < CLOSE:
            return Undefined
        if function == "minmax":
            return mp.mpf(min(max((x - present[0]) / (present[-1] - present[0]), 0), 1))
        mean = sum(present) / len(present)
        return (x - mean) / mp.sqrt(sum((y - mean) ** 2 for y in present) / (len(present) - 1))

    def _quantile(self, present, share):
        n = len(present)
        places = (n - 1) * share + 1, min(max((n + 1) * share, 1), n)
        first, last = int(mp.floor(min(places) - CLOSE) or 1), min(int(mp.ceil(max(places))), n)
        self.met_tie |= present[last - 1] - present[first - 1] > CLOSE
        below = int(places[0] + CLOSE)
        return present[below - 1] + (places[0] - below) * (
            [*present, 0][below] - present[below - 1]
        )


def level(score, cuts, sign):
    """More is better. Without cuts, it is the score."""
    if not is_value(score):
        return None
    return sign * (1 + sum(score + CLOSE >= number(cut) for cut in cuts) if cuts else score)


def ladder(own, way, step, values):
    """The values after 1, 2, ... steps, up to the end of the range."""
    end, found = max(values) if way > 0 else min(values), [own]
    while found[-1] != end:
        found.append(min(found[-1] + step, end) if way > 0 else max(found[-1] - step, end))
    return found[1:]


def deviation(values, step):
    mean = sum(values) / len(values)
    variance = sum((x - mean) ** 2 for x in values) / max(len(values) - 1, 1)
    return step * max(1, int(mp.floor(mp.sqrt(number(variance)) / number(step) + 0.5 + CLOSE)))


def middle(values):
    return median(values) if values else None


def random_table(rng):
    """Rows of scales or of halves, with gaps in some columns, and their groups."""
    height, on_scales = rng.randint(3, 7), rng.random() < 0.5
    rows = [{} for _ in range(height)]
    for name in truth.LEAVES:
        low, gaps = rng.choice([-2, 0, 1, 1, 1]), rng.choice([0, 0, 0.3])
        for i, row in enumerate(rows):
            x = (
                low + Fraction(rng.randint(0, 3))
                if on_scales
                else low + Fraction(rng.randint(0, 25), 10)
            )
            row[name] = None if i > 1 and rng.random() < gaps else x
    return rows, [rng.choice("xy") if height > 5 else "x" for _ in rows]


def frame(rows, groups):
    cells = [{x: "" if y is None else f"{float(y):g}" for x, y in row.items()} for row in rows]
    return pd.DataFrame(cells).assign(g=groups, name=[f"N{i}" for i in range(len(rows))])
