"""The faces of a cone as bit masks, each of the generators that lie on it."""

from collections.abc import Collection, Iterable, Sequence
from functools import cached_property
from itertools import compress
from typing import Any

# Up to so many masks, a loop costs less than numpy with its import.
_FEW = 700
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


def maximal(masks: Collection[int]) -> list[int]:
    """Those of some distinct masks that lie within no other, the largest first."""
    kept: list[int] = []
    size, larger = -1, kept
    for mask in sorted(masks, key=int.bit_count, reverse=True):
        if mask.bit_count() != size:
            size, larger = mask.bit_count(), kept.copy()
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
    def _words(self) -> Any:
        import numpy as np

        length = 8 * (max(self.masks).bit_length() // 64 + 1)
        flat = b"".join([mask.to_bytes(length, "little") for mask in self.masks])
        return np.frombuffer(flat, "<u8").reshape(len(self.masks), -1).T.copy()

    def sharing(self, i: int, least: int) -> list[int]:
        """The other faces that have at least so many generators in common with face i."""
        if len(self.masks) <= _FEW:
            face = self.masks[i]
            near = [k for k, mask in enumerate(self.masks) if (mask & face).bit_count() >= least]
        else:
            import numpy as np

            words = self._words
            common = np.zeros(len(self.masks), np.min_scalar_type(64 * len(words)))
            for t in words[:, i].nonzero()[0].tolist():
                common += np.bitwise_count(words[t] & words[t, i])
            near = (common >= max(least, 0)).nonzero()[0].tolist()
        return [k for k in near if k != i]
