"""Blocks and reports as HTML, with no script and nothing to fetch."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cache
from typing import TYPE_CHECKING

from exactcone.documents.blocks import Block, Report, printable
from exactcone.documents.shortening import shortened

if TYPE_CHECKING:
    from jinja2 import Environment

    from exactcone.reports.pictures.canvas import Picture


def _shown(value: object) -> object:
    """Text has its controls spelled out; markup that a template made passes as it is."""
    return printable(value) if type(value) is str else value


@cache
def _templates() -> Environment:
    from jinja2 import Environment, PackageLoader, StrictUndefined

    environment = Environment(
        loader=PackageLoader("exactcone.documents"),
        autoescape=True,
        finalize=_shown,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters["kind"] = lambda block: type(block).__name__
    return environment


def fragment(blocks: Iterable[Block]) -> str:
    """One element for a notebook, whose styles reach nothing outside it."""
    return _templates().get_template("fragment.html").render(blocks=shortened(blocks))


def page(report: Report, pictures: Sequence[Picture]) -> str:
    return _templates().get_template("report.html").render(report=report, pictures=pictures)
