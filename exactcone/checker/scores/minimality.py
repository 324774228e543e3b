"""Lower bounds on the number of scores."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import combinations
from math import comb
from typing import Any

from exactcone.checker.cones.frame import Frame
from exactcone.checker.cones.subset import check_subset_bound
from exactcone.checker.core import reading as read
from exactcone.checker.core.arithmetic import cleared, dot, mixture
from exactcone.checker.core.hitting import check_hitting_bound
from exactcone.checker.core.reading import Rationals, require
from exactcone.checker.scores.colouring import check_colouring
from exactcone.checker.scores.constraints import ScoreConstraints
from exactcone.checker.scores.domain import Domain, Move, rises
from exactcone.checker.scores.improvement import check_violation, exceeds
from exactcone.checker.scores.optimality import check_not_optimal
from exactcone.checker.scores.score import Score


@dataclass(frozen=True)
class Goal:
    """What a score must meet. ``frame`` gives the checked frame of the rows of Z.

    If it is ``nonnegative``, a bound need only hold for scores with no negative weight.
    """

    domain: Domain
    objective: str
    restriction: str
    tolerance: Rationals | None
    frame: Callable[[], Frame]
    constraints: ScoreConstraints
    nonnegative: bool = False

    @property
    def rivals(self) -> str:
        """The designs that a bound is about, in words."""
        weights = " with no negative weight" if self.nonnegative else ""
        return f"{self.restriction} design{weights}{self.constraints.words}"

    def check_colouring(self, proof: Any, bound: int, harmful: Callable[[Any], Move]) -> None:
        require(self.domain.version > 3, "this argument needs format version 4")
        scores = "nonnegative" if self.nonnegative else self.restriction
        check_colouring(proof, bound, harmful, self.domain, self.constraints, scores)


def check_lower_bound(evidence: Any, goal: Goal, bound: int) -> None:
    """No score with fewer than ``bound`` rows meets the goal."""
    with read.within("lower bound"):
        by, proof = read.fields(evidence, "by", "proof")
        argument = _ARGUMENTS[read.choice(by, *_ARGUMENTS)]
        if by in ("cone", "incomparable", "width", "falling", "colouring"):
            require(goal.objective != "optimality", "this argument needs improvement")
        if by in ("falling", "rising", "refutations"):
            require(goal.restriction == "selection", "this argument needs a selection")
        if by in ("rising", "refutations"):
            require(goal.objective != "improvement", "this argument needs optimality")
        require(argument(proof, goal, bound) == bound, "the claimed bound is not the proven one")


def _nonempty(proof: Any, goal: Goal, bound: int) -> int:
    read.absent(proof)
    return len(goal.constraints.required) or min(1, len(goal.domain.varying))


def _cone(proof: Any, goal: Goal, bound: int) -> int:
    """With a relative interior, improvement means K_Z ⊆ K_V, and monotonicity the converse."""
    kind = goal.domain.kind
    exact = not any(goal.tolerance or ())
    require(not kind.compares_rows and exact, "the cone ranks do not bound this design")
    generating = goal.restriction == "linear" and goal.objective == "both" and kind.scale_free
    return least_rank(proof, goal.frame(), "monotone" if generating else goal.restriction)


def least_rank(proof: Any, frame: Frame, restriction: str) -> int:
    """How many rows of this restriction it takes to generate the rows of the frame."""
    if restriction == "selection":
        return check_subset_bound(proof, frame)
    read.absent(proof)
    return frame.generating_rank if restriction == "monotone" else frame.cone_rank


def _incomparable(proof: Any, goal: Goal, bound: int) -> int:
    """A single score does not fall in one of the two directions between any two points."""
    require(not goal.domain.kind.one_way, "a move counts in one direction only")
    change = goal.domain.move(proof).change
    require(
        exceeds(change, goal.tolerance) and exceeds([-x for x in change], goal.tolerance),
        "the two points are comparable",
    )
    return 2


def _balance(proof: Any, goal: Goal, bound: int) -> int:
    """A single score would have to fall on each of these moves, and so on their weighted sum."""
    domain = goal.domain
    require(domain.kind.one_way, "this argument is for moves")
    pairs, weights = read.fields(proof, "pairs", "weights")
    moves = [domain.move(pair) for pair in read.items(pairs)]
    weights = read.integers(weights, len(moves))
    require(min(weights, default=0) > 0, "a weight is not positive")
    require(all(exceeds(each.change, goal.tolerance) for each in moves), "no metric falls too far")
    total = mixture(zip(weights, (each.scored for each in moves), strict=True), domain.width)
    require(not any(total), "the moves do not sum to zero")
    return 2


def _width(proof: Any, goal: Goal, bound: int) -> int:
    """Fewer than n scores stay constant on some mixture Σ c_i g_i of n moves, Σ |c_i| = 1.

    Both it and its opposite are moves of a convex set. If no metric changed by more than its
    tolerance T, then c = (change)·inverse would give Σ |c_i| ≤ Σ T_j |inverse_ji| < 1.
    """
    require(goal.domain.kind.has_faces, "the width argument needs a convex domain")
    pairs, columns, inverse = read.fields(proof, "pairs", "columns", "inverse")
    columns = read.indices(columns, goal.domain.width)
    size = len(columns)
    changes = [goal.domain.move(pair).change for pair in read.items(pairs, size)]
    inverse = read.matrix(inverse, size, size)
    whole = [cleared(column) for column in zip(*inverse, strict=True)]
    for i, change in enumerate(changes):
        row, scale = cleared([change[j] for j in columns])
        right = (dot(row, c) == (i == t) * scale * q for t, (c, q) in enumerate(whole))
        require(all(right), "the inverse is wrong")
    allowed = goal.tolerance or [0] * goal.domain.width
    spread = sum(
        allowed[j] * max(x, -x) for j, row in zip(columns, inverse, strict=True) for x in row
    )
    require(spread < 1, "the moves are too short for the tolerance")
    return size


def check_additions_bound(
    proof: Any, score: Score, tolerance: Rationals | None, bound: int
) -> None:
    """Each violation must be stopped by adding a metric that falls in it."""

    def clause_of(pair: Any) -> set[int]:
        return check_violation(pair, score, tolerance).falling

    check_hitting_bound(proof, bound, score.domain.width, clause_of)


def _falling(proof: Any, goal: Goal, bound: int) -> int:
    """A selection must hold a falling metric of every move in which one falls too far."""
    nothing = Score(goal.domain, [])
    goal.constraints.check_selection_bound(
        proof, bound, lambda pair: check_violation(pair, nothing, goal.tolerance).falling
    )
    return bound


def _colouring(proof: Any, goal: Goal, bound: int) -> int:
    nothing = Score(goal.domain, [])
    goal.check_colouring(proof, bound, lambda pair: check_violation(pair, nothing, goal.tolerance))
    return bound


def _rising(proof: Any, goal: Goal, bound: int) -> int:
    """On the hull, a selection must see every move that dominates."""
    require(goal.domain.kind.scale_free, "this argument needs the hull domain")
    goal.constraints.check_selection_bound(
        proof, bound, lambda pair: rising_clause(pair, goal.domain)
    )
    return bound


def rising_clause(pair: Any, domain: Domain) -> set[int]:
    """The metrics that rise in a move that dominates."""
    change = domain.move(pair).change
    require(rises(change), "the second point does not dominate the first")
    return {j for j, x in enumerate(change) if x > 0}


def _refutations(proof: Any, goal: Goal, bound: int) -> int:
    check_refutations(proof, goal.domain, goal.constraints, bound - 1)
    return bound


def check_refutations(proof: Any, domain: Domain, constraints: ScoreConstraints, most: int) -> None:
    """Every allowed selection of up to ``most`` metrics fails optimality."""
    fixed, optional = sorted(constraints.required), constraints.optional
    smallest = max(1, len(fixed))
    require(smallest <= most <= len(fixed) + len(optional), "refutations do not give this bound")
    nothing, sizes = Score(domain, []), range(smallest - len(fixed), most + 1 - len(fixed))
    for size, refuted in zip(sizes, read.items(proof, len(sizes)), strict=True):
        refuted = read.items(refuted, comb(len(optional), size))
        for chosen, each in zip(combinations(optional, size), refuted, strict=True):
            check_not_optimal(each, nothing.with_metrics([*fixed, *chosen]))


_ARGUMENTS: dict[str, Callable[[Any, Goal, int], int]] = {
    "nonempty": _nonempty,
    "cone": _cone,
    "incomparable": _incomparable,
    "balance": _balance,
    "width": _width,
    "falling": _falling,
    "colouring": _colouring,
    "rising": _rising,
    "refutations": _refutations,
}
