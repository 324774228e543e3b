"""The values of xls and ods workbooks, through calamine."""

import io
from collections.abc import Sequence
from functools import partial
from typing import Any

from exactcone.formats.tables.workbooks.pages import Cells, Page, in_days, text_of


def pages(data: bytes, scanned: Sequence[Cells]) -> list[Page]:
    """The sheets, given for each what calamine does not tell.

    calamine shows errors as gaps, and says nothing of formulas or hidden rows. How it is asked for
    merged cells depends on its version. It also takes at once all the memory that a sheet could
    need, so the scan must have checked the sizes.
    """
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    return [
        Page(about.name, about.visible == SheetVisibleEnum.Visible, partial(_read, book, i, cells))
        for i, (about, cells) in enumerate(zip(book.sheets_metadata, scanned, strict=True))
        if about.typ == SheetTypeEnum.WorkSheet
    ]


def _read(book: Any, index: int, cells: Cells, where: str) -> Cells:
    sheet = book.get_sheet_by_index(index)
    for number, row in enumerate(sheet.to_python(skip_empty_area=False), 1):
        known = cells.rows.get(number, ())
        cells.rows[number] = [text_of(in_days(value)) for value in row]
        for j, text in enumerate(known):
            if text:
                cells.put(number, j, text)
    return cells
