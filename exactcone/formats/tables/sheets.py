"""A file's table as named columns, with an account of the lines around them."""

from bisect import bisect_left
from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import combinations, islice

from exactcone.documents.messages import Message, refusal
from exactcone.exact.errors import InputError
from exactcone.exact.numbers import excerpt
from exactcone.exact.shapes import LayoutRecord
from exactcone.formats.names import tidy
from exactcone.formats.source import Source
from exactcone.formats.tables.account import Alert, leave_out
from exactcone.formats.tables.body import count_numbers, is_like_data
from exactcone.formats.tables.delimited import delimited_table
from exactcone.formats.tables.earlier_rules import rules_of
from exactcone.formats.tables.header import Header, Shape, cell, name_parts
from exactcone.formats.tables.layout import find_layout, plain_layout, recorded_layout
from exactcone.formats.tables.notations import is_footnote_mark
from exactcone.formats.tables.options import TableOptions
from exactcone.formats.tables.raw_table import RawTable
from exactcone.formats.tables.spellings import is_number
from exactcone.formats.tables.table import Field, InputTable, Tag
from exactcone.formats.tables.workbooks.choice import is_workbook, workbook_table
from exactcone.formats.tables.workbooks.pages import letter


def read_sheet(
    source: Source, options: TableOptions, known: Collection[str] = (), *, position: int = 0
) -> InputTable:
    """The named columns of a text table or a workbook, which has this ``position`` in a stack.

    A table in which ``known`` names are expected has one row of header, and no headings.
    """
    recorded = _recorded(options, position)
    read = workbook_table if is_workbook(source) else delimited_table
    if not (raw := read(source, options, recorded)).rows:
        raise InputError(f"{raw.where}: is empty")
    plain = bool(known) or not rules_of(options.version).finds_layout
    if recorded:
        layout = recorded_layout(raw, options, recorded)
    else:
        layout = plain_layout(raw, known) if plain else find_layout(raw, options)
    raw, header, body = layout.raw, layout.header, layout.body
    columns = _columns(raw, header, body) if body else []
    if not plain:
        _fill_merged(raw, body, columns)
    if (footnotes := layout.footnotes) is None:
        footnotes = _footnotes(raw, header, columns, layout.shape)
    if not (fields := _fields(raw, header, columns, layout.shape, footnotes)):
        raise InputError(f"{raw.where}: has no rows of data")
    skipped = layout.skipped
    numbers = [raw.numbers[i] for i in body]
    tagged: dict[Tag, frozenset[int]] = {
        "hidden": frozenset(row for row, number in enumerate(numbers) if number in raw.hidden),
        "aggregate": frozenset(row for row, i in enumerate(body) if i in layout.aggregates),
    }
    return InputTable(
        raw.where,
        fields,
        numbers,
        raw.unit,
        raw.delimiter,
        (*raw.warnings, *_warn_of_skipped(raw, header, skipped, layout.shape), *header.warnings),
        tagged=tagged,
        left_out=leave_out((), "layout", skipped, lambda i: _describe(raw, i)),
        ignored=(f"footnotes in {', '.join(map(letter, footnotes))}",) if footnotes else (),
        layouts=(replace(layout, footnotes=footnotes).record(),),
    )


def _recorded(options: TableOptions, position: int) -> LayoutRecord | None:
    if options.recorded is None:
        return None
    if position >= len(options.recorded["files"]):
        raise InputError("it does not record how each file was read")
    return options.recorded["files"][position]


def _describe(raw: RawTable, i: int) -> str:
    return f"{raw.unit} {raw.numbers[i]} ({excerpt(tidy(' '.join(raw.rows[i])))})"


def _warn_of_skipped(raw: RawTable, header: Header, skipped: list[int], shape: Shape) -> list[str]:
    def listed(rows: list[int]) -> str:
        more = f" and {len(rows) - 3:,} more" if len(rows) > 3 else ""
        return ", ".join(_describe(raw, i) for i in rows[:3]) + more

    block = [raw.rows[i] for i in header.block]
    # The median, since rows with gaps have fewer numbers than a title may have.
    counts = sorted(sum(map(is_number, row)) for row in shape.sample) if skipped else []
    usual = counts[(len(counts) - 1) // 2] if counts else 0
    doubtful = [
        i
        for i in skipped
        if raw.rows[i] not in block
        and (
            0 < usual <= count_numbers(raw.rows[i])
            or (i >= header.start and is_like_data(raw.rows[i], shape))
        )
    ]
    others = sorted(set(skipped).difference(doubtful))
    kinds = "titles, units, headings, notes or repeated headers"
    warnings = [f"skipped as {kinds}: {listed(others)}"] if others else []
    if doubtful:
        warnings.append(Alert("skipped as a note, but it looks like data: {}", listed(doubtful)))
    return warnings


def _columns(raw: RawTable, header: Header, body: list[int]) -> list[Sequence[str]]:
    model = max(header.names, key=lambda i: len(raw.rows[i]), default=header.start)
    width = len(raw.rows[model])
    needed = max((j + 1 for j, text in enumerate(raw.rows[model]) if text.strip()), default=0)
    rows = [raw.rows[i] for i in body]
    for at in [at for at, row in enumerate(rows) if len(row) != width]:
        row = rows[at]
        if len(row) < needed or "".join(row[width:]).strip():
            raise _ragged(raw, body[at], model, bool(header.names))
        rows[at] = row[:width] + [""] * (width - len(row))
    return list(zip(*rows, strict=True))


def _ragged(raw: RawTable, i: int, top: int, has_header: bool) -> InputError:
    """The error for row ``i``, which has more or fewer cells than row ``top``."""
    found, width = len(raw.rows[i]), len(raw.rows[top])
    model = f"the header on line {raw.numbers[top]}" if has_header else f"line {raw.numbers[top]}"
    hint = f"; a cell that holds {raw.delimiter!r} needs quotes" if found > width else ""
    hint += Message("; if the header is elsewhere, give {--header}") if i == top + 1 else ""
    cells = "1 cell" if found == 1 else f"{found} cells"
    place = f"{raw.where}, line {raw.numbers[i]}"
    return refusal("{}: has {}, but {} has {}{}", place, cells, model, width, hint)


def _fill_merged(raw: RawTable, body: list[int], columns: list[Sequence[str]]) -> None:
    """A cell that is merged over several rows of data belongs to each."""
    numbers = [raw.numbers[i] for i in body] if raw.merges else []
    changed: dict[int, list[str]] = {}
    for rows, span in raw.merges:
        first = bisect_left(numbers, rows.start)
        end = bisect_left(numbers, rows.stop)
        j = span.start
        if end - first > 1 and numbers[first] == rows.start and j < len(columns):
            if j not in changed:
                columns[j] = changed[j] = list(columns[j])
            changed[j][first:end] = [changed[j][first]] * (end - first)


def _footnotes(
    raw: RawTable, header: Header, columns: list[Sequence[str]], shape: Shape
) -> list[int]:
    """The columns without a name that hold only marks, each beside the value that it is about."""
    found = []
    for j, cells in enumerate(columns if header.names else ()):
        top, *lower = (cell(raw.rows[i], j) for i in header.names)
        if j and not (top and not lower) and j not in shape.numbers:
            marks = filter(None, map(str.strip, (top, *lower, *cells)))
            first = list(islice(marks, 1))
            if first and all(map(is_footnote_mark, (*first, *marks))):
                found.append(j)
    return found


def _fields(
    raw: RawTable,
    header: Header,
    columns: list[Sequence[str]],
    shape: Shape,
    footnotes: Sequence[int],
) -> tuple[Field, ...]:
    parts = name_parts(raw, header.names, shape) if header.names else [[]] * len(columns)
    whole = name_parts(raw, header.block, shape) if len(header.block) > 1 else parts
    names = [" ".join(own or whole[j]) for j, own in enumerate(parts)]
    taken = set(names)
    filled = {j for j, cells in enumerate(columns) if any(map(str.strip, cells))}
    if not header.names and raw.delimiter and filled:
        # Amid bare numbers an empty column is a gap in the data, not a margin.
        filled.update(range(min(filled), max(filled)))
    fields: list[Field] = []
    for j, cells in enumerate(columns):
        if (names[j] or j in filled) and j not in footnotes:
            made_up = f"x{len(fields) + 1}"
            while made_up in taken:
                made_up += "_"
            runs = (" ".join(whole[j][a:b]) for a, b in combinations(range(len(whole[j]) + 1), 2))
            fields.append(
                Field(
                    names[j] or made_up,
                    cells,
                    bool(names[j]),
                    letter="" if raw.delimiter else letter(j),
                    aliases=tuple(each for each in dict.fromkeys(runs) if each != names[j]),
                    warnings=tuple(
                        f"column {names[j] or made_up!r} " + doubt
                        for doubt in raw.doubts.get(j, ())
                    ),
                )
            )
    return tuple(fields)
