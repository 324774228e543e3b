"""The report on an audit."""

from collections.abc import Iterator
from functools import partial

from exactcone.documents.blocks import (
    Block,
    Headline,
    Paragraph,
    Section,
    joined,
)
from exactcone.reports.audit_proof import evidence_of
from exactcone.reports.index_tree import tree_sections
from exactcone.reports.overview import (
    Contents,
    chosen,
    domain_in_words,
    facts_of,
)
from exactcone.reports.pictures.canvas import Picture
from exactcone.reports.pictures.cones import score_cone_picture
from exactcone.reports.pictures.falls import falls_picture
from exactcone.reports.pictures.formula import formula_picture
from exactcone.reports.pictures.front import front_picture
from exactcone.reports.pictures.shares import shares_picture
from exactcone.reports.pictures.tree import tree_pictures
from exactcone.reports.pictures.weights import weights_picture
from exactcone.reports.recomputation import METHOD, origin
from exactcone.reports.score_words import IN_WORDS, first_names, in_words, tolerated
from exactcone.results.audit import Audit, sections_of
from exactcone.results.metrics import ScoredMetrics


def contents(audit: Audit) -> Contents:
    scored = audit._audited.scored
    index = audit._audited.index
    first, whole = (sections_of(audit, brief=brief) for brief in (True, False))
    banners = [b for part in first for b in part.blocks if isinstance(b, Headline)]
    first, whole = _without_headlines(first), _without_headlines(whole)
    findings = chosen(first, "formula", "formulas", "other sum", "inversions", "optimality")
    findings += chosen(first, "promised shares")
    shares = chosen(first, "settled", "shares", "explained", "example", "improvement")
    background = [*domain_in_words(scored), *_score(audit, scored)]
    if index and index.tests:
        background.append(Paragraph(origin(index.source)))
    elif audit.formula and audit.formula.source == "stated":
        background.append(Paragraph(origin("stated")))
    rest = [part for part in whole if part.topic not in ("notes", "scope")]
    rest = [part for part in rest if part.topic != "promised shares" or part not in first]
    return Contents(
        "Audit of a score",
        facts_of(scored),
        [*banners, *chosen(first, "notes")],
        background,
        [*findings, *shares] or chosen(first, "properties"),
        joined([*rest, *(tree_sections(index) if index else ())]),
        [*evidence_of(audit, scored), *(METHOD if audit.formulas else ())],
        partial(_pictures, audit, scored),
    )


def _without_headlines(parts: list[Section]) -> list[Section]:
    rest = (p._replace(blocks=[b for b in p.blocks if not isinstance(b, Headline)]) for p in parts)
    return [part for part in rest if part.blocks]


def _score(audit: Audit, scored: ScoredMetrics) -> list[Block]:
    if audit.weights is not None:
        return [
            *in_words(audit.weights, audit._audited.titles, scored),
            *tolerated(audit.tolerance),
        ]
    audited, columns = audit._audited, audit._audited.score_names
    lower = [x.column for x in map(audited.score_name, audited.titles) if x.lower_is_better]
    better = f"Lower is better for {first_names(lower)}." if lower else "Higher is better."
    noun = "column" if len(columns) == 1 else "columns"
    words = f"The table's {noun} named {first_names(columns)}, as published. {better}"
    return [IN_WORDS, Paragraph(words), *tolerated(audit.tolerance)]


def _pictures(audit: Audit, scored: ScoredMetrics) -> Iterator[Picture | None]:
    index = audit._audited.index
    if index and len(index.formulas) > 1:
        yield from tree_pictures(index)
    if not (index and index.source == "stated"):
        yield formula_picture(audit)
    yield shares_picture(audit, scored)
    if audit.improvement:
        yield falls_picture(audit.improvement.worst_falls, audit.tolerance, scored)
    yield front_picture(audit, scored)
    if audit.weights:
        yield weights_picture(audit.weights, audit._audited.titles, scored)
        if audit.improvement and not audit.tolerance:
            yield score_cone_picture(audit.weights, scored)
