"""Named metrics, and the values that they can take."""

from dataclasses import dataclass
from typing import Literal

from exactcone.cones.representation import Representation
from exactcone.exact.numbers import Column

DomainName = Literal["hull", "convex", "finite", "ball"]


@dataclass(frozen=True)
class Points:
    """At least one point, stored as one column for each metric."""

    columns: tuple[Column, ...]

    def __len__(self) -> int:
        return len(self.columns[0])


@dataclass(frozen=True)
class UnitBall:
    """The Euclidean unit ball."""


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
