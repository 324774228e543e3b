"""Inversions: the pairs of rows in which no metric falls and a score does."""

from collections.abc import Callable, Set
from functools import cache
from itertools import pairwise
from typing import Any

from exactcone.checker.core import reading as read
from exactcone.checker.core.notation import counted, show
from exactcone.checker.core.reading import require
from exactcone.checker.scores.domain import Domain
from exactcone.checker.scores.pairs import Conditions, Order
from exactcone.checker.scores.score import Score
from exactcone.checker.scores.words import between

MOST_LISTED = 10


def check_inversions(claim: Any, score: Score) -> list[str]:
    domain = score.domain
    if not domain.kind.compares_rows:
        read.absent(claim)
        return []
    with read.within("inversions"):
        claim, (involved,) = read.optional(claim, domain.version > 3, "involved")
        count, complete, least, worst = read.fields(
            claim, "count", "complete", "min_shared", "worst"
        )
        metrics, scores = domain.order.conditions, score.order.conditions
        order = Order(domain.complete_pairs, metrics)
        both = order.total_with(scores)
        proven = order.total - both
        require(read.count(complete) == proven, "the count among complete rows is wrong")
        words = f"Inversions, in which no metric falls and a score does: {complete:,}."
        if domain.incomplete:
            require(1 <= read.count(least) <= domain.width, "so many metrics cannot be shared")
            words += (
                f" With the apparent ones, whose rows share at least {counted(least, 'metric')}: "
                f"{read.count(count):,}."
            )
        else:
            read.absent(least)
        sets, sharing = domain.order.pairs.sets, _sharing(domain, least or 0)

        def breaking(conditions: Conditions, without: Set[int] = frozenset()) -> int:
            """How many pairs break the conditions, of those that have none of these rows."""
            found, others = domain.order.pairs.breaking(metrics, conditions), ~sets.of(without)
            kept = (ends & sharing(i) & others for i, ends in found if i not in without)
            return sum(map(int.bit_count, kept))

        if domain.incomplete:
            proven = breaking(scores)
        require(read.count(count) == proven, "the count is wrong")
        if involved is not None:
            rows, having = read.fields(involved, "rows", "count")
            rows = [read.index(row, domain.table.points) for row in read.items(rows)]
            require(0 < len(rows) == len(set(rows)), "it needs rows that differ")
            others = breaking(scores, set(rows))
            require(read.count(having) == count - others, "the count for some rows is wrong")
            words += f" Those with one of {counted(len(rows), 'named row')}: {having:,}."

        moves = [domain.move(pair) for pair in read.items(worst, min(count, MOST_LISTED))]
        listed = {move.rows for move in moves}
        falls = [-min(score.change(move), default=0) for move in moves]
        require(len(listed) == len(moves), "a pair is listed twice")
        require(all(min(move.change) >= 0 for move in moves), "a metric falls in a listed pair")
        share_enough = all(sharing(i) & sets.of([t]) for i, t in listed)
        require(share_enough, "a listed pair shares too few metrics")
        require(min(falls, default=1) > 0, "no score falls in a listed pair")
        require(falls == sorted(falls, reverse=True), "the worst do not come first")
        if count > MOST_LISTED:
            larger = sum(fall > falls[-1] for fall in falls)
            require(breaking(score.within(falls[-1])) == larger, "a worse one exists")
    if moves:
        words += f" The largest fall in a score is {show(falls[0])}, {between(moves[0], domain)}."
    return [words]


def _sharing(domain: Domain, least: int) -> Callable[[int], int]:
    """For a row, the set of rows that have at least so many of its metrics."""
    sets = domain.order.pairs.sets
    having = [sets.every ^ sets.of(gaps) for gaps in domain.gaps]

    @cache
    def with_enough(metrics: tuple[int, ...]) -> int:
        at_least = [sets.every] + [0] * least
        for j in metrics:
            at_least[1:] = [more | fewer & having[j] for fewer, more in pairwise(at_least)]
        return at_least[least]

    return lambda i: with_enough(tuple(j for j, gaps in enumerate(domain.gaps) if i not in gaps))
