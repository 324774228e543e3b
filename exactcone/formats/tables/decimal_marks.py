"""Reading a table's columns as numbers, each with the point or the comma as its decimal mark."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import filterfalse, islice

from exactcone.documents.messages import Message, Option, refusal
from exactcone.exact.errors import InputError
from exactcone.exact.numbers import excerpt
from exactcone.exact.shapes import ReadingRecord, Role
from exactcone.formats.tables.decisions import Decisions, Spelling
from exactcone.formats.tables.missing_values import MissingValues
from exactcone.formats.tables.parsed_columns import ParsedColumn, read_cells
from exactcone.formats.tables.spellings import Typed, is_number, spell
from exactcone.formats.tables.table import Field, InputTable

# 1,234 and 1.234 are numbers with either mark; 0,234 and 1,23 and 1234,567 are not.
_EITHER = re.compile(r"[^\d.,]*+(?!0)\d{1,3}+[.,]\d{3}(?:[^\d.,]*+|[eE][-+]?\d+|\s*/\s*\d+)")
_ALL_EITHER = re.compile(r"(?:-?+[1-9][0-9]{0,2}+[.,][0-9]{3}(?:\n|\Z))*+")
_VOTES = 9


class ColumnReader:
    """Reads columns for one view of a table, and gathers that view's decisions and warnings.

    ``--decimal`` overrules all evidence for a decimal mark. ``hint`` only settles what the
    evidence leaves open.
    """

    def __init__(self, table: InputTable, hint: str | None = None) -> None:
        self.table, self.stated, self.hint = table, table.options.decimal_mark, hint
        self.missing_values = MissingValues(table.options.missing_values)
        recorded = table.options.recorded["columns"] if table.options.recorded else None
        self.decisions = Decisions(recorded, table.fields, table.decided)
        self.warnings: list[str] = []
        self._marks: dict[Field, str | None] = {}

    def record(self) -> ReadingRecord:
        """All that has been decided about the table so far."""
        return {"files": list(self.table.layouts), "columns": self.decisions.record()}

    def read(self, field: Field) -> ParsedColumn:
        """The column as numbers. It is an error if they can be read in two ways."""
        if field.levels and field.reading:
            return field.reading
        return self.missing_values.applied(field.reading or self._read(self.blanked(field)))

    def blanked(self, field: Field) -> Field:
        """The column with an empty cell for each that is spelled as a stated missing value."""
        stated = dict.fromkeys(self.missing_values.texts, "")
        return field if field.reading else field.rewritten(stated)

    def gap_words(self, role: Role, field: Field, guess: Callable[[], set[str]]) -> set[str]:
        """The texts that are gaps to a column in this role: as recorded, or else as guessed."""
        if self.decisions.replaying:
            spelling = self.decisions.replay(role, field) or Spelling()
        else:
            spelling = Spelling(gaps=tuple(sorted(guess() - {""})))
        stated = self.missing_values.among(field.texts())
        return {"", *stated, *self.decisions.note(role, field, spelling).gaps}

    def settled(self, field: Field) -> Field:
        """The column with its decimal marks made plain, so that it reads the same in any table."""
        if field.reading or self.stated or not field.has_marks:
            return field
        blanked = self.blanked(field)
        if self.decisions.replaying:
            if not (spelling := self.decisions.replay("values", field)):
                return field
            reading = blanked.parsed(spelling.decimal or ".")
        else:
            try:
                reading = self._read(blanked)
            except InputError as error:
                return replace(field, refusal=error.args[0])
            if not reading.is_numeric:
                return field
            self.decisions.note("values", field, Spelling(reading.mark))
        plain = str.maketrans({reading.mark: ".", "," if reading.mark == "." else ".": None})
        no_numbers = {*reading.faults, *reading.missing}
        cells = [
            cell if isinstance(cell, Typed) or i in no_numbers else Typed(cell.translate(plain))
            for i, cell in enumerate(field.cells)
        ]
        return replace(field, cells=cells)

    def _read(self, field: Field) -> ParsedColumn:
        if field.refusal:
            raise InputError(field.refusal)
        if self.stated:
            return field.parsed(self.stated)
        mark = self.own_mark(field)
        reading = field.parsed(mark or ".")
        if mark == "." or not reading.is_numeric or (row := _first_ambiguous(field)) is None:
            return reading
        used = mark or self._settle(field, row)
        if used == "," and self.table.delimiter == "," and "." in field.cells[row]:
            self.warnings.append(
                Message(
                    "read {} in column {!r} as thousands, since other cells have decimal commas;"
                    " if that is wrong, give {--decimal '.'}",
                    excerpt(field.cells[row]),
                    field.name,
                )
            )
        return field.parsed(used)

    def own_mark(self, field: Field) -> str | None:
        """The mark that the column's own cells call for, if they do."""
        if field not in self._marks:
            self._marks[field] = None if field.reading else _evident_mark(field) or field.mark
        return self._marks[field]

    @cached_property
    def _marks_in_file(self) -> set[str]:
        marks = [(self.own_mark(f), f.cells[:50]) for f in self.table.fields if not f.reading]
        return {mark for mark, cells in marks if mark and read_cells(cells, mark).is_numeric}

    def _settle(self, field: Field, row: int) -> str:
        """The decimal mark of a column that shows none itself, by the rest of its file."""
        if len(self._marks_in_file) == 1:
            return next(iter(self._marks_in_file))
        commas = [i for i, cell in enumerate(field.cells) if "," in cell and is_number(cell)]
        if not commas and self.table.delimiter == ",":
            return "."
        if self.hint:
            return self.hint
        # Points that group thousands usually have smaller, bare integers among them.
        bare = any(cell.strip().lstrip("-").isdigit() for cell in field.cells)
        if not commas and self.table.delimiter != ";" and not bare:
            return "."
        row = commas[0] if commas else row
        cell = field.cells[row].strip()
        used, other = ",." if commas else ".,"
        raise refusal(
            "{}: {} is ambiguous; give {} if it has three decimals, or {} if it means {}",
            self.table.place(field, row),
            excerpt(cell),
            Option("decimal", repr(used)),
            Option("decimal", repr(other)),
            cell.replace(used, "")[:60],
        )


def _evident_mark(field: Field) -> str | None:
    """The mark needed by most of the first cells that can be read with only one."""
    cells = field.cells
    is_open = (votes := _votes(cells[:50])).total() < _VOTES
    if is_open and field.has_marks and not _ALL_EITHER.fullmatch("\n".join(cells)):
        votes = _votes(cells)
    return votes.most_common(1)[0][0] if votes else None


def _votes(cells: Sequence[str]) -> Counter[str]:
    marked = (c for c in cells if ("." in c or "," in c) and not isinstance(c, Typed))
    marks = filter(None, map(_needed_mark, filterfalse(_EITHER.fullmatch, marked)))
    return Counter(islice(marks, _VOTES))


def _needed_mark(cell: str) -> str | None:
    try:
        return "." if spell(cell, ".") else "," if spell(cell, ",") else None
    except InputError:
        return "," if "," in cell else "."


def _first_ambiguous(field: Field) -> int | None:
    for row, cell in enumerate(field.cells if field.has_marks else ()):
        if not isinstance(cell, Typed) and _EITHER.fullmatch(cell) and is_number(cell):
            return row
    return None
