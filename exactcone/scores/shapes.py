"""Certificates about scores, as the solver writes them and the results read them.

The shape of each claim of an audit is in that claim's file. A pair's ends, and the proof of a
bound, depend on the domain and are left open here.
"""

from typing import TYPE_CHECKING, Any, Generic, NamedTuple, NotRequired, TypedDict, TypeVar

from exactcone.exact.shapes import FrameEvidence, GroupsShape, SpanEvidence, Texts

if TYPE_CHECKING:
    from exactcone.formulas.certificate import ScoredIndexShape

Claim = TypeVar("Claim")
Evidence = TypeVar("Evidence")


class ClaimDraft(NamedTuple, Generic[Claim, Evidence]):
    """One claim and its evidence, as a certificate will hold them."""

    claim: Claim
    evidence: Evidence


class FeasibleSet(TypedDict, total=False):
    points: list[list[Any]]
    rays: list[Texts]
    inequalities: list[Texts]
    equations: list[Texts]
    ball: str


class PeriodsShape(TypedDict):
    column: str
    order: Texts
    positions: list[int]
    entities: Texts


class PillarShape(TypedDict):
    name: str
    metrics: list[int]


class ConstraintsShape(TypedDict):
    required: list[int]
    forbidden: list[int]
    pillars: list[PillarShape]


class MetricsProblem(TypedDict):
    domain: str
    metrics: Texts
    lower_is_better: list[int]
    set: FeasibleSet
    labels: Texts | None
    groups: NotRequired[GroupsShape | None]
    periods: NotRequired[PeriodsShape | None]
    fills: NotRequired[Texts]
    constraints: NotRequired[ConstraintsShape]


class HullEvidence(TypedDict, total=False):
    origin: Texts
    points: list[Texts]
    span: SpanEvidence
    ranges: list[Any]


PairShape = TypedDict("PairShape", {"from": Any, "to": Any})


class VerdictClaim(TypedDict):
    verdict: str
    counterexample: PairShape | None


class GivenScore(TypedDict, total=False):
    weights: list[Texts]
    columns: Texts
    values: list[Texts]


class PromiseShape(TypedDict):
    objective: str
    explain: str | None
    scores: Texts


class AuditProblem(TypedDict):
    metrics: MetricsProblem
    score: GivenScore
    tolerance: Texts | None
    index: NotRequired["ScoredIndexShape"]
    promise: NotRequired[PromiseShape]


class BoundEvidence(TypedDict):
    by: str
    proof: Any


class BestClaim(TypedDict):
    scores: int
    bound: str | None


class ImpossibleClaim(TypedDict):
    objective: str
    restriction: str
    tolerance: Texts | None
    explain: str | None
    lost: int | None


class DesignClaim(TypedDict):
    objective: str
    restriction: str
    tolerance: Texts | None
    weights: list[Texts]
    max_drop: Texts | None
    lower_bound: int
    vacuous: Texts
    nonnegative_bound: NotRequired[int]
    negative_weights: NotRequired[bool]


class DesignEvidence(TypedDict):
    improvement: Any
    optimality: Any
    lower_bound: BoundEvidence
    vacuous: dict[str, Any]
    nonnegative_bound: NotRequired[BoundEvidence]


DesignDraft = ClaimDraft[DesignClaim, DesignEvidence]


class DesignsClaims(TypedDict):
    dimension: int
    designs: list[DesignClaim]
    neighbours: NotRequired[list[DesignClaim]]
    impossible: NotRequired[list[ImpossibleClaim]]


class DesignsEvidence(TypedDict):
    hull: HullEvidence | None
    frame: FrameEvidence | None
    designs: list[DesignEvidence]
    neighbours: NotRequired[list[DesignEvidence]]
    impossible: NotRequired[list[Any]]
