"""A result as a list of blocks, which each output format then renders.

Every string in a block is plain text, whoever wrote it; escaping is the renderers' job.
"""

from collections.abc import Iterable, Sequence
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


class Section(NamedTuple):
    title: str
    blocks: Sequence[Block]


def sections(blocks: Iterable[Block]) -> list[Section]:
    """The blocks, split at their headings. The first section has no title."""
    found: list[tuple[str, list[Block]]] = [("", [])]
    for block in blocks:
        if isinstance(block, Heading):
            found.append((block.text, []))
        else:
            found[-1][1].append(block)
    return [Section(*each) for each in found]


class Report(NamedTuple):
    """``verdicts``, ``background`` and ``findings`` make up the first screen."""

    title: str
    subtitle: str
    verdicts: Sequence[Block]
    background: Sequence[Block]
    findings: Sequence[Block]
    details: Sequence[Block]
    proof: Sequence[Block]
    record: Sequence[Block]
    command: str

    def chapters(self) -> list[Section]:
        """Everything but the command, in reading order."""
        chapters = [
            Section("Summary", [*self.verdicts, *self.background, *self.findings]),
            Section("Details", self.details),
            Section("Proof", self.proof),
            Section("Record", self.record),
        ]
        return [chapter for chapter in chapters if chapter.blocks]


def printable(text: str) -> str:
    r"""The text with controls and invisible marks spelled out, so that none acts on a display.

    >>> printable("a\x1b[2Jb")
    'a\\x1b[2Jb'
    """
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else " " if c == "\xa0" else ascii(c)[1:-1] for c in text)
