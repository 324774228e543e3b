"""Exact sums over a table's columns. Long ones are summed in machine words that cannot overflow."""

from collections.abc import Sequence
from operator import add

from exactcone.exact.numbers import WORD_BITS, Column
from exactcone.exact.vectors import Row, bits, dot

# Factors are cut into pieces that fit into words. Pieces of fewer bits would be too many to pay.
_LEAST_PIECE = 16


def dot_product(u: Column, v: Column) -> int:
    """That of the numerators."""
    if u.is_long and u.bits + v.bits + len(u).bit_length() <= WORD_BITS:
        return int(u.array @ v.array)
    return dot(u.numerators, v.numerators)


class Rows:
    """The numerators of some columns, by row. A row is put together only when it is asked for.

    >>> rows = Rows([Column((1, 2)), Column((3, 4))])
    >>> len(rows), rows[1], rows.times([10, 1])
    (2, (2, 4), [13, 24])
    """

    def __init__(self, columns: Sequence[Column]) -> None:
        self._columns = columns
        self._numerators = [column.numerators for column in columns]

    def __len__(self) -> int:
        return len(self._columns[0])

    def __getitem__(self, row: int) -> Row:
        return tuple([column[row] for column in self._numerators])

    def times(self, factors: Sequence[int]) -> list[int]:
        """The dot product of each row with the factors."""
        if self._columns[0].is_long:
            longest = max(column.bits for column in self._columns)
            piece = WORD_BITS - longest - len(factors).bit_length()
            if piece >= min(bits(factors) + 1, _LEAST_PIECE):
                return self._times_in_pieces(factors, piece)
        return [dot(factors, row) for row in zip(*self._numerators, strict=True)]

    def _times_in_pieces(self, factors: Sequence[int], piece: int) -> list[int]:
        """Horner's rule on the factors' digits in base 2^piece. Only the first digit has a sign."""
        import numpy as np

        table = np.array([column.array for column in self._columns])

        def products(digits: list[int]) -> list[int]:
            return list(np.einsum("j,jr->r", np.array(digits, np.int64), table).tolist())

        top, mask = bits(factors) // piece * piece, (1 << piece) - 1
        totals = products([x >> top for x in factors])
        for shift in reversed(range(0, top, piece)):
            digits = [x >> shift & mask for x in factors]
            totals = list(map(add, [total << piece for total in totals], products(digits)))
        return totals
