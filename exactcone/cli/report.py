"""``exactcone report``."""

import argparse

from exactcone.api.checking import report
from exactcone.cli.check import add_certificate
from exactcone.cli.delivery import report_format
from exactcone.cli.status import DONE
from exactcone.formats.output import check_outputs, write_atomically


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_certificate(parser)
    parser.add_argument(
        "-o",
        "--output",
        metavar="OUT",
        default="-",
        help="a .html, .md or .tex file (default: standard output)",
    )
    parser.add_argument(
        "--format", choices=["html", "md", "tex"], help="default: by the name of OUT, else html"
    )


def run(arguments: argparse.Namespace) -> int:
    chosen = arguments.format or (
        "html" if arguments.output == "-" else report_format(arguments.output)
    )
    check_outputs([arguments.output], [arguments.certificate, *(arguments.input or ())])
    page = report(
        arguments.certificate, chosen, input=arguments.input, work_limit=arguments.work_limit
    )
    write_atomically(arguments.output, page)
    return DONE
