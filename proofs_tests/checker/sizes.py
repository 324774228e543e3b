"""How much of the package is loaded to check each kind of certificate.

``python -m proofs_tests.checker.sizes`` writes the figures into the manual and the README.
"""

import json
import re
import subprocess
import sys
from functools import cache
from pathlib import Path

from proofs_tests.checker.samples import SAMPLES, honest

ROOT = Path(__file__).parents[2]
MANUAL = ROOT / "docs" / "specification" / "README.md"
README = ROOT / "README.md"
TABLE = re.compile(r"(\| kind \| lines \| rooms \|\n.*\n)((?:\|.*\n)*)")
RANGE = re.compile(r"\[([\d,]+) to ([\d,]+) lines\]")

# With -S no other package is in reach, and with -I only the folder that is given.
_CHECK = """
import sys
sys.path.append(sys.argv[1])
import exactcone.checker.__main__
from exactcone.checker.certificate import parse, verify
verify(parse(sys.stdin.buffer.read()))
for name, module in sys.modules.items():
    if name.partition(".")[0] == "exactcone":
        print(module.__file__)
"""


@cache
def loaded(kind):
    command = [sys.executable, "-I", "-S", "-c", _CHECK, ROOT]
    printed = subprocess.check_output(command, input=json.dumps(honest(kind)), text=True)
    return [Path(line) for line in printed.splitlines()]


def lines(kind):
    return sum(len(file.read_bytes().splitlines()) for file in loaded(kind))


def rooms(kind):
    names = {file.parent.name for file in loaded(kind) if file.parents[1].name == "checker"}
    return ", ".join(f"`{name}`" for name in sorted(names))


def main():
    sizes = {kind: round(lines(kind), -2) for kind in SAMPLES}
    rows = "".join(f"| `{kind}` | {size:,} | {rooms(kind)} |\n" for kind, size in sizes.items())
    MANUAL.write_text(TABLE.sub(rf"\1{rows}", MANUAL.read_text()))
    extremes = f"[{min(sizes.values()):,} to {max(sizes.values()):,} lines]"
    README.write_text(RANGE.sub(extremes, README.read_text()))
    print(rows, end="")


if __name__ == "__main__":
    main()
