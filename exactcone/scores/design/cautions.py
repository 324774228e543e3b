"""Warnings about what a table's exact relations may mean. None of them is a verdict."""

from exactcone.documents.notation import counted
from exactcone.scores.domains.domain import Domain


def about_sample(domain: Domain) -> list[str]:
    """Any n points lie in n − 1 dimensions, so few rows create relations of their own."""
    rank = domain.hull.rank
    if domain.kind.compares_rows or rank == domain.width:
        return []
    distinct = len(set(zip(*(column.numerators for column in domain.table.columns), strict=True)))
    if rank < distinct - 1:
        return []
    return [
        f"too few rows: any {counted(distinct, 'distinct row')} of {domain.width} metrics obey "
        "some linear relations, so those found may be accidents of this small sample"
    ]


def about_rounding(domain: Domain) -> list[str]:
    columns = [domain.table.columns[j] for j in domain.hull.free]
    if not domain.run.floats or len(columns) < 2:
        return []
    from exactcone.exact.proposals.columns import rounding_hint

    if (hint := rounding_hint(columns)) is None:
        return []
    relations, amount = hint
    tolerance = f"{amount:e}" if abs(amount.adjusted()) > 4 else f"{amount:f}"
    return [
        f"{counted(relations, 'more relation')} among the metrics "
        f"{'holds' if relations == 1 else 'hold'} to within the last printed digit, which would "
        f"leave dimension {len(columns) - relations}; try --tolerance {tolerance}"
    ]
