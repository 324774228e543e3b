"""Testing many separators against many rows at once, in machine integers where they decide."""

from collections.abc import Sequence

import numpy as np

from exactcone.exact.vectors import Row, bits, dot


def isolating(separators: Sequence[Row | None], rows: Sequence[Row]) -> list[bool]:
    """Whether each separator is negative on its own row and on no other.

    Long numbers are cut to their leading bits. Where the error that this allows could change a
    sign, the product is computed in full.
    """
    width = len(rows[0])
    room = (61 - width.bit_length()) // 2
    usable = [y if y is not None and len(y) == width else (0,) * width for y in separators]
    (short_rows, cut_rows), (short, cut) = _shortened(rows, room), _shortened(usable, room)
    sizes = np.abs(short_rows).sum(axis=1) + width
    verdicts = []
    for t, y in enumerate(usable):
        error = cut_rows * int(np.abs(short[t]).sum()) + cut[t] * sizes
        doubtful = np.flatnonzero(short_rows @ short[t] < error).tolist()
        others = (dot(y, rows[i]) >= 0 for i in doubtful if i != t)
        verdicts.append(dot(y, rows[t]) < 0 and all(others))
    return verdicts


def _shortened(rows: Sequence[Row], room: int) -> tuple[np.ndarray, np.ndarray]:
    shifts = [max(bits(row) - room, 0) for row in rows]
    short = [[x >> shift for x in row] for row, shift in zip(rows, shifts, strict=True)]
    return np.array(short, dtype=np.int64), np.sign(np.array(shifts, dtype=np.int64))
