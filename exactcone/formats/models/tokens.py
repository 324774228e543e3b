"""The numbers, metric names and signs in the text of a constraint."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

from exactcone.exact.errors import InputError
from exactcone.exact.numbers import excerpt
from exactcone.formats.names import suggestion, tidy

_SIGNS = {
    spelling: sign
    for sign, spellings in {
        "<=": "<= =< ≤ ⩽ ≦",
        ">=": ">= => ≥ ⩾ ≧",
        "=": "= ==",
        "+": "+",
        "-": "- − –",
        "*": "* × · ⋅ ∙",
        "/": "/ ÷",
        "%": "%",
        "(": "(",
        ")": ")",
    }.items()
    for spelling in spellings.split()
}
_REFUSED = {
    spelling: reason
    for reason, spellings in {
        "a power is not linear": "** ^ ² ³",
        "an absolute value is not linear; write |x| <= 1 as -1 <= x <= 1": "|",
        "'not equal' does not describe a convex set": "!= <> ≠",
        "a strict inequality leaves out the boundary, which is not supported; use <= or >=": "< >",
        "write decimals with '.', no thousands separators, and one constraint a string": ", ;",
    }.items()
    for spelling in spellings.split()
}
QUOTES = {'"': '"', "'": "'", "`": "`", "“": "”", "‘": "’"}
_NUMBER = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?")
_WORD = re.compile(r"[^\W²³]+")
_GAP = re.compile(r"[-+*/] ?(?=.)")
_WORDS = re.compile(r"\w+(?: [^\W\d]\w*)*")


@dataclass(frozen=True)
class Token:
    """A name, a number's text, or a sign in its ASCII form. The other kinds are a formula's."""

    kind: Literal["name", "number", "sign", "function", "glob", "end"]
    text: str
    start: int
    stop: int


class _UndeclaredError(Exception):
    """A name that is no metric. Close matches are slow to find, so they wait until needed."""


class Vocabulary:
    """The declared metrics, and how a tidied text refers to them."""

    noun = "metric"

    def __init__(self, names: Sequence[str]) -> None:
        self.index: dict[str, int] = {}
        for j, name in enumerate(map(tidy, names)):
            if not name:
                raise InputError(f"metric {j + 1} has an empty name")
            if self.index.setdefault(name, j) != j:
                raise InputError(f"the metric {excerpt(name)} is declared twice")
        self._lengths = sorted({len(name) for name in self.index}, reverse=True)

    def position(self, name: str) -> int:
        """Which metric has this name, counted from 0."""
        if (j := self.index.get(tidy(name))) is None:
            raise self._unknown(name)
        return j

    def tokens(self, text: str) -> list[Token]:
        """The text's tokens. An unquoted name is the longest that fits, if it has one reading."""
        try:
            tokens = list(self._scan(text))
        except _UndeclaredError as error:
            raise self._unknown(str(error)) from None
        for name in {
            t.text for t in tokens if t.kind == "name" and text[t.start : t.stop] == t.text
        }:
            if not name.isidentifier() and self._is_expression(name):
                raise InputError(
                    f"{excerpt(name)} is both a {self.noun} and an expression: "
                    f"put the {self.noun} in quotes, or write the expression another way"
                )
        return tokens

    def _is_expression(self, name: str) -> bool:
        try:
            parts = list(self._scan(name, without=name))
        except (InputError, _UndeclaredError):
            return False
        if any(part.kind == "end" for part in parts):
            return False
        # Only an operator can follow a name, so "score 2" and "cost (net)" have no second reading.
        return not any(
            a.kind == "name" and (b.kind != "sign" or b.text in "(%") for a, b in pairwise(parts)
        )

    def _scan(self, text: str, without: str = "") -> Iterator[Token]:
        start = 0
        while start < len(text):
            if text[start] == " ":
                start += 1
            else:
                token = self._token(text, start, without)
                yield token
                start = token.stop

    def _token(self, text: str, start: int, without: str) -> Token:
        name = self._name_at(text, start, without)
        number = _NUMBER.match(text, start)
        if name and not (number and len(number[0]) > len(name)):
            for gap in _GAP.finditer(name):
                other = self._name_at(text, start + gap.end(), without)
                if gap.end() + len(other) > len(name):
                    raise InputError(
                        f"the {self.noun}s {excerpt(name)} and {excerpt(other)} overlap here: "
                        "use quotes"
                    )
            return Token("name", name, start, start + len(name))
        if number:
            if number[1] and (name := self._name_at(text, number.start(1), without)):
                raise InputError(
                    f"{excerpt(number[0])} is a number, or holds the {self.noun} {excerpt(name)}: "
                    f"write * before the {self.noun}, or the number without an exponent"
                )
            return Token("number", number[0], start, number.end())
        if closing := QUOTES.get(text[start]):
            stop = text.find(closing, start + 1)
            if stop < 0:
                raise InputError(f"the quote {text[start]} is not closed")
            name = text[start + 1 : stop].strip()
            if name not in self.index:
                raise _UndeclaredError(name)
            return Token("name", name, start, stop + 1)
        for spelling in (text[start : start + 2], text[start]):
            if spelling in _SIGNS:
                return Token("sign", _SIGNS[spelling], start, start + len(spelling))
            if spelling in _REFUSED:
                raise InputError(f"{spelling!r}: {_REFUSED[spelling]}")
        if not (words := _WORDS.match(text, start)):
            raise InputError(f"{text[start]!r} has no meaning here")
        raise _UndeclaredError(self._meant_as_name(text, words))

    def _meant_as_name(self, text: str, words: re.Match[str]) -> str:
        """The unknown name that begins with these words. Raises if they are no name at all."""
        if words[0].split()[0].lower() in ("and", "or"):
            raise InputError("write one constraint a string; all of them hold together")
        if text.startswith("(", words.end()):
            raise InputError(f"{excerpt(words[0])} is not a metric, and functions are not linear")
        return words[0]

    def _name_at(self, text: str, start: int, without: str) -> str:
        for length in self._lengths:
            name = text[start : start + length]
            if name in self.index and name != without:
                across = _WORD.match(text, start + len(name) - 1, start + len(name) + 1)
                if not across or len(across[0]) < 2:
                    return name
        return ""

    def _unknown(self, name: str) -> InputError:
        hint = suggestion(name, list(self.index))
        return InputError(f"{excerpt(name)} is not a declared metric; {hint}")


class TokenStream:
    """The tokens of a text, for a parser that is ``at`` one of them."""

    def __init__(self, text: str, tokens: list[Token]) -> None:
        self.text, self.tokens = text, tokens
        self.at = 0

    def peek(self, ahead: int = 0) -> Token | None:
        return self.tokens[self.at + ahead] if 0 <= self.at + ahead < len(self.tokens) else None

    def take(self, *signs: str) -> str | None:
        """Pass the next token if it is one of these signs, and return it."""
        token = self.peek()
        if not token or token.kind != "sign" or token.text not in signs:
            return None
        self.at += 1
        return token.text

    def since(self, first: int) -> str:
        return self.text[self.tokens[first].start : self.tokens[self.at - 1].stop]

    def expected(self, what: str) -> InputError:
        token = self.peek()
        place = f"before {excerpt(self.text[token.start :])}" if token else "at the end"
        return InputError(f"expected {what} {place}")
