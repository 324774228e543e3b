"""The names, numbers, functions and signs on the right side of a formula."""

import re
from collections.abc import Iterator, Sequence

from exactcone.exact.errors import InputError
from exactcone.exact.numbers import excerpt
from exactcone.formats.models.tokens import QUOTES, Token, Vocabulary
from exactcone.formats.names import match_glob, suggestion
from exactcone.formulas.functions import CONNECTIVES, FUNCTIONS

_SIGNS = {"**": "^", "^": "^", ",": ",", ":": ":"}
_COMPARISON = re.compile(r"[<>=!]=|<>|[<>=≠≤≥]")
_SPELLINGS = {"==": "=", "<>": "!=", "≠": "!=", "≤": "<=", "≥": ">="}
# One of these words is an operator if a value ends before it.
_CONNECTIVE = re.compile(r"(?:(?<=[^-+*/^,:(<>=] )|(?<=\)))(?:and|or)\b", re.IGNORECASE)
# Only where there is an ``if`` can a text hold a comparison, so "age<5" is elsewhere just a name.
HAS_CONDITION = re.compile(r"\bif ?\(")
# A column such as "log10(gdp)" needed no quotes before these functions existed, and needs none now.
_YIELDING = ("if", "clip", "count", "quantile", "denserank", "log10")
_CALL = re.compile(r"([^\W\d]\w*)( ?)\(")
_END = re.compile(r"#|where\b")
_FURTHER_WORD = re.compile(r" (?!where\b)\w")
_WITHIN_WORD = re.compile(r"(?<=\w)\w")
_WITHIN_NUMBER = re.compile(r"(?<=[0-9])\.[0-9]")
_AFTER_NAME = re.compile(r"[+*/^,:()#<>=!]| -| (?:where|and|or) ")


def is_glob(text: str) -> bool:
    return any(mark in text for mark in "*?[")


def _suggested_function(unknown: str) -> str:
    names = [name for name in FUNCTIONS if name.isidentifier() and name not in CONNECTIVES]
    meant = (name for name in names if unknown.lower() in FUNCTIONS[name].other_names)
    return suggestion(next(meant, unknown), names, "functions")


def _logical_sign(text: str, start: int, name: str) -> Token | None:
    """The comparison or the word that joins two, unless a longer ``name`` begins here."""
    found = _COMPARISON.match(text, start) or _CONNECTIVE.match(text, start)
    if not found or len(name) > len(found[0]) or not HAS_CONDITION.search(text, 0, start):
        return None
    return Token("sign", _SPELLINGS.get(found[0], found[0].lower()), start, found.end())


class FormulaVocabulary(Vocabulary):
    """Names as in a model. Functions, quoted globs and the end of the expression are added."""

    noun = "column"

    def __init__(self, columns: Sequence[str], computed: Sequence[str] = ()) -> None:
        super().__init__(list(dict.fromkeys([*columns, *computed])))
        self.columns = frozenset(columns)
        self._by_folded: dict[str, list[str]] = {}
        for column in columns:
            self._by_folded.setdefault(column.casefold(), []).append(column)

    def in_any_case(self, name: str) -> str | None:
        """The column that has this name but for case, if there is just one."""
        found = self._by_folded.get(name.casefold(), [])
        return found[0] if len(found) == 1 else None

    def matching(self, glob: str) -> list[str]:
        if found := match_glob(glob, list(self.index)):
            return found
        raise InputError(f"{excerpt(glob)} matches no column; {suggestion(glob, list(self.index))}")

    def _scan(self, text: str, without: str = "") -> Iterator[Token]:
        for token in super()._scan(text, without):
            yield token
            if token.kind == "end":
                return

    def _token(self, text: str, start: int, without: str) -> Token:
        name, call = self._name_at(text, start, without), _CALL.match(text, start)
        if logical := _logical_sign(text, start, name):
            return logical
        # "rank (2020)" can be a column, but "rank(x)" is always the function.
        if call and call[1] in FUNCTIONS and call[1] not in CONNECTIVES:
            rival = name or (without if call[1] in _YIELDING else "")
            if not (len(rival) > len(call[0]) and (call[2] or call[1] in _YIELDING)):
                return Token("function", call[1], start, call.end())
        if not name and _END.match(text, start):
            return Token("end", text[start:], start, len(text))
        # Another case is tried only where the text cannot be read as it is written.
        if not without and (not name or _FURTHER_WORD.match(text, start + len(name))):
            token = self._column_in_any_case(text, start)
            if token and token.stop > max(start + len(name), call.end() if call else 0):
                return token
        if name:
            return super()._token(text, start, without)
        if call:
            hint = _suggested_function(call[1])
            if call[2]:
                hint = suggestion(text[start : text.find(")", start) + 1], list(self.index))
            raise InputError(f"{excerpt(call[1])} is no function and no column; {hint}")
        if text[start] in QUOTES:
            inside = text[start + 1 : (stop := text.find(QUOTES[text[start]], start + 1))].strip()
            if stop > 0 and inside not in self.index:
                if is_glob(inside):
                    return Token("glob", inside, start, stop + 1)
                if column := self.in_any_case(inside):
                    return Token("name", column, start, stop + 1)
        for spelling, sign in _SIGNS.items():
            if text.startswith(spelling, start):
                return Token("sign", sign, start, start + len(spelling))
        if text[start] == ";":
            raise InputError("separate arguments with commas, and write one formula a line")
        if text[start] in "<>=!≠≤≥|²³":
            raise InputError(
                f"{text[start]!r} has no meaning here; a power is written x^2, and a condition "
                "follows the word 'where' or stands in if(condition, x, y)"
            )
        return super()._token(text, start, without)

    def _column_in_any_case(self, text: str, start: int) -> Token | None:
        """The longest column whose name, in any case, stands here and begins with a letter."""
        for stop in (start + length for length in self._lengths if text[start].isalpha()):
            column = self.in_any_case(text[start:stop])
            if column and stop <= len(text) and not _WITHIN_WORD.match(text, stop):
                return Token("name", column, start, stop)
        return None

    def _name_at(self, text: str, start: int, without: str) -> str:
        """A name cannot end inside a number, so ``-1.0`` does not begin with the column -1."""
        name = super()._name_at(text, start, without)
        return "" if _WITHIN_NUMBER.match(text, start + len(name)) else name

    def _meant_as_name(self, text: str, words: re.Match[str]) -> str:
        """The unknown name runs to the next sign, since a header can hold digits and points."""
        return _AFTER_NAME.split(text[words.start() :], maxsplit=1)[0].strip()

    def _unknown(self, name: str) -> InputError:
        hint = suggestion(name, list(self.index))
        return InputError(f"{excerpt(name)} is no column, and no formula gives it; {hint}")
