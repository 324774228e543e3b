"""For each kind of certificate, the report on its result."""

from collections.abc import Callable
from typing import Any

from exactcone.exact.evidence import Json
from exactcone.reports import audit, cones, designs, incentives, polyhedra, positions, recomputation
from exactcone.reports.overview import Contents
from exactcone.results.designs import with_estimates
from exactcone.results.kinds import result_of

KINDS: dict[str, Callable[[Any], Contents]] = {
    "ranks": cones.contents,
    "decomposition": cones.contents,
    "containment": cones.contents,
    "reduction": polyhedra.contents,
    "conversion": polyhedra.contents,
    "design": designs.contents,
    "audit": audit.contents,
    "positions": positions.contents,
    "recomputation": recomputation.contents,
    "incentives": incentives.contents,
}


def contents_of(certificate: Json, solved: object = None) -> Contents:
    """The certificate must have passed the checker. A ``solved`` design adds its estimates."""
    return KINDS[certificate["kind"]](with_estimates(result_of(certificate), solved))
