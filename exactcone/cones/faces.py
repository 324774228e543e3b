"""The faces of a cone as bit masks, each of the generators that lie on it."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import compress
from typing import Any

# Up to so many masks, a loop costs less than numpy with its import.
FEW = 700
_BINARY = bytes.maketrans(b"01", b"\0\1")


def mask_of(members: Iterable[int]) -> int:
    """The mask of distinct generators."""
    return sum(map((1).__lshift__, members))


def members_of(mask: int, names: Sequence[int] = range(2**62)) -> list[int]:
    """The generators of a mask in order, or what they are called.

    >>> members_of(mask_of([5, 0, 2]))
    [0, 2, 5]
    """
    digits, members, t = bin(mask)[:1:-1], [], -1
    if len(digits) < 10 * mask.bit_count():
        return list(compress(names, digits.encode().translate(_BINARY)))
    while (t := digits.find("1", t + 1)) >= 0:
        members.append(names[t])
    return members


def maximal(masks: Sequence[int]) -> list[int]:
    """Those of some distinct masks that lie within no other."""
    if len(masks) > FEW:
        import numpy as np

        from exactcone.cones import ridges

        count = len(masks)
        found = ridges.maximal(np.zeros(count, int), ridges.from_masks(masks), np.ones(count, bool))
        return list(compress(masks, found.tolist()))
    kept: list[int] = []
    larger: list[int] = []
    size = -1
    for mask in sorted(masks, key=int.bit_count, reverse=True):
        if mask.bit_count() != size:
            size = mask.bit_count()
            larger = kept.copy()
        for other in larger:
            if mask & other == mask:
                break
        else:
            kept.append(mask)
    return kept


class Masks:
    """Faces, to be searched for those that have much in common with a given one."""

    def __init__(self, masks: Sequence[int]) -> None:
        self.masks = masks

    @cached_property
    def words(self) -> Any:
        """The masks as ``ridges`` takes them."""
        from exactcone.cones.ridges import from_masks

        return from_masks(self.masks)

    def sharing(self, i: int, least: int) -> list[int]:
        """The other faces that have at least so many generators in common with face i."""
        if len(self.masks) <= FEW:
            face = self.masks[i]
            near = [k for k, mask in enumerate(self.masks) if (mask & face).bit_count() >= least]
        else:
            import numpy as np

            words = self.words
            common = np.zeros(len(self.masks), np.min_scalar_type(64 * len(words)))
            for t in words[:, i].nonzero()[0].tolist():
                common += np.bitwise_count(words[t] & words[t, i])
            near = (common >= max(least, 0)).nonzero()[0].tolist()
        return [k for k in near if k != i]
