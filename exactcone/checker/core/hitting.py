"""The proof that a set which meets every clause must be large."""

from collections import Counter
from collections.abc import Callable
from typing import Any

from exactcone.checker.core import reading as read
from exactcone.checker.core.branching import leaves
from exactcone.checker.core.reading import require


def check_hitting_bound(
    evidence: Any, bound: int, size: int, clause_of: Callable[[Any], set[int]]
) -> None:
    """Check that a set of indices below ``size`` needs ``bound`` members to meet every clause.

    A leaf of the proof gives weights to clauses that its chosen indices miss. An index's load is
    the weight of the clauses that hold it. One more index meets at most the largest load, so the
    total weight says how many more are needed.
    """
    with read.within("hitting set"):
        witnesses, tree = read.fields(evidence, "witnesses", "tree")
        clauses, entries = [], 0
        for witness in read.items(witnesses):
            clauses.append(clause_of(witness))
            entries += len(clauses[-1])
            read.limit_entries(entries)
        used: set[int] = set()
        for leaf, chosen, excluded in leaves(tree, size):
            packing = read.weights(read.fields(leaf, "packing")[0], len(clauses))
            used.update(packing)
            loads: Counter[int] = Counter()
            for c, weight in packing.items():
                require(clauses[c].isdisjoint(chosen), "a packed clause is already met")
                loads.update(dict.fromkeys(clauses[c] - excluded, weight))
            spare = bound - 1 - len(chosen)
            require(
                spare < 0 or sum(packing.values()) > spare * max(loads.values(), default=0),
                "a leaf does not reach the bound",
            )
        require(len(used) == len(clauses), "a witness is never used")
