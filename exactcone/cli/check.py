"""``exactcone check``."""

import argparse
import json

from exactcone.api.checking import Checked, check
from exactcone.cli.flags import call, flags_of
from exactcone.cli.status import DONE
from exactcone.exact.errors import CertificateError

add_arguments = flags_of("check")


def run(arguments: argparse.Namespace) -> int:
    try:
        checked = call(check, arguments)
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
