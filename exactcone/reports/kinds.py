"""For each kind of certificate, the result that it stands for and the report on that."""

from collections.abc import Callable

from exactcone.exact.evidence import Json
from exactcone.reports import audit, cones, designs, polyhedra, positions, recomputation
from exactcone.reports.overview import Contents
from exactcone.results.audit import Audit
from exactcone.results.cones import Containment, Decomposition, Ranks
from exactcone.results.design import Design
from exactcone.results.designs import Designs
from exactcone.results.polyhedra import Description
from exactcone.results.positions import Positions
from exactcone.results.recomputation import Recomputation


def _designs(certificate: Json) -> Contents:
    several = len(certificate["claims"]["designs"]) > 1
    return designs.contents(Designs.of(certificate) if several else Design.of(certificate))


# The certificate must have passed the checker.
KINDS: dict[str, Callable[[Json], Contents]] = {
    "ranks": lambda certificate: cones.contents(Ranks.of(certificate)),
    "decomposition": lambda certificate: cones.contents(Decomposition.of(certificate)),
    "containment": lambda certificate: cones.contents(Containment.of(certificate)),
    "reduction": lambda certificate: polyhedra.contents(Description.of(certificate)),
    "conversion": lambda certificate: polyhedra.contents(Description.of(certificate)),
    "design": _designs,
    "audit": lambda certificate: audit.contents(Audit.of(certificate)),
    "positions": lambda certificate: positions.contents(Positions.of(certificate)),
    "recomputation": lambda certificate: recomputation.contents(Recomputation.of(certificate)),
}
