"""``exactcone convert``."""

import argparse
import gc

from exactcone.cli.flags import flags_of
from exactcone.cli.reduce import transform

add_arguments = flags_of("convert")


def run(arguments: argparse.Namespace) -> int:
    from exactcone.api.polyhedra import convert

    # A large result is millions of lists without a cycle, which a collection would only traverse.
    thresholds = gc.get_threshold()
    gc.set_threshold(0)
    try:
        return transform(convert, arguments)
    finally:
        gc.set_threshold(*thresholds)
