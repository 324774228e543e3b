"""That under all allowed weights, at least so many of a row's rivals count.

The weights are a box of points w ≥ 0. Every point has a multiple in the box with some entry at the
box's top, and a multiple gives the same positions. So only such points need to be covered.
"""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

from exactcone.checker.core import reading as read
from exactcone.checker.core.arithmetic import Row, combine
from exactcone.checker.core.hitting import check_hitting_bound
from exactcone.checker.core.reading import require
from exactcone.checker.positions.rivals import Rivals, Sure

# The low corner of a box, and then its high one.
Ends = list[int]


def check_count(
    tree: Any, rivals: Rivals, row: int, box: Ends, known: Sure, ahead: bool, bound: int
) -> None:
    """At every point, at least ``bound`` rivals are ahead of the row, or else are not."""
    bound -= known.sure.bit_count()
    if tree == [None] and bound <= 0:
        return
    rows, own, sign = rivals.rows, rivals.rows[row], 1 if ahead else -1
    slots = rivals.some(known.slots.listed(known.open), box)
    leads = [sign * (c - x * slots.ones) for c, x in zip(slots.columns, own, strict=True)]
    gains = list(map(slots.positive_parts, leads))
    # These are the factors of a part's low corner and high one, in a rival's least lead.
    signed = gains + [lead - gain for lead, gain in zip(leads, gains, strict=True)]
    least, last = slots.all - ahead * slots.ones, [0] * len(signed)
    for leaf, ends in _leaves(tree, box):
        for new, old, part in zip(ends, last, signed, strict=True):
            if new != old:
                least += (new - old) * part
        sure, last = least & slots.all, ends
        if leaf is None:
            require(sure.bit_count() >= bound, "too few rivals count on a part of the weights")
        else:
            rest = set(slots.listed(slots.all ^ sure))
            clause = partial(_clause, rows, rest, own, ahead, ends)
            check_hitting_bound(leaf, bound - sure.bit_count(), len(rows), clause)


def _clause(
    rows: Sequence[Row], rest: set[int], own: Row, ahead: bool, ends: Ends, witness: Any
) -> set[int]:
    """A sum of rivals that counts all over a part has a member that counts at each point."""
    multipliers, width = read.weights(witness, len(rows)), len(own)
    require(multipliers and multipliers.keys() <= rest, "a clause needs open rivals only")
    whole, sign = sum(multipliers.values()), 1 if ahead else -1
    sums = zip(combine(multipliers, rows, width), own, strict=True)
    total = [sign * (x - whole * mine) for x, mine in sums]
    least = sum(x * ends[k if x > 0 else width + k] for k, x in enumerate(total))
    require(least >= ahead or min(total) > 0, "a clause does not follow")
    return set(multipliers)


def _leaves(tree: Any, whole: Ends) -> Iterator[tuple[Any, Ends]]:
    """Each leaf with its part of the box. A branch is followed by its lower half."""
    pending, width, top = [whole], len(whole) // 2, whole[-1]
    for node in read.tree(tree):
        require(pending, "the tree of weights has a surplus node")
        ends = pending.pop()
        high = ends[width:]
        # Only one entry can be at the top here, so that one is.
        if high.count(top) == 1:
            ends = ends.copy()
            ends[high.index(top)] = top
        if type(node) is int:
            lower, upper, k = ends.copy(), ends.copy(), read.index(node, width)
            lower[width + k] = upper[k] = (ends[k] + high[k]) // 2
            pending += [upper, lower]
        else:
            yield node, ends
    require(not pending, "the tree of weights leaves a part open")
