"""Clauses found on demand, and the bounds on hitting sets that the known ones give."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from exactcone.exact.programs import Optimum, Program
from exactcone.exact.run import Run
from exactcone.exact.vectors import Coefficients, primitive_coefficients, unit

Indices = frozenset[int]


class Clause(NamedTuple):
    """A good selection has one of these members. The witness shows the checker why."""

    members: Indices
    witness: Any


# Some clauses that a selection misses; none at all just if the selection is good.
Oracle = Callable[[Indices], Iterable[Clause]]


class Clauses:
    """The clauses that an oracle has produced so far.

    ``one_of_many`` says that thousands of searches share one import of numpy, and that the cost
    of calling HiGHS would exceed that of solving.
    """

    def __init__(self, oracle: Oracle, run: Run, *, one_of_many: bool = False) -> None:
        self._oracle, self._run, self._one_of_many = oracle, run, one_of_many
        self.known: list[Clause] = []
        self._seen: set[Indices] = set()
        self._good: list[Indices] = []

    def missed(self, selection: Indices) -> list[int]:
        return [c for c, clause in enumerate(self.known) if clause.members.isdisjoint(selection)]

    def is_good(self, selection: Indices) -> bool:
        """Whether the selection meets every clause. If not, it misses a known one from now on."""
        if any(good <= selection for good in self._good):
            return True
        if self.missed(selection):
            return False
        before = len(self.known)
        for clause in self._oracle(selection):
            if clause.members not in self._seen:
                self._seen.add(clause.members)
                self.known.append(clause)
        if len(self.known) == before:
            self._good.append(selection)
        return len(self.known) == before

    def covered(self, selection: Indices) -> Indices:
        """The selection, extended greedily until it meets every known clause."""
        missed = [self.known[c].members for c in self.missed(selection)]
        while missed:
            votes: Counter[int] = Counter()
            for members in missed:
                votes.update(dict.fromkeys(members, 2**20 // len(members)))
            j = max(sorted(votes), key=votes.__getitem__)
            selection |= {j}
            missed = [members for members in missed if j not in members]
        return selection

    def bound(self, packing: Coefficients, excluded: Indices) -> int | None:
        """How many indices it takes to meet the packed clauses; None if it cannot be done."""
        loads: Counter[int] = Counter()
        for c, weight in packing.items():
            loads.update(dict.fromkeys(self.known[c].members - excluded, weight))
        if not loads:
            return None if packing else 0
        return -(-sum(packing.values()) // max(loads.values()))

    def disjoint(self) -> Coefficients:
        """Clauses without a common member, short ones first."""
        packing, used = {}, set[int]()
        for c in sorted(range(len(self.known)), key=lambda c: len(self.known[c].members)):
            if used.isdisjoint(self.known[c].members):
                packing[c] = 1
                used |= self.known[c].members
        return packing

    def relax(
        self, missed: Sequence[int], excluded: Indices
    ) -> tuple[Coefficients, dict[int, Fraction]]:
        """A heaviest fractional packing of these clauses, and a least fractional cover."""
        options = [self.known[c].members - excluded for c in missed]
        if not all(options):
            return {missed[options.index(frozenset())]: 1}, {}
        free = sorted(frozenset().union(*options))
        rows = [tuple(int(j in members) for j in free) for members in options]
        if not rows:
            return {}, {}
        if self._run.floats and (self._one_of_many or self._run.proposes(len(rows) * len(free))):
            from exactcone.exact.proposals.programs import ONE, fractional_cover

            weights, shares = fractional_cover(rows, self._one_of_many)
            packing = {c: w for c, w in zip(missed, weights, strict=False) if w > 0}
            cover = {j: Fraction(x, ONE) for j, x in zip(free, shares, strict=False) if x > 0}
            return primitive_coefficients(packing), cover
        size = len(free)
        program = Program([*(unit(t, size) for t in range(size)), *rows], size, self._run)
        optimum = program.minimize([0] * size + [-1] * len(rows), (1,) * size)
        assert isinstance(optimum, Optimum)
        packed = {missed[i - size]: w for i, w in optimum.weights.items() if i >= size}
        cover = {j: -y for j, y in zip(free, optimum.dual, strict=True) if y}
        return primitive_coefficients(packed), cover
