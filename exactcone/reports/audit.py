"""The report on an audit."""

from collections.abc import Iterator
from functools import partial

from exactcone.documents.blocks import (
    Block,
    Paragraph,
)
from exactcone.reports.audit_proof import evidence_of
from exactcone.reports.overview import (
    MOST_ROWS,
    Contents,
    chosen,
    domain_in_words,
    facts_of,
    opened,
    untold,
)
from exactcone.reports.pictures.canvas import Picture
from exactcone.reports.pictures.cones import score_cone_picture
from exactcone.reports.pictures.falls import falls_picture
from exactcone.reports.pictures.front import front_picture
from exactcone.reports.pictures.weights import weights_picture
from exactcone.reports.score_words import IN_WORDS, few, in_words, tolerated
from exactcone.results.audit import Audit, sections_of
from exactcone.results.metrics import VACUOUS, ScoredMetrics


def contents(audit: Audit) -> Contents:
    scored = ScoredMetrics(audit.certificate)
    verdicts, _, rest = opened(audit)
    findings = chosen(sections_of(audit, MOST_ROWS), "improvement", "optimality")
    findings = findings or chosen(rest, "properties")
    if any(promise and promise.vacuous for promise in (audit.improvement, audit.optimality)):
        verdicts += [Paragraph(VACUOUS[reason]) for reason in audit.vacuous]
    return Contents(
        "Audit of a score",
        facts_of(scored),
        verdicts,
        [*domain_in_words(scored), *_score(audit, scored)],
        findings,
        untold(rest, findings),
        evidence_of(audit, scored),
        partial(_pictures, audit, scored),
    )


def _score(audit: Audit, scored: ScoredMetrics) -> list[Block]:
    if audit.weights is not None:
        return [*in_words(audit.weights, scored), *tolerated(audit.tolerance)]
    columns = audit.score_columns or ()
    noun = "column" if len(columns) == 1 else "columns"
    words = f"The table's {noun} named {few(columns)}, as published. Higher is better."
    return [IN_WORDS, Paragraph(words), *tolerated(audit.tolerance)]


def _pictures(audit: Audit, scored: ScoredMetrics) -> Iterator[Picture | None]:
    if audit.improvement:
        yield falls_picture(audit.improvement.worst_falls, audit.tolerance, scored)
    yield front_picture(audit, scored)
    if audit.weights:
        yield weights_picture(audit.weights, scored)
        if audit.improvement and not audit.tolerance:
            yield score_cone_picture(audit.weights, scored)
