"""The ranges of many rows, in rounds of growing effort.

Effort is counted in steps and never in seconds, and what a row gets does not depend on the workers.
So one question always has one answer, unless a time limit ends the search.
"""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import chain, count

from exactcone.exact.evidence import Json
from exactcone.exact.numbers import Vector, show_all
from exactcone.exact.run import Run
from exactcone.scores.domains.domain import Domain
from exactcone.scores.positions.ends import Batch, End, Field, Reach, search_batch
from exactcone.scores.positions.shapes import RowClaim, RowEvidence
from exactcone.scores.positions.weightings import Weightings

# Every end gets the first allowance. Each further round allows an open end 8 times as much, and
# has half as much to share out.
_FIRST_ALLOWANCE = 512
_BUDGET = 2**22
_BATCHES = 128


def survey(
    domain: Domain, stated: Vector, vary: Fraction | None, rows: Sequence[int], effort: int
) -> tuple[list[RowClaim], Json]:
    """The claims about these rows, and their evidence. The weights are in the user's signs."""
    weightings = Weightings.of(domain.oriented(stated), vary, domain.table.ranges)
    positions = _positions(domain, weightings.stated)
    ends = [End(i, best) for i in sorted(rows, key=positions.__getitem__) for best in (True, False)]
    found = _reaches(domain, weightings, ends, effort)

    claims: list[RowClaim] = []
    trees: list[RowEvidence] = []
    for i in rows:
        best, worst = found[End(i, True)], found[End(i, False)]
        claims.append(
            {
                "row": i,
                "position": positions[i],
                "best": best.attained,
                "worst": worst.attained,
                "best_bound": best.bound,
                "worst_bound": worst.bound,
                "best_weights": domain.in_user_signs(best.weights),
                "worst_weights": domain.in_user_signs(worst.weights),
            }
        )
        trees.append({"best": best.tree, "worst": worst.tree})
    return claims, {"units": show_all(weightings.units) if vary is None else None, "rows": trees}


def _positions(domain: Domain, weights: Vector) -> dict[int, int]:
    scores = domain.table.values(weights)[0]
    found: dict[int, int] = {}
    for members in domain.groups:
        ranked = sorted(scores[i] for i in members)
        found |= {i: 1 + len(ranked) - bisect_right(ranked, scores[i]) for i in members}
    return found


def _reaches(
    domain: Domain, weightings: Weightings, ends: list[End], effort: int
) -> dict[End, Reach]:
    """Where the budget does not last for all open ends, those that are listed first get it."""
    field, run = Field.of(domain, weightings), domain.run
    found: dict[End, Reach] = {}
    starts = [(end, weightings.start) for end in ends]
    for end, reach in _search(field, starts, _FIRST_ALLOWANCE, run):
        found[end] = reach
        run.report("best and worst positions", len(found), len(ends))
    for number in count(1):
        allowance, budget = _FIRST_ALLOWANCE * 8**number, effort * _BUDGET >> number
        starts, done = [(end, found[end].weights) for end in ends if found[end].gap], 0
        if not starts or allowance > budget:
            break
        while not run.expired() and (some := starts[done : done + max(budget, 0) // allowance]):
            for end, reach in _search(field, some, allowance, run):
                budget, done, old = budget - reach.spent, done + 1, found[end]
                # A new search has better weights or the same, but its bound can be weaker.
                kept = reach._replace(bound=old.bound, tree=old.tree)
                found[end] = min(reach, kept, key=lambda each: each.gap)
                run.report(f"closing gaps, round {number}", done, len(starts))
    return found


def _search(
    field: Field, starts: Sequence[tuple[End, Vector]], allowance: int, run: Run
) -> Iterator[tuple[End, Reach]]:
    size, deadline = 1 + len(starts) // _BATCHES, run.deadline()
    batches = [
        Batch(field, starts[t : t + size], allowance, run.floats, deadline)
        for t in range(0, len(starts), size)
    ]
    answers = chain.from_iterable(run.answers(search_batch, batches))
    yield from zip((end for end, _ in starts), answers, strict=True)
    # A worker keeps its own clock, so this is how the run learns that it was cut short.
    run.expired()
