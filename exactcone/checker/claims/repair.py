"""The metrics that mend a score, and that no fewer would."""

from typing import Any

from exactcone.checker.claims.audited import Audited
from exactcone.checker.cones.frame import check_frame
from exactcone.checker.cones.subset import check_subset_bound
from exactcone.checker.core import reading as read
from exactcone.checker.core.notation import counted
from exactcone.checker.core.reading import require
from exactcone.checker.scores.improvement import check_improvement
from exactcone.checker.scores.minimality import check_additions_bound
from exactcone.checker.scores.words import within


def check_claim(claim: Any, evidence: Any, audited: Audited) -> list[str]:
    score, tolerance, domain = audited.score, audited.tolerance, audited.score.domain
    with read.within("repair"):
        added, bound = read.fields(claim, "added", "lower_bound")
        added, bound = read.indices(added, domain.width), read.count(bound)
        improvement, proof = read.fields(evidence, "improvement", "lower_bound")
        check_improvement(improvement, score.with_metrics(added), tolerance)
        if domain.kind.compares_rows or tolerance is not None:
            check_additions_bound(proof, score, tolerance, bound)
        else:
            # Improvement holds just when the scores generate the cone of scores and metrics.
            structure, summands = read.fields(proof, "frame", "summands")
            frame = check_frame(structure, score.rows + domain.hull.rows, domain.hull.span.rank)
            proven = check_subset_bound(summands, frame, given=len(score.rows))
            require(bound == proven, "the claimed bound is not the proven one")
    names = ", ".join(repr(domain.names[j]) for j in added) or "none"
    return [
        f"Adding {counted(len(added), 'metric')} to the score makes improvement hold"
        f"{within(domain, tolerance)}: {names}. It takes at least {bound}."
    ]
