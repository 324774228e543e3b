"""Blocks cut down to what a page can hold. Every cut leaves a note."""

from collections.abc import Iterable, Sequence
from itertools import islice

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


def _fitting(rows: Iterable[Sequence[str]], most: int) -> list[list[str]]:
    """The first rows, up to the one that fills a block, with each text clipped to ``most``."""
    kept, size = [], 0
    for row in islice(rows, MOST_ITEMS):
        kept.append([clipped(text, most) for text in row])
        size += sum(map(len, kept[-1]))
        if size > _BLOCK:
            break
    return kept


def shortened(blocks: Iterable[Block]) -> list[Block]:
    found: list[Block] = []
    for block in blocks:
        if isinstance(block, Table):
            header = [clipped(cell, _CELL) for cell in block.header]
            rows = _fitting(block.rows, _CELL)
            found += [Table(header, rows, block.numeric), *left_out(len(block.rows) - len(rows))]
        elif isinstance(block, Bullets | Lines):
            (items,) = block
            texts = [text for (text,) in _fitting(([item] for item in items), MOST_CHARACTERS)]
            found += [type(block)(texts), *left_out(len(items) - len(texts))] if items else []
        else:
            found.append(block._replace(text=clipped(block.text)))
    return found
