"""What a reading left out of a table, and what the user should know about it."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, Self

from exactcone.documents.messages import Message
from exactcone.exact.shapes import FileRecord, OptionsRecord, ReadingRecord, Reason, TableRecord

MOST_NAMED = 20


class Alert(Message):
    """A warning about something that can turn a verdict, so that it is shown with the verdict."""


class LeftOut(NamedTuple):
    """How many rows were left out for one reason, and the names of the first few."""

    reason: Reason
    total: int
    rows: tuple[str, ...]


def leave_out(
    before: Iterable[LeftOut], reason: Reason, rows: Sequence[int], name: Callable[[int], str]
) -> tuple[LeftOut, ...]:
    """The omissions so far, and these rows."""
    return merged([*before, LeftOut(reason, len(rows), tuple(map(name, rows[:MOST_NAMED])))])


def merged(omissions: Iterable[LeftOut]) -> tuple[LeftOut, ...]:
    """One entry for each reason that left out a row."""
    found: dict[Reason, LeftOut] = {}
    for reason, total, rows in omissions:
        _, earlier, named = found.get(reason, (reason, 0, ()))
        found[reason] = LeftOut(reason, earlier + total, (*named, *rows)[:MOST_NAMED])
    return tuple(each for each in found.values() if each.total)


@dataclass(frozen=True)
class Account:
    """What one view of an input read, left out and warns of.

    ``files`` are the input's files, and ``options`` those that were given for reading it.
    ``id`` is the column that names the rows, if one does. ``ignored`` names the columns that no
    option asks for and that are no metrics. ``reading`` has all that was decided about a table,
    and is None for any other input.
    """

    files: tuple[FileRecord, ...] = ()
    options: OptionsRecord = field(default_factory=dict)
    warnings: tuple[str, ...] = ()
    ignored: tuple[str, ...] = ()
    id: str | None = None
    left_out: tuple[LeftOut, ...] = ()
    reading: ReadingRecord | None = None

    @property
    def dropped(self) -> int:
        """How many rows were left out for their missing values."""
        return sum(each.total for each in self.left_out if each.reason in ("missing", "unscored"))

    def warned(self, warnings: Iterable[str]) -> Self:
        """The account with these warnings too, but for those that it has already."""
        new = [each for each in warnings if each not in self.warnings]
        return replace(self, warnings=(*self.warnings, *new))

    def about(self) -> dict[str, Any]:
        """The account as the ``about`` of a certificate."""
        about = {"input": {**self.files[0], "options": self.options}} if self.files else {}
        if self.reading is None:
            return about
        table: TableRecord = {
            "stacked": list(self.files[1:]),
            "options": None if self.files else self.options,
            "id": self.id,
            "left_out": [
                {"reason": reason, "count": count, "rows": list(rows)}
                for reason, count, rows in self.left_out
            ],
            "warnings": [each for each in self.warnings if not isinstance(each, Alert)],
            "alerts": [each for each in self.warnings if isinstance(each, Alert)],
            "reading": self.reading,
        }
        return {**about, "ignored": list(self.ignored), "dropped": self.dropped, "table": table}
