"""``exactcone ranks``."""

import argparse

from exactcone.cli.delivery import deliver
from exactcone.cli.flags import flags_of
from exactcone.cli.solving import solve

add_arguments = flags_of("ranks")


def run(arguments: argparse.Namespace) -> int:
    from exactcone.api.cones import ranks

    return deliver(solve(ranks, arguments), arguments)
