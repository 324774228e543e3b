"""Polyhedra from the arrays that people have, and results as the arrays that they want."""

import pickle
from fractions import Fraction
from math import inf, nan

import cdd
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
import sympy

from exactcone import InputError, Polyhedron, convert, design, reduce
from proofs_tests import definitions as by

A, B = [[-1, 0], [0, -1], [1, 2]], [0, 0, 2]
CORNERS = ((0, 0), (0, 1), (2, 0))


@pytest.mark.parametrize(
    ("left", "right"),
    [
        (A, B),
        (np.array(A, float), np.array(B, np.float32)),
        (np.array(A), np.array(B)[:, None]),
        (scipy.sparse.csr_array(A), tuple(B)),
        (pd.DataFrame(A), pd.Series(B)),
        (sympy.Matrix(A), sympy.Matrix(B)),
        (A, [[0], ["0"], [Fraction(2)]]),
    ],
)
def test_inequalities_in_any_container(left, right):
    assert convert(Polyhedron.from_inequalities(left, right)).vertices == CORNERS


def test_the_parts_of_a_result_are_in_scipys_signs_and_go_back_in():
    given = Polyhedron.from_points([[0, 0, 0, 5], [1, 0, 0, 5]], [[0, 1, 0, 0]], [[0, 0, 1, 0]])
    found = convert(given)
    assert set(zip(found.A, found.b, strict=True)) == {
        ((-1, 0, 0, 0), 0), ((1, 0, 0, 0), 1), ((0, -1, 0, 0), 0),
    }  # fmt: skip
    assert found.b_eq[0] / found.A_eq[0][3] == 5 and found.vertices is None
    back = convert(Polyhedron.from_inequalities(found.A, found.b, found.A_eq, found.b_eq))
    assert back.vertices == ((0, 0, 0, 5), (1, 0, 0, 5)) and back.A is back.b_eq is None
    assert (back.ray_vectors, back.line_vectors) == (((0, 1, 0, 0),), ((0, 0, 1, 0),))
    assert pickle.loads(pickle.dumps(back)) == back


def test_the_apex_of_a_cone_is_a_vertex_though_no_row_lists_it():
    found = reduce(Polyhedron.from_points(None, [[1, 0], [2, 0]]))
    assert (found.vertices, found.ray_vectors) == (((0, 0),), ((1, 0),))
    assert found.summary()[0] == "Kept 1 of 2 rows: 1 ray, 0 lines, and the origin is implied."


def test_incidences_are_the_zero_products():
    given = Polyhedron.from_points([[0, 0], [2, 0], [1, 0], [0, 2], [0.5, 0.5], [0, 0]], [[0, 1]])
    found = convert(given)
    for ours, rows, others in (
        (found.incidences, found.rows, given.rows),
        (found.input_incidences, given.rows, found.rows),
    ):
        assert ours == tuple(
            tuple(t for t, other in enumerate(others) if not by.dot(row, other)) for row in rows
        )
    assert (0, 1, 2, 5) in found.incidences and reduce(given).incidences is None


def test_a_float_is_its_binary_value_unless_shortest():
    float_matrix = cdd.matrix_from_array if by.IS_CDD_3 else cdd.Matrix
    for make in (
        lambda **how: Polyhedron.from_inequalities([[1]], [0.1], **how).b[0],
        lambda **how: Polyhedron.from_inequalities([[0.1]], 1, **how).A[0][0],
        lambda **how: Polyhedron.from_points(np.array([[0.1]]), **how).rows[0][1],
        lambda **how: Polyhedron("H", [[inf, 1], [0.1, 1]], **how).rows[1][0],
        lambda **how: Polyhedron.from_cdd(float_matrix([[0.1, 1]]), **how).rows[0][0],
    ):
        assert (make(), make(shortest=True)) == (Fraction(0.1), Fraction(1, 10))
    narrow = Polyhedron.from_inequalities([[1]], np.float32([0.1]), shortest=True)
    assert narrow.b == Polyhedron.from_inequalities([[1]], pd.Series([0.1])).b == (Fraction(1, 10),)


def test_an_infinite_bound_keeps_its_row_and_always_or_never_holds():
    loose = Polyhedron.from_inequalities([[1, 1], *A], np.array([inf, *B]))
    assert reduce(loose).kept == (1, 2, 3) and convert(loose).vertices == CORNERS
    rows = np.array([[inf, -1, -1], [0, 1, 0], [0, 0, 1], [2, -1, -2]])
    assert Polyhedron("H", rows) == Polyhedron("H", pd.DataFrame(rows)) == loose
    assert convert(Polyhedron.from_inequalities([[1]], [-inf])).empty


def test_arrays_with_no_rows():
    none = np.empty((0, 2))
    plane = convert(Polyhedron.from_inequalities(none, []))
    assert (plane.vertices, plane.lines, plane.complete) == (((0, 0),), 2, True)
    assert convert(Polyhedron.from_points(none)).empty
    assert Polyhedron.from_inequalities(A, B, none, np.empty(0)) == Polyhedron.from_inequalities(
        A, B
    )
    assert convert(Polyhedron.from_inequalities(None, None, [[1, 0]], [3])).vertices == ((3, 0),)
    assert Polyhedron("H", np.empty((0, 3))) == Polyhedron("H", [], dimension=2)


@pytest.mark.parametrize("mask", [list, np.array, pd.Series])
def test_a_boolean_mask_is_no_list_of_indices(mask):
    rows = [[0, 1, 0], [0, 0, 1], [1, -1, -1]]
    assert Polyhedron("H", rows, mask([False, False, True])).linearity == (2,)
    assert Polyhedron("H", rows, mask([0, 0, 1])).linearity == (0, 1)


def test_a_cdd_matrix_serves_as_a_polyhedron():
    rows = [[0, 1, 0], [0, 0, 1], [1, -1, -1]]
    matrix = by.cdd_matrix("H", rows, [2])
    assert Polyhedron.from_cdd(matrix) == Polyhedron("H", rows, [2])
    assert convert(matrix).vertices == ((0, 1), (1, 0)) and design(matrix).k == 2
    assert reduce(by.cdd_converted("H", rows, [2])).points == 2
    nothing = by.cdd_converted("H", [[-1, 0, 0]])
    assert (convert(nothing).empty, convert(nothing).dimension) == (True, 2)


def test_a_polyhedron_and_a_result_are_written_as_cdd_files(tmp_path):
    given = Polyhedron.from_inequalities(A, B, [[3, 0]], [1])
    given.write_cdd(tmp_path / "given.ine")
    found = convert(tmp_path / "given.ine")
    found.write_cdd(tmp_path / "found.ext")
    assert reduce(tmp_path / "found.ext").rows == found.rows == convert(given).rows
    assert found.to_cdd().endswith("2 3 rational\n1 1/3 0\n1 1/3 5/6\nend\n")


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: Polyhedron.from_inequalities(A, [0, 0]), "each of the 3 rows of A, not 2"),
        (lambda: Polyhedron.from_inequalities(A, B, [[1, 1]]), "b_eq needs"),
        (lambda: Polyhedron.from_inequalities(A, B, [[1]], [1]), "A has 2, A_eq has 1"),
        (lambda: Polyhedron.from_inequalities(A, [0, nan, 1]), "b, row 2"),
        (lambda: Polyhedron.from_inequalities([[1]] * 4, np.eye(2)), "expected a vector"),
        (lambda: Polyhedron.from_inequalities([[inf]], [1]), "^A, "),
        (lambda: Polyhedron.from_inequalities(A, B, [[1, 1]], [inf]), "infinite constant"),
        (lambda: Polyhedron.from_points([1, 2]), "^points, row 1"),
        (lambda: Polyhedron.from_points([]), "dimension is unknown"),
        (lambda: Polyhedron.from_cdd(A), "cdd.Matrix"),
        (lambda: Polyhedron("H", A, [True]), "a boolean for each of the 3 rows"),
        (lambda: Polyhedron("H", A, [True, 1, 2]), "a boolean for each"),
        (lambda: Polyhedron("H", A, [0.5]), "indices from 0 to 2"),
        (lambda: Polyhedron("H", A, 1), "list of row indices"),
        (lambda: Polyhedron("H", A, dimension=2), "do not fit"),
        (lambda: convert(np.array(A)), "from_points"),
    ],
)
def test_what_is_wrong_is_named(make, words):
    with pytest.raises(InputError, match=words):
        make()
