"""Where a file has its header and its data: guessed, or as a certificate records it."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

from exactcone.exact.errors import InputError
from exactcone.exact.shapes import LayoutRecord
from exactcone.formats.names import tidy
from exactcone.formats.tables.body import find_body, plain_body
from exactcone.formats.tables.header import (
    Header,
    Shape,
    find_header,
    plain_header,
    shape_of,
    stated_header,
    stated_rows,
    with_corners,
)
from exactcone.formats.tables.options import MOST_HEADER_LINES, TableOptions
from exactcone.formats.tables.raw_table import RawTable
from exactcone.formats.tables.spellings import is_text
from exactcone.formats.tables.top import TOP


@dataclass(frozen=True)
class Layout:
    """A table's header, and by index the rows of its ``body`` and the totals among them.

    The ``footnotes`` are columns, by index. They are None until they have been looked for.
    """

    raw: RawTable
    header: Header
    shape: Shape
    body: list[int]
    aggregates: Collection[int] = ()
    footnotes: Sequence[int] | None = None

    @property
    def skipped(self) -> list[int]:
        """The rows that give neither names nor data."""
        return sorted(set(range(len(self.raw.rows))).difference(self.header.names, self.body))

    def record(self) -> LayoutRecord:
        """The layout as a certificate keeps it, with lines and columns counted from 1."""
        raw, header = self.raw, self.header

        def lines(rows: Sequence[int]) -> list[int]:
            return [raw.numbers[i] for i in rows]

        return {
            "sheet": raw.title,
            "encoding": raw.encoding,
            "delimiter": raw.delimiter,
            "unquoted": list(raw.unquoted),
            "header": lines(header.names),
            "qualifiers": lines([i for i in header.block if i not in header.names]),
            "short": lines(raw.short),
            "skipped": lines(self.skipped),
            "labels": [j + 1 for j in self.shape.names] if len(header.block) > 1 else [],
            "footnotes": [j + 1 for j in self.footnotes or ()],
            "columns": [],
        }


def plain_layout(raw: RawTable, known: Collection[str]) -> Layout:
    """One row of header at most, and no headings or footnotes."""
    header = plain_header(raw, known)
    return Layout(raw, header, _shape(raw, header), plain_body(raw, header), footnotes=())


def find_layout(raw: RawTable, options: TableOptions) -> Layout:
    """The header and the body, as a person would see them."""
    seen = _with_plain_gaps(raw, options)
    lines = options.header_lines
    seen, header = find_header(seen) if lines is None else stated_header(seen, lines)
    shape = _shape(seen, header)
    return Layout(with_corners(raw, seen.short), header, shape, *find_body(seen, header, shape))


def _with_plain_gaps(raw: RawTable, options: TableOptions) -> RawTable:
    """The table with NA for each word of ``--missing-value``.

    Such words would otherwise make a row of data look like a header or a note.
    """
    if not (words := set(filter(is_text, map(tidy, options.missing_values)))):
        return raw
    first, *others = raw.rows
    rows = [["NA" if text.strip() in words else text for text in row] for row in others]
    return replace(raw, rows=[first, *rows])


def recorded_layout(raw: RawTable, options: TableOptions, record: LayoutRecord) -> Layout:
    """The layout that the record gives. A line that it does not name is data."""

    def rows(lines: Sequence[int]) -> list[int]:
        wanted = set(lines)
        return [i for i, number in enumerate(raw.numbers) if number in wanted]

    def columns(positions: Sequence[int]) -> list[int]:
        width = max(map(len, raw.rows))
        return sorted({j - 1 for j in positions if j <= width})

    stated = options.header_lines
    names = rows(record["header"]) if stated is None else stated_rows(raw, stated)
    block = sorted({*names, *rows(record["qualifiers"])}) if names else []
    if len(block) > MOST_HEADER_LINES:
        raise InputError(f"it records a header of more than {MOST_HEADER_LINES} lines")
    raw = with_corners(raw, [i for i in rows(record["short"]) if i in block])
    not_data = {*block, *rows(record["skipped"])}
    body = [i for i in range(len(raw.rows)) if i not in not_data]
    if not body or (block and block[-1] > body[0]):
        raise InputError(f"{raw.where}: the recorded header is not above the rows of data")
    header = Header(names, block, block[-1] + 1 if block else body[0])
    shape = _shape(raw, header)._replace(names=columns(record["labels"]))
    return Layout(raw, header, shape, body, footnotes=columns(record["footnotes"]))


def _shape(raw: RawTable, header: Header) -> Shape:
    return shape_of(raw.rows[header.start : header.start + TOP])
