"""The right side of a formula, as a tree."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

from exactcone.exact.numbers import Number, Vector
from exactcone.exact.vectors import cleared, inner
from exactcone.formulas.definition import Definition, GapRule
from exactcone.formulas.functions import FUNCTIONS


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
    gaps: GapRule = "spread"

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
    """A function of ``FUNCTIONS``. One that takes weights has a weight for each argument.

    A function of a whole column may be taken ``among`` the rows that have a value in some column.
    That column is no input: its values do not matter, and it may be the formula's own.
    """

    function: str
    arguments: tuple[Expression, ...]
    weights: Vector = ()
    among: str | None = None

    @property
    def definition(self) -> Definition:
        return FUNCTIONS[self.function]

    @property
    def numbers(self) -> Vector:
        """The arguments after the first that are plain numbers."""
        return tuple(x.value for x in self.arguments[1:] if isinstance(x, Constant))

    @property
    def order(self) -> Number:
        """Positive if rows are in the order of the first argument, negative if in reverse, and 0
        if neither is known.
        """
        only_first_varies = len(self.numbers) == len(self.arguments) - 1
        return self.definition.order(*self.numbers) if only_first_varies else 0

    @property
    def powers(self) -> list[tuple[Expression, Number]]:
        """Each base with its positive exponent, if this is a product of such powers."""
        return list(zip(self.arguments, self.definition.exponents(*self.numbers), strict=False))

    @property
    def shares(self) -> Vector:
        """The weights as they count: in a mean, over their sum."""
        if not self.definition.is_mean:
            return self.weights
        whole = sum(self.weights)
        return tuple(Fraction(weight, whole) for weight in self.weights)


Expression = Constant | Name | WeightedSum | Call


def children(expression: Expression) -> tuple[Expression, ...]:
    if isinstance(expression, WeightedSum):
        return expression.terms
    return expression.arguments if isinstance(expression, Call) else ()


def nodes(expression: Expression) -> Iterator[Expression]:
    """The expression and all inside it, in the order in which they are written."""
    yield expression
    for child in children(expression):
        yield from nodes(child)


def calls(expression: Expression) -> Iterator[Call]:
    return (node for node in nodes(expression) if isinstance(node, Call))


def names_in(expression: Expression) -> tuple[str, ...]:
    return tuple(dict.fromkeys(node.name for node in nodes(expression) if isinstance(node, Name)))


def renamed(expression: Expression, new_names: Mapping[str, str]) -> Expression:
    """The expression with each name that is a key replaced by its value."""
    inside = tuple(renamed(child, new_names) for child in children(expression))
    match expression:
        case Name(name):
            return Name(new_names.get(name, name))
        case WeightedSum():
            return replace(expression, terms=inside)
        case Call():
            return replace(expression, arguments=inside)
    return expression


def as_weighted_sum(expression: Expression) -> WeightedSum | None:
    """A sum or a mean as the weighted sum that it is; None for anything else."""
    if isinstance(expression, Call) and expression.definition.is_linear:
        return WeightedSum(expression.arguments, expression.shares, gaps=expression.definition.gaps)
    return expression if isinstance(expression, WeightedSum) else None


def in_language(expression: Expression) -> Expression:
    """Rewrite the outermost node as one that the language has.

    A weighted sum that passes over gaps becomes a call of ``sum`` or ``mean``, and its constant
    becomes a term.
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
