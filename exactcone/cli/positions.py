"""``exactcone positions``."""

import argparse

from exactcone.cli.delivery import deliver
from exactcone.cli.flags import flags_of
from exactcone.cli.solving import solve
from exactcone.formats.sheets import write_sheet

add_arguments = flags_of("positions")


def run(arguments: argparse.Namespace) -> int:
    from exactcone.api.positions import positions
    from exactcone.results.positions import lines_of

    result = solve(positions, arguments)
    if arguments.output is not None:
        write_sheet(arguments.output, lines_of(result))
    return deliver(result, arguments)
