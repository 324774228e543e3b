"""The cells of one sheet of an xlsx workbook."""

import io
import warnings
from collections.abc import Iterator
from contextlib import closing
from typing import Any

from exactcone.exact.errors import InputError
from exactcone.exact.limits import MAX_FILE_BYTES, check_size
from exactcone.formats.names import listing, suggestion
from exactcone.formats.source import Source
from exactcone.formats.tables.grid import Grid
from exactcone.formats.tables.parsed_columns import UNCALCULATED
from exactcone.formats.tables.spellings import Typed, is_number

_ZIP = b"PK\x03\x04"
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"


def is_workbook(source: Source) -> bool:
    """Whether the content is a spreadsheet program's own, whatever the file is called."""
    return source.data.startswith((_ZIP, _OLD_OFFICE))


def workbook_grid(source: Source, sheet: str | None) -> Grid:
    """The sheet with this name or position, or else the first visible one that holds a table."""
    if source.data.startswith(_OLD_OFFICE):
        raise InputError(
            f"{source.name}: is an old .xls workbook or has a password; save it as .xlsx or CSV"
        )
    try:
        _check_archive(source)
        with warnings.catch_warnings():
            # openpyxl warns of styles and extensions that it drops, and none affects a value.
            warnings.simplefilter("ignore")
            with closing(_open(source, values=True)) as book:
                return _choose(source, book.worksheets, sheet)
    except (InputError, MemoryError):
        raise
    except Exception as error:
        # A damaged archive surfaces as almost any exception of zipfile, zlib or an XML parser.
        cause = str(error).partition("\n")[0][:200]
        raise InputError(f"{source.name}: is not a readable xlsx workbook ({cause})") from None


def _check_archive(source: Source) -> None:
    from zipfile import ZipFile

    with ZipFile(io.BytesIO(source.data)) as archive:
        # zipfile never unpacks more than a member declares.
        if sum(member.file_size for member in archive.infolist()) > MAX_FILE_BYTES:
            raise InputError(f"{source.name}: unpacks to more than {MAX_FILE_BYTES // 2**20} MiB")
        names = archive.namelist()
    if "[Content_Types].xml" not in names or "xl/workbook.bin" in names:
        raise InputError(
            f"{source.name}: is an archive but no xlsx workbook;"
            " unpack it, or save it as .xlsx or CSV"
        )


def _open(source: Source, *, values: bool) -> Any:
    from openpyxl import load_workbook

    file = io.BytesIO(source.data)
    return load_workbook(file, read_only=True, data_only=values, keep_links=False)


def _choose(source: Source, sheets: list[Any], wanted: str | None) -> Grid:
    titles = [sheet.title for sheet in sheets]
    if wanted is not None:
        known = {str(i): sheet for i, sheet in enumerate(sheets, 1)}
        known |= {sheet.title.strip().casefold(): sheet for sheet in sheets}
        if (sheet := known.get(str(wanted).strip().casefold())) is None:
            hint = suggestion(str(wanted), titles)
            raise InputError(f"{source.name}: --sheet {wanted!r} matches no sheet; {hint}")
        return _read(source, sheet, ())
    visible = [sheet for sheet in sheets if sheet.sheet_state == "visible"] or sheets
    best, most = None, -1
    for sheet in visible:
        others = [each.title for each in visible if each is not sheet]
        note = f"read sheet {sheet.title!r} and not {listing(others)}; --sheet chooses another"
        grid = _read(source, sheet, (note,) if others else ())
        found = sum(any(map(is_number, row)) for row in grid.rows[:100])
        # A cover sheet often has a number or two, such as a year.
        if found > most:
            best, most = grid, found
        if most > 2:
            break
    if best is None:
        raise InputError(f"{source.name}: has no worksheet")
    return best


def _read(source: Source, sheet: Any, notes: tuple[str, ...]) -> Grid:
    where = f"{source.name}, sheet {sheet.title!r}"
    rows: dict[int, list[str]] = {}
    valueless: dict[int, list[int]] = {}
    for number, cells in _rows(where, sheet):
        rows[number] = [_text(cell.value) for cell in cells]
        # Only cells that the file mentions have a row; a formula that gave "" has the type "str".
        if empty := [
            j
            for j, cell in enumerate(cells)
            if cell.value is None and cell.data_type == "n" and hasattr(cell, "row")
        ]:
            valueless[number] = empty
    if valueless:
        with closing(_open(source, values=False)) as book:
            for number, cells in _rows(where, book[sheet.title]):
                for j in valueless.get(number, ()):
                    if cells[j].data_type == "f":
                        rows[number][j] = UNCALCULATED
    rows = {number: row for number, row in rows.items() if "".join(row).strip()}
    width = max(map(len, rows.values()), default=0)
    padded = [row + [""] * (width - len(row)) for row in rows.values()]
    return Grid(where, padded, list(rows), None, notes)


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


def _text(value: Any) -> str:
    if isinstance(value, float):
        # Spreadsheets show 15 significant digits; any beyond are left over from binary arithmetic.
        return Typed(format(value, ".15g"))
    if type(value) is int:
        return Typed(value)
    return "" if value is None else str(value)
