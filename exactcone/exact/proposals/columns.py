"""A table's columns as floats, and the relations among them that hold only nearly."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from math import log10

import numpy as np

from exactcone.exact.numbers import Column, Number
from exactcone.exact.proposals.view import Floats

# What doubles resolve of a column's range, with room for the errors of a factorisation.
RESOLUTION = 4e-15


class Scaled:
    """Columns centred and divided by their ranges: ``values`` has one row for each column.

    ``factor`` is a small matrix whose columns have the same lengths and angles, per table row.
    """

    def __init__(self, columns: Sequence[Column]) -> None:
        self.ranges: list[Fraction] = []
        scaled = []
        for column in columns:
            low, spread = min(column.numerators), max(column.numerators) - min(column.numerators)
            self.ranges.append(Fraction(spread, column.denominator) or Fraction(1))
            if abs(low) + spread < 2**53:
                scaled.append((np.array(column.numerators, float) - low) / (spread or 1))
            else:
                scaled.append(np.array([(x - low) / (spread or 1) for x in column.numerators]))
        self.values: Floats = np.array(scaled)
        self.values -= self.values.mean(axis=1, keepdims=True)
        self.factor: Floats = np.linalg.qr(self.values.T, mode="r") / np.sqrt(len(columns[0]))

    def shares(self, amounts: Sequence[Number]) -> Floats:
        """Amounts in the columns' own units, as shares of their ranges."""
        return np.array(
            [float(min(a / r, Fraction(2))) for a, r in zip(amounts, self.ranges, strict=False)]
        )

    def pivots(self, noise: Floats) -> list[int]:
        """Columns that explain the others up to a standard deviation of ``noise``."""
        rest = self.factor / np.maximum(noise, RESOLUTION)
        chosen: list[int] = []
        while len(chosen) < min(rest.shape):
            sizes = np.linalg.norm(rest, axis=0)
            sizes[chosen] = 0
            if sizes.max() <= np.sqrt(1 + len(chosen)):
                break
            chosen.append(int(sizes.argmax()))
            axis = rest[:, chosen[-1]] / sizes[chosen[-1]]
            rest = rest - np.outer(axis, axis @ rest)
        return chosen

    def regression(self, chosen: Sequence[int]) -> Floats:
        """The least-squares coefficients of each column on the chosen ones."""
        return np.linalg.lstsq(self.factor[:, chosen], self.factor, rcond=None)[0].T.astype(float)


def rounding_hint(columns: Sequence[Column]) -> tuple[int, Decimal] | None:
    """If independent columns are related to within their last printed digit: how many relations
    there are, and a round tolerance that covers the rounding.
    """
    scaled = Scaled(columns)
    sizes = [Fraction(max(map(abs, c.numerators)), c.denominator << 51) for c in columns]
    digits = scaled.shares([max(c.last_digit or 0, s) for c, s in zip(columns, sizes, strict=True)])
    digits = np.maximum(digits, RESOLUTION)
    # A column with only a few levels is within a digit of anything, which shows no relation.
    chosen = scaled.pivots(np.minimum(0.4 * digits, 0.004))
    if len(columns[0]) < len(chosen) + 6:
        return None
    coefficients = scaled.regression(chosen)
    misses = np.ptp(scaled.values - coefficients @ scaled.values[chosen], axis=1)
    rounding = digits + np.abs(coefficients) @ digits[chosen]
    related = [j for j in range(len(columns)) if j not in chosen and misses[j] <= 1.5 * rounding[j]]
    if not related:
        return None
    logarithms = [log10(r.numerator) - log10(r.denominator) for r in scaled.ranges]
    exponent, rest = divmod(max(log10(2 * rounding[j]) + logarithms[j] for j in related), 1)
    lead = next(lead for lead in (1, 2, 5, 10) if lead >= 10**rest)
    return len(related), Decimal(lead).scaleb(int(exponent)).normalize()
