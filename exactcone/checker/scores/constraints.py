"""What an agency demands of its scores: required metrics, forbidden metrics, and pillars."""

from collections.abc import Callable
from typing import Any

from exactcone.checker.core import reading as read
from exactcone.checker.core.hitting import check_hitting_bound
from exactcone.checker.core.reading import require
from exactcone.checker.scores.domain import Domain
from exactcone.checker.scores.score import Score

_NONE: dict[str, list[Any]] = {"required": [], "forbidden": [], "pillars": []}


class ScoreConstraints:
    """The constraints that a problem states. By default there are none."""

    def __init__(self, domain: Domain, stated: Any = _NONE) -> None:
        self._domain = domain
        required, forbidden, pillars = read.fields(stated, *_NONE)
        self.required = set(read.indices(required, domain.width))
        self.forbidden = set(read.indices(forbidden, domain.width))
        require(self.required.isdisjoint(self.forbidden), "a required metric is forbidden")
        self._pillars: dict[str, list[int]] = {}
        self._pillar_of: dict[int, str] = {}
        for pillar in read.items(pillars):
            name, metrics = read.fields(pillar, "name", "metrics")
            require(read.texts([name])[0] not in self._pillars, "two pillars have one name")
            self._pillars[name] = read.indices(metrics, domain.width)
            require(self._pillar_of.keys().isdisjoint(metrics), "a metric is in two pillars")
            self._pillar_of |= dict.fromkeys(metrics, name)

    def check_obeyed(self, score: Score) -> None:
        used = [[j for j, weight in enumerate(row) if weight] for row in score.weights]
        alone = {row.index(1) for row in score.weights if score.is_unit(row)}
        require(self.required <= alone, "a required metric is no score by itself")
        require(all(map(self.forbidden.isdisjoint, used)), "a forbidden metric has a weight")
        pillars = ({self._pillar_of.get(j) for j in metrics} for metrics in used)
        require(all(len(each) <= 1 for each in pillars), "a score mixes two pillars")

    def check_selection_bound(
        self, proof: Any, bound: int, clause_of: Callable[[Any], set[int]]
    ) -> None:
        """A selection that obeys these and meets each witness's clause has ``bound`` or more."""

        def allowed_part(witness: Any) -> set[int]:
            clause = clause_of(witness)
            require(clause.isdisjoint(self.required), "a required metric meets a clause")
            return clause - self.forbidden

        check_hitting_bound(proof, bound - len(self.required), self._domain.width, allowed_part)

    @property
    def optional(self) -> list[int]:
        """The metrics that vary, and that a selection may or may not hold."""
        fixed = self.required | self.forbidden
        return [j for j in self._domain.varying if j not in fixed]

    @property
    def words(self) -> str:
        """What must follow "design" in a statement about all designs."""
        return " under the constraints" if self.describe() else ""

    def describe(self) -> list[str]:
        def listed(metrics: Any) -> str:
            return ", ".join(repr(self._domain.names[j]) for j in sorted(metrics))

        parts = []
        if self.required:
            parts.append(f"each of {listed(self.required)} is a score by itself")
        if self.forbidden:
            parts.append(f"no score gives weight to {listed(self.forbidden)}")
        if self._pillars:
            pillars = (f"{name!r} ({listed(each)})" for name, each in self._pillars.items())
            parts.append(f"no score mixes the pillars {', '.join(pillars)} and any other metrics")
        return [f"The constraints, which every design obeys: {'; '.join(parts)}."] if parts else []
