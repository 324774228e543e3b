"""What the reader decided about a table's columns, so that a certificate can repeat it.

Each view of a table has its own ``Decisions``. A first reading guesses, and notes each guess there.
A replay is given those notes and guesses nothing. So any new guess that can change what a table
gives must go through ``Decisions``, or, if it is about a file's layout, through ``layout.py``.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from typing import NamedTuple, get_args

from exactcone.exact.errors import InputError
from exactcone.exact.numbers import excerpt
from exactcone.exact.shapes import ColumnRecord, Notation, Role
from exactcone.formats.tables.spellings import is_number
from exactcone.formats.tables.table import Field


class _Key(NamedTuple):
    """A column's name, and which of the columns of that name it is, from 1."""

    name: str
    occurrence: int


class Spelling(NamedTuple):
    """How a column writes its values. ``gaps`` are its words for a missing one."""

    decimal: str | None = None
    notation: Notation | None = None
    gaps: tuple[str, ...] = ()


class Decisions:
    """The role and the spelling of each of the ``fields`` that a reading relies on.

    A replay follows what is ``recorded``. ``made`` are decisions from earlier steps of reading.
    """

    def __init__(
        self,
        recorded: Sequence[ColumnRecord] | None,
        fields: Sequence[Field] = (),
        made: Sequence[ColumnRecord] = (),
    ) -> None:
        self.replaying = recorded is not None
        self._keys = _keys_of(fields)
        self._made = _spellings(made)
        self._recorded = _spellings(recorded or ())

    def note(self, role: Role, field: Field, spelling: Spelling) -> Spelling:
        """Keep a decision, unless it has been made already, and return the one that is kept."""
        return self._made.setdefault((role, self._keys[field]), spelling)

    def replay(self, role: Role, field: Field) -> Spelling | None:
        """The column's recorded spelling, if the record gives it this role."""
        spelling = self._recorded.get((role, self._keys[field]))
        return None if spelling is None else self.note(role, field, spelling)

    def column_for(self, role: Role, guess: Callable[[], Field | None]) -> Field | None:
        """The column that has this role, if one does: as recorded, or else as guessed."""
        if self.replaying:
            return next((field for field in self._keys if self.replay(role, field)), None)
        made = (field for field, key in self._keys.items() if (role, key) in self._made)
        if found := next(made, None) or guess():
            self.note(role, found, Spelling())
        return found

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


def _keys_of(fields: Sequence[Field]) -> dict[Field, _Key]:
    seen: Counter[str] = Counter()
    keys = {}
    for field in fields:
        seen[field.name] += 1
        keys[field] = _Key(field.name, seen[field.name])
    return keys


def _spellings(records: Sequence[ColumnRecord]) -> dict[tuple[Role, _Key], Spelling]:
    spellings = {}
    for each in records:
        if number := next(filter(is_number, each["gaps"]), None):
            raise InputError(f"it records the number {excerpt(number)} as a word for a gap")
        key = _Key(each["name"], each["occurrence"])
        spellings[each["role"], key] = Spelling(
            each["decimal"], each["notation"], tuple(each["gaps"])
        )
    return spellings
