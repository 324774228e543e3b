"""Exact double description. This is the one file that touches pycddlib, which is under the GPL."""

import sys
from collections.abc import Sequence
from fractions import Fraction

import cdd


def facets(rows: Sequence[Sequence[int]]) -> list[Sequence[Fraction]]:
    """The normals of the facets of a pointed cone, whose rows span their space."""
    # pycddlib passes numbers as decimal text, which Python caps at 4,300 digits.
    cap = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(0)
    try:
        matrix = cdd.Matrix([[0, *row] for row in rows], number_type="fraction")
        matrix.rep_type = cdd.RepType.INEQUALITY
        found: Sequence[Sequence[Fraction]] = cdd.Polyhedron(matrix).get_generators()
        return [row[1:] for row in found if any(row[1:])]
    finally:
        sys.set_int_max_str_digits(cap)
