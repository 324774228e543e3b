"""What an xls workbook's values do not show: errors, formulas, times, hiding and merging."""

import io
import struct
from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import NamedTuple

from exactcone.formats.tables.earlier_rules import Rules
from exactcone.formats.tables.parsed_columns import UNCALCULATED
from exactcone.formats.tables.raw_table import Merge
from exactcone.formats.tables.workbooks.pages import (
    DAY_ZERO,
    REGIONAL_FORMATS,
    Cells,
    Shown,
    meaning_of,
    shown_as,
    text_of,
)

_BOF, _EOF, _SHEET, _PASSWORD, _STRINGS, _SIZE = 0x809, 0x0A, 0x85, 0x2F, 0xFC, 0x200
_ROW, _COLUMNS, _MERGES, _FORMULA, _BOOLEAN_OR_ERROR = 0x208, 0x7D, 0xE5, 0x06, 0x205
_NUMBER, _PACKED, _PACKED_ROW = 0x203, 0x27E, 0xBD
_TEXTS = (0x204, 0xD6, 0xFD)
_CELLS = {_FORMULA, _BOOLEAN_OR_ERROR, _NUMBER, _PACKED, _PACKED_ROW, *_TEXTS}
_FORMAT, _STYLE, _FROM_1904 = 0x41E, 0xE0, 0x22
# The formats that a file need not spell out, by their numbers.
_BUILT_IN: dict[int, Shown] = {
    **dict.fromkeys((14, 15, 16, 17, 22), "date"),
    **dict.fromkeys((18, 19, 20, 21, 45, 46, 47), "time"),
}
_EXCEL_97 = b"\x00\x06"
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 42: "#N/A"}
_MOST_ROWS, _MOST_COLUMNS = 65_536, 256


def scan(data: bytes, rules: Rules) -> list[Cells]:
    """For each sheet, what calamine does not tell. A ``ValueError`` says what is wrong."""
    stream, sheets = _workbook_stream(data), []
    if any(kind == _PASSWORD for kind, _ in _records(stream, 0)):
        raise ValueError("it has a password")
    styles = _styles(stream, rules)
    for kind, body in _records(stream, 0):
        if kind == _STRINGS and int.from_bytes(body[4:8], "little") > len(stream):
            raise ValueError("it declares more text than it holds")
        if kind == _SHEET:
            start = int.from_bytes(body[:4], "little")
            sheets.append(cells := _scan_sheet(stream, start))
            _put_stored_numbers(cells, _records(stream, start), styles, rules)
    return sheets


class _Styles(NamedTuple):
    """What each style shows, by its index, and the day that has the number 0.

    Which of the ``regional`` styles calamine knows as dates depends on its version.
    """

    shown: dict[int, Shown]
    regional: set[int]
    day_zero: datetime


def _styles(stream: bytes, rules: Rules) -> _Styles:
    formats, numbers, day_zero = dict(_BUILT_IN), [], DAY_ZERO
    for kind, body in _records(stream, 0):
        if kind == _STYLE:
            numbers.append(int.from_bytes(body[2:4], "little"))
        elif kind == _FORMAT:
            if stream[4:6] != _EXCEL_97:
                text = body[3:].decode("latin-1")
            else:
                text = body[5:].decode("utf-16-le" if body[4] & 1 else "latin-1", "replace")
            formats[int.from_bytes(body[:2], "little")] = shown_as(text)
        elif kind == _FROM_1904 and any(body):
            day_zero = datetime(1904, 1, 1)
    styles = _Styles({}, set(), day_zero)
    for index, number in enumerate(numbers):
        if number in formats:
            styles.shown[index] = formats[number]
        elif number in REGIONAL_FORMATS:
            styles.regional.add(index)
            if rules.knows_regional_formats:
                styles.shown[index] = REGIONAL_FORMATS[number]
    return styles


def _put_stored_numbers(
    cells: Cells, records: Iterator[tuple[int, bytes]], styles: _Styles, rules: Rules
) -> None:
    """Put each number into its cell, except for the dates that calamine is sure to know.

    calamine would make a time or a date of other numbers too, and lose their sign or their days.
    """
    for kind, body in records:
        for offset, (style, value) in enumerate(_numbers_in(kind, body)):
            if not rules.xls_stored_numbers and style not in styles.regional:
                continue
            row, first = struct.unpack_from("<HH", body)
            meaning = meaning_of(value, styles.shown.get(style, "number"))
            if meaning != "date":
                cells.put(row + 1, first + offset, text_of(value))
            elif style in styles.regional:
                moment = styles.day_zero + timedelta(seconds=round(value * 86_400))
                cells.put(row + 1, first + offset, str(moment).removesuffix(" 00:00:00"))
            if meaning == "time":
                cells.times.add(first + offset)


def _numbers_in(kind: int, body: bytes) -> list[tuple[int, float]]:
    """The style and the value of each number in a record."""
    if kind == _NUMBER or (kind == _FORMULA and body[12:14] != b"\xff\xff"):
        return [struct.unpack_from("<Hd", body, 4)]
    if kind not in (_PACKED, _PACKED_ROW):
        return []
    packed = body[4:10] if kind == _PACKED else body[4:-2]
    return [(style, _unpacked(bits)) for style, bits in struct.iter_unpack("<Hi", packed)]


def _unpacked(bits: int) -> float:
    """30 bits are an integer or the top of a double. Two say which, and if it counts hundredths."""
    value = bits >> 2 if bits & 2 else struct.unpack("<d", struct.pack("<ii", 0, bits & ~3))[0]
    return value / 100 if bits & 1 else float(value)


def _scan_sheet(stream: bytes, start: int) -> Cells:
    cells, blank = Cells(), set()
    for kind, body in _records(stream, start):
        row, column = struct.unpack("<HH", body[:4].ljust(4, b"\0"))
        if kind == _SIZE:
            form = "<IIHH" if len(body) > 10 else "<4H"
            top, bottom, left, right = struct.unpack_from(form, body)
            if not (top <= bottom <= _MOST_ROWS and left <= right <= _MOST_COLUMNS):
                raise ValueError("a sheet declares an impossible size")
        elif kind in _CELLS and column >= _MOST_COLUMNS:
            raise ValueError("a cell lies outside its sheet")
        elif kind == _ROW and body[12] & 0x20:
            cells.hidden_rows.add(row + 1)
        elif kind == _COLUMNS and body[8] & 1:
            cells.hidden_columns.update(range(row, min(column + 1, _MOST_COLUMNS)))
        elif kind == _MERGES:
            for top, bottom, left, right in struct.iter_unpack("<4H", body[2:]):
                cells.merges.append(Merge(range(top + 1, bottom + 2), range(left, right + 1)))
        elif kind == _BOOLEAN_OR_ERROR and body[7]:
            cells.put(row + 1, column, _ERRORS.get(body[6], "#NUM!"))
        elif kind == _FORMULA:
            cells.formulas[column].append(row + 1)
            result = body[6] if body[12:14] == b"\xff\xff" else None
            if result == 2:
                cells.put(row + 1, column, _ERRORS.get(body[8], "#NUM!"))
            elif result == 3:
                blank.add((row + 1, column))
    # Programs that cannot calculate save empty text as the value of every formula.
    if len(blank) == sum(map(len, cells.formulas.values())):
        for number, column in blank:
            cells.put(number, column, UNCALCULATED)
    return cells


def _records(stream: bytes, position: int) -> Iterator[tuple[int, bytes]]:
    """The records from a beginning to its end, without those of any charts within."""
    depth = 0
    while True:
        kind, size = struct.unpack_from("<HH", stream, position)
        depth += (kind == _BOF) - (kind == _EOF)
        if depth < 1:
            return
        if depth == 1:
            yield kind, stream[position + 4 : position + 4 + size]
        position += 4 + size


def _workbook_stream(data: bytes) -> bytes:
    """The workbook, out of the small file system that an old Office file is."""
    from olefile import OleFileIO

    with OleFileIO(io.BytesIO(data)) as container:
        if container.exists("EncryptedPackage"):
            raise ValueError("it has a password")
        if not (name := next(filter(container.exists, ("Workbook", "Book")), None)):
            raise ValueError("it has no sheets")
        return container.openstream(name).read()
