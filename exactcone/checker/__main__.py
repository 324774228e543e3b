"""``python -m exactcone.checker CERTIFICATE``: the checker with nothing else of the package."""

import sys
from pathlib import Path

from exactcone.checker.certificate import MAX_BYTES, parse, verify
from exactcone.checker.reading import Rejected, Unreadable, limit


def main(arguments: list[str]) -> int:
    if len(arguments) != 1:
        print("usage: python -m exactcone.checker CERTIFICATE", file=sys.stderr)
        return 2
    try:
        path = Path(arguments[0])
        limit(path.stat().st_size, MAX_BYTES, "bytes")
        statements = verify(parse(path.read_bytes()))
    except Rejected as error:
        print(f"Rejected: {error}")
        return 1
    except (Unreadable, OSError) as error:
        print(f"{arguments[0]}: {error}", file=sys.stderr)
        return 2
    print("Accepted.", *statements, sep="\n")
    return 0


if __name__ == "__main__":
    raise SystemExit(main(sys.argv[1:]))
