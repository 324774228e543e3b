"""Exit statuses, and messages on standard error."""

import sys
from contextlib import suppress

from exactcone.documents.blocks import printable

DONE = 0
REFUTED = 1
BAD_INPUT = 2
# An undecided verdict has this status too.
TIME_LIMIT = 3
INTERNAL_ERROR = 70
# What a shell reports for SIGPIPE, a signal that Windows does not have.
CLOSED_PIPE = 141


def tell(message: str) -> None:
    with suppress(OSError):
        print("\n".join(map(printable, message.split("\n"))), file=sys.stderr)


def complain(message: str, status: int) -> int:
    tell(f"exactcone: {message}")
    return status


def status_of(verdict: str, otherwise: int) -> int:
    return {"fails": REFUTED, "undecided": TIME_LIMIT}.get(verdict, otherwise)
