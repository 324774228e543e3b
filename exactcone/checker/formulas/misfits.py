"""One formula against its column: the rows that were tested, and those that miss."""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from exactcone.checker.formulas.evaluation import Evaluation
from exactcone.checker.formulas.expressions import Formula
from exactcone.checker.formulas.intervals import GAP, Cell, Interval, difference, meet
from exactcone.checker.formulas.limits import TIGHT_RATIO


class Miss(NamedTuple):
    """``size`` is the distance from the published value to the middle of the ``computed`` one."""

    computed: Interval
    size: Fraction
    slight: bool
    assumes_exact: bool


class Outcome(NamedTuple):
    """``retested`` counts the rows that were tested in a second reading too."""

    tested: int
    untested: Counter[str]
    resolution: Fraction | None
    misses: dict[int, Miss]
    retested: int


def pairs(evaluation: Evaluation, formula: Formula) -> Iterator[tuple[int, Interval, Interval]]:
    """The rows that have both a published and a computed value, with those two."""
    published, computed = evaluation.cells(formula.name), evaluation.cells(formula.expression)
    for row in formula.rows:
        if not isinstance(p := published[row], str) and not isinstance(c := computed[row], str):
            yield row, p, c


def outcome_of(
    formula: Formula, rounded: Evaluation, second: Evaluation | None, *, is_tight: bool
) -> Outcome:
    """A tested row also misses if it does in the ``second`` reading. If that ``is_tight``, it
    applies only to the rows in which it makes the range much narrower.
    """
    published, computed = rounded.cells(formula.name), rounded.cells(formula.expression)
    untested: Counter[str] = Counter()
    tested, widths, misses = set(), set(), {}
    for row in formula.rows:
        p, c = published[row], computed[row]
        if isinstance(p, str) or isinstance(c, str):
            untested["unpublished" if p == GAP else str(c)] += 1
            continue
        tested.add(row)
        widths.add(((p[1] - p[0]) * c[2] + (c[1] - c[0]) * p[2], p[2] * c[2]))
        if not meet(p, c):
            misses[row] = _miss(p, c, assumes_exact=False)
    retested = 0
    for row, p, c in pairs(second, formula) if second else ():
        if row not in tested or (is_tight and not _is_much_wider(computed[row], c, p)):
            continue
        retested += 1
        if not meet(p, c):
            exactly = _miss(p, c, assumes_exact=True)
            misses[row] = misses.get(row, exactly)._replace(slight=exactly.slight)
    resolution = max((Fraction(*width) for width in widths), default=None)
    return Outcome(len(tested), untested, resolution, misses, retested)


def _is_much_wider(loose: Cell, tight: Interval, published: Interval) -> bool:
    """Compare two computed ranges, each widened by the same published one."""
    assert not isinstance(loose, str)
    (a, b, d), (low, high, e) = difference(published, loose), difference(published, tight)
    return a < b and (b - a) * e >= TIGHT_RATIO * (high - low) * d


def _miss(published: Interval, computed: Interval, assumes_exact: bool) -> Miss:
    """It is slight if twice the allowance explains it, or if it is 1 among exact whole numbers."""
    low, high, d = difference(published, computed)
    size, allowance = Fraction(abs(low + high), 2 * d), Fraction(high - low, 2 * d)
    is_off_by_one = low == high and size == 1 and published[0] % published[2] == 0
    return Miss(computed, size, size <= 2 * allowance or is_off_by_one, assumes_exact)
