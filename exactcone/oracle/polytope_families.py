"""The families of hard polytopes, as points or as inequalities (b, a) that say b + a·x ≥ 0.

Most start from points p around the origin. Their polar has the inequalities 1 + p·x ≥ 0, so that a
point inside the hull becomes a redundant inequality, and a crowded facet a degenerate vertex.
A point is built as the row (1, p), like an inequality.
"""

from fractions import Fraction
from itertools import product

from exactcone.exact.numbers import Vector
from exactcone.exact.vectors import inner, mixture, unit
from exactcone.oracle.draws import Draws
from exactcone.oracle.plans import UP_TO_OVERFLOW, Family, Plan, Rows, cycle, few_rows, random_basis


def _cube(dimension: int) -> Rows:
    return [(1, *signs) for signs in product((-1, 1), repeat=dimension)]


def _box(dimension: int) -> Rows:
    return [(1, *(s * x for x in unit(j, dimension))) for j in range(dimension) for s in (1, -1)]


def _plain(draws: Draws, dimension: int) -> Rows:
    """A skew cross-polytope with two more corners of a cube, and a point inside."""
    tips = [
        (1, *(sign * draws.between(2, 3) * x for x in unit(j, dimension)))
        for j in range(dimension)
        for sign in (1, -1)
    ]
    return [*tips, *draws.shuffled(_cube(dimension))[:2], (1, *unit(0, dimension))]


def _cube_or_plain(plan: Plan) -> Rows:
    return _cube(plan.dimension or 3) if plan.odd else _plain(plan.draws, plan.dimension_or(2, 4))


def _shuffled(rows: Rows, plan: Plan, objective: Vector | None = None) -> Rows:
    """The rows in a random order, after the objective if they are to be a linear program."""
    rows = plan.draws.shuffled(rows)
    return [objective or _objective(rows, plan.draws), *rows] if plan.task == "lp" else rows


def _objective(rows: Rows, draws: Draws) -> Vector:
    """Mostly one that pushes against a few inequalities, so that a whole face may be optimal."""
    width, pushed = len(rows[0]), draws.between(0, 3)
    _, *slopes = mixture(((-draws.between(1, 3), row) for row in rows[:pushed]), width)
    if not pushed:
        slopes = [draws.between(-3, 3) for _ in slopes]
    return (draws.choice((-7, -5, 5, 7)), *slopes)


def _sheared(rows: Rows, plan: Plan, condition: int = 2, objective: Vector | None = None) -> Rows:
    """The same polyhedron in another integer basis, with its rows shuffled."""
    dimension = len(rows[0]) - 1
    basis = random_basis(plan.draws, dimension, condition)
    return [
        (row[0], *mixture(zip(row[1:], basis, strict=True), dimension))
        for row in _shuffled(rows, plan, objective)
    ]


def _moved_away(rows: Rows, plan: Plan) -> Rows:
    offset = [plan.draws.choice((-1, 1)) * 2**plan.difficulty for _ in rows[0][1:]]
    if plan.task == "facets":
        return [(1, *(x + t for x, t in zip(row[1:], offset, strict=True))) for row in rows]
    moved: Rows = [(row[0] - inner(row[1:], offset), *row[1:]) for row in rows]
    return [rows[0], *moved[1:]] if plan.task == "lp" else moved


def _far_or_small(rows: Rows, plan: Plan) -> Rows:
    """The set sheared and moved 2^d away, or in turn left along the axes and shrunk by 2^d."""
    if not plan.odd:
        return _moved_away(_sheared(rows, plan), plan)
    rows, scale = _shuffled(rows, plan), abs(plan.nudge)
    if plan.task == "facets":
        return [(1, *(scale * x for x in row[1:])) for row in rows]
    return [(scale * row[0], *row[1:]) for row in rows]


def _nearly_redundant(plan: Plan) -> Rows:
    dimension = plan.dimension_or(2, 3)
    centre: Vector = (1, 1 + plan.nudge, *[0] * (dimension - 1))
    return _sheared([*_cube(dimension), centre], plan)


def _nearly_degenerate(plan: Plan) -> Rows:
    *others, (lead, first, *rest) = _cube(plan.dimension or 3)
    return _sheared([*others, (lead, first + plan.nudge, *rest)], plan)


def _degenerate(plan: Plan) -> Rows:
    draws, dimension = plan.draws, plan.dimension or 3
    on_faces: Rows = [(1, *p) for p in product((-1, 0, 1), repeat=dimension) if 0 in p]
    rows = _cube(dimension) + draws.shuffled(on_faces)[:4]
    if plan.odd and plan.task != "facets":
        # Without the upper half, the set is unbounded.
        rows = [row for row in rows if row[-1] < 0]
    return _sheared([*rows, draws.choice(rows)], plan, plan.difficulty)


def _thin(plan: Plan) -> Rows:
    dimension, scale = plan.dimension_or(2, 4), abs(plan.nudge)
    rows = _plain(plan.draws, dimension)
    # The last direction shrinks, or in turn all but the first.
    thin = range(2 if plan.odd else dimension, dimension + 1)
    factor = scale if plan.task == "facets" else 1 / scale
    return _sheared(
        [tuple(x * factor if j in thin else x for j, x in enumerate(row)) for row in rows], plan
    )


def _far_away(plan: Plan) -> Rows:
    return _moved_away(_sheared(_cube_or_plain(plan), plan), plan)


def _badly_scaled(plan: Plan) -> Rows:
    draws, top = plan.draws, plan.difficulty // 2
    rows = _sheared(_cube_or_plain(plan), plan)
    powers = draws.shuffled([-top, top, *(draws.between(-top, top) for _ in rows[0][3:])])

    def scaled(row: Vector) -> Vector:
        own = 0 if plan.task == "facets" else draws.between(-top, top)
        return tuple(x * Fraction(2) ** (own + p) for x, p in zip(row, [0, *powers], strict=True))

    return list(map(scaled, rows))


def _nearly_unbounded(plan: Plan) -> Rows:
    """A box without its lid. One wall leans in, and so closes it far away; or it leans out.

    A linear program seeks the top. At every other level its objective leans, and no wall does.
    """
    dimension = plan.dimension_or(2, 3)
    wall, *others = _box(dimension)[:-1]
    leaning = (*wall[:-1], -plan.nudge)
    if plan.task == "lp" and plan.level % 2:
        return _sheared([wall, *others], plan, objective=leaning)
    return _sheared([leaning, *others], plan, objective=unit(dimension, dimension + 1))


def _nearly_empty(plan: Plan) -> Rows:
    """A box, and a cut that leaves only the tip of one corner; or that just misses it."""
    dimension = plan.dimension_or(2, 3)
    cut: Vector = (plan.nudge - dimension, *[1] * dimension)
    return _sheared([*_box(dimension), cut], plan)


def _flat(plan: Plan) -> Rows:
    """A plain set or a point, with further coordinates that are fixed."""
    draws, dimension = plan.draws, plan.dimension_or(2, 4)
    fixed = 1 + plan.level % dimension
    free = dimension - fixed
    rows = _plain(draws, free) if free else [(1,), (1,)]
    if plan.task == "facets":
        place = [draws.between(-2, 2) for _ in range(fixed)]
        return _far_or_small([(*row, *place) for row in rows], plan)
    # Opposite inequalities fix them, or else a positive dependency does.
    walls = draws.choice([[row[1:] for row in _box(fixed)], cycle([1] * fixed)])
    rows = [(*row, *[0] * fixed) for row in rows] + [(*[0] * (1 + free), *wall) for wall in walls]
    return _far_or_small(rows, plan)


def _with_lines(plan: Plan) -> Rows:
    """A plain set or a box without its lid, with further coordinates that are free."""
    draws, dimension = plan.draws, plan.dimension_or(2, 4)
    lines = 1 + plan.level % (dimension - 1)
    rows = draws.choice([_plain(draws, dimension - lines), _box(dimension - lines)[:-1]])
    return _far_or_small([(*row, *[0] * lines) for row in rows], plan)


def _tiny(plan: Plan) -> Rows:
    # With positive constants, the solutions have the interior that the task "redundant" needs.
    low, high = {"facets": (1, 1), "redundant": (1, 2)}.get(plan.task, (-2, 2))
    rows = few_rows(plan)
    return _far_or_small([(plan.draws.between(low, high), *row) for row in rows], plan)


_SHARED = {
    "nearly-redundant": Family(_nearly_redundant),
    "nearly-degenerate": Family(_nearly_degenerate, 3),
    "degenerate": Family(_degenerate, 2),
    "thin": Family(_thin, 2),
    "far-away": Family(_far_away),
    "badly-scaled": Family(_badly_scaled, 2, UP_TO_OVERFLOW),
}
_FLAT = {"flat": Family(_flat, default=False)}
_WITH_LINES = {"with-lines": Family(_with_lines, 2, default=False)}
_TINY = {"tiny": Family(_tiny, default=False)}
_NEARLY_UNBOUNDED = {"nearly-unbounded": Family(_nearly_unbounded, 2)}
_OF_PROGRAMS = {
    "nearly-infeasible": Family(_nearly_empty),
    **_NEARLY_UNBOUNDED,
    **{name: _SHARED[name] for name in ("degenerate", "far-away", "badly-scaled")},
    **(_FLAT | _WITH_LINES | _TINY),
}

POLYTOPE_FAMILIES = {
    "facets": _SHARED | _FLAT | _TINY,
    "vertices": {
        **(_SHARED | _NEARLY_UNBOUNDED),
        "nearly-empty": Family(_nearly_empty),
        **(_FLAT | _WITH_LINES | _TINY),
    },
    "redundant": _SHARED | _WITH_LINES | _TINY,
    "lp": {name: each._replace(default=True) for name, each in _OF_PROGRAMS.items()},
}
