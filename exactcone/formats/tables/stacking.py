"""Several files as one table: the rows of each, under the columns of the same name."""

import re
from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import accumulate

from exactcone.exact.errors import InputError
from exactcone.formats.names import listing
from exactcone.formats.tables.account import Alert, merged
from exactcone.formats.tables.decimal_marks import ColumnReader
from exactcone.formats.tables.grid import Field, Sheet, Tag
from exactcone.formats.tables.options import TableOptions

# The column of the files' names, for an option that asks for it.
FILE = "file"


def stacked(sheets: Sequence[Sheet], names: Sequence[str], options: TableOptions) -> Sheet:
    """The sheets one below the other. ``names`` are those of their files."""
    where = ", ".join(names[:3]) + (f" and {len(names) - 3} more" if len(names) > 3 else "")
    starts = [0, *accumulate(len(sheet.numbers) for sheet in sheets)]
    readers = [ColumnReader(sheet, options.decimal_mark) for sheet in sheets]
    columns = _matched(readers)
    for i, sheet in enumerate(sheets[1:], 1):
        if not any(i in column and min(column) < i for column in columns):
            ours, theirs = ([field.name for field in each.fields] for each in (sheet, sheets[0]))
            raise InputError(
                f"{sheet.where}: shares no column with the files before it, so it cannot be"
                f" stacked; it has {listing(ours, 5)}, and {names[0]} has {listing(theirs, 5)}"
            )
    fields = [_joined(column, sheets, names, starts) for column in columns]
    files = [name for name, sheet in zip(names, sheets, strict=True) for _ in sheet.numbers]
    if asks_for_files(options) and not any(field.name.casefold() == FILE for field in fields):
        fields.append(Field(FILE, files))
    tagged: dict[Tag, frozenset[int]] = {
        tag: frozenset(
            starts[i] + row for i, sheet in enumerate(sheets) for row in sheet.tagged[tag]
        )
        for tag in sheets[0].tagged
    }
    named = list(zip(names, sheets, readers, strict=True))
    return Sheet(
        where,
        tuple(fields),
        [number for sheet in sheets for number in sheet.numbers],
        "line" if all(sheet.unit == "line" for sheet in sheets) else "row",
        warnings=tuple(
            _in(name, warning)
            for name, sheet, reader in named
            for warning in (*sheet.warnings, *reader.warnings)
        ),
        files=files,
        tagged=tagged,
        left_out=merged(
            each._replace(rows=tuple(f"{row} of {name}" for row in each.rows))
            for name, sheet, _ in named
            for each in sheet.left_out
        ),
        ignored=tuple(dict.fromkeys(name for sheet in sheets for name in sheet.ignored)),
        layouts=tuple(sheet.layouts[0] | {"columns": sheet.decisions.record()} for sheet in sheets),
    )


def asks_for_files(options: TableOptions) -> bool:
    """Whether the files' names choose, group or order the rows."""
    chosen = any(re.match(rf"{FILE}\s*[=!<>≠≤≥]", condition) for condition in options.where)
    return chosen or FILE in (options.by, options.period)


def _in(name: str, warning: str) -> str:
    return type(warning)(f"in {name}, {warning}")


def _matched(readers: Sequence[ColumnReader]) -> list[dict[int, Field]]:
    """Each column's part in each file. Case matters only where a file's names differ in no more."""
    counts = [Counter(field.name.casefold() for field in each.sheet.fields) for each in readers]
    cased = {name for count in counts for name in count if count[name] > 1}
    columns: dict[tuple[str, int], dict[int, Field]] = {}
    for i, reader in enumerate(readers):
        seen: Counter[str] = Counter()
        for field in reader.sheet.fields:
            name = field.name if field.name.casefold() in cased else field.name.casefold()
            seen[name] += 1
            columns.setdefault((name, seen[name]), {})[i] = reader.settled(field)
    return list(columns.values())


def _joined(
    parts: dict[int, Field], sheets: Sequence[Sheet], names: Sequence[str], starts: list[int]
) -> Field:
    first, cells = parts[min(parts)], list[str]()
    for i, sheet in enumerate(sheets):
        cells += parts[i].cells if i in parts else [""] * len(sheet.numbers)
    warnings = [_in(names[i], warning) for i, part in parts.items() for warning in part.warnings]
    if lacking := [name for i, name in enumerate(names) if i not in parts]:
        absent = f"column {first.name!r} is not in {listing(lacking)}, where its values are missing"
        warnings.append(Alert(absent))
    return replace(
        first,
        cells=cells,
        aliases=tuple({a: 1 for part in parts.values() for a in (part.name, *part.aliases)}),
        warnings=tuple(warnings),
        places=_places(parts, sheets, starts),
        refusal=next((part.refusal for part in parts.values() if part.refusal), None),
    )


def _places(
    parts: dict[int, Field], sheets: Sequence[Sheet], starts: list[int]
) -> Callable[[int], str]:
    def place(row: int) -> str:
        i = bisect_right(starts, row) - 1
        if i in parts:
            return sheets[i].place(parts[i], row - starts[i])
        return f"{sheets[i].where}, which has no column {parts[min(parts)].name!r}"

    return place
