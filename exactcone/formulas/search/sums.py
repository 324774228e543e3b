"""Weighted sums and means, with their rule for gaps."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from exactcone.exact.digits import last_place
from exactcone.exact.fitting import CONSTANT, Fill, Indices, Weights
from exactcone.exact.numbers import Number
from exactcone.exact.vectors import primitive
from exactcone.formulas import policy
from exactcone.formulas.expression import Call, Constant, Expression, Name, WeightedSum
from exactcone.formulas.search.columns import Columns
from exactcone.formulas.search.selection import (
    SHORT_TABLE,
    Selection,
    Target,
    extended,
    select,
    select_in_short,
)
from exactcone.formulas.search.weights import best_weights

# Filled with the target, a column that is mostly gaps is nearly its copy, and misleads the choice
# of inputs. So one that fewer rows have than the first share is only tried beside those that were
# chosen without it, and one below the second share never.
_OFTEN_PRESENT, _SELDOM_PRESENT = Fraction(1, 3), Fraction(1, 20)
# No formula has more inputs. With negative weights, the many columns of a wide table can be
# made to fit anything, so there the search gives up sooner.
_MOST_INPUTS, _MOST_SIGNED_INPUTS = 200, 60
# Weights that are not plain need so many more rows than there are weights, and as many a stray.
_SPARE_ROWS = 2


class Scope(NamedTuple):
    """What a search tries: negative weights, these ways with gaps, and products.

    One that ``is_thorough`` makes a second attempt on a short table.
    """

    signed: bool
    fills: tuple[Fill, ...] = ("target", "zero", "mean")
    products: bool = True
    is_thorough: bool = True


def selections(
    columns: Columns, index: int, among: Indices, scope: Scope
) -> Iterator[tuple[Target, Selection, list[int]]]:
    """The inputs for each way with gaps, and all the rows to which that way applies.

    If there are enough complete rows, they decide whether there is a sum at all.
    """
    sample = columns.present(index, columns.sample)
    everyone = range(columns.table.height)
    complete = columns.complete(among, sample)
    signed = scope.signed
    if not sample:
        return
    most = _MOST_SIGNED_INPUTS if signed else _MOST_INPUTS
    if len(complete) == len(sample) or len(complete) > max(len(among) + 3, len(sample) // 4):
        target = Target(columns, index)
        if found := select(target, complete, among, signed=signed, most=most):
            whole = columns.complete([index, *among], everyone)
            yield target, extended(target, found, whole, among), whole
        if len(complete) == len(sample) or (not found and len(complete) > 2 * len(among) + 6):
            return
    present = {j: Fraction(len(columns.present(j, sample)), len(sample)) for j in among}
    rows = columns.present(index, everyone)
    for fill in scope.fills:
        least = _OFTEN_PRESENT if fill == "target" else Fraction(1, len(sample))
        usable = [j for j in among if present[j] >= least]
        target = Target(columns, index, fill)
        if not (usable and (found := select(target, sample, usable, signed=signed, most=most))):
            continue
        yield target, extended(target, found, rows, among), rows
        seldom = [j for j in among if _SELDOM_PRESENT <= present[j] < least]
        if seldom and fill == "target":
            usable, target = sorted([*found.used[1:], *seldom]), Target(columns, index, fill)
            if found := select(target, sample, usable, signed=signed, most=most):
                yield target, extended(target, found, rows, among), rows


def weighted_sums(columns: Columns, index: int, among: Indices, scope: Scope) -> Iterator[Weights]:
    """Weights that most rows seem to follow. None of them is zero."""
    rows = columns.complete([index, *among], columns.sample)
    found = []
    for target, selection, tested in selections(columns, index, among, scope):
        found.append(best_weights(target, selection, tested))
        yield from _nonzero(found[-1])
    if not (scope.is_thorough and 0 < len(rows) <= SHORT_TABLE):
        return
    target = Target(columns, index)
    is_open = all(len(target.missing(each, rows)) > 1 for each in found)
    if is_open and (short := select_in_short(target, rows, among)):
        weights = best_weights(target, short, rows)
        # Some choice of rows fits free weights by chance, unless each stray leaves rows to spare.
        spare, strays = len(short.rows) - len(short.used), len(rows) - len(short.rows)
        is_plain = policy.is_plain(weights.values()) and not weights.get(CONSTANT)
        is_allowed = scope.signed or all(w >= 0 for j, w in weights.items() if j != CONSTANT)
        if is_allowed and (is_plain or spare >= _SPARE_ROWS * (strays + 1)):
            yield from _nonzero(weights)


def _nonzero(weights: Weights) -> Iterator[Weights]:
    """The weights that are not zero, unless that leaves only the constant."""
    if any(w for j, w in weights.items() if j != CONSTANT):
        yield {j: weights[j] for j in sorted(weights) if weights[j]}


def with_gap_rules(columns: Columns, index: int, weights: Weights) -> Iterator[Expression]:
    """The sum as an expression, and where an input has gaps, one for each rule for them."""
    constant = weights.get(CONSTANT, 0)
    inputs = [j for j in weights if j != CONSTANT]
    sizes = tuple(weights[j] for j in inputs)
    names = tuple(Name(columns.names[j]) for j in inputs)
    lacking = {j for j in inputs if columns.gaps[j] - columns.gaps[index]}
    if not lacking or len(inputs) == 1:
        yield written(names, sizes, constant)
        return

    def filled(value_of: dict[int, Number]) -> Expression:
        terms = [
            Call("fill", (name, Constant(value_of[j]))) if j in lacking else name
            for j, name in zip(inputs, names, strict=True)
        ]
        return written(tuple(terms), sizes, constant)

    if _is_mean(sizes, constant):
        yield Call("mean", names, primitive(sizes))
    else:
        yield written(names, sizes, constant)
    yield filled(dict.fromkeys(lacking, 0))
    if not _is_mean(sizes, constant):
        yield WeightedSum(names, sizes, constant, "rescale")
    yield filled({j: _mean(columns, j) for j in lacking})


def _is_mean(weights: Sequence[Number], constant: Number) -> bool:
    return not constant and len(weights) > 1 and sum(weights) == 1 and min(weights) > 0


def written(
    terms: tuple[Expression, ...], weights: tuple[Number, ...], constant: Number
) -> Expression:
    """As a mean if the weights are equal or are no decimals, and else with + and -."""
    are_decimals = all(10 ** w.denominator.bit_length() % w.denominator == 0 for w in weights)
    if _is_mean(weights, constant) and (len(set(weights)) == 1 or not are_decimals):
        return Call("mean", terms, primitive(weights))
    if weights == (1,) and not constant:
        return terms[0]
    return WeightedSum(terms, weights, constant)


def _mean(columns: Columns, j: int) -> Fraction:
    """A column's mean, to one more digit than the column has."""
    column, rows = columns.values[j], columns.present(j, range(columns.table.height))
    mean = Fraction(sum(column.numerators[row] for row in rows), column.denominator * len(rows))
    place = last_place(columns.halves[j], 1) if columns.halves[j] else last_place(mean, 6)
    return round(mean / place) * place
