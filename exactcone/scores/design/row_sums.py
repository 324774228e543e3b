"""Weighted sums for a table's rows as they stand: the fewest, and the best of each number."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import count
from random import Random
from typing import NamedTuple

from exactcone.exact.numbers import Vector
from exactcone.exact.vectors import Row, negated, padded, primitive
from exactcone.scores.claims.optimality import judge_optimality
from exactcone.scores.design.bounds import Bound, strongest
from exactcone.scores.design.colouring import Tree, colour, pairs_of, written
from exactcone.scores.design.differences import Differences, Kind, differences_of
from exactcone.scores.design.fall_measure import just_below, relative
from exactcone.scores.design.impossible import allowed_metrics
from exactcone.scores.design.plain_weights import plain
from exactcone.scores.domains.domain import Domain, Score

# In steps of about a microsecond: what goes to the conflicting pairs, then to raising the bound,
# and then to lowering the design. That closes nearly all tables of up to six metrics.
EFFORT = 2_000_000
# The search for the least fall gives each target this part of its effort.
_TARGETS = 6
# It stops where it cannot narrow what it leaves open by this share of a metric's range.
_CLOSE = Fraction(1, 1000)


class Sums(NamedTuple):
    """A design, if one was found. ``bound`` is for all scores of the restriction, and
    ``nonnegative`` for those without a negative weight.
    """

    score: Score | None
    bound: Bound
    nonnegative: Bound | None = None


class _Goal(NamedTuple):
    """``floor`` is a bound for scores of every kind."""

    domain: Domain
    objective: str
    tolerance: Vector | None
    floor: Bound


def fewest_sums(
    domain: Domain,
    objective: str,
    kind: Kind,
    tolerance: Vector | None,
    start: Sums,
) -> Sums:
    """Improve on the ``start``. Its score has no negative weight, and its bound is for any."""
    goal, score = _Goal(domain, objective, tolerance, start.bound), start.score
    two = len(domain.constraints.required) + 2
    if score:
        # Two linear scores always give improvement, so no more are of use for that alone.
        most = two if kind == "linear" and objective == "improvement" else len(score.weights)
        score, bound = _searched(goal, "nonnegative", score, most)
        if kind == "nonnegative":
            _, wider = _searched(goal, "monotone", score, min(1, bound.value - 1))
            return Sums(score, wider, bound if bound.value > wider.value else None)
    if kind == "linear":
        score, bound = _searched(goal, kind, score, two - 1)
        if not score or len(score.weights) > two:
            score = _smaller(goal, kind, score, _with_its_opposite(goal))
        return Sums(score, bound)
    return Sums(*_searched(goal, kind, score, domain.width)) if kind == "monotone" else start


def _searched(
    goal: _Goal, kind: Kind, start: Score | None, most: int
) -> tuple[Score | None, Bound]:
    """Seek a design that is smaller than the start, with at ``most`` so many scores."""
    domain, run, bound = goal.domain, goal.domain.run, goal.floor
    enough = min(most + 1, len(start.weights)) if start else most + 1
    if bound.value >= enough:
        return start, bound
    known, found = differences_of(domain, kind, goal.tolerance), None
    fixed = len(known.fixed.weights)
    first = known.conflicting(EFFORT) if enough > fixed + 2 else []

    def decides(size: int, limit: int) -> bool:
        nonlocal bound, enough, found
        run.report(f"weighted sums: {bound.value} to {enough}", 0)
        # One score takes no distinction of cases, so that question is always answered.
        effort = limit - known.work if size > fixed + 1 else None
        answer = colour(known, size - fixed, effort, first)
        if isinstance(answer, list):
            found, enough = answer, fixed + len(answer)
        elif answer is not None:
            bound = Bound(size + 1, "colouring", written(answer))
        return answer is not None and bound.value < enough

    for effort in _efforts(domain, EFFORT):
        limit = known.work + effort
        while decides(min(max(bound.value, fixed + len(first) - 1), enough - 1), limit):
            pass
        limit = known.work + effort
        while bound.value < enough - 1 and decides(enough - 1, limit):
            pass
        if bound.value >= enough:
            break
    score = None if found is None else _with_required(known, found)
    return _smaller(goal, kind, start, score), strongest(goal.floor, bound)


def _efforts(domain: Domain, effort: int) -> Iterator[int]:
    """One round, or under a time limit longer and longer ones."""
    yield effort
    while domain.run.time_limit is not None and not domain.run.expired():
        yield (effort := 2 * effort)


def _with_required(known: Differences, scores: list[Row]) -> Score | None:
    rows = (*known.fixed.weights, *plain(known, scores))
    return Score(known.domain, rows) if rows else None


def _obeying(score: Score | None, kind: Kind) -> Score | None:
    """The score split by pillar, which catches no less, unless that leaves it of another kind."""
    if score is None or score.domain.constraints.are_met_by(score.weights, score.domain.width):
        return score
    split = score.conformed
    falls_alone = kind == "monotone" and score.domain.metrics.order.violations(split.order)
    return None if falls_alone else split


def _smaller(goal: _Goal, kind: Kind, start: Score | None, found: Score | None) -> Score | None:
    """Monotone scores with improvement have optimality too, but linear ones may not."""
    found = _obeying(found, kind)
    if not found or (start and len(start.weights) <= len(found.weights)):
        return start
    is_open = kind == "linear" and goal.objective == "both"
    return start if is_open and judge_optimality(found).status != "holds" else found


def _with_its_opposite(goal: _Goal) -> Score | None:
    """A sum that tells apart all rows that matter, and its negative. One of them always falls."""
    domain, draw = goal.domain, Random(0)
    allowed, fixed = allowed_metrics(domain), domain.selection(sorted(domain.constraints.required))
    columns = [domain.table.columns[j] for j in allowed]
    base = 4 << max(column.bits for column in columns)
    candidates = [[draw.randint(1, 1 << t // 4) for _ in allowed] for t in range(100)]
    # These weights order the rows as a dictionary does, so they fail only where all would.
    candidates.append([base**t * column.denominator for t, column in enumerate(columns)])
    for weights in candidates:
        row = padded(primitive(weights), allowed, domain.width)
        score = Score(domain, (*fixed.weights, row, negated(row)))
        if not score.order.violations(domain.order, goal.tolerance):
            return score
    return None


class LeastFall(NamedTuple):
    """A design that does better than the one before, if any, and a fall that none gets below."""

    score: Score | None
    figure: Fraction
    bound: Bound | None


def least_fall(
    domain: Domain, kind: Kind, size: int, worst: Fraction, effort: int, *, goes_on: bool
) -> LeastFall:
    """Seek so many scores whose worst fall, as a share of its metric's range, is below ``worst``.

    Each target is one search. A design or a proof usually gets well past its target, and the next
    lies between them. If it ``goes_on``, a time limit takes the place of the effort.
    """
    found, proof, low, high = None, None, Fraction(0), worst
    colours = size - len(domain.constraints.required)
    for each in _efforts(domain, effort) if goes_on else [effort]:
        spent, undecided = 0, list[Fraction]()
        for turn in count():
            if (target := _next_target(low, high, undecided, turn)) is None:
                break
            known = differences_of(domain, kind, just_below(domain, target))
            first = known.conflicting(each // _TARGETS) if colours > 1 else []
            answer = colour(known, colours, each // _TARGETS if colours > 1 else None, first)
            if answer is None:
                undecided.append(target)
            elif isinstance(answer, list):
                found, high = answer, _worst_fall(Score(domain, (*known.fixed.weights, *answer)))
            else:
                proof, low = answer, _least_witness(domain, answer)
            spent += known.work
            if (spent > each and colours > 1) or domain.run.expired():
                break
        if low >= high:
            break
    score = None
    if found is not None:
        tolerance = tuple(high * spread for spread in domain.table.ranges)
        score = _obeying(_with_required(differences_of(domain, kind, tolerance), found), kind)
    bound = None if proof is None else Bound(size + 1, "colouring", written(proof))
    return LeastFall(score if score and len(score.weights) <= size else None, low, bound)


def _next_target(
    low: Fraction, high: Fraction, undecided: Sequence[Fraction], turn: int
) -> Fraction | None:
    """The middle of what is open, and every other turn the design's own fall, to end the search.

    Targets that were too hard are approached from whichever side has more room.
    """
    if low >= high:
        return None
    if not (hard := [target for target in undecided if low < target <= high]):
        return high if turn % 2 else (low + high) / 2
    below, above = min(hard) - low, high - max(hard)
    if max(below, above) < _CLOSE:
        return None
    return low + below / 2 if below > above else high - above / 2


def _worst_fall(score: Score) -> Fraction:
    falls = score.order.worst_falls(score.domain.order)
    return max(relative(score.domain, [fall for fall, _ in falls]))


def _least_witness(domain: Domain, proof: Tree) -> Fraction:
    """The fall that each pair of the proof reaches in some metric."""
    changes = (domain.observed(*pair) for pair in pairs_of(proof))
    return min(max(relative(domain, [-x for x in change])) for change in changes)
