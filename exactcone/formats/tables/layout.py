"""Where a file has its header and its data: guessed, or as a certificate records it."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

from exactcone.exact.errors import InputError
from exactcone.exact.shapes import LayoutRecord
from exactcone.formats.names import tidy
from exactcone.formats.tables.body import find_body, plain_body
from exactcone.formats.tables.grid import Grid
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
from exactcone.formats.tables.spellings import is_text
from exactcone.formats.tables.top import TOP


@dataclass(frozen=True)
class Layout:
    """A grid's header, and by index the rows of its ``body`` and those among them that are totals.

    The ``footnotes`` are columns, by index. They are None until they have been looked for.
    """

    grid: Grid
    header: Header
    shape: Shape
    body: list[int]
    aggregates: Collection[int] = ()
    footnotes: Sequence[int] | None = None

    @property
    def skipped(self) -> list[int]:
        """The rows that give neither names nor data."""
        return sorted(set(range(len(self.grid.rows))).difference(self.header.names, self.body))

    def record(self) -> LayoutRecord:
        """The layout as a certificate keeps it, with lines and columns counted from 1."""
        grid, header = self.grid, self.header

        def lines(rows: Sequence[int]) -> list[int]:
            return [grid.numbers[i] for i in rows]

        return {
            "sheet": grid.title,
            "encoding": grid.encoding,
            "delimiter": grid.delimiter,
            "unquoted": list(grid.unquoted),
            "header": lines(header.names),
            "qualifiers": lines([i for i in header.block if i not in header.names]),
            "short": lines(grid.short),
            "skipped": lines(self.skipped),
            "labels": [j + 1 for j in self.shape.names] if len(header.block) > 1 else [],
            "footnotes": [j + 1 for j in self.footnotes or ()],
            "columns": [],
        }


def plain_layout(grid: Grid, known: Collection[str]) -> Layout:
    """One row of header at most, and no headings or footnotes."""
    header = plain_header(grid, known)
    return Layout(grid, header, _shape(grid, header), plain_body(grid, header), footnotes=())


def find_layout(grid: Grid, options: TableOptions) -> Layout:
    """The header and the body, as a person would see them."""
    seen = _with_plain_gaps(grid, options)
    lines = options.header_lines
    seen, header = find_header(seen) if lines is None else stated_header(seen, lines)
    shape = _shape(seen, header)
    return Layout(with_corners(grid, seen.short), header, shape, *find_body(seen, header, shape))


def _with_plain_gaps(grid: Grid, options: TableOptions) -> Grid:
    """The grid with NA for each word of ``--missing-value``.

    Such words would otherwise make a row of data look like a header or a note.
    """
    if not (words := set(filter(is_text, map(tidy, options.missing_values)))):
        return grid
    first, *others = grid.rows
    rows = [["NA" if text.strip() in words else text for text in row] for row in others]
    return replace(grid, rows=[first, *rows])


def recorded_layout(grid: Grid, options: TableOptions, record: LayoutRecord) -> Layout:
    """The layout that the record gives. A line that it does not name is data."""

    def rows(lines: Sequence[int]) -> list[int]:
        wanted = set(lines)
        return [i for i, number in enumerate(grid.numbers) if number in wanted]

    def columns(positions: Sequence[int]) -> list[int]:
        width = max(map(len, grid.rows))
        return sorted({j - 1 for j in positions if j <= width})

    stated = options.header_lines
    names = rows(record["header"]) if stated is None else stated_rows(grid, stated)
    block = sorted({*names, *rows(record["qualifiers"])}) if names else []
    if len(block) > MOST_HEADER_LINES:
        raise InputError(f"it records a header of more than {MOST_HEADER_LINES} lines")
    grid = with_corners(grid, [i for i in rows(record["short"]) if i in block])
    not_data = {*block, *rows(record["skipped"])}
    body = [i for i in range(len(grid.rows)) if i not in not_data]
    if not body or (block and block[-1] > body[0]):
        raise InputError(f"{grid.where}: the recorded header is not above the rows of data")
    header = Header(names, block, block[-1] + 1 if block else body[0])
    shape = _shape(grid, header)._replace(names=columns(record["labels"]))
    return Layout(grid, header, shape, body, footnotes=columns(record["footnotes"]))


def _shape(grid: Grid, header: Header) -> Shape:
    return shape_of(grid.rows[header.start : header.start + TOP])
