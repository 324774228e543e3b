"""The best selection of each size by some measure, and a proof of what no other can beat.

A selection's *loss* is its worst fall, or the share that it leaves unexplained. A clause is a set
of metrics of which a selection needs one to get below some loss, the *target*. The search branches
on clauses, and lowers the target whenever it gets below it. The clauses found so far stay true
then, so the one tree of cases proves the last target.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple, Protocol

from exactcone.exact.clauses import Clause, Indices
from exactcone.exact.evidence import Json
from exactcone.exact.shapes import HittingEvidence
from exactcone.scores.domains.domain import Domain

# Effort is counted in steps of about a microsecond, so that results do not depend on the machine.
# Each size gets this much, which closes the search on tables of some twenty metrics.
EFFORT = 1_500_000
# The sizes of a wider table get less each, so that all together take no more than this many.
_FULL_SIZES = 25
# After a size whose search stopped short, the next would likely stop short too. So it gets half the
# effort, down to this part of it.
_LEAST_PART = 16
# The one size that a user asks for gets this multiple.
_ASKED_FOR = 4
# A search that stops short is followed by this many shorter ones, which halve the gap to a bound.
_HALVINGS = 6
# So many of the worst-served metrics are tried as the next one of a greedy selection.
TRIED = 4
# The cost of one case of the tree, beside that of the clauses which it looks at.
_CASE = 20


class Standing(NamedTuple):
    """The ``target`` for a better selection than some one, and the metrics, worst served first."""

    target: Fraction
    weakest: Sequence[int]


class Measure(Protocol):
    """How selections are judged. ``work`` is the effort spent so far."""

    work: int

    def standing(self, selection: Indices) -> Standing:
        """A target of zero or less says that the selection is perfect."""

    def clauses(self, selection: Indices, target: Fraction) -> Sequence[Clause]:
        """Some that the selection misses; none just if it gets below the target."""


class Proof(NamedTuple):
    """No selection of the size gets below the ``target``. The witnesses are yet to be written."""

    target: Fraction
    witnesses: list[Any]
    tree: list[Json]

    def evidence(self, written: list[Any]) -> HittingEvidence:
        return {"witnesses": written, "tree": self.tree}


class Best(NamedTuple):
    chosen: Indices
    standing: Standing
    proof: Proof | None = None

    @property
    def is_closed(self) -> bool:
        """Whether no selection of its size can be better."""
        target = self.standing.target
        return target <= 0 or (self.proof is not None and self.proof.target >= target)


class _OutOfEffort(Exception):
    """A search has stopped before its tree was whole."""


class BestSelections:
    """The searches among the ``metrics`` that can help, under the domain's constraints."""

    def __init__(self, domain: Domain, measure: Measure, metrics: Sequence[int]) -> None:
        self._measure, self._run = measure, domain.run
        self._required = domain.constraints.required
        self._optional = domain.constraints.optional(metrics)
        self._effort = EFFORT * _FULL_SIZES // max(_FULL_SIZES, len(self._optional))

    def ascending(self, asked: int | None = None) -> Iterator[Best]:
        """The best found for each size in turn, until one is perfect or no metric is left.

        The size that is ``asked`` for gets more effort, and under a time limit all that is left.
        """
        best = Best(self._required, self._measure.standing(self._required))
        first, part = len(self._required) or 1, 1
        for size in range(first, len(self._required) + len(self._optional) + 1):
            effort = self._effort * _ASKED_FOR if size == asked else self._effort // part
            best = self._bounded(self._improved(self._padded(best, size), effort), effort)
            goes_on = size == asked and self._run.time_limit is not None
            while goes_on and not best.is_closed and not self._run.expired():
                effort *= 2
                best = self._bounded(self._improved(best, effort), effort)
            part = 1 if best.is_closed else min(2 * part, _LEAST_PART)
            yield best
            if best.standing.target <= 0:
                return

    def _bounded(self, best: Best, effort: int) -> Best:
        """The same or a better selection, with the highest target that is proven with ease."""
        high = best.standing.target
        if not (best.proof or best.is_closed):
            best = best._replace(proof=self._by_omissions(len(best.chosen)))
        for _ in range(_HALVINGS):
            low = best.proof.target if best.proof else Fraction(0)
            if best.is_closed or not (middle := round((low + high) / 2, 4)) > low:
                break
            best = self._improved(best, effort // _HALVINGS, middle)
            if not best.proof or best.proof.target < middle:
                high = min(middle, best.standing.target)
        return best

    @cached_property
    def _omissions(self) -> list[tuple[Fraction, Any]]:
        """The loss from leaving out each optional metric alone, with a witness, largest first."""
        found, everything = [], self._required.union(self._optional)
        for others in (everything - {j} for j in self._optional if not self._run.expired()):
            if (target := self._measure.standing(others).target) > 0:
                found += [(target, x.witness) for x in self._measure.clauses(others, target)[:1]]
        return sorted(found, key=lambda each: -each[0])

    def _by_omissions(self, size: int) -> Proof | None:
        """A bound without search: a selection leaves out one of any more metrics than it has."""
        count = size - len(self._required) + 1
        if len(costliest := self._omissions[:count]) < count:
            return None
        tree: list[Json] = [{"packing": {str(t): "1" for t in range(count)}}]
        return Proof(costliest[-1][0], [witness for _, witness in costliest], tree)

    def _padded(self, best: Best, size: int) -> Best:
        """Add metrics up to the size, each the most useful of the few that are served worst."""
        optional = set(self._optional)
        while len(best.chosen) < size:
            left = [j for j in best.standing.weakest if j in optional and j not in best.chosen]
            limit, options = self._measure.work + self._effort, []
            for j in left[:TRIED]:
                chosen = best.chosen | {j}
                options.append(Best(chosen, self._measure.standing(chosen)))
                if self._measure.work > limit or self._run.expired():
                    break
            best = min(options, key=lambda each: each.standing.target)
        return best

    def _improved(self, best: Best, effort: int, target: Fraction | None = None) -> Best:
        """Search below the target, by default the selection's own. A whole tree is the proof."""
        size, measure, limit = len(best.chosen), self._measure, self._measure.work + effort
        goal = min(best.standing.target, target or best.standing.target)
        allowed = _bits(self._optional)
        witnesses: dict[int, Any] = {}
        known: list[int] = []
        numbers: dict[int, int] = {}
        tree: list[Json] = []

        def leaf(packed: Sequence[int]) -> None:
            packing = {str(numbers.setdefault(each, len(numbers))): "1" for each in packed}
            tree.append({"packing": packing})

        def missed_by(chosen: Indices) -> list[int]:
            """New clauses that the selection misses, once the goal is out of its reach."""
            nonlocal best, goal
            while not (found := measure.clauses(chosen, goal)):
                standing = measure.standing(chosen)
                if standing.target >= goal:
                    # Floats disagree with themselves, so the search could not end.
                    raise _OutOfEffort
                padded = self._padded(Best(chosen, standing), size)
                best = padded._replace(proof=best.proof)
                if (goal := min(standing.target, padded.standing.target)) <= 0:
                    raise _OutOfEffort
            fresh = {_bits(members) & allowed: witness for members, witness in found}
            witnesses.update(fresh)
            known.extend(fresh)
            return list(fresh)

        def search(chosen: Indices, excluded: int, missed: list[int]) -> None:
            measure.work += _CASE + len(missed) // 4
            if measure.work > limit or self._run.expired():
                raise _OutOfEffort
            missed = missed or missed_by(chosen)
            missed.sort(key=lambda clause: (clause & ~excluded).bit_count())
            if packed := _packing(missed, excluded, size - len(chosen)):
                leaf(packed)
                return
            seen, shortest = len(known), missed[0]
            members = [j for j in self._optional if (shortest & ~excluded) >> j & 1]
            for j in sorted(members, key=lambda j: j not in best.chosen):
                tree.append({"branch": j})
                taken = _bits(chosen)
                missed += [each for each in known[seen:] if not each & taken]
                seen = len(known)
                search(chosen | {j}, excluded, [each for each in missed if not each >> j & 1])
                excluded |= 1 << j
            leaf([shortest])

        if best.is_closed:
            return best
        try:
            search(self._required, 0, [])
        except _OutOfEffort:
            return best
        return best._replace(proof=Proof(goal, [witnesses[each] for each in numbers], tree))


def _bits(indices: Indices | Sequence[int]) -> int:
    return sum(1 << j for j in indices)


def _packing(clauses: Sequence[int], excluded: int, spare: int) -> list[int]:
    """Clauses that ``spare`` more metrics cannot all meet, if a greedy choice finds them.

    The clauses come shortest first, so one that has no member left is seen at once.
    """
    used, packed = 0, []
    for clause in clauses:
        if not (members := clause & ~excluded):
            return [clause]
        if not members & used:
            used |= members
            packed.append(clause)
            if len(packed) > spare:
                return packed
    return []
