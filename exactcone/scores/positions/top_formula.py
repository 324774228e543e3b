"""The part of an index's formulas whose weights decide the positions."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from fractions import Fraction
from typing import NamedTuple

from exactcone.exact.errors import InputError
from exactcone.exact.numbers import Number, Vector
from exactcone.formulas.expression import (
    Call,
    Constant,
    Expression,
    Name,
    WeightedSum,
    in_language,
    nodes,
)
from exactcone.formulas.formula import Formula, names_under
from exactcone.formulas.writing import expression_text

# The functions of one argument that keep its order, or reverse it.
_DIRECTIONS = {
    **dict.fromkeys(("log", "exp", "sqrt", "round", "percentile", "minmax", "zscore"), 1),
    "rank": -1,
}


class TopFormula(NamedTuple):
    """A score rises with its ``core`` if the ``direction`` is 1, and falls if it is -1.

    The core is a sum, a mean or a product of the ``terms``, and ``function`` says which. The
    formulas on the ``path`` lead from the score to it.
    """

    path: tuple[Formula, ...]
    core: Expression
    direction: int
    function: str
    terms: tuple[Expression, ...]
    weights: Vector

    @property
    def is_geometric(self) -> bool:
        return self.function in ("geomean", "*")

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(x.name if isinstance(x, Name) else expression_text(x) for x in self.terms)

    @property
    def is_of_rank(self) -> bool:
        """Whether a rank stands between the score and the core."""

        def ranks(expression: Expression) -> int:
            return sum(isinstance(x, Call) and x.function == "rank" for x in nodes(expression))

        return sum(ranks(each.expression) for each in self.path) > ranks(self.core)

    def needs(self, formulas: Sequence[Formula], columns: Collection[str]) -> list[Formula]:
        """The formulas on the path, and those of the computed names under it."""
        computed = [each for each in formulas if each.name not in columns]
        under = set(names_under([*self.path, *computed], self.path[0].name))
        return [f for f in formulas if f in self.path or (f in computed and f.name in under)]


def top_formula(formulas: Sequence[Formula], score: str, height: int) -> TopFormula:
    """Of a table with so many rows.

    >>> mean = Call("mean", (Name("a"), Name("b")), (3, 1))
    >>> top = top_formula([Formula("place", Call("rank", (mean,)))], "place", 9)
    >>> top.direction, top.names, top.weights
    (-1, ('a', 'b'), (Fraction(3, 4), Fraction(1, 4)))
    """
    path: list[Formula] = []
    core: Expression = Name(score)
    direction = 1
    while True:
        if isinstance(core, Name):
            path.append(_formula_of(core.name, formulas, height))
            core = in_language(path[-1].expression)
        elif monotone := _monotone(core):
            core = in_language(monotone[0])
            direction *= 1 if monotone[1] > 0 else -1
        else:
            break
    function, pairs = _terms(core)
    if not pairs:
        raise InputError(
            f"{score!r} has no weights to vary: it comes down to {expression_text(core)}, which is "
            "no sum, mean, geometric mean or product"
        )
    terms, weights = zip(*pairs, strict=True)
    return TopFormula(tuple(path), core, direction, function, terms, weights)


def _formula_of(name: str, formulas: Sequence[Formula], height: int) -> Formula:
    found = [each for each in formulas if each.name == name]
    if not found:
        raise InputError(f"{name!r} has no formula, so there are no weights to vary")
    for formula in found:
        if len(formula.rows(height)) == height:
            return formula
    raise InputError(
        f"no one formula gives {name!r} in all rows; choose the rows of one with --where"
    )


def _monotone(expression: Expression) -> tuple[Expression, Number] | None:
    """The only argument that is no number, and a number with the sign of the function's slope."""
    slope: Number = 0
    match expression:
        case WeightedSum() if len(pairs := _terms(expression)[1]) == 1:
            inner, slope = pairs[0]
        case Call("/", (inner, Constant(divisor))):
            slope = divisor
        case Call("^", (inner, Constant(exponent))) if exponent > 0 and exponent % 2:
            slope = 1
        case Call(function, (inner, *_)):
            slope = _DIRECTIONS.get(function, 0)
    return (inner, slope) if slope else None


def _terms(core: Expression) -> tuple[str, list[tuple[Expression, Number]]]:
    """The function, and each of its inputs with its weight."""
    match core:
        case WeightedSum(terms, weights):
            pairs = zip(terms, weights, strict=True)
            return "+", [(x, weight) for x, weight in pairs if not isinstance(x, Constant)]
        case Call("*"):
            return "*", _factors(core, 1)
        case Call("sum" | "mean" | "geomean" as function, terms, weights):
            whole = 1 if function == "sum" else sum(weights)
            return function, [(x, Fraction(w, whole)) for x, w in zip(terms, weights, strict=True)]
    return "", []


def _factors(expression: Expression, power: Number) -> list[tuple[Expression, Number]]:
    match in_language(expression):
        case Call("*", (left, right)):
            return _factors(left, power) + _factors(right, power)
        case Call("sqrt", (base,)):
            return _factors(base, Fraction(power, 2))
        case Call("^", (base, Constant(exponent))) if exponent > 0:
            return _factors(base, power * exponent)
    return [(expression, power)]
