"""For each kind of certificate, the result that it stands for."""

from typing import Any

from exactcone.exact.evidence import Json
from exactcone.results.audit import Audit
from exactcone.results.cones import Containment, Decomposition, Ranks
from exactcone.results.design import Design
from exactcone.results.designs import Designs
from exactcone.results.incentives import Incentives
from exactcone.results.polyhedra import Description
from exactcone.results.positions import Positions
from exactcone.results.recomputation import Recomputation
from exactcone.results.result import Result

RESULTS: dict[str, type[Result]] = {
    "ranks": Ranks,
    "decomposition": Decomposition,
    "containment": Containment,
    "reduction": Description,
    "conversion": Description,
    "design": Design,
    "audit": Audit,
    "positions": Positions,
    "recomputation": Recomputation,
    "incentives": Incentives,
}


def result_of(certificate: Json, **extra: Any) -> Result:
    """The certificate must have passed the checker."""
    kind = RESULTS[certificate["kind"]]
    claims = certificate["claims"]
    if kind is Design and (len(claims["designs"]) != 1 or claims.get("impossible")):
        kind = Designs
    return kind.of(certificate, **extra)
