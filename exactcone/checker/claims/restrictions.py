"""Whether a given score is a selection, and whether it is linear."""

from typing import Any

from exactcone.checker.claims.audited import Audited
from exactcone.checker.cones.span import check_span
from exactcone.checker.core import reading as read
from exactcone.checker.core.reading import require
from exactcone.checker.scores.regions import Generated


def check_claim(claim: Any, evidence: Any, audited: Audited) -> list[str]:
    score, monotone = audited.score, audited.proven["monotone"]["verdict"] == "holds"
    with read.within("restrictions"):
        if score.published is None:
            read.absent(evidence)
            selection, linear = score.is_selection(), True
        else:
            selection, linear = _of_published(evidence, score.domain.table, score.published)
        proven = {"selection": selection, "monotone": linear and monotone, "linear": linear}
        claimed = [read.flag(each) for each in read.fields(claim, *proven)]
        require(claimed == list(proven.values()), "a claimed restriction is wrong")
    words = (f"{name} {'yes' if met else 'no'}" for name, met in proven.items())
    shift = ", up to an added constant" if score.published else ""
    return [f"Restrictions met{shift}: {', '.join(words)}."]


def _of_published(evidence: Any, table: Generated, published: Generated) -> tuple[bool, bool]:
    """Up to a constant: is each column one of the metrics, and is each a sum of multiples?"""
    columns = [*table.columns, *published.columns]
    denominators = [*table.denominators, *published.denominators]
    rows = Generated(columns, denominators, []).rows()
    span = check_span(evidence, rows, len(columns), denominators, table.points)
    d, z = table.width, span.basis()
    extra = [t for t, j in enumerate(span.free) if j >= d]
    require(not any(row[t] for row in z[:d] for t in extra), "a metric is written by a score")
    return all(row in z[:d] for row in z[d:]), not extra
