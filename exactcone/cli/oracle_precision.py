"""``exactcone oracle distance`` and ``sweep``. Each returns its exit status and what to print."""

import argparse
import json

from exactcone.api.option_table import READING, Entry, entries_of
from exactcone.cli.flags import add_flags
from exactcone.cli.status import DONE, REFUTED, tell
from exactcone.exact.numbers import Matrix
from exactcone.exact.run import Progress
from exactcone.oracle.pointedness import distance_to_non_pointed
from exactcone.oracle.sweeps import DEFAULT_BITS, precision_sweep


def _add_flags(parser: argparse.ArgumentParser, **own: Entry) -> None:
    shared = {*READING, "matrix", "json"}
    entries = {key: each for key, each in entries_of("ranks").items() if key in shared}
    add_flags({**own, "time_limit": Entry("give up then", "SECONDS", float), **entries}, parser)


def _matrix(arguments: argparse.Namespace) -> Matrix:
    from exactcone.api.options import table_options
    from exactcone.formats.inputs import matrix_in
    from exactcone.formats.source import read_source

    rows, width, warnings, _ = matrix_in(
        read_source(arguments.matrix), table_options(vars(arguments))
    )
    for warning in warnings:
        tell(f"warning: {warning}")
    # An .ext file can list no ray at all.
    return rows or ((0,) * width,)


def add_distance(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(subcommand=_distance)
    parser.epilog = "It is the distance from the origin to the convex hull of the unit rows."
    _add_flags(parser, digits=Entry("significant digits", "N", int, 15))


def _distance(arguments: argparse.Namespace, _: Progress) -> tuple[int, str]:
    found = distance_to_non_pointed(
        _matrix(arguments), arguments.digits, time_limit=arguments.time_limit
    )
    return DONE, json.dumps(found.to_json()) if arguments.json else repr(found)


def add_sweep(parser: argparse.ArgumentParser) -> None:
    parser.set_defaults(subcommand=_sweep)
    parser.epilog = "Exit status 1 says that --max-bits are not enough."
    _add_flags(parser, max_bits=Entry("the highest precision to try", "N", int, DEFAULT_BITS))


def _sweep(arguments: argparse.Namespace, progress: Progress) -> tuple[int, str]:
    found = precision_sweep(
        _matrix(arguments), arguments.max_bits, time_limit=arguments.time_limit, progress=progress
    )
    text = json.dumps(found.to_json()) if arguments.json else repr(found)
    return REFUTED if found.bits is None else DONE, text
