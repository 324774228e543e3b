"""The least count of a contest, within an allowance of work.

Halving the box is best with few metrics and many open rivals, and a hitting set with many metrics
or with ties. So the box is halved first, and hitting sets then finish the parts that are left.
"""

from collections.abc import Iterator
from typing import NamedTuple

from exactcone.exact.clauses import Clauses
from exactcone.exact.hitting import HittingSet, hitting_bound
from exactcone.exact.proposals.halving import Halving
from exactcone.exact.run import Run
from exactcone.exact.vectors import Row
from exactcone.scores.positions.conflicts import Conflicts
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
