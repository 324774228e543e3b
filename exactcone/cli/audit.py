"""``exactcone audit``."""

import argparse

from exactcone.cli.delivery import deliver
from exactcone.cli.flags import flags_of
from exactcone.cli.solving import solve
from exactcone.cli.status import status_of
from exactcone.documents.terminal import as_text

add_arguments = flags_of("audit")


def run(arguments: argparse.Namespace) -> int:
    from exactcone.api.audit import audit
    from exactcone.results.audit import blocks_of
    from exactcone.results.reading import with_alerts

    result, text = solve(audit, arguments), None
    if arguments.full:
        text = as_text(with_alerts(blocks_of(result, brief=False), result.input.alerts))
    return status_of(result.verdict, deliver(result, arguments, text))
