"""The columns of nested lists, numpy arrays, sympy matrices and pandas frames."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from numbers import Rational, Real
from typing import Any

from exactcone.exact.errors import InputError
from exactcone.exact.limits import check_size
from exactcone.exact.numbers import rational, show
from exactcone.formats.tables.parsed_columns import ParsedColumn, read_cells
from exactcone.formats.tables.spellings import Typed
from exactcone.formats.tables.table import Field, InputTable


def is_frame(value: Any) -> bool:
    """Whether the value is a pandas frame, found out without importing pandas."""
    return hasattr(value, "iloc") and hasattr(value, "columns")


def is_row(value: Any) -> bool:
    """Whether the value is an ordered collection of entries."""
    ordered = not isinstance(value, str | bytes | Mapping | set | frozenset)
    return ordered and isinstance(value, Iterable) and getattr(value, "ndim", 1) > 0


def table_of_frame(frame: Any, where: str = "the frame") -> InputTable:
    """A frame's columns with their names and its index. Floats are their shortest decimals."""
    rows, columns = frame.shape
    _check_shape(where, rows, columns)
    fields = tuple(_series_field(_label(name), series) for name, series in frame.items())
    index = tuple(map(_label, frame.index))
    return InputTable(where, fields, range(1, rows + 1), index=index)


def table_of_rows(
    rows: Any, names: Sequence[str] | None, shortest: bool, where: str = "the rows"
) -> InputTable:
    """The columns of a two-dimensional array or of equally long lists."""
    # A subclass of ndarray is read as lists: a masked array has gaps, and a matrix has no flat
    # columns.
    if type(rows).__name__ == "ndarray" and rows.dtype.kind in "iuf":
        if rows.ndim != 2:
            raise InputError(f"{where}: expected 2 dimensions, found {rows.ndim}")
        _check_shape(where, *rows.shape)
        fields = [_array_field(column, shortest) for column in rows.T.copy()]
    else:
        fields = [_object_field(column, shortest) for column in _transpose(rows, where)]
    given = [f"x{j + 1}" for j in range(len(fields))] if names is None else list(map(str, names))
    if len(given) != len(fields):
        raise InputError(f"{where}: there are {len(given)} names for {len(fields)} columns")
    named = tuple(
        replace(field, name=name, named=names is not None)
        for field, name in zip(fields, given, strict=True)
    )
    return InputTable(where, named, range(1, len(fields[0].cells) + 1))


def _check_shape(where: str, rows: int, columns: int) -> None:
    if not rows or not columns:
        raise InputError(f"{where}: expected at least one row and one column")
    check_size(where, rows, columns)


def _label(key: Any) -> str:
    return " ".join(map(str, key)).strip() if isinstance(key, tuple) else str(key)


def _transpose(rows: Any, where: str) -> Iterable[tuple[Any, ...]]:
    if hasattr(rows, "tolist"):
        rows = rows.tolist()
    if not is_row(rows):
        raise InputError(f"{where}: expected a list of rows, found {type(rows).__name__}")
    listed: list[list[Any]] = []
    for number, row in enumerate(rows, 1):
        if not is_row(row):
            raise InputError(f"{where}, row {number}: expected a list of numbers")
        listed.append(list(row))
        width, found = len(listed[0]), len(listed[-1])
        if found != width:
            raise InputError(f"{where}, row {number}: has {found} entries, but row 1 has {width}")
        check_size(where, number, width)
    _check_shape(where, len(listed), len(listed[0]) if listed else 0)
    return zip(*listed, strict=True)


def _series_field(name: str, series: Any) -> Field:
    absent = series.isna().tolist()
    kind = series.dtype.kind
    if kind in "iu" and not any(absent):
        digits = series.tolist()
        return Field(name, digits, reading=ParsedColumn(digits, [0] * len(digits)))
    if kind == "f":
        exact_type = getattr(series.dtype, "numpy_dtype", None)
        values = series.to_numpy(dtype=exact_type, na_value=float("nan"))
        return replace(_array_field(values, shortest=True), name=name)
    cells = [
        "" if gone else str(value) if isinstance(value, bool) else _text(value, shortest=True)
        for value, gone in zip(series.tolist(), absent, strict=True)
    ]
    return Field(name, cells)


def _array_field(values: Any, shortest: bool) -> Field:
    import numpy as np

    if values.dtype.kind != "f":
        digits = values.tolist()
        return Field("", digits, reading=ParsedColumn(digits, [0] * len(digits)))
    if shortest:
        texts = map(repr, values.tolist()) if values.itemsize == 8 else map(str, values)
        cells = [text.removesuffix(".0") for text in texts]
        return Field("", cells, reading=read_cells(cells, "."))
    if values.itemsize > 8 or not np.isfinite(values).all():
        return _object_field(list(values), shortest)
    fractions, exponents = np.frexp(values.astype(np.float64))
    mantissas = np.ldexp(fractions, 53).astype(np.int64)
    # Without their trailing zero bits, whole numbers and halves stay short.
    zeros = np.maximum(np.frexp(mantissas & -mantissas)[1] - 1, 0)
    places = np.where(mantissas == 0, 0, 53 - exponents - zeros)
    reading = ParsedColumn((mantissas >> zeros).tolist(), places.tolist(), base=2)
    return Field("", values, reading=reading)


def _object_field(values: Sequence[Any], shortest: bool) -> Field:
    types = set(map(type, values))
    if types <= {int, Fraction, float} and not (shortest and float in types):
        try:
            pairs = [value.as_integer_ratio() for value in values]
        except (ValueError, OverflowError):
            pairs = []
        # Longer numbers are read as text below, which checks them against the limits.
        if pairs and all(p.bit_length() + q.bit_length() < 4000 for p, q in pairs):
            divisors = {i: q for i, (_, q) in enumerate(pairs) if q != 1}
            reading = ParsedColumn([p for p, _ in pairs], [0] * len(pairs), divisors)
            return Field("", values, reading=reading)
    cells = [_text(value, shortest) for value in values]
    if any(issubclass(each, str) for each in types):
        return Field("", cells)
    return Field("", cells, reading=read_cells(cells, "."))


def _text(value: Any, shortest: bool) -> str:
    """A cell that reads back as the value, or that shows why the value is no number."""
    if value is None or isinstance(value, str):
        return value or ""
    inexact = isinstance(value, Real) and not isinstance(value, Rational)
    if isinstance(value, Decimal) or (shortest and inexact):
        return Typed(str(value).removesuffix(".0"))
    try:
        return Typed(show(rational(value, shortest=shortest)))
    except InputError:
        if isinstance(value, Rational):
            raise
        return "(a list)" if is_row(value) or isinstance(value, Mapping) else str(value)
