import io
from decimal import Decimal
from fractions import Fraction as Q

import numpy as np
import pandas as pd
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from exactcone.exact.errors import InputError
from exactcone.formats.matrices import matrix_of, read_matrix
from exactcone.formats.source import Source
from exactcone.formats.tables.options import TableOptions
from proofs_tests.formats.tables.shorthand import frame_table, rows_table
from proofs_tests.formats.tables.test_tables import values

PLAIN = TableOptions()


def npy(array):
    file = io.BytesIO()
    np.save(file, array)
    return file.getvalue()


def test_frames_keep_names_and_index_and_use_shortest_decimals():
    frame = pd.DataFrame(
        {
            "town": ["X", "Y", None],
            "a": [0.1, 1e-30, np.nan],
            "b": np.array([0.1, 2, 3], dtype="float32"),
            "c": pd.array([1, 2, None], dtype="Int64"),
            "d": pd.array([0.1, 0.25, None], dtype="Float32"),
            "e": ["12.5%", Q(1, 3), None],
            "f": pd.Categorical([1, 2, 2]),
            "day": pd.to_datetime(["2024-01-02"] * 3),
            "open": [True, False, True],
        },
        index=["P", "Q", "R"],
    )
    table = frame_table(frame, TableOptions(missing="drop"))
    assert values(table) == {
        "a": [Q(1, 10), Q(1, 10**30)],
        "b": [Q(1, 10), 2],
        "c": [1, 2],
        "d": [Q(1, 10), Q(1, 4)],
        "e": [Q(1, 8), Q(1, 3)],
        "f": [1, 2],
    }
    assert (table.metrics.labels, table.account.ignored) == (("P", "Q"), ("town", "day", "open"))
    with pytest.raises(InputError, match=r"row 3 \(index R\), column 'a': the value is missing"):
        frame_table(frame, PLAIN)


@given(st.lists(st.floats(allow_nan=False, allow_infinity=False), min_size=1, max_size=5))
def test_binary_floats_are_exact_unless_the_shortest_decimal_is_asked_for(floats):
    rows = [[x] for x in floats]
    for form in (rows, np.array(rows), [list(row) for row in np.array(rows)]):
        assert values(rows_table(form, PLAIN)) == {"x1": [Q(x) for x in floats]}
        assert matrix_of(form) == tuple((Q(x),) for x in floats)
        assert matrix_of(form, shortest=True) == tuple((Q(repr(x)),) for x in floats)


def test_rows_of_any_number_type():
    expected = ((1, Q(1, 2)), (-3, 10**30))
    assert matrix_of(sympy.Matrix([[1, sympy.Rational(1, 2)], [-3, 10**30]])) == expected
    assert matrix_of([(np.int8(1), Decimal("0.5")), iter(["-3", 10**30])]) == expected
    assert matrix_of(np.array([[0.1]], dtype="float32"), shortest=True) == ((Q(1, 10),),)
    assert type(matrix_of(np.array([[2.0]]))[0][0]) is int
    table = rows_table([[1, 2], [None, 3], [4, 5]], TableOptions(missing="drop"), ["a", "b"])
    assert (values(table), table.account.dropped) == ({"a": [1, 4], "b": [2, 5]}, 1)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([[1, 2], [3]], "row 2: has 1 entries, but row 1 has 2"),
        ([1, 2], "row 1: expected a list"),
        ([], "at least one row"),
        (np.zeros((2, 2, 2)), "2 dimensions"),
        (np.array([[1, np.nan]]), "row 1, column 'x2': the value is missing"),
        ([[1, float("inf")]], "not a finite number"),
        ([[1, 2j]], "not a number"),
        (sympy.Matrix([[sympy.sqrt(2), 1]]), r"'sqrt\(2\)' is not a number"),
    ],
)
def test_bad_rows_are_refused(rows, message):
    for convert in (matrix_of, lambda each: rows_table(each, PLAIN)):
        with pytest.raises(InputError, match=message):
            convert(rows)


@pytest.mark.parametrize(
    "data",
    [
        b"1,0.5\n-3,4",
        b"x,y\n1,1/2\n-3,4",
        b"1;0,5\n-3;4",
        b"# made up, with 2 rows\n  1  0.5\n -3   4\n",
        b"r1,1,0.5\nr2,-3,4",
        b'[[1, 0.5], ["-3", 4e0]]',
        "[[1, 0.5], [-3, 4]]".encode("utf-16"),
        npy(np.array([[1, 0.5], [-3, 4]])),
        npy(np.asfortranarray(np.array([[1, 0.5], [-3, 4]], dtype=">f4"))),
    ],
    ids=range(9),
)
def test_matrix_files(data):
    assert read_matrix(Source("m", data), PLAIN)[0] == ((1, Q(1, 2)), (-3, 4))


def test_what_a_matrix_leaves_out_is_reported():
    _, account = read_matrix(Source("m", b"r1,1\nr2,NA\nr3,2"), TableOptions(missing="drop"))
    warnings = list(account.warnings)
    assert [warning.split()[0] for warning in warnings] == ["the", "dropped"]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"1,x\n3,4", "line 1, column 'x2': 'x' is not a number"),
        (b"1,2,x", "'x' is not a number"),
        (b"NaN,1", "missing"),
        (b"1,,2", "missing"),
        (b"1 2\n3", "line 2: has 1 cell"),
        (b'[["a", 1]]', "'a' is not a number"),
        (b"[[true, 1]]", "true and false"),
        (b'{"rows": 1}', "expected a list of rows"),
        (npy(np.array([[None]])), "holds object values"),
        (npy(np.zeros(3)), "the shape"),
        (npy(np.zeros((2, 2)))[:-1], "ends before"),
        (npy(np.zeros((2, 2))).replace(b"(2, 2), }" + b" " * 8, b"(999999999, 2), }"), "more than"),
        (b"\x93NUMPY\x01", "damaged"),
    ],
    ids=range(13),
)
def test_bad_matrix_files_are_refused(data, message):
    with pytest.raises(InputError, match=message):
        read_matrix(Source("m", data), PLAIN)
