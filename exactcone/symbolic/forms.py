"""Vectors as linear polynomials in free symbols, the identities between them, and their spans."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cache, cached_property, reduce
from typing import Any, NamedTuple

from sympy import QQ, ZZ, ring
from sympy import symbols as free_symbols
from sympy.polys.matrices import DomainMatrix

from exactcone.exact.errors import CertificateError
from exactcone.exact.evidence import Json
from exactcone.symbolic.proof import Math, join, linear

# Elements of sympy's QQ and of its polynomial rings, which it does not type.
Rational = Any
Polynomial = Any
Vector = list[Rational]


def require(condition: object, failure: str) -> None:
    if not condition:
        raise CertificateError(failure)


def rational(text: str) -> Rational:
    # int() refuses long digit strings, and Decimal does not.
    return QQ(*(int(part if len(part) < 600 else Decimal(part)) for part in text.split("/")))


def rationals(texts: Iterable[str]) -> Vector:
    return list(map(rational, texts))


def sparse(evidence: Json) -> dict[int, Rational]:
    return {int(index): rational(text) for index, text in evidence.items()}


def unit(j: int, width: int) -> Vector:
    return [QQ.one if i == j else QQ.zero for i in range(width)]


def minus(u: Vector, v: Vector) -> Vector:
    return [a - b for a, b in zip(u, v, strict=True)]


def scaled(factor: Rational, v: Vector) -> Vector:
    return [factor * x for x in v]


def at(row: Vector, point: Vector) -> Rational:
    """The value of a row's polynomial at a point."""
    return sum((a * x for a, x in zip(row, point, strict=True) if a), QQ.zero)


def rises(change: Vector) -> bool:
    return any(change) and min(change) >= 0


def matrix(rows: Sequence[Vector], width: int) -> Any:
    return DomainMatrix(list(rows), (len(rows), width), QQ)


def values(rows: Sequence[Vector], points: Sequence[Vector]) -> list[Vector]:
    """For each row, its value at each point."""
    if not (rows and points and rows[0]):
        return [[QQ.zero] * len(points) for _ in rows]
    width = len(rows[0])
    return list(matrix(rows, width).matmul(matrix(points, width).transpose()).to_list())


def content(v: Vector) -> Rational:
    """The positive factor by which a vector exceeds its primitive form."""
    top = reduce(ZZ.gcd, (x.numerator for x in v), ZZ.zero)
    return QQ(top or ZZ.one, reduce(ZZ.lcm, (x.denominator for x in v), ZZ.one))


@cache
def polynomials(width: int) -> Any:
    return ring(free_symbols(f"x:{width}"), QQ)[0]


@cache
def _monomials(width: int) -> list[tuple[int, ...]]:
    return [each.LM for each in polynomials(width).gens]


@dataclass(frozen=True)
class Form:
    """A linear polynomial, which is printed as ``sign`` times its ``label``."""

    label: Math
    vector: Vector
    sign: int = 1

    @cached_property
    def polynomial(self) -> Polynomial:
        """vector·x, for free symbols x."""
        width = len(self.vector)
        return polynomials(width).from_dict(dict(zip(_monomials(width), self.vector, strict=True)))

    @cached_property
    def content(self) -> Rational:
        return content(self.vector)

    @property
    def written(self) -> Math:
        return linear([(self.sign, self.label)])

    def negated(self) -> Form:
        return Form(self.label, scaled(-1, self.vector), -self.sign)

    def becoming(self, vector: Vector) -> Form:
        """The same quantity in other symbols."""
        return Form(self.label, vector, self.sign)


Terms = list[tuple[Rational, Form]]


def written(terms: Terms) -> Math:
    return linear((weight * form.sign, form.label) for weight, form in terms)


def total(terms: Terms, width: int) -> Polynomial:
    return sum((form.polynomial.mul_ground(w) for w, form in terms), polynomials(width).zero)


def mixture(terms: Terms, width: int) -> Vector:
    summed = total(terms, width)
    return [summed.get(monomial, QQ.zero) for monomial in _monomials(width)]


class Identity(NamedTuple):
    left: Terms
    right: Terms

    def formula(self, relation: str = "=") -> Math:
        return join(written(self.left), f" {relation} ", written(self.right))


def identity(left: Terms, right: Terms, width: int) -> Identity:
    """The equation, once its two sides have expanded to the same polynomial."""
    if total(left, width) - total(right, width):
        raise CertificateError(f"{Identity(left, right).formula().text} is not an identity")
    return Identity(left, right)


def weighted(evidence: Json, rows: Sequence[Form]) -> Terms:
    """Positive weights on primitive rows, as weights on the rows themselves."""
    weights = sparse(evidence)
    require(all(w > 0 for w in weights.values()), "a weight is not positive")
    return [(w / rows[i].content, rows[i]) for i, w in sorted(weights.items())]


def combination(evidence: Json, target: Form, rows: Sequence[Form]) -> Identity:
    """The target as a sum of positive multiples of the rows."""
    terms = weighted(evidence, rows)
    # The evidence fixes the sum only up to a positive factor, which one coefficient determines.
    if lead := next(((j, x) for j, x in enumerate(target.vector) if x), None):
        factor = abs(sum(w * form.vector[lead[0]] for w, form in terms) / lead[1]) or 1
        terms = [(w / factor, form) for w, form in terms]
    return identity([(QQ.one, target)], terms, len(target.vector))


def combinations(
    evidence: list[Json], targets: Sequence[Form], rows: Sequence[Form]
) -> list[Identity]:
    require(len(evidence) == len(targets), "a combination is missing")
    return [combination(each, target, rows) for each, target in zip(evidence, targets, strict=True)]


class Span(NamedTuple):
    """The vectors Zt. The free symbols t are their entries in ``columns``."""

    columns: list[int]
    Z: list[Vector]

    @property
    def rank(self) -> int:
        return len(self.columns)

    @property
    def others(self) -> list[int]:
        return sorted(set(range(len(self.Z))) - set(self.columns))

    @property
    def basis(self) -> list[Vector]:
        """The columns of Z."""
        return [list(column) for column in zip(*self.Z, strict=True)]

    def excesses(self, rows: Sequence[Vector]) -> list[Vector]:
        """What is left of each row outside the span, in the other columns."""
        others = self.others
        free = [[row[j] for j in self.columns] for row in rows]
        inside = values(free, [self.Z[j] for j in others])
        return [
            [row[j] - x for j, x in zip(others, part, strict=True)]
            for row, part in zip(rows, inside, strict=True)
        ]

    def holds(self, rows: Sequence[Vector]) -> bool:
        return not any(map(any, self.excesses(rows)))


class Subspace(NamedTuple):
    """A span for which the paper takes an orthonormal basis, and the words for it."""

    span: Span
    description: str


def span_of(evidence: Json, rows: Sequence[Vector], width: int) -> Span:
    """The span of the rows: a parametrisation that holds them all, and a minor that shows its rank.

    The minor's determinant is computed here, so the evidence's modular inverse is not read.
    """
    columns, relations = evidence["columns"], map(rationals, evidence["relations"])
    places = {j: t for t, j in enumerate(columns)}
    Z = [unit(places[j], len(columns)) if j in places else next(relations) for j in range(width)]
    span = Span(columns, Z)
    require(span.holds(rows), "a linear relation does not hold on every row")
    minor = [[rows[i][j] for j in columns] for i in evidence["rows"]]
    require(not columns or matrix(minor, len(columns)).det(), "a minor is singular")
    return span
