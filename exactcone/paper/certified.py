"""The computations that a reproduction rests on. Each answer has passed the checker."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from exactcone.cones.ranks import Attained, draft_containment, draft_ranks
from exactcone.cones.representation import Representation
from exactcone.exact.evidence import Draft, Json, certify
from exactcone.exact.numbers import Column, Matrix, parse
from exactcone.exact.run import Run
from exactcone.paper.ranks import get_cgr, get_cr, get_csr
from exactcone.paper.strategies import design
from exactcone.scores.audit import draft_audit
from exactcone.scores.design.designer import Designer, Drafts
from exactcone.scores.domains.domain import Domain
from exactcone.scores.domains.metrics import DomainName, Metrics, Points, ScoreName, UnitBall

RESTRICTIONS = ("selection", "monotone", "linear")


class Ranks(NamedTuple):
    subset: int
    generating: int
    cone: int
    rank: int
    lineality: int


class Design(NamedTuple):
    """The weights A, a lower bound on their number, the dimension r of the hull, and whether
    the scores rise without end.
    """

    weights: Matrix
    lower_bound: int
    dimension: int
    has_no_best: bool

    @property
    def least(self) -> str:
        """The least k, or the range in which it is proven to lie."""
        k = len(self.weights)
        return str(k) if k == self.lower_bound else f"{self.lower_bound} to {k}"


def metrics_on(region: Points | Representation | UnitBall, d: int) -> Metrics:
    return Metrics(tuple(f"f{j + 1}" for j in range(d)), frozenset(), region)


def points(rows: Matrix) -> Metrics:
    return metrics_on(Points(tuple(map(Column.of, zip(*rows, strict=True)))), len(rows[0]))


def column_space(Z: Matrix) -> Metrics:
    lines = tuple((0, *column) for column in zip(*Z, strict=True))
    return metrics_on(Representation("V", len(Z), lines, frozenset(range(len(lines)))), len(Z))


class Solved(NamedTuple):
    """The rows of a cone or some metrics, and a certificate about them."""

    instance: Matrix | Metrics
    certificate: Json


@dataclass(frozen=True)
class Solver:
    """``method`` is as for the commands. Under ``paper`` the published algorithms give the
    matrices and weights; they have no lower bounds or audits, which then use no floats.
    ``solved`` collects what it has certified.
    """

    method: str
    solved: list[Solved] = field(default_factory=list)

    def _claims(self, instance: Matrix | Metrics, draft: Draft) -> Json:
        self.solved.append(Solved(instance, certify(draft)))
        claims: Json = self.solved[-1].certificate["claims"]
        return claims

    def _run(self) -> Run:
        return Run(floats=self.method == "auto")

    def ranks(self, W: Matrix) -> Ranks:
        def published(rows: Matrix) -> Attained:
            return Attained(get_csr(rows), get_cgr(rows), get_cr(rows))

        rival = published if self.method == "paper" else None
        claims = self._claims(W, draft_ranks(W, len(W[0]), self._run(), rival))
        sizes = [len(claims[key]) for key in ("subset", "generating", "cone")]
        if sizes[0] != claims["subset_lower_bound"]:
            raise RuntimeError("a bug in exactcone: a subset is not proven to be smallest")
        return Ranks(sizes[0], sizes[1], sizes[2], claims["rank"], claims["lineality"])

    def encloses(self, V: Matrix, W: Matrix) -> bool:
        """Whether K_W ⊆ K_V."""
        draft = draft_containment(V, W, len(W[0]), self._run(), mutual=False)
        return self._claims(V, draft)["outside"][0] is None

    def designs(
        self,
        metrics: Metrics,
        domain: DomainName,
        objective: str,
        restrictions: Sequence[str] = RESTRICTIONS,
    ) -> list[Design]:
        designer = Designer(Domain(metrics, domain, self._run()))
        strategy: Any = design if self.method == "paper" else None
        stated = [designer.design(objective, each, strategy) for each in restrictions]
        claims = self._claims(metrics, designer.draft(Drafts(stated)))
        return [
            Design(
                tuple(tuple(map(parse, row)) for row in each["weights"]),
                each["lower_bound"],
                claims["dimension"],
                "no_best" in each["vacuous"],
            )
            for each in claims["designs"]
        ]

    def audit(
        self, metrics: Metrics, domain: DomainName, score: Matrix | Mapping[ScoreName, Column]
    ) -> Json:
        """The claims of an audit, of weights or of a score's values at the points."""
        draft = draft_audit(Domain(metrics, domain, self._run()), score, "both", None, repair=False)
        return self._claims(metrics, draft)

    @property
    def searching(self) -> "Solver":
        """A solver that finds the smallest score also where the paper's strategies do not."""
        return replace(self, method="exact") if self.method == "paper" else self
