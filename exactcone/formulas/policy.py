"""Which found formulas are kept, and the thresholds by which ``naming`` names their misfits.

A found formula is a guess, and a row that misses a guess may be right. So a row is named only if
the formula is well borne out, and nothing but an error in the row accounts for its miss. Where the
two aims conflict, the innocent row is protected. benchmarks/error_rates.py measures both.

The results apply this to the facts in a checked certificate, which itself holds no policy.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Sequence
from fractions import Fraction
from math import comb, isqrt, prod
from statistics import median_low

from flint import fmpq

from exactcone.exact.numbers import Number
from exactcone.exact.vectors import cleared
from exactcone.formulas.expression import Call, Constant, WeightedSum, calls, nodes
from exactcone.formulas.formula import Formula
from exactcone.formulas.intervals import ZERO, exact
from exactcone.formulas.misfits import EXACT_SHARE
from exactcone.formulas.residuals import Residual
from exactcone.formulas.shares import input_weights
from exactcone.formulas.table import IndexTable, RoundedColumn

# ---- Keeping a formula

# This share of the rows must follow it. The nearest sum to a curve meets about half by chance.
# If more than a few miss it, the others must also be quiet, as defined below.
FOLLOWING_SHARE = Fraction(2, 3)
# The column's range must be so many times the formula's resolution, unless nine rows in ten match
# it exactly. Else an answer from 0 to 4 "follows" from its own subtotal.
LEAST_LEVELS = 8
# A formula that could as well be turned round, as one of a single input or with negative weights
# can, may miss one row and one more in so many. Many columns are nearly such a function of others.
ROWS_A_MISFIT = 100
# A formula must shorten the description of its column by so many bits, since enough digits fit
# any short column.
SPARE_BITS = 8
# A function costs so many bits to write, beside its numbers.
CALL_BITS = 2
# The plain sum or mean of all metrics is taken for a score's if so many rows follow it. Two rows
# agree with it too often by chance.
LEAST_ROWS = 3

# With negative weights, each column of a relation gives the others. These words tell the total.
_TOTAL = re.compile(r"total|overall|score|index|sum\b", re.IGNORECASE)

# ---- Naming a row

# To name rows takes so many more spare bits.
NAMING_BITS = 20
# More than this share of the rows are no stray errors, and point to another formula. In a short
# table a quarter may be, up to three rows.
STRAY_SHARE, SHORT_SHARE, SHORT_COUNT = Fraction(1, 10), Fraction(1, 4), 3
# A publisher may have filled a gap with 0, or with a value that is outside the column's range by
# up to this share of the range.
GAP_MARGIN = Fraction(1, 4)
# A 0 stands apart if the column's other values are above this share of their greatest.
ZERO_APART = Fraction(1, 10)
# Rows just past a cap still follow the formula, and so hide where the cap is. A cap may leave so
# many allowances of a miss unexplained.
CAP_SLACK = 1
# The rows with some trait are excused if this share of them miss,
TRAIT_SHARE = Fraction(1, 2)
# or if the chance is below this that so many misfits share a trait in some column.
TRAIT_CHANCE = Fraction(1, 10)
# A column holds years, which may each have a method, if it has at most so many of these values.
MOST_GROUPS, _YEARS = 40, range(1800, 2200)
# The rows that follow are quiet if their mean squared miss is at most what rounding gives, plus so
# many of its standard errors. More shows that the formula is only close.
QUIET_ERRORS = 4
# Where the formula is only close, or incomplete, its largest misses may be the tail of the others.
# They are named only if they are so many times the next.
JUMP = 10
# Weights are a person's choice, and no mere fit, if their denominator is at most this.
PLAIN_DENOMINATOR = 200

# A row that fits a sum still stands out if nearly all others need no allowance for the metrics,
# and it misses by more than so many of the score's half units and this share of the allowance.
STANDOUT_HALF_UNITS, STANDOUT_SHARE = 4, Fraction(1, 10)

# A formula is judged on a sample of so many rows.
SAMPLE = 400
# A row's odds are counted to so many binary places.
_FRACTION_BITS = 10


def most_strays(rows: int) -> int:
    """The most rows that can be stray errors."""
    return max(int(STRAY_SHARE * rows), min(int(SHORT_SHARE * rows), SHORT_COUNT), 1)


def is_kept(table: IndexTable, formula: Formula, found: Sequence[Residual]) -> bool:
    return spare_bits(table, formula, found) >= SPARE_BITS


def spare_bits(table: IndexTable, formula: Formula, found: Sequence[Residual]) -> int:
    """The evidence for a formula, less its length. Rows with gaps need not follow it, and rows
    that repeat one another, as the means of regions do, are evidence only once for any numbers.
    """
    columns = [table.columns[name] for name in formula.names]
    lacking = set[int]().union(*(column.gaps for column in columns))
    complete = [each for each in found if each.row not in lacking]
    if not any(_is_borne_out(table, formula, rows) for rows in (found, complete)):
        return 0
    different = {tuple(x.values.numerators[each.row] for x in columns): each for each in found}
    once = _log2(_odds(table, formula, list(different.values()))[1:])
    fitted = length_of(formula, len(table.columns)) if _bits_of_numbers(formula) else 0
    return min(saved_bits(table, formula, found), once - fitted + SPARE_BITS)


def _is_borne_out(table: IndexTable, formula: Formula, found: Sequence[Residual]) -> bool:
    """Whether the rows follow the formula itself. Any correlation would save some bits."""
    following = [each for each in found if each.follows]
    if not following or len(following) < FOLLOWING_SHARE * len(found):
        return False
    are_few = len(found) - len(following) <= most_strays(len(found))
    values = [each.published for each in following]
    resolution = 2 * median_low(each.allowance for each in following)
    if max(values) - min(values) > LEAST_LEVELS * resolution > 0:
        return are_few or is_quiet(table, formula, found)
    is_exact = not median_low(each.size + each.allowance - each.own for each in following)
    return is_exact and len(following) >= EXACT_SHARE * len(found)


def saved_bits(table: IndexTable, formula: Formula, found: Sequence[Residual]) -> int:
    """How much shorter the column's description is with the formula than without.

    Without it, a value costs the logarithm of how many it might have been, or of how rare it is.
    With it, a row that follows costs the logarithm of how many values its allowance holds. The
    formula and the choice of its misfits must be paid for.
    """
    counts = Counter(table.columns[formula.name].values.numerators[each.row] for each in found)
    values = (table.columns[formula.name].values.numerators[x.row] for x in found if x.follows)
    odds = [
        min(chances, fmpq(len(found), counts[value] - 1)) if counts[value] > 1 else chances
        for value, chances in zip(values, _odds(table, formula, found), strict=True)
    ]
    misfits = comb(len(found), len(odds)).bit_length()
    return _log2(odds) - misfits - length_of(formula, len(table.columns))


def _odds(table: IndexTable, formula: Formula, found: Sequence[Residual]) -> list[fmpq]:
    """For each row that follows, how many of its allowances the column spans."""
    step = fmpq(1, table.columns[formula.name].values.denominator)
    values = sorted(each.published for each in found) or [ZERO]
    # The ends are left out, so that a mistyped value does not make all others look surprising.
    trim = len(values) // 20
    spread = values[-1 - trim] - values[trim] or values[-1] - values[0]
    widths = (2 * each.allowance or step for each in found if each.follows)
    return [1 + spread / width for width in widths]


def _log2(factors: Sequence[fmpq]) -> int:
    """Of their product."""
    scaled = [int(each * 2**_FRACTION_BITS) for each in factors]
    return prod(scaled).bit_length() - 1 - _FRACTION_BITS * len(scaled)


def length_of(formula: Formula, width: int) -> int:
    """About the bits that it takes to choose the formula's inputs and to write it down."""
    named = sum(not call.weights for call in calls(formula.expression))
    inputs = comb(width, len(formula.inputs)).bit_length()
    return inputs + CALL_BITS * named + _bits_of_numbers(formula)


def _bits_of_numbers(formula: Formula) -> int:
    def bits(numbers: Sequence[Number]) -> int:
        whole, denominator = cleared(numbers if len(set(numbers)) > 1 else numbers[:1])
        return sum(_leading(x).bit_length() for x in whole) + (denominator - 1).bit_length()

    length = 0
    for node in nodes(formula.expression):
        if isinstance(node, Constant):
            length += bits([node.value])
        elif isinstance(node, WeightedSum):
            length += bits(node.weights) + bits([node.constant])
        elif isinstance(node, Call):
            length += bits(node.weights) + (node.among is not None)
    return length


def _leading(x: int) -> int:
    """A whole number without its trailing zeros."""
    while x and not x % 10:
        x //= 10
    return x


def is_plain(weights: Collection[Number]) -> bool:
    return len(set(weights)) <= 1 or cleared(list(weights))[1] <= PLAIN_DENOMINATOR


def is_quiet(table: IndexTable, formula: Formula, found: Sequence[Residual]) -> bool:
    """An error that is uniform within ±h has the mean square h²/3."""
    weights = input_weights(formula.expression) or dict.fromkeys(formula.inputs, 1)
    slacks = [max(w, -w) * max(table.columns[x].half_units) for x, w in weights.items()]
    # Independent errors partly cancel: their sum has this share of the largest one's square.
    share = exact(Fraction(sum(x * x for x in slacks)) / (sum(slacks) ** 2 or 1))
    following = [each for each in found if each.follows]
    observed = sum((3 * each.size**2 for each in following), ZERO)
    expected = sum((r.own**2 + share * (r.allowance - r.own) ** 2 for r in following), ZERO)
    # Fitted weights take up one row's worth of the misses each.
    if not is_plain(weights.values()):
        expected *= fmpq(len(following) - len(weights), len(following))
    return bool(observed <= expected * (1 + fmpq(QUIET_ERRORS, isqrt(len(following)))))


def looks_like_total(name: str) -> bool:
    return bool(_TOTAL.search(name))


def is_year(column: RoundedColumn) -> bool:
    values, scale = column.values.numerators, column.values.denominator
    are_years = all(not x % scale and x // scale in _YEARS for x in values)
    return are_years and len(set(values)) <= MOST_GROUPS
