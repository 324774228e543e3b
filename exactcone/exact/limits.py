"""Sizes past which input is refused at once. docs/limits.md lists them for users."""

from io import BytesIO
from typing import BinaryIO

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

_CHUNK_BYTES = 2**20


def check_size(where: str, rows: int, columns: int) -> None:
    """Refuse a table or a matrix that is past the limits."""
    for count, limit, what in (
        (rows, MAX_ROWS, "rows"),
        (columns, MAX_COLUMNS, "columns"),
        (rows * columns, MAX_CELLS, "cells"),
    ):
        if count > limit:
            raise InputError(f"{where}: has more than {limit:,} {what}")


def read_to_limit(file: BinaryIO) -> bytes:
    """The file's bytes, or a few more than ``MAX_FILE_BYTES`` of them.

    To ask for that many at once would reserve the memory, however small the file is.
    """
    data = BytesIO()
    while data.tell() <= MAX_FILE_BYTES and (chunk := file.read(_CHUNK_BYTES)):
        data.write(chunk)
    return data.getvalue()
