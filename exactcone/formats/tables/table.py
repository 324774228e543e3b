"""The table that an input is read into, once. Nothing changes it afterwards.

The metrics (``metric_view.py``) and an index (``index_view.py``) are views of it.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Literal

from exactcone.documents.messages import Message, Option, refusal
from exactcone.exact.errors import InputError
from exactcone.exact.numbers import excerpt
from exactcone.exact.shapes import ColumnRecord, FileRecord, LayoutRecord
from exactcone.formats.names import listing, match_names, tidy
from exactcone.formats.tables.account import Account, LeftOut
from exactcone.formats.tables.options import TableOptions
from exactcone.formats.tables.parsed_columns import ParsedColumn, read_cells
from exactcone.formats.tables.spellings import is_text

# What a file's layout says about a row of data: it is out of sight, or under a heading of totals.
Tag = Literal["hidden", "aggregate"]


@dataclass(frozen=True, eq=False)
class Field:
    """One column. Its cells are text unless they came as numbers, which ``reading`` then holds.

    ``named`` is false where the name was made up, and ``letter`` is a workbook's name for it.
    ``aliases`` are other joins of its header's cells. ``warnings`` matter only if it is used.
    ``places`` says where each cell came from, if not from this column of the table's own rows.
    ``mark`` is the decimal mark that was seen in rows which have since been left out.
    ``refusal`` is the error for using the column, if its file left the decimal mark unclear.
    ``levels`` are the words that the user has declared to mean 1, 2 and so on.

    A column remembers what it has worked out from its cells, so that each view of a table gets
    the same answer, and only the first waits for it.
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
    levels: tuple[str, ...] = ()
    _parsed: dict[str, ParsedColumn] = field(default_factory=dict, init=False, repr=False)
    _rewritten: dict[object, Field] = field(default_factory=dict, init=False, repr=False)

    def parsed(self, mark: str) -> ParsedColumn:
        """The cells as numbers, with this decimal mark."""
        if mark not in self._parsed:
            self._parsed[mark] = read_cells(self.cells, mark)
        return self._parsed[mark]

    @cached_property
    def has_marks(self) -> bool:
        """Whether some cell has a point or a comma."""
        joined = "".join(self.cells)
        return "." in joined or "," in joined

    def rewritten(self, plain: Mapping[str, str]) -> Field:
        """The column with ``plain[text]`` in place of each cell that shows such a text."""
        if not plain or plain.keys().isdisjoint(self.texts()):
            return self
        key = frozenset(plain.items())
        if key not in self._rewritten:
            pairs = zip(self.texts(), self.cells, strict=True)
            cells = [plain.get(text, cell) for text, cell in pairs]
            self._rewritten[key] = replace(self, cells=cells)
        return self._rewritten[key]

    def texts(self, most: int | None = None) -> Sequence[str]:
        """The cells as a person would name them: tidy, and a date without its midnight."""
        return self._texts if most is None else _shown(self.cells[:most])

    @cached_property
    def _texts(self) -> Sequence[str]:
        return _shown(self.cells)

    def keep(self, rows: Sequence[int]) -> Field:
        """The column of just these rows."""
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
class InputTable:
    """Columns of equal length, at least one of each, and the number by which each row is known.

    ``files`` has each row's file, where there are several, and ``sources`` their names and digests.
    ``left_out`` and ``ignored`` account for the rows and the columns that the table no longer has.
    Of those columns, an option may still name the ``excluded`` ones, to no effect.
    ``layouts`` say how its files were read, and ``decided`` how columns were read on the way here,
    as for ``--where``.

    The ``pinned`` columns are metrics only if they are asked for. With ``all_numeric`` a column of
    text is an error, unless it is the first and labels the rows. ``entity`` is the column that
    ``--long`` made the rows from.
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
    excluded: tuple[str, ...] = ()
    layouts: tuple[LayoutRecord, ...] = ()
    decided: Sequence[ColumnRecord] = ()
    sources: tuple[FileRecord, ...] = ()
    options: TableOptions = field(default_factory=TableOptions)
    pinned: frozenset[str] = frozenset()
    all_numeric: bool = False
    entity: str | None = None

    @property
    def names(self) -> list[str]:
        return [each.name for each in self.fields]

    def with_options(self, **changes: Any) -> InputTable:
        """The table as if these options for choosing its columns had been given."""
        return replace(self, options=replace(self.options, **changes))

    def after(self, view: Account) -> InputTable:
        """The table whose views keep to the decisions of this view, and record them too."""
        return replace(self, decided=view.reading["columns"]) if view.reading else self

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
        picked = set(self.pick_names(patterns, option)) if patterns else ()
        return [field for field in self.fields if field.name in picked]

    def pick_any(self, patterns: Sequence[str]) -> list[Field]:
        """The same, passing over a pattern that picks nothing, which its own option will refuse."""
        found = []
        for pattern in patterns:
            with suppress(InputError):
                found += self.pick([pattern], "")
        return found

    def pick_names(
        self, patterns: Sequence[str], option: str, more: Sequence[str] = ()
    ) -> list[str]:
        """The same as names, which may also be of excluded columns, or among some ``more``."""
        uses = Counter(alias for field in self.fields for alias in field.aliases)
        aliases = {a: field.name for field in self.fields for a in field.aliases if uses[a] == 1}
        names = [*self.names, *self.excluded, *(name for name in more if name not in self.names)]
        return match_names(patterns, names, option=option, where=self.where, aliases=aliases)

    def pick_one(self, pattern: str, option: str) -> Field:
        """The column that an option names. It is an error if there are several."""
        if len(found := self.pick([pattern], option)) != 1:
            names = listing([field.name for field in found])
            given = Option(option.removeprefix("--"))
            matches = names or Message("only what {--exclude} leaves out")
            raise refusal("{}: {} must name one column, but matches {}", self.where, given, matches)
        return found[0]

    def stated_keys(self, *flags: Literal["id", "by", "period"]) -> dict[str, Field]:
        """The column of each of these options that is given."""
        options = self.options
        stated = {"id": self.entity or options.id, "by": options.by, "period": options.period}
        given = {flag: name for flag in flags if (name := stated[flag]) is not None}
        return {flag: self.pick_one(name, f"--{flag}") for flag, name in given.items()}

    def keep(self, rows: Sequence[int]) -> InputTable:
        """The table of just these rows."""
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
