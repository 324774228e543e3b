"""Linear scores with both objectives on a polyhedron, and fewer than the monotone ones.

Improvement holds just if the scores' cone encloses that of the metrics. Optimality then fails at a
point from which the metrics can all rise, but never without a fall in some score. The direction of
that counterexample bounds the metrics' cone, so it can be made a side of the enclosure.
"""

from collections.abc import Iterator
from fractions import Fraction
from heapq import heappop, heappush
from itertools import count
from typing import Any

from exactcone.cones.frame import find_frame
from exactcone.exact.numbers import Matrix, Vector
from exactcone.exact.vectors import inner, mixture, primitive
from exactcone.scores.claims.slackness import search_faces
from exactcone.scores.domains.domain import Domain, Score

# So many enclosures are audited at most, in each of the two searches.
_AUDITS = 40
# The linear programs of one audit have about so many entries in all, at most.
_EFFORT = 50_000


def optimal_enclosure(start: Score, fewer_than: int) -> tuple[Score, Any] | None:
    """Scores with both objectives, and the evidence for optimality. The ``start`` has improvement,
    and attains the cone rank.
    """
    return _by_exchanging_sides(start) or _by_adding_sides(start, fewer_than)


def _audits(domain: Domain) -> list[int]:
    """For each audit that may be made, how many cases it may take. A large polyhedron gets none."""
    cases = _EFFORT // (domain.region.size * domain.width)
    return [cases] * min(_AUDITS, cases // 10)


def _by_exchanging_sides(start: Score) -> tuple[Score, Any] | None:
    """Enclosures of the same size, first those that answer the most counterexamples so far."""
    domain, order = start.domain, count()
    waiting: list[tuple[int, int, Matrix]] = [(0, next(order), start.weights)]
    directions: list[Vector] = []
    seen = {frozenset(start.rows)}
    for most in _audits(domain):
        if not waiting:
            break
        score = Score(domain, heappop(waiting)[2])
        ruling = search_faces(score, most)
        if ruling.status == "holds":
            return score, ruling.evidence
        if ruling.counterexample is None:
            break
        directions.append(ruling.counterexample.change)
        for other in _exchanged(score, directions[-1]):
            if (key := frozenset(other.rows)) not in seen:
                seen.add(key)
                missed = sum(min(other.along(each)) < 0 for each in directions)
                heappush(waiting, (missed, next(order), other.weights))
    return None


def _level(row: Vector, other: Vector, direction: Vector) -> Vector:
    """The row, plus so much of the other that it stays level along the direction."""
    own, theirs = inner(row, direction), inner(other, direction)
    return primitive(mixture([(1, row), (-Fraction(own, theirs), other)], len(row)))


def _exchanged(score: Score, direction: Vector) -> Iterator[Score]:
    """Each enclosure that has the direction in place of one of its sides: a pivot on one score."""
    for pivot, change in zip(score.weights, score.along(direction), strict=True):
        if change:
            rising = pivot if change > 0 else tuple(-x for x in pivot)
            rows = (rising if x is pivot else _level(x, pivot, direction) for x in score.weights)
            yield Score(score.domain, tuple(rows))


def _by_adding_sides(score: Score, fewer_than: int) -> tuple[Score, Any] | None:
    """Cut each counterexample off the enclosure, for as long as that leaves fewer scores."""
    domain = score.domain
    for most in _audits(domain):
        ruling = search_faces(score, most)
        if ruling.status == "holds":
            return score, ruling.evidence
        if ruling.counterexample is None:
            break
        direction = ruling.counterexample.change
        changes = dict(zip(score.weights, score.along(direction), strict=True))
        rising, falling = ([x for x in changes if changes[x] * sign > 0] for sign in (1, -1))
        rows = [x for x in changes if changes[x] >= 0]
        rows += [_level(x, other, direction) for x in falling for other in rising]
        frame = find_frame(Score(domain, tuple(rows)).rows, domain.hull.rank, domain.run)
        score = Score(domain, tuple(rows[i] for i in [*frame.lineality_rows, *frame.rays]))
        if not falling or len(score.weights) >= fewer_than:
            break
    return None
