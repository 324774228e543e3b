"""The evidence for designs, as arguments that a person can follow."""

from collections.abc import Sequence

from exactcone.documents.blocks import Block, Heading, Paragraph
from exactcone.documents.notation import counted
from exactcone.documents.shortening import left_out
from exactcone.exact.evidence import Json
from exactcone.reports.score_proof import BOUNDS, why_optimal, witnesses
from exactcone.results.design import Design, reasons
from exactcone.results.design_promises import label, least_size, tolerance_of
from exactcone.results.design_rows import evidence_of_size
from exactcone.results.metrics import ScoredMetrics

_MOST_DESIGNS = 9
_BY_PAIRS = ("falling", "colouring")
_SHARES = (
    "The certificate writes each metric as a sum of the scores, with no negative weight, plus a "
    "remainder. While no score falls, the metric falls no further than its remainder does. The "
    "checker added up the squared changes of both over all pairs of rows that count, and compared."
)
_SHARING = (
    "score must fall in each. A list of cases goes through the ways of sharing the pairs out "
    "among too few scores. In each case, the changes that one score got have a positive sum in "
    "which no score of this kind can fall."
)
_BOUNDS = BOUNDS | {
    "balance": "The certificate lists moves in which a metric falls too far. They balance each "
    "other, so that no single score falls in them all, and it takes two.",
    "colouring": "The certificate lists pairs of rows in which a metric falls too far. "
    f"Some {_SHARING}",
    "unexplained": "The certificate lists sets of metrics, each with a proof that all the others "
    "together explain too little of some metric. A selection must hold a member of each set, and "
    "a counting argument shows that no smaller one does.",
    "spectrum": "The certificate gives each metric a scale. With these, even the best possible "
    "scores of any smaller number, the principal components, explain less than is asked of the "
    "metrics taken together, and so of at least one.",
}
_CEILINGS = dict.fromkeys(
    _BOUNDS, "The certificate proves that the bound takes one score more."
) | {
    "colouring": "The certificate lists pairs of rows in which a metric falls as far as the bound. "
    f"To do better, some {_SHARING}",
    "falling": "The certificate lists changes in which a metric falls as far as the bound. To do "
    "better, a selection must hold one of the metrics that fall in each, and a list of cases shows "
    "that none of this size does.",
    "unexplained": "The certificate lists sets of metrics, each with a proof that all the others "
    "together explain less than the bound of some metric. To do better, a selection must hold a "
    "member of each set, and a list of cases shows that none of this size does.",
    "spectrum": "The certificate gives each metric a scale. With these, even the best possible "
    "scores of this number, the principal components, explain less than the bound of the metrics "
    "taken together, and so of at least one.",
}


def evidence_of(
    designs: Sequence[Design], scored: ScoredMetrics, evidence: list[Json]
) -> list[Block]:
    if len(designs) == 1:
        return _of_design(designs[0], scored, evidence[0])
    found: list[Block] = []
    told: list[list[Block]] = []
    for number, (design, each) in enumerate(
        zip(designs[:_MOST_DESIGNS], evidence, strict=False), 1
    ):
        blocks = [*reasons(design, scored), *_of_design(design, scored, each)]
        size = counted(design.k, "score")
        found.append(Heading(f"Design {number}: {size} ({label(design)}, {design.restriction})"))
        found += map(Paragraph, tolerance_of(design))
        if blocks in told:
            found.append(Paragraph(f"The argument reads as for design {told.index(blocks) + 1}."))
        else:
            found += [block for block in blocks if not isinstance(block, Heading)]
        told.append(blocks)
    return found + left_out(len(designs) - _MOST_DESIGNS)


def _of_design(design: Design, scored: ScoredMetrics, evidence: Json) -> list[Block]:
    found: list[Block] = []
    if design.explain is not None:
        found += [Heading("Why the shares hold"), Paragraph(_SHARES)]
    if design.objective != "improvement":
        found += why_optimal(evidence["optimality"], design.weights, scored)
    if best := evidence.get("best"):
        found += [Heading("Why no other design of its size beats the bound")]
        found += [Paragraph(_CEILINGS[best["by"]])]
        return found + (witnesses(best["proof"], scored) if best["by"] in _BY_PAIRS else [])
    bound, least = evidence_of_size(design), least_size(design)
    weights = " with no negative weight" if least > design.lower_bound else ""
    found += [Heading(f"Why it takes at least {counted(least, 'score')}{weights}")]
    is_required = bound["by"] == "nonempty" and design.required
    found += [
        Paragraph("Each required metric is a score." if is_required else _BOUNDS[bound["by"]])
    ]
    return found + (witnesses(bound["proof"], scored) if bound["by"] in _BY_PAIRS else [])
