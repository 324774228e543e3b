"""Blocks cut down to what a page can hold. Every cut leaves a note."""

from collections.abc import Iterable, Sequence

from exactcone.documents.blocks import Block, Bullets, Lines, Paragraph, Table

MOST_ITEMS = 100
MOST_CHARACTERS = 1500
_CELL = 200
_BLOCK = 15_000


def clipped(text: str, most: int = MOST_CHARACTERS) -> str:
    """The text, cut between words where it can be, so that no number is left in part.

    >>> clipped("12345 + 67890 a + " + "9" * 50, 10)
    '12345 + … [61 more characters]'
    """
    if len(text) <= most + 30:
        return text
    kept = text[:most].rpartition(" ")[0]
    kept = kept if len(kept) > most // 2 else text[:most]
    return f"{kept} … [{len(text) - len(kept):,} more characters]"


def left_out(count: int) -> list[Block]:
    return [Paragraph(f"… and {count:,} more, left out here for length.")] if count > 0 else []


def cut_note(shown: int, total: int, where: str = "The details have more") -> Paragraph:
    return Paragraph(f"Shown: {shown} of {total:,} lines. {where}.")


def _fitting(items: Iterable[Sequence[str]]) -> int:
    count = size = 0
    for item in items:
        count, size = count + 1, size + sum(map(len, item))
        if size > _BLOCK:
            break
    return count


def shortened(blocks: Iterable[Block]) -> list[Block]:
    found: list[Block] = []
    for block in blocks:
        if isinstance(block, Table):
            header, *rows = (
                [clipped(cell, _CELL) for cell in row]
                for row in (block.header, *block.rows[:MOST_ITEMS])
            )
            count = _fitting(rows)
            found += [
                Table(header, rows[:count], block.numeric),
                *left_out(len(block.rows) - count),
            ]
        elif isinstance(block, Bullets | Lines):
            (items,) = block
            texts = [clipped(item) for item in items[:MOST_ITEMS]]
            count = _fitting([text] for text in texts)
            found += [type(block)(texts[:count]), *left_out(len(items) - count)] if items else []
        else:
            found.append(block._replace(text=clipped(block.text)))
    return found
