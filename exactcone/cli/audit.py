"""``exactcone audit``."""

import argparse

from exactcone.cli.delivery import deliver, in_full
from exactcone.cli.flags import flags_of
from exactcone.cli.solving import solve
from exactcone.cli.status import status_of

add_arguments = flags_of("audit")


def run(arguments: argparse.Namespace) -> int:
    from exactcone.api.audit import audit
    from exactcone.results.audit import blocks_of

    result, text = solve(audit, arguments), None
    if arguments.full:
        text = in_full(result, blocks_of(result, brief=False))
    return status_of(result.verdict, deliver(result, arguments, text))
