"""What a family is, what it is asked to build, and the parts that the families share.

A construction only aims at an answer. The answer that counts is the certified one. People pin their
tests to a seed, so a released family must go on making the same draws in the same order.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import chain
from typing import NamedTuple

from exactcone.exact.numbers import Number, Vector
from exactcone.exact.vectors import bits, unit
from exactcone.oracle.draws import Draws

Rows = list[Vector]

# In bits, for each precision. They end just short of its digits, or of its exponents.
Difficulties = dict[int, tuple[int, ...]]
WITHIN_THE_DIGITS: Difficulties = {64: tuple(range(4, 52, 4)), 32: (4, 6, 8, 10, *range(12, 20))}
UP_TO_OVERFLOW: Difficulties = {
    64: (4, 8, 16, 24, 32, 48, 64, 128, 256, 512, 768, 1000),
    32: (4, 8, 12, 16, 24, 32, 48, 64, 80, 96, 112, 120),
}


class Plan(NamedTuple):
    """One case to build.

    ``level`` is the place of its difficulty among the family's, and ``turn`` counts the cases of
    that difficulty before it. Without a ``dimension``, the family chooses one.
    """

    task: str
    draws: Draws
    difficulty: int
    level: int
    turn: int
    dimension: int | None

    @property
    def odd(self) -> bool:
        """Whether it is the second of the two variants that a family builds in turn."""
        return bool(self.turn % 2)

    @property
    def nudge(self) -> Fraction:
        """2^-difficulty, or in turn its negative."""
        return Fraction(-1 if self.odd else 1, 2**self.difficulty)

    def dimension_or(self, low: int, high: int) -> int:
        return self.dimension or self.draws.between(low, high)


class Family(NamedTuple):
    """A construction. One that is not ``default`` is left out unless it is named, or all are."""

    build: Callable[[Plan], Rows]
    least_dimension: int = 1
    difficulties: Difficulties = WITHIN_THE_DIGITS
    default: bool = True


def random_basis(draws: Draws, width: int, condition: int) -> list[list[int]]:
    """An integer basis whose condition number is about 2^``condition``."""
    basis, inverse = ([list(unit(j, width)) for j in range(width)] for _ in range(2))
    if width == 1:
        return basis
    steps = 0
    while steps < 2 * width or bits(chain(*basis)) + bits(chain(*inverse)) <= condition:
        i, j = draws.shuffled(range(width))[:2]
        sign = draws.choice((-1, 1))
        basis[i] = [a + sign * b for a, b in zip(basis[i], basis[j], strict=True)]
        inverse[j] = [a - sign * b for a, b in zip(inverse[j], inverse[i], strict=True)]
        steps += 1
    return basis


def cycle(weights: Sequence[Number]) -> Rows:
    """The unit vectors and minus their weighted sum, which positively span the space."""
    return [*(unit(j, len(weights)) for j in range(len(weights))), tuple(-w for w in weights)]


def side_by_side(left: Rows, right: Rows, spill: Callable[[], int] = int) -> Rows:
    """The direct sum, but that the rows of ``right`` have ``spill`` in the columns of ``left``."""
    if not left or not right:
        return left or right
    return [
        *((*row, *[0] * len(right[0])) for row in left),
        *((*(spill() for _ in left[0]), *row) for row in right),
    ]


def few_rows(plan: Plan) -> Rows:
    """One to four rows of small integers, at times with a repeat, in one to three dimensions.

    The twelve levels of a turn give each number of rows in each dimension.
    """
    draws, count = plan.draws, 1 + (plan.level + plan.turn) % 4
    dimension = plan.dimension or 1 + plan.level % 3
    rows: Rows = [tuple(draws.between(-2, 2) for _ in range(dimension)) for _ in range(count)]
    return [*rows[:-1], draws.choice([rows[0], rows[-1], rows[-1]])]
