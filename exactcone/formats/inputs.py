"""An input file of any kind, with the record of it that a certificate keeps."""

from __future__ import annotations

import hashlib
import os
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

from exactcone.cones.representation import Representation
from exactcone.exact.errors import InputError
from exactcone.exact.numbers import Column, Matrix, Number
from exactcone.exact.shapes import FileRecord, LeftOutRecord, TableRecord
from exactcone.formats.names import match_names
from exactcone.formats.source import Source
from exactcone.formats.tables.account import Account, Alert, LeftOut, leave_out
from exactcone.formats.tables.options import TableOptions
from exactcone.scores.domains.metrics import DroppedScore, Metrics, Periods, Points, ScoreName

if TYPE_CHECKING:
    from exactcone.formats.tables.metric_table import MetricTable
    from exactcone.formats.tables.opening import OpenTable

T = TypeVar("T")
_ABOUT_CELLS = ("header", "long", "missing_values")


class Loaded(NamedTuple):
    """Metrics, any published scores beside them, and the ``about`` of their certificate."""

    metrics: Metrics
    published: dict[ScoreName, Column]
    warnings: tuple[str, ...]
    about: dict[str, Any]
    dropped_scores: tuple[DroppedScore, ...] = ()

    def scored_by(self, weights: Sequence[Sequence[Number]]) -> Loaded:
        """Without the rows that have no metric of nonzero weight in one of these scores.

        A score whose weights are all zero is 0 on every row, and costs none.
        """
        points = self.metrics.region
        if not isinstance(points, Points) or not points.gaps:
            return self
        gone: set[int] = set()
        for row in filter(any, weights):
            weighted = (gaps for gaps, weight in zip(points.gaps, row, strict=True) if weight)
            gone |= frozenset.intersection(*weighted)
        if not gone:
            return self
        if len(gone) == len(points):
            raise InputError("no row has a value in a metric of nonzero weight for every score")
        labels, table = self.metrics.labels or (), self.about["table"]
        added = leave_out((), "unscored", sorted(gone), labels.__getitem__)
        about = self.about | {
            "dropped": self.about["dropped"] + len(gone),
            "table": table | {"left_out": table["left_out"] + _left_out(added)},
        }
        return self._on([row for row in range(len(points)) if row not in gone], points, about)

    def _on(self, rows: Sequence[int], points: Points, about: dict[str, Any]) -> Loaded:
        def kept(values: Sequence[T]) -> tuple[T, ...]:
            return tuple(values[row] for row in rows)

        def column(whole: Column) -> Column:
            return replace(whole, numerators=kept(whole.numerators))

        gaps = tuple(frozenset(i for i, r in enumerate(rows) if r in each) for each in points.gaps)
        labels, groups, periods = self.metrics.labels, self.metrics.groups, self.metrics.periods
        if periods:
            periods = Periods(*periods[:2], kept(periods.positions), kept(periods.entities))
        metrics = replace(
            self.metrics,
            region=Points(tuple(map(column, points.columns)), gaps if any(gaps) else ()),
            labels=labels and kept(labels),
            groups=groups and groups._replace(values=kept(groups.values)),
            periods=periods,
        )
        published = {name: column(each) for name, each in self.published.items()}
        return Loaded(metrics, published, self.warnings, about)


class Opened(NamedTuple):
    """An open table, with the ``options`` as they were given and the record of its ``files``."""

    table: OpenTable
    options: TableOptions
    files: Sequence[FileRecord] = ()

    def about(self, account: Account) -> dict[str, Any]:
        """The ``about`` of a certificate, once the table has been read."""
        about = {"input": {**self.files[0], "options": self.options.given()}} if self.files else {}
        accounted = _accounted(about, account, self.options)
        accounted["table"]["stacked"] = list(self.files[1:])
        return accounted

    def loaded(self, table: MetricTable | None = None) -> Loaded:
        """The metrics of the open table, unless they have been read already."""
        from exactcone.formats.tables.metric_table import metric_table

        table = table or metric_table(self.table)
        warnings = tuple(map(str, table.warnings))
        return Loaded(
            table.metrics, table.published, warnings, self.about(table), table.dropped_scores
        )


class LoadedMatrix(NamedTuple):
    """Rows, their width, and the ``about`` of their certificate."""

    rows: Matrix
    width: int
    warnings: tuple[str, ...]
    about: dict[str, Any]


def digest(source: Source) -> str:
    return hashlib.sha256(source.data).hexdigest()


def record(source: Source, options: TableOptions) -> dict[str, Any]:
    """The file's name and digest, and the options that it was read with."""
    name = os.path.basename(source.name)
    return {"input": {"name": name, "sha256": digest(source), "options": options.given()}}


def _accounted(about: dict[str, Any], account: Account, options: TableOptions) -> dict[str, Any]:
    """The record of a file, if there is one, with what reading its table left out."""
    table: TableRecord = {
        "stacked": [],
        "options": None if about else options.given(),
        "id": account.id,
        "left_out": _left_out(account.left_out),
        "warnings": [each for each in account.warnings if not isinstance(each, Alert)],
        "alerts": [str(each) for each in account.warnings if isinstance(each, Alert)],
    }
    if account.reading and options.version > 2:
        table["reading"] = account.reading
    return about | {"ignored": list(account.ignored), "dropped": account.dropped, "table": table}


def _left_out(omissions: Sequence[LeftOut]) -> list[LeftOutRecord]:
    return [{"reason": why, "count": count, "rows": list(rows)} for why, count, rows in omissions]


def _kind(source: Source, options: TableOptions) -> str:
    """``model``, ``cdd`` or ``table``: by the name where it tells, and else by the content."""
    suffix = os.path.splitext(source.name)[1].lower()
    if options.recorded or suffix in (".csv", ".tsv", ".xlsx", ".xls", ".ods", ".npy", ".json"):
        return "table"
    if suffix in (".ine", ".ext", ".toml"):
        return "model" if suffix == ".toml" else "cdd"
    from exactcone.formats.cdd.files import looks_like_cdd

    if looks_like_cdd(source):
        return "cdd"
    lines = (
        source.data[:10_000]
        .replace(b"\0", b"")
        .replace(b" ", b"")
        .lstrip(b"\xef\xbb\xbf\xff\xfe")
        .splitlines()
    )
    return "model" if any(line.startswith(b"metrics=[") for line in lines) else "table"


def load_polyhedron(
    source: Source, options: TableOptions
) -> tuple[Representation, tuple[str, ...]]:
    from exactcone.formats.cdd.files import read_cdd

    file = read_cdd(source, options.encoding)
    return file.representation, file.warnings


def matrix_in(source: Source, options: TableOptions) -> LoadedMatrix:
    """The matrix in a file. A line of an ``.ext`` file adds its opposite."""
    reason = "says which rows to compare in their scores, so it does not apply to a matrix"
    options.refuse(source.name, reason, "by", "period", "pairwise")
    about = record(source, options)
    if _kind(source, options) != "cdd":
        from exactcone.formats.matrices import read_matrix

        rows, account = read_matrix(source, options)
        about = _accounted(about, account, options)
        return LoadedMatrix(rows, len(rows[0]), account.warnings, about)
    options.refuse(source.name, "applies only to a table", "where", *_ABOUT_CELLS)
    given, warnings = load_polyhedron(source, options)
    if given.kind == "H":
        raise InputError(
            f"{source.name}: holds inequalities, not rays; `convert` turns them into rays"
        )
    if point := next((i + 1 for i, row in enumerate(given.rows) if row[0] and any(row[1:])), None):
        raise InputError(
            f"{source.name}, row {point}: is a point, but a cone has only rays and its apex"
        )
    opposites = [tuple(-x for x in given.rows[i][1:]) for i in sorted(given.linearity)]
    rows = (*(row[1:] for row in given.rows), *opposites)
    return LoadedMatrix(rows, given.dimension, warnings, about)


def load_metrics(sources: Sequence[Source], options: TableOptions) -> Loaded:
    source, *others = sources
    if others or (kind := _kind(source, options)) == "table":
        return open_files(sources, options).loaded()
    about = record(source, options)
    warnings: tuple[str, ...] = ()
    if kind == "model":
        from exactcone.formats.models.files import read_model

        metrics = read_model(source, options.encoding)
    else:
        region, warnings = load_polyhedron(source, options)
        metrics = Metrics(numbered(region.dimension), frozenset(), region, domain="convex")
    return Loaded(directed(metrics, options, source.name), {}, warnings, about)


def open_files(sources: Sequence[Source], options: TableOptions) -> Opened:
    """The table in one file, or the tables in several as one."""
    from exactcone.formats.tables.opening import open_file, open_stacked

    seen: dict[str, str] = {}
    for source in sources:
        if _kind(source, options) != "table":
            need = (
                "only tables can be stacked"
                if len(sources) > 1
                else "formulas and --score-column need one"
            )
            raise InputError(f"{source.name}: is no table, and {need}")
        if (found := digest(source)) in seen:
            raise InputError(f"{source.name}: is the same as {seen[found]}; give each table once")
        seen[found] = source.name
    names = stacked_names(sources)
    files: list[FileRecord] = [{"name": n, "sha256": d} for n, d in zip(names, seen, strict=True)]
    if len(sources) == 1:
        return Opened(open_file(sources[0], options), options, files)
    return Opened(open_stacked(sources, names, options), options, files)


def stacked_names(sources: Sequence[Source]) -> list[str]:
    """What stacked files are called. Editions often have one name, each in a folder of its own."""
    names = [os.path.basename(source.name) for source in sources]
    return names if len(set(names)) == len(names) else [source.name for source in sources]


def numbered(count: int) -> tuple[str, ...]:
    return tuple(f"x{j + 1}" for j in range(count))


def directed(metrics: Metrics, options: TableOptions, where: str) -> Metrics:
    """A model's metrics with ``--lower-is-better`` applied. The other options are for tables."""
    for_tables = ("columns", "score_columns", "id", "where", "by", "period", "pairwise")
    options.refuse(where, "applies only to a table", *for_tables, *_ABOUT_CELLS)
    lower = match_names(
        options.lower_is_better, metrics.names, option="--lower-is-better", where=where
    )
    return replace(metrics, lower_is_better=metrics.lower_is_better | set(lower))
