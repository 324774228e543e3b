"""``python -m exactcone.checker CERTIFICATE``: the checker with nothing else of the package."""

import sys
from contextlib import suppress
from itertools import islice
from typing import TextIO

from exactcone.checker.allowance import verify_limited
from exactcone.checker.certificate import MAX_BYTES, parse, verify
from exactcone.checker.core.reading import Rejected, Unreadable

ACCEPTED, REJECTED, NOT_JUDGED = 0, 1, 2
CHUNK = 2**20
LIFT = "--no-work-limit"
USAGE = """usage: python {program} [--no-work-limit] CERTIFICATE

Verifies an exactcone certificate, and says what it proves about the data inside it.
To compare those data with a file, use: exactcone check CERTIFICATE --input FILE
Exit status: 0 accepted, 1 rejected, 2 not judged."""


def _read(path: str) -> bytes:
    """The file's bytes, up to just past the limit. A pipe has no size that could be asked first."""
    with open(path, "rb") as file:
        return b"".join(islice(iter(lambda: file.read(CHUNK), b""), MAX_BYTES // CHUNK + 1))


def _say(text: str, stream: TextIO | None) -> None:
    """Print with escapes for what the terminal cannot show."""
    if stream is None:
        return
    encoding = stream.encoding or "ascii"
    try:
        print(text.encode(encoding, "backslashreplace").decode(encoding), file=stream, flush=True)
    except OSError:
        # Python would try to write the rest again as it exits, and then exit with status 120.
        with suppress(OSError):
            stream.close()
        raise


def _complain(text: str) -> int:
    with suppress(OSError):
        _say(text, sys.stderr)
    return NOT_JUDGED


def _judge(path: str, work_limit: bool) -> int:
    data = _read(path)
    try:
        statements = verify_limited(data) if work_limit else verify(parse(data))
    except Rejected as error:
        _say(f"Rejected: {error}", sys.stdout)
        return REJECTED
    _say("\n".join(["Accepted.", *statements]), sys.stdout)
    return ACCEPTED


def main(arguments: list[str], program: str = "-m exactcone.checker") -> int:
    """Check the certificate that the arguments name, and return the exit status."""
    paths = [each for each in arguments if each != LIFT]
    if len(paths) != 1 or paths[0] in ("-h", "--help"):
        return _complain(USAGE.format(program=program))
    try:
        return _judge(paths[0], work_limit=LIFT not in arguments)
    except Unreadable as error:
        cause = str(error)
    except OSError as error:
        failure = "cannot be read" if error.filename else "input or output failed"
        cause = f"{failure}: {error.strerror}"
    except MemoryError:
        cause = "out of memory"
    except Exception as error:
        # Python's own status for a crash is 1, which here would read as "rejected".
        cause = f"not judged, since the checker failed: {error!r}"
    return _complain(f"{paths[0]}: {cause}")


if __name__ == "__main__":
    raise SystemExit(main(sys.argv[1:]))
