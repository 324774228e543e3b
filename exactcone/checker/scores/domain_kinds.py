"""The kinds of domain, and what decides a claim on each. Every layer asks this one table."""

from typing import NamedTuple


class DomainKind(NamedTuple):
    """``sets`` names the ways in which a certificate may give the feasible set."""

    name: str
    sets: tuple[str, ...]
    # Claims are decided by comparing a table's rows, and not by cones.
    compares_rows: bool = False
    # The set is one polyhedron, over which linear programs give bounds.
    has_faces: bool = False
    # The set is the Euclidean ball, whose extreme points can be irrational.
    is_round: bool = False
    # A verdict is about every set inside an affine hull, so a fall has no size.
    scale_free: bool = False
    # Pairs count in one direction only, so no row is best.
    one_way: bool = False

    def __str__(self) -> str:
        return self.name


HULL = DomainKind("hull", ("points", "rays", "constraints", "ball"), scale_free=True)
CONVEX = DomainKind("convex", ("points", "rays", "constraints"), has_faces=True)
FINITE = DomainKind("finite", ("points",), compares_rows=True)
MOVES = DomainKind("moves", ("points",), compares_rows=True, one_way=True)
BALL = DomainKind("ball", ("ball",), is_round=True)

DOMAIN_KINDS = {kind.name: kind for kind in (BALL, CONVEX, HULL, FINITE, MOVES)}
