"""A cone as its lineality space and the extreme rays of the remainder."""

from typing import Any

from exactcone.checker.cones.frame import check_frame_claims, describe
from exactcone.checker.core import reading as read
from exactcone.checker.core.reading import require


def check_decomposition(problem: Any, claims: Any, evidence: Any, version: int) -> list[str]:
    """A certificate of kind ``decomposition``."""
    rank, lineality, inside, basis, rays = read.fields(
        claims, "rank", "lineality", "lineality_rows", "basis", "rays"
    )
    frame = check_frame_claims(problem, rank, lineality, *read.fields(evidence, "frame"))
    require(
        [read.indices(each, len(frame.rows)) for each in (inside, basis, rays)]
        == [frame.lineality_rows, frame.basis, frame.rays],
        "the claimed rows are not the proven ones",
    )
    return describe(frame)
