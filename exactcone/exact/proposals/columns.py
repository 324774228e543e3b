"""A table's columns as floats, and the relations among them that hold only nearly."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from exactcone.exact.least_squares import nearest
from exactcone.exact.numbers import Column, Number
from exactcone.exact.precision import finest_digit
from exactcone.exact.proposals.view import Floats
from exactcone.exact.run import SMALL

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
            low, high = column.ends
            spread = high - low
            self.ranges.append(Fraction(spread, column.denominator) or Fraction(1))
            if abs(low) + spread < 2**53:
                scaled.append((column.array - low) / (spread or 1))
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


class NearRelations(NamedTuple):
    """Up to rounding, the columns span ``dimension`` dimensions.

    ``widths`` has for each column that the others give the spread of what they leave of it. A
    tolerance below ``safe``, in the same units for all, lets no further column go.
    """

    dimension: int
    widths: dict[int, Fraction]
    safe: Fraction


class _Rounded(Scaled):
    """Columns with the finest digit of each, as a share of its range."""

    def __init__(self, columns: Sequence[Column]) -> None:
        super().__init__(columns)
        self.digits = np.maximum(self.shares(list(map(finest_digit, columns))), RESOLUTION)
        # A column with only a few levels is within a digit of anything, which shows no relation.
        self.noise = np.minimum(0.4 * self.digits, 0.004)

    def width(self, j: int, others: list[int], b: Floats) -> float | None:
        """The spread of a residual, if rounding explains it without wild coefficients."""
        if np.abs(b).sum() > 10 + len(others):
            return None
        deviation = np.linalg.norm(self.factor[:, j] - self.factor[:, others] @ b)
        if deviation > 2 * np.linalg.norm([self.noise[j], *b * self.noise[others]]):
            return None
        width = float(np.ptp(self.values[j] - b @ self.values[others]))
        rounding = self.digits[j] + np.abs(b) @ self.digits[others]
        return width if width <= min(1.25 * rounding, 0.1) else None

    def signed(self, j: int, others: list[int]) -> float | None:
        return self.width(j, others, self.regression(others)[j])

    def positive(self, j: int, others: list[int]) -> float | None:
        """The same with nonnegative coefficients. Small cases are spared the import of scipy."""
        if self.factor.size <= SMALL:
            whole = list(map(tuple, (self.factor.T * 2**60).astype(np.int64).tolist()))
            weights, _, _ = nearest(whole[j], [whole[i] for i in others])
            return self.width(
                j, others, np.array([float(weights.get(t, 0)) for t in range(len(others))])
            )
        from scipy.optimize import nnls

        try:
            b, _ = nnls(self.factor[:, others], self.factor[:, j], maxiter=30 * len(others))
        except RuntimeError:
            return None
        return self.width(j, others, b)


def near_relations(columns: Sequence[Column], rank: int) -> NearRelations | None:
    """The relations that hold within rounding, if they are more than an exact ``rank`` leaves.

    A selection can do without a total of its parts, and never without a part of a total. So the
    columns that go are first those that nonnegative coefficients give, and the best given first.
    """
    scaled = _Rounded(columns)
    basis = scaled.pivots(scaled.noise)
    if not 0 < len(basis) < rank or len(columns[0]) < len(basis) + 6:
        return None
    kept, widths = list(range(len(columns))), dict[int, float]()
    rest = [j for j in kept if j not in basis]
    parts = np.abs(scaled.regression(basis)[rest]).max(axis=0) > 4 * scaled.noise[rest].min()
    related = [*rest, *(j for j, is_part in zip(basis, parts, strict=True) if is_part)]
    for measure, fewest in ((scaled.positive, 1), (scaled.signed, len(basis))):
        gone: list[int] = []
        able = [
            (np.frexp(width + RESOLUTION)[1], scaled.ranges[j], j)
            for j in related
            if j in kept and len(kept) > fewest
            if (width := measure(j, [i for i in kept if i != j])) is not None
        ]
        for _, _, j in sorted(able):
            others = [i for i in kept if i != j]
            if len(others) >= fewest and (not gone or measure(j, others) is not None):
                kept, gone = others, [*gone, j]
        # A column that went early may have leant on one that went later.
        widths |= {j: width for j in gone if (width := measure(j, kept)) is not None}
    if len(columns) - len(widths) >= rank:
        return None
    # Fewer columns would leave out some direction among those kept, and none is narrower than this.
    top = max(scaled.ranges[j] for j in kept)
    sizes = [float(scaled.ranges[j] / top) for j in kept]
    narrowest = np.linalg.svd(scaled.factor[:, kept] * sizes, compute_uv=False)[-1]
    return NearRelations(
        len(columns) - len(widths),
        {j: Fraction(max(widths[j], 25 * RESOLUTION)) * scaled.ranges[j] for j in sorted(widths)},
        Fraction(2 * max(narrowest - RESOLUTION, 0) / np.sqrt(len(kept))) * top,
    )
