"""Named metrics, and the values that they can take."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from exactcone.cones.representation import Representation
from exactcone.exact.numbers import Column, Number

DomainName = Literal["hull", "convex", "finite", "moves", "ball"]
_NEGATED = ", negated"


@dataclass(frozen=True)
class Points:
    """At least one point, stored as one column for each metric.

    ``gaps`` is empty, or has for each column the rows that lack a value. Their numerators are 0.
    """

    columns: tuple[Column, ...]
    gaps: tuple[frozenset[int], ...] = ()

    def __len__(self) -> int:
        return len(self.columns[0])


@dataclass(frozen=True)
class UnitBall:
    """The Euclidean unit ball."""


class ScoreName(NamedTuple):
    """A published score's column, and its direction.

    A certificate holds a lower-is-better score with its signs changed, under its ``title``.

    >>> ScoreName("rank", lower_is_better=True).title
    'rank, negated'
    """

    column: str
    lower_is_better: bool = False

    @classmethod
    def recorded(cls, title: str) -> "ScoreName":
        """The score that a certificate holds under this title."""
        return cls(title.removesuffix(_NEGATED), title.endswith(_NEGATED))

    @property
    def title(self) -> str:
        return self.column + _NEGATED if self.lower_is_better else self.column

    @property
    def sign(self) -> int:
        return -1 if self.lower_is_better else 1


class DroppedScore(NamedTuple):
    """A row that was dropped for a gap, with its group and its published score."""

    name: str
    group: str | None
    published: Number


class Groups(NamedTuple):
    """Each row's value in a ``column``. Only rows with the same value are compared."""

    column: str
    values: tuple[str, ...]


class Periods(NamedTuple):
    """The periods of a ``column`` in their ``order``, also those that no row is left of.

    Each row has the position of its period in that order, and the name of its entity.
    """

    column: str
    order: tuple[str, ...]
    positions: tuple[int, ...]
    entities: tuple[str, ...]


@dataclass(frozen=True)
class Metrics:
    """Metrics with distinct names, their values as the user wrote them (never negated).

    ``labels`` names each point or each row of ``region``: an entity's id, a constraint's text.
    ``domain`` is the set that a model or a cdd file describes; a table leaves it open.
    """

    names: tuple[str, ...]
    lower_is_better: frozenset[str]
    region: Points | Representation | UnitBall
    labels: tuple[str, ...] | None = None
    domain: DomainName | None = None
    groups: Groups | None = None
    periods: Periods | None = None
