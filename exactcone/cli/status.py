"""Exit statuses, and messages on standard error."""

import sys
from contextlib import suppress

from exactcone.documents.blocks import printable

DONE, REFUTED, BAD_INPUT, TIME_LIMIT, INTERNAL_ERROR = 0, 1, 2, 3, 70


def tell(message: str) -> None:
    with suppress(OSError):
        print("\n".join(map(printable, message.split("\n"))), file=sys.stderr)


def complain(message: str, status: int) -> int:
    tell(f"exactcone: {message}")
    return status
