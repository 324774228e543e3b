"""``exactcone recompute``."""

import argparse

from exactcone.cli.delivery import deliver, in_full
from exactcone.cli.flags import flags_of
from exactcone.cli.solving import solve
from exactcone.cli.status import status_of
from exactcone.documents.blocks import joined
from exactcone.formats.output import write_atomically
from exactcone.formats.sheets import write_sheet

add_arguments = flags_of("recompute")


def run(arguments: argparse.Namespace) -> int:
    from exactcone.api.recompute import recompute
    from exactcone.results.recomputation import formulas_file, lines_of, sections_of

    result, text = solve(recompute, arguments), None
    if arguments.full:
        text = in_full(result, joined(sections_of(result, brief=False)))
    if arguments.output is not None:
        write_sheet(arguments.output, lines_of(result))
    if arguments.save_formulas is not None:
        write_atomically(arguments.save_formulas, formulas_file(result))
    return status_of(result.verdict, deliver(result, arguments, text))
