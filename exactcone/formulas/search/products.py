"""Geometric means and products, which are weighted sums of logarithms."""

from collections.abc import Iterator
from fractions import Fraction
from functools import reduce
from itertools import islice
from statistics import median_low

from exactcone.exact.digits import significant
from exactcone.exact.fitting import Indices
from exactcone.exact.numbers import Number
from exactcone.exact.vectors import cleared, primitive
from exactcone.formulas.evaluation import Evaluation
from exactcone.formulas.expression import Call, Constant, Expression, Name, WeightedSum, names_in
from exactcone.formulas.intervals import fraction
from exactcone.formulas.search.columns import Columns
from exactcone.formulas.search.sums import Scope, selections
from exactcone.formulas.search.weights import near_grids

# A column takes part if this share of its values is positive.
_LEAST_POSITIVE = Fraction(3, 4)
# Some powers come close to any smooth function, so only plain exponents count: those of a mean
# may be in percent, and others in quarters.
_MEAN_GRID, _PRODUCT_GRID, _HIGHEST_POWER = 200, 4, 4
_TRIALS, _FACTOR_DIGITS = 8, 6


def products(columns: Columns, index: int, among: Indices, scope: Scope) -> Iterator[Expression]:
    def is_positive(j: int) -> bool:
        ordered = columns.ordered[j]
        return ordered[0] >= 0 and ordered[int((1 - _LEAST_POSITIVE) * len(ordered))] > 0

    if not (scope.products and is_positive(index)) or not (
        among := list(filter(is_positive, among))
    ):
        return
    found = selections(columns.logarithms, index, among, scope._replace(fills=("target",)))
    for target, selection, _ in found:
        if len(selection.used) < 3:
            continue
        fitted = target.model.squares(selection.rows, selection.used)
        for weights in islice(near_grids(fitted), _TRIALS):
            powers = {columns.names[j]: w for j, w in sorted(weights.items())}
            if len(powers) > 1 and (expression := _product(powers)):
                yield from _with_factors(columns, columns.names[index], expression)


def _product(powers: dict[str, Number]) -> Expression | None:
    exponents = list(powers.values())
    grid = cleared(exponents)[1]
    if sum(exponents) == 1 and min(exponents) > 0 and grid <= _MEAN_GRID:
        return Call("geomean", tuple(map(Name, powers)), primitive(exponents))
    if grid > _PRODUCT_GRID or not all(0 < max(p, -p) <= _HIGHEST_POWER for p in exponents):
        return None

    def factors(sign: int) -> Iterator[Expression]:
        for name, power in powers.items():
            if sign * power > 0:
                raised = Call("^", (Name(name), Constant(sign * power)))
                yield Name(name) if sign * power == 1 else raised

    above = reduce(lambda x, y: Call("*", (x, y)), list(factors(1)) or [Constant(1)])
    return reduce(lambda x, y: Call("/", (x, y)), factors(-1), above)


def _with_factors(columns: Columns, name: str, product: Expression) -> Iterator[Expression]:
    """The product times the median ratio of the column to it, to ever more digits."""
    evaluation = Evaluation(columns.table.on(columns.sample, (name, *names_in(product))))
    ratios = [
        (published[0] + published[1]) / (computed[0] + computed[1])
        for published, computed in zip(
            evaluation.published(name), evaluation.cells(product), strict=True
        )
        if not isinstance(published, str) and not isinstance(computed, str) and computed[0] > 0
    ]
    if ratios and (ratio := fraction(median_low(ratios))):
        for factor in dict.fromkeys(significant(ratio, n + 1) for n in range(_FACTOR_DIGITS)):
            yield product if factor == 1 else WeightedSum((product,), (factor,))
