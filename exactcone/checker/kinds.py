"""For each format version, the kinds of certificate and the function that verifies each."""

from collections.abc import Callable
from importlib import import_module
from typing import Any

_FIRST = {
    "ranks": "cones.ranks.check_ranks",
    "decomposition": "cones.decomposition.check_decomposition",
    "containment": "cones.containment.check_containment",
    "reduction": "polyhedra.reduction.check_reduction",
    "conversion": "polyhedra.conversion.check_conversion",
    "design": "scores.design.check_designs",
    "audit": "claims.audit.check_audit",
}
_SECOND = _FIRST | {"positions": "positions.ranges.check_positions"}
_THIRD = _SECOND | {"recomputation": "formulas.index.check_recomputation"}
_FOURTH = _THIRD | {"incentives": "formulas.incentives.check_incentives"}
KINDS = {1: _FIRST, 2: _SECOND, 3: _THIRD, 4: _FOURTH}


def checker_of(version: int, kind: str) -> Callable[[Any, Any, Any, int], list[str]]:
    """The function of a certificate's problem, claims, evidence and version.

    It is loaded on demand, since start-up is most of the time that a small problem takes.
    """
    file, function = KINDS[version][kind].rsplit(".", 1)
    found: Callable[..., list[str]] = getattr(import_module(f"exactcone.checker.{file}"), function)
    return found
