"""Where a certificate says it came from."""

from typing import Any

from exactcone.checker.core import reading as read


def check_about(about: Any, version: int) -> None:
    """Only the shape is checked: none of it is a claim."""
    added = ["table"] if version > 1 and read.has(about, "table") else []
    producer, source, ignored, dropped, *tables = read.fields(
        about, "producer", "input", "ignored", "dropped", *added
    )
    read.texts([producer, *read.items(ignored)])
    read.count(dropped)
    if source is not None:
        name, digest, options = read.fields(source, "name", "sha256", "options")
        read.texts([name, digest])
        _check_options(options)
    for table in tables:
        _check_table(table)


def _check_options(options: Any) -> None:
    read.require(isinstance(options, dict), "expected an object of options")
    for value in options.values():
        read.texts(value if isinstance(value, list) else [value])


def _check_table(table: Any) -> None:
    stacked, options, id_column, left_out, warnings, alerts = read.fields(
        table, "stacked", "options", "id", "left_out", "warnings", "alerts"
    )
    _check_options({} if options is None else options)
    for file in read.items(stacked):
        read.texts(read.fields(file, "name", "sha256"))
    read.texts(["" if id_column is None else id_column, *read.items(warnings), *read.items(alerts)])
    for omission in read.items(left_out):
        reason, count, rows = read.fields(omission, "reason", "count", "rows")
        read.choice(reason, "layout", "where", "missing", "unscored")
        read.require(len(read.texts(rows)) <= read.count(count), "more rows named than left out")
