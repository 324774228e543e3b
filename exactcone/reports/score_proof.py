"""The evidence for a design or an audit, as identities and arguments that a person can follow."""

from collections.abc import Sequence

from exactcone.checker.reading import sparse
from exactcone.documents.blocks import Block, Heading, Lines, Paragraph, Table
from exactcone.documents.notation import counted, formula, name, names
from exactcone.documents.shortening import left_out
from exactcone.exact.evidence import Json
from exactcone.exact.numbers import Vector
from exactcone.results import design_text
from exactcone.results.audit import Audit
from exactcone.results.combinations import rescaled, stretch
from exactcone.results.design import Design
from exactcone.results.metrics import ScoredMetrics
from exactcone.results.result import fractions

_MOST_DESIGNS = 9
_MOST_WITNESSES = 20
_BOUNDS = {
    "nonempty": "A score has at least one row, unless no metric varies.",
    "cone": "Each metric must be a sum of the scores with no negative weight. The certificate "
    "shows which metrics are no such sum of the others, each by a change that separates it from "
    "them; from these and the dimension, the least number of scores follows.",
    "incomparable": "There are two points, each worse than the other in some metric by more than "
    "is allowed. A single score does not fall in one of the two directions, so it takes two.",
    "width": "The domain is wider than the tolerance in so many independent directions that fewer "
    "scores would all stay level along a change in which some metric falls too far.",
    "falling": "The certificate lists changes in which a metric falls too far. A selection must "
    "hold one of the metrics that fall in each, and a counting argument shows that no smaller "
    "one does.",
    "rising": "The certificate lists changes in which no metric falls and some rise. A selection "
    "must hold one of the metrics that rise in each, and a counting argument shows that no "
    "smaller one does.",
    "refutations": "For every smaller selection, the certificate holds a point that is best by "
    "that selection, and another that beats it in the metrics.",
}


def of_designs(
    designs: Sequence[Design], scored: ScoredMetrics, evidence: list[Json]
) -> list[Block]:
    if len(designs) == 1:
        return _of_design(designs[0], scored, evidence[0])
    found: list[Block] = []
    told: list[list[Block]] = []
    for number, (design, each) in enumerate(
        zip(designs[:_MOST_DESIGNS], evidence, strict=False), 1
    ):
        blocks = [*design_text.reasons(design, scored), *_of_design(design, scored, each)]
        size = counted(design.k, "score")
        found.append(Heading(f"Design {number}: {size} ({design.objective}, {design.restriction})"))
        if blocks in told:
            found.append(Paragraph(f"The argument reads as for design {told.index(blocks) + 1}."))
        else:
            found += [block for block in blocks if not isinstance(block, Heading)]
        told.append(blocks)
    return found + left_out(len(designs) - _MOST_DESIGNS)


def _of_design(design: Design, scored: ScoredMetrics, evidence: Json) -> list[Block]:
    found: list[Block] = []
    if design.objective != "improvement":
        found += _optimality(evidence["optimality"], design.weights, scored)
    bound = evidence["lower_bound"]
    found += [Heading(f"Why it takes at least {counted(design.lower_bound, 'score')}")]
    found += [Paragraph(_BOUNDS[bound["by"]])]
    return found + (_witnesses(bound["proof"], scored) if bound["by"] == "falling" else [])


def of_audit(audit: Audit, scored: ScoredMetrics) -> list[Block]:
    evidence, weights = audit.certificate["evidence"], audit.weights or ()
    found: list[Block] = []
    if audit.improvement:
        found += [Heading("Why no metric falls further")]
        found += _falls(evidence["improvement"]["worst_falls"], weights, scored)
    if audit.optimality and audit.optimality.verdict == "holds":
        found += _optimality(evidence["optimality"], weights, scored)
    elif audit.optimality and audit.optimality.verdict == "fails":
        found += _best(evidence["optimality"]["best"], audit.k, scored)
    if audit.repair and "witnesses" in (bound := evidence["repair"]["lower_bound"]):
        added = counted(audit.repair.lower_bound, "more metric")
        found += [Heading(f"Why it takes at least {added}"), Paragraph(_BOUNDS["falling"])]
        found += _witnesses(bound, scored)
    return found


def _changes(scored: ScoredMetrics) -> list[str]:
    """Each metric's gain: its change, negated where lower is better."""
    rows = zip(scored.names, scored.signs, strict=True)
    return [f"Δ{name(metric)}" if sign > 0 else f"(-Δ{name(metric)})" for metric, sign in rows]


def _falls(evidence: list[Json], weights: Sequence[Vector], scored: ScoredMetrics) -> list[Block]:
    if scored.domain == "finite":
        count = len(scored.points)
        return [
            Paragraph(
                f"The certificate holds all {counted(count, 'row')}. The checker compared all "
                f"{counted(count * (count - 1), 'ordered pair')} of them in exact arithmetic, and "
                "found the counts and the worst falls again."
            )
        ]
    titles = [f"Δ{title}" for title in scored.score_titles(len(weights))]
    images, lines = scored.images(weights), []
    stretches = list(map(stretch, images))
    for gain, z, each in zip(_changes(scored), scored.basis, evidence, strict=True):
        if "combination" in each:
            b = rescaled(each["combination"], images, z, stretches)
            lines.append(f"{gain} = {formula(zip(b, titles, strict=True))}")
        elif "multipliers" in each:
            terms = [(w, titles[t]) for t, w in sparse(each["multipliers"], len(titles)).items()]
            total = f"{formula(terms)} + " if terms else ""
            lines.append(f"{gain} = {total}a rest of at most its worst fall")
        else:
            lines.append(f"{gain} falls without bound along a change that lowers no score")
    lead = (
        "A change (Δ) that is a sum of the scores' changes, with no negative weight, cannot fall:"
    )
    return [Paragraph(lead), Lines(lines)]


def _optimality(
    evidence: Json | None, weights: Sequence[Vector], scored: ScoredMetrics
) -> list[Block]:
    identities: list[Block] = []
    if scored.domain == "finite":
        why = (
            "The checker found the rows that are best by the scores; none is beaten in the metrics."
        )
    elif evidence is None:
        why = (
            "No score has a weight against any metric. On the ball, a point that is best by such "
            "scores lies on the sphere where no metric can rise unless another falls."
        )
    elif "tree" in evidence:
        cases = counted(sum("branch" not in node for node in evidence["tree"]), "case")
        why = (
            f"The certificate splits the domain by its faces into {cases}. In each, either no "
            "point is best by the scores, or a bound shows that none is beaten in the metrics."
        )
    else:
        why = (
            "Each score's change is a sum of the metrics' changes with no negative weight, and the "
            "certificate shows that no metric can rise, with none falling, while all scores stay "
            "level. So what beats a point in the metrics also beats it by the scores."
        )
        identities.append(Lines(_monotone(evidence["monotone"], weights, scored)))
    return [Heading("Why optimality holds"), Paragraph(why), *identities]


def _monotone(
    evidence: list[Json] | None, weights: Sequence[Vector], scored: ScoredMetrics
) -> list[str]:
    rows = [scored.oriented(row) for row in weights]
    if evidence is not None:
        stretches = list(map(stretch, scored.basis))
        proofs = zip(evidence, scored.images(weights), strict=True)
        rows = [rescaled(each, scored.basis, v, stretches) for each, v in proofs]
    gains = _changes(scored)
    return [
        f"Δ{title} = {formula(zip(row, gains, strict=True))}"
        for title, row in zip(scored.score_titles(len(rows)), rows, strict=True)
    ]


def _best(evidence: Json | None, k: int, scored: ScoredMetrics) -> list[Block]:
    if evidence is not None:
        total = formula(zip(fractions(evidence["weights"]), scored.score_titles(k), strict=True))
        why = f"No point of the domain has a higher {total}, so none beats it by the scores."
    elif scored.domain == "finite":
        why = "The checker compared it with every other row."
    else:
        why = "These two may be the only points, and the second does not beat it by the scores."
    return [
        Heading("Why the first point of the counterexample is best by the scores"),
        Paragraph(why),
    ]


def _witnesses(proof: Json, scored: ScoredMetrics) -> list[Block]:
    """On a table, the pairs of rows behind a lower bound."""
    if scored.domain != "finite" or not proof["witnesses"]:
        return []
    rows = []
    for pair in proof["witnesses"][:_MOST_WITNESSES]:
        ends = pair["from"], pair["to"]
        start, end = (scored.oriented(fractions(scored.points[i])) for i in ends)
        falling = (m for m, a, b in zip(scored.names, start, end, strict=True) if b < a)
        rows.append([*map(scored.label, ends), names(falling)])
    table = Table(["from", "to", "metrics that fall"], rows, [False] * 3)
    return [table, *left_out(len(proof["witnesses"]) - _MOST_WITNESSES)]
