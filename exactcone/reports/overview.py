"""A report's first screen, for a reader who knows no cones, and what is left for its details."""

from collections.abc import Sequence
from typing import NamedTuple

from exactcone.documents.blocks import (
    Block,
    Bullets,
    Heading,
    Headline,
    Lines,
    Paragraph,
    Section,
    Table,
    sections,
)
from exactcone.documents.notation import between, counted
from exactcone.reports.score_words import audited, few, in_words, tolerated
from exactcone.results import audit_text
from exactcone.results.audit import Audit
from exactcone.results.cones import Ranks
from exactcone.results.design import Design, Designs
from exactcone.results.metrics import VACUOUS, ScoredMetrics
from exactcone.results.result import Result, body

_MOST_ROWS = 10
_ABOUT_CONES = (
    "The cone of some vectors is all their sums with nonnegative weights. It is pointed if it "
    "holds no whole line; the lines that it holds make up its lineality space."
)
_ABOUT_POLYHEDRA = (
    "An H-representation lists inequalities and equations. A V-representation lists points, rays "
    "and lines. Each is a way to describe a polyhedron."
)
_KINDS = {
    "ranks": ("Cone ranks of a matrix", _ABOUT_CONES),
    "decomposition": ("Decomposition of a cone", _ABOUT_CONES),
    "containment": ("Containment in a cone", _ABOUT_CONES),
    "reduction": ("Reduction of a polyhedron", _ABOUT_POLYHEDRA),
    "conversion": ("Conversion of a polyhedron", _ABOUT_POLYHEDRA),
}
_RESTRICTIONS = {
    "selection": "Selection: each score is one of the metrics.",
    "monotone": "Monotone: each score is a weighted sum that does not fall unless a metric does.",
    "linear": "Linear: each score is a weighted sum, with weights of either sign.",
}


class Overview(NamedTuple):
    title: str
    facts: list[str]
    verdicts: list[Block]
    background: list[Block]
    findings: list[Block]
    details: list[Block]


def overview(result: Result, scored: ScoredMetrics | None) -> Overview:
    opening, *rest = sections(body(result))
    verdicts: list[Block] = [each for each in opening.blocks if isinstance(each, Headline)]
    said = [each for each in opening.blocks if each not in verdicts]
    if scored is None:
        title, terms = _KINDS[result.certificate["kind"]]
        ranks = _ranks(result) if isinstance(result, Ranks) else []
        return Overview(title, [], verdicts, [*said, *ranks, Paragraph(terms)], [], _joined(rest))
    said.remove(Paragraph(scored.scope()))
    if isinstance(result, Audit):
        title, background = "Audit of a score", audited(result, scored)
        findings = audit_text.counterexamples(result, scored, _MOST_ROWS)
        findings = findings or _chosen(rest, "Other properties")
        if any(promise and promise.vacuous for promise in (result.improvement, result.optimality)):
            verdicts += [Paragraph(VACUOUS[reason]) for reason in result.vacuous]
    elif isinstance(result, Design):
        title = "Design of a score"
        background = [*in_words(result.weights, scored), *tolerated(result.tolerance)]
        findings = [*_chosen(rest, "What is proven"), *said]
        findings.append(Paragraph(_RESTRICTIONS[result.restriction]))
    else:
        assert isinstance(result, Designs)
        title = "Designs compared"
        kinds = dict.fromkeys(_RESTRICTIONS[design.restriction] for design in result)
        background = [Heading("The kinds of score"), Bullets(list(kinds))]
        if all(design.tolerance == result[0].tolerance for design in result):
            background += tolerated(result[0].tolerance)
        findings = [Heading("The designs"), *_first_rows(said)]
        rest.insert(0, Section("The designs", said))
    if not isinstance(result, Audit):
        verdicts += _small_sample(scored, result.certificate["claims"]["dimension"])
    facts = [counted(len(scored.points), "row")] if scored.reading.rows else []
    facts.append(counted(len(scored.names), "metric"))
    details = _joined([section for section in rest if not _is_told(section, findings)])
    return Overview(title, facts, verdicts, [*_domain(scored), *background], findings, details)


def _is_told(section: Section, findings: Sequence[Block]) -> bool:
    if section.title == "The score":
        return not isinstance(section.blocks[0], Lines)
    size = len(section.blocks)
    return any((title, blocks[:size]) == section for title, blocks in sections(findings))


def _first_rows(blocks: Sequence[Block]) -> list[Block]:
    found: list[Block] = []
    for block in blocks:
        if isinstance(block, Table) and len(block.rows) > _MOST_ROWS:
            found.append(block._replace(rows=block.rows[:_MOST_ROWS]))
            found.append(audit_text.cut_note(_MOST_ROWS, len(block.rows)))
        else:
            found.append(block)
    return found


def _ranks(ranks: Ranks) -> list[Block]:
    meanings = (
        ("subset", ranks.subset, "the fewest of its rows that generate the cone"),
        ("generating", ranks.generating, "the fewest vectors that generate the cone"),
        ("cone", ranks.cone, "the fewest vectors whose cone encloses it"),
    )
    rows = [[title, between(r.lower_bound, r.k), meaning] for title, r, meaning in meanings]
    return [Table(["rank", "value", "meaning"], rows, [False, True, False])]


def _joined(parts: Sequence[Section]) -> list[Block]:
    return [block for title, blocks in parts for block in (Heading(title), *blocks)]


def _chosen(parts: Sequence[Section], title: str) -> list[Block]:
    return _joined([section for section in parts if section.title == title])


def _domain(scored: ScoredMetrics) -> list[Block]:
    direction = "Higher is better."
    if scored.lower:
        others = " and higher for the rest" if len(scored.lower) < len(scored.names) else ""
        direction = f"Lower is better for {few(scored.lower)}{others}; to fall means to get worse."
    dropped = scored.reading.dropped
    missing = f" Left out for missing values: {counted(dropped, 'row')}." if dropped else ""
    return [
        Heading("What this is about"),
        Paragraph(scored.scope() + missing),
        Paragraph(f"Metrics: {few(scored.names)}. {direction}"),
    ]


def _small_sample(scored: ScoredMetrics, dimension: int) -> list[Block]:
    if scored.domain == "finite" or not scored.reading.rows or dimension == len(scored.names):
        return []
    if len(set(map(tuple, scored.points))) > dimension + 1:
        return []
    caution = "Few rows: so few always obey some linear relations, so those used may be accidents."
    return [Headline(caution, "open")]
