"""The entry point: choose a command, run it, and turn each way of failing into an exit status."""

import argparse
import gc
import os
import signal
import sys
from collections.abc import Sequence
from importlib import import_module

from exactcone import __version__
from exactcone.cli.status import (
    BAD_INPUT,
    CLOSED_PIPE,
    INTERNAL_ERROR,
    REFUTED,
    TIME_LIMIT,
    complain,
)
from exactcone.exact.errors import CertificateError, InputError, TimeLimitError

COMMANDS = {
    "design": "find the smallest score for some metrics",
    "audit": "judge a given score: a proof, or a counterexample",
    "recompute": "test every subtotal, total and rank of an index against its formula",
    "positions": "how far each row's position can move under other weights",
    "incentives": "what a rating rewards: getting worse, not reporting, the nearest way up",
    "ranks": "the three cone ranks of a matrix",
    "check": "verify a certificate and say what it proves",
    "checker": "write the checker as one file, which runs on Python alone",
    "report": "write a report on a certificate, in HTML, Markdown or LaTeX",
    "convert": "turn inequalities into generators, or back",
    "reduce": "remove the redundant rows of a polyhedron",
    "oracle": "judge a floating-point implementation against exact answers",
    "reproduce": "recompute the paper's examples and table",
}


def build_parser(commands: Sequence[str]) -> argparse.ArgumentParser:
    """The parser, with arguments only for these commands: loading all would slow every start."""
    parser = argparse.ArgumentParser(
        prog="exactcone",
        description="Design and audit scores in exact arithmetic, with checkable certificates.",
        epilog="Exit status: 0 done or holds, 1 refuted or rejected, 2 bad input, "
        "3 undecided or time limit.",
    )
    parser.add_argument("--version", action="version", version=f"exactcone {__version__}")
    subparsers = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name, summary in COMMANDS.items():
        # An abbreviation that works today would break when a flag is added.
        subparser = subparsers.add_parser(
            name, help=summary, description=summary, allow_abbrev=False
        )
        if name in commands:
            module = import_module(f"exactcone.cli.{name}")
            module.add_arguments(subparser)
            subparser.set_defaults(run=module.run)
    return parser


def execute(arguments: Sequence[str]) -> int:
    """Run a command line and return its exit status."""
    try:
        parsed = build_parser(arguments[:1]).parse_args(arguments)
        status: int = parsed.run(parsed)
        sys.stdout.flush()
        return status
    except InputError as error:
        return complain(str(error), BAD_INPUT)
    except CertificateError as error:
        return complain(f"rejected: {error}", REFUTED)
    except TimeLimitError as error:
        return complain(str(error), TIME_LIMIT)
    except MemoryError as error:
        return complain(f"out of memory{f': {error}' if str(error) else ''}", BAD_INPUT)
    except ImportError as error:
        return complain(
            f"this command needs a dependency that cannot be loaded: {error}", BAD_INPUT
        )
    except KeyboardInterrupt:
        return complain("interrupted", 128 + signal.SIGINT)
    except OSError as error:
        # What is still buffered cannot be written either, and Python would try at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):
            return CLOSED_PIPE
        return complain(
            f"{error.filename or 'input or output failed'}: {error.strerror}", BAD_INPUT
        )


def main() -> int:
    # The matrices are small, so BLAS threads cost more than they gain.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Millions of small tuples are made, and hardly any cycle.
    gc.set_threshold(1_000_000)
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, "w"))  # noqa: SIM115
        getattr(sys, name).reconfigure(errors="backslashreplace")
    try:
        return execute(sys.argv[1:])
    except Exception:
        import traceback

        # Python's own status for a crash is 1, which here would read as "refuted".
        traceback.print_exc()
        return complain("this is a bug in exactcone, not a verdict", INTERNAL_ERROR)
    finally:
        # Python would search all that is left for cycles, several times, before it exits.
        gc.freeze()
