"""``exactcone positions``."""

import argparse

from exactcone.cli import flags
from exactcone.cli.delivery import check_destinations, check_table_output, deliver, save_table


def add_arguments(parser: argparse.ArgumentParser) -> None:
    flags.add_stacked_tables(parser, "METRICS")
    weights = parser.add_argument_group("the weights (default: equal)")
    weights.add_argument("--score", metavar="FILE", help="a table of weights")
    weights.add_argument(
        "--score-column",
        action="append",
        metavar="NAME",
        help="a published score in the table, from which the weights are recovered",
    )
    weights.add_argument(
        "--formulas", metavar="FILE", help="the index's formulas; that of --score-column is varied"
    )
    weights.add_argument(
        "--formula", action="append", metavar="TEXT", help="the same as text; repeatable"
    )
    weights.add_argument(
        "--vary",
        default="25%",
        metavar="SHARE",
        help="how far each weight may rise or fall (default: 25%%), or any for all weights",
    )
    parser.add_argument(
        "--rows",
        action="append",
        metavar="NAMES",
        help="find the ranges of these rows only: names or globs, comma-separated",
    )
    parser.add_argument(
        "--leave-one-out",
        action="store_true",
        help="also give each row's position without each metric",
    )
    parser.add_argument(
        "--effort",
        type=int,
        default=1,
        metavar="N",
        help="allow N times the usual work on ranges that are hard to close",
    )
    parser.add_argument(
        "-o",
        "--output",
        metavar="OUT",
        help="save every row's range and weights: .csv or .xlsx; - prints CSV",
    )
    flags.add_table(parser, by=True, pairwise=True)
    flags.add_solving(parser, paper=False, report=True)


def run(arguments: argparse.Namespace) -> int:
    from exactcone.api.positions import positions
    from exactcone.results.positions import lines_of

    check_destinations(arguments, [arguments.score, arguments.formulas])
    check_table_output(arguments)
    with flags.options(arguments) as options:
        result = positions(
            arguments.input,
            arguments.score,
            score_column=arguments.score_column,
            formulas=arguments.formulas,
            formula=arguments.formula,
            vary=arguments.vary,
            rows=arguments.rows,
            effort=arguments.effort,
            leave_one_out=arguments.leave_one_out,
            **options,
        )
    if arguments.output is not None:
        save_table(arguments.output, lines_of(result))
    return deliver(result, arguments, quiet=arguments.output == "-")
