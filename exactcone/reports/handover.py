"""A checked certificate as one self-contained report."""

from collections.abc import Sequence

from exactcone.documents import latex_page, markdown
from exactcone.documents.blocks import Block, Bullets, Heading, Paragraph, Report
from exactcone.documents.shortening import clipped, shortened
from exactcone.exact.evidence import Json
from exactcone.reports.kinds import contents_of
from exactcone.reports.record import AS_RECORDED, Standing, record
from exactcone.results.reading import alerts_of, files_of, with_alerts

FORMATS = ("html", "md", "tex")
_MOST_ALERTS = 5
_UNCONFIRMED = (
    "This report was written without the input, so the file's name and what was left out of it "
    "are unconfirmed."
)


def _unconfirmed(background: list[Block], details: list[Block]) -> tuple[list[Block], list[Block]]:
    """Add to both that what they tell about the input comes from the certificate, unconfirmed."""
    headings = [i for i, block in enumerate(background) if isinstance(block, Heading)]
    end = headings[1] if len(headings) > 1 else len(background)
    marked = [
        block._replace(text=block.text + AS_RECORDED)
        if isinstance(block, Heading) and block.topic == "input"
        else block
        for block in details
    ]
    return [*background[:end], Paragraph(_UNCONFIRMED), *background[end:]], marked


def render(
    certificate: Json,
    statements: Sequence[str],
    format: str,
    saved_as: str | None,
    standing: Standing,
    solved: object = None,
) -> str:
    """The report on a certificate that the checker has accepted with these ``statements``.

    The result as it was ``solved`` adds its estimates, which are no part of a certificate.
    """
    title, facts, verdicts, background, findings, details, evidence, pictures = contents_of(
        certificate, solved
    )
    proof = [Heading("What the checker confirmed"), Bullets(statements), *evidence]
    about = certificate["about"]
    recorded, command = record(about, saved_as, standing)
    named = [clipped(", ".join(file["name"] for file in files_of(about)), 100)]
    subtitle = " · ".join(filter(None, [*named, *facts, "checked in exact arithmetic"]))
    warning = "Warning, as recorded" if standing == "recorded" else "Warning"
    alerts = alerts_of(about)
    more = [f"the record at the end has {len(alerts) - _MOST_ALERTS:,} more warnings"]
    alerts = alerts if len(alerts) <= _MOST_ALERTS + 1 else (*alerts[:_MOST_ALERTS], *more)
    verdicts = with_alerts(verdicts, alerts, warning)
    if standing == "recorded" and (about["input"] or about["ignored"] or about["dropped"]):
        background, details = _unconfirmed(background, details)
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
