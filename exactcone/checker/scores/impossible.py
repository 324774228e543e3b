"""That no selection of the allowed metrics keeps a promise."""

from collections.abc import Callable
from typing import Any

from exactcone.checker.core import reading as read
from exactcone.checker.core.notation import show
from exactcone.checker.core.reading import require
from exactcone.checker.scores.constraints import ScoreConstraints
from exactcone.checker.scores.domain import Domain
from exactcone.checker.scores.explaining import unexplained_clause
from exactcone.checker.scores.minimality import check_refutations, rising_clause
from exactcone.checker.scores.scatter import Scatter
from exactcone.checker.scores.words import between, within


def check_impossible(
    claim: Any,
    evidence: Any,
    domain: Domain,
    constraints: ScoreConstraints,
    scatter: Callable[[], Scatter],
) -> str:
    """The ``restriction`` is the one that was asked for. Only selections are ruled out."""
    objective, restriction, tolerance, share, lost = read.fields(
        claim, "objective", "restriction", "tolerance", "explain", "lost"
    )
    read.choice(restriction, "selection", "monotone", "linear")
    opening = f"No selection{constraints.words}"
    objective = read.choice(objective, "improvement", "optimality", "both")
    require(objective == "improvement" or not domain.incomplete, "gaps leave optimality open")
    if objective == "optimality":
        require((tolerance, share, lost) == (None, None, None), "optimality is not by degree")
        _check_never_optimal(evidence, domain, constraints)
        return f"{opening} has optimality."
    j = read.index(lost, domain.width)
    name = repr(domain.names[j])
    if share is None:
        allowed, move = domain.tolerance(tolerance), domain.move(evidence)
        require(move.change[j] < -(allowed[j] if allowed else 0), "the metric is not lost")
        require(move.falling <= constraints.forbidden, "an allowed metric falls")
        where = between(move, domain)
        return (
            f"{opening} has improvement{within(domain, allowed)}: {where} no allowed metric "
            f"falls, but {name} falls{' by more' if allowed else ''}."
        )
    require(objective == "improvement" and tolerance is None, "a share stands alone")
    (least,) = read.rationals([share])
    clause = unexplained_clause({"metric": j, "direction": evidence}, scatter(), least)
    require(clause <= constraints.forbidden, "an allowed metric may explain more")
    return f"{opening} explains {show(least)} of {name}."


def _check_never_optimal(evidence: Any, domain: Domain, constraints: ScoreConstraints) -> None:
    """On the hull, no allowed metric sees some gain. Elsewhere each selection is refuted."""
    if domain.kind.scale_free:
        clause = rising_clause(evidence, domain)
        require(clause <= constraints.forbidden, "an allowed metric rises")
    else:
        largest = len(constraints.required) + len(constraints.optional)
        check_refutations(evidence, domain, constraints, largest)
