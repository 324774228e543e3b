"""Sizes past which input is refused at once. docs/limits.md lists them for users."""

from exactcone.exact.errors import InputError

MAX_DIGITS = 100_000
MAX_EXPONENT = 10_000
MAX_ROWS = 2_000_000
MAX_COLUMNS = 20_000
MAX_CELLS = 50_000_000
MAX_FILE_BYTES = 512 * 2**20
MAX_NESTING = 64
# One tiny number gives its whole column a long denominator, so short text can need much memory.
MAX_TOTAL_BITS = 2**32


def check_size(where: str, rows: int, columns: int) -> None:
    """Refuse a table or a matrix that is past the limits."""
    for count, limit, what in (
        (rows, MAX_ROWS, "rows"),
        (columns, MAX_COLUMNS, "columns"),
        (rows * columns, MAX_CELLS, "cells"),
    ):
        if count > limit:
            raise InputError(f"{where}: has more than {limit:,} {what}")
