"""Whatever a file holds, its reader gives a well-formed result or an InputError."""

import csv
import io
import json
from contextlib import suppress
from fractions import Fraction

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from exactcone.exact.errors import InputError
from exactcone.formats.matrices import read_matrix
from exactcone.formats.source import Source
from exactcone.formats.tables.options import TableOptions
from exactcone.formats.weights import read_weights
from proofs_tests.formats.tables.replaying import read_and_replay
from proofs_tests.formats.tables.shorthand import read_table
from proofs_tests.formats.tables.test_arrays import npy
from proofs_tests.formats.tables.test_tables import values
from proofs_tests.formats.tables.test_workbooks import saved

CELLS = st.sampled_from(
    [
        *("a", "b", "id", "Total", "", " ", "NA", "#", "# c", "#REF!", "(kg)", '"', '"1,5"', "```"),
        *("0", "1", "-2", "2020", "1.5", "1,5", "1.234", "1,234", "1/3", "1/0", "5%", "$4", "(3)"),
        *("1e5", "1e99999", "9" * 700, "inf", "−1", "１", "sep=", "Source: x"),
        *("1st", "=2", "4-5", "TRUE", "1:30", "$1M", "World", "NORTH", "Rank", "Q1 2030", "(1)"),
    ]
) | st.text(max_size=3)
TABLES = st.builds(
    lambda rows, delimiter, newline: newline.join(map(delimiter.join, rows)),
    st.lists(st.lists(CELLS, max_size=4), max_size=5)
    | st.lists(st.lists(CELLS, min_size=2, max_size=2), max_size=4),
    st.sampled_from(",;\t| "),
    st.sampled_from(["\n", "\r\n", "\r"]),
)
KEYS = st.sampled_from(["a", "b", "metrics", "weights", "designs"])
DOCUMENTS = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | CELLS,
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(KEYS, inner, max_size=3),
)
PATTERNS = st.lists(st.sampled_from(["a", "*", "a,b", "x1", "[", ""]), max_size=1).map(tuple)
OPTIONS = st.just(TableOptions()) | st.builds(
    TableOptions,
    columns=PATTERNS,
    lower_is_better=PATTERNS,
    score_columns=PATTERNS,
    id=st.sampled_from([None, "a", ""]),
    missing=st.sampled_from(["error", "drop", "pairwise"]),
    where=st.lists(st.sampled_from(["a>0", "b!=a", "a=", "x1<2030-01-01"]), max_size=1).map(tuple),
    by=st.sampled_from([None, None, "b"]),
    period=st.sampled_from([None, None, "id", "x1"]),
    header=st.sampled_from([None, None, "1", "2-3", "none"]),
    long=st.sampled_from([None, None, "a,b", "x1,x2"]),
    delimiter=st.sampled_from([None, ",", "tab", "space", "|"]),
    decimal=st.sampled_from([None, ".", ","]),
    encoding=st.sampled_from([None, "latin-1", "utf-16", "idna"]),
)
BINARY_FILES = [saved(S=[["a", "b"], [1, 2.5]]), npy(np.eye(2))]


def read_every_way(data, options):
    source = Source("f", data)
    with suppress(InputError):
        metrics = read_and_replay(source, options).metrics
        assert len(set(metrics.names)) == len(metrics.region.columns) > 0
        assert {len(column) for column in metrics.region.columns} == {len(metrics.labels)} != {0}
    with suppress(InputError):
        (width,) = {len(row) for row in read_matrix(source, options)[0]}
        assert width > 0
    with suppress(InputError):
        assert all(len(row) == 2 for row in read_weights(source, ["a", "b"], options).rows)


@given(st.binary(max_size=60), OPTIONS)
def test_any_bytes(data, options):
    read_every_way(data, options)


@given(TABLES, st.sampled_from(["utf-8", "utf-16", "cp1252"]), OPTIONS)
def test_anything_like_a_table(text, encoding, options):
    read_every_way(text.encode(encoding, "replace"), options)


@given(DOCUMENTS)
def test_any_json(document):
    read_every_way(json.dumps(document).encode(), TableOptions())


@given(st.sampled_from(BINARY_FILES), st.integers(0, 10_000), st.binary(max_size=3))
def test_damaged_binary_files(data, position, patch):
    position %= len(data)
    read_every_way(data[:position] + patch + data[position + 1 :], TableOptions())


@given(
    st.lists(st.tuples(*[st.decimals(-(10**7), 10**7, places=2)] * 2), min_size=1, max_size=5),
    st.sampled_from(",;\t|"),
    st.sampled_from([",.", ".,", " ,", "'."]),
    st.sampled_from(["", "Results\n\n"]),
)
def test_written_numbers_read_back(rows, delimiter, marks, title):
    file = io.StringIO()
    local = str.maketrans(",.", marks)
    written = [[f"{x:,f}".translate(local) for x in row] for row in rows]
    csv.writer(file, delimiter=delimiter).writerows([["a", "b"], *written])
    table = read_table(Source("f", (title + file.getvalue()).encode()), TableOptions())
    assert list(zip(*values(table).values(), strict=True)) == [
        tuple(map(Fraction, row)) for row in rows
    ]
