"""``exactcone design``."""

import argparse

from exactcone.cli import flags
from exactcone.cli.delivery import check_destinations, deliver
from exactcone.exact.errors import InputError
from exactcone.results.result import Result


def add_arguments(parser: argparse.ArgumentParser) -> None:
    flags.add_metrics(parser, "hull")
    parser.add_argument(
        "--objective", choices=["improvement", "optimality", "both"], help="default: improvement"
    )
    parser.add_argument(
        "--restriction",
        choices=["selection", "monotone", "linear", "cs", "lm", "l"],
        help="default: selection",
    )
    parser.add_argument(
        "--explain",
        metavar="SHARE",
        help="for noisy data: explain this share of every metric, such as 80%%",
    )
    several = parser.add_mutually_exclusive_group()
    several.add_argument("--all", action="store_true", help="every objective and restriction")
    several.add_argument(
        "--tradeoff",
        action="store_true",
        help="for each size, the best design found and its worst fall or least share",
    )
    flags.add_table(parser, by=True, period=True)
    flags.add_solving(parser, paper=True, report=True)


def run(arguments: argparse.Namespace) -> int:
    from exactcone.api.design import design, design_all, tradeoff

    if arguments.all and (arguments.objective or arguments.restriction):
        raise InputError("--all covers every objective and restriction, so name neither")
    objective, restriction = (
        arguments.objective or "improvement",
        arguments.restriction or "selection",
    )
    if arguments.tradeoff and objective != "improvement":
        raise InputError("--tradeoff is about improvement only")
    check_destinations(arguments)
    result: Result
    with flags.options(arguments) as options:
        options |= {key: getattr(arguments, key) for key in ("domain", "tolerance", "explain")}
        if arguments.all:
            result = design_all(arguments.input, **options)
        elif arguments.tradeoff:
            result = tradeoff(arguments.input, restriction, **options)
        else:
            result = design(arguments.input, objective, restriction, **options)
    return deliver(result, arguments)
