"""What a user can say about how to read a table."""

import re
from dataclasses import dataclass, fields
from typing import Literal

from exactcone.documents.messages import Option, refusal
from exactcone.exact.evidence import VERSION
from exactcone.exact.shapes import ReadingRecord

# A column answers to each run of its header's cells, and their number grows with the square.
MOST_HEADER_LINES = 20
_DELIMITERS = {
    "tab": "\t",
    "\\t": "\t",
    "comma": ",",
    "semicolon": ";",
    "pipe": "|",
    "space": " ",
}
# The values of ``missing`` with which a row stays although it has gaps.
KEEPING_GAPS = ("pairwise", "median")
_DECIMALS = {".": ".", "point": ".", "dot": ".", ",": ",", "comma": ","}


# The format version that added an option, if it was not the first.
_ADDED_IN = {
    **dict.fromkeys(("where", "by", "period", "header", "long"), 2),
    "missing_values": 3,
    **dict.fromkeys(("exclude", "levels"), 4),
}
_SINGULAR_FLAGS = {"score_columns": "score-column", "missing_values": "missing-value"}


def option_of(key: str, value: str | None = None) -> Option:
    """The option that sets this field of ``TableOptions``, as a message names it."""
    return Option(_SINGULAR_FLAGS.get(key, key.replace("_", "-")), value)


def options_of_version(version: int) -> list[str]:
    """The options that a certificate of this format version can record."""
    return [each.name for each in OPTIONS if _ADDED_IN.get(each.name, 1) <= version]


@dataclass(frozen=True)
class TableOptions:
    """The table options as typed. All are JSON values, so that a certificate can repeat them.

    Each entry of ``columns``, ``exclude``, ``lower_is_better`` and ``score_columns`` is a column's
    name, or comma-separated names and globs.

    The last two fields are no options, and serve ``check --input``. ``version`` chooses the rules
    of reading of a format version, and ``recorded`` takes the place of every guess.
    """

    columns: tuple[str, ...] = ()
    lower_is_better: tuple[str, ...] = ()
    score_columns: tuple[str, ...] = ()
    id: str | None = None
    missing: Literal["error", "drop", "pairwise", "median"] = "error"
    sheet: str | None = None
    delimiter: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    where: tuple[str, ...] = ()
    by: str | None = None
    period: str | None = None
    header: str | None = None
    long: str | None = None
    missing_values: tuple[str, ...] = ()
    exclude: tuple[str, ...] = ()
    levels: tuple[str, ...] = ()
    version: int = VERSION
    recorded: ReadingRecord | None = None

    def __post_init__(self) -> None:
        if self.missing not in ("error", "drop", *KEEPING_GAPS):
            raise refusal(
                "{--missing} must be error, drop, pairwise or median, not {!r}", self.missing
            )
        if self.decimal is not None and self.decimal not in _DECIMALS:
            raise refusal("{--decimal} must be '.' or ',', not {!r}", self.decimal)
        if self.header is not None and self.header_lines is None:
            raise refusal(
                "{--header} must be a line, lines such as 5-7 (at most {}), or none, not {!r}",
                MOST_HEADER_LINES,
                self.header,
            )
        character = self.delimiter_character
        if character is not None and (len(character) != 1 or character in '"\r\n\0'):
            raise refusal(
                "{--delimiter} must be one character, or tab, comma, semicolon, pipe or space,"
                " not {!r}",
                self.delimiter,
            )

    def given(self) -> dict[str, str | list[str]]:
        """Those options that differ from their defaults, as JSON values."""
        return {
            each.name: list(value) if isinstance(value, tuple) else value
            for each in OPTIONS
            if (value := getattr(self, each.name)) != each.default
        }

    def refuse(self, where: str, reason: str, *keys: str) -> None:
        """Raise if one of these options is given. A value of ``missing`` counts as one."""
        given = {*self.given(), self.missing}
        if key := next((key for key in keys if key in given), None):
            option = option_of("missing", key) if key == self.missing else option_of(key)
            raise refusal("{}: {} {}", where, option, reason)

    @property
    def header_lines(self) -> range | None:
        """The numbers of the header's lines, if they are stated. There can be none."""
        text = (self.header or "").strip().lower()
        if text == "none":
            return range(0)
        if not (found := re.fullmatch(r"([1-9][0-9]{0,8})(?: ?[-–:] ?([0-9]{1,9}))?", text)):
            return None
        lines = range(int(found[1]), int(found[2] or found[1]) + 1)
        return lines if 0 < len(lines) <= MOST_HEADER_LINES else None

    @property
    def delimiter_character(self) -> str | None:
        """The delimiter itself, also where it was given by name."""
        return None if self.delimiter is None else _DELIMITERS.get(self.delimiter, self.delimiter)

    @property
    def decimal_mark(self) -> str | None:
        """The decimal mark itself, also where it was given by name."""
        return None if self.decimal is None else _DECIMALS[self.decimal]


OPTIONS = [each for each in fields(TableOptions) if each.name not in ("version", "recorded")]
