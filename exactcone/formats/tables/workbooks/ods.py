"""What an ods workbook's values do not show: errors, formulas, times, hiding and merging."""

import re
from collections.abc import Callable, Iterator
from datetime import datetime, timedelta
from fractions import Fraction
from itertools import product
from typing import IO, Any

from exactcone.exact.limits import MAX_COLUMNS, MAX_ROWS, check_size
from exactcone.formats.tables.parsed_columns import UNCALCULATED
from exactcone.formats.tables.raw_table import Merge
from exactcone.formats.tables.workbooks.pages import DAY_ZERO, Cells, is_day, text_of

TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
_DURATION = r"(-?)P(?:([0-9]{1,9})D)?T?(?:([0-9]{1,9})H)?(?:([0-9]{1,9})M)?(?:([0-9.]{1,30})S)?"
_PARAGRAPH = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}p"
# Such as #DIV/0!, #WERT!, #N/A or Err:502. A format can show a number as #1 or ###.
_ERROR = r"#[¡¿]?[^\W\d_][^\d]*(/0!)?|[A-Z][a-z]+ ?: ?[57][0-9]{2}"


def scan(where: str, content: IO[bytes], text_in: Callable[[Any], str]) -> list[Cells]:
    """For each sheet, what calamine does not tell. ``text_in`` gives the text of a cell's element.

    Sizes are checked on the way, since a few bytes can repeat a cell past every limit.
    """
    from defusedxml.ElementTree import iterparse  # type: ignore[import-untyped]

    sheets, cells = [], Cells()
    number = column = width = 0
    for _, element in iterparse(content):
        hidden = element.get(TABLE + "visibility", "visible") != "visible"
        if element.tag == TABLE + "table-column":
            start, column = column, column + _count(element, "columns-repeated")
            cells.hidden_columns.update(range(start, min(column, MAX_COLUMNS)) if hidden else ())
        elif element.tag == TABLE + "table-row":
            numbers = range(number + 1, number + 1 + _count(element, "rows-repeated"))
            number = numbers[-1]
            check_size(where, number if number > 2 * MAX_ROWS else 0, 0)
            for columns, cell in _filled(where, element):
                width = max(width, columns.stop)
                check_size(where, number, width)
                _note(cells, numbers, columns, cell, text_in(cell))
                cells.hidden_rows.update(numbers if hidden else ())
            element.clear()
        elif element.tag == TABLE + "table":
            # A table without a name is no sheet, but the saved values of a link to another program.
            if TABLE + "name" in element.attrib:
                sheets.append(cells)
            cells, number, column, width = Cells(), 0, 0, 0
    return sheets


def _count(element: Any, what: str) -> int:
    return max(1, int(element.get(f"{TABLE}number-{what}", 1)))


def _filled(where: str, row: Any) -> Iterator[tuple[range, Any]]:
    column = 0
    for cell in row:
        start, column = column, column + _count(cell, "columns-repeated")
        check_size(where, 0, column)
        if len(cell) or any(key.startswith((_OFFICE, TABLE + "formula")) for key in cell.attrib):
            yield range(start, column), cell


def _note(cells: Cells, numbers: range, columns: range, cell: Any, text: str) -> None:
    """Note a cell that is repeated over these rows and columns."""
    down, across = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
    if down > 1 or across > 1:
        top, left = numbers.start, columns.start
        cells.merges.append(Merge(range(top, top + down), range(left, left + across)))
    formula = cell.get(TABLE + "formula")
    if cell.get(_OFFICE + "time-value"):
        cells.times.update(columns)
    for number, column in product(numbers, columns) if formula or text else ():
        if formula:
            cells.formulas[column].append(number)
        if text:
            cells.put(number, column, text)


def stored_text(cell: Any) -> str:
    """The cell's number or error, whatever its format or comment. Text is left to calamine."""
    formula, value = cell.get(TABLE + "formula"), cell.get(_OFFICE + "value")
    paragraphs = cell.findall(_PARAGRAPH)
    shown = "".join(text for each in paragraphs for text in each.itertext()).strip()
    # Older programs do not mark an error, and store 0 or no number for it.
    unmarked = formula and not float(value or 0) and re.fullmatch(_ERROR, shown)
    if unmarked or cell.get(CALC + "value-type") == "error":
        return shown if shown.startswith("#") else "#VALUE!"
    kind = cell.get(_OFFICE + "value-type")
    if value and kind not in ("string", "date"):
        return text_of(float(value))
    if (date := cell.get(_OFFICE + "date-value", "")).startswith(("1899-12", "1900-0")):
        days = (datetime.fromisoformat(date).replace(tzinfo=None) - DAY_ZERO) / timedelta(days=1)
        return "" if is_day(days) else text_of(days)
    if formula and not paragraphs and not any(key.endswith("value") for key in cell.attrib):
        return UNCALCULATED
    return duration_in_days(cell)


def duration_in_days(cell: Any) -> str:
    """The cell's time or duration as a number of days, or "" if it has none."""
    if not (duration := re.fullmatch(_DURATION, cell.get(_OFFICE + "time-value", ""))):
        return ""
    sign, *parts = duration.groups()
    days = sum(Fraction(p or 0) / n for p, n in zip(parts, (1, 24, 1440, 86400), strict=True))
    return text_of(float(-days if sign else days))
