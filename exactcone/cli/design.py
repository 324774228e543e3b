"""``exactcone design``."""

import argparse

from exactcone.cli.delivery import deliver
from exactcone.cli.flags import flags_of
from exactcone.cli.solving import solve
from exactcone.cli.status import status_of
from exactcone.exact.errors import InputError, NoDesignError

add_arguments = flags_of("design")


def run(arguments: argparse.Namespace) -> int:
    from exactcone.api.design import design, design_all, tradeoff

    if arguments.all and arguments.tradeoff:
        raise InputError("--all and --tradeoff do not go together; choose one")
    if arguments.all and (arguments.objective or arguments.restriction):
        raise InputError("--all covers every objective and restriction, so name neither")
    if arguments.tradeoff and arguments.objective not in (None, "improvement"):
        raise InputError("--tradeoff is about improvement only")
    function = design_all if arguments.all else tradeoff if arguments.tradeoff else design
    try:
        return deliver(solve(function, arguments), arguments)
    except NoDesignError as error:
        verdicts = {each.verdict for each in error.result.impossible}
        verdict = "fails" if verdicts == {"fails"} else "undecided"
        return status_of(verdict, deliver(error.result, arguments))
