"""Which ordered pairs of a table's rows count: all, those within a group, or moves."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Sequence, Set
from typing import NamedTuple

from exactcone.scores.domains.metrics import Metrics


class Pairing(NamedTuple):
    """A pair of different rows counts if the first's source is the second's target."""

    sources: Sequence[int]
    targets: Sequence[int]

    @classmethod
    def of(cls, metrics: Metrics, height: int) -> Pairing:
        values = metrics.groups.values if metrics.groups else ("",) * height
        ends: list[Sequence[Hashable]] = [values, values]
        if periods := metrics.periods:
            rows = list(zip(values, periods.entities, periods.positions, strict=True))
            ends = [[(group, entity, t + 1) for group, entity, t in rows], rows]
        numbers: dict[Hashable, int] = {}
        return cls(*([numbers.setdefault(key, len(numbers)) for key in keys] for keys in ends))

    @property
    def is_all(self) -> bool:
        return not any(self.sources) and not any(self.targets)

    @property
    def total(self) -> int:
        sizes = Counter(self.targets)
        return sum(sizes[s] - (s == t) for s, t in zip(self.sources, self.targets, strict=True))

    def moves(self) -> list[tuple[int, int]]:
        """Each move, as the rows that it leads from and to."""
        rows = {target: i for i, target in enumerate(self.targets)}
        return [(i, rows[source]) for i, source in enumerate(self.sources) if source in rows]

    def counts(self, start: int, end: int) -> bool:
        return start != end and self.sources[start] == self.targets[end]

    def without(self, rows: Set[int]) -> Pairing:
        """The pairs that have none of these rows."""
        others = set(range(len(self.sources))) - rows
        return self.between(others, others)

    def between(self, starts: Set[int], ends: Set[int]) -> Pairing:
        """The pairs that lead from one of the ``starts`` to one of the ``ends``."""
        unused = max(*self.sources, *self.targets) + 1
        return Pairing(
            [x if i in starts else unused for i, x in enumerate(self.sources)],
            [x if i in ends else unused + 1 for i, x in enumerate(self.targets)],
        )
