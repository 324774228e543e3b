"""The families of hard polytopes, as points or as inequalities (b, a) that say b + a·x ≥ 0.

Each starts from points p around the origin. Their polar has the inequalities 1 + p·x ≥ 0, so that a
point inside the hull becomes a redundant inequality, and a crowded facet a degenerate vertex.
"""

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from itertools import product

from exactcone.exact.numbers import Vector
from exactcone.exact.vectors import inner, mixture, unit
from exactcone.oracle.draws import Draws
from exactcone.oracle.families import UP_TO_OVERFLOW, WITHIN_A_DOUBLE, Family, Rows, random_basis

# A construction takes draws, a difficulty, a turn, and whether the rows will be inequalities.
_Construction = Callable[[Draws, int, int, bool], Rows]


def _cube(dimension: int) -> Rows:
    return [(1, *signs) for signs in product((-1, 1), repeat=dimension)]


def _plain(draws: Draws) -> Rows:
    """A skew cross-polytope with two more corners of a cube, and a point inside."""
    dimension = draws.between(2, 4)
    tips = [
        (1, *(sign * draws.between(2, 3) * x for x in unit(j, dimension)))
        for j in range(dimension)
        for sign in (1, -1)
    ]
    return [*tips, *draws.shuffled(_cube(dimension))[:2], (1, *unit(0, dimension))]


def _sheared(rows: Rows, draws: Draws, condition: int = 2) -> Rows:
    """The same polyhedron in another integer basis, with its rows shuffled."""
    dimension = len(rows[0]) - 1
    basis = random_basis(draws, dimension, condition)
    return draws.shuffled(
        [(row[0], *mixture(zip(row[1:], basis, strict=True), dimension)) for row in rows]
    )


def _nudge(difficulty: int, turn: int) -> Fraction:
    return Fraction(-1 if turn % 2 else 1, 2**difficulty)


def _nearly_redundant(draws: Draws, difficulty: int, turn: int, _: bool) -> Rows:
    dimension = draws.between(2, 3)
    centre: Vector = (1, 1 + _nudge(difficulty, turn), *[0] * (dimension - 1))
    return _sheared([*_cube(dimension), centre], draws)


def _nearly_degenerate(draws: Draws, difficulty: int, turn: int, _: bool) -> Rows:
    *others, (lead, first, *rest) = _cube(3)
    return _sheared([*others, (lead, first + _nudge(difficulty, turn), *rest)], draws)


def _degenerate(draws: Draws, difficulty: int, turn: int, inequalities: bool) -> Rows:
    on_faces: Rows = [(1, *p) for p in product((-1, 0, 1), repeat=3) if 0 in p]
    rows = _cube(3) + draws.shuffled(on_faces)[:4]
    if turn % 2 and inequalities:
        # Without the upper half, the set is unbounded.
        rows = [row for row in rows if row[3] < 0]
    return _sheared([*rows, draws.choice(rows)], draws, difficulty)


def _thin(draws: Draws, difficulty: int, turn: int, inequalities: bool) -> Rows:
    rows, scale = _plain(draws), Fraction(1, 2**difficulty)
    # The last direction shrinks, or in turn all but the first.
    thin = range(2 if turn % 2 else len(rows[0]) - 1, len(rows[0]))
    factor = 1 / scale if inequalities else scale
    return _sheared(
        [tuple(x * factor if j in thin else x for j, x in enumerate(row)) for row in rows], draws
    )


def _far_away(draws: Draws, difficulty: int, turn: int, inequalities: bool) -> Rows:
    rows = _sheared(_cube(3) if turn % 2 else _plain(draws), draws)
    offset = [draws.choice((-1, 1)) * 2**difficulty for _ in rows[0][1:]]
    if inequalities:
        return [(row[0] - inner(row[1:], offset), *row[1:]) for row in rows]
    return [(1, *(x + t for x, t in zip(row[1:], offset, strict=True))) for row in rows]


def _badly_scaled(draws: Draws, difficulty: int, turn: int, inequalities: bool) -> Rows:
    rows, top = _sheared(_cube(3) if turn % 2 else _plain(draws), draws), difficulty // 2
    powers = draws.shuffled([-top, top, *(draws.between(-top, top) for _ in rows[0][3:])])

    def scaled(row: Vector) -> Vector:
        own = draws.between(-top, top) if inequalities else 0
        return tuple(x * Fraction(2) ** (own + p) for x, p in zip(row, [0, *powers], strict=True))

    return list(map(scaled, rows))


def _box(dimension: int) -> Rows:
    return [(1, *(s * x for x in unit(j, dimension))) for j in range(dimension) for s in (1, -1)]


def _nearly_unbounded(draws: Draws, difficulty: int, turn: int, _: bool) -> Rows:
    """A box without its lid. One wall leans in, and so closes it far away; or it leans out."""
    (lead, *wall), *others = _box(draws.between(2, 3))[:-1]
    return _sheared([(lead, *wall[:-1], -_nudge(difficulty, turn)), *others], draws)


def _nearly_empty(draws: Draws, difficulty: int, turn: int, _: bool) -> Rows:
    """A box, and a cut that leaves only the tip of one corner; or that just misses it."""
    dimension = draws.between(2, 3)
    cut: Vector = (_nudge(difficulty, turn) - dimension, *[1] * dimension)
    return _sheared([*_box(dimension), cut], draws)


def _build(
    construction: _Construction, inequalities: bool, draws: Draws, difficulty: int, turn: int
) -> Rows:
    rows = construction(draws, difficulty, turn, inequalities)
    return rows if inequalities else [row[1:] for row in rows]


def _families(inequalities: bool, **more: _Construction) -> dict[str, Family]:
    constructions: dict[str, _Construction] = {
        "nearly_redundant": _nearly_redundant,
        "nearly_degenerate": _nearly_degenerate,
        "degenerate": _degenerate,
        "thin": _thin,
        "far_away": _far_away,
        "badly_scaled": _badly_scaled,
    }
    return {
        name.replace("_", "-"): Family(
            partial(_build, construction, inequalities),
            UP_TO_OVERFLOW if construction is _badly_scaled else WITHIN_A_DOUBLE,
        )
        for name, construction in (constructions | more).items()
    }


POLYTOPE_FAMILIES = {
    "facets": _families(False),
    "vertices": _families(True, nearly_unbounded=_nearly_unbounded, nearly_empty=_nearly_empty),
    "redundant": _families(True),
}
