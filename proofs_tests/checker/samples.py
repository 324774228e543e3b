"""A certificate of each kind, as the solver writes it today, and a change that makes it false."""

from functools import cache

import exactcone
from exactcone import Cone, Polyhedron
from proofs_tests.checker.edits import edited

ROWS = [[1, 0], [0, 1], [1, 1]]
TRIANGLE = Polyhedron("H", [[0, 1, 0], [0, 0, 1], [1, -1, -1], [2, -1, 0]])
TABLE = [[a, b, 2 * a + b] for a in range(4) for b in (0, 3, 7)]

# For each kind: how to get a result, the path to one of its claims, and a false value for that.
SAMPLES = {
    "containment": (lambda: Cone(ROWS).contains([3, 1]), ["outside", 0], 0),
    "decomposition": (lambda: Cone(ROWS).decompose(), ["rank"], 1),
    "ranks": (lambda: exactcone.ranks(ROWS), ["subset_lower_bound"], 3),
    "reduction": (lambda: exactcone.reduce(TRIANGLE), ["rows"], [0, 1]),
    "conversion": (lambda: exactcone.convert(TRIANGLE), ["rows", 0], ["1", "2", "2"]),
    "design": (lambda: exactcone.design(TABLE), ["designs", 0, "lower_bound"], 3),
    "audit": (lambda: exactcone.audit(TABLE, score_column="x3"), ["compared"], 1),
    "positions": (
        lambda: exactcone.positions(TABLE, score_column="x3"),
        ["rows", 0, "position"],
        6,
    ),
    "recomputation": (
        lambda: exactcone.recompute(TABLE, formula="x3 = 2 * x1 + x2"),
        ["formulas", 0, "tested"],
        11,
    ),
    "incentives": (
        lambda: exactcone.incentives(TABLE, formula="x3 = 2 * x1 + x2", score_column="x3"),
        ["metrics", 0, "direction"],
        "lower",
    ),
}


@cache
def honest(kind):
    solve, _, _ = SAMPLES[kind]
    return solve().certificate


def falsified(kind):
    _, path, value = SAMPLES[kind]
    return edited(honest(kind), ["claims", *path], value)
