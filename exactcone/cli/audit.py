"""``exactcone audit``."""

import argparse

from exactcone.cli import flags
from exactcone.cli.delivery import check_destinations, deliver
from exactcone.cli.status import REFUTED, TIME_LIMIT


def add_arguments(parser: argparse.ArgumentParser) -> None:
    flags.add_metrics(parser, "finite")
    score = parser.add_mutually_exclusive_group(required=True)
    score.add_argument("--score", metavar="FILE", help="a table of weights, or a saved design")
    score.add_argument(
        "--score-column",
        action="append",
        metavar="NAME",
        help="a published score in the table; repeatable",
    )
    score.add_argument(
        "--select", action="append", metavar="NAMES", help="metrics that are themselves the score"
    )
    parser.add_argument(
        "--objective",
        choices=["improvement", "optimality", "both"],
        default="both",
        help="default: both",
    )
    parser.add_argument(
        "--no-repair",
        action="store_true",
        help="skip the search for metrics that would mend the score",
    )
    flags.add_table(parser)
    flags.add_solving(parser, paper=False, report=True)


def run(arguments: argparse.Namespace) -> int:
    from exactcone.api.audit import audit

    check_destinations(arguments, [arguments.score])
    with flags.options(arguments) as options:
        result = audit(
            arguments.input,
            arguments.score,
            select=arguments.select,
            score_column=arguments.score_column,
            objective=arguments.objective,
            domain=arguments.domain,
            tolerance=arguments.tolerance,
            repair=not arguments.no_repair,
            **options,
        )
    status = deliver(result, arguments)
    return {"fails": REFUTED, "undecided": TIME_LIMIT}.get(result.verdict, status)
