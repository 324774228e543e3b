"""How many pairs of rows count, and how many of them no weights could reverse."""

from typing import Any

from exactcone.checker.claims.audited import Audited
from exactcone.checker.core import reading as read
from exactcone.checker.core.notation import counted
from exactcone.checker.core.reading import require


def check_compared(claim: Any, evidence: Any, audited: Audited) -> list[str]:
    domain = audited.score.domain
    read.absent(evidence)
    require(domain.kind.compares_rows, "only a table has pairs to count")
    require(read.count(claim) == sum(domain.pairing.pairs.copies([])), "the pairs are miscounted")
    return [f"The rows are compared in {counted(claim, 'ordered pair')}."]


def check_comparable(claim: Any, evidence: Any, audited: Audited) -> list[str]:
    """Two equal rows are in order both ways round, and other comparable rows one way."""
    domain = audited.score.domain
    read.absent(evidence)
    require("compared" in audited.proven and not domain.kind.one_way, "no pairs count both ways")
    order = domain.order
    proven = order.total - sum(order.pairs.copies(order.conditions)) // 2
    require(read.count(claim) == proven, "the comparable pairs are miscounted")
    pairs = counted(audited.proven["compared"] // 2, "unordered pair")
    return [f"In {claim:,} of the {pairs}, one row is at least as good in every metric."]
