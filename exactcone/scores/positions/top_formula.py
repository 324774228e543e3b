"""The part of an index's formulas whose weights decide the positions."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import NamedTuple

from exactcone.documents.messages import refusal
from exactcone.exact.errors import InputError
from exactcone.exact.numbers import Number, Vector
from exactcone.formulas.definition import GapRule
from exactcone.formulas.expression import (
    Call,
    Constant,
    Expression,
    Name,
    WeightedSum,
    calls,
    in_language,
)
from exactcone.formulas.formula import Formula, names_under
from exactcone.formulas.writing import expression_text


class TopFormula(NamedTuple):
    """A score rises with its ``core`` if the ``direction`` is 1, and falls if it is -1.

    The core is a sum, a mean or a product of the ``terms``. The formulas on the ``path`` lead from
    the score to it.
    """

    path: tuple[Formula, ...]
    core: Expression
    direction: int
    terms: tuple[Expression, ...]
    weights: Vector

    @property
    def is_geometric(self) -> bool:
        return isinstance(self.core, Call) and self.core.definition.is_geometric

    @property
    def gaps(self) -> GapRule:
        return self.core.definition.gaps if isinstance(self.core, Call) else "spread"

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(x.name if isinstance(x, Name) else expression_text(x) for x in self.terms)

    @property
    def is_of_rank(self) -> bool:
        """Whether a rank stands between the score and the core."""

        def ranks(expression: Expression) -> int:
            return sum(call.definition.is_rank for call in calls(expression))

        return sum(ranks(each.expression) for each in self.path) > ranks(self.core)

    def needs(self, formulas: Sequence[Formula], columns: Collection[str]) -> list[Formula]:
        """The formulas on the path, and those of the computed names under it."""
        computed = [each for each in formulas if each.name not in columns]
        under = set(names_under([*self.path, *computed], self.path[0].name))
        return [f for f in formulas if f in self.path or (f in computed and f.name in under)]


def top_formula(formulas: Sequence[Formula], score: str, height: int) -> TopFormula:
    """Find the weights in the score's formula, for a table with so many rows.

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
    pairs = _terms(core)
    if not pairs:
        raise InputError(
            f"{score!r} has no weights to vary: it comes down to {expression_text(core)}, which is "
            "no sum, mean, geometric mean or product"
        )
    terms, weights = zip(*pairs, strict=True)
    return TopFormula(tuple(path), core, direction, terms, weights)


def _formula_of(name: str, formulas: Sequence[Formula], height: int) -> Formula:
    found = [each for each in formulas if each.name == name]
    if not found:
        raise InputError(f"{name!r} has no formula, so there are no weights to vary")
    for formula in found:
        if len(formula.rows(height)) == height:
            return formula
    raise refusal(
        "no one formula gives {!r} in all rows; choose the rows of one with {--where}", name
    )


def _monotone(expression: Expression) -> tuple[Expression, Number] | None:
    """The only argument that is no number, and a number with the sign of the function's slope."""
    slope: Number = 0
    match expression:
        case WeightedSum() if len(pairs := _terms(expression)) == 1:
            inner, slope = pairs[0]
        case Call(_, (inner, *_)):
            slope = expression.order
    return (inner, slope) if slope else None


def _terms(core: Expression) -> list[tuple[Expression, Number]]:
    """Each input with its weight, if the core has weights."""
    match core:
        case WeightedSum(terms, weights):
            pairs = zip(terms, weights, strict=True)
            return [(x, weight) for x, weight in pairs if not isinstance(x, Constant)]
        case Call() if core.definition.takes_weights:
            return list(zip(core.arguments, core.shares, strict=True))
        case Call() if core.definition.is_geometric:
            return _factors(core, 1)
    return []


def _factors(expression: Expression, power: Number) -> list[tuple[Expression, Number]]:
    call = in_language(expression)
    if isinstance(call, Call) and call.powers:
        return [each for base, p in call.powers for each in _factors(base, power * p)]
    return [(expression, power)]
