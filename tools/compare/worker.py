"""Run command lines in one process, through whichever exactcone PYTHONPATH names.

Standard input has a JSON list of command lines. The file that the first argument names gets a line
of JSON for each. Only the entry point is used, so that every release can be run.
"""

import io
import json
import os
import signal
import sys
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path

# Each case takes well under a second, so one that takes this long is taken to hang.
CPU_SECONDS = 60


def run(arguments: list[str]) -> dict[str, object]:
    """The exit status and the two outputs of one command line."""
    from exactcone.cli.main import main

    sys.argv = ["exactcone", *arguments]
    output, errors = (io.TextIOWrapper(io.BytesIO(), encoding="utf-8") for _ in range(2))
    # The timer's signal ends this process, even inside a library's C code.
    signal.setitimer(signal.ITIMER_VIRTUAL, CPU_SECONDS)
    with redirect_stdout(output), redirect_stderr(errors):
        try:
            status: object = main()
        except SystemExit as stop:
            status = stop.code
    output.seek(0)
    errors.seek(0)
    return {"status": status, "output": output.read(), "errors": errors.read()}


def main() -> None:
    import exactcone

    # With an installed copy on both sides, no difference could ever show.
    if not Path(exactcone.__file__).is_relative_to(os.environ["PYTHONPATH"]):
        raise SystemExit(f"{os.environ['PYTHONPATH']} has no package exactcone")
    with open(sys.argv[1], "w", buffering=1) as outcomes:
        for arguments in json.load(sys.stdin):
            print(json.dumps(run(arguments)), file=outcomes)


if __name__ == "__main__":
    main()
