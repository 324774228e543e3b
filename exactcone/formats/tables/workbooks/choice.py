"""Which format a workbook has, and which of its sheets is read."""

import io
import re
import warnings
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from exactcone.documents.messages import Message, refusal
from exactcone.exact.errors import InputError
from exactcone.exact.limits import MAX_FILE_BYTES
from exactcone.exact.shapes import LayoutRecord
from exactcone.formats.names import listing, suggestion
from exactcone.formats.source import Source
from exactcone.formats.tables.earlier_rules import Rules, rules_of
from exactcone.formats.tables.options import TableOptions
from exactcone.formats.tables.raw_table import RawTable
from exactcone.formats.tables.spellings import is_number
from exactcone.formats.tables.workbooks.pages import Cells, Page, in_days, raw_table_of, text_of

_ZIP = b"PK\x03\x04"
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_FRONT_MATTER = (
    r"(?i)[\W\d_]*(cover|title|(table of )?contents|toc|read ?_?me|about|info(rmation)?|notes"
    r"|intro(duction)?|metadata|legend|codebook|methodology|disclaimer)( ?(page|sheet))?\W*"
)


def is_workbook(source: Source) -> bool:
    """Whether the content is a spreadsheet program's own, whatever the file is called."""
    return source.data.startswith((_ZIP, _OLD_OFFICE))


def workbook_table(
    source: Source, options: TableOptions, recorded: LayoutRecord | None
) -> RawTable:
    """The sheet that the options or the record name, or else the first visible table."""
    try:
        with warnings.catch_warnings():
            # openpyxl warns of styles and extensions that it drops, and none affects a value.
            warnings.simplefilter("ignore")
            return _choose(source, options, recorded)
    except (InputError, MemoryError, ImportError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:
        # A damaged file can raise almost anything, and a panic in calamine is no Exception.
        cause = str(error).partition("\n")[0][:200]
        kind = "xlsx or ods" if source.data.startswith(_ZIP) else "xls"
        raise InputError(f"{source.name}: is not a readable {kind} workbook ({cause})") from None


def _pages(source: Source, rules: Rules) -> list[Page]:
    from zipfile import ZipFile

    from exactcone.formats.tables.workbooks import ods, xls, xlsx

    if source.data.startswith(_OLD_OFFICE):
        return _calamine_pages(source.data, xls.scan(source.data, rules))
    with ZipFile(io.BytesIO(source.data)) as archive:
        # zipfile never unpacks more than a member declares.
        if sum(member.file_size for member in archive.infolist()) > MAX_FILE_BYTES:
            raise InputError(f"{source.name}: unpacks to more than {MAX_FILE_BYTES // 2**20} MiB")
        names = archive.namelist()
        if "[Content_Types].xml" in names and "xl/workbook.bin" not in names:
            return xlsx.pages(source.data, archive, rules)
        if "mimetype" in names and b"opendocument.spreadsheet" in archive.read("mimetype"):
            if b"encryption-data" in archive.read("META-INF/manifest.xml"):
                raise ValueError("it has a password")
            with archive.open("content.xml") as content:
                return _calamine_pages(source.data, ods.scan(source.name, content, rules.ods_text))
    raise InputError(
        f"{source.name}: is an archive but no xlsx or ods workbook;"
        " unpack it, or save it as .xlsx or CSV"
    )


def _choose(source: Source, options: TableOptions, recorded: LayoutRecord | None) -> RawTable:
    rules = rules_of(options.version)
    pages = _pages(source, rules)

    def read(page: Page, notes: tuple[str, ...]) -> RawTable:
        where = f"{source.name}, sheet {page.title!r}"
        raw = raw_table_of(where, page.read(where), notes, doubt_zeros=rules.doubts_zeros)
        return replace(raw, title=page.title)

    if (wanted := options.sheet) is not None:
        known = {str(i): page for i, page in enumerate(pages, 1)}
        known |= {page.title.strip().casefold(): page for page in pages}
        if (page := known.get(str(wanted).strip().casefold())) is None:
            hint = suggestion(str(wanted), [page.title for page in pages])
            raise refusal("{}: {--sheet} {!r} matches no sheet; {}", source.name, wanted, hint)
        return read(page, ())
    if recorded:
        if (page := next((p for p in pages if p.title == recorded["sheet"]), None)) is None:
            raise InputError(f"{source.name}: has no sheet {recorded['sheet']!r}")
        return read(page, ())
    visible = [page for page in pages if page.visible] or pages
    best, most = None, -1
    front_matter = [page for page in visible if re.fullmatch(_FRONT_MATTER, page.title)]
    late = front_matter if rules.tries_front_matter_last else []
    for page in sorted(visible, key=late.__contains__):
        if page in late and most > 1:
            break
        others = [each.title for each in visible if each is not page]
        note = Message(
            "read sheet {!r} and not {}; {--sheet} chooses another", page.title, listing(others)
        )
        raw = read(page, (note,) if others else ())
        found = sum(any(map(is_number, row)) for row in raw.rows[:100])
        # A cover sheet often has a number or two, such as a year.
        if found > most:
            best, most = raw, found
        if most > 2:
            break
    if best is None:
        raise InputError(f"{source.name}: has no worksheet")
    return best


def _calamine_pages(data: bytes, scanned: Sequence[Cells]) -> list[Page]:
    """The sheets of an xls or ods workbook, given for each what calamine does not tell.

    calamine shows errors as gaps, and says nothing of formulas or hidden rows. How it is asked for
    merged cells depends on its version. It also takes at once all the memory that a sheet could
    need, so the scan must have checked the sizes.
    """
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    return [
        Page(
            about.name,
            about.visible == SheetVisibleEnum.Visible,
            partial(_read_values, book, i, cells),
        )
        for i, (about, cells) in enumerate(zip(book.sheets_metadata, scanned, strict=True))
        if about.typ == SheetTypeEnum.WorkSheet
    ]


def _read_values(book: Any, index: int, cells: Cells, where: str) -> Cells:
    sheet = book.get_sheet_by_index(index)
    for number, row in enumerate(sheet.to_python(skip_empty_area=False), 1):
        known = cells.rows.get(number, ())
        cells.rows[number] = [text_of(in_days(value)) for value in row]
        for j, text in enumerate(known):
            if text:
                cells.put(number, j, text)
    return cells
