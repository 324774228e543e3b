"""``exactcone convert``."""

import argparse
import gc
from functools import partial

from exactcone.cli import reduce


def add_arguments(parser: argparse.ArgumentParser) -> None:
    reduce.add_arguments(parser)
    parser.add_argument(
        "--max-simplices",
        type=int,
        metavar="N",
        help="the largest proof of completeness to build (default: the input's rows times the "
        "result's, and at least 10,000)",
    )


def run(arguments: argparse.Namespace) -> int:
    from exactcone.api.polyhedra import convert

    # A large result is millions of lists without a cycle, which a collection would only traverse.
    thresholds = gc.get_threshold()
    gc.set_threshold(0)
    try:
        return reduce.transform(partial(convert, max_simplices=arguments.max_simplices), arguments)
    finally:
        gc.set_threshold(*thresholds)
