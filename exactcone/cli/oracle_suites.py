"""``exactcone oracle generate`` and ``run``. Each returns its exit status and what to print."""

import argparse
import json
import shlex

from exactcone.cli.status import DONE, REFUTED
from exactcone.documents.blocks import printable
from exactcone.documents.notation import counted
from exactcone.exact.errors import InputError
from exactcone.exact.numbers import excerpt
from exactcone.exact.run import Progress
from exactcone.formats.output import check_outputs, write_atomically
from exactcone.formats.source import read_source
from exactcone.oracle.judging import SHRINK_TIME, TIME_LIMIT, judge, require_one_task
from exactcone.oracle.suite_format import read_cases
from exactcone.oracle.suites import DEFAULT_COUNT, FAMILIES_BY_TASK, Suite, generate


def _add_families(parser: argparse.ArgumentParser, nargs: int | str) -> None:
    parser.add_argument(
        "--task",
        choices=list(FAMILIES_BY_TASK),
        help="what the implementation computes (default: that of the suite, or else ranks)",
    )
    known = "; ".join(f"for {task}: {', '.join(each)}" for task, each in FAMILIES_BY_TASK.items())
    parser.add_argument(
        "--families",
        action="extend",
        nargs=nargs,
        metavar="NAMES",
        help=f"comma-separated (default: all); {known}",
    )


def _families(arguments: argparse.Namespace) -> list[str] | None:
    if arguments.families is None:
        return None
    return [name.strip() for names in arguments.families for name in names.split(",") if name]


def add_generate(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(subcommand=_generate)
    parser.add_argument(
        "-o",
        "--output",
        metavar="OUT",
        default="-",
        help="a .jsonl file (default: standard output)",
    )
    parser.add_argument("--seed", type=int, default=0, metavar="N", help="default: 0")
    _add_families(parser, "+")
    parser.add_argument(
        "--count",
        type=int,
        default=DEFAULT_COUNT,
        metavar="N",
        help="cases for each family, spread over its difficulties (default: %(default)s)",
    )


def _generate(arguments: argparse.Namespace, progress: Progress) -> tuple[int, str]:
    check_outputs([arguments.output], [])
    suite = generate(
        arguments.seed,
        _families(arguments),
        arguments.count,
        task=arguments.task or "ranks",
        progress=progress,
    )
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
    parser.add_argument(
        "--max-difficulty",
        action="append",
        metavar="BITS",
        help="leave out harder cases: 24, or FAMILY=24; repeatable",
    )
    parser.add_argument(
        "--tolerance",
        default="0",
        metavar="T",
        help="how far a returned matrix may miss a unit vector that it must contain (default: 0)",
    )
    for flag, default, meaning in (
        ("--time-limit", TIME_LIMIT, "for each case"),
        ("--shrink-time", SHRINK_TIME, "for shrinking each family's first failure; 0 for none"),
    ):
        explained = f"{meaning} (default: {default:g})"
        parser.add_argument(flag, type=float, default=default, metavar="SECONDS", help=explained)
    parser.add_argument(
        "--save-failures", metavar="OUT", help="save the shrunk and the failing cases as a suite"
    )
    parser.add_argument("--json", action="store_true", help="print JSON")


def _words(command: str) -> list[str]:
    try:
        words = shlex.split(command)
    except ValueError as error:
        raise InputError(f"--command: {str(error).lower()}") from None
    if not words:
        raise InputError("--command: names no program")
    return words


def _caps(texts: list[str], suite: Suite) -> dict[str, int]:
    general: dict[str, int] = {}
    named: dict[str, int] = {}
    for text in (part for each in texts for part in each.split(",")):
        family, _, number = map(str.strip, text.rpartition("="))
        if not number.isdecimal() or len(number) > 18:
            raise InputError(f"--max-difficulty: {excerpt(text)} is neither BITS nor FAMILY=BITS")
        if family:
            named[family] = int(number)
        else:
            general = {case.family: int(number) for case in suite}
    return general | named


def _run(arguments: argparse.Namespace, progress: Progress) -> tuple[int, str]:
    if arguments.command is None:
        implementation, code = arguments.callable, [arguments.callable.rpartition(":")[0]]
    else:
        implementation = code = _words(arguments.command)
    if arguments.save_failures == "-":
        raise InputError("--save-failures needs a file, since the verdict takes standard output")
    check_outputs([arguments.save_failures], [arguments.suite, *code])
    if arguments.suite is None:
        suite = generate(task=arguments.task or "ranks")
    else:
        source = read_source(arguments.suite)
        suite = Suite(read_cases(source.data, source.name)).select(task=arguments.task)
    suite = suite.select(_families(arguments), _caps(arguments.max_difficulty or [], suite))
    require_one_task(suite, "--task")
    judgement = judge(
        implementation,
        suite,
        time_limit=arguments.time_limit,
        tolerance=arguments.tolerance,
        shrink_time=arguments.shrink_time,
        progress=progress,
    )
    if arguments.save_failures and judgement.failures:
        shrunk = [each.shrunk for each in judgement.families.values() if each.shrunk is not None]
        failing = Suite(tuple(verdict.case for verdict in (*shrunk, *judgement.failures)))
        write_atomically(arguments.save_failures, failing.dumps())
    text = json.dumps(judgement.to_json()) if arguments.json else repr(judgement)
    return DONE if judgement else REFUTED, text
