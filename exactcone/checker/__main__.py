"""``python -m exactcone.checker CERTIFICATE``: the checker with nothing else of the package."""

import sys
from itertools import islice

from exactcone.checker.allowance import verify_limited
from exactcone.checker.certificate import MAX_BYTES, parse, verify
from exactcone.checker.core.reading import Rejected, Unreadable

CHUNK = 2**20
LIFT = "--no-work-limit"


def _read(path: str) -> bytes:
    """Stop just past the limit, since a pipe has no size to ask for."""
    with open(path, "rb") as file:
        return b"".join(islice(iter(lambda: file.read(CHUNK), b""), MAX_BYTES // CHUNK + 1))


def main(arguments: list[str]) -> int:
    """0 if the certificate is accepted, 1 if it is rejected, and 2 if it was not judged."""
    paths = [each for each in arguments if each != LIFT]
    if len(paths) != 1 or paths[0] in ("-h", "--help"):
        print(f"usage: python -m exactcone.checker [{LIFT}] CERTIFICATE", file=sys.stderr)
        return 2
    try:
        data = _read(paths[0])
        statements = verify(parse(data)) if LIFT in arguments else verify_limited(data)
    except Rejected as error:
        print(f"Rejected: {error}")
        return 1
    except (Unreadable, OSError, MemoryError) as error:
        print(f"{paths[0]}: {str(error) or 'out of memory'}", file=sys.stderr)
        return 2
    text, encoding = "\n".join(["Accepted.", *statements]), sys.stdout.encoding
    print(text.encode(encoding, "backslashreplace").decode(encoding))
    return 0


if __name__ == "__main__":
    raise SystemExit(main(sys.argv[1:]))
