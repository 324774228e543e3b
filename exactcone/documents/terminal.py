"""Blocks as plain text."""

from collections.abc import Iterable
from textwrap import fill

from exactcone.documents.blocks import (
    Block,
    Bullets,
    Heading,
    Headline,
    Lines,
    Paragraph,
    Table,
    printable,
)

WIDTH = 100
MOST_LINES = 60


def as_text(blocks: Iterable[Block]) -> str:
    parts: list[str] = []
    previous: Block | None = None
    for block in blocks:
        stacked = isinstance(block, Headline) and isinstance(previous, Headline)
        if parts and isinstance(block, Heading | Headline) and not stacked:
            parts.append("")
        parts.append(_render(block))
        previous = block
    return "\n".join(parts)


def _wrapped(text: str, first: str, rest: str) -> str:
    return fill(
        printable(text),
        WIDTH,
        initial_indent=first,
        subsequent_indent=rest,
        break_long_words=False,
        break_on_hyphens=False,
    )


def _render(block: Block) -> str:
    if isinstance(block, Headline | Heading):
        return _wrapped(block.text, "", "")
    if isinstance(block, Paragraph):
        return _wrapped(block.text, "  ", "  ")
    if isinstance(block, Bullets):
        return "\n".join(_wrapped(item, "  - ", "    ") for item in block.items)
    if isinstance(block, Lines):
        lines, hidden = [printable(line) for line in block.lines[:MOST_LINES]], len(block.lines)
    else:
        lines, hidden = _table(block), len(block.rows)
    if hidden > MOST_LINES:
        lines.append(f"... and {hidden - MOST_LINES:,} more, which --json lists")
    return "\n".join(f"    {line}".rstrip() for line in lines)


def _table(table: Table) -> list[str]:
    from tabulate import tabulate

    return tabulate(
        [list(map(printable, row)) for row in table.rows[:MOST_LINES]],
        list(map(printable, table.header)),
        disable_numparse=True,
        colalign=["right" if numeric else "left" for numeric in table.numeric],
    ).split("\n")
