"""What a user can say about how to read a table."""

from dataclasses import dataclass
from typing import Literal

from exactcone.exact.errors import InputError

_DELIMITERS = {
    "tab": "\t",
    "\\t": "\t",
    "comma": ",",
    "semicolon": ";",
    "pipe": "|",
    "space": " ",
}
_DECIMALS = {".": ".", "point": ".", "dot": ".", ",": ",", "comma": ","}


@dataclass(frozen=True)
class TableOptions:
    """The table options as typed. All are JSON values, so that a certificate can repeat them.

    Each entry of ``columns``, ``lower_is_better`` and ``score_columns`` is a column's name, or
    comma-separated names and globs.
    """

    columns: tuple[str, ...] = ()
    lower_is_better: tuple[str, ...] = ()
    score_columns: tuple[str, ...] = ()
    id: str | None = None
    missing: Literal["error", "drop"] = "error"
    sheet: str | None = None
    delimiter: str | None = None
    decimal: str | None = None
    encoding: str | None = None

    def __post_init__(self) -> None:
        if self.missing not in ("error", "drop"):
            raise InputError(f"--missing must be error or drop, not {self.missing!r}")
        if self.decimal is not None and self.decimal not in _DECIMALS:
            raise InputError(f"--decimal must be '.' or ',', not {self.decimal!r}")
        character = self.delimiter_character
        if character is not None and (len(character) != 1 or character in '"\r\n\0'):
            raise InputError(
                "--delimiter must be one character, or tab, comma, semicolon, pipe or space,"
                f" not {self.delimiter!r}"
            )

    @property
    def delimiter_character(self) -> str | None:
        """The delimiter itself, also where it was given by name."""
        return None if self.delimiter is None else _DELIMITERS.get(self.delimiter, self.delimiter)

    @property
    def decimal_mark(self) -> str | None:
        """The decimal mark itself, also where it was given by name."""
        return None if self.decimal is None else _DECIMALS[self.decimal]
