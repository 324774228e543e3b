"""Exact double description. This is the one file that touches pycddlib, which is under the GPL.

A call into cddlib cannot be interrupted, so a long one runs this file as a child process.
"""

import ctypes
import os
import pickle
import signal
import sys
from collections.abc import Sequence
from fractions import Fraction

import cdd

Vectors = list[tuple[Fraction, ...]]

_SET_PARENT_DEATH_SIGNAL = 1


def dual_cone(
    rays: Sequence[Sequence[int]], lines: Sequence[Sequence[int]], width: int
) -> tuple[Vectors, Vectors]:
    """The rays and the lines of the cone of y with y·ray ≥ 0 and y·line = 0."""
    rows = [[0, *row] for row in (*lines, *rays)] or [[0] * (width + 1)]
    # pycddlib passes numbers as decimal text, which Python caps at 4,300 digits.
    cap = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(0)
    try:
        matrix = cdd.Matrix(rows, number_type="fraction")
        matrix.rep_type = cdd.RepType.INEQUALITY
        matrix.lin_set = frozenset(range(len(lines)))
        result = cdd.Polyhedron(matrix).get_generators()
        found = {i: tuple(map(Fraction, row[1:])) for i, row in enumerate(result) if any(row[1:])}
    finally:
        sys.set_int_max_str_digits(cap)
    linear = result.lin_set
    return [v for i, v in found.items() if i not in linear], [
        v for i, v in found.items() if i in linear
    ]


def _serve(parent: int) -> None:
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_SET_PARENT_DEATH_SIGNAL, signal.SIGKILL)
        if os.getppid() != parent:
            return
    answer = os.fdopen(os.dup(1), "wb")
    # cddlib prints its own remarks to standard output.
    os.dup2(2, 1)
    with answer:
        pickle.dump(dual_cone(*pickle.load(sys.stdin.buffer)), answer)


if __name__ == "__main__":
    _serve(int(sys.argv[1]))
