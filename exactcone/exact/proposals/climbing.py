"""Weights under which few linear functions are positive, found by moving one weight at a time."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


def climb(columns: Array, levels: tuple[int, int, int], least: int, *, floats: bool) -> list[int]:
    """For each weight, the index of one of the three rising ``levels``.

    ``columns`` has a line for each weight. A function counts if its value is ``least`` or more.
    The weights are never all zero.
    """
    kind: Any = np.float64 if floats else np.int64
    values, columns = np.array(levels, dtype=kind), columns.astype(kind)
    # The start is the corner that most lowers the functions that count at the centre.
    counting = columns.sum(axis=0) * values[1] >= least
    chosen = np.where(columns @ counting.astype(kind) > 0, 0, 2)
    if not values[chosen].any():
        chosen[0] = 2
    # The two other levels of each weight, and what each function loses when it goes there.
    others: Array = (chosen[:, None] + (1, 2)) % 3
    losses = (values[chosen, None] - values[others])[:, :, None] * columns[:, None, :]
    margins = values[chosen] @ columns - least
    count = np.count_nonzero(margins >= 0)
    while count:
        counts = (losses <= margins).sum(axis=2, dtype=np.int32)
        if not levels[0] and np.count_nonzero(chosen) == 1:
            counts[chosen.argmax()] = count
        weight, move = divmod(int(counts.argmin()), 2)
        if counts[weight, move] >= count:
            break
        count = counts[weight, move]
        margins -= losses[weight, move]
        losses[weight, 1 - move] -= losses[weight, move]
        losses[weight, move] *= -1
        chosen[weight], others[weight, move] = others[weight, move], chosen[weight]
    found: list[int] = chosen.tolist()
    return found
