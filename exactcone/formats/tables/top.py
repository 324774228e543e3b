"""The row in which a file's table begins, past any titles and comments."""

import re
from collections import Counter
from collections.abc import Collection, Sequence

from exactcone.formats.names import tidy
from exactcone.formats.tables.identifiers import counts_rows, is_year, names_entities
from exactcone.formats.tables.parsed_columns import UNCALCULATED
from exactcone.formats.tables.raw_table import RawTable
from exactcone.formats.tables.spellings import is_missing, is_number, is_text

TOP = 40
UNIT = r"(?i)\(.*\)|\[.*\]|[%‰$€£¥]|units?|in [%$€£]|percent|days|points|usd|eur|kg"


def filled(row: Sequence[str]) -> int:
    return sum(1 for cell in row if cell.strip())


def is_comment(row: Sequence[str], width: int) -> bool:
    remark = row[0].startswith("# ") or not re.fullmatch(r"#[A-Z/0-9#]*[!?]?", row[0])
    return remark and (filled(row) == 1 or (len(row) != width and row[0].startswith("# ")))


def gives_units(row: Sequence[str]) -> bool:
    stated = [cell.strip() for cell in row if not is_missing(cell)]
    return bool(stated) and all(re.fullmatch(UNIT, cell) and is_text(cell) for cell in stated)


def find_top(raw: RawTable, known: Collection[str]) -> tuple[int, bool]:
    """The first row of the table proper, and whether it is a header."""
    rows = raw.rows[:TOP]
    numeric = [any(is_number(cell) or cell == UNCALCULATED for cell in row) for row in rows]
    data = [row for row, found in zip(rows, numeric, strict=True) if found] or rows
    width = Counter(map(len, reversed(data))).most_common(1)[0][0]
    breadth = max(map(filled, data[len(data) // 2 :]))
    last = max((i for i, found in enumerate(numeric) if found), default=len(rows))
    best, best_rank, widest_data = None, (False, 0), 0
    for i, row in enumerate(rows[:last]):
        if numeric[i]:
            widest_data = max(widest_data, 0 if row[0].startswith("# ") else filled(row))
            continue
        # The corner above a column of row labels is often left blank.
        corner = len(row) > 1 and not row[0].strip() and bool(row[1].strip())
        count = sum(map(is_text, row)) + corner
        comment = row[0].startswith("# ") and len(row) != width
        if comment or count <= widest_data or (breadth > 1 and _is_title(row, data[-1])):
            continue
        rank = (len(row) == width, count)
        # On a tie the first row is the header, as the second may be data with a typo. But a first
        # row that stands apart is a title.
        if best is None or rank > best_rank or (rank == best_rank and _stands_apart(raw, best)):
            best, best_rank = i, rank
    if best is not None:
        return best, True
    top = 0
    while top < min(last, len(rows) - 1) and (
        is_comment(rows[top], width)
        if rows[top][0].startswith("# ")
        else breadth > 1 and _is_title(rows[top], data[-1])
    ):
        top += 1
    return top, _is_mixed_header(rows[top], rows[top + 1 :], known)


def _is_title(row: Sequence[str], data: Sequence[str]) -> bool:
    """Whether the row is one piece of text, no further right than where the data begin."""
    margin = next(j for j, cell in enumerate(data) if cell.strip())
    return filled(row) == 1 and any(map(is_text, row[: margin + 1]))


def _stands_apart(raw: RawTable, i: int) -> bool:
    gap = raw.numbers[i + 1] - raw.numbers[i] - "".join(raw.rows[i]).count("\n")
    usual = raw.numbers[-1] - raw.numbers[-2]
    return gap > usual or raw.rows[i][0].startswith("# ")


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
