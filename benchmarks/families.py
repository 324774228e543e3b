"""Seeded instances: integer rows that are the rays of a cone, and tables of metrics."""

import random
from itertools import combinations, product
from math import hypot
from operator import mul

Rows = list[list[int]]


def cube(count: int, dimension: int, size: int = 10**4) -> Rows:
    """Random points of a cube, as rays in a space of ``dimension`` columns."""
    rng = random.Random(1)
    return [[size, *(rng.randint(-size, size) for _ in range(dimension - 1))] for _ in range(count)]


def sphere(count: int, dimension: int, size: int = 10**4) -> Rows:
    """Points near a sphere, so far apart that all are extreme."""
    rng = random.Random(2)
    rows = []
    for _ in range(count):
        point = [rng.gauss(0, 1) for _ in range(dimension - 1)]
        rows.append([size, *(round(size * x / hypot(*point)) for x in point)])
    return rows


def few_extreme(count: int, dimension: int, extreme: int) -> Rows:
    """Extreme rows, and positive combinations of ``dimension`` of them each, shuffled."""
    rng = random.Random(3)
    frame = sphere(extreme, dimension, 100)
    rows = list(frame)
    for _ in range(count - extreme):
        terms = [(rng.randint(1, 9), row) for row in rng.sample(frame, dimension)]
        rows.append([sum(w * row[j] for w, row in terms) for j in range(dimension)])
    rng.shuffle(rows)
    return rows


def cut_cone(nodes: int) -> Rows:
    """The cuts of a complete graph: all extreme, and each on very many facets."""
    sides = [(0, *side) for side in product((0, 1), repeat=nodes - 1) if any(side)]
    return [[int(s[i] != s[j]) for i, j in combinations(range(nodes), 2)] for s in sides]


def cross_polytope(dimension: int) -> Rows:
    """The cone over a cross-polytope, with the midpoint of every edge."""
    corners = [
        [1, *(sign * (i == j) for j in range(dimension))]
        for i in range(dimension)
        for sign in (1, -1)
    ]
    sums = [[a + b for a, b in zip(u, v, strict=True)] for u, v in combinations(corners, 2)]
    rows = corners + [row for row in sums if any(row[1:])]
    random.Random(4).shuffle(rows)
    return rows


def mixed(rows: Rows) -> Rows:
    """The same cone after a unimodular change of basis that hides its axes."""
    rng = random.Random(5)
    rows, width = [list(row) for row in rows], len(rows[0])
    for _ in range(3 * width):
        (i, j), sign = rng.sample(range(width), 2), rng.choice((1, -1))
        for row in rows:
            row[i] += sign * row[j]
    rng.shuffle(rows)
    return rows


def hidden_lineality(count: int, dimension: int, lineality: int) -> Rows:
    """A pointed cone plus a subspace that a tenth of the rows span, none of them opposite."""
    rng = random.Random(6)

    def along() -> list[int]:
        return [rng.randint(-100, 100) for _ in range(lineality)]

    inside = [[0] * (dimension - lineality) + along() for _ in range(count // 10)]
    outside = [row + along() for row in cube(count - len(inside), dimension - lineality, 100)]
    return mixed(inside + outside)


def nearly_flat(count: int, dimension: int, digits: int) -> Rows:
    """A cone within about 10^-digits of a half-space."""
    return mixed(
        [[row[0], *(x * 10**digits + 1 for x in row[1:])] for row in cube(count, dimension)]
    )


def nearly_a_wedge(count: int, dimension: int, digits: int) -> Rows:
    """An ordinary cone with two more rows that are within 10^-digits of opposite."""
    ends = [[1, sign * 10**digits] + [0] * (dimension - 2) for sign in (1, -1)]
    return mixed(cube(count, dimension) + ends)


def positive_span(count: int, dimension: int, seed: int) -> Rows:
    """Random rows that positively span the whole space."""
    rng = random.Random(seed)
    rows = [[rng.randint(-9, 9) for _ in range(dimension)] for _ in range(count - 1)]
    return [*rows, [-sum(column) for column in zip(*rows, strict=True)]]


def sparse_signs(count: int, dimension: int, seed: int) -> Rows:
    """Rows with three entries ±1 each, among which long circuits are rare."""
    rng = random.Random(seed)
    entries = [
        {j: rng.choice((1, -1)) for j in rng.sample(range(dimension), 3)} for _ in range(count)
    ]
    return [[row.get(j, 0) for j in range(dimension)] for row in entries]


def digraph(nodes: int, arcs: int, seed: int) -> Rows:
    """The rows e_i − e_j of a random strongly connected digraph."""
    rng = random.Random(seed)
    every = [(i, j) for i in range(nodes) for j in range(nodes) if i != j]
    while True:
        chosen = rng.sample(every, arcs)
        if is_strongly_connected(nodes, chosen):
            return [[(v == i) - (v == j) for v in range(nodes)] for i, j in chosen]


def is_strongly_connected(nodes: int, arcs: list[tuple[int, int]]) -> bool:
    return all(len(_reached(each)) == nodes for each in (arcs, [(j, i) for i, j in arcs]))


def _reached(arcs: list[tuple[int, int]]) -> set[int]:
    seen = {0}
    while more := {j for i, j in arcs if i in seen} - seen:
        seen |= more
    return seen


def planted(count: int, metrics: int, rank: int) -> list[list[str]]:
    """A table, as text to 4 decimals, of ``rank`` factors and weighted averages of them."""
    rng = random.Random(8)
    loadings = [[float(i == j) for j in range(rank)] for i in range(rank)]
    for _ in range(metrics - rank):
        weights = [rng.random() for _ in range(rank)]
        loadings.append([w / sum(weights) for w in weights])
    rng.shuffle(loadings)
    entities = [[rng.uniform(0, 100) for _ in range(rank)] for _ in range(count)]
    return [[f"{sum(map(mul, z, f)):.4f}" for z in loadings] for f in entities]


def low_rank_table(count: int, loadings: Rows) -> Rows:
    """A table whose metrics are these combinations of random factors."""
    rng = random.Random(9)
    entities = [[rng.randint(0, 9) for _ in loadings[0]] for _ in range(count)]
    return [[sum(map(mul, z, f)) for z in loadings] for f in entities]
