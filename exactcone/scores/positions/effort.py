"""Where the effort goes, once every row has its quick answer.

Effort is counted in steps and never in seconds, and what a row gets does not depend on the workers.
So one question always has one answer, unless a time limit ends the search.
"""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import chain

from exactcone.exact.run import Run
from exactcone.scores.positions.ends import Contenders, End, Reach, Starts, search_batch

# The steps that an open end is allowed at first. Each further round allows it 8 times as many,
# and has half as many to share out.
_FIRST_ALLOWANCE = 512
_GROWTH = 8
# The steps to share out where they can close the ranges: a minute or two of work.
_CLOSING_BUDGET = 2**22
# Where they cannot, the steps for the top positions and for the others: a second or two for both.
_TOP_BUDGET = 2**17
_NARROWING_BUDGET = 2**16
# So many ends, from the whole range of difficulty, are tried to tell which is the case.
_SAMPLE = 5
# With more ends than this, their first allowances alone take a minute. So the steps that the sample
# predicts must then fit the budget, with so many for setting up each search and checking it.
_MANY_ENDS = 3000
_SETTING_UP = 100
# To give so many ends more steps than this would take hours.
_MOST_FOR_EACH = 2**15
# A reader looks at these positions first.
_TOP = 20
# Workers get the rows or the ends in about so many batches.
BATCHES = 128


def narrow(
    found: dict[End, Reach], field: Contenders, positions: dict[int, int], effort: int, run: Run
) -> None:
    """Improve the ends that are open: those at the top first, and then the nearest to closing."""
    search = _Search(found, field, run)
    ends = sorted(search.open(list(found)), key=lambda end: found[end].gap)
    top = [end for end in ends if positions[end.row] <= _TOP]
    rest = [end for end in ends if positions[end.row] > _TOP]
    # This comes first, so that a time limit does not take it from the top.
    search.rounds(top, _TOP_BUDGET)
    if search.closes_sample(search.open(ends), effort * _CLOSING_BUDGET):
        search.round(top + rest, _FIRST_ALLOWANCE)
        search.rounds(top + rest, effort * _CLOSING_BUDGET)
    else:
        search.rounds(top, effort * _TOP_BUDGET)
        # A bound gains less from each further step, so even shares narrow the most.
        budget = effort * _NARROWING_BUDGET
        search.round(rest, max(budget // (len(rest) or 1), _FIRST_ALLOWANCE), budget)


class _Search:
    """Keeps the best that is known of each end in ``found``."""

    def __init__(self, found: dict[End, Reach], field: Contenders, run: Run) -> None:
        self._found, self._field, self._run = found, field, run
        self._tried = dict.fromkeys(found, 0)

    def open(self, ends: Sequence[End]) -> list[End]:
        return [end for end in ends if self._found[end].gap]

    def closes_sample(self, ends: Sequence[End], budget: int) -> bool:
        """Whether a sample of the ends, which are in order of difficulty, promises that all close.

        If the budget can close all ends, then half of them need at most twice their share of it.
        """
        if len(ends) <= _SAMPLE:
            return True
        share = 2 * (_FIRST_ALLOWANCE + budget // len(ends))
        if len(ends) > _MANY_ENDS:
            share = min(share, _MOST_FOR_EACH)
        sample = [ends[(t + 1) * len(ends) // (_SAMPLE + 1)] for t in range(_SAMPLE)]
        failures = 0
        for end in sample:
            failures += not self._closes(end, share)
            if failures > _SAMPLE // 2:
                return False
        steps = sum(self._found[end].spent + _SETTING_UP for end in sample) // _SAMPLE
        return len(ends) <= _MANY_ENDS or steps * len(ends) <= budget

    def _closes(self, end: End, most: int) -> bool:
        allowance = _FIRST_ALLOWANCE
        while allowance < most:
            self.round([end], allowance)
            allowance *= _GROWTH
        self.round([end], most)
        return not self._found[end].gap

    def rounds(self, ends: Sequence[End], budget: int) -> None:
        allowance = _FIRST_ALLOWANCE
        while allowance <= budget:
            self.round(ends, allowance, budget)
            allowance *= _GROWTH
            budget //= 2

    def round(self, ends: Sequence[End], allowance: int, budget: int | None = None) -> None:
        """Allow each open end so many steps, in their order and for as long as the budget lasts."""
        waiting = [end for end in self.open(ends) if self._tried[end] < allowance]
        done = 0
        left = allowance * len(waiting) if budget is None else budget
        while some := waiting[done : done + max(left, 0) // allowance]:
            if self._run.expired():
                return
            starts = [(end, self._found[end]) for end in some]
            for end, reach in zip(some, self._answers(starts, allowance), strict=True):
                self._keep(end, reach, allowance)
                left -= reach.spent
                done += 1
                self._run.report("narrowing ranges", done, len(waiting))
            # A worker keeps its own clock, so this is how the run learns that it was cut short.
            self._run.expired()

    def _keep(self, end: End, reach: Reach, allowance: int) -> None:
        old = self._found[end]
        # A new search has better weights or the same, but its bound can be weaker.
        kept = reach._replace(bound=old.bound, tree=old.tree)
        self._found[end] = min(kept, reach, key=lambda each: each.gap)
        self._tried[end] = allowance

    def _answers(self, starts: Starts, allowance: int) -> Iterator[Reach]:
        run, size = self._run, 1 + len(starts) // BATCHES
        search = partial(search_batch, self._field, allowance, run.floats, run.deadline())
        batches = [starts[t : t + size] for t in range(0, len(starts), size)]
        return chain.from_iterable(run.answers(search, batches))
