"""The right side of a formula, as a tree."""

from __future__ import annotations

from collections.abc import Iterator, Sequence, Set
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Literal, NamedTuple

from exactcone.exact.numbers import Number, Vector
from exactcone.exact.vectors import cleared, inner


@dataclass(frozen=True)
class Constant:
    value: Number


@dataclass(frozen=True)
class Name:
    """A column, or the left side of another formula."""

    name: str


@dataclass(frozen=True)
class WeightedSum:
    """constant + Σ weight·term, with a rule for the rows in which some term has a gap.

    There the result is a gap too (``spread``), or the term is left out (``skip``), or the other
    weights are scaled up until their absolute values have the sum of all (``rescale``).

    >>> total = WeightedSum.of(["a", "b", "c"], (2, 1, -1))
    >>> total.at([5, 3, 1]), total.at([5, None, 1])
    (Fraction(12, 1), Fraction(12, 1))
    """

    terms: tuple[Expression, ...]
    weights: Vector
    constant: Number = 0
    gaps: Literal["spread", "skip", "rescale"] = "spread"

    @classmethod
    def of(
        cls, metrics: Sequence[str], weights: Sequence[Number], constant: Number = 0
    ) -> WeightedSum:
        """A score as an audit understands it: a row's weights make up for its gaps."""
        return cls(tuple(map(Name, metrics)), tuple(weights), constant, "rescale")

    @cached_property
    def _sizes(self) -> list[int]:
        return [abs(weight) for weight in cleared(self.weights)[0]]

    def rescaling(self, gaps: Sequence[Set[int]]) -> dict[int, Fraction | None]:
        """The factor by which the rule ``rescale`` multiplies the weights, where it is not 1.

        ``gaps`` has for each term the rows that lack it. The factor is None in a row that has no
        term of nonzero weight.
        """
        whole = sum(self._sizes)
        present: dict[int, int] = {}
        for size, rows in zip(self._sizes, gaps, strict=True):
            for row in rows if size else ():
                present[row] = present.get(row, whole) - size
        factors = {part: Fraction(whole, part) for part in set(present.values()) if part}
        return {row: factors.get(part) for row, part in present.items()}

    def at(self, values: Sequence[Number | None]) -> Fraction:
        """The rescaled sum for one row's values. With no term left, it is the constant."""
        gaps = [{0} if value is None else set() for value in values]
        factor = self.rescaling(gaps).get(0) or 1
        return Fraction(self.constant + factor * inner(self.weights, [x or 0 for x in values]))


@dataclass(frozen=True)
class Call:
    """A function of ``FUNCTIONS``. One that takes weights has a weight for each argument."""

    function: str
    arguments: tuple[Expression, ...]
    weights: Vector = ()


Expression = Constant | Name | WeightedSum | Call


class Signature(NamedTuple):
    """How many arguments a function takes, and how it is written. ``most`` is None for a list."""

    least: int
    most: int | None
    usage: str
    takes_weights: bool = False
    reads_whole_column: bool = False


FUNCTIONS = {
    "*": Signature(2, 2, "x * y"),
    "/": Signature(2, 2, "x / y"),
    "^": Signature(2, 2, "x ^ number"),
    "sum": Signature(1, None, "sum(x, y: weight, ...)", takes_weights=True),
    "mean": Signature(1, None, "mean(x, y: weight, ...)", takes_weights=True),
    "geomean": Signature(1, None, "geomean(x, y: weight, ...)", takes_weights=True),
    "min": Signature(1, None, "min(x, y, ...)"),
    "max": Signature(1, None, "max(x, y, ...)"),
    "log": Signature(1, 1, "log(x)"),
    "exp": Signature(1, 1, "exp(x)"),
    "sqrt": Signature(1, 1, "sqrt(x)"),
    "round": Signature(2, 2, "round(x, digits)"),
    "scale": Signature(3, 3, "scale(x, low, high)"),
    "fill": Signature(2, 2, "fill(x, value)"),
    "band": Signature(2, None, "band(x, cut, ...)"),
    "rank": Signature(1, 1, "rank(x)", reads_whole_column=True),
    "percentile": Signature(1, 1, "percentile(x)", reads_whole_column=True),
    "minmax": Signature(1, 1, "minmax(x)", reads_whole_column=True),
    "zscore": Signature(1, 1, "zscore(x)", reads_whole_column=True),
}


def children(expression: Expression) -> tuple[Expression, ...]:
    if isinstance(expression, WeightedSum):
        return expression.terms
    return expression.arguments if isinstance(expression, Call) else ()


def nodes(expression: Expression) -> Iterator[Expression]:
    """The expression and all inside it, in the order in which they are written."""
    yield expression
    for child in children(expression):
        yield from nodes(child)


def names_in(expression: Expression) -> tuple[str, ...]:
    return tuple(dict.fromkeys(node.name for node in nodes(expression) if isinstance(node, Name)))


def as_weighted_sum(expression: Expression) -> WeightedSum | None:
    """A sum or a mean as the weighted sum that it is; None for anything else."""
    match expression:
        case WeightedSum():
            return expression
        case Call("sum", terms, weights):
            return WeightedSum(terms, weights, gaps="skip")
        case Call("mean", terms, weights):
            whole = sum(weights)
            return WeightedSum(terms, tuple(Fraction(w, whole) for w in weights), gaps="rescale")
    return None


def in_language(expression: Expression) -> Expression:
    """The same, with its outermost node one that can be written: a weighted sum is then made of
    ``+`` and ``-``, and any other rule for its gaps of ``sum`` or ``mean``.
    """
    if not isinstance(expression, WeightedSum):
        return expression
    terms, weights = expression.terms, expression.weights
    if expression.gaps == "skip":
        terms, weights = (Call("sum", terms, weights),), (1,)
    elif expression.gaps == "rescale":
        pairs = zip(terms, weights, strict=True)
        signed = tuple(WeightedSum((term,), (-1,)) if w < 0 else term for term, w in pairs)
        sizes = tuple(max(w, -w) for w in weights)
        shown = sizes if len(set(sizes)) > 1 else (1,) * len(sizes)
        terms, weights = (Call("mean", signed, shown),), (sum(sizes),)
    if expression.constant:
        return WeightedSum((*terms, Constant(expression.constant)), (*weights, 1))
    if expression.gaps != "spread" and weights == (1,):
        return terms[0]
    return WeightedSum(terms, weights)
