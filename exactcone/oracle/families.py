"""The families of hard cones. A difficulty is a number of bits; docs/oracle.md says of what."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import product

from exactcone.exact.numbers import Vector
from exactcone.exact.vectors import mixture, negated, unit
from exactcone.oracle.draws import Draws
from exactcone.oracle.plans import (
    UP_TO_OVERFLOW,
    Family,
    Plan,
    Rows,
    cycle,
    few_rows,
    random_basis,
    side_by_side,
)


def _rebased(rows: Rows, plan: Plan, condition: int = 3, vector: Vector | None = None) -> Rows:
    """The same cone in another integer basis, with its rows shuffled.

    For membership the vector comes first. By default it is ± one row ± another.
    """
    draws, width = plan.draws, len(rows[0])
    basis = random_basis(draws, width, condition)
    rows = draws.shuffled(rows)
    if plan.task == "membership":
        terms = [(draws.choice((-1, 1)), row) for row in (rows[0], rows[-1])]
        rows.insert(0, vector or mixture(terms, width))
    return [mixture(zip(row, basis, strict=True), width) for row in rows]


def _over_paraboloid(points: Sequence[Sequence[int]]) -> Rows:
    """Rows that are all extreme, because the paraboloid is strictly convex."""
    return [(*point, sum(x * x for x in point) - 3, 3) for point in points]


def _pointed(draws: Draws, width: int) -> Rows:
    if width < 3:
        return [(-1, 2), (2, 1)] if width == 2 else [(1,)]
    grid = list(product(range(-2, 3), repeat=width - 2))
    return _over_paraboloid(draws.shuffled(grid)[: width + draws.between(0, 2)])


def _add_lines(rows: Rows, draws: Draws) -> Rows:
    """Add a line, or a plane that takes three or four rows to generate."""
    line = cycle([1])
    lines = draws.choice([line, cycle([1, 2]), side_by_side(line, line)])
    return side_by_side(lines, rows, lambda: draws.between(-2, 2))


def _width_beside_lines(dimension: int, draws: Draws) -> int:
    """A guess, since lines add one column or two. A case of the wrong dimension is drawn again."""
    return max(dimension - draws.between(1, 2), 1)


def _nearly_non_pointed(plan: Plan) -> Rows:
    draws, width = plan.draws, plan.dimension_or(4, 6)
    upright_width = min(3, width - 1)
    tilted = cycle([draws.between(1, 2) for _ in range(width - upright_width)])
    upright = [*_pointed(draws, upright_width), unit(upright_width - 1, upright_width)]
    rows = side_by_side(tilted, upright, lambda: draws.between(-1, 1))
    # Upwards the cone is barely pointed, and downwards it barely holds a whole extra line.
    rows[: len(tilted)] = [(*row[:-1], plan.nudge) for row in rows[: len(tilted)]]
    return _rebased(rows, plan, vector=negated(unit(width - 1, width)))


def _nearly_redundant(plan: Plan) -> Rows:
    draws, free = plan.draws, plan.dimension_or(4, 5) - 3
    grid = list(product(range(-1, 2), repeat=free))
    facet = _over_paraboloid([(0, *point) for point in draws.shuffled(grid)[: free + 2]])
    others = _over_paraboloid([(draws.between(1, 2), *p) for p in draws.shuffled(grid)[:3]])
    if not free:
        facet, others = [(0, -1, 2), (0, 2, 1)], [(1, 0, 1), (2, 1, 1)]
    _, *centre = mixture(((Fraction(1, 4), row) for row in facet), free + 3)
    # Outwards the row is barely extreme, and inwards it is barely redundant.
    pushed = (-plan.nudge, *centre)
    if plan.task == "membership":
        return _rebased([*facet, *others], plan, vector=pushed)
    return _rebased([*facet, *others, pushed], plan)


def _badly_scaled(plan: Plan) -> Rows:
    def scales(size: int) -> list[Fraction]:
        top = plan.difficulty // 2
        powers = [-top, top, *(draws.between(-top, top) for _ in range(size - 2))]
        return [Fraction(2) ** power for power in draws.shuffled(powers)]

    draws, width = plan.draws, plan.dimension_or(3, 4)
    if plan.dimension and plan.odd:
        width = _width_beside_lines(width, draws)
    rows = _pointed(draws, width)
    rows.append(mixture(((1, row) for row in rows), width))
    rows = _rebased(_add_lines(rows, draws) if plan.odd else rows, plan)
    by_column = scales(len(rows[0]))
    return [
        tuple(x * by_row * scale for x, scale in zip(row, by_column, strict=True))
        for row, by_row in zip(rows, scales(len(rows)), strict=True)
    ]


def _degenerate(plan: Plan) -> Rows:
    draws = plan.draws
    if plan.odd:
        sides = _width_beside_lines(plan.dimension - 1, draws) - 1 if plan.dimension else 2
    else:
        sides = plan.dimension_or(4, 5) - 2
    corners: Rows = [(1, *signs) for signs in product((-1, 1), repeat=sides)]
    on_faces: Rows = [(1, *p) for p in product((-1, 0, 1), repeat=sides) if 0 in p and any(p)]
    rows = corners + draws.shuffled(on_faces)[:4]
    if plan.odd:
        rows = _add_lines(draws.choice([rows, rows, []]), draws)
    rows += [tuple(factor * x for x in draws.choice(rows)) for factor in (0, 1, 3)]
    return _rebased([(*row, 0) for row in rows], plan, plan.difficulty)


def _hidden_lineality(plan: Plan) -> Rows:
    draws, width = plan.draws, plan.dimension or 6
    others = [draws.between(1, 3) for _ in range(width // 3)]
    lines = cycle([abs(plan.nudge), *others])
    rays: Rows
    if plan.odd and not plan.dimension:
        lines, rays = side_by_side(lines, cycle([1, 1])), [(1, 0), (1, 1), (1, -1)]
    else:
        rays = _pointed(draws, width - len(lines[0]))
    return _rebased(side_by_side(lines, rays, lambda: draws.between(-2, 2)), plan)


def _flat(plan: Plan) -> Rows:
    """For membership, the vector is well inside but for 2^-d off the span, or in turn in it."""
    width = plan.dimension_or(2, 5)
    rank = 1 + plan.level % (width - 1)
    rows: Rows = [(*row, *[0] * (width - rank)) for row in _pointed(plan.draws, rank)]
    if plan.task != "membership":
        return _rebased(rows, plan, plan.difficulty)
    *centre, _ = mixture(((Fraction(1, 4), row) for row in rows), width)
    return _rebased(rows, plan, vector=(*centre, 0 if plan.odd else plan.nudge))


def _with_lines(plan: Plan) -> Rows:
    rays = _pointed(plan.draws, _width_beside_lines(plan.dimension_or(2, 5), plan.draws))
    return _rebased(_add_lines(rays, plan.draws), plan, plan.difficulty)


def _tiny(plan: Plan) -> Rows:
    scale = Fraction(2) ** (-plan.difficulty if plan.odd else plan.difficulty)
    return [tuple(scale * x for x in row) for row in _rebased(few_rows(plan), plan)]


FAMILIES = {
    "nearly-non-pointed": Family(_nearly_non_pointed, 2),
    "nearly-redundant": Family(_nearly_redundant, 3),
    "badly-scaled": Family(_badly_scaled, 2, UP_TO_OVERFLOW),
    "degenerate": Family(_degenerate, 3),
    "hidden-lineality": Family(_hidden_lineality, 3),
    "flat": Family(_flat, 2, default=False),
    "with-lines": Family(_with_lines, 2, default=False),
    "tiny": Family(_tiny, default=False),
}
MEMBERSHIP_FAMILIES = {name: each._replace(default=True) for name, each in FAMILIES.items()}
