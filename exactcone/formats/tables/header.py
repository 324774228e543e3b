"""The rows that head a table, and the names that they give its columns."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise
from typing import NamedTuple

from exactcone.documents.messages import Message, refusal
from exactcone.exact.numbers import excerpt
from exactcone.formats.names import tidy
from exactcone.formats.tables.account import Alert
from exactcone.formats.tables.identifiers import counts_rows, heads_entities, is_year
from exactcone.formats.tables.notations import holds_quantity, is_footnote_mark, says_no_value
from exactcone.formats.tables.parsed_columns import UNCALCULATED, read_cells
from exactcone.formats.tables.raw_table import RawTable
from exactcone.formats.tables.spellings import is_missing, is_number, is_text
from exactcone.formats.tables.top import TOP, UNIT, filled, find_top, gives_units

_MOST_ROWS = 6
_WIDEST = 300
_YEARS = r"(?i)(FY ?)?(19|20)[0-9]{2}(\s*[-–/]\s*[0-9]{2,4})?\s*([a-z*†]{1,2}|\(.*\))?"
_MEASURE = r"(?i)values?|scores?|ranks?|index|rate|share|number|count|years|total|mean|est\.?"


class Shape(NamedTuple):
    """The columns in which the first rows of data have ``numbers``, and those with ``names``."""

    numbers: list[int]
    names: list[int]
    sample: list[list[str]]


@dataclass(frozen=True)
class Header:
    """Indices of a table's rows: those that give the ``names``, and the first below the header.

    ``block`` also has the rows that only qualify the names, such as groups above or units below.
    """

    names: Sequence[int]
    block: Sequence[int]
    start: int
    warnings: tuple[str, ...] = ()


def cell(row: Sequence[str], column: int) -> str:
    return row[column].strip() if column < len(row) else ""


def is_numeric(text: str) -> bool:
    return text == UNCALCULATED or is_number(text)


def shape_of(rows: Sequence[list[str]]) -> Shape:
    sample = [row for row in rows if any(map(is_numeric, row[:_WIDEST]))][:20]
    numbers, names = [], []
    for j in range(min(max(map(len, sample), default=0), _WIDEST)):
        cells = [cell(row, j) for row in sample]
        texts = [text for text in cells if is_text(text) and text != UNCALCULATED]
        if sum(map(is_numeric, cells)) > len(texts):
            numbers.append(j)
        elif 2 * len(texts) >= len(cells) and not (numbers and all(map(is_footnote_mark, texts))):
            names.append(j)
    return Shape(numbers, names, sample)


def plain_header(raw: RawTable, known: Collection[str]) -> Header:
    """One row of names or none, and perhaps one of units. ``known`` names are never data."""
    top, has_header = find_top(raw, known)
    if not has_header:
        return Header((), (), top)
    return Header([top], [top], _past_units(raw, top + 1), _warn_of_numbers(raw, top))


def _past_units(raw: RawTable, start: int) -> int:
    return start + (start + 1 < len(raw.rows) and gives_units(raw.rows[start]))


def _warn_of_numbers(raw: RawTable, top: int) -> tuple[str, ...]:
    warning = f"took {raw.unit} {raw.numbers[top]} as the header, though it has numbers"
    return (warning,) if any(map(is_number, raw.rows[top][:50])) else ()


def stated_rows(raw: RawTable, lines: range) -> list[int]:
    """The indices of the rows on the lines of ``--header``."""
    rows = [i for i, number in enumerate(raw.numbers[: lines.stop]) if number in lines]
    if lines and not rows:
        raise refusal("{}: {--header} names no {} that has anything in it", raw.where, raw.unit)
    return rows


def stated_header(raw: RawTable, lines: range) -> tuple[RawTable, Header]:
    """The header on these lines, and the table with any corner that it lacks."""
    if not (rows := stated_rows(raw, lines)):
        return raw, Header((), (), 0)
    raw, warnings = _with_corner(raw, rows, stated=True)
    return raw, Header(rows, rows, _past_units(raw, rows[-1] + 1), warnings)


def find_header(raw: RawTable) -> tuple[RawTable, Header]:
    """The header as a person would see it, and the table with any corner that it lacks."""
    top, has_header = _anchor(raw)
    if not has_header:
        return raw, Header((), (), top)
    raw, warnings = _with_corner(raw, [top], stated=False)
    shape = shape_of(raw.rows[top + 1 : top + TOP])
    block, last = [top], min(top + _MOST_ROWS, len(raw.rows) - 2)
    while block[-1] < last and _continues(raw, block, shape):
        block.append(block[-1] + 1)
    below, start = block[1:], block[-1] + 1
    if not below or (len(below) == 1 and _only_qualifies(raw.rows[start - 1], shape)):
        names = [top] if _tell_apart(raw, [top], shape) else list(block)
    else:
        names = list(block)
    while len(block) < _MOST_ROWS and _groups_columns(raw, block[0] - 1, shape):
        block.insert(0, block[0] - 1)
        if not _tell_apart(raw, names, shape) or _say_too_little(raw, names, block, shape):
            names = list(block)
    if len(names) == 1:
        start = start if below else _past_units(raw, start)
        if not _dates_columns(raw.rows[top], shape):
            warnings += _warn_of_numbers(raw, top)
    else:
        lines = f"{raw.unit}s {raw.numbers[names[0]]} to {raw.numbers[names[-1]]}"
        warnings += (Message("took {} as the header; {--header} can say otherwise", lines),)
    warnings += tuple(
        Alert(
            "took {} as part of the header; if {} is a row of data, give {--header}",
            f"{raw.unit} {raw.numbers[i]}",
            excerpt(label),
        )
        for i in below
        if not _is_heading(label := _label(raw.rows[i], shape))
        and not _counts_columns(raw.rows[i], shape)
    )
    return raw, Header(names, block, start, warnings)


def _anchor(raw: RawTable) -> tuple[int, bool]:
    """The index of the header's main row, and whether there is a header at all.

    A row of years is the main one even if a title above it has more words.
    """
    top, has_header = find_top(raw, ())
    rows = raw.rows[top + 1 : top + TOP]
    breadth = max(map(filled, rows), default=0)
    first = next((i for i, row in enumerate(rows[:-1], top + 1) if _is_broad(row, breadth)), None)
    if first and _are_years(raw.rows[first]) and (own := filled(raw.rows[top])) < breadth:
        apart = raw.numbers[first] - raw.numbers[first - 1] > 1
        if apart or 2 * own <= breadth:
            return first, True
    # pandas numbers the columns that have no names.
    counted = len(raw.rows[top]) == breadth - 1 > 1 and counts_rows(raw.rows[top])
    return top, has_header or (counted and raw.delimiter == " ")


def _is_broad(row: Sequence[str], breadth: int) -> bool:
    return 2 * filled(row) > breadth and any(map(is_number, row[:_WIDEST]))


def _are_years(row: Sequence[str]) -> bool:
    """Whether the row has a name, and then several years in order."""
    numbers = [text for text in row[:_WIDEST] if is_number(text)]
    years = len(set(numbers)) == len(numbers) > 1 and all(map(is_year, numbers))
    return years and is_text(row[0]) and sorted(numbers) in (numbers, numbers[::-1])


def _dates_columns(row: Sequence[str], shape: Shape) -> bool:
    """Whether the row's only numbers are years, above values that are none."""
    numbers = [j for j, text in enumerate(row[:_WIDEST]) if is_number(text)]
    below = (cell(each, j) for each in shape.sample for j in numbers)
    return all(is_year(row[j]) for j in numbers) and not any(map(is_year, below))


def _with_corner(
    raw: RawTable, rows: list[int], *, stated: bool
) -> tuple[RawTable, tuple[str, ...]]:
    """Add an empty first cell to a header that is one cell short, with a warning.

    pandas and R write no cell above the column of row labels.
    """
    last = raw.rows[rows[-1]]
    data = [row for row in raw.rows[rows[-1] + 1 : rows[-1] + TOP] if any(map(is_number, row))]
    data = data[: max(2, len(data) - 1)]
    if not data or {len(row) for row in data} != {len(last) + 1}:
        return raw, ()
    labels, spaced = [row[0] for row in data], raw.delimiter == " "
    evident = counts_rows(labels) or (spaced and all(map(str.isdigit, labels)))
    named = all(map(is_text, labels)) and (stated or not heads_entities(last[0]))
    if not (evident or named) or len(set(labels)) < len(labels) or not any(r[-1] for r in data):
        return raw, ()
    if not stated and len(data) < 2:
        return raw, ()
    warning = "the header is one cell short, so the first column was taken to label the rows"
    if raw.delimiter == ",":
        warning = Alert("{}; if a comma is a decimal mark, its number needs quotes", warning)
    return with_corners(raw, rows), (warning,)


def with_corners(raw: RawTable, rows: Sequence[int]) -> RawTable:
    """The table with an empty first cell added to these rows."""
    shifted = [["", *row] if i in rows else row for i, row in enumerate(raw.rows)]
    return replace(raw, rows=shifted, short=rows)


def _label(row: Sequence[str], shape: Shape) -> str:
    """The row's text in the columns where the rows of data have their names."""
    first, *others = shape.names or [0]
    # A text that several rows share, such as a remark, is not this row's name.
    own = [j for j in others if sum(cell(each, j) == cell(row, j) for each in shape.sample) < 3]
    labels = [text for j in (first, *own) if (text := cell(row, j))]
    return next(filter(heads_entities, labels), labels[0] if labels else "")


def _is_heading(label: str) -> bool:
    """Whether a row's label is a header's, such as "Country" or a unit, and no entity's."""
    dated = re.fullmatch(r"(?i)(reference |data )?year( of \w+)?", label)
    return not label or heads_entities(label) or bool(dated) or gives_units([label])


def _over_numbers(row: Sequence[str], shape: Shape) -> dict[int, str]:
    return {j: text for j in shape.numbers if not is_missing(text := cell(row, j))}


def _numbers_columns(texts: Sequence[str]) -> bool:
    """Whether these are (1), (2), (3), as statistical tables number their columns."""
    bracketed = len(texts) > 1 and all(re.fullmatch(r"[(\[][0-9]+[)\]]", text) for text in texts)
    return bracketed and all(int(b[1:-1]) == int(a[1:-1]) + 1 for a, b in pairwise(texts))


def _counts_columns(row: Sequence[str], shape: Shape) -> bool:
    """Whether the row is 1, 2, 3, even above the column of names."""
    numbered = any(is_number(cell(row, j)) for j in shape.names)
    return numbered and filled(row) > 2 and counts_rows([text for text in row if text.strip()])


def _is_qualifier(text: str) -> bool:
    return bool(re.fullmatch(_YEARS, text) or (re.fullmatch(UNIT, text) and is_text(text)))


def _only_qualifies(row: Sequence[str], shape: Shape) -> bool:
    texts = list(_over_numbers(row, shape).values())
    return all(map(_is_qualifier, texts)) or _numbers_columns(texts) or _counts_columns(row, shape)


def _continues(raw: RawTable, block: list[int], shape: Shape) -> bool:
    """Whether the row below the block is more of the header, and not data with typing errors."""
    row, above = raw.rows[block[-1] + 1], [raw.rows[i] for i in block]
    over, label = _over_numbers(row, shape), _label(row, shape)
    texts, data = list(over.values()), [each for each in shape.sample if each is not row]
    if not over or not data or row in above or filled(row) == 1 == len(row):
        return False
    unnamed = _is_heading(label)
    if _counts_columns(row, shape) or (_numbers_columns(texts) and (unnamed or len(texts) > 2)):
        return True
    years = [j for j, text in over.items() if re.fullmatch(_YEARS, text)]
    for j, text in over.items():
        if j not in years and (
            read_cells([text], ".").texts == 0
            or is_number(text)
            or ((holds_quantity(text) or says_no_value(text)) and not unnamed)
            or any(cell(each, j) == text for each in data)
        ):
            return False
    unfinished = not _tell_apart(raw, block, shape)
    if any(is_number(over[j]) for j in years):
        # If the data are near 2000 too, only a missing name shows that this row holds years.
        alike = sum(bool(re.match(r"(19|20)[0-9]{2}\b", cell(r, j))) for r in data for j in years)
        unlike = (unnamed or unfinished) and 2 * alike < len(data) * len(years)
        return unlike or (bool(shape.names) and not label)
    worded = all(_is_qualifier(text) or re.fullmatch(_MEASURE, text) for text in texts)
    varied = len(set(texts)) > 1 and len(over) == len(shape.numbers)
    return (unnamed and len(over) > 1) or worded or varied or (unfinished and len(over) > 1)


def _groups_columns(raw: RawTable, i: int, shape: Shape) -> bool:
    """Whether row ``i`` names groups of the header's columns, and is no title or remark."""
    if i < 0 or not shape.numbers:
        return False
    row, over = raw.rows[i], _over_numbers(raw.rows[i], shape)
    gap = raw.numbers[i + 1] - raw.numbers[i] - "".join(row).count("\n")
    remark = row[0].startswith("# ") or row[0].rstrip().endswith(":")
    alone = filled(row) == 1 and (bool(cell(row, 0)) or len(max(row, key=len)) > 80)
    numbers = any(is_number(text) and not is_year(text) for text in row[:_WIDEST])
    return bool(over) and gap <= 1 and not (remark or alone or numbers)


def _tell_apart(raw: RawTable, rows: Sequence[int], shape: Shape) -> bool:
    """Whether these rows alone give each column of numbers a name of its own."""
    parts = name_parts(raw, rows, shape)
    named = [tuple(parts[j]) if j < len(parts) else () for j in shape.numbers]
    # A first column of numbers may be a frame's index.
    named = named[1:] if shape.numbers[:1] == [0] and not named[0] else named
    bare = (all(re.fullmatch(UNIT, part) for part in each) for each in named)
    return len(set(named)) == len(named) and not any(bare)


def _say_too_little(raw: RawTable, rows: Sequence[int], block: Sequence[int], shape: Shape) -> bool:
    """Whether these rows give a column only a name such as 2031 or Value, and the block more."""
    # One name above all the columns is a title.
    if len(_over_numbers(raw.rows[block[0]], shape)) < 2:
        return False
    parts, whole = name_parts(raw, rows, shape), name_parts(raw, block, shape)
    return any(
        parts[j] and whole[j][0] != parts[j][0] and all(map(_is_generic, parts[j]))
        for j in shape.numbers
        if j < len(parts)
    )


def _is_generic(part: str) -> bool:
    return _is_qualifier(part) or bool(re.fullmatch(_MEASURE + r"|[0-9]+ ?[-–] ?[0-9]+", part))


def name_parts(raw: RawTable, rows: Sequence[int], shape: Shape) -> list[list[str]]:
    """For each column its cells from the top down, with a group's name over all its columns."""
    width = max(len(raw.rows[i]) for i in rows)
    lines = [_names(raw.rows[i] + [""] * (width - len(raw.rows[i]))) for i in rows]
    spread = [list(line) for line in lines]
    for depth, i in enumerate(rows[:-1]):
        line, number = spread[depth], raw.numbers[i]
        merged = [each.columns for each in raw.merges if each.rows.start == number]
        for j in range(1, width):
            # Without merged cells, a name reaches to the next one in its row or in a row above.
            reaches = (
                any(j in span and j - 1 in span for span in merged)
                if merged
                else j - 1 not in shape.names and not any(above[j] for above in lines[:depth])
            )
            if reaches and not line[j]:
                line[j] = line[j - 1]
    for j in range(width):
        # A group's name does not spread to a column that has no name of its own below it.
        for depth in reversed(range(len(rows))):
            if lines[depth][j]:
                break
            spread[depth][j] = ""
    return [[part for part, _ in groupby(filter(None, each))] for each in zip(*spread, strict=True)]


def _names(row: list[str]) -> list[str]:
    names = [tidy(each) for each in row]
    # numpy writes its header as a comment.
    if not re.match(r"# (of|de) ", names[0]):
        names[0] = names[0].removeprefix("# ")
    return [name[1:-1] if re.fullmatch("'[^']*'", name) else name for name in names]
