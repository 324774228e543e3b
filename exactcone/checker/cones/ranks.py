"""The subset rank, the generating rank and the cone rank, with matrices that attain them."""

from typing import Any

from exactcone.checker.cones.frame import check_frame_claims, describe
from exactcone.checker.cones.membership import check_combinations
from exactcone.checker.cones.subset import check_subset_bound
from exactcone.checker.core import reading as read
from exactcone.checker.core.arithmetic import read_rows
from exactcone.checker.core.reading import require


def check_ranks(problem: Any, claims: Any, evidence: Any, version: int) -> list[str]:
    """A certificate of kind ``ranks``."""
    rank, lineality, subset, bound, generating, enclosing = read.fields(
        claims, "rank", "lineality", "subset", "subset_lower_bound", "generating", "cone"
    )
    structure, summands, by_subset, by_generating, inside, by_enclosing = read.fields(
        evidence, "frame", "summands", "subset", "generating", "generating_inside", "cone"
    )
    frame = check_frame_claims(problem, rank, lineality, structure)
    generators = [frame.rows[i] for i in frame.cycle + frame.rays]

    with read.within("subset rank"):
        subset = read.indices(subset, len(frame.rows))
        check_combinations(by_subset, generators, [frame.rows[i] for i in subset])
        require(read.count(bound) == check_subset_bound(summands, frame), "the bound is not proven")
    with read.within("generating rank"):
        generating = read_rows(generating, frame.width)
        check_combinations(by_generating, generators, generating)
        check_combinations(inside, generating, generators)
        require(len(generating) == frame.generating_rank, "fewer vectors would do")
    with read.within("cone rank"):
        enclosing = read_rows(enclosing, frame.width)
        check_combinations(by_enclosing, generators, enclosing)
        require(len(enclosing) == frame.cone_rank, "fewer vectors would do")

    size = f"{bound}" if bound == len(subset) else f"between {bound} and {len(subset)}"
    return [
        *describe(frame),
        f"The subset rank is {size}; the listed rows generate the cone.",
        f"The generating rank is {len(generating)}; the listed vectors generate the cone.",
        f"The cone rank is {len(enclosing)}; the listed vectors enclose the cone.",
    ]
