"""Any text as LaTeX that pdflatex sets as that text."""

import re
import unicodedata

from exactcone.documents.blocks import printable

PREAMBLE = r"""\usepackage[T1]{fontenc}
\usepackage{textcomp}
\IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}
"""


def _commands(characters: str, names: str, form: str) -> dict[str, str]:
    return {c: form % name for c, name in zip(characters, names.split(), strict=True)}


_SIGNS = {
    **{c: f"\\{c}" for c in "#$%&_{}"},
    # After \\ or \item these would be read as arguments.
    **{c: f"{{{c}}}" for c in "[]*"},
    **_commands(
        "\\^~<>|\"'`‘’“”–—…·•°±×÷€£¥¢§¶©®™‰µ¹²³¼½¾¡¿",
        "backslash asciicircum asciitilde less greater bar quotedbl quotesingle asciigrave "
        "quoteleft quoteright quotedblleft quotedblright endash emdash ellipsis periodcentered "
        "bullet degree pm times div euro sterling yen cent section paragraph copyright registered "
        "trademark perthousand mu onesuperior twosuperior threesuperior onequarter onehalf "
        "threequarters exclamdown questiondown",
        r"\text%s{}",
    ),
    **_commands(
        "ßæÆœŒøØłŁđĐðÐþÞŋŊı„«»",
        "ss ae AE oe OE o O l L dj DJ dh DH th TH ng NG i "
        "quotedblbase guillemotleft guillemotright",
        r"\%s{}",
    ),
    **_commands(
        "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩℓ≈≤≥≠≡→←∞⊆∈√",
        "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma "
        "tau upsilon varphi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega ell "
        "approx leq geq neq equiv rightarrow leftarrow infty subseteq in surd",
        r"\ensuremath{\%s}",
    ),
    "−": r"\ensuremath{-}",
}
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327\u0328",
        "`'^~=u.\"rHvck",
        strict=True,
    )
)
_LINE = 500


def _character(c: str) -> str:
    if c in _SIGNS:
        return _SIGNS[c]
    if c.isascii():
        return c
    parts = unicodedata.normalize("NFD", c)
    letter, marks = parts[0], parts[1:]
    if letter.isascii() and letter.isalpha() and marks in _ACCENTS:
        return f"\\{_ACCENTS[marks]}{{{letter}}}"
    return f"{{[}}U+{ord(c):04X}{{]}}"


def escape(text: str, unbroken: int = 24) -> str:
    r"""The text for LaTeX's text mode, in ASCII. What the fonts lack shows as its code point.

    A word may break across lines once it is longer than ``unbroken``.

    >>> print(escape(r"50% of \x_1, café 中"))
    50\% of \textbackslash{}x\_1, caf\'{e} {[}U+4E2D{]}
    """
    parts, run = [], 0
    for position, c in enumerate(printable(unicodedata.normalize("NFC", text)), 1):
        written = _character(c)
        run = 0 if c == " " else run + (8 if "U+" in written else 1)
        # TeX would let a long word run off the page, and it refuses a very long input line.
        if run > unbroken:
            parts.append(r"\allowbreak{}")
            run = unbroken - 4
        parts.append(written + ("%\n{}" if position % _LINE == 0 else ""))
    # Doubled, these would merge into a dash or a quotation mark.
    return re.sub(r"([-,])(?=\1)", r"\1{}", "".join(parts))
