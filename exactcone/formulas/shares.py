"""The weights of an index: in one formula, and through all its levels."""

from collections.abc import Sequence
from fractions import Fraction

from exactcone.checker.formulas.limits import MAX_BITS
from exactcone.exact.numbers import Number
from exactcone.formulas.expression import (
    Call,
    Constant,
    Expression,
    Name,
    WeightedSum,
    as_weighted_sum,
)
from exactcone.formulas.formula import Formula, from_below, inputs_by_name, roots


def linear_weights(expression: Expression) -> dict[str, Number] | None:
    """Each name's weight in a row without gaps, if the expression is linear in them."""
    match expression:
        case Constant():
            return {}
        case Name(name):
            return {name: 1}
        case Call(_, (x, *_)) if expression.definition.only_fills_gaps:
            return linear_weights(x)
        case Call("/", (x, Constant(divisor))) if divisor:
            return _combined([(1 / Fraction(divisor), linear_weights(x))])
    if linear := as_weighted_sum(expression):
        return _combined(list(zip(linear.weights, map(linear_weights, linear.terms), strict=True)))
    return None


def _combined(parts: Sequence[tuple[Number, dict[str, Number] | None]]) -> dict[str, Number] | None:
    total: dict[str, Number] = {}
    for factor, weights in parts:
        if weights is None:
            return None
        for name, weight in weights.items():
            total[name] = total.get(name, 0) + factor * weight
    # Down a long chain of formulas, the products of weights could grow without limit.
    sizes = (x.bit_length() for weight in total.values() for x in weight.as_integer_ratio())
    return total if max(sizes, default=0) <= MAX_BITS else None


def input_weights(expression: Expression) -> dict[str, Number]:
    """The weights of a linear expression, or those of the names in a geometric mean."""
    if isinstance(expression, Call) and expression.definition.is_mean:
        plain = WeightedSum(expression.arguments, expression.shares)
        if all(isinstance(x, Name) for x in plain.terms):
            return linear_weights(plain) or {}
    return linear_weights(expression) or {}


def totals(formulas: Sequence[Formula]) -> list[str]:
    """The names at the top of an index. A rank or a band of a subtotal stands beside the tree."""
    inputs = inputs_by_name(formulas)
    while beside := [
        name for name in roots(formulas) if len(inputs[name]) == 1 and inputs[name][0] in inputs
    ]:
        formulas = [formula for formula in formulas if formula.name not in beside]
    return roots(formulas)


def leaf_shares(formulas: Sequence[Formula], total: str) -> dict[str, Fraction] | None:
    """Each leaf's weight in a total, as a share of all their sizes, if every level is linear.

    A negative share is that of a leaf which is subtracted.
    """
    expanded: dict[str, dict[str, Number] | None] = {}
    for formula in from_below(formulas):
        weights = linear_weights(formula.expression)
        if weights is not None:
            weights = _combined([(w, expanded.get(x, {x: 1})) for x, w in weights.items()])
        # Where the rows have different formulas, no one share is true of them all.
        expanded[formula.name] = weights if expanded.get(formula.name, weights) == weights else None
    weights = expanded[total]
    if not weights or not (whole := sum(max(w, -w) for w in weights.values())):
        return None
    return {name: Fraction(weight, whole) for name, weight in weights.items()}
