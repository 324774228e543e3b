"""Run seeded commands through an earlier commit and the working tree, and list what differs.

The exit status is 1 if something broke: a key is gone, turned null or changed its type, an input is
newly refused, a command crashes, or a certificate of the earlier commit is not accepted.
"""

import argparse
import shutil
import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory

from tools.compare.cases import COMMANDS, write_cases
from tools.compare.differences import BREAK
from tools.compare.listing import listing
from tools.compare.running import compare

ROOT = Path(__file__).resolve().parents[2]
# The inputs stay here, so that each example can be run again.
FOLDER = ROOT / "build" / "compare"


def unpack(commit: str, folder: Path) -> None:
    """Put the package, as it was at this commit, into the folder."""
    archive = folder / "package.zip"
    command = ["git", "archive", "--output", str(archive), commit, "exactcone"]
    if subprocess.run(command, cwd=ROOT).returncode:
        raise SystemExit(2)
    shutil.unpack_archive(archive, folder)


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m tools.compare", description=__doc__)
    parser.add_argument("commit", help="the earlier commit")
    parser.add_argument("--seed", type=int, default=0, help="default: 0")
    parser.add_argument("--cases", type=int, default=400, help="how many to make up (default: 400)")
    parser.add_argument("--command", choices=COMMANDS, action="append", help="repeatable")
    parser.add_argument("--examples", type=int, default=1, help="for each difference (default: 1)")
    arguments = parser.parse_args()
    with TemporaryDirectory() as earlier:
        unpack(arguments.commit, Path(earlier))
        shutil.rmtree(FOLDER, ignore_errors=True)
        shutil.copytree(ROOT / "examples", FOLDER)
        cases = write_cases(FOLDER, arguments.seed, arguments.cases, arguments.command or COMMANDS)
        compared = compare(Path(earlier), ROOT, cases, FOLDER)
    print(listing(compared, arguments.examples))
    print(f"Each example runs in {FOLDER}.")
    return int(any(each.kind == BREAK for _, found in compared for each in found or ()))


if __name__ == "__main__":
    raise SystemExit(main())
