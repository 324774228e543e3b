"""A checked certificate as one self-contained report."""

from collections.abc import Sequence

from exactcone.documents import latex_page, markdown
from exactcone.documents.blocks import Block, Bullets, Heading, Report
from exactcone.documents.shortening import clipped, shortened
from exactcone.exact.evidence import Json
from exactcone.reports import cone_proof, score_proof
from exactcone.reports.overview import overview
from exactcone.reports.record import record
from exactcone.results.audit import Audit
from exactcone.results.design import Design, Designs
from exactcone.results.kinds import result_of
from exactcone.results.metrics import ScoredMetrics
from exactcone.results.result import Result

FORMATS = ("html", "md", "tex")


def render(certificate: Json, statements: Sequence[str], format: str, saved_as: str | None) -> str:
    """The report on a certificate that the checker has accepted with these ``statements``."""
    result = result_of(certificate)
    scored = ScoredMetrics(certificate) if certificate["kind"] in ("design", "audit") else None
    title, facts, *parts = overview(result, scored)
    proof = [
        Heading("What the checker confirmed"),
        Bullets(statements),
        *_evidence(result, scored),
    ]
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
    from exactcone.reports.pictures.choice import pictures

    return html.page(report, pictures(result, scored))


def _evidence(result: Result, scored: ScoredMetrics | None) -> list[Block]:
    certificate = result.certificate
    if scored and isinstance(result, Audit):
        return score_proof.of_audit(result, scored)
    if scored and isinstance(result, Design | Designs):
        designs = [result] if isinstance(result, Design) else result.designs
        return score_proof.of_designs(designs, scored, certificate["evidence"]["designs"])
    if certificate["kind"] in ("ranks", "decomposition"):
        return cone_proof.of_cone(certificate)
    # The result of a containment is its own evidence.
    return [] if certificate["kind"] == "containment" else cone_proof.of_polyhedron(certificate)
