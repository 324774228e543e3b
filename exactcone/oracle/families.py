"""The families of hard cones. A difficulty is a number of bits; docs/oracle.md says of what.

A construction only aims at an answer. The answer that counts is the certified one.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import chain, product
from typing import NamedTuple

from exactcone.exact.numbers import Number, Vector
from exactcone.exact.vectors import bits, mixture, unit
from exactcone.oracle.draws import Draws

Rows = list[Vector]

WITHIN_A_DOUBLE = tuple(range(4, 52, 4))
UP_TO_OVERFLOW = (4, 8, 16, 24, 32, 48, 64, 128, 256, 512, 768, 1000)


class Family(NamedTuple):
    """``build`` takes draws, a difficulty, and how many cases of that difficulty came before."""

    build: Callable[[Draws, int, int], Rows]
    difficulties: Sequence[int]


def random_basis(draws: Draws, width: int, condition: int) -> list[list[int]]:
    """An integer basis whose condition number is about 2^``condition``."""
    basis, inverse = ([list(unit(j, width)) for j in range(width)] for _ in range(2))
    steps = 0
    while steps < 2 * width or bits(chain(*basis)) + bits(chain(*inverse)) <= condition:
        i, j = draws.shuffled(range(width))[:2]
        sign = draws.choice((-1, 1))
        basis[i] = [a + sign * b for a, b in zip(basis[i], basis[j], strict=True)]
        inverse[j] = [a - sign * b for a, b in zip(inverse[j], inverse[i], strict=True)]
        steps += 1
    return basis


def _rebased(rows: Rows, draws: Draws, condition: int = 3) -> Rows:
    width = len(rows[0])
    basis = random_basis(draws, width, condition)
    return draws.shuffled([mixture(zip(row, basis, strict=True), width) for row in rows])


def _cycle(weights: Sequence[Number]) -> Rows:
    """The unit vectors and minus their weighted sum, which positively span the space."""
    return [*(unit(j, len(weights)) for j in range(len(weights))), tuple(-w for w in weights)]


def _side_by_side(left: Rows, right: Rows, spill: Callable[[], int] = int) -> Rows:
    """The direct sum, but that the rows of ``right`` have ``spill`` in the columns of ``left``."""
    if not left or not right:
        return left or right
    return [
        *((*row, *[0] * len(right[0])) for row in left),
        *((*(spill() for _ in left[0]), *row) for row in right),
    ]


def _over_paraboloid(points: Sequence[Sequence[int]]) -> Rows:
    """Rows that are all extreme, because the paraboloid is strictly convex."""
    return [(*point, sum(x * x for x in point) - 3, 3) for point in points]


def _pointed(draws: Draws, width: int) -> Rows:
    grid = list(product(range(-2, 3), repeat=width - 2))
    return _over_paraboloid(draws.shuffled(grid)[: width + draws.between(0, 2)])


def _with_lines(rows: Rows, draws: Draws) -> Rows:
    """Add a line, or a plane that takes three or four rows to generate."""
    line = _cycle([1])
    lines = draws.choice([line, _cycle([1, 2]), _side_by_side(line, line)])
    return _side_by_side(lines, rows, lambda: draws.between(-2, 2))


def _nearly_non_pointed(draws: Draws, difficulty: int, turn: int) -> Rows:
    cycle = _cycle([draws.between(1, 2) for _ in range(draws.between(1, 3))])
    upright = [*_pointed(draws, 3), unit(2, 3)]
    rows = _side_by_side(cycle, upright, lambda: draws.between(-1, 1))
    # Upwards the cone is barely pointed, and downwards it barely holds a whole extra line.
    lift = Fraction(-1 if turn % 2 else 1, 2**difficulty)
    rows[: len(cycle)] = [(*row[:-1], lift) for row in rows[: len(cycle)]]
    return _rebased(rows, draws)


def _nearly_redundant(draws: Draws, difficulty: int, turn: int) -> Rows:
    free = draws.between(1, 2)
    grid = list(product(range(-1, 2), repeat=free))
    facet = _over_paraboloid([(0, *point) for point in draws.shuffled(grid)[: free + 2]])
    others = _over_paraboloid([(draws.between(1, 2), *p) for p in draws.shuffled(grid)[:3]])
    _, *centre = mixture(((Fraction(1, 4), row) for row in facet), free + 3)
    # Outwards the row is barely extreme, and inwards it is barely redundant.
    push = Fraction(1 if turn % 2 else -1, 2**difficulty)
    return _rebased([*facet, *others, (push, *centre)], draws)


def _badly_scaled(draws: Draws, difficulty: int, turn: int) -> Rows:
    def scales(size: int) -> list[Fraction]:
        top = difficulty // 2
        powers = [-top, top, *(draws.between(-top, top) for _ in range(size - 2))]
        return [Fraction(2) ** power for power in draws.shuffled(powers)]

    rows = _pointed(draws, draws.between(3, 4))
    rows.append(mixture(((1, row) for row in rows), len(rows[0])))
    rows = _rebased(_with_lines(rows, draws) if turn % 2 else rows, draws)
    by_column = scales(len(rows[0]))
    return [
        tuple(x * by_row * scale for x, scale in zip(row, by_column, strict=True))
        for row, by_row in zip(rows, scales(len(rows)), strict=True)
    ]


def _degenerate(draws: Draws, difficulty: int, turn: int) -> Rows:
    sides = 2 if turn % 2 else draws.between(2, 3)
    corners: Rows = [(1, *signs) for signs in product((-1, 1), repeat=sides)]
    on_faces: Rows = [(1, *p) for p in product((-1, 0, 1), repeat=sides) if 0 in p and any(p)]
    rows = corners + draws.shuffled(on_faces)[:4]
    if turn % 2:
        rows = _with_lines(draws.choice([rows, rows, []]), draws)
    rows += [tuple(factor * x for x in draws.choice(rows)) for factor in (0, 1, 3)]
    return _rebased([(*row, 0) for row in rows], draws, difficulty)


def _hidden_lineality(draws: Draws, difficulty: int, turn: int) -> Rows:
    others = [draws.between(1, 3) for _ in range(2)]
    lines = _cycle([Fraction(1, 2**difficulty), *others])
    if turn % 2:
        lines = _side_by_side(lines, _cycle([1, 1]))
    rays: Rows = [(1, 0), (1, 1), (1, -1)] if turn % 2 else _pointed(draws, 3)
    return _rebased(_side_by_side(lines, rays, lambda: draws.between(-2, 2)), draws)


FAMILIES = {
    "nearly-non-pointed": Family(_nearly_non_pointed, WITHIN_A_DOUBLE),
    "nearly-redundant": Family(_nearly_redundant, WITHIN_A_DOUBLE),
    "badly-scaled": Family(_badly_scaled, UP_TO_OVERFLOW),
    "degenerate": Family(_degenerate, WITHIN_A_DOUBLE),
    "hidden-lineality": Family(_hidden_lineality, WITHIN_A_DOUBLE),
}
