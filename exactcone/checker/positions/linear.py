"""The table on which the score is a plain weighted sum, whatever the weights."""

from collections.abc import Sequence, Set

from exactcone.checker.core.arithmetic import cleared, collect, common
from exactcone.checker.core.notation import counted
from exactcone.checker.core.reading import Rationals
from exactcone.checker.scores.domain import Domain
from exactcone.checker.scores.regions import Generated
from exactcone.checker.scores.weighted_sums import present_weights


class Linear:
    """The ``table`` of a domain with its gaps held, and ``statements`` that say so."""

    def __init__(self, domain: Domain, stated: Rationals) -> None:
        self.table, self.statements = domain.table, list[str]()
        if domain.incomplete:
            self.table = _held(self.table, domain.gaps, stated)
            self.statements.append(
                f"Gaps in {counted(len(domain.incomplete), 'row')} are held, for all weights, at "
                "the row's weighted mean of its other metrics under the stated weights. The "
                "positions are for those values."
            )

    def scores(self, weights: Rationals) -> list[int]:
        """A positive multiple of each row's score."""
        return self.table.values(weights)[0]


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
