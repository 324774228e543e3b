"""``exactcone convert``."""

import argparse

from exactcone.cli.reduce import add_arguments, transform

__all__ = ["add_arguments", "run"]


def run(arguments: argparse.Namespace) -> int:
    from exactcone.api.polyhedra import convert

    return transform(convert, arguments)
