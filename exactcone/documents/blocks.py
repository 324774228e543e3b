"""A result as a list of blocks, which each output format then renders.

Every string in a block is plain text, whoever wrote it; escaping is the renderers' job.
"""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, Literal, NamedTuple


class Headline(NamedTuple):
    """A verdict or an answer in one sentence."""

    text: str
    tone: Literal["good", "bad", "open"]


class Heading(NamedTuple):
    """``topic`` identifies the section, whatever its wording."""

    text: str
    topic: str = ""


class Paragraph(NamedTuple):
    text: str


class Bullets(NamedTuple):
    items: Sequence[str]


class Lines(NamedTuple):
    """Formulas, vectors or commands, one a line."""

    lines: Sequence[str]


class Deferred(Sequence[str]):
    """A line for each of some items, written only when it is read. Most of many never are.

    >>> list(Deferred(hex, range(1000))[10:12])
    ['0xa', '0xb']
    """

    def __init__(self, write: Callable[[Any], str], items: Sequence[Any]) -> None:
        self._write, self._items = write, items

    def __len__(self) -> int:
        return len(self._items)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return Deferred(self._write, self._items[index])
        return self._write(self._items[index])


class Table(NamedTuple):
    """``numeric`` says for each column whether it is aligned to the right."""

    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    numeric: Sequence[bool]


Block = Headline | Heading | Paragraph | Bullets | Lines | Table


class Section(NamedTuple):
    topic: str
    title: str
    blocks: Sequence[Block]


def sections(blocks: Iterable[Block]) -> list[Section]:
    """The blocks, split at their headings. The first section has no topic and no title."""
    found: list[tuple[str, str, list[Block]]] = [("", "", [])]
    for block in blocks:
        if isinstance(block, Heading):
            found.append((block.topic, block.text, []))
        else:
            found[-1][-1].append(block)
    return [Section(*each) for each in found]


def joined(parts: Iterable[Section]) -> list[Block]:
    """The sections as blocks. One without a title gets no heading."""
    return [
        block
        for topic, title, blocks in parts
        for block in (*([Heading(title, topic)] if title else []), *blocks)
    ]


def arranged(parts: Iterable[Section], topics: Sequence[str]) -> list[Section]:
    """The sections in the order of the topics. Those of one topic merge under its first title."""
    merged: dict[str, tuple[str, list[Block]]] = {}
    for topic, title, blocks in sorted(parts, key=lambda part: topics.index(part.topic)):
        kept = merged.setdefault(topic, (title, []))[1]
        for block in blocks:
            if kept and isinstance(kept[-1], Bullets) and isinstance(block, Bullets):
                kept[-1] = Bullets([*kept[-1].items, *block.items])
            else:
                kept.append(block)
    return [Section(topic, *rest) for topic, rest in merged.items()]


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
            Section("summary", "Summary", [*self.verdicts, *self.background, *self.findings]),
            Section("details", "Details", self.details),
            Section("proof", "Proof", self.proof),
            Section("record", "Record", self.record),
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
