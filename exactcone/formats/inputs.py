"""An input file of any kind, with the record of it that a certificate keeps."""

import hashlib
import os
from dataclasses import asdict, replace
from typing import TYPE_CHECKING, Any, NamedTuple

from exactcone.cones.representation import Representation
from exactcone.exact.errors import InputError
from exactcone.exact.numbers import Column, Matrix
from exactcone.formats.names import match_names
from exactcone.formats.source import Source
from exactcone.formats.tables.options import TableOptions
from exactcone.scores.domains.metrics import Metrics

if TYPE_CHECKING:
    from exactcone.formats.tables.metric_table import MetricTable


class Loaded(NamedTuple):
    """Metrics, any published scores beside them, and the ``about`` of their certificate."""

    metrics: Metrics
    published: dict[str, Column]
    warnings: tuple[str, ...]
    about: dict[str, Any]


def digest(source: Source) -> str:
    return hashlib.sha256(source.data).hexdigest()


def given_options(options: TableOptions) -> dict[str, Any]:
    """Those options that differ from their defaults, as JSON values."""
    defaults = asdict(TableOptions())
    return {
        k: list(v) if isinstance(v, tuple) else v
        for k, v in asdict(options).items()
        if v != defaults[k]
    }


def record(source: Source, options: TableOptions) -> dict[str, Any]:
    """The file's name and digest, and the options that it was read with."""
    name = os.path.basename(source.name)
    return {"input": {"name": name, "sha256": digest(source), "options": given_options(options)}}


def _kind(source: Source) -> str:
    """``model``, ``cdd`` or ``table``: by the name where it tells, and else by the content."""
    suffix = os.path.splitext(source.name)[1].lower()
    if suffix in (".csv", ".tsv", ".xlsx", ".npy", ".json"):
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


def load_matrix(source: Source, options: TableOptions) -> tuple[Matrix, int, tuple[str, ...]]:
    """The rows, their width, and warnings. A line of an ``.ext`` file adds its opposite."""
    if _kind(source) != "cdd":
        from exactcone.formats.matrices import read_matrix

        notes: list[str] = []
        rows = read_matrix(source, options, notes)
        return rows, len(rows[0]), tuple(notes)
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
    return (*(row[1:] for row in given.rows), *opposites), given.dimension, warnings


def load_metrics(source: Source, options: TableOptions) -> Loaded:
    kind, about = _kind(source), record(source, options)
    if kind == "table":
        from exactcone.formats.tables.metric_table import read_table

        return from_table(read_table(source, options), about)
    warnings: tuple[str, ...] = ()
    if kind == "model":
        from exactcone.formats.models.files import read_model

        metrics = read_model(source, options.encoding)
    else:
        region, warnings = load_polyhedron(source, options)
        metrics = Metrics(numbered(region.dimension), frozenset(), region, domain="convex")
    return Loaded(directed(metrics, options, source.name), {}, warnings, about)


def from_table(table: "MetricTable", about: dict[str, Any]) -> Loaded:
    about = about | {"ignored": list(table.ignored), "dropped": table.dropped}
    return Loaded(table.metrics, table.published, table.warnings, about)


def numbered(count: int) -> tuple[str, ...]:
    return tuple(f"x{j + 1}" for j in range(count))


def directed(metrics: Metrics, options: TableOptions, where: str) -> Metrics:
    """A model's metrics with ``--lower-is-better`` applied. The other options are for tables."""
    flags = {
        "--columns": options.columns,
        "--score-column": options.score_columns,
        "--id": options.id,
    }
    if unusable := [flag for flag, value in flags.items() if value]:
        raise InputError(f"{where}: {unusable[0]} applies only to a table")
    lower = match_names(
        options.lower_is_better, metrics.names, option="--lower-is-better", where=where
    )
    return replace(metrics, lower_is_better=metrics.lower_is_better | set(lower))
