"""Certificates of designs."""

from exactcone.exact.evidence import Json
from exactcone.symbolic.domains import Domain, show_weights
from exactcone.symbolic.forms import Vector, rationals, require
from exactcone.symbolic.improvement import show_improvement, show_worst_falls
from exactcone.symbolic.minimality import LowerBounds
from exactcone.symbolic.optimality import (
    show_optimality,
    show_vacuity,
)
from exactcone.symbolic.proof import Proof
from exactcone.symbolic.spans import Subspace


def read_tolerance(texts: list[str] | None) -> Vector | None:
    return None if texts is None else rationals(texts)


def directions(domain: Domain) -> Subspace:
    negated = ", negated where lower is better" if -1 in domain.signs else ""
    return Subspace(domain.hull, f"the hull's directions, with an entry for each metric{negated}")


def designs(proof: Proof, problem: Json, claims: Json, evidence: Json) -> Subspace | None:
    if problem.get("fills") or problem.get("constraints"):
        proof.heading("Designs with filled gaps or constraints")
        proof.pass_over()
        return None
    domain = Domain(problem)
    domain.introduce(proof)
    domain.show_hull(proof, evidence["hull"])
    require(claims["dimension"] == domain.hull.rank, "the dimension is not the one claimed")
    bounds = LowerBounds(proof, domain, evidence["frame"])
    several = len(claims["designs"]) > 1
    for i, (claim, given) in enumerate(zip(claims["designs"], evidence["designs"], strict=True), 1):
        title = f"Design {i}" if several else "The design"
        if "explain" in claim:
            proof.heading(f"{title} (explained shares; {claim['restriction']})")
            proof.pass_over()
        else:
            show_design(proof, title, claim, given, domain, bounds)
        if claim.get("best"):
            proof.heading(f"{title}: what no other design of its size can beat")
            proof.pass_over()
    if claims.get("neighbours") or claims.get("impossible"):
        proof.heading("The claims about other designs")
        proof.pass_over()
    return directions(domain)


def show_design(
    proof: Proof, title: str, claim: Json, evidence: Json, domain: Domain, bounds: LowerBounds
) -> None:
    objective, restriction = claim["objective"], claim["restriction"]
    proof.heading(f"{title} ({objective}; {restriction})")
    score, tolerance = (
        show_weights(proof, domain, claim["weights"]),
        read_tolerance(claim["tolerance"]),
    )
    met = {"selection": score.is_selection, "monotone": score.is_nonnegative, "linear": True}
    require(met[restriction], f"the weights break the restriction to {restriction}")
    if tolerance and domain.kind.compares_rows:
        falls = show_worst_falls(proof, claim["max_drop"], evidence["improvement"], score)
        require(
            all(f.within(t) for f, t in zip(falls, tolerance, strict=True)), "a fall is too far"
        )
    elif objective != "optimality":
        most = show_improvement(proof, evidence["improvement"], score, tolerance)
        require(most == read_tolerance(claim["max_drop"]), "the falls are not those claimed")
    if objective != "improvement":
        show_optimality(proof, evidence["optimality"], score)
    show_vacuity(proof, claim["vacuous"], evidence["vacuous"], score)
    proof.heading(f"{title}: its lower bound")
    bounds.show(claim, evidence["lower_bound"], tolerance)
