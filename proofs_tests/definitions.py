"""The definitions by brute force and by cddlib, sharing nothing with the package."""

from fractions import Fraction
from itertools import combinations

import cdd

# Version 3 of pycddlib has functions in place of classes, and rationals in a module of their own.
IS_CDD_3 = hasattr(cdd, "matrix_from_array")
if IS_CDD_3:
    from cdd import gmp


def dot(u, v):
    return sum(Fraction(a) * b for a, b in zip(u, v, strict=True))


def apply(weights, point):
    return [dot(row, point) for row in weights]


def at_least(u, v):
    return all(a >= b for a, b in zip(u, v, strict=True))


def dominates(u, v):
    return at_least(u, v) and list(u) != list(v)


def rank(rows):
    rows, found = [list(map(Fraction, row)) for row in rows], 0
    while rows := [row for row in rows if any(row)]:
        pivot = rows.pop()
        j = next(j for j, x in enumerate(pivot) if x)
        rows = [
            [a - row[j] / pivot[j] * b for a, b in zip(row, pivot, strict=True)] for row in rows
        ]
        found += 1
    return found


def cdd_matrix(kind, rows, linearity=()):
    rows = [list(map(Fraction, row)) for row in rows]
    matrix = gmp.matrix_from_array(rows) if IS_CDD_3 else cdd.Matrix(rows, number_type="fraction")
    matrix.rep_type = cdd.RepType.INEQUALITY if kind == "H" else cdd.RepType.GENERATOR
    matrix.lin_set = frozenset(linearity)
    return matrix


def cdd_converted(kind, rows, linearity=()):
    """The other representation, as a matrix of pycddlib."""
    matrix = cdd_matrix(kind, rows, linearity)
    if IS_CDD_3:
        copy = gmp.copy_generators if kind == "H" else gmp.copy_inequalities
        return copy(gmp.polyhedron_from_matrix(matrix))
    polyhedron = cdd.Polyhedron(matrix)
    return polyhedron.get_generators() if kind == "H" else polyhedron.get_inequalities()


def cdd_rows(matrix):
    return [tuple(map(Fraction, row)) for row in (matrix.array if IS_CDD_3 else matrix)]


def other_representation(kind, rows, linearity=()):
    """Rows of the other representation, with each equation or line as two opposite rows."""
    result = cdd_converted(kind, rows, linearity)
    listed = cdd_rows(result)
    return listed + [tuple(-x for x in listed[i]) for i in result.lin_set]


def generates(rows, vectors, width):
    """Whether the cone of the rows holds all the vectors."""
    normals = other_representation("V", [[1] + [0] * width, *([0, *row] for row in rows)])
    return all(dot(normal[1:], v) >= 0 for normal in normals for v in vectors)


def lineality(rows):
    return rank([row for row in rows if generates(rows, [[-x for x in row]], len(row))])


def subset_rank(rows, given=()):
    width = len(rows[0])
    subsets = (s for k in range(len(rows) + 1) for s in combinations(rows, k))
    return next(len(s) for s in subsets if generates([*given, *s], rows, width))


def generating_rank(rows):
    """From cddlib's minimal generators of the dual's dual."""
    normals = other_representation("V", [[1] + [0] * len(rows[0]), *([0, *row] for row in rows)])
    generators = cdd_converted("H", normals)
    lines = len(generators.lin_set)
    rays = sum(not row[0] and any(row) for row in cdd_rows(generators)) - lines
    return rays + (lines + 1 if lines else 0)


def maximum(objective, inequalities):
    """The maximum of a linear function under rows b + a·x ≥ 0; None if it is unbounded."""
    matrix = cdd_matrix("H", inequalities)
    matrix.obj_type, matrix.obj_func = cdd.LPObjType.MAX, (0, *objective)
    if IS_CDD_3:
        program = gmp.linprog_from_matrix(matrix)
        gmp.linprog_solve(program)
    else:
        program = cdd.LinProg(matrix)
        program.solve()
    return Fraction(program.obj_value) if program.status == cdd.LPStatusType.OPTIMAL else None


def largest_change(inequalities, weights, objective):
    """The largest c·(f' − f) over f and f' in a polyhedron with Af' ≥ Af."""
    d = len(inequalities[0]) - 1
    rows = [[*row, *[0] * d] for row in inequalities]
    rows += [[row[0], *[0] * d, *row[1:]] for row in inequalities]
    rows += [[0, *(-x for x in row), *row] for row in weights]
    return maximum([*(-x for x in objective), *objective], rows)


def worst_fall(inequalities, weights, j):
    fall = [-int(i == j) for i in range(len(inequalities[0]) - 1)]
    return largest_change(inequalities, weights, fall)


def across(vector, rows):
    """The part of a vector that is orthogonal to the rows."""
    if not rows:
        return vector
    rest, last = across(vector, rows[:-1]), across(rows[-1], rows[:-1])
    share = dot(rest, last) / (dot(last, last) or 1)
    return [x - share * y for x, y in zip(rest, last, strict=True)]


def is_pareto(point, inequalities, weights):
    rows = [*inequalities, *([-dot(row, point), *row] for row in weights)]
    total = [sum(column) for column in zip(*weights, strict=True)]
    return maximum(total, rows) == dot(total, point)


def identity(d):
    return [[int(i == j) for j in range(d)] for i in range(d)]


def face_points(inequalities):
    """A point in the relative interior of each face of a nonempty polyhedron."""
    d = len(inequalities[0]) - 1
    generators = other_representation("H", inequalities)
    if not any(g[0] for g in generators):
        generators.append((1, *[0] * d))
    faces = {frozenset(generators)}
    for row in inequalities:
        faces |= {frozenset(g for g in face if dot(row, g) == 0) for face in faces}
    for face in faces:
        if points := sum(g[0] for g in face):
            yield [Fraction(sum(g[j] for g in face), points) for j in range(1, d + 1)]


def optimal_on_polyhedron(inequalities, weights):
    """All points inside one face are Pareto-optimal or none is, so one point decides each."""
    metrics = identity(len(weights[0]))
    best = (p for p in face_points(inequalities) if is_pareto(p, inequalities, weights))
    return all(is_pareto(point, inequalities, metrics) for point in best)


def best_rows(values):
    return [i for i, v in enumerate(values) if not any(dominates(w, v) for w in values)]


def optimal_on_rows(rows, scores):
    return set(best_rows(scores)) <= set(best_rows(rows))


def improves_on_rows(rows, scores, slack=0):
    both = list(zip(rows, scores, strict=True))
    return all(
        at_least([x + slack for x in g], f) for f, s in both for g, t in both if at_least(t, s)
    )


def fewest(d, works, least=0):
    """The size of the smallest set of metrics that works."""
    return next(k for k in range(least, d + 1) if any(map(works, combinations(range(d), k))))
