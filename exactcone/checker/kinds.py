"""For each format version, the kinds of certificate and the function that verifies each."""

from collections.abc import Callable
from importlib import import_module
from typing import Any

_FIRST = {
    "ranks": "ranks.check_ranks",
    "decomposition": "frame.check_decomposition",
    "containment": "membership.check_containment",
    "reduction": "polyhedra.check_reduction",
    "conversion": "polyhedra.check_conversion",
    "design": "design.check_designs",
    "audit": "audit.check_audit",
}
KINDS = {1: _FIRST, 2: _FIRST | {"positions": "positions.check_positions"}}


def checker_of(version: int, kind: str) -> Callable[[Any, Any, Any, int], list[str]]:
    """The function of a certificate's problem, claims, evidence and version.

    It is loaded on demand, since start-up is most of the time that a small problem takes.
    """
    file, function = KINDS[version][kind].split(".")
    found: Callable[..., list[str]] = getattr(import_module(f"exactcone.checker.{file}"), function)
    return found
