"""The sheets of an xlsx workbook, through openpyxl, which tells errors and formulas from gaps."""

import io
import re
from collections.abc import Iterator
from functools import partial
from typing import Any
from zipfile import ZipFile

from exactcone.exact.limits import MAX_COLUMNS, check_size
from exactcone.formats.tables.earlier_rules import Rules
from exactcone.formats.tables.parsed_columns import UNCALCULATED
from exactcone.formats.tables.raw_table import Merge
from exactcone.formats.tables.workbooks.pages import (
    REGIONAL_FORMATS,
    Cells,
    Page,
    Shown,
    in_days,
    meaning_of,
    text_of,
)

_TRUE = rb"""=\s*["'](?:1|true)["']"""
# A formula's end, and then no value, or zero.
_DOUBTFUL = rb"(?:</(?:\w+:)?f>|<(?:\w+:)?f\b[^<>]*/>)(?!\s*<(?:\w+:)?v>-?[0.]*[1-9])"


def pages(data: bytes, archive: ZipFile, rules: Rules) -> list[Page]:
    """The worksheets of the workbook, which ``archive`` has opened as a zip file."""
    book = _open(data, values=True)
    styles = _keep_as_stored(book, rules) if book.worksheets else {}
    # openpyxl takes this to be true wherever a file is silent.
    parts = (archive.read(name) for name in archive.namelist() if name.endswith("workbook.xml"))
    stale = any(re.search(rb"\bfullCalcOnLoad\s*" + _TRUE, part) for part in parts)
    return [
        Page(
            sheet.title,
            sheet.sheet_state == "visible",
            partial(_read, data, sheet, stale, rules, styles),
        )
        for sheet in book.worksheets
    ]


def _open(data: bytes, *, values: bool) -> Any:
    from openpyxl import load_workbook

    return load_workbook(io.BytesIO(data), read_only=True, data_only=values, keep_links=False)


def _keep_as_stored(book: Any, rules: Rules) -> dict[int, Shown]:
    """Stop openpyxl from converting dates and times, and return what each such style shows.

    It would round a time, and make a date of a number that cannot be one.
    """
    from openpyxl.cell.read_only import ReadOnlyCell

    styles: dict[int, Shown] = {}
    for index, style in enumerate(book._cell_styles):
        if index in book._date_formats:
            cell = ReadOnlyCell(book.worksheets[0], 1, 1, None, style_id=index)
            if shown := rules.xlsx_shown_as(cell.number_format or ""):
                styles[index] = shown
        elif rules.knows_regional_formats and style.numFmtId in REGIONAL_FORMATS:
            styles[index] = REGIONAL_FORMATS[style.numFmtId]
    book._date_formats.difference_update(styles)
    return styles


def _read(
    data: bytes, sheet: Any, stale: bool, rules: Rules, styles: dict[int, Shown], where: str
) -> Cells:
    from openpyxl.utils.datetime import from_excel

    cells, valueless = Cells(stale=stale), set()
    for number, row in _rows(where, sheet):
        values = [cell.value for cell in row]
        if rules.xlsx_times_as_days and any(cell.data_type == "d" for cell in row):
            values = list(map(in_days, values))
        for j, cell in enumerate(row) if styles else ():
            if type(cell.value) not in (int, float):
                continue
            meaning = meaning_of(cell.value, styles.get(cell._style_id, "number"))
            if meaning == "time":
                cells.times.add(j)
            elif meaning == "date":
                values[j] = from_excel(cell.value, sheet.parent.epoch)
        cells.rows[number] = list(map(text_of, values))
        # A formula that gave "" has the type "str".
        if None in values:
            valueless |= {
                (number, j)
                for j, cell in enumerate(row)
                if cell.value is None and cell.data_type == "n" and hasattr(cell, "row")
            }
    with sheet._get_source() as part:
        xml = part.read()
    _find_layout(xml, cells)
    if re.search(_DOUBTFUL, xml):
        for number, row in _rows(where, _open(data, values=False)[sheet.title]):
            for j in (j for j, cell in enumerate(row) if cell.data_type == "f"):
                cells.formulas[j].append(number)
                if (number, j) in valueless:
                    cells.put(number, j, UNCALCULATED)
    return cells


def _rows(where: str, sheet: Any) -> Iterator[tuple[int, Any]]:
    # The declared size is often wrong, and would cut rows off.
    sheet.reset_dimensions()
    count = width = 0
    for number, cells in enumerate(sheet.iter_rows(), 1):
        check_size(where, number, 0)
        if cells:
            count, width = count + 1, max(width, len(cells))
            check_size(where, count, width)
            yield number, cells


def _find_layout(xml: bytes, cells: Cells) -> None:
    """What is hidden and what is merged, which openpyxl's streaming reader passes over."""
    from openpyxl.utils import range_boundaries

    number = 0
    for name, text in re.findall(rb"<(?:\w+:)?(row|col|mergeCell)\b([^<>]*)>", xml):
        given = dict(re.findall(rb"""([\w:]+)\s*=\s*["']([^"']*)""", text))
        hidden = given.get(b"hidden") in (b"1", b"true")
        if name == b"row":
            number = int(float(given.get(b"r", number + 1)))
            if hidden or given.get(b"ht") == b"0":
                cells.hidden_rows.add(number)
        elif name == b"col" and (hidden or given.get(b"width") == b"0"):
            first, last = int(given[b"min"]), min(int(given[b"max"]), MAX_COLUMNS)
            cells.hidden_columns.update(range(max(first - 1, 0), last))
        elif name == b"mergeCell":
            left, top, right, bottom = range_boundaries(given[b"ref"].decode())
            if left and top and right and bottom:
                cells.merges.append(Merge(range(top, bottom + 1), range(left - 1, right)))
