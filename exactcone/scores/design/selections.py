"""The smallest selections of metrics that are found by search rather than by a cone rank."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from math import comb
from typing import Any

from exactcone.checker.core.reading import MAX_TREE_NODES
from exactcone.exact.clauses import Clause, Indices
from exactcone.exact.evidence import Json
from exactcone.exact.hitting import HittingSet, smallest_hitting_set
from exactcone.exact.numbers import Vector
from exactcone.exact.vectors import Row, coprime, negated
from exactcone.scores.claims.improvement import on_polyhedron
from exactcone.scores.claims.optimality import judge_optimality, unrewarded
from exactcone.scores.claims.vacuity import endless_ascent
from exactcone.scores.design.bounds import Bound, nonempty, strongest
from exactcone.scores.domains.domain import Domain, Score, move_between

# How many linear programs a search gets when its result is only a starting point or an aside.
PATIENCE = 200


def patience_for(domain: Domain) -> int | None:
    """The effort for a search that the user did not ask for. A time limit takes its place."""
    if domain.run.time_limit is not None:
        return None
    pairs = domain.table.points**2 if domain.has_table else 1
    pivots = 1 if domain.kind.compares_rows else max(domain.hull.rank, 1) ** 3
    return min(PATIENCE, 4000 // domain.width, 10**9 // (pairs * domain.width), 10**6 // pivots)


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
                yield Clause(domain.order.falling(*pair), domain.pair_of_rows(*pair))
        elif domain.kind.has_faces:
            for j, allowed in enumerate(tolerance or ()):
                if j not in selection and (move := on_polyhedron(extended, j, allowed).violation):
                    yield Clause(
                        frozenset(i for i, x in enumerate(move.change) if x < 0), move.evidence
                    )
                    return

    return smallest_hitting_set(
        missed, frozenset(start), domain.run, floor=floor, patience=patience
    )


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

    found = smallest_hitting_set(
        missed, frozenset(hull.free), domain.run, floor=1, patience=patience
    )
    bound = strongest(nonempty(domain), Bound(found.bound, "rising", found.proof))
    return found.chosen or domain.varying[:1], bound


def optimal_on_set(domain: Domain) -> tuple[list[int], Bound, Any]:
    """The smallest selection for optimality on a given set, and evidence if it was judged here.

    A superset of a good selection can be bad, so each smaller selection is refuted on its own.
    """
    fallback, _ = optimal_on_hull(domain, PATIENCE)
    varying, run = domain.varying, domain.run
    bound, refuted = nonempty(domain), list[list[Json]]()
    for size in range(1, len(fallback)):
        total = comb(len(varying), size)
        refutations, vacuous = [], None
        for done, chosen in enumerate(combinations(varying, size)):
            if run.expired() or done + sum(map(len, refuted)) >= MAX_TREE_NODES:
                break
            run.report(f"selections of {size}", done, total)
            score = domain.selection(chosen)
            verdict = judge_optimality(score)
            if verdict.status == "fails":
                refutations.append(verdict.evidence)
            elif verdict.status == "holds":
                if endless_ascent(score) is None:
                    return list(chosen), bound, verdict.evidence
                vacuous = vacuous or (list(chosen), bound, verdict.evidence)
        if vacuous:
            return vacuous
        if len(refutations) < total:
            break
        refuted = [*refuted, refutations]
        bound = Bound(size + 1, "refutations", refuted)
    return fallback, bound, None
