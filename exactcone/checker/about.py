"""Where a certificate says it came from."""

from typing import Any

from exactcone.checker.core import reading as read

# The optional keys of ``table``, each with the format version that added it.
_ADDED = {"reading": 3, "messages": 4}
_LISTS = ("columns", "lower_is_better", "score_columns", "where", "missing_values")
_LISTS_FROM_VERSION_4 = ("exclude", "levels")
_ROLES = (
    "numbers",
    "formulas",
    "values",
    "compared",
    "present",
    "key",
    "names",
    "times",
    "entities",
)
_NOTATIONS = ("ranks", "bands", "truths", "durations", "amounts", "marked")
_POSITIONS = ("unquoted", "header", "qualifiers", "short", "skipped", "labels", "footnotes")


def check_about(about: Any, version: int) -> None:
    """Check the shape of ``about``. None of it is a claim, so nothing else is checked."""
    added = ["table"] if version > 1 and read.has(about, "table") else []
    producer, source, ignored, dropped, *tables = read.fields(
        about, "producer", "input", "ignored", "dropped", *added
    )
    read.texts([producer, *read.items(ignored)])
    read.count(dropped)
    if source is not None:
        name, digest, options = read.fields(source, "name", "sha256", "options")
        read.texts([name, digest])
        _check_options(options, version)
    for table in tables:
        _check_table(table, version)
        is_once = (source is None) != (table["options"] is None)
        read.require(is_once, "the options must be recorded once: with the file, or else the table")


def _check_options(options: Any, version: int) -> None:
    lists = _LISTS + _LISTS_FROM_VERSION_4 if version >= 4 else _LISTS
    read.require(isinstance(options, dict), "expected an object of options")
    for key, value in options.items():
        read.texts(value if key in lists else [value])


def _check_table(table: Any, version: int) -> None:
    added = [key for key, since in _ADDED.items() if version >= since and read.has(table, key)]
    stacked, options, id_column, left_out, warnings, alerts, *_ = read.fields(
        table, "stacked", "options", "id", "left_out", "warnings", "alerts", *added
    )
    _check_options({} if options is None else options, version)
    for file in read.items(stacked):
        read.texts(read.fields(file, "name", "sha256"))
    read.texts(["" if id_column is None else id_column, *read.items(warnings), *read.items(alerts)])
    for omission in read.items(left_out):
        reason, count, rows = read.fields(omission, "reason", "count", "rows")
        read.choice(reason, "layout", "where", "missing", "unscored")
        read.require(len(read.texts(rows)) <= read.count(count), "more rows named than left out")
    if "reading" in added:
        files, columns = read.fields(table["reading"], "files", "columns")
        _check_columns(columns)
        for file in read.items(files):
            _check_layout(file)
    for message in read.items(table.get("messages", [])):
        _check_message(message)


def _check_message(parts: Any) -> None:
    """Each part is text, or an option that the message names."""
    for part in read.items(parts):
        if not isinstance(part, str):
            flag, value = read.fields(part, "flag", "value")
            read.texts([flag, "" if value is None else value])


def _check_layout(layout: Any) -> None:
    sheet, encoding, delimiter, columns, *positions = read.fields(
        layout, "sheet", "encoding", "delimiter", "columns", *_POSITIONS
    )
    read.texts([each for each in (sheet, encoding, delimiter) if each is not None])
    _check_columns(columns)
    for listed in positions:
        read.require(all(map(read.count, read.items(listed))), "lines and columns count from 1")


def _check_columns(columns: Any) -> None:
    for column in read.items(columns):
        role, name, occurrence, decimal, notation, gaps = read.fields(
            column, "role", "name", "occurrence", "decimal", "notation", "gaps"
        )
        read.texts([name, *read.items(gaps)])
        read.count(occurrence)
        read.require(role in _ROLES, "unknown role of a column")
        read.require(decimal in (None, ".", ","), "unknown decimal mark")
        read.require(notation is None or notation in _NOTATIONS, "unknown notation")
