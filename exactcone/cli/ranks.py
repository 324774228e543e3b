"""``exactcone ranks``."""

import argparse

from exactcone.cli import flags
from exactcone.cli.delivery import check_destinations, deliver


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "input",
        metavar="MATRIX",
        help="a table, a JSON list of rows, .npy or .ext; - for standard input",
    )
    flags.add_table(parser, metrics=False)
    flags.add_solving(parser, paper=True)


def run(arguments: argparse.Namespace) -> int:
    from exactcone.api.cones import ranks

    check_destinations(arguments)
    with flags.options(arguments) as options:
        result = ranks(arguments.input, **options)
    return deliver(result, arguments)
