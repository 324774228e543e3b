"""The smallest score for an objective under a restriction."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, cached_property, partial
from typing import Any, NamedTuple

from exactcone.cones.enclosure import enclosure
from exactcone.cones.frame import Frame
from exactcone.cones.ranks import lineality_simplex
from exactcone.cones.subset import Subset, smallest_subset
from exactcone.exact.evidence import Draft, Json, sparse
from exactcone.exact.numbers import Matrix, Vector, show_all
from exactcone.exact.programs import Inside, Program
from exactcone.exact.vectors import Coefficients, negated, primitive
from exactcone.scores.claims.improvement import exact_evidence, improves
from exactcone.scores.claims.optimality import judge_optimality
from exactcone.scores.claims.vacuity import vacuities
from exactcone.scores.design import selections
from exactcone.scores.design.bounds import Bound, incomparable, nonempty, strongest
from exactcone.scores.design.changes import can_rise
from exactcone.scores.design.differences import Kind
from exactcone.scores.design.impossible import Impossible, allowed_metrics, require_improvement
from exactcone.scores.domains.domain import Domain, Score
from exactcone.scores.shapes import (
    ClaimDraft,
    DesignClaim,
    DesignDraft,
    DesignEvidence,
    DesignsClaims,
    DesignsEvidence,
    ImpossibleClaim,
)

# Another algorithm's weights, from Z, the objective and the restriction.
Rival = Callable[[Matrix, str, str], Sequence[Vector]]


class Candidate(NamedTuple):
    """A valid design, a lower bound, and the evidence that came with finding it."""

    score: Score
    bound: Bound
    optimality: Any = None
    improvement: Any = None
    # A higher bound that holds for scores without a negative weight.
    nonnegative: Bound | None = None
    negative_weights: bool = False


class FallBounds(NamedTuple):
    """For each metric, how far it may fall and how far it is proven to fall at most."""

    tolerance: Vector
    falls: Vector
    evidence: list[Json]


class Drafts(NamedTuple):
    """The ``designs`` that were asked for, others to compare with, and what cannot be designed."""

    designs: Sequence[ClaimDraft[Any, Any]]
    neighbours: Sequence[ClaimDraft[Any, Any]] = ()
    impossible: Sequence[ClaimDraft[ImpossibleClaim, Any]] = ()


def recipes(frame: Frame, subset: Subset, restriction: str, domain: Domain) -> list[Coefficients]:
    """The rows of V that attain a restriction's rank, as combinations of the frame's rows."""
    if restriction == "selection":
        return [{i: 1} for i in subset.rows]
    pointed = (
        enclosure(frame, domain.run) if restriction == "linear" else [{i: 1} for i in frame.rays]
    )
    rows = lineality_simplex(frame, subset.rows, domain.run) + pointed
    return sorted(rows, key=lambda recipe: (len(recipe) > 1, min(recipe)))


class Designer:
    """Exact designs on one domain. They share the searches.

    With ``negative_weights``, a monotone score need only be monotone on a table's rows.
    """

    def __init__(
        self, domain: Domain, patience: int | None = None, *, negative_weights: bool = False
    ) -> None:
        self.domain, self.patience, self._negative_weights = domain, patience, negative_weights
        self.smallest = cache(self._smallest)

    @cached_property
    def _subset(self) -> Subset:
        return smallest_subset(self.domain.frame, self.domain.run, patience=self.patience)

    @cached_property
    def _some_subset(self) -> Subset:
        return smallest_subset(self.domain.frame, self.domain.run, patience=0)

    def on_hull(self, restriction: str) -> Score:
        """An improvement design for the whole hull, at once: a selection may not be smallest."""
        return self._score(self._some_subset, restriction)

    def _score(self, subset: Subset, restriction: str) -> Score:
        rows = recipes(self.domain.frame, subset, restriction, self.domain)
        return Score(self.domain, tuple(map(self.domain.hull.weights, rows)))

    @property
    def _total(self) -> Score:
        """The sum of the metrics that vary."""
        domain, varying = self.domain, set(self.domain.varying)
        row = tuple(int(j in varying) for j in range(domain.width))
        return Score(domain, (row,) if varying else ())

    def _smallest(self, objective: str, restriction: str) -> Candidate:
        """The smallest design found. Raises ``Impossible`` if the constraints leave none."""
        domain = self.domain
        if not domain.varying:
            return Candidate(self._total.conformed, nonempty(domain))
        if objective == "optimality":
            return self._optimal(restriction)
        if domain.kind.compares_rows:
            return self._on_rows(objective, restriction)
        return self.by_cone(objective, restriction)

    def exact_score(self, restriction: str) -> Score | None:
        """The smallest score found under which no metric falls, if the constraints leave one."""
        try:
            return self.smallest("improvement", restriction).score
        except Impossible:
            return None

    def by_cone(self, objective: str, restriction: str) -> Candidate:
        """The smallest design with improvement on the hull, which holds the domain."""
        domain, free = self.domain, self._by_ranks(objective, restriction)
        floor = strongest(free.bound, nonempty(domain))
        if domain.constraints.are_met_by(free.score.weights, domain.width):
            return free._replace(bound=floor)
        if restriction == "selection":
            return self._generating._replace(bound=strongest(floor, self._generating.bound))
        options = self.adapted(free.score, restriction)
        return Candidate(_fewest(options, objective, lambda: self._generating.score), floor)

    @cached_property
    def _generating(self) -> Candidate:
        domain, free = self.domain, self._subset
        require_improvement(domain, None)
        found = selections.generating(domain, free.rows, free.lower_bound, self.patience)
        return Candidate(domain.selection(found.chosen), Bound(found.bound, "falling", found.proof))

    def adapted(self, score: Score, restriction: str) -> Iterator[Score]:
        """Scores like this one that obey the constraints, but may not keep its promise.

        Linear scores can do without a forbidden metric that is a combination of the others.
        """
        yield score.conformed
        domain, allowed = self.domain, allowed_metrics(self.domain)
        if restriction != "linear" or not domain.constraints.forbidden:
            return
        basis, count = domain.hull.basis, len(allowed)
        rows = [*(basis[j] for j in allowed), *(negated(basis[j]) for j in allowed)]
        weights = []
        for answer in Program(rows, domain.hull.rank, domain.run).decide(score.rows):
            if not isinstance(answer, Inside):
                return
            row = [0] * domain.width
            for t, weight in answer.weights.items():
                row[allowed[t % count]] += weight if t < count else -weight
            weights.append(primitive(row))
        yield Score(domain, tuple(weights)).conformed

    def _by_ranks(self, objective: str, restriction: str) -> Candidate:
        """The same without the constraints."""
        domain = self.domain
        if restriction == "selection":
            subset = self._subset
            proven = Bound(subset.lower_bound, "cone", subset.summands)
            return self._candidate(self._score(subset, restriction), proven)
        # Improvement and monotonicity together give optimality.
        built = "monotone" if objective == "both" else restriction
        bounded = built if domain.kind.scale_free else restriction
        bound = (
            self.domain.frame.cone_rank
            if bounded == "linear"
            else self.domain.frame.generating_rank
        )
        score = self.on_hull(built)
        if domain.kind.has_faces and bound < len(score.weights):
            from exactcone.scores.design.enclosures import optimal_enclosure

            if smaller := optimal_enclosure(self.on_hull(restriction), len(score.weights)):
                return Candidate(smaller[0], Bound(bound, "cone"), smaller[1])
        return self._candidate(score, Bound(bound, "cone"))

    def _candidate(self, score: Score, bound: Bound) -> Candidate:
        """Where the scores are just the extreme rays, the frame has written the rest by them."""
        frame = self.domain.frame
        if frame.lineality.cycle or score.rows != [frame.rows[i] for i in frame.rays]:
            return Candidate(score, bound)
        return Candidate(score, bound, None, [sparse(frame.recipes.get(z, {})) for z in frame.rows])

    def _optimal(self, restriction: str) -> Candidate:
        domain = self.domain
        if restriction != "selection":
            if not domain.constraints:
                return Candidate(self._total, nonempty(domain))
            options = self.adapted(self._total, restriction)
            score = _fewest(options, "optimality", lambda: self._optimal("selection").score)
            return Candidate(score, nonempty(domain))
        if domain.kind.is_round:
            required = sorted(domain.constraints.required)
            return Candidate(selections.at_least_one(domain, required), nonempty(domain))
        if domain.kind.scale_free:
            chosen, bound = selections.optimal_on_hull(domain)
            return Candidate(domain.selection(chosen), bound)
        chosen, bound, evidence = selections.optimal_on_set(domain)
        return Candidate(domain.selection(chosen), bound, evidence)

    def _hitting(self, patience: int | None) -> Candidate:
        domain = self.domain
        require_improvement(domain, None)
        found = selections.additions(domain.selection([]), None, domain.varying, patience=patience)
        bound = strongest(nonempty(domain), Bound(found.bound, "falling", found.proof))
        return Candidate(selections.at_least_one(domain, found.chosen), bound)

    @cached_property
    def _selection_of_table(self) -> Candidate:
        return self._hitting(self.patience)

    def _on_rows(self, objective: str, restriction: str) -> Candidate:
        domain = self.domain
        if restriction == "selection":
            return self._selection_of_table
        if (objective, restriction) == ("both", "monotone"):
            # Improvement and monotonicity together give optimality.
            return self.smallest("improvement", restriction)
        pairs, total = self._total.order.violations(domain.order), self._total.conformed
        floor = incomparable(domain, () if domain.kind.one_way else pairs, (0,) * domain.width)

        def start() -> Score:
            if not pairs and domain.constraints.are_met_by(self._total.weights, domain.width):
                return self._total
            options = [self.on_hull("monotone").conformed, *([] if pairs else [total])]
            return _fewest(options, "improvement", lambda: self._some_selection)

        return self.by_colouring(objective, restriction, None, start, floor)

    def kind_of(self, restriction: str) -> Kind:
        """What a sum on a table's rows may be under a restriction."""
        if restriction == "linear":
            return "linear"
        return "monotone" if self._negative_weights else "nonnegative"

    def by_colouring(
        self,
        objective: str,
        restriction: str,
        tolerance: Vector | None,
        start: Callable[[], Score],
        floor: Bound,
    ) -> Candidate:
        """The fewest sums on a table's rows, from a design and a bound for every restriction."""
        from exactcone.scores.design.row_sums import Sums, fewest_sums

        kind = self.kind_of(restriction)
        search = partial(fewest_sums, self.domain, objective, kind, tolerance)
        try:
            score, bound, nonnegative = search(Sums(start(), floor))
        except Impossible:
            # No selection will do, but sums with negative weights may.
            score, bound, nonnegative = search(Sums(None, floor))
            if score is None:
                raise
        assert score is not None
        return Candidate(score, bound, nonnegative=nonnegative, negative_weights=kind == "monotone")

    @cached_property
    def _some_selection(self) -> Score:
        return self._hitting(selections.patience_for(self.domain)).score

    def design(self, objective: str, restriction: str, rival: Rival | None = None) -> DesignDraft:
        candidate = self.smallest(objective, restriction)
        if rival:
            weights = rival(tuple(self.domain.hull.basis), objective, restriction)
            candidate = Candidate(
                Score(self.domain, tuple(map(primitive, weights))), candidate.bound
            )
        return state(candidate, objective, restriction)

    def draft(self, found: Drafts) -> Draft:
        hull, designs = self.domain.hull, found.designs
        proofs = (design.evidence for design in (*designs, *found.neighbours))
        claims: DesignsClaims = {
            "dimension": hull.rank,
            "designs": [design.claim for design in designs],
        }
        evidence: DesignsEvidence = {
            "hull": hull.evidence,
            "frame": self.domain.frame_evidence(proofs),
            "designs": [design.evidence for design in designs],
        }
        if found.neighbours:
            claims["neighbours"] = [each.claim for each in found.neighbours]
            evidence["neighbours"] = [each.evidence for each in found.neighbours]
        if found.impossible:
            claims["impossible"] = [each.claim for each in found.impossible]
            evidence["impossible"] = [each.evidence for each in found.impossible]
        return Draft("design", self.domain.problem, claims, evidence)


def _fewest(options: Iterable[Score], objective: str, fallback: Callable[[], Score]) -> Score:
    """The smallest of the options that meet the objective, or the fallback if that is no larger."""

    def meets(score: Score) -> bool:
        if not score.weights or (objective != "optimality" and not improves(score)):
            return False
        return objective == "improvement" or judge_optimality(score).status == "holds"

    found: list[Score] = []
    try:
        found.append(fallback())
    except Impossible:
        if not (found := list(filter(meets, options))):
            raise
    else:
        size = len(found[0].weights)
        found += (each for each in options if len(each.weights) < size and meets(each))
    return min(found, key=lambda score: len(score.weights))


def state(
    candidate: Candidate, objective: str, restriction: str, fall_bounds: FallBounds | None = None
) -> DesignDraft:
    score, bound, optimality, improvement, nonnegative, negative_weights = candidate
    domain, improves, optimal = score.domain, objective != "optimality", objective != "improvement"
    if improves and improvement is None:
        improvement = fall_bounds.evidence if fall_bounds else exact_evidence(score)
    if optimal and optimality is None and not domain.kind.compares_rows:
        optimality = judge_optimality(score).evidence
    rises = fall_bounds and domain.has_table and domain.kind.has_faces and can_rise(score)
    vacuous = vacuities(score, improvement=improves and not rises, optimality=optimal)
    claim: DesignClaim = {
        "objective": objective,
        "restriction": restriction,
        "tolerance": show_all(fall_bounds.tolerance) if fall_bounds else None,
        "weights": [domain.in_user_signs(row) for row in score.weights],
        "max_drop": show_all(fall_bounds.falls) if fall_bounds else None,
        "lower_bound": bound.value,
        "vacuous": list(vacuous),
    }
    evidence: DesignEvidence = {
        "improvement": improvement,
        "optimality": optimality,
        "lower_bound": bound.evidence,
        "vacuous": vacuous,
    }
    if nonnegative:
        claim["nonnegative_bound"] = nonnegative.value
        evidence["nonnegative_bound"] = nonnegative.evidence
    if negative_weights:
        claim["negative_weights"] = True
    return ClaimDraft(claim, evidence)
