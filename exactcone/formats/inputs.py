"""An input file of any kind, with the record of it that a certificate keeps."""

from __future__ import annotations

import hashlib
import os
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple

from exactcone.cones.representation import Representation
from exactcone.documents.messages import refusal
from exactcone.exact.errors import InputError
from exactcone.exact.numbers import Matrix
from exactcone.exact.shapes import FileRecord
from exactcone.formats.loaded import Loaded
from exactcone.formats.names import match_names
from exactcone.formats.source import Source
from exactcone.formats.tables.account import Account
from exactcone.formats.tables.options import KEEPING_GAPS, TableOptions
from exactcone.scores.domains.metrics import Metrics

if TYPE_CHECKING:
    from exactcone.formats.tables.table import InputTable

_ABOUT_CELLS = ("header", "long", "missing_values", "exclude", "levels")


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
    return Account(_files([source]), options.given()).about()


def _files(sources: Sequence[Source]) -> tuple[FileRecord, ...]:
    pairs = zip(stacked_names(sources), sources, strict=True)
    return tuple({"name": name, "sha256": digest(source)} for name, source in pairs)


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
    options.refuse(source.name, reason, "by", "period", *KEEPING_GAPS)
    if _kind(source, options) != "cdd":
        from exactcone.formats.matrices import read_matrix

        rows, account = read_matrix(source, options)
        about = replace(account, files=_files([source])).about()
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
    return LoadedMatrix(rows, given.dimension, warnings, record(source, options))


def load_metrics(sources: Sequence[Source], options: TableOptions) -> Loaded:
    source, *others = sources
    if others or (kind := _kind(source, options)) == "table":
        from exactcone.formats.tables.metric_view import read_metrics

        return read_metrics(open_files(sources, options))
    warnings: tuple[str, ...] = ()
    if kind == "model":
        from exactcone.formats.models.files import read_model

        metrics = read_model(source, options.encoding)
    else:
        region, warnings = load_polyhedron(source, options)
        metrics = Metrics(numbered(region.dimension), frozenset(), region, domain="convex")
    account = Account(_files(sources), options.given(), warnings)
    return Loaded(directed(metrics, options, source.name), {}, account)


def open_files(sources: Sequence[Source], options: TableOptions) -> InputTable:
    """The table in one file, or the tables in several as one."""
    from exactcone.formats.tables.opening import open_file, open_stacked

    files = _files(sources)
    seen: dict[str, str] = {}
    for source, file in zip(sources, files, strict=True):
        if _kind(source, options) != "table":
            if len(sources) > 1:
                raise InputError(f"{source.name}: is no table, and only tables can be stacked")
            raise refusal(
                "{}: is no table, and formulas and {--score-column} need one", source.name
            )
        if (found := file["sha256"]) in seen:
            raise InputError(f"{source.name}: is the same as {seen[found]}; give each table once")
        seen[found] = source.name
    if len(sources) == 1:
        return replace(open_file(sources[0], options), sources=files)
    return replace(open_stacked(sources, stacked_names(sources), options), sources=files)


def stacked_names(sources: Sequence[Source]) -> list[str]:
    """The files' own names, or their whole paths if two have the same name."""
    names = [os.path.basename(source.name) for source in sources]
    return names if len(set(names)) == len(names) else [source.name for source in sources]


def numbered(count: int) -> tuple[str, ...]:
    return tuple(f"x{j + 1}" for j in range(count))


def directed(metrics: Metrics, options: TableOptions, where: str) -> Metrics:
    """A model's metrics with ``--lower-is-better`` applied. Options for tables are refused."""
    for_tables = ("columns", "score_columns", "id", "where", "by", "period", *KEEPING_GAPS)
    options.refuse(where, "applies only to a table", *for_tables, *_ABOUT_CELLS)
    lower = match_names(
        options.lower_is_better, metrics.names, option="--lower-is-better", where=where
    )
    return replace(metrics, lower_is_better=metrics.lower_is_better | set(lower))
