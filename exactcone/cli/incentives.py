"""``exactcone incentives``."""

import argparse

from exactcone.cli.delivery import deliver, in_full
from exactcone.cli.flags import flags_of
from exactcone.cli.solving import solve
from exactcone.cli.status import status_of
from exactcone.documents.blocks import joined
from exactcone.formats.sheets import write_sheet

add_arguments = flags_of("incentives")


def run(arguments: argparse.Namespace) -> int:
    from exactcone.api.incentives import incentives
    from exactcone.results.incentives import lines_of
    from exactcone.results.incentives_words import sections_of

    result, text = solve(incentives, arguments), None
    if arguments.full:
        text = in_full(result, joined(sections_of(result, brief=False)))
    if arguments.output is not None:
        write_sheet(arguments.output, lines_of(result))
    return status_of(result.verdict, deliver(result, arguments, text))
