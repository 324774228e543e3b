"""The paper's orthonormal Z, in exact radicals."""

from math import isqrt

from sympy import QQ, primerange

from exactcone.symbolic.forms import (
    Rational,
    Span,
    Subspace,
    Vector,
    at,
    content,
    minus,
    polynomials,
    require,
    scaled,
    values,
)
from exactcone.symbolic.proof import (
    Math,
    Proof,
    in_full,
    join,
    listed,
    number,
    root,
    symbol,
    vector,
)

MOST_BITS = 100_000


def orthogonalise(basis: list[Vector]) -> list[tuple[Vector, Rational]]:
    """Gram and Schmidt's orthogonal vectors, in coprime integers, with their squared lengths."""
    found: list[tuple[Vector, Rational]] = []
    for v in basis:
        for u, square in found:
            v = minus(v, scaled(at(u, v) / square, u))
        v = scaled(1 / content(v), v)
        found.append((v, at(v, v)))
    return found


def confirm_orthonormal(columns: list[tuple[Vector, Rational]], span: Span) -> None:
    """That the columns u/√n are an orthonormal basis of the span.

    A symbol s with n s² = 1 stands for each 1/√n, as sympy's own roots would try to factor n.
    """
    U = [u for u, _ in columns]
    require(len(U) == span.rank and span.holds(U), "Z spans another space")
    s = polynomials(len(U)).gens
    for i, products in enumerate(values(U, U)):
        radical = s[i] ** 2 * columns[i][1] - 1
        row = [(s[i] * s[j] * x).rem(radical) for j, x in enumerate(products)]
        require(row == [int(i == j) for j in range(len(U))], "Z is not orthonormal")


def _length(square: Rational) -> Math:
    """The root, with the square factors taken out that are found without a search."""
    outside, inside = 1, int(square.numerator)
    for p in primerange(100):
        while inside % (p * p) == 0:
            outside, inside = outside * p, inside // (p * p)
    if isqrt(inside) ** 2 == inside:
        return in_full(QQ(outside * isqrt(inside)))
    radical = root(in_full(QQ(inside)))
    return radical if outside == 1 else join("(", in_full(QQ(outside)), radical, ")")


def show_orthonormal(proof: Proof, subspace: Subspace | None) -> None:
    proof.heading("An orthonormal Z")
    if subspace is None:
        proof.say("The paper's Z has no part in this certificate's argument.")
        return
    columns = orthogonalise(subspace.span.basis)
    confirm_orthonormal(columns, subspace.span)
    if not columns:
        proof.say(f"Z would span {subspace.description}. That space is zero, so Z has no columns.")
        return
    proof.say(f"These columns of Z span {subspace.description}:")
    bits = sum(int(x.numerator).bit_length() + 10 for u, _ in columns for x in u)

    def column(i: int) -> Math:
        u, square = columns[i]
        if bits > MOST_BITS:
            return join(symbol("z", i), " = ", vector(u), " / ", root(number(square)))
        entries = join("(", listed([in_full(x) for x in u], len(u)), ")")
        unscaled = join(symbol("z", i), " = ", entries)
        return unscaled if square == 1 else join(unscaled, " / ", _length(square))

    if bits > MOST_BITS:
        proof.each(range(len(columns)), column)
    else:
        proof.show(*map(column, range(len(columns))))
    proof.say("With exact radicals, their products reduce to:")
    proof.show(Math("ZᵀZ = I", r"Z^\top Z = I"))
