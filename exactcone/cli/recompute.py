"""``exactcone recompute``."""

import argparse

from exactcone.cli import flags
from exactcone.cli.delivery import check_destinations, check_table_output, deliver, save_table
from exactcone.cli.status import status_of
from exactcone.documents.blocks import joined
from exactcone.documents.terminal import as_text
from exactcone.formats.output import write_atomically


def add_arguments(parser: argparse.ArgumentParser) -> None:
    flags.add_stacked_tables(parser, "TABLE")
    formulas = parser.add_argument_group("the formulas")
    formulas.add_argument("--formulas", metavar="FILE", help="a file with one formula a line")
    formulas.add_argument(
        "--formula",
        action="append",
        metavar="TEXT",
        help="a formula, such as 'total = mean(health: 2, schools: 1)'; repeatable",
    )
    formulas.add_argument(
        "--rounding",
        action="append",
        metavar="NAME=T",
        help="how far rounding may have moved a column's values (default: half its last digit); "
        "repeatable, with globs",
    )
    formulas.add_argument(
        "--save-formulas", metavar="OUT", help="save the formulas, to be corrected and stated"
    )
    parser.add_argument(
        "-o",
        "--output",
        metavar="OUT",
        help="save the computed values, with misfits marked: .csv or .xlsx; - prints CSV",
    )
    parser.add_argument("--full", action="store_true", help="print everything, not a screenful")
    flags.add_table(parser, by=True, pairwise=True)
    flags.add_solving(parser, paper=False, report=True)


def run(arguments: argparse.Namespace) -> int:
    from exactcone.api.recompute import recompute
    from exactcone.results.reading import with_alerts
    from exactcone.results.recomputation import formulas_file, lines_of, sections_of

    check_destinations(arguments, [arguments.formulas])
    check_table_output(arguments)
    with flags.options(arguments) as options:
        result = recompute(
            arguments.input,
            arguments.formulas,
            formula=arguments.formula,
            rounding=arguments.rounding,
            **options,
        )
    text = None
    if arguments.full:
        text = as_text(with_alerts(joined(sections_of(result, brief=False)), result.input.alerts))
    if arguments.output is not None:
        save_table(arguments.output, lines_of(result))
    if arguments.save_formulas is not None:
        write_atomically(arguments.save_formulas, formulas_file(result))
    quiet = "-" in (arguments.output, arguments.save_formulas)
    return status_of(result.verdict, deliver(result, arguments, text, quiet=quiet))
