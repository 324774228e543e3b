"""A second pass over a certificate, in sympy, that writes out the proof.

It reads the JSON as docs/specification/ says, and computes nothing with the checker's or the
solver's code. Where a claim rests on a search and not on an identity, it says so.
"""

from collections.abc import Callable

from exactcone.exact.errors import CertificateError
from exactcone.exact.evidence import Json
from exactcone.symbolic import audit, cones, designs, polyhedra
from exactcone.symbolic.forms import Subspace
from exactcone.symbolic.orthonormal import show_orthonormal
from exactcone.symbolic.proof import Proof


def _not_covered(proof: Proof, problem: Json, claims: Json, evidence: Json) -> None:
    proof.heading("The certificate's claim")
    proof.pass_over()


KINDS: dict[str, Callable[[Proof, Json, Json, Json], Subspace | None]] = {
    "containment": cones.containment,
    "decomposition": cones.decomposition,
    "ranks": cones.ranks,
    "reduction": polyhedra.reduction,
    "conversion": polyhedra.conversion,
    "design": designs.designs,
    "audit": audit.audit,
    "positions": _not_covered,
    "recomputation": _not_covered,
    "incentives": _not_covered,
}


def prove(certificate: Json, *, latex: bool = False, orthonormal: bool = False) -> str:
    """The proof of a well-formed certificate, as text or as a LaTeX document.

    It raises ``CertificateError`` if an identity or a sign fails.
    """
    kind = certificate["kind"]
    proof = Proof(f"Symbolic proof of the {kind} certificate")
    try:
        subspace = KINDS[kind](
            proof, certificate["problem"], certificate["claims"], certificate["evidence"]
        )
        if orthonormal:
            show_orthonormal(proof, subspace)
    except CertificateError as error:
        raise CertificateError(f"symbolic check: {proof.place}: {error}") from None
    proof.conclude()
    return proof.as_latex() if latex else proof.as_text()
