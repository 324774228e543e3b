"""Where the header, the data and the surrounding notes of a file's table are."""

import re
from collections import Counter
from collections.abc import Collection, Sequence

from exactcone.exact.errors import InputError
from exactcone.exact.numbers import excerpt
from exactcone.formats.names import tidy
from exactcone.formats.source import Source
from exactcone.formats.tables.delimited import delimited_grid
from exactcone.formats.tables.grid import Field, Grid, Sheet
from exactcone.formats.tables.identifiers import counts_rows, is_year, names_entities
from exactcone.formats.tables.options import TableOptions
from exactcone.formats.tables.parsed_columns import UNCALCULATED
from exactcone.formats.tables.spellings import is_missing, is_number, is_text
from exactcone.formats.tables.workbook import is_workbook, workbook_grid

_TOP = 40
_NOTE = r"(?i)\s*(#\s|[*†©]|(data )?(source|note|footnote|quelle)s?\s*:|\(?[0-9]+ rows|```)"
_UNIT = r"(?i)\(.*\)|\[.*\]|[%‰$€£¥]|units?|in [%$€£]|percent|days|points|usd|eur|kg"


def read_sheet(source: Source, options: TableOptions, known: Collection[str] = ()) -> Sheet:
    """The named columns of a text table or a workbook. ``known`` names are never taken for data."""
    if is_workbook(source):
        grid = workbook_grid(source, options.sheet)
    else:
        grid = delimited_grid(source, options)
    if not grid.rows:
        raise InputError(f"{grid.where}: is empty")
    top, has_header = _find_top(grid, known)
    header = _names(grid.rows[top]) if has_header else None
    start = top + has_header
    if has_header and start + 1 < len(grid.rows) and _gives_units(grid.rows[start]):
        start += 1
    end = _find_end(grid, start)
    model = grid.rows[top]
    repeated = model if has_header and not any(map(is_number, model[:50])) else None
    body = [
        i
        for i, row in enumerate(grid.rows[start:end], start)
        if row != repeated and not (row[0].startswith("#") and _is_comment(row, len(model)))
    ]
    if not body:
        raise InputError(f"{grid.where}: has no rows of data")
    warnings = list(grid.warnings)
    if len(body) + has_header < len(grid.rows):
        skipped = sorted(set(range(len(grid.rows))) - {top, *body})
        warnings.append(_describe_skipped(grid, skipped))
    if has_header and any(map(is_number, model[:50])):
        warnings.append(
            f"took {grid.unit} {grid.numbers[top]} as the header, though it has numbers"
        )
    fields = _fields(grid, header, top, body)
    if not fields:
        raise InputError(f"{grid.where}: has no rows of data")
    numbers = [grid.numbers[i] for i in body]
    return Sheet(grid.where, fields, numbers, grid.unit, grid.delimiter, tuple(warnings))


def _filled(row: Sequence[str]) -> int:
    return sum(1 for cell in row if cell.strip())


def _is_comment(row: Sequence[str], width: int) -> bool:
    remark = row[0].startswith("# ") or not re.fullmatch(r"#[A-Z/0-9#]*[!?]?", row[0])
    return remark and (_filled(row) == 1 or (len(row) != width and row[0].startswith("# ")))


def _gives_units(row: Sequence[str]) -> bool:
    stated = [cell.strip() for cell in row if not is_missing(cell)]
    return bool(stated) and all(re.fullmatch(_UNIT, cell) and is_text(cell) for cell in stated)


def _find_top(grid: Grid, known: Collection[str]) -> tuple[int, bool]:
    """The first row of the table proper, and whether it is a header."""
    rows = grid.rows[:_TOP]
    numeric = [any(is_number(cell) or cell == UNCALCULATED for cell in row) for row in rows]
    data = [row for row, found in zip(rows, numeric, strict=True) if found] or rows
    width = Counter(map(len, reversed(data))).most_common(1)[0][0]
    breadth = max(map(_filled, data[len(data) // 2 :]))
    last = max((i for i, found in enumerate(numeric) if found), default=len(rows))
    best, best_rank, widest_data = None, (False, 0), 0
    for i, row in enumerate(rows[:last]):
        if numeric[i]:
            widest_data = max(widest_data, 0 if row[0].startswith("# ") else _filled(row))
            continue
        # The corner above a column of row labels is often left blank.
        corner = len(row) > 1 and not row[0].strip() and bool(row[1].strip())
        count = sum(map(is_text, row)) + corner
        comment = row[0].startswith("# ") and len(row) != width
        if comment or count <= widest_data or (breadth > 1 and _is_title(row, data[-1])):
            continue
        rank = (len(row) == width, count)
        # Of two equal rows the second may be data with a typo, unless the first stands apart.
        if best is None or rank > best_rank or (rank == best_rank and _stands_apart(grid, best)):
            best, best_rank = i, rank
    if best is not None:
        return best, True
    top = 0
    while top < min(last, len(rows) - 1) and (
        _is_comment(rows[top], width)
        if rows[top][0].startswith("# ")
        else breadth > 1 and _is_title(rows[top], data[-1])
    ):
        top += 1
    return top, _is_mixed_header(rows[top], rows[top + 1 :], known)


def _is_title(row: Sequence[str], data: Sequence[str]) -> bool:
    """Whether the row is one piece of text, no further right than where the data begin."""
    margin = next(j for j, cell in enumerate(data) if cell.strip())
    return _filled(row) == 1 and any(map(is_text, row[: margin + 1]))


def _stands_apart(grid: Grid, i: int) -> bool:
    gap = grid.numbers[i + 1] - grid.numbers[i] - "".join(grid.rows[i]).count("\n")
    usual = grid.numbers[-1] - grid.numbers[-2]
    return gap > usual or grid.rows[i][0].startswith("# ")


def _is_mixed_header(row: list[str], below: list[list[str]], known: Collection[str]) -> bool:
    """Whether a first row that has numbers in it names the columns, as ``name,2019,2020`` does."""
    numbers = [tidy(cell) for cell in row if is_number(cell)]
    if not below or not numbers:
        return not numbers
    if all(number in known for number in numbers):
        return True
    if tidy(row[0]) in known:
        return False
    texts = [j for j, cell in enumerate(row) if is_text(cell)]
    first = [each[0] for each in below]
    if not row[0].strip() and (counts_rows(first) or all(map(is_text, first))):
        return True
    if texts and all(map(is_year, numbers)) and len(set(numbers)) == len(numbers):
        return True
    if names_entities(row[0]) and not any(map(names_entities, first)):
        return True
    over_numbers = [j for j in texts if any(is_number(each[j]) for each in below if j < len(each))]
    return len(over_numbers) > len(numbers)


def _find_end(grid: Grid, start: int) -> int:
    """The row after the data: notes below them stand apart, or begin as notes do."""
    end = len(grid.rows)
    width = len(grid.rows[min(start, end - 1)])
    for i in range(end - 1, max(start, end - _TOP), -1):
        row = grid.rows[i]
        marked = bool(re.match(_NOTE, row[0]))
        lone = _filled(row) == 1 and any(map(is_text, row[:2]))
        if not (lone or (len(row) != width and (marked or not any(map(is_number, row))))):
            break
        if (marked and is_text(row[0])) or grid.numbers[i] > grid.numbers[i - 1] + 1:
            end = i
    return end


def _describe_skipped(grid: Grid, skipped: list[int]) -> str:
    shown = ", ".join(
        f"{grid.unit} {grid.numbers[i]} ({excerpt(tidy(' '.join(grid.rows[i])))})"
        for i in skipped[:3]
    )
    more = f" and {len(skipped) - 3:,} more" if len(skipped) > 3 else ""
    return f"skipped as titles, units, notes or repeated headers: {shown}{more}"


def _names(row: list[str]) -> list[str]:
    names = [tidy(cell) for cell in row]
    # numpy writes its header as a comment.
    if not re.match(r"# (of|de) ", names[0]):
        names[0] = names[0].removeprefix("# ")
    return [name[1:-1] if re.fullmatch("'[^']*'", name) else name for name in names]


def _fields(grid: Grid, header: list[str] | None, top: int, body: list[int]) -> tuple[Field, ...]:
    model = header or grid.rows[top]
    width = len(model)
    needed = max((j + 1 for j, cell in enumerate(model) if cell.strip()), default=0)
    rows = []
    for i in body:
        row = grid.rows[i]
        if len(row) != width:
            if len(row) < needed or "".join(row[width:]).strip():
                raise InputError(_describe_ragged(grid, i, top, header is not None))
            row = row[:width] + [""] * (width - len(row))
        rows.append(row)
    fields: list[Field] = []
    taken = set(header or ())
    columns = list(zip(*rows, strict=True))
    filled = {j for j, cells in enumerate(columns) if any(map(str.strip, cells))}
    if not header and grid.delimiter and filled:
        # Amid bare numbers an empty column is a gap in the data, not a margin.
        filled.update(range(min(filled), max(filled)))
    for j, cells in enumerate(columns):
        name = header[j] if header else ""
        if name or j in filled:
            made_up = f"x{len(fields) + 1}"
            while made_up in taken:
                made_up += "_"
            letter = "" if grid.delimiter else _letter(j)
            fields.append(Field(name or made_up, cells, bool(name), letter=letter))
    return tuple(fields)


def _letter(column: int) -> str:
    from openpyxl.utils import get_column_letter

    return get_column_letter(column + 1) if column < 18278 else ""


def _describe_ragged(grid: Grid, i: int, top: int, has_header: bool) -> str:
    found, width = len(grid.rows[i]), len(grid.rows[top])
    model = f"the header on line {grid.numbers[top]}" if has_header else f"line {grid.numbers[top]}"
    hint = f"; a cell that holds {grid.delimiter!r} needs quotes" if found > width else ""
    cells = "1 cell" if found == 1 else f"{found} cells"
    return f"{grid.where}, line {grid.numbers[i]}: has {cells}, but {model} has {width}{hint}"
