"""What the reader decided about a table's columns, so that a certificate can repeat it.

A first reading guesses, and notes each guess here. A replay is given those notes and guesses
nothing. So any new guess that can change what a table gives must go through ``Decisions``, or, if
it is about a file's layout, through ``layout.py``.
"""

from collections.abc import Sequence
from typing import NamedTuple, get_args

from exactcone.exact.errors import InputError
from exactcone.exact.numbers import excerpt
from exactcone.exact.shapes import ColumnRecord, Notation, Role
from exactcone.formats.tables.spellings import is_number


class ColumnKey(NamedTuple):
    """A column's name, and which of the columns of that name it is, from 1."""

    name: str
    occurrence: int


class Spelling(NamedTuple):
    """How a column writes its values. ``gaps`` are its words for a missing one."""

    decimal: str | None = None
    notation: Notation | None = None
    gaps: tuple[str, ...] = ()


class Decisions:
    """The role and the spelling of each column that a reading relies on."""

    def __init__(self, recorded: Sequence[ColumnRecord] | None = None) -> None:
        self.replaying = recorded is not None
        self._made: dict[tuple[Role, ColumnKey], Spelling] = {}
        self._recorded: dict[tuple[Role, ColumnKey], Spelling] = {}
        for each in recorded or ():
            if number := next(filter(is_number, each["gaps"]), None):
                raise InputError(f"it records the number {excerpt(number)} as a word for a gap")
            key = ColumnKey(each["name"], each["occurrence"])
            spelling = Spelling(each["decimal"], each["notation"], tuple(each["gaps"]))
            self._recorded[each["role"], key] = spelling

    def note(self, role: Role, key: ColumnKey, spelling: Spelling) -> Spelling:
        """Keep a decision, unless it has been made already, and return the one that is kept."""
        return self._made.setdefault((role, key), spelling)

    def is_made(self, role: Role, key: ColumnKey) -> bool:
        return (role, key) in self._made

    def replay(self, role: Role, key: ColumnKey) -> Spelling | None:
        """The column's recorded spelling, if the record gives it this role."""
        spelling = self._recorded.get((role, key))
        return None if spelling is None else self.note(role, key, spelling)

    def record(self) -> list[ColumnRecord]:
        """The decisions that were made or replayed, by role and then in the order of reading."""
        return [
            {
                "role": role,
                "name": key.name,
                "occurrence": key.occurrence,
                "decimal": spelling.decimal,
                "notation": spelling.notation,
                "gaps": list(spelling.gaps),
            }
            for role in get_args(Role)
            for (made_for, key), spelling in self._made.items()
            if made_for == role
        ]
