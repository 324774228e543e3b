"""A report as Markdown: CommonMark with GitHub's tables."""

import re
from collections.abc import Sequence
from textwrap import wrap

from exactcone.documents.blocks import (
    Block,
    Bullets,
    Heading,
    Headline,
    Lines,
    Paragraph,
    Report,
    printable,
)

# Besides CommonMark's own marks: what GitHub takes for mathematics, bare links and emoji.
_ACTIVE = re.compile(r"[\\`*_\[\]<>|&#~$@^{}]|:(?=\S)|(?<=www)\.", re.IGNORECASE)
_OPENS_LIST = re.compile(r"^(\d*)((?<=\d)[.)](?= |$)|(?<!\d)[-+=](?![\d.]))")
_WIDTH = 96


def escape(text: str) -> str:
    r"""The text, such that a Markdown reader shows it as it is.

    >>> print(escape("1. [a](http://b) | `c`"))
    1\. \[a\](http\://b) \| \`c\`
    """
    return _OPENS_LIST.sub(r"\1\\\2", _ACTIVE.sub(r"\\\g<0>", printable(text).strip()))


def page(report: Report) -> str:
    parts = [f"# {escape(report.title)}", escape(report.subtitle)]
    for _, title, blocks in report.chapters():
        parts += [f"## {title}", *map(_render, blocks)]
    return "\n\n".join([*parts, _fenced([report.command], "sh")]) + "\n"


def _fenced(lines: Sequence[str], language: str) -> str:
    text = "\n".join(lines)
    fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", text))])
    return f"{fence}{language}\n{text}\n{fence}"


def _render(block: Block) -> str:
    if isinstance(block, Headline):
        return f"**{escape(block.text)}**"
    if isinstance(block, Heading):
        return f"### {escape(block.text)}"
    if isinstance(block, Paragraph):
        return escape(block.text)
    if isinstance(block, Bullets):
        return "\n".join(f"- {escape(item)}" for item in block.items)
    if isinstance(block, Lines):
        wrapped = (
            wrap(printable(line), _WIDTH, subsequent_indent="    ", break_on_hyphens=False)
            for line in block.lines
        )
        return _fenced([part for parts in wrapped for part in parts], "text")
    header, *rows = ([escape(cell) for cell in row] for row in (block.header, *block.rows))
    rule = ["--:" if numeric else ":--" for numeric in block.numeric]
    return "\n".join(f"| {' | '.join(row)} |" for row in (header, rule, *rows))
