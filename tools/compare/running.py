"""Running the cases through two source trees."""

import json
import os
import subprocess
import sys
from pathlib import Path
from tempfile import NamedTemporaryFile

from tools.compare.cases import Case
from tools.compare.differences import CRASHED, Difference, Outcome, differences, of_check

WORKER = Path(__file__).with_name("worker.py")
_NO_DEPENDENCY = "needs a dependency that cannot be loaded"


def run_all(tree: Path, lines: list[list[str]], folder: Path) -> list[Outcome]:
    """Run the command lines in the folder, in one process unless a command kills it."""
    outcomes: list[Outcome] = []
    while len(outcomes) < len(lines):
        with NamedTemporaryFile("r") as written:
            worker = subprocess.run(
                [sys.executable, "-P", WORKER, written.name],
                input=json.dumps(lines[len(outcomes) :]),
                text=True,
                cwd=folder,
                env=os.environ | {"PYTHONPATH": str(tree)},
            )
            outcomes += [Outcome(**json.loads(line)) for line in written]
        if worker.returncode > 0:
            raise SystemExit(f"the commands of {tree} cannot be run")
        if lacking := next((each for each in outcomes if _NO_DEPENDENCY in each.reason), None):
            raise SystemExit(f"{tree}: {lacking.reason}")
        if worker.returncode < 0:
            outcomes.append(Outcome(CRASHED, "", f"killed by signal {-worker.returncode}"))
    return outcomes


def compare(
    earlier: Path, later: Path, cases: list[Case], folder: Path
) -> list[tuple[list[str], list[Difference] | None]]:
    """Each command line with its differences, or with None if the earlier tree lacks its flags.

    The cases come first, and then a `check --input` for each certificate of the earlier tree.
    """
    saving = [
        [*case.line, "--certificate", f"earlier-{number}.json"] if case.input else case.line
        for number, case in enumerate(cases)
    ]
    before = run_all(earlier, saving, folder)
    checks = [
        ["check", line[-1], "--input", case.input]
        for case, line in zip(cases, saving, strict=True)
        if case.input and (folder / line[-1]).exists()
    ]
    after = run_all(later, [case.line for case in cases] + checks, folder)
    compared = [
        (case.line, None if old.is_unknown else list(differences(old, new)))
        for case, old, new in zip(cases, before, after[: len(cases)], strict=True)
    ]
    checked = zip(checks, after[len(cases) :], strict=True)
    return compared + [(line, of_check(outcome)) for line, outcome in checked]
