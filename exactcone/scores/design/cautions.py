"""Warnings about what a table's exact relations may mean. None of them is a verdict."""

import shlex
from fractions import Fraction

from exactcone.documents.messages import Message, Option
from exactcone.documents.notation import amount, counted
from exactcone.exact.digits import last_place
from exactcone.scores.domains.domain import Domain


def about_sample(domain: Domain) -> list[str]:
    """Warn if the rows are so few that relations hold by accident.

    Any n points lie in n − 1 dimensions.
    """
    rank = domain.hull.rank
    if domain.kind.compares_rows or rank == domain.width:
        return []
    distinct = set()
    for row in zip(*(column.numerators for column in domain.table.columns), strict=True):
        distinct.add(row)
        if len(distinct) > rank + 1:
            return []
    return [
        f"too few rows: any {counted(len(distinct), 'distinct row')} of {domain.width} metrics "
        "obey some linear relations, so those found may be accidents of this small sample"
    ]


def about_rounding(domain: Domain, scores: int | None = None) -> list[str]:
    """Suggest a tolerance with which a design would need fewer than this many ``scores``.

    It is one amount for all metrics if that excuses only those that nearly follow from the others.
    Otherwise it names each of them.
    """
    if not domain.run.floats or domain.hull.rank < 2:
        return []
    from exactcone.exact.proposals.columns import near_relations

    rank, varying = domain.hull.rank, domain.varying
    if (found := near_relations([domain.table.columns[j] for j in varying], rank)) is None:
        return []
    if domain.kind.compares_rows and scores is not None and scores <= found.dimension:
        return []
    amounts = {varying[t]: _round_above(width) for t, width in found.widths.items()}
    tolerance = amount(max(amounts.values()))
    # Between single rows, a metric may fall by little although it varies widely.
    if domain.kind.compares_rows or max(amounts.values()) >= found.safe:
        names = domain.problem["metrics"]
        tolerance = shlex.quote(",".join(f"{names[j]}={amount(x)}" for j, x in amounts.items()))
    relations = rank - found.dimension
    return [
        Message(
            "{} among the metrics {} to within rounding, which would leave dimension {}; try {}",
            counted(relations, "more relation"),
            "holds" if relations == 1 else "hold",
            found.dimension,
            Option("tolerance", tolerance),
        )
    ]


def _round_above(width: Fraction) -> Fraction:
    """A round number, with a little room for coefficients to be made plain."""
    least = width * Fraction(101, 100)
    return next(x for lead in (1, 2, 3, 5, 10, 20) if (x := lead * last_place(least, 1)) >= least)
