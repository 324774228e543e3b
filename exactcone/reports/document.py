"""A result as a list of blocks, which each output format then renders.

Every string in a block is plain text, whoever wrote it; escaping is the renderers' job.
"""

from collections.abc import Sequence
from typing import Literal, NamedTuple


class Headline(NamedTuple):
    """A verdict or an answer in one sentence."""

    text: str
    tone: Literal["good", "bad", "open"]


class Heading(NamedTuple):
    text: str


class Paragraph(NamedTuple):
    text: str


class Bullets(NamedTuple):
    items: Sequence[str]


class Lines(NamedTuple):
    """Formulas, vectors or commands, one a line."""

    lines: Sequence[str]


class Table(NamedTuple):
    """``numeric`` says for each column whether it is aligned to the right."""

    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    numeric: Sequence[bool]


Block = Headline | Heading | Paragraph | Bullets | Lines | Table


def printable(text: str) -> str:
    r"""The text with controls and invisible marks spelled out, so that none acts on a display.

    >>> printable("a\x1b[2Jb")
    'a\\x1b[2Jb'
    """
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else " " if c == "\xa0" else ascii(c)[1:-1] for c in text)
