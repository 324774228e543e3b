"""``exactcone audit``."""

import argparse

from exactcone.cli import flags
from exactcone.cli.delivery import check_destinations, deliver
from exactcone.cli.status import status_of
from exactcone.documents.terminal import as_text


def add_arguments(parser: argparse.ArgumentParser) -> None:
    flags.add_metrics(parser, "finite")
    score = parser.add_argument_group("the score")
    score.add_argument(
        "--score",
        metavar="FILE",
        help="a table of weights, or a saved design; with --score-column, the stated weights",
    )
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
        choices=["improvement", "optimality", "both", "formula", "monotonicity"],
        default="both",
        help="what the exit status depends on (default: both, for improvement and optimality)",
    )
    score.add_argument(
        "--formulas",
        metavar="FILE",
        help="with --score-column, the index's formulas; the metrics are then the columns under it",
    )
    score.add_argument(
        "--rounding",
        action="append",
        metavar="T",
        help="by how much a published score may miss its formula; or NAME=T, how far rounding may "
        "have moved a column's values (repeatable, with globs)",
    )
    parser.add_argument(
        "--min-shared",
        type=int,
        metavar="N",
        help="with gaps, the metrics that an apparent inversion's rows share (default: half)",
    )
    parser.add_argument("--full", action="store_true", help="print everything, not a screenful")
    parser.add_argument(
        "--no-repair",
        action="store_true",
        help="skip the search for metrics that would mend the score",
    )
    flags.add_table(parser, by=True, period=True, pairwise=True)
    flags.add_solving(parser, paper=False, report=True)


def run(arguments: argparse.Namespace) -> int:
    from exactcone.api.audit import audit
    from exactcone.results.audit import blocks_of
    from exactcone.results.reading import with_alerts

    check_destinations(arguments, [arguments.score, arguments.formulas])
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
            rounding=arguments.rounding,
            min_shared=arguments.min_shared,
            formulas=arguments.formulas,
            **options,
        )
    text = None
    if arguments.full:
        text = as_text(with_alerts(blocks_of(result, brief=False), result.input.alerts))
    return status_of(result.verdict, deliver(result, arguments, text))
