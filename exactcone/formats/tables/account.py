"""What a reading left out of a table, and what the user should know about it."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from exactcone.exact.shapes import ReadingRecord, Reason

MOST_NAMED = 20


class Alert(str):
    """A warning about something that can turn a verdict, so that it is shown with the verdict."""

    __slots__ = ()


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
    """``id`` is the column that names the rows, if one does.

    ``ignored`` names the columns that no option asks for and that are no metrics. ``reading``
    has all that the reader decided.
    """

    ignored: tuple[str, ...] = ()
    id: str | None = None
    left_out: tuple[LeftOut, ...] = ()
    warnings: tuple[str, ...] = ()
    reading: ReadingRecord | None = None

    @property
    def dropped(self) -> int:
        """How many rows were left out for their missing values."""
        return sum(each.total for each in self.left_out if each.reason in ("missing", "unscored"))
