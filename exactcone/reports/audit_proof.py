"""The evidence for an audit, as arguments that a person can follow."""

from collections.abc import Sequence

from exactcone.checker.core.reading import sparse
from exactcone.documents.blocks import Block, Heading, Lines, Paragraph
from exactcone.documents.notation import counted, formula
from exactcone.exact.evidence import Json
from exactcone.exact.numbers import Vector
from exactcone.reports.score_proof import BOUNDS, changes, why_optimal, witnesses
from exactcone.results.audit import Audit
from exactcone.results.combinations import rescaled, stretch
from exactcone.results.metrics import ScoredMetrics
from exactcone.results.result import fractions


def evidence_of(audit: Audit, scored: ScoredMetrics) -> list[Block]:
    evidence, weights = audit.certificate["evidence"], audit.weights or ()
    found: list[Block] = []
    if audit.improvement and not scored.incomplete:
        found += [Heading("Why no metric falls further")]
        found += _falls(evidence["improvement"]["worst_falls"], weights, scored)
    if audit.optimality and audit.optimality.verdict == "holds":
        found += why_optimal(evidence["optimality"], weights, scored)
    elif audit.optimality and audit.optimality.verdict == "fails":
        found += _best(evidence["optimality"]["best"], audit.k, scored)
    if audit.repair and "witnesses" in (bound := evidence["repair"]["lower_bound"]):
        added = counted(audit.repair.lower_bound, "more metric")
        found += [Heading(f"Why it takes at least {added}"), Paragraph(BOUNDS["falling"])]
        found += witnesses(bound, scored)
    return found


def _falls(evidence: list[Json], weights: Sequence[Vector], scored: ScoredMetrics) -> list[Block]:
    if scored.kind.compares_rows:
        count = len(scored.points)
        return [
            Paragraph(
                f"The certificate holds all {counted(count, 'row')}. The checker compared every "
                "pair of them that counts, in exact arithmetic, and found the "
                "counts and the worst falls again."
            )
        ]
    titles = [f"Δ{title}" for title in scored.score_titles(len(weights))]
    images, lines = scored.images(weights), []
    stretches = list(map(stretch, images))
    for gain, z, each in zip(changes(scored), scored.basis, evidence, strict=True):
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


def _best(evidence: Json | None, k: int, scored: ScoredMetrics) -> list[Block]:
    if evidence is not None:
        total = formula(zip(fractions(evidence["weights"]), scored.score_titles(k), strict=True))
        why = f"No point of the domain has a higher {total}, so none beats it by the scores."
    elif scored.kind.compares_rows:
        why = "The checker compared it with every other row that counts."
    else:
        why = "These two may be the only points, and the second does not beat it by the scores."
    return [
        Heading("Why the first point of the counterexample is best by the scores"),
        Paragraph(why),
    ]
