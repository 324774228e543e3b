"""Certificates of audits."""

from collections.abc import Callable
from typing import Any, NamedTuple

from exactcone.documents import notation
from exactcone.documents.notation import counted
from exactcone.exact.evidence import Json
from exactcone.symbolic.cones import show_frame, show_subset_bound
from exactcone.symbolic.designs import LowerBounds, directions, read_tolerance, show_design
from exactcone.symbolic.domains import (
    Domain,
    Score,
    falls_beyond,
    require_claimed,
    require_no_fall,
    show_move,
    show_weights,
)
from exactcone.symbolic.forms import (
    Form,
    Subspace,
    Vector,
    minus,
    rationals,
    require,
    rises,
    span_of,
)
from exactcone.symbolic.improvement import Fall, show_improvement, show_worst_falls
from exactcone.symbolic.optimality import not_optimal, show_monotone, show_optimality, show_vacuity
from exactcone.symbolic.proof import SCAN, TREE, Proof, join, linear, name


class Audited(NamedTuple):
    score: Score
    tolerance: Vector | None
    frame: Any


def audit(proof: Proof, problem: Json, claims: Json, evidence: Json) -> Subspace | None:
    domain, tolerance = Domain(problem["metrics"]), read_tolerance(problem["tolerance"])
    domain.introduce(proof)
    if any(None in point for point in problem["metrics"]["set"].get("points", [])):
        proof.heading("A table with gaps")
        proof.pass_over()
        return None
    if not domain.kind.compares_rows:
        domain.show_hull(proof, evidence["hull"])
    proof.heading("The audited score")
    score = _audited(proof, domain, problem["score"], claims, evidence["restrictions"])
    audited = Audited(score, tolerance, evidence["frame"])
    for key, show in CLAIMS.items():
        if claims.get(key):
            show(proof, claims[key], evidence[key], audited)
    for key in claims:
        if claims[key] is not None and key not in (*CLAIMS, "restrictions"):
            proof.heading(f"The claim {key!r}")
            proof.pass_over()
    return None if domain.kind.compares_rows else directions(domain)


def _audited(proof: Proof, domain: Domain, given: Json, claims: Json, evidence: Any) -> Score:
    if "weights" in given:
        score = show_weights(proof, domain, given["weights"])
        selection, is_linear = score.is_selection, True
    else:
        score, selection, is_linear = _published(proof, domain, given, evidence)
    monotone = is_linear and claims["monotone"]["verdict"] == "holds"
    met = {"selection": selection, "monotone": monotone, "linear": is_linear}
    require(claims["restrictions"] == met, "the restrictions that it meets are not those claimed")
    return score


def _published(
    proof: Proof, domain: Domain, given: Json, evidence: Json
) -> tuple[Score, bool, bool]:
    """The score, whether it is a selection, and whether it is linear."""
    d, listed = domain.width, [rationals(row) for row in given["values"]]
    columns = tuple(
        Form(join("Δ", name(title)), [row[i] for row in listed])
        for i, title in enumerate(given["columns"])
    )
    rows = [point + extra for point, extra in zip(domain.table.points, listed, strict=True)]
    span = span_of(evidence, [minus(row, rows[0]) for row in rows], d + len(columns))
    own = [t for t, j in enumerate(span.columns) if j >= d]
    require(not any(z[t] for z in span.Z[:d] for t in own), "a metric is written by a score")
    proof.say(f"The score is {notation.names(given['columns'])}, as published.")
    if own:
        proof.say("A nonzero minor shows that it is no linear function of the metrics.")
    else:
        proof.say("It is linear, as between any two rows:")
        free = [domain.metrics.rows[j] for j in span.columns]
        for column, z in zip(columns, span.Z[d:], strict=True):
            terms = ((x * metric.sign, metric.label) for x, metric in zip(z, free, strict=True))
            proof.show(join(column.label, " = ", linear(terms)))
    return Score(domain, [], columns), all(z in span.Z[:d] for z in span.Z[d:]), not own


def _improvement(proof: Proof, claim: Json, evidence: Json, audited: Audited) -> None:
    score, tolerance, _ = audited
    domain, beyond = score.domain, " beyond its tolerance" if tolerance else ""
    proof.heading("Improvement")
    falls = show_worst_falls(proof, claim["worst_falls"], evidence["worst_falls"], score)
    if claim["verdict"] == "fails":
        move = domain.move(evidence["pair"])
        require_claimed(claim, move, domain)
        require_no_fall(score.change(move), "score")
        require(falls_beyond(move.change, tolerance), f"no metric falls{beyond}")
        proof.say(f"Improvement fails. Here no score falls, but a metric does{beyond}:")
        show_move(proof, score, move)
    else:
        allowed = tolerance or [0] * domain.width
        require(all(map(Fall.within, falls, allowed)), f"a metric falls{beyond}")
        if domain.kind.compares_rows:
            proof.omit("that improvement holds", SCAN)
        else:
            proof.say(f"No metric can fall{beyond}, so improvement holds.")
    if claim["counts"]:
        proof.omit("the counts of pairs", SCAN)


def _optimality(proof: Proof, claim: Json, evidence: Any, audited: Audited) -> None:
    score = audited.score
    domain = score.domain
    proof.heading("Optimality")
    if claim["verdict"] == "holds":
        show_optimality(proof, evidence, score)
    elif claim["verdict"] == "fails":
        move, reasons = not_optimal(evidence, score)
        require_claimed(claim, move, domain)
        scale = ", once both are divided by the first one's length" if domain.kind.is_round else ""
        proof.say(f"The second of these points dominates the first{scale}:")
        show_move(proof, score, move)
        if reasons:
            proof.say("Yet the first is best by the score, so optimality fails:")
            proof.show(*reasons)
        else:
            proof.omit("that the first is best by the score, and so that optimality fails", SCAN)
    else:
        proof.say("The certificate leaves optimality undecided.")
    if claim["counts"]:
        moves = [domain.move(pair) for pair in claim["counts"]["dominated"]]
        require(all(rises(move.change) for move in moves), "a listed row is not dominated")
        if moves:
            proof.say(
                f"Substitution confirms a better row for the {counted(len(moves), 'row')} listed."
            )
        proof.omit("the counts of best rows", SCAN)


def _monotonicity(proof: Proof, claim: Json, evidence: Any, audited: Audited) -> None:
    score = audited.score
    proof.heading("Monotonicity")
    if claim.get("inversions"):
        proof.omit("the number of inversions, and which are the worst", SCAN)
    if claim["verdict"] == "holds":
        show_monotone(proof, evidence, score)
        return
    move = score.domain.move(evidence)
    require_claimed(claim, move, score.domain)
    require_no_fall(move.change, "metric")
    require(falls_beyond(score.change(move), None), "no score falls")
    proof.say("Monotonicity fails. Here no metric falls, but a score does:")
    show_move(proof, score, move)


def _repair(proof: Proof, claim: Json, evidence: Json, audited: Audited) -> None:
    score, tolerance, _ = audited
    domain, bound = score.domain, claim["lower_bound"]
    proof.heading("The repair")
    proof.say(f"The score is joined by {notation.names(domain.names[j] for j in claim['added'])}.")
    show_improvement(proof, evidence["improvement"], score.with_metrics(claim["added"]), tolerance)
    if domain.kind.compares_rows or tolerance:
        proof.omit(f"that it takes at least {counted(bound, 'metric')}", TREE)
        return
    proof.say("Any repair must generate the cone of the scores' and the metrics' changes.")
    given, rows = evidence["lower_bound"], score.on_hull + domain.metrics.on_hull
    frame = show_frame(proof, given["frame"], rows, domain.hull.rank, "Δt")
    show_subset_bound(proof, given["summands"], frame, bound, len(score.rows))


def _vacuity(proof: Proof, claim: list[str], evidence: Json, audited: Audited) -> None:
    show_vacuity(proof, claim, evidence, audited.score)


def _comparison(proof: Proof, claim: Json, evidence: Json, audited: Audited) -> None:
    domain = audited.score.domain
    bounds = LowerBounds(proof, domain, audited.frame)
    show_design(proof, "A design to compare", claim, evidence, domain, bounds)


# The restrictions are shown with the score. Of any other claim, the proof says it is not shown.
CLAIMS: dict[str, Callable[[Proof, Any, Any, Audited], None]] = {
    "vacuous": _vacuity,
    "improvement": _improvement,
    "optimality": _optimality,
    "monotone": _monotonicity,
    "repair": _repair,
    "design": _comparison,
}
