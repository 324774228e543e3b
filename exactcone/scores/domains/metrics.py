"""Named metrics, and the values that they can take."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple, TypeVar

from exactcone.cones.representation import Representation
from exactcone.exact.numbers import Column, Number, Vector
from exactcone.scores.domains.constraints import ScoreConstraints

DomainName = Literal["hull", "convex", "finite", "moves", "ball"]
T = TypeVar("T")
_NEGATED = ", negated"


@dataclass(frozen=True)
class Points:
    """At least one point, stored as one column for each metric.

    ``gaps`` is empty, or has for each column the rows that lack a value. Their numerators are 0,
    unless the gaps are filled.
    """

    columns: tuple[Column, ...]
    gaps: tuple[frozenset[int], ...] = ()

    def __len__(self) -> int:
        return len(self.columns[0])

    @property
    def all_gaps(self) -> tuple[frozenset[int], ...]:
        """``gaps``, with an entry for each column even if none has any."""
        return self.gaps or (frozenset(),) * len(self.columns)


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
    ``fills`` has for each metric the value that a gap counts as in the scores.
    ``entities`` has each row's name without what tells its periods apart, if names repeat.
    """

    names: tuple[str, ...]
    lower_is_better: frozenset[str]
    region: Points | Representation | UnitBall
    labels: tuple[str, ...] | None = None
    domain: DomainName | None = None
    groups: Groups | None = None
    periods: Periods | None = None
    fills: Vector | None = None
    constraints: ScoreConstraints = field(default_factory=ScoreConstraints)
    entities: tuple[str, ...] | None = None

    @property
    def entity_of_rows(self) -> Sequence[object]:
        """For each of a table's rows, a value that it shares with the other rows of its entity."""
        assert isinstance(self.region, Points)
        return self.entities or range(len(self.region))

    def on(self, rows: Sequence[int]) -> "Metrics":
        """The same metrics on some of a table's rows."""
        points, groups, periods = self.region, self.groups, self.periods
        assert isinstance(points, Points)

        def kept(values: Sequence[T]) -> tuple[T, ...]:
            return tuple(values[row] for row in rows)

        columns = tuple(replace(each, numerators=kept(each.numerators)) for each in points.columns)
        gaps = tuple(frozenset(i for i, r in enumerate(rows) if r in each) for each in points.gaps)
        if periods:
            periods = Periods(*periods[:2], kept(periods.positions), kept(periods.entities))
        return replace(
            self,
            region=Points(columns, gaps if any(gaps) else ()),
            labels=self.labels and kept(self.labels),
            groups=groups and groups._replace(values=kept(groups.values)),
            periods=periods,
            entities=self.entities and kept(self.entities),
        )
