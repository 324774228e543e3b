"""Arguments that designs and audits share, written so that a person can follow them."""

from collections.abc import Sequence

from exactcone.documents.blocks import Block, Heading, Lines, Paragraph
from exactcone.documents.notation import counted, formula, name
from exactcone.documents.shortening import left_out
from exactcone.exact.evidence import Json
from exactcone.exact.numbers import Vector
from exactcone.results.combinations import rescaled, stretch
from exactcone.results.design_rows import pairs_table
from exactcone.results.metrics import ScoredMetrics

_MOST_WITNESSES = 20
BOUNDS = {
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


def changes(scored: ScoredMetrics) -> list[str]:
    """Each metric's gain: its change, negated where lower is better."""
    rows = zip(scored.names, scored.signs, strict=True)
    return [f"Δ{name(metric)}" if sign > 0 else f"(-Δ{name(metric)})" for metric, sign in rows]


def why_optimal(
    evidence: Json | None, weights: Sequence[Vector], scored: ScoredMetrics
) -> list[Block]:
    identities: list[Block] = []
    if scored.kind.compares_rows:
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
    gains = changes(scored)
    return [
        f"Δ{title} = {formula(zip(row, gains, strict=True))}"
        for title, row in zip(scored.score_titles(len(rows)), rows, strict=True)
    ]


def witnesses(proof: Json, scored: ScoredMetrics) -> list[Block]:
    """On a table, the pairs of rows behind a lower bound."""
    if not scored.kind.compares_rows or not proof["witnesses"]:
        return []
    table = pairs_table(proof["witnesses"][:_MOST_WITNESSES], scored)
    return [table, *left_out(len(proof["witnesses"]) - _MOST_WITNESSES)]
