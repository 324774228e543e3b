"""``exactcone report``."""

import argparse

from exactcone.api.checking import report
from exactcone.cli.delivery import report_format
from exactcone.cli.flags import call, files, flags_of
from exactcone.cli.status import DONE
from exactcone.formats.output import check_outputs, write_atomically

add_arguments = flags_of("report")


def run(arguments: argparse.Namespace) -> int:
    if arguments.format is None and arguments.output != "-":
        arguments.format = report_format(arguments.output)
    check_outputs([arguments.output], files(arguments, "input"))
    write_atomically(arguments.output, call(report, arguments))
    return DONE
