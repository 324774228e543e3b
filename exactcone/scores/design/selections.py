"""The smallest selections of metrics that are found by search rather than by a cone rank."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import combinations
from math import comb
from typing import Any

from exactcone.checker.core.reading import MAX_TREE_NODES
from exactcone.exact.clauses import Clause, Indices, Oracle
from exactcone.exact.errors import TimeLimitError
from exactcone.exact.evidence import Json
from exactcone.exact.hitting import HittingSet, smallest_hitting_set
from exactcone.exact.numbers import Vector
from exactcone.exact.programs import Outside
from exactcone.exact.vectors import Row, coprime, negated
from exactcone.scores.claims.improvement import fall_in_set, on_polyhedron
from exactcone.scores.claims.optimality import judge_optimality, unrewarded
from exactcone.scores.claims.vacuity import endless_ascent
from exactcone.scores.design.bounds import Bound, nonempty, strongest
from exactcone.scores.design.impossible import Impossible, allowed_metrics
from exactcone.scores.domains.domain import Domain, Move, Score, move_between

# How many linear programs a search gets when its result is only a starting point or an aside.
PATIENCE = 200


def patience_for(domain: Domain) -> int | None:
    """The effort for a search that the user did not ask for. A time limit takes its place."""
    if domain.run.time_limit is not None:
        return None
    pairs = domain.table.points**2 if domain.has_table else 1
    pivots = 1 if domain.kind.compares_rows else max(domain.hull.rank, 1) ** 3
    return min(PATIENCE, 4000 // domain.width, 10**9 // (pairs * domain.width), 10**6 // pivots)


def smallest_allowed(
    domain: Domain, missed: Oracle, start: Sequence[int], floor: int, patience: int | None
) -> HittingSet:
    """The smallest selection that obeys the constraints and misses no clause.

    One must exist. ``start`` misses none either, but need not obey.
    """
    constraints, fixed = domain.constraints, domain.constraints.required
    oracle, rest = constraints.oracle(missed), frozenset(constraints.optional(start))
    if constraints.forbidden.intersection(start) and any(oracle(rest)):
        rest = frozenset(constraints.optional(domain.varying))
    chosen, bound, proof = smallest_hitting_set(
        oracle, rest, domain.run, floor=floor - len(fixed), patience=patience
    )
    return HittingSet(sorted({*fixed, *chosen}), len(fixed) + bound, proof)


def at_least_one(domain: Domain, chosen: Sequence[int]) -> Score:
    """These metrics as scores. A design has a score even where none would be needed."""
    return domain.selection(chosen or allowed_metrics(domain)[:1])


def additions(
    score: Score,
    tolerance: Vector | None,
    start: Sequence[int],
    *,
    floor: int = 0,
    patience: int | None = None,
) -> HittingSet:
    """The fewest metrics to add to a score for improvement on a table or within a tolerance."""
    domain = score.domain

    def missed(selection: Indices) -> Iterator[Clause]:
        extended = score.with_metrics(sorted(selection))
        if domain.has_table and (pairs := extended.order.violations(domain.order, tolerance)):
            for pair in pairs:
                yield Clause(domain.falling(*pair), domain.pair_of_rows(*pair))
        elif domain.kind.has_faces:
            for j, allowed in enumerate(tolerance or ()):
                if j not in selection and (move := on_polyhedron(extended, j, allowed).violation):
                    yield Clause(move.falling, move.evidence)
                    return

    return smallest_allowed(domain, missed, start, floor, patience)


def generating(
    domain: Domain, start: Sequence[int], floor: int, patience: int | None
) -> HittingSet:
    """The fewest allowed metrics that generate the cone of all, which is exact improvement."""
    rows = domain.hull.rows

    @cache
    def falling_alone(j: int) -> Move | None:
        """A move in which only this metric and its copies fall, if there is one."""
        others = domain.selection(i for i in domain.varying if rows[i] != rows[j])
        return fall_in_set(others, j, next(iter(others.cone.decide([rows[j]]))), 0).violation

    def missed(selection: Indices) -> Iterator[Clause]:
        score = domain.selection(sorted(selection))
        for j, answer in enumerate(score.cone.decide(rows)):
            if isinstance(answer, Outside):
                move = falling_alone(j) or fall_in_set(score, j, answer, 0).violation
                assert move is not None
                yield Clause(move.falling, move.evidence)

    return smallest_allowed(domain, missed, start, floor, patience)


def optimal_on_hull(domain: Domain, patience: int | None = None) -> tuple[list[int], Bound]:
    """The fewest metrics such that one of them rises in every move that dominates."""
    hull = domain.hull
    columns = [coprime(column) for column in zip(*hull.basis, strict=True)]
    evident = [g for column in columns for g in (column, negated(column)) if min(g) >= 0]

    def clause(g: Row) -> Clause:
        move = move_between(hull.origin, tuple(x + y for x, y in zip(hull.origin, g, strict=True)))
        return Clause(frozenset(j for j, x in enumerate(g) if x), move.evidence)

    def missed(selection: Indices) -> list[Clause]:
        if unseen := [g for g in evident if not any(g[j] for j in selection)]:
            return [clause(g) for g in unseen]
        y = unrewarded(domain.selection(sorted(selection)))
        return [clause(hull.direction(y))] if isinstance(y, tuple) else []

    allowed = allowed_metrics(domain)
    if domain.constraints.forbidden and (unseen := missed(frozenset(allowed))):
        raise Impossible(unseen[0].witness)
    found = smallest_allowed(domain, missed, hull.free, 1, patience)
    bound = strongest(nonempty(domain), Bound(found.bound, "rising", found.proof))
    return found.chosen or allowed[:1], bound


def optimal_on_set(domain: Domain) -> tuple[list[int], Bound, Any]:
    """The smallest selection for optimality on a given set, and evidence if it was judged here.

    A superset of a good selection can be bad, so each smaller selection is refuted on its own.
    """
    fixed, run = sorted(domain.constraints.required), domain.run
    optional = domain.constraints.optional(domain.varying)
    try:
        fallback, _ = optimal_on_hull(domain, PATIENCE)
    except Impossible:
        fallback = []
    bound, refuted = nonempty(domain), list[list[Json]]()
    for size in range(bound.value, len(fallback) or len(fixed) + len(optional) + 1):
        total = comb(len(optional), size - len(fixed))
        refutations, vacuous = [], None
        for done, others in enumerate(combinations(optional, size - len(fixed))):
            if run.expired() or done + sum(map(len, refuted)) >= MAX_TREE_NODES:
                break
            run.report(f"selections of {size}", done, total)
            chosen = [*fixed, *others]
            score = domain.selection(chosen)
            verdict = judge_optimality(score)
            if verdict.status == "fails":
                refutations.append(verdict.evidence)
            elif verdict.status == "holds":
                if endless_ascent(score) is None:
                    return chosen, bound, verdict.evidence
                vacuous = vacuous or (chosen, bound, verdict.evidence)
        if vacuous:
            return vacuous
        if len(refutations) < total:
            if not fallback:
                raise TimeLimitError("the search stopped before it found an optimal selection")
            break
        refuted = [*refuted, refutations]
        bound = Bound(size + 1, "refutations", refuted)
    if not fallback:
        raise Impossible(refuted)
    return fallback, bound, None
