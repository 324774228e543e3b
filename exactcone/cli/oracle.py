"""``exactcone oracle`` and its subcommands."""

import argparse
from contextlib import closing

from exactcone.cli import oracle_precision as precision
from exactcone.cli import oracle_suites as suites
from exactcone.cli.progress import Meter

_SUBCOMMANDS = {
    "generate": ("write a suite of hard cases with certified answers", suites.add_generate),
    "run": ("judge a function or a program on a suite", suites.add_run),
    "distance": ("how far a cone is from being non-pointed", precision.add_distance),
    "sweep": ("the bits of precision that a matrix needs", precision.add_sweep),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    subparsers = parser.add_subparsers(title="subcommands", metavar="SUBCOMMAND", required=True)
    for name, (summary, add) in _SUBCOMMANDS.items():
        add(subparsers.add_parser(name, help=summary, description=summary, allow_abbrev=False))


def run(arguments: argparse.Namespace) -> int:
    with closing(Meter()) as meter:
        status, text = arguments.subcommand(arguments, meter)
    if text:
        print(text)
    return int(status)
