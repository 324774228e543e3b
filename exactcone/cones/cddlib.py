"""Exact double description. This is the one file that touches pycddlib, which is under the GPL."""

import sys
from collections.abc import Sequence
from fractions import Fraction

import cdd

from exactcone.exact.vectors import Row, primitive


def facets(rows: Sequence[Row]) -> list[Row]:
    """The primitive normals of the facets of a pointed cone, whose rows span their space."""
    # pycddlib passes numbers as decimal text, which Python caps at 4,300 digits.
    cap = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(0)
    try:
        matrix = cdd.Matrix([[0, *row] for row in rows], number_type="fraction")
        matrix.rep_type = cdd.RepType.INEQUALITY
        found: Sequence[Sequence[Fraction]] = cdd.Polyhedron(matrix).get_generators()
        return [normal for row in found if any(normal := primitive(row[1:]))]
    finally:
        sys.set_int_max_str_digits(cap)
