"""What an agency demands of its scores: required metrics, forbidden metrics, and pillars."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from exactcone.exact.clauses import Clause, Indices, Oracle
from exactcone.exact.numbers import Matrix
from exactcone.exact.vectors import primitive, unit
from exactcone.scores.shapes import ConstraintsShape


@dataclass(frozen=True)
class ScoreConstraints:
    """A required metric is a score by itself, and a forbidden one has no weight in any score.

    No score mixes two ``pillars``, each of which has a name. The metrics in none form one more.
    """

    required: Indices = frozenset()
    forbidden: Indices = frozenset()
    pillars: tuple[tuple[str, Indices], ...] = ()

    def __bool__(self) -> bool:
        return bool(self.required or self.forbidden or self.pillars)

    @property
    def stated(self) -> ConstraintsShape:
        return {
            "required": sorted(self.required),
            "forbidden": sorted(self.forbidden),
            "pillars": [{"name": name, "metrics": sorted(each)} for name, each in self.pillars],
        }

    def pillar_of(self, j: int) -> int:
        """The position of a metric's pillar. The unnamed one comes last."""
        named = (t for t, (_, metrics) in enumerate(self.pillars) if j in metrics)
        return next(named, len(self.pillars))

    def optional(self, metrics: Iterable[int]) -> list[int]:
        """Those of these metrics that a selection is free to hold or not."""
        return [j for j in metrics if j not in self.required and j not in self.forbidden]

    def conformed(self, weights: Matrix, width: int) -> Matrix:
        """The nearest scores that obey: without forbidden metrics, split by pillar, and with the
        required metrics added.
        """
        if not self:
            return weights
        homes = [None if j in self.forbidden else self.pillar_of(j) for j in range(width)]
        parts = [
            primitive([w if home == pillar else 0 for w, home in zip(row, homes, strict=True)])
            for pillar in range(len(self.pillars) + 1)
            for row in [*(unit(j, width) for j in sorted(self.required)), *weights]
        ]
        return tuple(dict.fromkeys(filter(any, parts)))

    def are_met_by(self, weights: Matrix, width: int) -> bool:
        return set(self.conformed(weights, width)) == set(weights)

    def oracle(self, missed: Oracle) -> Oracle:
        """The oracle for what a selection holds beside the required metrics."""

        def missed_by_rest(selection: Indices) -> Iterator[Clause]:
            for members, witness in missed(selection | self.required):
                yield Clause(members - self.forbidden, witness)

        return missed_by_rest
