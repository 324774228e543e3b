"""Seeded polytopes, as integer rows of a cdd file: points (1, p) or inequalities (b, a)."""

import random
from itertools import combinations, permutations, product

from benchmarks.families import Rows, cut_cone, sphere

_SIZE = 10**6


def on_sphere(count: int, dimension: int) -> Rows:
    return [[1, *row[1:]] for row in sphere(count, dimension + 1, _SIZE)]


def gaussian(count: int, dimension: int) -> Rows:
    rng = random.Random(10)
    return [[1, *(round(rng.gauss(0, _SIZE)) for _ in range(dimension))] for _ in range(count)]


def cyclic(count: int, dimension: int) -> Rows:
    """Points on the moment curve, whose hull has as many facets as any can."""
    return [[(t - count // 2) ** k for k in range(dimension + 1)] for t in range(count)]


def signs(dimension: int) -> Rows:
    """The vertices of a cube, and the facets of a cross-polytope."""
    return [[1, *point] for point in product((-1, 1), repeat=dimension)]


def axes(dimension: int) -> Rows:
    """The facets of a cube, and the vertices of a cross-polytope."""
    places = range(dimension)
    return [[1, *(sign * (i == j) for j in places)] for i in places for sign in (1, -1)]


def permutations_of(n: int) -> Rows:
    """The vertices of a permutohedron, without the last coordinate, which the others determine."""
    return [[1, *point[:-1]] for point in permutations(range(1, n + 1))]


def subset_sums(n: int) -> Rows:
    """The facets of the same permutohedron: bounds on the sum of any k coordinates."""
    rows = []
    for chosen in product((0, 1), repeat=n - 1):
        if k := sum(chosen):
            rows.append([-k * (k + 1) // 2, *chosen])
            rows.append([k * (2 * n - k + 1) // 2, *(-x for x in chosen)])
    return rows


def cuts(nodes: int) -> Rows:
    """The vertices of the cut polytope of a complete graph."""
    rays = cut_cone(nodes)
    return [[1, *row] for row in ([0] * len(rays[0]), *rays)]


def triangle_inequalities(nodes: int, missing: int = 0) -> Rows:
    """The facets of the metric polytope of a complete graph, less some edges at its last node."""
    gone = [(nodes - 2 - k, nodes - 1) for k in range(missing)]
    edges = [edge for edge in combinations(range(nodes), 2) if edge not in gone]
    rows = []
    for triple in combinations(range(nodes), 3):
        if any(edge in gone for edge in combinations(triple, 2)):
            continue
        for bound, *factors in ((2, -1, -1, -1), (0, -1, 1, 1), (0, 1, -1, 1), (0, 1, 1, -1)):
            terms = dict(zip(combinations(triple, 2), factors, strict=True))
            rows.append([bound, *(terms.get(edge, 0) for edge in edges)])
    return rows


def zeros_and_ones(count: int, dimension: int) -> Rows:
    chosen = random.Random(11).sample(range(2**dimension), count)
    return [[1, *(number >> j & 1 for j in range(dimension))] for number in chosen]


def grid_points(count: int, dimension: int) -> Rows:
    """Distinct points whose coordinates are whole numbers from 0 to 3."""
    chosen = random.Random(12).sample(range(4**dimension), count)
    return [[1, *(number >> 2 * j & 3 for j in range(dimension))] for number in chosen]


def permutation_matrices(n: int) -> Rows:
    """The vertices of a Birkhoff polytope, without the last row and column of each matrix."""
    cells = list(product(range(n - 1), repeat=2))
    return [[1, *(int(p[i] == j) for i, j in cells)] for p in permutations(range(n))]
