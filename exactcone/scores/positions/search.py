"""The least count of a contest, within an allowance of work.

Halving the box is best with few metrics and many open rivals, and a hitting set with many metrics
or with ties. So the box is halved first, and hitting sets then finish the parts that are left.
"""

from collections.abc import Iterator
from typing import NamedTuple

from exactcone.exact.clauses import Clause, Clauses, Indices
from exactcone.exact.evidence import sparse
from exactcone.exact.hitting import HittingSet, hitting_bound
from exactcone.exact.programs import Inside, Program
from exactcone.exact.proposals.halving import Halving
from exactcone.exact.proposals.margins import Margins
from exactcone.exact.run import Run
from exactcone.exact.vectors import (
    Coefficients,
    Row,
    combine,
    dot,
    negated,
    primitive_coefficients,
    unit,
)
from exactcone.scores.positions.contest import Box, Contest
from exactcone.scores.positions.shapes import Node

# Work is counted in cuts of a box, each on up to about this many entries of open rivals.
_CUT_ENTRIES = 6000
# What a step of a hitting-set search, and one linear program of its oracle, count as.
_STEP = 100
_PROGRAM = 25
# Up to so many open rivals for each metric, halving gains nothing.
_FEW = 4
# These bound the memory that one search takes.
_MOST_OPEN = 400
_MOST_CUTS = 400_000


class BestPoint(NamedTuple):
    """The best ``point`` found. By the ``tree``, at least ``bound`` open rivals count anywhere."""

    point: Row
    bound: int
    tree: list[Node]
    spent: int


def least_count(contest: Contest, start: Row, allowance: int, run: Run) -> BestPoint:
    """Improve on the point ``start``, until it is proven best or the allowance is spent."""
    if not contest.count(start):
        return BestPoint(start, 0, [None], 0)
    search = _Search(contest, start, run)
    height, width = contest.rows.shape
    are_few = height <= _FEW * width
    search.halve(1 if are_few else allowance)
    bound = search.bound()
    gap = search.count - bound
    # Each place of the gap takes a clause, and a clause about one linear program.
    if gap and (are_few or gap * _PROGRAM <= allowance):
        search.hit(search.spent + allowance)
        bound = search.bound()
    return BestPoint(search.point, bound, list(search.tree(bound)), search.spent)


class _Search:
    def __init__(self, contest: Contest, start: Row, run: Run) -> None:
        self._contest, self._run = contest, run
        ends = contest.box.low + contest.box.high
        self._parts = Halving(
            contest.rows, contest.least, ends, start, contest.count, floats=run.floats
        )
        self._hit: dict[int, HittingSet] = {}
        self.point, self.count, self.spent = start, self._parts.count, 0

    def halve(self, allowance: int) -> None:
        price = 1 + self._contest.rows.size // _CUT_ENTRIES
        left = min(allowance // price or 1, _MOST_CUTS // (1 + len(self.point) // 4))
        while cuts := self._parts.grow(left):
            left, self.spent = left - cuts, self.spent + cuts * price
            if self._run.expired():
                break
        self.point, self.count = self._parts.point, self._parts.count

    def hit(self, limit: int) -> None:
        """Close what parts it can. After one that stays open, the others would prove nothing."""
        parts = self._frontier()
        if len(parts) * _PROGRAM > limit - self.spent:
            return
        for part in sorted(parts, key=self._parts.sure.__getitem__):
            if self.spent >= limit or self._run.expired():
                return
            if self._parts.sure[part] < self.count and not self._close(part, limit):
                return

    def _frontier(self) -> list[int]:
        """Open parts that cover what is open, and are guessed to be the cheapest such to close."""
        gaps = [max(self.count - sure, 0) for sure in self._parts.sure]
        costs, deeper = [gap and 2 + gap**2 for gap in gaps], set()
        for part, (_, half) in reversed(self._parts.halves.items()):
            if (both := costs[half] + costs[half + 1]) < costs[part]:
                costs[part] = both
                deeper.add(part)
        found, stack = [], [0]
        while stack:
            if (part := stack.pop()) in deeper:
                half = self._parts.halves[part][1]
                stack += [half, half + 1]
            elif costs[part]:
                found.append(part)
        return found

    def _close(self, part: int, limit: int) -> bool:
        ends, width = self._parts.ends(part), len(self.point)
        contest = self._contest.within(Box(ends[:width], ends[width:]))
        sure = self._parts.sure[part] = contest.sure - self._contest.sure
        if sure >= self.count or len(contest.rows) > _MOST_OPEN:
            return sure >= self.count
        oracle = Conflicts(contest, floats=self._run.floats)
        clauses = Clauses(oracle, self._run, one_of_many=True)
        before = self.spent

        def within_limit(steps: int) -> bool:
            self.spent = before + steps * _STEP + (1 + oracle.programs) * _PROGRAM
            return self.spent < limit

        found = hitting_bound(clauses, oracle.fewest, self._run, self.count - sure, within_limit)
        self._hit[part] = found._replace(bound=sure + found.bound)
        if sure + len(oracle.fewest) < self.count:
            self.point, self.count = oracle.point, sure + len(oracle.fewest)
        return sure + found.bound >= self.count

    def bound(self) -> int:
        bounds = list(self._parts.sure)
        for part, found in self._hit.items():
            bounds[part] = found.bound
        # A part is cut before its halves are.
        for part, (_, half) in reversed(self._parts.halves.items()):
            bounds[part] = max(bounds[part], min(bounds[half], bounds[half + 1]))
        return min(bounds[0], self.count)

    def tree(self, bound: int) -> Iterator[Node]:
        """In preorder, cut off wherever a part's own count or hitting set reaches the bound."""
        stack = [0]
        while stack:
            if self._parts.sure[part := stack.pop()] >= bound:
                yield None
            elif part in self._hit and self._hit[part].bound >= bound:
                yield self._hit[part].proof
            else:
                weight, half = self._parts.halves[part]
                yield weight
                stack += [half + 1, half]


class Conflicts:
    """The oracle of a hitting-set search, whose clauses are open rivals of which one must count.

    A selection is good if at some point of the box no open rival counts but those selected.
    ``point`` is the best that it has come across, and ``fewest`` are the rivals that count there.
    ``programs`` counts the linear programs that it solved.
    """

    def __init__(self, contest: Contest, *, floats: bool) -> None:
        self._contest = contest
        self._rows: list[Row] = list(map(tuple, contest.rows.tolist()))
        self._rivals: list[int] = contest.rivals.tolist()
        self._margins = Margins(self._rows, *contest.box) if floats else None
        self.point, self.programs = contest.box.high, 0
        self.fewest = frozenset(self._rivals)
        self._visit(self.point)

    def _visit(self, point: Row) -> Indices:
        found = frozenset(self._contest.rivals[self._contest.counting(point)].tolist())
        if len(found) < len(self.fewest):
            self.point, self.fewest = point, found
        return found

    def __call__(self, selection: Indices) -> Iterator[Clause]:
        kept = [t for t, rival in enumerate(self._rivals) if rival not in selection]
        # A search opens with the empty selection, and all pairs at once give it a head start.
        pairs = self._margins.pairs() if self._margins and not selection else ()
        if clauses := list(map(self._clause, filter(self._refutes, pairs))):
            yield from clauses
            return
        while multipliers := self._conflict(kept):
            yield self._clause(multipliers)
            kept = [t for t in kept if t not in multipliers]

    def _clause(self, multipliers: Coefficients) -> Clause:
        named = primitive_coefficients({self._rivals[t]: x for t, x in multipliers.items()})
        return Clause(frozenset(named), sparse(named))

    def _refutes(self, multipliers: Coefficients) -> bool:
        """Whether this sum of rivals counts everywhere, so that one of them does."""
        box = self._contest.box
        total = combine(multipliers, self._rows, len(box.low))
        return dot(total, box.corner(total)) >= self._contest.least or min(total) > 0

    def _conflict(self, kept: list[int]) -> Coefficients | None:
        """Why one of these rivals must count; or None, once a point is known at which none does."""
        if not kept:
            return None
        self.programs += 1
        if self._margins:
            point, proposed = self._margins.propose(kept)
            if multipliers := next(filter(self._refutes, proposed), None):
                return multipliers
            if point and self._visit(point).isdisjoint(self._rivals[t] for t in kept):
                return None
        return self._exactly(kept)

    def _exactly(self, kept: list[int]) -> Coefficients | None:
        """Look for w / s in the box with row·w + t ≤ 0, where t > 0 if a tie counts."""
        (low, high), ties_count = self._contest.box, int(not self._contest.least)
        width = len(low)
        self.programs += width
        rows = [(*negated(self._rows[t]), 0, -ties_count) for t in kept]
        rows += [(*unit(k, width), -low[k], 0) for k in range(width)]
        rows += [(*negated(unit(k, width)), high[k], 0) for k in range(width)]
        target = (0,) * width + (0, -1) if ties_count else (-1,) * width + (0, 0)
        (answer,) = Program(rows, width + 2, Run(floats=False)).decide([target])
        if isinstance(answer, Inside):
            return {kept[t]: x for t, x in answer.weights.items() if t < len(kept)}
        self._visit(answer.separator[:width])
        return None
