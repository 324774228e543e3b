"""The table on which the score is a plain weighted sum, whatever the weights."""

from collections.abc import Sequence, Set
from fractions import Fraction
from typing import Any

from exactcone.checker.core import reading as read
from exactcone.checker.core.arithmetic import cleared, collect, common
from exactcone.checker.core.notation import counted
from exactcone.checker.core.reading import Rationals, Rejected, require
from exactcone.checker.formulas.intervals import Grid, ends, point
from exactcone.checker.formulas.limits import MAX_PLACES
from exactcone.checker.scores.domain import Domain
from exactcone.checker.scores.regions import Generated
from exactcone.checker.scores.weighted_sums import present_weights

# Coarser logarithms could put rows in any order.
_LEAST_DIGITS = 9


class Linear:
    """A domain's table, or the ``logarithms`` of its values, with its gaps held.

    ``zeros`` has for each metric the rows without a logarithm. ``statements`` say what was done.
    """

    def __init__(self, domain: Domain, stated: Rationals, logarithms: Any) -> None:
        self._table, self._signs = domain.table, domain.signs
        self.zeros = [set[int]() for _ in stated]
        self.statements: list[str] = []
        if logarithms is not None:
            self._take_logarithms(domain, logarithms)
            vanishing = self._vanishing(stated)
            for zeros, gaps in zip(self.zeros, domain.gaps, strict=True):
                zeros.update(gaps & vanishing)
        if domain.incomplete:
            self._table = _held(self._table, domain.gaps, stated)
            self.statements.append(_how_held(domain, stated))

    def _take_logarithms(self, domain: Domain, evidence: Any) -> None:
        digits, pairs = read.fields(evidence, "digits", "values")
        logarithm_of = _confirmed(read.matrix(pairs, 2), read.count(digits))
        denominators = []

        def column(k: int) -> list[int]:
            sign, found = self._signs[k], list[Fraction | int]()
            for row, numerator in enumerate(domain.table.columns[k]):
                value = Fraction(sign * numerator, domain.table.denominators[k])
                require(not value or value in logarithm_of, "a value has no logarithm")
                found.append(sign * logarithm_of.get(value, 0))
                if not value and row not in domain.gaps[k]:
                    self.zeros[k].add(row)
            numerators, denominator = cleared(found)
            denominators.append(denominator)
            return numerators

        self._table = Generated(collect(map(column, range(domain.width))), denominators, [])
        self.statements.append(
            f"The weights apply to logarithms of the metrics, each within 10^-{digits} of the true "
            "one, and the positions are for those values. A zero in a metric of nonzero weight "
            "makes a row's product the least."
        )

    def _vanishing(self, weights: Rationals) -> set[int]:
        return set[int]().union(*(rows for rows, w in zip(self.zeros, weights, strict=True) if w))

    def table(self, weights: Rationals) -> Generated:
        """For weights that are zero where these are. A row whose product is 0 is below all others
        in every logarithm, and level with the other such rows.
        """
        if not (vanishing := self._vanishing(weights)):
            return self._table
        columns = []
        for column, sign in zip(self._table.columns, self._signs, strict=True):
            least = min(column) - 1 if sign > 0 else max(column) + 1
            columns.append([least if row in vanishing else x for row, x in enumerate(column)])
        return Generated(columns, self._table.denominators, [])

    def scores(self, weights: Rationals) -> list[int]:
        """A positive multiple of each row's score."""
        return self.table(weights).values(weights)[0]


def _confirmed(
    pairs: list[list[Fraction | int]], digits: int
) -> dict[Fraction | int, Fraction | int]:
    read.limit(digits, MAX_PLACES, "decimal places")
    require(digits >= _LEAST_DIGITS, "the logarithms are too coarse")
    grid, error = Grid(digits + 1), Fraction(1, 10**digits)
    for value, logarithm in pairs:
        enclosure = grid.log(point(value))
        if isinstance(enclosure, str):
            raise Rejected("a value has no logarithm")
        low, high = ends(enclosure)
        require(high - error <= logarithm <= low + error, "a logarithm is wrong")
    return {pair[0]: pair[1] for pair in pairs}


def _how_held(domain: Domain, stated: Rationals) -> str:
    words = (
        f"Gaps in {counted(len(domain.incomplete), 'row')} are held, for all weights, at the "
        "row's weighted mean of its other metrics under the stated weights."
    )
    # A metric without a weight has the sign that any weight on it would have.
    metrics = zip(domain.names, stated, domain.signs, strict=True)
    if opposed := [repr(name) for name, weight, sign in metrics if (weight or 1) * sign < 0]:
        words += (
            " The weights count by their absolute values, and in that mean and in a gap, the "
            f"opposite value is taken for {', '.join(opposed)}."
        )
    _, present = present_weights(stated, domain.gaps)
    if not all(present.values()):
        words += " In a row that has no metric with a weight, the mean counts as 0."
    return f"{words} The positions are for those values."


def _held(table: Generated, gaps: Sequence[Set[int]], stated: Rationals) -> Generated:
    """The table has 0 in each gap, so a row's sum is that of its other metrics."""
    sums, scale = table.values(cleared(stated)[0])
    _, present = present_weights(stated, gaps)
    denominators = []

    def filled(k: int) -> list[int]:
        tops, bottoms = list(table.columns[k]), [table.denominators[k]] * table.points
        for row in gaps[k]:
            tops[row] = -sums[row] if stated[k] < 0 else sums[row]
            bottoms[row] = scale * (present[row] or 1)
        numerators, denominator = common(tops, bottoms)
        denominators.append(denominator)
        return numerators

    return Generated(collect(map(filled, range(table.width))), denominators, [])
