"""Design and audit multi-criteria scores in exact arithmetic.

The names in ``__all__`` and those of ``exactcone.oracle`` are the public interface. They load on
first use, so that the checker runs without the solver's dependencies.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

__version__ = "0.4.0"

if TYPE_CHECKING:
    from exactcone.api.audit import audit
    from exactcone.api.checking import Checked, check, load, report
    from exactcone.api.cones import Cone, ranks
    from exactcone.api.design import design, design_all, tradeoff
    from exactcone.api.domains import Ball, Convex, Finite, Hull, Model
    from exactcone.api.incentives import incentives
    from exactcone.api.polyhedra import convert, reduce
    from exactcone.api.polyhedron import Polyhedron
    from exactcone.api.positions import positions
    from exactcone.api.recompute import recompute
    from exactcone.exact.errors import CertificateError, InputError, NoDesignError, TimeLimitError
    from exactcone.results.audit import Audit
    from exactcone.results.cones import Containment, Decomposition, Ranks
    from exactcone.results.design import Design
    from exactcone.results.designs import Designs
    from exactcone.results.incentives import Incentives
    from exactcone.results.polyhedra import Description
    from exactcone.results.positions import Positions
    from exactcone.results.recomputation import Recomputation
    from exactcone.results.result import Result

_HOMES = {
    "api.audit": ("audit",),
    "api.checking": ("Checked", "check", "load", "report"),
    "api.cones": ("Cone", "ranks"),
    "api.design": ("design", "design_all", "tradeoff"),
    "api.domains": ("Ball", "Convex", "Finite", "Hull", "Model"),
    "api.incentives": ("incentives",),
    "api.polyhedron": ("Polyhedron",),
    "api.polyhedra": ("convert", "reduce"),
    "api.positions": ("positions",),
    "api.recompute": ("recompute",),
    "exact.errors": ("CertificateError", "InputError", "NoDesignError", "TimeLimitError"),
    "results.audit": ("Audit",),
    "results.cones": ("Containment", "Decomposition", "Ranks"),
    "results.design": ("Design",),
    "results.designs": ("Designs",),
    "results.incentives": ("Incentives",),
    "results.polyhedra": ("Description",),
    "results.positions": ("Positions",),
    "results.recomputation": ("Recomputation",),
    "results.result": ("Result",),
}

__all__ = [
    "Audit", "Ball", "CertificateError", "Checked", "Cone", "Containment", "Convex",
    "Decomposition", "Description", "Design", "Designs", "Finite", "Hull", "Incentives",
    "InputError", "Model", "NoDesignError", "Polyhedron", "Positions", "Ranks", "Recomputation",
    "Result", "TimeLimitError", "audit", "check", "convert", "design", "design_all", "incentives",
    "load", "positions", "ranks", "recompute", "reduce", "report", "tradeoff",
]  # fmt: skip


def __getattr__(name: str) -> Any:
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"exactcone.{home}"), name)
    raise AttributeError(f"module 'exactcone' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
