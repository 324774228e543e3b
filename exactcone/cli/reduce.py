"""``exactcone reduce``, and what ``convert`` shares with it."""

import argparse
from collections.abc import Callable

from exactcone.cli.delivery import deliver
from exactcone.cli.flags import flags_of
from exactcone.cli.solving import solve
from exactcone.results.polyhedra import Description

add_arguments = flags_of("reduce")


def transform(function: Callable[..., Description], arguments: argparse.Namespace) -> int:
    result = solve(function, arguments)
    if arguments.output is None:
        return deliver(result, arguments, result.to_cdd().rstrip("\n"))
    result.write_cdd(arguments.output)
    return deliver(result, arguments, "\n".join(result.summary()))


def run(arguments: argparse.Namespace) -> int:
    from exactcone.api.polyhedra import reduce

    return transform(reduce, arguments)
