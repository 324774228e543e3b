"""A checked certificate as one self-contained report."""

from collections.abc import Sequence

from exactcone.exact.evidence import Json
from exactcone.reports import cone_proof, latex_page, markdown, score_proof
from exactcone.reports.audit_results import Audit
from exactcone.reports.design_results import Design, Designs
from exactcone.reports.document import Block, Bullets, Heading, Report
from exactcone.reports.kinds import result_of
from exactcone.reports.overview import overview
from exactcone.reports.record import record
from exactcone.reports.result import Result
from exactcone.reports.shortening import clipped, shortened
from exactcone.reports.subject import Subject

FORMATS = ("html", "md", "tex")


def render(certificate: Json, statements: Sequence[str], format: str, saved_as: str | None) -> str:
    """The report on a certificate that the checker has accepted with these ``statements``."""
    result = result_of(certificate)
    subject = Subject(certificate) if certificate["kind"] in ("design", "audit") else None
    title, facts, *parts = overview(result, subject)
    proof = [
        Heading("What the checker confirmed"),
        Bullets(statements),
        *_evidence(result, subject),
    ]
    recorded, command = record(certificate, saved_as)
    source = certificate["about"]["input"]
    named = [clipped(source["name"], 100)] if source else []
    subtitle = " · ".join([*named, *facts, "checked in exact arithmetic"])
    verdicts, setting, findings, details = map(shortened, parts)
    report = Report(
        title,
        subtitle,
        verdicts,
        setting,
        findings,
        details,
        shortened(proof),
        shortened(recorded),
        command,
    )
    if format != "html":
        return markdown.page(report) if format == "md" else latex_page.page(report)
    from exactcone.reports import html
    from exactcone.reports.pictures.choice import pictures

    return html.page(report, pictures(result, subject))


def _evidence(result: Result, subject: Subject | None) -> list[Block]:
    certificate = result.certificate
    if subject and isinstance(result, Audit):
        return score_proof.of_audit(result, subject)
    if subject and isinstance(result, Design | Designs):
        designs = [result] if isinstance(result, Design) else result.designs
        return score_proof.of_designs(designs, subject, certificate["evidence"]["designs"])
    if certificate["kind"] in ("ranks", "decomposition"):
        return cone_proof.of_cone(certificate)
    # The result of a containment is its own evidence.
    return [] if certificate["kind"] == "containment" else cone_proof.of_polyhedron(certificate)
