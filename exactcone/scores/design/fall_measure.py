"""Selections judged by their worst fall, as a share of the falling metric's range."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import ceil
from typing import TYPE_CHECKING

from exactcone.exact.clauses import Clause, Indices
from exactcone.exact.matrices import coordinates
from exactcone.exact.numbers import Number, Vector
from exactcone.exact.vectors import unit
from exactcone.scores.claims.improvement import on_polyhedron
from exactcone.scores.design.best_selection import TRIED, Standing
from exactcone.scores.domains.domain import Domain, Move

if TYPE_CHECKING:
    from exactcone.exact.proposals.widest import Corner, WidestFall

# Floats take a fall that is within this of a target to reach it, as ties are common.
_MARGIN = 1e-9


def fall_measure(domain: Domain) -> RowFalls | ExactFalls:
    if domain.kind.compares_rows:
        return RowFalls(domain)
    return FloatFalls(domain) if domain.run.floats else ExactFalls(domain)


def relative(domain: Domain, falls: Sequence[Number]) -> list[Fraction]:
    """Each metric's fall as a share of its range."""
    ranges = zip(falls, domain.table.ranges, strict=True)
    return [fall / spread if spread else Fraction(0) for fall, spread in ranges]


def just_below(domain: Domain, target: Fraction) -> Vector:
    """The largest fall that each column can have without reaching this share of its range."""
    table = domain.table
    return tuple(
        Fraction(max(ceil(target * spread * column.denominator) - 1, 0), column.denominator)
        for spread, column in zip(table.ranges, table.columns, strict=True)
    )


def _standing(shares: Sequence[Fraction] | Sequence[float]) -> Standing:
    weakest = sorted(range(len(shares)), key=lambda j: -shares[j])
    return Standing(Fraction(shares[weakest[0]]), weakest)


class RowFalls:
    """Falls between the rows of a table. A clause is the metrics that fall in one pair."""

    def __init__(self, domain: Domain) -> None:
        self._domain, self.work = domain, 0
        # The effort of comparing all pairs in all metrics.
        self._scan = domain.width * (40 + domain.table.points**2 // 10_000)

    def standing(self, selection: Indices) -> Standing:
        self.work += 4 * self._scan
        domain = self._domain
        falls = domain.selection(sorted(selection)).order.worst_falls(domain.order)
        return _standing(relative(domain, [fall for fall, _ in falls]))

    def clauses(self, selection: Indices, target: Fraction) -> list[Clause]:
        self.work += self._scan
        domain, below = self._domain, just_below(self._domain, target)
        pairs = domain.selection(sorted(selection)).order.violations(domain.order, below)
        return [Clause(domain.falling(*pair), pair) for pair in pairs]

    def move(self, witness: tuple[int, int]) -> Move:
        return self._domain.move_between_rows(*witness)


class ExactFalls:
    """Falls between averages of the rows, by an exact linear program for each metric."""

    def __init__(self, domain: Domain) -> None:
        self._domain, self.work = domain, 0

    def _widest(self, j: int, kept: Indices) -> tuple[Fraction, Move | None]:
        domain = self._domain
        if j in kept or not domain.table.ranges[j]:
            return Fraction(0), None
        self.work += 200 + domain.table.points * (len(kept) + 2) ** 2
        fall = on_polyhedron(domain.selection(sorted(kept)), j, 0)
        return (fall.value or 0) / domain.table.ranges[j], fall.violation

    def standing(self, selection: Indices) -> Standing:
        return _standing([self._widest(j, selection)[0] for j in range(self._domain.width)])

    def clauses(self, selection: Indices, target: Fraction) -> list[Clause]:
        for j in range(self._domain.width):
            share, move = self._widest(j, selection)
            if move and share >= target:
                return [Clause(move.falling, (j, selection, None))]
        return []

    def move(self, witness: tuple[int, Indices, Corner | None]) -> Move:
        """That in which a metric falls furthest while some are kept, if possible from a corner."""
        j, kept, corner = witness
        move = self._at(corner) if corner else None
        if move is None or not move.falling.isdisjoint(kept):
            move = self._widest(j, kept)[1]
        return move or self._domain.move_between_rows(0, 0)

    def _at(self, corner: Corner) -> Move | None:
        """The exact move at a corner that floats have found, unless they were wrong about it."""
        starts, ends, level = corner
        columns = [self._domain.table.columns[i].numerators for i in level]
        basis = [(1, 0, *(-column[row] for column in columns)) for row in starts]
        basis += [(0, 1, *(column[row] for column in columns)) for row in ends]
        sums = (1, *unit(0, len(basis) - 1))
        try:
            (weights,), scale = coordinates(basis, [sums])
        except ZeroDivisionError:
            return None
        if min(weights) < 0:
            return None
        start, end = (
            {row: Fraction(w, scale) for row, w in zip(rows, part, strict=False) if w}
            for rows, part in ((starts, weights), (ends, weights[len(starts) :]))
        )
        return self._domain.move_in_region(dict(start), dict(end))


class FloatFalls(ExactFalls):
    """The same in floats. Only the moves that a proof uses are made exact."""

    def __init__(self, domain: Domain) -> None:
        from exactcone.exact.proposals.fits import Fitter

        super().__init__(domain)
        self._fitter = Fitter(domain.table.columns, domain.run)

    def _ceilings(self, selection: Indices) -> dict[int, float]:
        """For the metrics that can fall, an upper bound from least squares, the largest first."""
        chosen, domain = sorted(selection), self._domain
        left = [j for j in domain.varying if j not in selection]
        self.work += len(left) * (50 + domain.table.points * (len(chosen) + 1) // 500)
        widths = {j: self._fitter.squares(j, chosen).width for j in left}
        return dict(sorted(widths.items(), key=lambda each: -each[1]))

    def _keeps(self, program: WidestFall, columns: Sequence[int], least: float) -> bool:
        before = program.entries
        kept = program.keep(columns, least)
        self.work += 150 + (program.entries - before) // 300
        return kept

    def _program(self, j: int, selection: Indices, least: float) -> WidestFall | None:
        """The solved program, if the metric can fall by ``least`` or more."""
        from exactcone.exact.proposals.widest import WidestFall

        program = WidestFall(self._fitter.values, j)
        return program if self._keeps(program, sorted(selection), least) else None

    def standing(self, selection: Indices) -> Standing:
        """Only the few worst falls are sharp, and no other is put above them."""
        shares = [0.0] * self._domain.width
        for j, ceiling in self._ceilings(selection).items():
            least = sorted(shares)[-TRIED:][0]
            program = self._program(j, selection, least) if ceiling > least else None
            shares[j] = program.fall if program else min(ceiling, least - _MARGIN)
        return _standing([share if share > _MARGIN else 0.0 for share in shares])

    def clauses(self, selection: Indices, target: Fraction) -> list[Clause]:
        least = max(float(target) - _MARGIN, _MARGIN)
        for j, ceiling in self._ceilings(selection).items():
            if ceiling >= least and (program := self._program(j, selection, least)):
                kept = frozenset(self._grown(program, j, least))
                return [Clause(frozenset(self._domain.varying) - kept, (j, kept, program.corner))]
        return []

    def _grown(self, program: WidestFall, j: int, least: float) -> Iterator[int]:
        """The metrics that can all be kept from falling, taking first those that fall least."""
        domain = self._domain
        untried = set(domain.constraints.optional(domain.varying)) - {j, *program.kept}
        while untried and not domain.run.expired():
            untried.remove(i := max(sorted(untried), key=program.changes.__getitem__))
            self._keeps(program, [i], least)
        return iter(program.kept)
