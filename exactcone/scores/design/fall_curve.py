"""For each number of scores, the design with the smallest worst fall."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import cache, partial
from operator import le
from typing import NamedTuple

from exactcone.exact.errors import InputError
from exactcone.exact.numbers import Column, Vector
from exactcone.scores.claims.improvement import on_polyhedron
from exactcone.scores.design.best_selection import Best, BestSelections
from exactcone.scores.design.bounds import Bound, bound_within
from exactcone.scores.design.curves import Ceiling, Step, with_best
from exactcone.scores.design.designer import Candidate, Designer, FallBounds, state
from exactcone.scores.design.fall_measure import fall_measure, relative
from exactcone.scores.design.tolerance import averaged, certified, compared_columns
from exactcone.scores.domains.domain import Domain, Score
from exactcone.scores.shapes import DesignDraft

# The proof of a bound by width grows with the cube of that bound, and a curve needs many.
_WIDEST = 12
# In steps of about a microsecond, what the sums of each size get on a table of up to so many
# metrics. The size that is asked for then gets a multiple of it.
_EFFORT, _FULL_WIDTH, _ASKED_FOR = 600_000, 12, 8
_NO_CEILING = Ceiling(Fraction(0), None)


class Judged(NamedTuple):
    """A score with bounds on its falls. The ``worst`` is a share of its metric's range."""

    score: Score
    bounds: FallBounds
    worst: Fraction
    weakest: int


def judged(score: Score, enough: Fraction = Fraction(0)) -> Judged:
    """Plain multipliers may bound a fall loosely, so the worst is made exact, unless its bound is
    already low ``enough``.
    """
    domain, bounds = score.domain, certified(score, None)
    falls, evidence = list(bounds.falls), list(bounds.evidence)
    exact = set(range(domain.width)) if domain.kind.compares_rows else set()
    while True:
        shares = relative(domain, falls)
        j = shares.index(max(shares))
        if j in exact or shares[j] <= enough:
            return Judged(score, FallBounds(tuple(falls), tuple(falls), evidence), shares[j], j)
        fall = on_polyhedron(score, j, 0)
        falls[j] = fall.value or 0
        evidence[j] = {key: fall.evidence[key] for key in ("multipliers", "range")}
        exact.add(j)


class FallCurve:
    """The designs of one restriction. Without ``prove``, nothing is claimed of other designs."""

    def __init__(self, designer: Designer, restriction: str, *, prove: bool = True) -> None:
        self._designer, self._domain, self._restriction = designer, designer.domain, restriction
        if not self._domain.has_table:
            raise InputError("a worst fall needs a table, or a model given by points")
        self._measure, self._prove = fall_measure(self._domain), prove
        self._found: dict[int, Best] = {}
        self._proven: dict[int, Ceiling] = {}
        # Sums on a table's rows are of one kind, and have a search of their own.
        has_search = self._domain.kind.compares_rows and restriction != "selection"
        self._kind = designer.kind_of(restriction) if has_search else None
        self._ceiling, self._move = cache(self._ceiling_of), cache(self._measure.move)

    def steps(self, asked: int | None = None, tolerance: Vector | None = None) -> Iterator[Step]:
        """For k = 1, 2, …, until no metric falls or the tolerance is met.

        Once the time is up, a whole curve goes straight to the design under which none falls.
        """
        domain, previous = self._domain, None
        exact = self._designer.exact_score(self._restriction)
        for best in BestSelections(domain, self._measure, domain.varying).ascending(asked):
            size = len(best.chosen)
            if exact and len(exact.weights) <= size:
                break
            self._found[size] = best
            found = cache(partial(self._best_of, best, previous, is_asked=size == asked))
            yield Step(size, partial(self._draft, size, found, alone=asked is not None))
            if asked is None or self._restriction != "selection":
                previous = found()
                if all(map(le, previous.bounds.falls, tolerance or (0,) * domain.width)):
                    return
            if asked is None and domain.run.expired():
                break
        if exact:
            size, last = len(exact.weights), partial(judged, exact)
            yield Step(size, partial(self._draft, size, last, alone=asked is not None))

    def _best_of(self, best: Best, previous: Judged | None, *, is_asked: bool) -> Judged:
        """The selection, unless sums of the same number let the worst metric fall less."""
        domain, chosen = self._domain, sorted(best.chosen)
        # An exact fall is costly, and where the search left a gap it only keeps the curve falling.
        enough = previous.worst if previous and not best.is_closed else Fraction(0)
        found = judged(domain.selection(chosen), enough)
        if self._restriction == "selection":
            return found
        options = []
        if previous:
            # One more metric beside the design before cannot make that worse.
            units, held = domain.metrics.weights, previous.score.weights
            wanted = [previous.weakest, *chosen]
            allowed = (j for j in wanted if j not in domain.constraints.forbidden)
            added = next(j for j in allowed if units[j] not in held)
            options.append(previous.score.with_metrics([added]))
        if domain.run.floats:
            from exactcone.exact.proposals import selection

            groups = selection.groups_around(compared_columns(domain), chosen, domain.run)
            options.append(averaged(domain, _within_pillars(domain, groups)).conformed)
        others = map(judged, _promising(domain, options))
        found = min([found, *others], key=lambda each: each.worst)
        effort = _EFFORT * _FULL_WIDTH // max(_FULL_WIDTH, domain.width)
        found = self._coloured(found, len(chosen), effort, goes_on=False)
        if is_asked and found.worst > self._proven.get(len(chosen), _NO_CEILING).figure:
            found = self._coloured(found, len(chosen), _ASKED_FOR * _EFFORT, goes_on=True)
        return found

    def _coloured(self, found: Judged, size: int, effort: int, *, goes_on: bool) -> Judged:
        """The same or better sums of this number. What the search proves of them all is kept."""
        if self._kind is None:
            return found
        from exactcone.scores.design.row_sums import least_fall

        better = least_fall(self._domain, self._kind, size, found.worst, effort, goes_on=goes_on)
        if better.figure > self._proven.get(size, _NO_CEILING).figure:
            self._proven[size] = Ceiling(better.figure, better.bound)
        return judged(better.score) if better.score else found

    def _draft(self, size: int, found: Callable[[], Judged], *, alone: bool) -> DesignDraft:
        """A design that stands ``alone`` promises the same share of every metric's range."""
        domain, (score, bounds, worst, _) = self._domain, found()
        if alone:
            bounds = bounds._replace(tolerance=tuple(worst * r for r in domain.table.ranges))
        bound = bound_within(domain, bounds.tolerance, min(len(score.weights), _WIDEST))
        design = Candidate(score, bound, negative_weights=self._kind == "monotone")
        fewer = self._ceiling(size - 1) if alone else None
        if fewer and fewer.bound and worst < fewer.figure and fewer.bound.value > bound.value:
            if self._kind == "nonnegative":
                design = design._replace(nonnegative=fewer.bound)
            else:
                design = design._replace(bound=fewer.bound)
        draft = state(design, "improvement", self._restriction, bounds)
        ceiling = self._ceiling(size) if worst else _NO_CEILING
        return with_best(draft, size, ceiling)

    def _ceiling_of(self, size: int) -> Ceiling | None:
        """Floats may have misjudged a move, so the bound is the least that the exact ones reach."""
        if self._kind:
            return self._proven.get(size)
        best = self._found.get(size)
        if not (best and best.proof and self._prove and self._restriction == "selection"):
            return None
        domain, moves = self._domain, list(map(self._move, best.proof.witnesses))
        reached = best.proof.target
        if not domain.kind.compares_rows:
            reached = min(max(relative(domain, [-x for x in move.change])) for move in moves)
        evidence = best.proof.evidence([move.evidence for move in moves])
        bound = Bound(size + 1, "falling", evidence)
        return Ceiling(reached, bound) if reached > 0 else None


def _within_pillars(domain: Domain, groups: list[list[int]]) -> list[list[int]]:
    """Each group's first metric, with those of the others that may share a score with it."""
    constraints = domain.constraints
    return [
        [first]
        if first in constraints.required
        else [j for j in (first, *rest) if constraints.pillar_of(j) == constraints.pillar_of(first)]
        for first, *rest in groups
    ]


def _promising(domain: Domain, options: list[Score]) -> list[Score]:
    """On averages of rows each fall takes a linear program, so floats choose what to certify."""
    if len(options) < 2 or domain.kind.compares_rows or not domain.run.floats:
        return options
    from exactcone.exact.proposals import selection

    values = [[Column(*domain.table.values(row)) for row in each.weights] for each in options]
    return [options[selection.best_scores(domain.table.columns, values, domain.run)]]
