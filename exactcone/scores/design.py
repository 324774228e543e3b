"""The smallest score for an objective under a restriction."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from exactcone.cones.enclosure import enclosure
from exactcone.cones.frame import Frame, find_frame
from exactcone.cones.ranks import lineality_simplex
from exactcone.cones.subset import Subset, smallest_subset
from exactcone.exact.evidence import Draft, Json, sparse
from exactcone.exact.numbers import Matrix, Vector, show_all
from exactcone.exact.vectors import Weights, primitive
from exactcone.scores import selections
from exactcone.scores.bounds import Bound, nonempty, strongest
from exactcone.scores.domains import Score, Setting
from exactcone.scores.improvement import exact_evidence
from exactcone.scores.optimality import judge_optimality
from exactcone.scores.vacuity import vacuities

# Another algorithm's weights, from Z, the objective and the restriction.
Rival = Callable[[Matrix, str, str], Sequence[Vector]]


class Candidate(NamedTuple):
    """A valid design, a lower bound, and the evidence that came with finding it."""

    score: Score
    bound: Bound
    optimality: Any = None
    improvement: Any = None


class Drops(NamedTuple):
    """For each metric, how far it may fall and how far it is proven to fall at most."""

    tolerance: Vector
    falls: Vector
    evidence: list[Json]


class Stated(NamedTuple):
    """One claim as a certificate holds it."""

    claim: Json
    evidence: Any


def recipes(frame: Frame, subset: Subset, restriction: str, setting: Setting) -> list[Weights]:
    """The rows of V that attain a restriction's rank, as combinations of the frame's rows."""
    if restriction == "selection":
        return [{i: 1} for i in subset.rows]
    pointed = (
        enclosure(frame, setting.run) if restriction == "linear" else [{i: 1} for i in frame.rays]
    )
    rows = lineality_simplex(frame, subset.rows, setting.run) + pointed
    return sorted(rows, key=lambda recipe: (len(recipe) > 1, min(recipe)))


class Designer:
    """Exact designs on one domain. They share the frame of Z and the searches."""

    def __init__(self, setting: Setting, patience: int | None = None) -> None:
        self.setting, self.patience = setting, patience

    @cached_property
    def frame(self) -> Frame:
        hull = self.setting.hull
        return find_frame(hull.rows, hull.rank, self.setting.run)

    @cached_property
    def _subset(self) -> Subset:
        return smallest_subset(self.frame, self.setting.run, patience=self.patience)

    @cached_property
    def _some_subset(self) -> Subset:
        return smallest_subset(self.frame, self.setting.run, patience=0)

    def on_hull(self, restriction: str) -> Score:
        """An improvement design for the whole hull, at once: a selection may not be smallest."""
        return self._score(self._some_subset, restriction)

    def _score(self, subset: Subset, restriction: str) -> Score:
        rows = recipes(self.frame, subset, restriction, self.setting)
        return Score(self.setting, tuple(map(self.setting.hull.weights, rows)))

    @property
    def _total(self) -> Score:
        """The sum of the metrics that vary."""
        setting, varying = self.setting, set(self.setting.varying)
        row = tuple(int(j in varying) for j in range(setting.width))
        return Score(setting, (row,) if varying else ())

    def smallest(self, objective: str, restriction: str) -> Candidate:
        setting = self.setting
        if not setting.varying:
            return Candidate(self._total, nonempty(setting))
        if objective == "optimality":
            return self._optimal(restriction)
        if setting.kind == "finite":
            return self._selection_of_table if restriction == "selection" else self._for_table
        if restriction == "selection":
            subset = self._subset
            proven = Bound(subset.lower_bound, "cone", subset.summands)
            return self._candidate(self._score(subset, restriction), proven)
        # Improvement and monotonicity together give optimality.
        built = "monotone" if objective == "both" else restriction
        bounded = built if setting.kind == "hull" else restriction
        bound = self.frame.cone_rank if bounded == "linear" else self.frame.generating_rank
        return self._candidate(self.on_hull(built), Bound(bound, "cone"))

    def _candidate(self, score: Score, bound: Bound) -> Candidate:
        """Where the scores are just the extreme rays, the frame has written the rest by them."""
        frame = self.frame
        if frame.lineality.cycle or score.rows != [frame.rows[i] for i in frame.rays]:
            return Candidate(score, bound)
        return Candidate(score, bound, None, [sparse(frame.recipes.get(z, {})) for z in frame.rows])

    def _optimal(self, restriction: str) -> Candidate:
        setting = self.setting
        if restriction != "selection":
            return Candidate(self._total, nonempty(setting))
        if setting.kind == "ball":
            return Candidate(setting.selection([0]), nonempty(setting))
        if setting.kind == "hull":
            chosen, bound = selections.optimal_on_hull(setting)
            return Candidate(setting.selection(chosen), bound)
        chosen, bound, evidence = selections.optimal_on_set(setting)
        return Candidate(setting.selection(chosen), bound, evidence)

    def _hitting(self, patience: int | None) -> Candidate:
        setting = self.setting
        found = selections.additions(
            setting.selection([]), None, setting.varying, patience=patience
        )
        bound = strongest(nonempty(setting), Bound(found.bound, "falling", found.proof))
        return Candidate(setting.selection(found.chosen), bound)

    @cached_property
    def _selection_of_table(self) -> Candidate:
        return self._hitting(self.patience)

    @cached_property
    def _for_table(self) -> Candidate:
        """The sum if the rows form a chain, and else the better of two monotone designs."""
        setting = self.setting
        pairs = self._total.order.violations(setting.order)
        if not pairs:
            return Candidate(self._total, nonempty(setting))
        options = (self._hitting(selections.patience_for(setting)).score, self.on_hull("monotone"))
        bound = Bound(2, "incomparable", setting.pair_of_rows(*pairs[0]))
        return Candidate(min(options, key=lambda score: len(score.weights)), bound)

    def design(self, objective: str, restriction: str, rival: Rival | None = None) -> Stated:
        candidate = self.smallest(objective, restriction)
        if rival:
            weights = rival(tuple(self.setting.hull.basis), objective, restriction)
            candidate = Candidate(
                Score(self.setting, tuple(map(primitive, weights))), candidate.bound
            )
        return state(candidate, objective, restriction)

    def frame_evidence(self, designs: Sequence[Stated]) -> Json | None:
        used = any(design.evidence["lower_bound"]["by"] == "cone" for design in designs)
        return self.frame.evidence if used else None

    def draft(self, designs: Sequence[Stated]) -> Draft:
        hull = self.setting.hull
        claims = {"dimension": hull.rank, "designs": [design.claim for design in designs]}
        evidence = {
            "hull": hull.evidence,
            "frame": self.frame_evidence(designs),
            "designs": [design.evidence for design in designs],
        }
        return Draft("design", self.setting.problem, claims, evidence)


def state(
    candidate: Candidate, objective: str, restriction: str, drops: Drops | None = None
) -> Stated:
    score, bound, optimality, improvement = candidate
    improves, optimal = objective != "optimality", objective != "improvement"
    if improves and improvement is None:
        improvement = drops.evidence if drops else exact_evidence(score)
    if optimal and optimality is None and score.setting.kind != "finite":
        optimality = judge_optimality(score).evidence
    vacuous = vacuities(score, improvement=improves, optimality=optimal)
    claim = {
        "objective": objective,
        "restriction": restriction,
        "tolerance": drops and show_all(drops.tolerance),
        "weights": [score.setting.stated(row) for row in score.weights],
        "max_drop": drops and show_all(drops.falls),
        "lower_bound": bound.value,
        "vacuous": list(vacuous),
    }
    evidence = {
        "improvement": improvement,
        "optimality": optimality,
        "lower_bound": bound.evidence,
        "vacuous": vacuous,
    }
    return Stated(claim, evidence)
