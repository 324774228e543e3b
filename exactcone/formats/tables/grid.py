"""Cells by row as a file has them, and by named column once the header is known."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Literal, NamedTuple

from exactcone.exact.errors import InputError
from exactcone.exact.numbers import excerpt
from exactcone.exact.shapes import LayoutRecord, ReadingRecord, Role
from exactcone.formats.names import listing, match_names, tidy
from exactcone.formats.tables.account import LeftOut
from exactcone.formats.tables.decisions import ColumnKey, Decisions, Spelling
from exactcone.formats.tables.missing_values import MissingValues
from exactcone.formats.tables.options import TableOptions
from exactcone.formats.tables.parsed_columns import ParsedColumn
from exactcone.formats.tables.spellings import is_text

# What a file's layout says about a row of data: it is out of sight, or under a heading of totals.
Tag = Literal["hidden", "aggregate"]


class Merge(NamedTuple):
    """Merged cells, by the numbers of their ``rows`` and the indices of their ``columns``."""

    rows: range
    columns: range


@dataclass(frozen=True)
class Grid:
    """The rows that are not blank, with their line numbers. A workbook has no ``delimiter``.

    ``hidden`` holds the numbers of rows, and ``doubts`` the ends of warnings by a column's index.
    ``title`` is a sheet's name. ``short`` has the indices of rows that were given a first cell,
    and ``unquoted`` the numbers of lines that were taken out of quotes.
    """

    where: str
    rows: list[list[str]]
    numbers: list[int]
    delimiter: str | None
    warnings: tuple[str, ...] = ()
    merges: Sequence[Merge] = ()
    hidden: frozenset[int] = frozenset()
    doubts: Mapping[int, Sequence[str]] = field(default_factory=dict)
    title: str | None = None
    encoding: str | None = None
    short: Sequence[int] = ()
    unquoted: Sequence[int] = ()

    @property
    def unit(self) -> str:
        """What the file's own program calls a row."""
        return "line" if self.delimiter else "row"


@dataclass(frozen=True, eq=False)
class Field:
    """One column. Its cells are text unless it comes with its ``reading``.

    ``named`` is false where the name was made up, and ``letter`` is a workbook's name for it.
    ``aliases`` are other joins of its header's cells. ``warnings`` matter only if it is used.
    ``places`` says where each cell came from, if not from this column of the sheet's own rows.
    ``mark`` is the decimal mark that cells showed which it no longer has, and ``refusal`` the
    error for using it, if its file left that mark open.
    """

    name: str
    cells: Sequence[Any]
    named: bool = True
    reading: ParsedColumn | None = None
    letter: str = ""
    aliases: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    places: Callable[[int], str] | None = None
    mark: str | None = None
    refusal: str | None = None

    def texts(self, most: int | None = None) -> Sequence[str]:
        """The cells as a person would name them: tidy, and a date without its midnight."""
        return self._texts if most is None else _shown(self.cells[:most])

    @cached_property
    def _texts(self) -> Sequence[str]:
        return _shown(self.cells)

    def keep(self, rows: Sequence[int]) -> Field:
        places = self.places
        return replace(
            self,
            cells=[self.cells[row] for row in rows],
            reading=self.reading and self.reading.keep(rows),
            places=(lambda row: places(rows[row])) if places else None,
        )


def _shown(cells: Sequence[Any]) -> Sequence[str]:
    texts = list(map(str, cells))
    shown = {text: tidy(text).removesuffix(" 00:00:00") for text in set(texts)}
    return tuple(map(shown.__getitem__, texts))


@dataclass(frozen=True)
class Sheet:
    """Columns of equal length, at least one of each, and the number by which each row is known.

    ``files`` has each row's file, where there are several. ``left_out`` and ``ignored`` account
    for the rows and the columns that the sheet no longer has. ``layouts`` say how its files were
    read, and ``decisions`` gathers how its columns are, for every sheet that is made from this one.
    """

    where: str
    fields: tuple[Field, ...]
    numbers: Sequence[int]
    unit: str = "row"
    delimiter: str | None = ","
    warnings: tuple[str, ...] = ()
    index: tuple[str, ...] | None = None
    files: Sequence[str] = ()
    tagged: Mapping[Tag, frozenset[int]] = field(default_factory=dict)
    left_out: tuple[LeftOut, ...] = ()
    ignored: tuple[str, ...] = ()
    layouts: tuple[LayoutRecord, ...] = ()
    decisions: Decisions = field(default_factory=Decisions)
    missing_values: MissingValues = field(default_factory=MissingValues)

    @cached_property
    def keys(self) -> dict[Field, ColumnKey]:
        """What a record of reading calls each column."""
        seen: Counter[str] = Counter()
        keys = {}
        for each in self.fields:
            seen[each.name] += 1
            keys[each] = ColumnKey(each.name, seen[each.name])
        return keys

    def column_for(self, role: Role, guess: Callable[[], Field | None]) -> Field | None:
        """The column that has this role, if one does: as recorded, or else as guessed."""
        if self.decisions.replaying:
            keys = self.keys.items()
            return next((f for f, key in keys if self.decisions.replay(role, key)), None)
        made = (f for f, key in self.keys.items() if self.decisions.is_made(role, key))
        if found := next(made, None) or guess():
            self.decisions.note(role, self.keys[found], Spelling())
        return found

    def gap_words(self, role: Role, field: Field, guess: Callable[[], set[str]]) -> set[str]:
        """The texts that are gaps to a column in this role: as recorded, or else as guessed."""
        key = self.keys[field]
        if self.decisions.replaying:
            spelling = self.decisions.replay(role, key) or Spelling()
        else:
            spelling = Spelling(gaps=tuple(sorted(guess() - {""})))
        stated = self.missing_values.among(field.texts())
        return {"", *stated, *self.decisions.note(role, key, spelling).gaps}

    def under(self, options: TableOptions) -> Sheet:
        """The sheet, ready for its columns to be read as the options state or record."""
        decisions = Decisions(options.recorded["columns"] if options.recorded else None)
        stated = MissingValues(options.missing_values)
        return replace(self, decisions=decisions, missing_values=stated)

    def record(self) -> ReadingRecord:
        """All that has been decided so far."""
        return {"files": list(self.layouts), "columns": self.decisions.record()}

    def place(self, field: Field, row: int) -> str:
        """Where a cell is, as the start of a message."""
        if field.places:
            return field.places(row)
        number = self.numbers[row]
        spot = f"cell {field.letter}{number}" if field.letter else f"{self.unit} {number}"
        if self.index:
            spot += f" (index {self.index[row]})"
        return f"{self.where}, {spot}, column {field.name[:120]!r}"

    def line(self, row: int, unit: str | None = None) -> str:
        """Where a row is, as part of a sentence."""
        line = f"{unit or self.unit} {self.numbers[row]}"
        return f"{line} of {self.files[row]}" if self.files else line

    def describe(self, row: int) -> str:
        """Where a row is, and its first piece of text."""
        cells = (str(field.cells[row]) for field in self.fields[:20])
        text = next(filter(is_text, cells), self.index[row] if self.index else "")
        return self.line(row) + (f" ({excerpt(tidy(text))})" if text else "")

    def pick(self, patterns: Sequence[str], option: str) -> list[Field]:
        """The columns that an option's names and globs stand for."""
        if not patterns:
            return []
        uses = Counter(alias for field in self.fields for alias in field.aliases)
        aliases = {a: field.name for field in self.fields for a in field.aliases if uses[a] == 1}
        names = [field.name for field in self.fields]
        picked = set(match_names(patterns, names, option=option, where=self.where, aliases=aliases))
        return [field for field in self.fields if field.name in picked]

    def pick_one(self, pattern: str, option: str) -> Field:
        first, *others = found = self.pick([pattern], option)
        if others:
            names = listing([field.name for field in found])
            raise InputError(f"{self.where}: {option} must name one column, but matches {names}")
        return first

    def keep(self, rows: Sequence[int]) -> Sheet:
        """The sheet of just these rows."""
        return replace(
            self,
            fields=tuple(field.keep(rows) for field in self.fields),
            numbers=[self.numbers[row] for row in rows],
            index=self.index and tuple(self.index[row] for row in rows),
            files=self.files and [self.files[row] for row in rows],
            tagged={
                tag: frozenset(new for new, row in enumerate(rows) if row in tagged)
                for tag, tagged in self.tagged.items()
            },
        )
