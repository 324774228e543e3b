"""Made-up publishers who make no error, each with the formulas that it states.

Everything is computed from unrounded values, and rounded only to be published.
"""

from bisect import bisect_right
from fractions import Fraction
from math import prod
from random import Random
from typing import NamedTuple

from benchmarks.planted import checked, table_of
from exactcone.exact.digits import significant
from exactcone.formats.formulas.files import Rows, lines_of, parse_formulas
from exactcone.formulas.misfits import Recomputed

# Below so many rows, a finding that rests on the tight reading is not counted against a formula.
FEW_ROWS = 30


class Sheet:
    """The true ``values`` of a table, those that are ``published``, and its ``formulas``."""

    def __init__(self, draw, height):
        self.draw, self.height = draw, height
        self.values, self.published, self.formulas = {}, {}, []
        self.decimals = draw.choice([1, 1, 2])
        common = draw.uniform(0, 12)
        self._abilities = [draw.gauss(55, common) for _ in range(height)]

    def put(self, name, values, formula=None, rounding=None):
        rounding = rounding or _to_decimals(self.decimals)
        self.values[name] = values
        self.published[name] = [rounding(Fraction(x)) for x in values]
        self.formulas += [f"{name} = {formula}"] if formula else []
        return name

    def indicator(self, name, rounding=None):
        """Correlated with the others, from 1 to 100."""
        values = [min(max(x + self.draw.gauss(0, 18), 1), 100) for x in self._abilities]
        return self.put(name, values, rounding=rounding)

    def mean(self, name, inputs, function="mean", rounding=None):
        """With equal weights, or small whole ones."""
        top = self.draw.choice([1, 3])
        weights = [self.draw.randint(1, top) for _ in inputs]
        shares = [weight / sum(weights) for weight in weights]
        terms = [zip(shares, row, strict=True) for row in self.rows(inputs)]
        if function == "mean":
            values = [sum(w * x for w, x in row) for row in terms]
        else:
            values = [prod(x**w for w, x in row) for row in terms]
        listed = ", ".join(f"{x}: {w}" for x, w in zip(inputs, weights, strict=True))
        return self.put(name, values, f"{function}({listed})", rounding)

    def rows(self, names):
        return zip(*(self.values[name] for name in names), strict=True)

    def names(self, letter, most):
        return [f"{letter}{j}" for j in range(self.draw.randint(2, most))]


def _to_decimals(places):
    return lambda x: round(x, places)


def _levels(sheet, function):
    pillars = [
        sheet.mean(pillar, [sheet.indicator(name) for name in sheet.names(letter, 4)])
        for pillar, letter in zip(sheet.names("p", 3), "abc", strict=False)
    ]
    totals = sheet.values[sheet.mean("total", pillars, function)]
    sheet.put("rank", [1 + sum(y > x for y in totals) for x in totals], "rank(total)")


def significant_digits(sheet):
    """Three or four, on amounts that span up to four powers of ten."""
    draw = sheet.draw
    digits, low, decades = draw.choice([3, 4]), draw.randint(-1, 2), draw.uniform(1, 4)
    sizes = [10 ** (low + decades * draw.random()) for _ in range(sheet.height)]

    def rounding(x):
        return significant(x, digits)

    parts = [
        sheet.put(name, [size * draw.uniform(0.5, 1.5) for size in sizes], rounding=rounding)
        for name in sheet.names("a", 4)
    ]
    sheet.put("total", list(map(sum, sheet.rows(parts))), " + ".join(parts), rounding)


def small_scales(sheet):
    """The mean of ratings that are exact, or are themselves rounded."""
    draw = sheet.draw
    top, rate = draw.choice([3, 5, 5, 10]), draw.choice([draw.randint, draw.uniform])
    ratings = [
        sheet.put(name, [rate(1, top) for _ in range(sheet.height)], rounding=round)
        for name in sheet.names("a", 6)
    ]
    sheet.mean("total", ratings, rounding=_to_decimals(draw.choice([0, 1, 2, 2])))


def cut_points(sheet):
    """Stars from the score as it was before it was rounded, or after."""
    draw = sheet.draw
    rounding = _to_decimals(draw.choice([0, 0, 1]))
    sheet.mean("score", [sheet.indicator(name) for name in sheet.names("a", 5)], rounding=rounding)
    cuts = sorted(draw.sample(range(42, 70, 3), draw.randint(2, 4)))
    scores = draw.choice([sheet.values, sheet.published])["score"]
    stars = [1 + bisect_right(cuts, x) for x in scores]
    sheet.put("total", stars, f"band(score, {', '.join(map(str, cuts))})")


def rounded_differently(sheet):
    """Each column has from no decimals to three."""

    def rounding():
        return _to_decimals(sheet.draw.randint(0, 3))

    inputs = [sheet.indicator(name, rounding()) for name in sheet.names("a", 6)]
    sheet.mean("total", inputs, rounding=rounding())


def goalposts(sheet):
    """Raw values in units of their own, their scores from 0 to 100, and the mean of those."""
    draw, scores = sheet.draw, []
    for name in sheet.names("a", 4):
        unit = draw.choice([1, 1, 10])
        raw = [unit * x for x in sheet.values[sheet.indicator(name)]]
        ends = unit * draw.randint(5, 40), unit * draw.randint(70, 100)
        low, high = draw.choice([ends, ends[::-1]])
        values = [100 * min(max((x - low) / (high - low), 0), 1) for x in raw]
        sheet.put(name, raw)
        scores.append(sheet.put(f"{name}_score", values, f"100 * scale({name}, {low}, {high})"))
    sheet.mean("total", scores)


PUBLISHERS = {
    "several levels": lambda sheet: _levels(sheet, "mean"),
    "significant digits": significant_digits,
    "means of small scales": small_scales,
    "cut points on a rounded score": cut_points,
    "columns rounded differently": rounded_differently,
    "geometric means": lambda sheet: _levels(sheet, "geomean"),
    "goalposts": goalposts,
}


class Judged(NamedTuple):
    """Whether the stated formulas fail, and what the search makes of the same table."""

    stated_fails: bool
    has_total: bool
    has_false_input: bool
    names_innocent: bool


def published(kind, seed, heights=(20, 300)):
    """A sheet and its parsed formulas. Heights are uniform in their logarithm."""
    draw, (low, high) = Random(f"{kind} {seed} {heights}"), heights
    sheet = Sheet(draw, round(low * (high / low) ** draw.random()))
    PUBLISHERS[kind](sheet)
    rows = Rows(list(sheet.values), sheet.height, lambda _: [], str)
    return sheet, parse_formulas(lines_of("\n".join(sheet.formulas), kind), rows)


def judged(kind, seed, heights=(20, 300)):
    """An input is false unless the publisher's formula for that column has it."""
    sheet, formulas = published(kind, seed, heights)
    outcomes = Recomputed(table_of(sheet.published), formulas).outcomes
    misses = [miss for each in outcomes for miss in each.misses]
    stated = {each.name: each for each in formulas}
    tests = checked(sheet.published).tests
    return Judged(
        any(sheet.height >= FEW_ROWS or not miss.assumes_exact for miss in misses),
        any(_is_alike(each.formula, stated["total"]) for each in tests),
        any(
            each.column not in stated or not set(each.inputs) <= set(stated[each.column].inputs)
            for each in tests
        ),
        any(each.misfits for each in tests),
    )


def _is_alike(found, stated):
    """Whether both give one column from the same inputs, and both or neither as a product."""
    products = {"geomean" in str(each.expression) for each in (found, stated)}
    return (found.name, set(found.inputs), len(products)) == (stated.name, set(stated.inputs), 1)
