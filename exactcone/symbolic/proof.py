"""A proof as it is being written, for the terminal and for LaTeX at once.

In its formulas, a user's names are only ever text.
"""

import re
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple, TypeVar

from exactcone.documents import notation
from exactcone.documents.blocks import Block, Heading, Lines, Paragraph, printable
from exactcone.documents.latex import PREAMBLE, escape
from exactcone.documents.notation import counted
from exactcone.documents.terminal import WIDTH, as_text
from exactcone.exact.numbers import show

MOST_TERMS = 12
_EXACT_BELOW = 10**18
_OUR_SYMBOL = re.compile("[Stzρ][0-9]+")
_TEX = {
    "≥": r"\ge",
    "≤": r"\le",
    "≡": r"\equiv",
    "·": r"\cdot",
    "Δ": r"\Delta",
    "λ": r"\lambda",
    "ρ": r"\rho",
    "…": r"\dots",
    ",": r",\allowbreak",
}

MOST_FORMULAS = 16
SCAN = "a comparison of the table's rows with each other"
TREE = "a hitting-set search tree"

Item = TypeVar("Item")

_LAYOUT = r"""\setlength{\textwidth}{16cm}\setlength{\oddsidemargin}{0cm}
\setlength{\textheight}{22.5cm}\setlength{\topmargin}{-1cm}
\setlength{\parindent}{0pt}\setlength{\parskip}{4pt}
\newcommand{\formula}[1]{{\leftskip 2em\hangindent 2em\lineskiplimit 2pt\lineskip 2pt$#1$\par}}"""


class Math(NamedTuple):
    """``tex`` is for math mode."""

    text: str
    tex: str


def join(*parts: Math | str) -> Math:
    """The parts side by side. A string is notation of ours, never a user's text."""
    written = [
        Math(part, "".join(f"{_TEX[c]} " if c in _TEX else c for c in part))
        if isinstance(part, str)
        else part
        for part in parts
    ]
    return Math("".join(each.text for each in written), "".join(each.tex for each in written))


def words(text: str, font: str = "textrm") -> Math:
    # Outside math mode a long name can break across lines.
    return Math(text, f"{{}}$\\{font}{{{escape(text)}}}${{}}")


def name(text: str) -> Math:
    quoted = f'"{text}"' if _OUR_SYMBOL.fullmatch(text) else notation.name(text)
    return Math(quoted, words(text if quoted == text else f"“{text}”", "textit").tex)


def symbol(letter: str, index: int) -> Math:
    """A letter with a subscript. Indices are shown from 1."""
    return Math(f"{letter}{index + 1}", f"{join(letter).tex}_{{{index + 1}}}")


def symbols(letter: str, count: int) -> list[Math]:
    return [symbol(letter, i) for i in range(count)]


def number(value: Any, *, decimal: bool = False) -> Math:
    """A rational: exact if it is short, and else rounded and marked with ≈."""
    x = Fraction(int(value.numerator), int(value.denominator))
    if x < 0:
        return join("-", number(-x, decimal=decimal))
    text = notation.amount(x) if decimal else notation.coefficient(x)
    if text[0] == "≈" and max(x.numerator, x.denominator) < _EXACT_BELOW:
        text = str(x)
    top, slash, bottom = text.partition("/")
    if slash:
        return Math(text, f"\\frac{{{top}}}{{{bottom}}}")
    digits, _, power = text.replace("≈", r"{\approx}").partition("e")
    return Math(text, digits + (f"{{\\cdot}}10^{{{power}}}" if power else ""))


def in_full(value: Any) -> Math:
    """An integer with all its digits."""
    text = show(int(value.numerator))
    return Math(text, "\\allowbreak\n".join(text[i : i + 20] for i in range(0, len(text), 20)))


def root(radicand: Math) -> Math:
    # A radical sign cannot break across lines.
    tex = f"({radicand.tex})^{{1/2}}" if len(radicand.text) > 20 else f"\\sqrt{{{radicand.tex}}}"
    return Math(f"√{radicand.text}", tex)


def linear(terms: Iterable[tuple[Any, Math]], constant: Any = 0) -> Math:
    """A sum of multiples, cut short if it is long.

    >>> linear([(Fraction(1, 2), symbol("t", 0)), (0, name("a")), (-1, name("b c"))], 3).text
    '1/2 t1 - "b c" + 3'
    """
    present = [(weight, thing) for weight, thing in terms if weight]
    parts: list[Math | str] = []
    for weight, thing in present[:MOST_TERMS]:
        size = [] if abs(weight) == 1 else [number(abs(weight)), Math(" ", r"\,")]
        parts += [" - " if weight < 0 else " + ", join(*size, thing)]
    if len(present) > MOST_TERMS:
        parts += [" + ", words(f"[{len(present) - MOST_TERMS:,} more]")]
    if constant or not parts:
        parts += [" - " if constant < 0 else " + ", number(abs(constant), decimal=True)]
    return join("-" if parts[0] == " - " else "", *parts[1:])


def listed(items: Sequence[Math], most: int = MOST_TERMS) -> Math:
    shown = list(items[:most])
    if len(items) > most:
        shown.append(words(f"[{len(items) - most:,} more]"))
    return join(*[part for each in shown for part in (", ", each)][1:])


def vector(values: Sequence[Any]) -> Math:
    return join("(", listed([number(x) for x in values]), ")")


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
