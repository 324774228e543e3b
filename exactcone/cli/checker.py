"""``exactcone checker``: the checker as one file, which runs on Python alone."""

import argparse
import hashlib
import io
import pkgutil
import zipfile
from importlib.util import find_spec

from exactcone import __version__, checker
from exactcone.cli.status import DONE, tell
from exactcone.exact.errors import InputError
from exactcone.formats.output import write_atomically

# Any Python must be able to parse this, since a syntax error ends with status 1, "rejected".
_LAUNCHER = """\
import sys

if sys.version_info < (3, 11):
    sys.stderr.write("Not judged: this checker needs Python 3.11 or later, and this is %d.%d.\\n"
                     % sys.version_info[:2])
    sys.exit(2)

from exactcone.checker.__main__ import main

sys.exit(main(sys.argv[1:], program=sys.argv[0]))
"""
_UNIX = 3
_READABLE_FILE = 0o100644 << 16


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("output", metavar="OUT.pyz", help="the file to write")


def _sources() -> dict[str, str]:
    """The text of every module of the checker, by its path in the archive."""
    modules = {"exactcone": True, checker.__name__: True}
    for module in pkgutil.walk_packages(checker.__path__, f"{checker.__name__}."):
        modules[module.name] = module.ispkg
    sources = {"__main__.py": _LAUNCHER}
    for name, is_package in modules.items():
        # A loader gives the same line endings on every system.
        loader = getattr(find_spec(name), "loader", None)
        text = loader.get_source(name) if loader else None
        if text is None:
            raise InputError("this installation of exactcone does not hold the checker's source")
        sources[name.replace(".", "/") + ("/__init__.py" if is_package else ".py")] = text
    return sources


def archive() -> bytes:
    """The same bytes everywhere: in order, with a fixed date, and with no compression."""
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as file:
        for path, text in sorted(_sources().items()):
            member = zipfile.ZipInfo(path)
            member.create_system = _UNIX
            member.external_attr = _READABLE_FILE
            file.writestr(member, text)
    return data.getvalue()


def run(arguments: argparse.Namespace) -> int:
    output = arguments.output
    # Typing "checker" for "check" must not overwrite the certificate.
    if output != "-" and not output.lower().endswith(".pyz"):
        raise InputError(
            f"{output}: the checker's name must end in .pyz; "
            "to verify a certificate, use exactcone check"
        )
    data = archive()
    write_atomically(output, data)
    if output != "-":
        tell(f"Wrote the checker of exactcone {__version__}.")
        tell(f"Its SHA-256 is {hashlib.sha256(data).hexdigest()}.")
        tell(f"To use it: python {output} CERTIFICATE")
    return DONE
