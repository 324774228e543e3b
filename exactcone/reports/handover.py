"""A checked certificate as one self-contained report."""

from collections.abc import Sequence

from exactcone.documents import latex_page, markdown
from exactcone.documents.blocks import Bullets, Heading, Report
from exactcone.documents.shortening import clipped, shortened
from exactcone.exact.evidence import Json
from exactcone.reports.kinds import KINDS
from exactcone.reports.record import record

FORMATS = ("html", "md", "tex")


def render(certificate: Json, statements: Sequence[str], format: str, saved_as: str | None) -> str:
    """The report on a certificate that the checker has accepted with these ``statements``."""
    title, facts, *parts, evidence, pictures = KINDS[certificate["kind"]](certificate)
    proof = [Heading("What the checker confirmed"), Bullets(statements), *evidence]
    recorded, command = record(certificate, saved_as)
    source = certificate["about"]["input"]
    named = [clipped(source["name"], 100)] if source else []
    subtitle = " · ".join([*named, *facts, "checked in exact arithmetic"])
    verdicts, background, findings, details = map(shortened, parts)
    report = Report(
        title,
        subtitle,
        verdicts,
        background,
        findings,
        details,
        shortened(proof),
        shortened(recorded),
        command,
    )
    if format != "html":
        return markdown.page(report) if format == "md" else latex_page.page(report)
    from exactcone.documents import html

    return html.page(report, [each for each in pictures() if each])
