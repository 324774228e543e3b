"""A report as a LaTeX document, for pdflatex and the packages that every distribution has."""

from exactcone.documents.blocks import (
    Block,
    Bullets,
    Heading,
    Headline,
    Lines,
    Paragraph,
    Report,
    Table,
)
from exactcone.documents.latex import PREAMBLE, escape

_OPENING = rf"""\documentclass[a4paper]{{article}}
{PREAMBLE}\usepackage{{array,longtable}}
\addtolength{{\textwidth}}{{44mm}}
\addtolength{{\oddsidemargin}}{{-22mm}}
\addtolength{{\textheight}}{{36mm}}
\addtolength{{\topmargin}}{{-22mm}}
\setlength{{\parindent}}{{0pt}}
\setlength{{\parskip}}{{0.6ex}}
\setlength{{\LTleft}}{{0pt}}
\begin{{document}}
\raggedright"""
# How many characters of a table fit across the page, and what a column's padding takes of them.
_ACROSS = 88
_PADDING = 3


def page(report: Report) -> str:
    parts = [_OPENING, rf"{{\LARGE\bfseries {escape(report.title)}\par}}", escape(report.subtitle)]
    for _, title, blocks in report.chapters():
        parts += [rf"\section*{{{title}}}", *map(_render, blocks)]
    return "\n\n".join([*parts, _render(Lines([report.command])), r"\end{document}"]) + "\n"


def _render(block: Block) -> str:
    if isinstance(block, Headline):
        return rf"{{\large\bfseries {escape(block.text)}\par}}"
    if isinstance(block, Heading):
        return rf"\subsubsection*{{{escape(block.text)}}}"
    if isinstance(block, Paragraph):
        return escape(block.text)
    if isinstance(block, Bullets):
        items = [rf"\item {escape(item)}" for item in block.items]
        return "\n".join([r"\begin{itemize}\setlength{\itemsep}{0pt}", *items, r"\end{itemize}"])
    if isinstance(block, Lines):
        kept = (escape(line).replace("  ", r" \ ") for line in block.lines)
        lines = [rf"\hangindent=2em {line}\par" for line in kept]
        return "\n".join([r"{\ttfamily\small\leftskip=1em\parskip=0pt", *lines, "}"])
    return _table(block)


def _widths(table: Table) -> list[int]:
    """In characters. The widest columns give way first, and wrap."""
    wanted = [max(map(len, column)) + 1 for column in zip(table.header, *table.rows, strict=True)]
    room = _ACROSS - _PADDING * len(wanted)
    cap = next(c for c in range(room, 0, -1) if sum(min(w, c) for w in wanted) <= room)
    return [min(w, cap) for w in wanted]


def _table(table: Table) -> str:
    widths = _widths(table)
    columns = "".join(
        rf">{{\ragged{'left' if numeric else 'right'}\arraybackslash}}"
        rf"p{{{width / _ACROSS:.3f}\linewidth}}"
        for width, numeric in zip(widths, table.numeric, strict=True)
    )
    header, *rows = (
        " & ".join(
            escape(cell, unbroken=min(24, w * 2 // 3 + 4))
            for cell, w in zip(row, widths, strict=True)
        )
        + r" \\"
        for row in (table.header, *table.rows)
    )
    opening = [rf"\begin{{longtable}}{{{columns}}}", rf"{header} \hline \endhead"]
    return "\n".join([*opening, *rows, r"\hline", r"\end{longtable}"])
