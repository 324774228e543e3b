"""What the paper prints, as data. Numbers of results are those of its version with appendices."""

from fractions import Fraction

from exactcone.exact.numbers import Matrix


def _over(denominator: int, *rows: tuple[int, ...]) -> Matrix:
    return tuple(tuple(Fraction(x, denominator) for x in row) for row in rows)


# Example 18: the rows, and CSR, CGR, CR and the rank.
PLANAR: dict[str, tuple[Matrix, tuple[int, int, int, int]]] = {
    "(a) a ray": (((2, 1), (4, 2)), (1, 1, 1, 1)),
    "(b) a line": (((2, 1), (-2, -1)), (2, 2, 2, 1)),
    "(c) a wedge": (((2, 1), (-2, 1), (1, 2)), (2, 2, 2, 2)),
    "(d) a half-plane": (((2, 1), (-2, -1), (1, 2), (-2, 2)), (3, 3, 3, 2)),
    "(e) the plane": (((1, 1), (-1, 1), (-1, -1), (1, -1)), (4, 3, 3, 2)),
}

# Examples 3 and 4: a with a·f = 1 for −1 ≤ f1 ≤ 1, the direction of Z, the three ranks, and A.
TWO_METRICS: dict[str, tuple[tuple[int, int], tuple[int, int], tuple[int, int, int], Matrix]] = {
    "Example 3": ((-1, 2), (2, 1), (1, 1, 1), ((1, 0),)),
    "Example 4": ((-1, -2), (2, -1), (2, 2, 2), ((1, 0), (0, 1))),
}
ANTICORRELATED_NORMAL_OF_L = (-1, 2)

# Example 5
SQUARE_NORMAL = (1, -1, 1, -1)
SQUARE_Z = _over(2, (1, 1, 1), (1, -1, 1), (1, -1, -1), (1, 1, -1))
SQUARE_V = _over(2, (1, 0, 2), (1, 3, -1), (1, -3, -1))
SQUARE_A = _over(4, (3, 3, -1, -1), (3, -3, -1, 5), (-3, 3, 5, -1))
SQUARE_RANKS = {"CSR": 4, "CGR": 4, "CR": 3, "r": 3}
CIRCULAR_CONE_RANK = 3

# Example A.2. It does not print CR, which is r + 1 by Lemma 21.
EIGHT_Z = _over(
    2,
    *((*row, 0, 0, 0) for row in ((1, 1), (-1, 1), (-1, -1), (1, -1))),
    *((0, 0, *row) for row in ((1, 1, 1), (1, -1, 1), (1, -1, -1), (1, 1, -1))),
)
EIGHT_RANKS = {"CSR": 8, "CGR": 7, "CR": 6, "r": 5}
EIGHT_PARTS = (2, 3)

# Proposition A.5
CHAINS: dict[int, Matrix] = {
    2: ((0, 0), (1, 1), (2, 3)),
    4: ((0, 0, 0, 0), (1, 1, 1, 1), (2, 3, 4, 5), (5, 11, 19, 29), (26, 123, 364, 845)),
}

# Proposition 12: the least k for optimality under selection, monotone and linear.
BALLS = {"l1": ("1", "1", "1"), "l2": ("1", "1", "1"), "linf": ("d", "1", "1")}

# Table 1: k for improvement, optimality and both.
SUMMARY = {
    "selection": ("CSR", "r", "CSR"),
    "monotone": ("CGR", "1", "CGR"),
    "linear": ("CR", "1", "CGR"),
}
