"""A certificate's combinations, which are about rays, as equations between actual vectors."""

from collections.abc import Sequence
from fractions import Fraction

from exactcone.checker.core.reading import weights
from exactcone.exact.evidence import Json
from exactcone.exact.numbers import Vector
from exactcone.exact.vectors import primitive
from exactcone.results.result import Fractions


def stretch(row: Vector) -> Fraction:
    """The positive factor that makes the row primitive."""
    return next(
        (Fraction(p) / x for p, x in zip(primitive(row), row, strict=True) if x), Fraction(1)
    )


def rescaled(
    combination: Json, rows: Sequence[Vector], target: Vector, stretches: Sequence[Fraction] = ()
) -> Fractions:
    """The nonnegative weights with which the rows sum to exactly the target."""
    found = {
        i: w * (stretches[i] if stretches else stretch(rows[i]))
        for i, w in weights(combination, len(rows)).items()
    }
    t = next((t for t, x in enumerate(target) if x), None)
    scale = 0 if t is None else Fraction(target[t]) / sum(w * rows[i][t] for i, w in found.items())
    zero = Fraction(0)
    return tuple(found[i] * scale if i in found else zero for i in range(len(rows)))
