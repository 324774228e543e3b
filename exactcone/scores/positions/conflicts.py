"""The clauses of a contest: sets of open rivals of which one must count.

A selection is good if at some point of the box no open rival counts but those selected.
"""

from collections.abc import Iterator

from exactcone.exact.clauses import Clause, Indices
from exactcone.exact.evidence import sparse
from exactcone.exact.programs import Inside, Program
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
from exactcone.scores.positions.contest import Contest


class Conflicts:
    """The oracle of a hitting-set search. ``programs`` counts the linear programs that it solved.

    ``point`` is the best that it has come across, and ``fewest`` are the rivals that count there.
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
