"""``exactcone reduce``, and what ``convert`` shares with it."""

import argparse
from collections.abc import Callable

from exactcone.cli import flags
from exactcone.cli.delivery import check_destinations, deliver
from exactcone.exact.errors import InputError
from exactcone.results.polyhedra import Description


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("input", metavar="FILE", help="an .ine or .ext file; - for standard input")
    parser.add_argument(
        "-o", "--output", metavar="OUT", help="the file to write (default: standard output)"
    )
    flags.add_encoding(parser)
    flags.add_solving(parser, paper=False)


def transform(function: Callable[..., Description], arguments: argparse.Namespace) -> int:
    if arguments.output == "-" and arguments.json:
        raise InputError("-o - takes standard output, so --json cannot go there")
    check_destinations(arguments)
    with flags.options(arguments) as options:
        result = function(arguments.input, **options)
    if arguments.output in (None, "-"):
        return deliver(result, arguments, result.to_cdd().rstrip("\n"))
    result.write_cdd(arguments.output)
    return deliver(result, arguments, "\n".join(result.summary()))


def run(arguments: argparse.Namespace) -> int:
    from exactcone.api.polyhedra import reduce

    return transform(reduce, arguments)
