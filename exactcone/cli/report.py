"""``exactcone report``."""

import argparse

from exactcone.api.checking import report
from exactcone.cli.delivery import report_format
from exactcone.cli.status import DONE
from exactcone.formats.output import check_outputs, write_atomically


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "certificate", metavar="CERTIFICATE", help="a JSON file; - for standard input"
    )
    parser.add_argument(
        "--input",
        action="append",
        metavar="FILE",
        help="confirm what it records about this file; repeat it for stacked files",
    )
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
    write_atomically(arguments.output, report(arguments.certificate, chosen, input=arguments.input))
    return DONE
