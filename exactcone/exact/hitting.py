"""Smallest hitting sets by branch and cut, with a proof of the lower bound."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from heapq import heappop, heappush
from itertools import takewhile
from typing import NamedTuple

from exactcone.checker.core.reading import MAX_TREE_NODES
from exactcone.exact.clauses import Clauses, Indices, Oracle
from exactcone.exact.evidence import Json, sparse
from exactcone.exact.run import Run
from exactcone.exact.shapes import (
    HittingEvidence,
)
from exactcone.exact.vectors import Coefficients

_NOTHING: Indices = frozenset()
_HOPELESS = 2**62


class HittingSet(NamedTuple):
    """A good selection, and a proof that each has at least ``bound`` members."""

    chosen: list[int]
    bound: int
    proof: HittingEvidence


@dataclass
class _Node:
    chosen: Indices
    excluded: Indices
    packing: Coefficients
    bound: int = 0
    branch: tuple[int, _Node, _Node] | None = None


def smallest_hitting_set(
    oracle: Oracle, start: Indices, run: Run, *, floor: int = 0, patience: int | None = None
) -> HittingSet:
    """Improve on the good selection ``start`` until it is proven smallest or is down to ``floor``.

    The search also ends at the time limit, or after ``patience`` linear programs.
    """
    search = _Search(Clauses(oracle, run), start, run)
    if len(start) > floor:
        search.complete(_NOTHING, start, thrifty=patience == 0)
    root, bound = search.explore(floor, lambda steps: patience is None or steps < patience)
    return HittingSet(search.earliest(), bound, _proof(root, bound, search.clauses))


def hitting_bound(
    clauses: Clauses, start: Indices, run: Run, enough: int, goes_on: Callable[[int], bool]
) -> HittingSet:
    """The same search for a caller to whom only a selection of fewer than ``enough`` is news.

    Before each step, and after the last, ``goes_on`` is asked with the number of steps so far.
    """
    search = _Search(clauses, start, run, enough)
    search.complete(_NOTHING, thrifty=True)
    root, bound = search.explore(0, goes_on)
    return HittingSet(sorted(search.best), bound, _proof(root, bound, clauses))


class _Search:
    def __init__(self, clauses: Clauses, start: Indices, run: Run, enough: int = _HOPELESS) -> None:
        self.clauses, self.best, self._run, self._enough = clauses, start, run, enough

    @property
    def goal(self) -> int:
        """The bound at which a node is finished."""
        return min(len(self.best), self._enough)

    def explore(self, floor: int, goes_on: Callable[[int], bool]) -> tuple[_Node, int]:
        """The tree, and the bound that it proves."""
        root = self.node(_NOTHING, _NOTHING, self.clauses.disjoint())
        queue, serial = [(root.bound, 0, 0, root)], 0
        for step in takewhile(goes_on, range(MAX_TREE_NODES // 2 - 1)):
            if not queue or max(queue[0][0], floor) >= self.goal or self._run.expired():
                break
            self._run.report(f"smallest set: {max(queue[0][0], floor)} to {len(self.best)}", step)
            for node in self.refine(heappop(queue)[-1], thorough=step % 16 == 0):
                serial += 1
                heappush(queue, (node.bound, -len(node.chosen), -serial, node))
        return root, min(self.goal, queue[0][0] if queue else _HOPELESS)

    def node(self, chosen: Indices, excluded: Indices, packing: Coefficients) -> _Node:
        known = self.clauses.known
        packing = {c: w for c, w in packing.items() if known[c].members.isdisjoint(chosen)}
        more = self.clauses.bound(packing, excluded)
        return _Node(chosen, excluded, packing, _HOPELESS if more is None else len(chosen) + more)

    def complete(
        self, selection: Indices, fallback: Indices | None = None, *, thrifty: bool = False
    ) -> None:
        """Grow the selection until it is good; unless ``thrifty``, drop what it can then spare."""
        while not self.clauses.is_good(selection := self.clauses.covered(selection)):
            if self._run.expired():
                return
            if len(selection) > self.goal:
                if fallback is None:
                    return
                selection = fallback
        for j in () if thrifty else sorted(selection, reverse=True):
            if not self._run.expired() and self.clauses.is_good(selection - {j}):
                selection -= {j}
        self.best = min(self.best, selection, key=len)

    def refine(self, node: _Node, *, thorough: bool) -> list[_Node]:
        """What is left to explore of a node after one linear program."""
        clauses = self.clauses
        packing, shares = clauses.relax(clauses.missed(node.chosen), node.excluded)
        relaxed = self.node(node.chosen, node.excluded, packing)
        if relaxed.bound > node.bound:
            node.packing, node.bound = relaxed.packing, relaxed.bound
        if node.bound >= self.goal:
            return []

        before = len(clauses.known)
        likely = node.chosen | {j for j, share in shares.items() if 2 * share > 1}
        support = node.chosen | shares.keys()
        if clauses.is_good(support):
            self.best = min(self.best, support, key=len)
        if thorough:
            self.complete(likely)
        fresh = (clause.members for clause in clauses.known[before:])
        cut = any(
            members.isdisjoint(node.chosen)
            and sum(shares.get(j, 0) for j in members) < Fraction(99, 100)
            for members in fresh
        )
        if cut or node.bound >= self.goal:
            return [node]
        return self._split(node, shares)

    def _split(self, node: _Node, shares: dict[int, Fraction]) -> list[_Node]:
        missed = [self.clauses.known[c].members for c in self.clauses.missed(node.chosen)]
        if not missed:
            if self.clauses.is_good(node.chosen):
                self.best = min(self.best, node.chosen, key=len)
            return [node]
        options = sorted(frozenset().union(*missed) - node.excluded)
        if not options:
            return [node]
        j = max(options, key=lambda j: (0 < shares.get(j, 0) < 1, shares.get(j, 0)))
        taken = self.node(node.chosen | {j}, node.excluded, node.packing)
        left = self.node(node.chosen, node.excluded | {j}, node.packing)
        node.branch = (j, taken, left)
        return [left, taken]

    def earliest(self) -> list[int]:
        """The best selection, with each member swapped for the first that does the same job."""
        best, known = self.best, self.clauses.known
        for j in sorted(best):
            needing = [clause.members for clause in known if j in clause.members]
            for i in sorted(frozenset.intersection(*needing) - best if needing else ()):
                if i < j and not self._run.cut_short and self.clauses.is_good(best - {j} | {i}):
                    best = best - {j} | {i}
                    break
        return sorted(best)


def _proof(root: _Node, bound: int, clauses: Clauses) -> HittingEvidence:
    """The tree in preorder, cut off wherever a node's own packing reaches the bound."""
    numbers: dict[int, int] = {}
    tree: list[Json] = []
    stack = [root]
    while stack:
        node = stack.pop()
        if node.bound >= bound:
            packing = {numbers.setdefault(c, len(numbers)): w for c, w in node.packing.items()}
            tree.append({"packing": sparse(packing)})
        else:
            assert node.branch is not None
            j, taken, left = node.branch
            tree.append({"branch": j})
            stack += [left, taken]
    return {"witnesses": [clauses.known[c].witness for c in numbers], "tree": tree}
