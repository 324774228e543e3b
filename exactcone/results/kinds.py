"""The result that a checked certificate stands for."""

from exactcone.exact.evidence import Json
from exactcone.results.audit import Audit
from exactcone.results.cones import Containment, Decomposition, Ranks
from exactcone.results.design import Design, Designs
from exactcone.results.polyhedra import Description
from exactcone.results.result import Result


def result_of(certificate: Json) -> Result:
    """The certificate must have passed the checker."""
    kind = certificate["kind"]
    if kind == "design":
        several = len(certificate["claims"]["designs"]) > 1
        return Designs.of(certificate) if several else Design.of(certificate)
    if kind in ("reduction", "conversion"):
        return Description.of(certificate)
    if kind == "audit":
        return Audit.of(certificate)
    if kind == "ranks":
        return Ranks.of(certificate)
    return Decomposition.of(certificate) if kind == "decomposition" else Containment.of(certificate)
