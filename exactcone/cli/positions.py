"""``exactcone positions``."""

import argparse

from exactcone.cli.delivery import deliver, save_table
from exactcone.cli.flags import flags_of
from exactcone.cli.solving import solve

add_arguments = flags_of("positions")


def run(arguments: argparse.Namespace) -> int:
    from exactcone.api.positions import positions
    from exactcone.results.positions import lines_of

    result = solve(positions, arguments)
    if arguments.output is not None:
        save_table(arguments.output, lines_of(result))
    return deliver(result, arguments)
