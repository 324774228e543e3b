"""Lines that are wrapped in quotes as a whole, such as ``"4,""Elm, Upper"",99.0"``.

A spreadsheet program saves them so after opening a file with another delimiter than its own.
"""

import csv
from collections import Counter
from collections.abc import Collection
from dataclasses import replace

from exactcone.formats.tables.raw_table import RawTable
from exactcone.formats.tables.spellings import is_number

# How many rows are looked at to find a table's width: enough to outnumber any titles above it.
_SAMPLE = 200


def find_quoted(raw: RawTable) -> list[int]:
    """The numbers of the lines whose only cell holds a whole row of the table."""
    inner = {i: cells for i, row in enumerate(raw.rows) if (cells := _inside(row, raw))}
    # A sentence has a space after each comma, and a row of a table has none.
    inner = {i: cells for i, cells in inner.items() if not any(c.startswith(" ") for c in cells)}
    if not inner:
        return []
    sample = [
        row if is_number(row[0]) else inner.get(i, row) for i, row in enumerate(raw.rows[:_SAMPLE])
    ]
    widths = Counter(len(row) for row in sample if any(map(is_number, row)))
    width = max(widths, key=widths.__getitem__, default=0)
    return [
        raw.numbers[i]
        for i, cells in inner.items()
        if len(cells) == width and (len(raw.rows[i]) == 1 or _is_no_value(raw.rows[i][0], cells))
    ]


def _is_no_value(text: str, cells: list[str]) -> bool:
    """Whether the text holds a row's numbers, and so is not one name or number before gaps."""
    return not is_number(text) and sum(map(is_number, cells)) > 1


def _inside(row: list[str], raw: RawTable) -> list[str]:
    """The cells within a row's only cell, if there are several."""
    if raw.delimiter in (None, " ") or raw.delimiter not in row[0] or any(row[1:]):
        return []
    try:
        (cells,) = csv.reader([row[0]], delimiter=raw.delimiter, strict=True)
    except csv.Error:
        return []
    return cells if len(cells) > 1 else []


def unquoted(raw: RawTable, lines: Collection[int]) -> RawTable:
    """The table with these lines split into their cells."""
    if not lines:
        return raw
    wanted = set(lines)
    rows = list(raw.rows)
    split = []
    for i, number in enumerate(raw.numbers):
        if number in wanted and "".join(cells := _inside(rows[i], raw)).strip():
            rows[i] = cells
            split.append(number)
    if not split:
        return raw
    which = f"line {split[0]} is"
    if len(split) > 1:
        which = f"{len(split):,} lines, from line {split[0]} on, are"
    warning = f"{which} wrapped in quotes; what is inside them was read as a row"
    return replace(raw, rows=rows, unquoted=split, warnings=(*raw.warnings, warning))
