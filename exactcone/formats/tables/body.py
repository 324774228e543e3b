"""Which rows below a header are data, and which are headings, notes or the header again."""

import re
from collections.abc import Sequence
from itertools import pairwise, takewhile

from exactcone.formats.tables.header import Header, Shape, cell, is_numeric
from exactcone.formats.tables.identifiers import heads_entities
from exactcone.formats.tables.raw_table import RawTable
from exactcone.formats.tables.spellings import is_missing, is_number, is_text
from exactcone.formats.tables.top import TOP, filled, is_comment

_SOURCE = r"(?i)\s*((data )?(source|note|footnote|quelle)s?\s*:|\(?[0-9]+ rows|```)"
_NOTE = _SOURCE + r"|\s*(#\s|[*†©])"
_NOTES = (
    r"(?i)((data )?(source|note|footnote)s?|definitions?|legend|key|[_=-]{5,})$"
    r"|.{60}|.* .* .*[.:]$"
)
_HEADING = (
    r"(?i):$|^(group|tier|class|category|section|part|region|cluster|level) \w{1,3}$"
    r"|\b(income|region|tier|countries)$"
    r"|^(africa|asia|europe|(north |south |the )?americas?|oceania)$"
)
_LABELS = r"\((Labels|Codes)\)$"
_AGGREGATES = r"(?i)\b(regions|groups|groupings|aggregates?|averages|totals|memo\w*|summary)\b"


def plain_body(raw: RawTable, header: Header) -> list[int]:
    """The rows of data, where notes below them stand apart or begin as notes do."""
    end = len(raw.rows)
    width = len(raw.rows[min(header.start, end - 1)])
    for i in range(end - 1, max(header.start, end - TOP), -1):
        row = raw.rows[i]
        marked = bool(re.match(_NOTE, row[0]))
        lone = filled(row) == 1 and any(map(is_text, row[:2]))
        if not (lone or (len(row) != width and (marked or not any(map(is_number, row))))):
            break
        if (marked and is_text(row[0])) or raw.numbers[i] > raw.numbers[i - 1] + 1:
            end = i
    return _without_repeats(raw, header, end)


def _without_repeats(raw: RawTable, header: Header, end: int) -> list[int]:
    """The rows up to ``end``, but for comments and the header of a later page."""
    width = len(raw.rows[header.names[-1] if header.names else min(header.start, end - 1)])
    block = [raw.rows[i] for i in header.block]
    repeats = block if any(not any(map(is_number, row[:50])) for row in block) else []
    return [
        i
        for i, row in enumerate(raw.rows[header.start : end], header.start)
        if row not in repeats and not (row[0].startswith("#") and is_comment(row, width))
    ]


def find_body(raw: RawTable, header: Header, shape: Shape) -> tuple[list[int], set[int]]:
    """The rows of data, and those of them that stand under a heading such as Regions."""
    if not shape.numbers:
        return plain_body(raw, header), set()
    body = _without_repeats(raw, header, _find_end(raw, header.start, shape))
    # Skip a row of units that has only dashes or the like.
    if body and shape.names and all(map(is_missing, raw.rows[body[0]])):
        body = body[1:]
    # pandas and Eurostat name the column of labels in a row of its own.
    if body and (text := _lone_text(raw.rows[body[0]], shape)):
        cornerless = len(header.block) > 1 and not any(cell(raw.rows[i], 0) for i in header.block)
        if (cornerless and text.islower()) or re.search(_LABELS, text) or heads_entities(text):
            body = body[1:]
    last = shape.numbers[-1]
    lone = [i for i in body if not cell(raw.rows[i], last) and _lone_text(raw.rows[i], shape)]
    if not _are_headings(raw, lone, body, shape):
        return body, set()
    aggregates = {
        i
        for first, end in pairwise([*lone, len(raw.rows)])
        if re.search(_AGGREGATES, _lone_text(raw.rows[first], shape))
        for i in range(first, end)
    }
    headings = set(lone)
    return [i for i in body if i not in headings], aggregates


def is_like_data(row: Sequence[str], shape: Shape) -> bool:
    """Whether the row has numbers where the data have theirs, and no text there."""
    cells = [cell(row, j) for j in shape.numbers]
    stated = [text for text in cells if not is_missing(text)]
    return all(map(is_numeric, stated)) and 2 * len(stated) > len(cells)


def count_numbers(row: Sequence[str]) -> int:
    """How many numbers a line holds, even if its cells have run together.

    >>> count_numbers(["Elm;1.5;2"]), count_numbers(["Elm 1.5 2", "3"]), count_numbers(["Table 1"])
    (2, 3, 0)
    """
    return sum(1 if is_number(text) else _count_within(text) for text in row)


def _count_within(text: str) -> int:
    counts = [sum(map(is_number, text.split(delimiter))) for delimiter in ",;\t|"]
    # Titles have a year or a number among their words, but seldom end in several.
    last = len(list(takewhile(is_number, reversed(text.split()))))
    return max(*counts, last if last > 1 else 0)


def _find_end(raw: RawTable, start: int, shape: Shape) -> int:
    """The index after the last row of data.

    The notes below the data begin with a row that stands apart or reads like a note.
    """
    end, width = len(raw.rows), len(shape.sample[len(shape.sample) // 2])
    breadth = max(map(filled, shape.sample))
    for i in range(end - 1, start, -1):
        row = raw.rows[i]
        first, *others = [text.strip() for text in row if text.strip()]
        worded = bool(re.match(_SOURCE, first) or re.match(r"\[[0-9]+ rows x", " ".join(row)))
        marked = worded or (is_text(first) and bool(re.match(_NOTE, first)))
        numbers = any(is_numeric(cell(row, j)) for j in shape.numbers)
        # The legend ".. not available" is a note, but "Elm, not available" is a row with a gap.
        gaps = any(map(is_missing, others)) and not is_missing(first)
        sparse = len(others) + 1 < min(3, breadth) and not gaps
        if len(row) != width:
            note = (
                worded or not any(map(is_number, row)) or (marked and not is_like_data(row, shape))
            )
            note |= len(row) == 2 < width and bool(
                re.fullmatch(r"[0-9]+ \w.*[a-z0-9]\.", " ".join(row))
            )
        elif others:
            # A footnote can be numbered where the data have their rank.
            numbered = first.isdigit() and len(others[0]) > 20 and breadth > 3
            note = sparse and (worded or numbered or first.endswith(":") or not numbers)
        else:
            note = is_text(first) and not numbers and any(map(str.strip, row[:2]))
        if not note:
            break
        apart = raw.numbers[i] > raw.numbers[i - 1] + 1
        if marked or apart or re.match(_NOTES, " ".join([first, *others])):
            end = i
    return end


def _lone_text(row: Sequence[str], shape: Shape) -> str:
    """The row's only cell, if that is text and no further right than the names."""
    text = "".join(row[: max(shape.names[:1], default=0) + 1]).strip()
    return text if filled(row) == 1 and is_text(text) and shape.numbers != [0] else ""


def _are_headings(raw: RawTable, lone: list[int], body: list[int], shape: Shape) -> bool:
    """Whether rows with only a name are headings. They could be entities that have no values."""
    if not lone or not (shape.names or len(shape.numbers) > 1):
        return False
    names = [cell(row, j) for row in shape.sample for j in shape.names[:1]]
    usual = min(b - a for a, b in pairwise(raw.numbers))
    merged = {each.rows.start for each in raw.merges if len(each.columns) > 1}
    for i in lone:
        row, text = raw.rows[i], _lone_text(raw.rows[i], shape)
        if (
            raw.numbers[i] in merged
            or (i != body[0] and raw.numbers[i] - raw.numbers[i - 1] > usual)
            or (i == body[0] and len(row) < len(shape.sample[0]))
            or (text.isupper() and len(text) > 3 and not any(map(str.isupper, names)))
            or (shape.names and not cell(row, shape.names[0]))
            or re.search(_HEADING, text)
            or re.search(_AGGREGATES, text)
        ):
            return True
    # Headings begin at the top, and each has some rows below it.
    spaced = all(b - a > 2 for a, b in pairwise([*lone, body[-1] + 1]))
    return spaced and len(lone) > 1 and lone[0] == body[0] and len(shape.numbers) > 1
