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
        found = _generators([[0, *row] for row in rows])
        return [row[1:] for row in found if any(row[1:])]
    finally:
        sys.set_int_max_str_digits(cap)


def _generators(inequalities: list[list[int]]) -> Sequence[Sequence[Fraction]]:
    """In rationals, by either version of pycddlib. Version 3 has those in a module of their own."""
    found: Sequence[Sequence[Fraction]]
    if hasattr(cdd, "matrix_from_array"):
        from cdd import gmp

        matrix = gmp.matrix_from_array(inequalities, rep_type=cdd.RepType.INEQUALITY)
        found = gmp.copy_generators(gmp.polyhedron_from_matrix(matrix)).array
    else:
        matrix = cdd.Matrix(inequalities, number_type="fraction")
        matrix.rep_type = cdd.RepType.INEQUALITY
        found = cdd.Polyhedron(matrix).get_generators()
    return found
