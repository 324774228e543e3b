"""Certificates of designs, with their lower bounds on the number of scores."""

from functools import cached_property
from itertools import combinations
from typing import Any

from exactcone.documents.notation import counted
from exactcone.exact.evidence import Json
from exactcone.symbolic.cones import Frame, show_frame, show_subset_bound
from exactcone.symbolic.domains import Domain, Score, falls_beyond, show_move, show_weights
from exactcone.symbolic.forms import Subspace, Vector, rationals, require, scaled, unit, values
from exactcone.symbolic.improvement import show_improvement, show_worst_falls
from exactcone.symbolic.optimality import not_optimal, show_optimality, show_vacuity
from exactcone.symbolic.proof import SCAN, TREE, Proof, join, number, vector


class LowerBounds:
    """The bounds of one certificate, which share the cone of the metrics."""

    def __init__(self, proof: Proof, domain: Domain, frame: Any) -> None:
        self._proof, self._domain, self._evidence = proof, domain, frame

    @cached_property
    def _frame(self) -> Frame:
        domain = self._domain
        self._proof.say(
            "A score with improvement must enclose the cone of the metrics' changes, read as "
            "polynomials in the hull's symbols. A monotone one must also lie within it."
        )
        return show_frame(
            self._proof, self._evidence, domain.metrics.on_hull, domain.hull.rank, "Δt"
        )

    def show(self, claim: Json, evidence: Json, tolerance: Vector | None) -> None:
        by, given, bound = evidence["by"], evidence["proof"], claim["lower_bound"]
        proof, domain = self._proof, self._domain
        statement = f"it takes at least {counted(bound, 'score')}"
        if by in ("falling", "rising", "colouring"):
            proof.omit(f"that {statement}", TREE)
        elif by == "balance":
            proof.pass_over()
        elif by == "refutations" and domain.kind.compares_rows:
            proof.omit(f"that {statement}", SCAN)
        elif by == "cone" and claim["restriction"] == "selection":
            show_subset_bound(proof, given, self._frame, bound)
        else:
            proven, reason = self._argument(by, given, claim, tolerance)
            require(proven == bound, "the lower bound is not the one that the evidence gives")
            proof.say(f"{reason}. So {statement}.")

    def _argument(
        self, by: str, given: Any, claim: Json, tolerance: Vector | None
    ) -> tuple[int, str]:
        domain = self._domain
        if by == "nonempty":
            if domain.kind.compares_rows:
                varies = any(point != domain.table.points[0] for point in domain.table.points)
            else:
                varies = bool(domain.varying)
            return int(varies), "By definition a score has a row if any metric varies"
        if by == "cone":
            both_on_hull = claim["objective"] == "both" and domain.kind.scale_free
            generating = claim["restriction"] == "monotone" or both_on_hull
            verb = "generate" if generating else "enclose"
            least, reason = self._frame.least(generating=generating)
            return least, f"The scores must {verb} the cone of the metrics: {reason}"
        if by == "incomparable":
            move = domain.move(given)
            for change in (move.change, scaled(-1, move.change)):
                require(falls_beyond(change, tolerance), "the two points are comparable")
            self._proof.say("Between these points a metric falls too far in either direction:")
            show_move(self._proof, Score(domain, []), move)
            return 2, "A single score would allow one of the two"
        if by == "width":
            return self._width(given, tolerance)
        return self._refutations(given)

    def _width(self, given: Json, tolerance: Vector | None) -> tuple[int, str]:
        domain, columns = self._domain, given["columns"]
        n, inverse = len(columns), [rationals(row) for row in given["inverse"]]
        moves = [domain.move(pair).change for pair in given["pairs"]]
        minor = [[change[j] for j in columns] for change in moves]
        product = values(minor, [list(column) for column in zip(*inverse, strict=True)])
        require(product == [unit(i, n) for i in range(n)], "the inverse of the moves is wrong")
        reach = sum(
            (tolerance[j] if tolerance else 0) * sum(map(abs, row))
            for j, row in zip(columns, inverse, strict=True)
        )
        require(reach < 1, "the moves are too short for the tolerance")
        self._proof.say(
            "These moves within the set, with an entry for each metric, are independent:"
        )
        self._proof.each(moves, lambda change: vector(domain.flipped(change)))
        self._proof.say(
            "Fewer scores are constant along some mixture of them with weights c of total size 1. "
            "If no metric changed beyond its tolerance there, the moves' inverse would give:"
        )
        self._proof.show(join("1 = |c| ≤ ", number(reach)))
        return n, "That is false"

    def _refutations(self, given: list[list[Json]]) -> tuple[int, str]:
        domain, count = self._domain, 0
        for size, refuted in enumerate(given, 1):
            selections = list(combinations(domain.varying, size))
            require(len(selections) == len(refuted), "a smaller selection is not refuted")
            for chosen, each in zip(selections, refuted, strict=True):
                not_optimal(each, Score(domain, []).with_metrics(chosen))
            count += len(selections)
        return len(given) + 1, (
            f"For each smaller selection ({count:,} in all), substitution confirms a point that is "
            "best by it and dominated"
        )


def read_tolerance(texts: list[str] | None) -> Vector | None:
    return None if texts is None else rationals(texts)


def directions(domain: Domain) -> Subspace:
    negated = ", negated where lower is better" if -1 in domain.signs else ""
    return Subspace(domain.hull, f"the hull's directions, with an entry for each metric{negated}")


def designs(proof: Proof, problem: Json, claims: Json, evidence: Json) -> Subspace | None:
    if problem.get("fills") or problem.get("constraints"):
        proof.heading("Designs with filled gaps or constraints")
        proof.pass_over()
        return None
    domain = Domain(problem)
    domain.introduce(proof)
    domain.show_hull(proof, evidence["hull"])
    require(claims["dimension"] == domain.hull.rank, "the dimension is not the one claimed")
    bounds = LowerBounds(proof, domain, evidence["frame"])
    several = len(claims["designs"]) > 1
    for i, (claim, given) in enumerate(zip(claims["designs"], evidence["designs"], strict=True), 1):
        title = f"Design {i}" if several else "The design"
        if "explain" in claim:
            proof.heading(f"{title} (explained shares; {claim['restriction']})")
            proof.pass_over()
        else:
            show_design(proof, title, claim, given, domain, bounds)
        if claim.get("best"):
            proof.heading(f"{title}: what no other design of its size can beat")
            proof.pass_over()
    if claims.get("neighbours") or claims.get("impossible"):
        proof.heading("The claims about other designs")
        proof.pass_over()
    return directions(domain)


def show_design(
    proof: Proof, title: str, claim: Json, evidence: Json, domain: Domain, bounds: LowerBounds
) -> None:
    objective, restriction = claim["objective"], claim["restriction"]
    proof.heading(f"{title} ({objective}; {restriction})")
    score = show_weights(proof, domain, claim["weights"])
    tolerance = read_tolerance(claim["tolerance"])
    met = {"selection": score.is_selection, "monotone": score.is_nonnegative, "linear": True}
    if claim.get("negative_weights"):
        proof.omit("that the scores are monotone on the rows", SCAN)
        met["monotone"] = True
    require(met[restriction], f"the weights break the restriction to {restriction}")
    if tolerance and domain.kind.compares_rows:
        falls = show_worst_falls(proof, claim["max_drop"], evidence["improvement"], score)
        require(
            all(f.within(t) for f, t in zip(falls, tolerance, strict=True)), "a fall is too far"
        )
    elif objective != "optimality":
        most = show_improvement(proof, evidence["improvement"], score, tolerance)
        require(most == read_tolerance(claim["max_drop"]), "the falls are not those claimed")
    if objective != "improvement":
        show_optimality(proof, evidence["optimality"], score)
    show_vacuity(proof, claim["vacuous"], evidence["vacuous"], score)
    proof.heading(f"{title}: its lower bound")
    bounds.show(claim, evidence["lower_bound"], tolerance)
    if (least := claim.get("nonnegative_bound")) is not None:
        size = counted(least, "score")
        proof.omit(f"that it takes at least {size} with no negative weight", TREE)
