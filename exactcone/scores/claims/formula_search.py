"""Recovering a formula: a fit that a few wrong rows cannot bend, and then its plainest weights.

Nothing here is a verdict. ``Published.fit`` measures whatever is found.
"""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from heapq import nsmallest
from itertools import islice
from math import ceil, isqrt
from random import Random
from typing import NamedTuple

from exactcone.exact.digits import last_place, significant
from exactcone.exact.numbers import Column, Number, Vector
from exactcone.exact.regression import Regression, grain, regression
from exactcone.exact.vectors import dot, inner
from exactcone.formulas.expression import WeightedSum
from exactcone.scores.claims.formula_columns import columns_on, linearised
from exactcone.scores.claims.formula_fits import Fit, Published, few

Rows = Sequence[int]

# The denominators of weights that people choose, the likeliest first.
_GRIDS = (1, 2, 3, 4, 5, 10, 20, 6, 8, 12, 40, 100, 7, 9, 15, 16, 18, 24, 30, 36, 60, 72, 80, 200)
_MOST_ROWS_WITH_GAPS, _MOST_STEPS = 2000, 8
# A miss of up to so many grains may be the floats' own.
_NOISE = 100


class Recovered(NamedTuple):
    """``relation`` is a metric that the others nearly determine, and the formula that gives it."""

    fit: Fit
    relation: tuple[int, WeightedSum] | None


def recover(published: Published, rows: Rows) -> Recovered:
    """The formula that most of these rows follow, or failing that the one of least squares."""
    domain = published.domain
    complete = [i for i in rows if i not in domain.incomplete]
    if len(complete) == len(rows):
        return _Search(published, rows, None).result(rows)
    if len(complete) <= 2 * domain.width + 6:
        return _with_gaps(published, rows, (0, *[Fraction(1, domain.width)] * domain.width))
    found = _Search(published, complete, None).result(complete)
    fit = published.fit(found.fit.formula, rows)
    if found.fit.stands and len(fit.misfits) > len(found.fit.misfits):
        other = _with_gaps(published, rows, (fit.formula.constant, *fit.formula.weights)).fit
        fit = other if other.stands and len(other.misfits) < len(fit.misfits) else fit
    return Recovered(fit, found.relation)


def _with_gaps(published: Published, rows: Rows, guess: Vector) -> Recovered:
    """The Gauss-Newton method from a guess, on a sample and at last on nearly all rows."""
    sample = _thinned(rows, _sample_size(published.domain.width))
    for _ in range(_MOST_STEPS):
        search = _Search(published, sample, guess)
        rough, before = search.rough(), guess
        guess = rough.formula
        if search.has_settled(rough, before):
            break
    if search.most_follow(rough) and len(sample) < len(rows):
        search = _Search(published, _thinned(rows, _MOST_ROWS_WITH_GAPS), guess)
    return search.result(rows)


def _sample_size(width: int) -> int:
    return 200 + 6 * width


def _thinned(rows: Rows, size: int) -> list[int]:
    return list(rows) if len(rows) <= size else sorted(Random(0).sample(rows, size))


class _Rough(NamedTuple):
    """A formula of least squares on the sample's ``kept`` rows and the ``used`` columns."""

    formula: Vector
    kept: list[int]
    used: list[int]


class _Search:
    """On some rows, numbered afresh. Any gaps are linearised ``around`` a formula."""

    def __init__(self, published: Published, rows: Rows, around: Vector | None) -> None:
        self._published, self._width = published, published.domain.width
        self._around = around
        *self._columns, self._score = (
            linearised(published, rows, around[1:]) if around else columns_on(published, rows)
        )
        self._grain, self._all = grain(self._score), range(len(rows))
        # Floats cannot meet an allowance that is finer than they are.
        run, fine = published.domain.run, not any(published.halves[1:])
        self._floats = run.floats and not (fine and published.halves[0] < 10 * _NOISE * self._grain)
        self._model: Regression = regression(self._columns, self._score, run, self._floats)
        sample = set(_thinned(self._all, _sample_size(self._width)))
        if len(sample) < len(rows):
            # A metric that is nearly constant shows its weight in few rows.
            for values in (column.numerators for column in self._columns[1:]):
                if len({values[i] for i in sample}) < 4:
                    sample.update((values.index(min(values)), values.index(max(values))))
        self._sample = sorted(sample)
        self._deviations = [self._deviation(column) for column in self._columns]
        top = self._deviation(self._score) or Fraction(1)
        self._places = [last_place(top / (each or 1), 1) for each in self._deviations]

    def _deviation(self, column: Column) -> Fraction:
        values = [column.numerators[i] for i in self._sample]
        variance = len(values) * dot(values, values) - sum(values) ** 2
        return Fraction(isqrt(variance), len(values) * column.denominator)

    def _fit(self, coefficients: Vector, rows: Rows) -> Fit:
        return self._published.fit(self._published.formula(coefficients), rows)

    def _sizes(self, formula: Vector, rows: Rows) -> list[int]:
        return list(map(abs, self._model.misses(formula, rows)))

    def _squared(self, formula: Vector, rows: Rows) -> int:
        misses = self._model.misses(formula, rows)
        return dot(misses, misses)

    def _allowance(self, formula: Vector) -> int:
        return (
            ceil(self._published.allowance(self._published.formula(formula)) / self._grain)
            + 8 * self._floats
        )

    def _within(self, formula: Vector, rows: Rows, limit: Number) -> list[int]:
        return [i for i, x in zip(rows, self._sizes(formula, rows), strict=True) if x <= limit]

    def _independent(self, rows: Rows) -> list[int]:
        return self._model.independent(rows, [x / 10**9 for x in self._deviations])

    def most_follow(self, rough: _Rough) -> bool:
        return 2 * len(rough.kept) > len(self._sample) + len(rough.used) - 2

    def has_settled(self, rough: _Rough, before: Vector) -> bool:
        """Whether a step has changed the formula by little, beside the misses that are left."""
        rows = rough.kept if self.most_follow(rough) else self._sample
        after, earlier = self._squared(rough.formula, rows), self._squared(before, rows)
        return 10 * earlier <= 11 * after + _NOISE**2 * len(rows)

    def rough(self) -> _Rough:
        """A metric that the earlier ones nearly determine is used only if that helps a lot."""
        halves = self._published.halves
        noise = [
            max(deviation / 200, min(deviation / 20, 3 * half / Fraction(2)))
            for deviation, half in zip(self._deviations, halves, strict=True)
        ]
        every = self._independent(self._sample)
        if len(self._sample) == len(every):
            return self._robust(every)
        plain = self._robust(self._model.independent(self._sample, noise))
        if set(every) <= set(plain.used) or len(self._sample) < len(every) + 3:
            return plain
        full = self._robust(every)
        less, more = (self._squared(each.formula, full.kept) for each in (full, plain))
        helps = 16 * less < more and len(full.kept) >= max(len(plain.kept), len(every) + 3)
        return full if helps else plain

    def _robust(self, used: list[int]) -> _Rough:
        """Least trimmed squares, and from there every row that rounding may explain."""
        model, sample, size = self._model, self._sample, len(used)
        everyone = _Rough(model.squares(sample, used), sample, used)
        if len(sample) <= size + 1:
            return everyone
        draw, half = Random(0), (len(sample) + size + 1) // 2
        starts = [everyone.formula]
        starts += [model.squares(draw.sample(sample, size), used) for _ in range(3 + 200 // size)]

        def nearest(formula: Vector) -> tuple[int, list[int]]:
            ranked = sorted(zip(self._sizes(formula, sample), sample, strict=True))[:half]
            return sum(x * x for x, _ in ranked), [i for _, i in ranked]

        trials = sorted(map(nearest, starts))[:5]
        for _ in range(3):
            trials = sorted(nearest(model.squares(rows, used)) for _, rows in trials)[:2]
        formula = model.squares(trials[0][1], used)
        return self._grown(_Rough(formula, [], used), sample)

    def _grown(self, rough: _Rough, rows: Rows) -> _Rough:
        """Refit to the rows that are near, for as long as they become more.

        A far row may alone show some weight, so a few are each forced into the fit in turn.
        """
        model, (formula, _, used) = self._model, rough
        size = _sample_size(self._width)
        kept = self._within(formula, rows, 3 * self._allowance(formula) // 2)
        forced: list[int] = []
        for _ in range(len(used) + 5):
            if len(kept) < len(used):
                break
            base = [*_thinned(kept, size), *set(forced).intersection(kept)]
            formula = model.squares(base, used)
            limit = 3 * self._allowance(formula) // 2
            before, kept = len(kept), self._within(formula, rows, limit)
            if len(kept) > before + len(rows) // 500:
                continue
            others = sorted(set(rows).difference(kept)) if 2 * len(kept) > len(rows) else []
            nearest = nsmallest(3, zip(self._sizes(formula, others), others, strict=True))
            drawn = _thinned(others, 5 + 4000 // len(rows))
            for i in dict.fromkeys([*(i for _, i in nearest), *drawn]):
                near = self._within(model.squares([*base, *[i] * 100], used), rows, limit)
                if len(near) > len(kept) + len(others) // 50:
                    kept, forced = near, [*forced, i]
                    break
            else:
                break
        return _Rough(formula, kept, used)

    def result(self, rows: Rows) -> Recovered:
        """The search's outcome, measured on these rows of the table."""
        rough = self.rough()
        relation = None if self._around else self._relation(rough.used)
        if fit := self._exact_match(rough, rows):
            return Recovered(fit, relation)
        if not self.most_follow(rough):
            formula = self._model.squares(self._sample, rough.used)
            plainest = next(self._plain(_Rough(formula, self._sample, rough.used)))
            return Recovered(self._fit(plainest, rows), relation)
        if len(self._sample) < len(self._all):
            rough = self._grown(rough, self._all)
        return Recovered(self._within_rounding(rough, rows), relation)

    def _relation(self, used: list[int]) -> tuple[int, WeightedSum] | None:
        j = next((j for j in range(1, self._width + 1) if j not in used), None)
        if j is None or len(self._all) <= self._width + 1:
            return None
        if not self._deviations[j]:
            return j - 1, self._published.formula((0,) * len(self._columns))
        columns = [
            Column([c.numerators[i] for i in self._sample], c.denominator) for c in self._columns
        ]
        model = regression(columns, columns[j], self._published.domain.run, self._floats)
        weights = model.squares(range(len(self._sample)), used)
        return j - 1, self._published.formula(tuple(significant(w, 9) for w in weights))

    def _on_grids(self, formula: Vector) -> Iterator[Vector]:
        """Weights of one denominator, without a constant."""
        yield (0, *[Fraction(1, self._width)] * self._width)
        yield (0, *[1] * self._width)
        nonzero = sum(w != 0 for w in formula[1:])
        for q in (*_GRIDS[:2], nonzero or 1, *_GRIDS[2:]):
            yield (0, *(Fraction(round(w * q), q) for w in formula[1:]))

    def _exact_match(self, rough: _Rough, rows: Rows) -> Fit | None:
        """Plain weights that give nearly every row to the score's last digit, as they do where
        the metrics were never rounded. No bending of the weights may then hide the other rows.
        """
        own, spare = self._published.halves[0], few(len(self._sample))
        if len(self._sample) < spare + 4:
            spare = 0
        for formula in self._on_grids(rough.formula):
            matched = self._within(formula, self._sample, own // self._grain + _NOISE)
            left = len(self._sample) - len(matched)
            if left <= (
                spare
                if 4 * own <= self._published.allowance(self._published.formula(formula))
                else 0
            ):
                fit = self._fit(formula, rows)
                if fit.stands and (not fit.misfits or self._varies(matched, fit)):
                    return fit
        return None

    def _varies(self, matched: Rows, fit: Fit) -> bool:
        """Whether the rows that match show every weight, so that no other row needs another."""
        rank = min(len(self._independent(self._sample)), len(matched))
        return len(self._independent(matched)) >= rank and fit.inexact <= few(len(fit.misses))

    def _plain(self, rough: _Rough) -> Iterator[Vector]:
        """Ever less plain formulas whose squared misses exceed the least by no more than chance."""
        rows, used = _thinned(rough.kept, 4 * _sample_size(self._width)), rough.used
        free = self._model.squares(rows, used)
        spare = max(len(rows) - len(used), 1)
        most = self._squared(free, rows) * (spare + 2 * len(used) + 12) // spare
        most += _NOISE**2 * len(rows)
        through_zero = self._model.squares(rows, used[1:]) if used[1:] else free

        def options() -> Iterator[Vector]:
            if self._squared(through_zero, rows) <= most:
                yield from self._on_grids(through_zero)
            for weights in islice(self._on_grids(free), 14):
                yield from self._with_constants(weights, rows, 4)
            for digits in range(16):
                yield (0, *self._decimals(through_zero, digits)[1:])
                yield from self._with_constants(self._decimals(free, digits), rows, digits + 3)

        yield from (each for each in options() if self._squared(each, rows) <= most)
        yield free

    def _decimals(self, formula: Vector, digits: int) -> Vector:
        """Each weight to the place at which it moves the score in this digit of its deviation."""
        places = (place / 10**digits for place in self._places)
        return tuple(round(w / place) * place for w, place in zip(formula, places, strict=True))

    def _with_constants(self, formula: Vector, rows: Rows, digits: int) -> Iterator[Vector]:
        """The weights with their best constant, to ever more digits."""
        first = [column[rows[0]] for column in self._columns[1:]]
        guess = self._score[rows[0]] - inner(formula[1:], first)
        misses = self._model.misses((guess, *formula[1:]), rows)
        best = guess + self._grain * Fraction(sum(misses), len(misses))
        places = (self._places[0] / 10**n for n in range(digits + 1))
        for constant in dict.fromkeys(round(best / place) * place for place in places):
            yield (constant, *formula[1:])

    def _within_rounding(self, rough: _Rough, rows: Rows) -> Fit:
        """The plainest formula, unless the least worst miss takes in rows that it just misses."""

        def covering(formulas: Iterable[Vector], kept: Rows) -> Vector | None:
            within = (f for f in formulas if max(self._sizes(f, kept)) <= self._allowance(f))
            return next(within, None)

        plain = list(islice(self._plain(rough), 6))
        chosen = covering(plain, rough.kept) or plain[0]
        best = self._fit(chosen, rows)
        if not best.misfits:
            return best
        for reach in (Fraction(3, 2),) if best.stands else (4, Fraction(3, 2)):
            near = self._within(chosen, self._all, int(reach * self._allowance(chosen)))
            kept = sorted({*near, *rough.kept})
            # Many rows that just miss a poor formula are noise, which no weights can mend.
            marginal = len(best.misfits) - (len(self._all) - len(kept))
            most = len(kept) if best.is_sharp else 5 + len(kept) // 50
            if 0 < marginal <= most:
                exact, _ = self._model.minimax(kept, rough.used)
                if covering([exact], kept):
                    shorter = (self._decimals(exact, digits) for digits in range(2, 17))
                    fit = self._fit(covering(shorter, kept) or exact, rows)
                    return min(best, fit, key=lambda each: len(each.misfits))
        return best
