"""A checked certificate as one self-contained report."""

from collections.abc import Sequence

from exactcone.documents import latex_page, markdown
from exactcone.documents.blocks import Bullets, Heading, Paragraph, Report, joined, sections
from exactcone.documents.shortening import clipped, shortened
from exactcone.exact.evidence import Json
from exactcone.reports.kinds import KINDS
from exactcone.reports.record import UNCONFIRMED, Standing, record
from exactcone.results.reading import alerts_of, files_of, with_alerts

FORMATS = ("html", "md", "tex")
_MOST_ALERTS = 8


def render(
    certificate: Json,
    statements: Sequence[str],
    format: str,
    saved_as: str | None,
    standing: Standing,
) -> str:
    """The report on a certificate that the checker has accepted with these ``statements``."""
    title, facts, verdicts, background, findings, details, evidence, pictures = KINDS[
        certificate["kind"]
    ](certificate)
    proof = [Heading("What the checker confirmed"), Bullets(statements), *evidence]
    about = certificate["about"]
    recorded, command = record(about, saved_as, standing)
    named = [clipped(", ".join(file["name"] for file in files_of(about)), 100)]
    subtitle = " · ".join(filter(None, [*named, *facts, "checked in exact arithmetic"]))
    warning = "Warning, as recorded" if standing == "recorded" else "Warning"
    verdicts = with_alerts(verdicts, alerts_of(about)[:_MOST_ALERTS], warning)
    if standing == "recorded" and (about["input"] or about["ignored"] or about["dropped"]):
        background = [*background, Paragraph(UNCONFIRMED)]
    # The record says the same more fully, and says whether it was confirmed.
    details = joined(section for section in sections(details) if section.topic != "input")
    verdicts, background, findings, details = map(
        shortened, (verdicts, background, findings, details)
    )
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
