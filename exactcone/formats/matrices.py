"""Matrices from tables, JSON, npy files and Python objects."""

import io
from dataclasses import replace
from typing import Any

from exactcone.exact.errors import InputError
from exactcone.exact.limits import check_size
from exactcone.exact.numbers import Matrix
from exactcone.formats.exact_json import is_json, parse_json
from exactcone.formats.names import listing
from exactcone.formats.source import Source
from exactcone.formats.tables.account import Account
from exactcone.formats.tables.arrays import is_frame, table_of_frame, table_of_rows
from exactcone.formats.tables.column_choice import choose
from exactcone.formats.tables.opening import narrowed
from exactcone.formats.tables.options import TableOptions
from exactcone.formats.tables.parsed_columns import check_bits
from exactcone.formats.tables.sheets import read_sheet
from exactcone.formats.tables.table import InputTable
from exactcone.formats.tables.workbooks.choice import is_workbook


def read_matrix(source: Source, options: TableOptions) -> tuple[Matrix, Account]:
    """The rows of a table, of a JSON list or of an npy file, told apart by their content.

    >>> read_matrix(Source("m.txt", b"1 0\\n1/2 -3"), TableOptions())[0]
    ((1, 0), (Fraction(1, 2), -3))
    """
    columns = options.columns
    if source.data.startswith(b"\x93NUMPY"):
        table = table_of_rows(_load_npy(source), None, False, source.name)
    elif _holds_json(source, options):
        table = table_of_rows(_json_rows(source, options), None, False, source.name)
        columns = columns or ("*",)
    else:
        table = read_sheet(source, options)
    return _matrix(replace(table, options=options), columns)


def _holds_json(source: Source, options: TableOptions) -> bool:
    if options.recorded:
        return not options.recorded["files"]
    return not is_workbook(source) and is_json(source, options.encoding)


def matrix_of(rows: Any, shortest: bool = False) -> Matrix:
    """The rows of nested lists, a numpy array, a sympy matrix or a pandas frame.

    A binary float means its exact value, but its shortest decimal in a frame or with ``shortest``.
    """
    where = "the matrix"
    if is_frame(rows):
        return _matrix(table_of_frame(rows, where), ())[0]
    # No warning could say that a column was taken for labels, so every column must be numbers.
    return _matrix(table_of_rows(rows, None, shortest, where), ("*",))[0]


def _matrix(table: InputTable, columns: tuple[str, ...]) -> tuple[Matrix, Account]:
    table = narrowed(replace(table, all_numeric=True))
    choice = choose(table, replace(table.options, columns=columns, score_columns=()))
    readings, account = list(choice.metrics.values()), choice.account(choice.id)
    check_bits(table.where, readings, common=False)
    warnings = list(account.warnings)
    if choice.ignored == table.fields[:1] and not (columns or table.pinned):
        warnings.append("the first column was taken to label the rows, and is not in the matrix")
    elif account.ignored:
        used, ignored = listing(list(choice.metrics), 50), listing(account.ignored, 50)
        warnings.append(f"columns used: {used}; ignored: {ignored}")
    if account.dropped:
        total = len(table.numbers)
        warnings.append(f"dropped {account.dropped:,} of {total:,} rows for missing values")
    rows = tuple(zip(*(reading.values() for reading in readings), strict=True))
    return rows, replace(account, warnings=tuple(warnings))


def _json_rows(source: Source, options: TableOptions) -> Any:
    rows = parse_json(source, options.encoding)
    if not isinstance(rows, list):
        raise InputError(f"{source.name}: expected a list of rows, such as [[1, 0], [2, 3]]")
    for number, row in enumerate(rows, 1):
        if isinstance(row, list) and bool in set(map(type, row)):
            raise InputError(f"{source.name}, row {number}: true and false are not numbers")
    return rows


def _load_npy(source: Source) -> Any:
    import numpy as np
    from numpy.lib import format as npy

    file = io.BytesIO(source.data)
    try:
        first = npy.read_magic(file) == (1, 0)
        read_header = npy.read_array_header_1_0 if first else npy.read_array_header_2_0
        shape, by_column, dtype = read_header(file)
    except Exception:
        # numpy parses the header as Python text, which can fail in many ways.
        raise InputError(f"{source.name}: the header of the npy file is damaged") from None
    if dtype.kind not in "biuf":
        raise InputError(f"{source.name}: holds {dtype} values, not integers or floats")
    if len(shape) != 2 or min(shape) < 1:
        raise InputError(f"{source.name}: expected rows and columns, found the shape {shape}")
    check_size(source.name, *shape)
    count = shape[0] * shape[1]
    if len(source.data) - file.tell() < count * dtype.itemsize:
        raise InputError(f"{source.name}: ends before the {count:,} numbers that it declares")
    values = np.frombuffer(source.data, dtype, count, file.tell())
    return values.reshape(tuple(map(int, shape)), order="F" if by_column else "C")
