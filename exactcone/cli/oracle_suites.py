"""``exactcone oracle generate`` and ``run``. Each returns its exit status and what to print."""

import argparse
import json
import shlex
from collections.abc import Iterable
from inspect import unwrap

from exactcone.api.option_table import Entry
from exactcone.cli.flags import add_flags, call
from exactcone.cli.status import DONE, REFUTED
from exactcone.documents.blocks import printable
from exactcone.documents.messages import refusal
from exactcone.documents.notation import counted
from exactcone.exact.numbers import excerpt
from exactcone.exact.run import Progress
from exactcone.formats.output import check_outputs, write_atomically
from exactcone.formats.source import read_source
from exactcone.oracle.judging import SHRINK_TIME, TIME_LIMIT, chosen_cases, judge
from exactcone.oracle.public import OPTIONS
from exactcone.oracle.suite_format import read_cases
from exactcone.oracle.suites import DEFAULT_COUNT, FAMILIES_BY_TASK, Suite, generate

_CHOOSING = {
    "task": Entry(
        f"{OPTIONS['task']} (default: that of the suite, or else ranks)",
        "TASK",
        choices=dict.fromkeys(FAMILIES_BY_TASK, ""),
    ),
    "precision": Entry(OPTIONS["precision"], "BITS", int),
    "dimension": Entry(OPTIONS["dimension"], "N", int),
}
_GENERATING = {
    "output": Entry(
        "a .jsonl file; - for standard output", "OUT", default="-", flags=("-o", "--output")
    ),
    "seed": Entry("the same seed gives the same cases", "N", int, 0),
    "count": Entry("cases for each family, spread over its difficulties", "N", int, DEFAULT_COUNT),
}
_JUDGING = {
    "max_difficulty": Entry("leave out harder cases: 24, or FAMILY=24", "BITS", repeatable=True),
    "tolerance": Entry(OPTIONS["tolerance"], "T", default="0"),
    "same_set": Entry(OPTIONS["same_set"], type=bool, default=False),
    "time_limit": Entry(OPTIONS["time_limit"], "SECONDS", float, TIME_LIMIT),
    "shrink_time": Entry(f"{OPTIONS['shrink_time']}; 0 for none", "SECONDS", float, SHRINK_TIME),
    "save_failures": Entry("save the shrunk and the failing cases as a suite", "OUT"),
    "json": Entry("print JSON", type=bool, default=False),
}


def _add_families(parser: argparse.ArgumentParser, nargs: int | str) -> None:
    known = "; ".join(
        f"for {task}: {', '.join(name + '*' * (not each.default) for name, each in named.items())}"
        for task, named in FAMILIES_BY_TASK.items()
    )
    explained = f"{OPTIONS['families']}, which have no star. Put commas between the names; {known}"
    parser.add_argument("--families", action="extend", nargs=nargs, metavar="NAMES", help=explained)


def add_generate(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(subcommand=_generate)
    _add_families(parser, "+")
    add_flags(_CHOOSING | _GENERATING, parser)


def _generate(arguments: argparse.Namespace, progress: Progress) -> tuple[int, str]:
    check_outputs([arguments.output], [])
    suite = call(generate, arguments, progress=progress)
    write_atomically(arguments.output, suite.dumps())
    if arguments.output == "-" or arguments.output.startswith("/dev/"):
        return DONE, ""
    return DONE, f"Wrote {counted(len(suite), 'certified case')} to {printable(arguments.output)}."


def add_run(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(subcommand=_run)
    parser.epilog = (
        "Exit status: 0 the suite passes, 1 some case fails or all are declined, 2 bad input."
    )
    parser.add_argument(
        "suite",
        nargs="?",
        metavar="SUITE",
        help="a .jsonl file; - for standard input (default: what `generate` writes)",
    )
    subject = parser.add_mutually_exclusive_group(required=True)
    subject.add_argument(
        "--callable",
        metavar="MODULE:FUNCTION",
        help="a Python function of a float64 array; MODULE may be path/to/file.py",
    )
    subject.add_argument(
        "--command",
        metavar="'PROGRAM ARGS'",
        help="a program that reads a JSON list of rows and prints a JSON object; no shell is used",
    )
    # With several values, the flag would swallow a SUITE that follows it.
    _add_families(parser, 1)
    add_flags(_CHOOSING | _JUDGING, parser)


def _words(command: str) -> list[str]:
    try:
        words = shlex.split(command)
    except ValueError as error:
        raise refusal("{--command}: {}", str(error).lower()) from None
    if not words:
        raise refusal("{--command}: names no program")
    return words


def _caps(texts: list[str], suite: Suite, known: Iterable[str]) -> dict[str, int]:
    """The highest difficulty by family. A cap for a ``known`` one that is left out is no error."""
    left_out = set(known) - {case.family for case in suite}
    general: dict[str, int] = {}
    named: dict[str, int] = {}
    for text in (part for each in texts for part in each.split(",")):
        family, _, number = map(str.strip, text.rpartition("="))
        if not number.isdecimal() or len(number) > 18:
            raise refusal("{--max-difficulty}: {} is neither BITS nor FAMILY=BITS", excerpt(text))
        if family:
            named[family] = int(number)
        else:
            general = {case.family: int(number) for case in suite}
    return general | {family: cap for family, cap in named.items() if family not in left_out}


def _run(arguments: argparse.Namespace, progress: Progress) -> tuple[int, str]:
    if arguments.command is None:
        implementation, code = arguments.callable, [arguments.callable.rpartition(":")[0]]
    else:
        implementation = code = _words(arguments.command)
    if arguments.save_failures == "-":
        raise refusal("{--save-failures} needs a file, since the verdict takes standard output")
    check_outputs([arguments.save_failures], [arguments.suite, *code])
    saved = None
    if arguments.suite is not None:
        source = read_source(arguments.suite)
        saved = read_cases(source.data, source.name)
    choice = arguments.task, arguments.families, arguments.precision, arguments.dimension
    suite = chosen_cases(saved, *choice)
    known = FAMILIES_BY_TASK[suite[0].task] if saved is None else {case.family for case in saved}
    caps = _caps(arguments.max_difficulty or [], suite, known)
    suite = unwrap(Suite.select)(suite, max_difficulty=caps)
    judgement = call(
        judge,
        arguments,
        implementation=implementation,
        suite=suite,
        families=None,
        progress=progress,
    )
    if arguments.save_failures and judgement.failures:
        shrunk = [each.shrunk for each in judgement.families.values() if each.shrunk is not None]
        failing = Suite(tuple(verdict.case for verdict in (*shrunk, *judgement.failures)))
        write_atomically(arguments.save_failures, failing.dumps())
    text = json.dumps(judgement.to_json()) if arguments.json else judgement._report()
    return DONE if judgement else REFUTED, text
