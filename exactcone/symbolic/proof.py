"""A proof as it is being written, and its two renderings."""

import re
from collections.abc import Callable, Sequence
from typing import TypeVar

from exactcone.documents.blocks import Block, Heading, Lines, Paragraph, printable
from exactcone.documents.latex import PREAMBLE, escape
from exactcone.documents.notation import counted
from exactcone.documents.terminal import WIDTH, as_text
from exactcone.symbolic.formulas import Math

MOST_FORMULAS = 16
SCAN = "a comparison of the table's rows with each other"
TREE = "a hitting-set search tree"

Item = TypeVar("Item")

_LAYOUT = r"""\setlength{\textwidth}{16cm}\setlength{\oddsidemargin}{0cm}
\setlength{\textheight}{22.5cm}\setlength{\topmargin}{-1cm}
\setlength{\parindent}{0pt}\setlength{\parskip}{4pt}
\newcommand{\formula}[1]{{\leftskip 2em\hangindent 2em\lineskiplimit 2pt\lineskip 2pt$#1$\par}}"""


class Proof:
    """``place`` is the heading under which the proof stands at the moment."""

    def __init__(self, title: str) -> None:
        self.place = self._title = title
        self._steps: list[Heading | Paragraph | Math] = []
        self._omitted = 0

    def heading(self, text: str) -> None:
        self.place = text
        self._steps.append(Heading(text))

    def say(self, text: str) -> None:
        self._steps.append(Paragraph(text))

    def show(self, *formulas: Math) -> None:
        self._steps += formulas

    def each(self, items: Sequence[Item], write: Callable[[Item], Math | list[Math]]) -> None:
        """Write out the first few items. All must have been verified."""
        for item in items[:MOST_FORMULAS]:
            written = write(item)
            self.show(*([written] if isinstance(written, Math) else written))
        if len(items) > MOST_FORMULAS:
            self.say(f"... and {len(items) - MOST_FORMULAS:,} more, verified but not printed.")

    def omit(self, claim: str, ground: str) -> None:
        self._omitted += 1
        self.say(f"Not shown here: {claim}. That rests on {ground}, not on an identity.")

    def pass_over(self) -> None:
        """For a claim that this pass has no proof of."""
        self._omitted += 1
        self.say("Not shown here: this pass does not cover it.")

    def conclude(self) -> None:
        self.heading("Conclusion")
        self.say("No identity or sign failed in sympy's exact arithmetic.")
        if self._omitted:
            self.say(
                f"This pass says nothing about the {counted(self._omitted, 'claim')} marked "
                "as not shown, which only the ordinary checker covers."
            )
        if any(isinstance(step, Math) and "≈" in step.text for step in self._steps):
            self.say("A number after ≈ is rounded for printing only.")

    def as_text(self) -> str:
        blocks: list[Block] = [Heading(self._title)]
        for step in self._steps:
            if isinstance(step, Math):
                blocks += [Lines([line]) for line in _folded(printable(step.text))]
            else:
                blocks.append(step)
        return as_text(blocks)

    def as_latex(self) -> str:
        body = [f"\\section*{{{escape(self._title)}}}"]
        for step in self._steps:
            if isinstance(step, Math):
                body.append(f"\\formula{{{step.tex}}}")
            elif isinstance(step, Heading):
                body.append(f"\\subsection*{{{escape(step.text)}}}")
            else:
                body.append(escape(step.text))
        opening = [r"\documentclass{article}", PREAMBLE.strip(), _LAYOUT, r"\begin{document}"]
        return "\n".join([*opening, r"\raggedright", "\n\n".join(body), r"\end{document}"])


def _folded(formula: str) -> list[str]:
    """The formula in lines that break only before a sign or after a comma."""
    first, *rest = re.split(r" (?=[-+=≡≥≤] )|(?<=,) ", formula)
    lines = [first]
    for piece in rest:
        if len(lines[-1]) + len(piece) < WIDTH - 4:
            lines[-1] += f" {piece}"
        else:
            lines.append(f"    {piece}")
    return lines
