"""The weights of given scores, matched to the metrics by name."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from exactcone.checker.certificate import FORMAT
from exactcone.documents.messages import refusal
from exactcone.exact.errors import InputError
from exactcone.exact.numbers import Matrix, Number, excerpt
from exactcone.formats.exact_json import is_json, parse_json
from exactcone.formats.names import suggestion, tidy
from exactcone.formats.source import Source, decode, decoded
from exactcone.formats.tables.arrays import is_frame, is_row, table_of_frame, table_of_rows
from exactcone.formats.tables.column_choice import refuse_faults
from exactcone.formats.tables.decimal_marks import ColumnReader
from exactcone.formats.tables.identifiers import counts_rows, is_summary, names_entities
from exactcone.formats.tables.options import TableOptions
from exactcone.formats.tables.parsed_columns import check_bits
from exactcone.formats.tables.sheets import read_sheet
from exactcone.formats.tables.spellings import DASHES, is_number, is_text
from exactcone.formats.tables.table import Field, InputTable
from exactcone.formats.tables.workbooks.choice import is_workbook


@dataclass(frozen=True)
class Weights:
    """A row for each score and a column for each metric, applied to the values as written.

    ``names`` names the scores, where the input does. A saved design also tells for which metrics
    it took ``lower_is_better``, and whether it ``is_relaxed`` by a tolerance, a share or fills.
    """

    rows: Matrix
    names: tuple[str, ...] | None = None
    warnings: tuple[str, ...] = ()
    lower_is_better: frozenset[str] | None = None
    is_relaxed: bool = False


class _Positions:
    """Finds a metric by its name, or by a spelling that differs only in case and spacing."""

    def __init__(self, names: Sequence[str]) -> None:
        self.names = names
        self.exact = {name: j for j, name in enumerate(names)}
        self.loose: dict[str, int | None] = {}
        for j, name in enumerate(names):
            key = tidy(name).casefold()
            self.loose[key] = None if key in self.loose else j

    def get(self, name: str) -> int | None:
        return self.exact.get(name, self.loose.get(tidy(name).casefold()))

    def spread(self, where: str, columns: list[tuple[str, Sequence[Number]]], k: int) -> Matrix:
        """The k rows with these named columns, and zeros for the other metrics."""
        placed: dict[int, Sequence[Number]] = {}
        for name, values in columns:
            if (j := self.get(name)) is None:
                hint = suggestion(name, self.names)
                raise InputError(f"{where}: {excerpt(name)} is not one of the metrics; {hint}")
            if j in placed:
                raise InputError(f"{where}: the metric {excerpt(name)} is given twice")
            placed[j] = values
        return tuple(zip(*(placed.get(j, (0,) * k) for j in range(len(self.names))), strict=True))


def read_weights(source: Source, metric_names: Sequence[str], options: TableOptions) -> Weights:
    """The scores in a table or in JSON. A metric that is left out has weight 0.

    The options describe the table of metrics, so they only settle what this file leaves open.

    >>> read_weights(Source("s.csv", b"c,a\\n2,50%"), ["a", "b", "c"], TableOptions()).rows
    ((Fraction(1, 2), 0, 2),)
    """
    encoding = None
    if not is_workbook(source):
        encoding = _encoding(source, options.encoding)
        if is_json(source, encoding):
            return _from_json(source.name, parse_json(source, encoding), metric_names)
    table = read_sheet(source, TableOptions(encoding=encoding), set(metric_names))
    return _from_table(table, _Positions(metric_names), options.decimal_mark)


def weights_of(obj: Any, metric_names: Sequence[str], shortest: bool = False) -> Weights:
    """The scores in a list, an array, a mapping from names, a list of such, a series or a frame.

    >>> weights_of({"b": "1/2"}, ["a", "b"]).rows
    ((0, Fraction(1, 2)),)
    """
    return _from_object("the score", obj, metric_names, shortest)


def _encoding(source: Source, hint: str | None) -> str | None:
    """The hint, if the file is in no Unicode encoding and the hint can decode it."""
    with suppress(InputError):
        if hint is None or not decoded(source).guessed:
            return None
    with suppress(InputError):
        if "\n" in decode(source, hint).replace("\r", "\n"):
            return hint
    return None


def _designs_in(where: str, certificate: dict[str, Any]) -> dict[str, Any]:
    """The designs of a certificate, as ``design --json`` lists them."""
    try:
        names = certificate["problem"]["metrics"]
        lower = [names[j] for j in certificate["problem"]["lower_is_better"]]
        shared = {"metrics": names, "lower_is_better": lower}
        shared["fills"] = certificate["problem"].get("fills")
        return {"designs": [shared | each for each in certificate["claims"]["designs"]]}
    except (LookupError, TypeError):
        raise InputError(f"{where}: is a certificate, but holds no design") from None


def only_design(where: str, document: Any) -> Any:
    """The one design of a document that lists designs. Any other document stays as it is."""
    if not (isinstance(document, dict) and isinstance(designs := document.get("designs"), list)):
        return document
    if not designs:
        raise InputError(f"{where}: holds no design")
    if len(designs) > 1:
        raise refusal(
            "{}: holds {} designs; save one alone, from a design without {--all} or {--tradeoff}",
            where,
            len(designs),
        )
    return designs[0]


def _from_json(where: str, document: Any, metric_names: Sequence[str]) -> Weights:
    if isinstance(document, dict) and document.get("format") == FORMAT:
        document = _designs_in(where, document)
    document = only_design(where, document)
    if not (isinstance(document, dict) and isinstance(names := document.get("metrics"), list)):
        return _from_object(where, document, metric_names, False)
    rows = document.get("weights")
    if not isinstance(rows, list) or not all(isinstance(name, str) for name in names):
        raise InputError(f"{where}: expected names under 'metrics' and rows under 'weights'")
    positions = _Positions(metric_names)
    if not rows:
        return Weights(positions.spread(where, [(name, ()) for name in names], 0))
    table = table_of_rows(rows if is_row(rows[0]) else [rows], names, False, where)
    lower = document.get("lower_is_better")
    directions = frozenset(map(str, lower)) if isinstance(lower, list) else None
    is_relaxed = any(map(document.get, ("tolerance", "explain", "fills")))
    weights = _by_header(table, table.fields, positions, None)
    return replace(weights, lower_is_better=directions, is_relaxed=is_relaxed)


def _from_object(where: str, obj: Any, metric_names: Sequence[str], shortest: bool) -> Weights:
    positions = _Positions(metric_names)
    if hasattr(obj, "iloc"):
        frame = obj if is_frame(obj) else obj.to_frame().T
        down, across = (_count_metrics(axis, positions) for axis in frame.axes)
        frame = frame.T if down and not across else frame
        table = table_of_frame(frame, where)
        if _is_numbered([field.name for field in table.fields], positions):
            return _from_object(where, frame.to_numpy(), metric_names, True)
        weights = _from_table(table, positions, None)
        index = None if _is_numbered(table.index or (), _Positions(())) else table.index
        return replace(weights, names=weights.names or index)
    if isinstance(obj, Mapping):
        obj = [obj]
    elif type(obj).__name__ == "ndarray":
        obj = list(obj) if obj.ndim else None
    elif hasattr(obj, "tolist"):
        obj = obj.tolist()
    if not is_row(obj) or not (rows := list(obj)):
        raise InputError(f"{where}: expected weights, as a list or by the metrics' names")
    names = metric_names
    if all(isinstance(row, Mapping) for row in rows):
        keys = list(dict.fromkeys(key for row in rows for key in row))
        rows, names = [[row.get(key, 0) for key in keys] for row in rows], list(map(str, keys))
    else:
        rows = [list(row) for row in rows] if all(map(is_row, rows)) else [rows]
        if len(rows[0]) != len(names):
            raise InputError(f"{where}: has {len(rows[0])} weights for {len(names)} metrics")
    table = table_of_rows(rows, names, shortest, where)
    return _by_header(table, table.fields, positions, None)


def _count_metrics(labels: Any, positions: _Positions) -> int:
    return sum(positions.get(str(label)) is not None for label in labels)


def _is_numbered(labels: Sequence[str], positions: _Positions) -> bool:
    """Whether the labels are those that pandas makes up, and name no metric."""
    return all(label == str(i) and positions.get(label) is None for i, label in enumerate(labels))


def _from_table(table: InputTable, positions: _Positions, hint: str | None) -> Weights:
    first = table.fields[0]
    in_header = any(f.named and positions.get(f.name) is not None for f in table.fields)
    if not in_header:
        for field in table.fields if len(table.fields) > 1 else ():
            if _count_metrics(field.cells, positions):
                return _by_list(table, field, positions, hint)
        if len(table.fields) == 2 and all(is_text(str(cell)) for cell in first.cells):
            return _by_list(table, first, positions, hint)
    if not any(field.named for field in table.fields) and positions.get(first.name) is None:
        raise InputError(f"{table.where}: needs a header with the metrics' names above the weights")
    others = [field for field in table.fields if positions.get(field.name) is None]
    labels = [field for field in others if _is_label(field, field is first)] if in_header else []
    fields = [field for field in table.fields if not any(field is label for label in labels)]
    weights = _by_header(table, fields, positions, hint)
    named = next((field for field in labels if not counts_rows(field.cells)), None)
    names = tuple(map(tidy, map(str, named.cells))) if named else None
    doubts = [
        f"score {t} has no weight but 0" for t, row in enumerate(weights.rows, 1) if not any(row)
    ]
    if names and len(names) > 1 and is_summary(names[-1]):
        doubts.append(f"the row {names[-1]!r} looks like a summary but is used as a score")
    return Weights(weights.rows, names, (*weights.warnings, *doubts))


def _is_label(field: Field, is_first: bool) -> bool:
    cells = [str(cell) for cell in field.cells]
    if is_first and (not field.named or names_entities(field.name)):
        return True
    return any(map(is_text, cells)) and not any(map(is_number, cells))


def _by_header(
    table: InputTable, fields: Sequence[Field], positions: _Positions, hint: str | None
) -> Weights:
    columns, warnings = _read_columns(table, fields, hint)
    named = [(field.name, values) for field, values in zip(fields, columns, strict=True)]
    return Weights(positions.spread(table.where, named, len(table.numbers)), None, warnings)


def _by_list(table: InputTable, names: Field, positions: _Positions, hint: str | None) -> Weights:
    """A row for each metric, and a column for each score, to the right of the names if any is."""
    start = next(j for j, field in enumerate(table.fields) if field is names) + 1
    after = table.fields[start:] or table.fields[-2:-1]
    fields = [field for field in after if not _is_label(field, False)] or after[:1]
    columns, warnings = _read_columns(table, fields, hint)
    named: list[tuple[str, Sequence[Number]]] = [
        (tidy(str(cell)), [column[i] for column in columns]) for i, cell in enumerate(names.cells)
    ]
    if is_summary(named[-1][0]) and positions.get(named[-1][0]) is None:
        warnings += (f"skipped the row {named.pop()[0]!r}",)
    labels = tuple(field.name for field in fields) if len(fields) > 1 else None
    return Weights(positions.spread(table.where, named, len(fields)), labels, warnings)


def _read_columns(
    table: InputTable, fields: Sequence[Field], hint: str | None
) -> tuple[list[Sequence[Number]], tuple[str, ...]]:
    reader = ColumnReader(table, hint=hint)
    readings = [reader.read(field) for field in fields]
    for field, reading in zip(fields, readings, strict=True):
        refuse_faults(table, field, reading)
        for row in reading.missing:
            cell = str(field.cells[row]).strip()
            # A frame has NaN where a file has a blank.
            if cell and cell not in DASHES and not table.index:
                raise InputError(f"{table.place(field, row)}: {excerpt(cell)} is not a weight")
    check_bits(table.where, readings, common=False)
    return [reading.values() for reading in readings], (*table.warnings, *reader.warnings)
