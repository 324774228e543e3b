"""Several files as one table: the rows of each, under the columns of the same name."""

import re
from bisect import bisect_right
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate

from exactcone.exact.errors import InputError
from exactcone.formats.names import listing
from exactcone.formats.tables.account import Alert, merged
from exactcone.formats.tables.decimal_marks import ColumnReader
from exactcone.formats.tables.options import TableOptions
from exactcone.formats.tables.table import Field, InputTable, Tag

# The column of the files' names, for an option that asks for it.
FILE = "file"


def stacked(
    tables: Sequence[InputTable], names: Sequence[str], options: TableOptions
) -> InputTable:
    """The tables one below the other. ``names`` are those of their files."""
    where = ", ".join(names[:3]) + (f" and {len(names) - 3} more" if len(names) > 3 else "")
    starts = [0, *accumulate(len(table.numbers) for table in tables)]
    readers = [_reader(table, options, i) for i, table in enumerate(tables)]
    columns = _matched(readers)
    for i, table in enumerate(tables[1:], 1):
        if not any(i in column and min(column) < i for column in columns):
            ours, theirs = table.names, tables[0].names
            raise InputError(
                f"{table.where}: shares no column with the files before it, so it cannot be"
                f" stacked; it has {listing(ours, 5)}, and {names[0]} has {listing(theirs, 5)}"
            )
    fields = [_joined(column, tables, names, starts) for column in columns]
    files = [name for name, table in zip(names, tables, strict=True) for _ in table.numbers]
    if asks_for_files(options) and not any(field.name.casefold() == FILE for field in fields):
        fields.append(Field(FILE, files))
    tagged: dict[Tag, frozenset[int]] = {
        tag: frozenset(
            starts[i] + row for i, table in enumerate(tables) for row in table.tagged[tag]
        )
        for tag in tables[0].tagged
    }
    named = list(zip(names, tables, readers, strict=True))
    return InputTable(
        where,
        tuple(fields),
        [number for table in tables for number in table.numbers],
        "line" if all(table.unit == "line" for table in tables) else "row",
        warnings=tuple(
            f"in {name}, " + warning
            for name, table, reader in named
            for warning in (*table.warnings, *reader.warnings)
        ),
        files=files,
        tagged=tagged,
        left_out=merged(
            each._replace(rows=tuple(f"{row} of {name}" for row in each.rows))
            for name, table, _ in named
            for each in table.left_out
        ),
        ignored=tuple(dict.fromkeys(name for table in tables for name in table.ignored)),
        layouts=tuple(
            table.layouts[0] | {"columns": reader.decisions.record()} for _, table, reader in named
        ),
    )


def _reader(table: InputTable, options: TableOptions, position: int) -> ColumnReader:
    """The reader of one file, whose decisions a certificate records beside that file's layout."""
    if options.recorded:
        layout = options.recorded["files"][position]
        options = replace(options, recorded={"files": [layout], "columns": layout["columns"]})
    return ColumnReader(replace(table, options=options))


def asks_for_files(options: TableOptions) -> bool:
    """Whether the files' names choose, group or order the rows."""
    chosen = any(re.match(rf"{FILE}\s*[=!<>≠≤≥]", condition) for condition in options.where)
    return chosen or FILE in (options.by, options.period)


def _matched(readers: Sequence[ColumnReader]) -> list[dict[int, Field]]:
    """For each column of the stacked table, its part in each file, by the file's position.

    Names match regardless of case, unless one file has two that differ only by case.
    """
    counts = [Counter(field.name.casefold() for field in each.table.fields) for each in readers]
    cased = {name for count in counts for name in count if count[name] > 1}
    columns: dict[tuple[str, int], dict[int, Field]] = {}
    for i, reader in enumerate(readers):
        seen: Counter[str] = Counter()
        for field in reader.table.fields:
            name = field.name if field.name.casefold() in cased else field.name.casefold()
            seen[name] += 1
            columns.setdefault((name, seen[name]), {})[i] = reader.settled(field)
    return list(columns.values())


def _joined(
    parts: dict[int, Field], tables: Sequence[InputTable], names: Sequence[str], starts: list[int]
) -> Field:
    first, cells = parts[min(parts)], list[str]()
    for i, table in enumerate(tables):
        cells += parts[i].cells if i in parts else [""] * len(table.numbers)
    warnings = [
        f"in {names[i]}, " + warning for i, part in parts.items() for warning in part.warnings
    ]
    if lacking := [name for i, name in enumerate(names) if i not in parts]:
        absent = "column {!r} is not in {}, where its values are missing"
        warnings.append(Alert(absent, first.name, listing(lacking)))

    def place(row: int) -> str:
        i = bisect_right(starts, row) - 1
        if i in parts:
            return tables[i].place(parts[i], row - starts[i])
        return f"{tables[i].where}, which has no column {first.name!r}"

    return replace(
        first,
        cells=cells,
        aliases=tuple({a: 1 for part in parts.values() for a in (part.name, *part.aliases)}),
        warnings=tuple(warnings),
        places=place,
        refusal=next((part.refusal for part in parts.values() if part.refusal), None),
    )
