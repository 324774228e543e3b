"""Formulas, written for the terminal and for LaTeX at once. Names are only ever text."""

import re
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from exactcone.documents import notation
from exactcone.documents.latex import escape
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
