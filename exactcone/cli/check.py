"""``exactcone check``."""

import argparse
import json

from exactcone.api.checking import Checked, check
from exactcone.cli.status import DONE
from exactcone.exact.errors import CertificateError


def add_certificate(parser: argparse.ArgumentParser) -> None:
    """The arguments of every command that verifies a saved certificate."""
    parser.add_argument(
        "certificate", metavar="CERTIFICATE", help="a JSON file; - for standard input"
    )
    parser.add_argument(
        "--input",
        action="append",
        metavar="FILE",
        help="also confirm that it is about this file; repeat it for stacked files",
    )
    parser.add_argument(
        "--no-work-limit",
        dest="work_limit",
        action="store_false",
        help="check it however much time and memory that takes",
    )


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_certificate(parser)
    parser.add_argument(
        "--symbolic", action="store_true", help="add a second pass in sympy, and print its proof"
    )
    parser.add_argument(
        "--latex", action="store_true", help="print only that proof, as a LaTeX document"
    )
    parser.add_argument(
        "--orthonormal", action="store_true", help="add an orthonormal Z, in exact radicals, to it"
    )
    parser.add_argument("--json", action="store_true", help="print JSON")


def run(arguments: argparse.Namespace) -> int:
    try:
        checked = check(
            arguments.certificate,
            input=arguments.input,
            symbolic=arguments.symbolic,
            latex=arguments.latex,
            orthonormal=arguments.orthonormal,
            work_limit=arguments.work_limit,
        )
    except CertificateError as error:
        if arguments.json:
            rejected = Checked(False, None, (), certificate={})
            print(json.dumps(rejected.to_json() | {"reason": str(error)}))
        raise
    if arguments.json:
        print(json.dumps(checked.to_json() | {"reason": None}))
    else:
        print(checked.proof if arguments.latex else checked)
    return DONE
