"""Handing a result over: its files, its warnings, and its text or JSON."""

import argparse
import json
import os
import sys
from collections.abc import Sequence

from exactcone.cli.flags import files
from exactcone.cli.status import DONE, TIME_LIMIT, tell
from exactcone.documents.blocks import Block
from exactcone.documents.terminal import as_text
from exactcone.exact.errors import InputError
from exactcone.exact.evidence import in_pieces
from exactcone.formats.output import check_outputs, write_atomically
from exactcone.formats.sheets import sheet_format
from exactcone.results.reading import alerts_of, with_alerts
from exactcone.results.result import Result, body

_FORMATS = {".html": "html", ".htm": "html", ".md": "md", ".tex": "tex"}


def report_format(path: str) -> str:
    if (found := _FORMATS.get(os.path.splitext(path)[1].lower())) is None:
        raise InputError(f"{path}: a report's name must end in .html, .md or .tex")
    return found


def check_destinations(arguments: argparse.Namespace) -> None:
    """Refuse, before any work, outputs that could not be written or would destroy something."""
    inputs, outputs = files(arguments, "input"), files(arguments, "output")
    if inputs.count("-") > 1:
        raise InputError("only one input can come from standard input")
    if outputs.count("-") + arguments.json > 1:
        raise InputError(
            "only one output can go to standard output: one named -, or that of --json"
        )
    for path in files(arguments, "output report"):
        report_format(path)
    for path in files(arguments, "output table"):
        if path != "-":
            sheet_format(path)
    check_outputs(outputs, inputs)


def in_full(result: Result, blocks: Sequence[Block]) -> str:
    """The text for ``--full``: these blocks, with the reader's alerts."""
    return as_text(with_alerts(blocks, alerts_of(result.certificate["about"])))


def deliver(result: Result, arguments: argparse.Namespace, text: str | None = None) -> int:
    """Write the result wherever it is wanted, with ``text`` in place of its own on the screen."""
    alerts = alerts_of(result.certificate["about"])
    with_screen = not arguments.json and "-" not in files(arguments, "output")
    # A terminal shows both streams, and need not show an alert twice.
    shown = alerts if with_screen and text is None and sys.stdout.isatty() else ()
    for warning in result.warnings:
        if warning not in shown:
            tell(f"warning: {warning}")
    if arguments.certificate:
        write_atomically(arguments.certificate, in_pieces(result.certificate))
    if getattr(arguments, "report", None):
        from exactcone.reports.handover import render

        saved = arguments.certificate not in (None, "-")
        saved_as = os.path.basename(arguments.certificate) if saved else None
        certificate, chosen = result.certificate, report_format(arguments.report)
        page = render(certificate, result._statements, chosen, saved_as, "solved", result)
        write_atomically(arguments.report, page)
    if arguments.json:
        print(json.dumps(result.to_json()))
    elif with_screen:
        print(as_text(with_alerts(body(result), alerts)) if text is None else text)
    if result.timed_out:
        tell("exactcone: the time limit cut the search short; what is shown is proven")
    return TIME_LIMIT if result.timed_out else DONE
