"""The best design of each size: all of them as a trade-off, or one with its neighbours."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import Any, NamedTuple

from exactcone.exact.numbers import show
from exactcone.exact.run import Progress, Run
from exactcone.scores.design.bounds import Bound
from exactcone.scores.design.designer import Drafts
from exactcone.scores.shapes import BestClaim, ClaimDraft

STAGE, FOLDS = "trade-off", "folds"


class Ceiling(NamedTuple):
    """A ``figure`` that no design of some size can beat. A perfect one needs no ``bound``."""

    figure: Fraction
    bound: Bound | None


class Step(NamedTuple):
    """A design that has been found. Its proofs are drafted only if it is to be shown."""

    size: int
    draft: Callable[[], ClaimDraft[Any, Any]]


def with_best(
    draft: ClaimDraft[Any, Any], size: int, ceiling: Ceiling | None
) -> ClaimDraft[Any, Any]:
    """The design, with the claim of what no other of the size can beat."""
    claim: BestClaim = {"scores": size, "bound": ceiling and show(ceiling.figure)}
    evidence = ceiling.bound.evidence if ceiling and ceiling.bound else None
    return ClaimDraft({**draft.claim, "best": claim}, {**draft.evidence, "best": evidence})


def whole_curve(steps: Iterable[Step], run: Run) -> Drafts:
    designs = []
    run.report(STAGE, 0)
    for step in steps:
        designs.append(step.draft())
        run.report(STAGE, step.size)
    return Drafts(designs)


def of_size(steps: Iterable[Step], size: int, run: Run, *, neighbours: bool) -> Drafts:
    """The best design with at most this many scores, and those with one fewer and one more."""
    found: list[Step] = []
    for step in steps:
        run.report(STAGE, min(step.size, size), size)
        found.append(step)
        if step.size >= size + (neighbours and not run.expired()):
            break
    chosen = max((step for step in found if step.size <= size), key=lambda step: step.size)
    beside = [step for step in found if neighbours and abs(step.size - chosen.size) == 1]
    return Drafts([chosen.draft()], [step.draft() for step in beside])


def steady(progress: Progress) -> Progress:
    """Progress that stays with the curve or the folds once they have begun, whatever
    each design involves.
    """
    reached: tuple[str, int, int | None] | None = None

    def report(stage: str, done: int, total: int | None) -> None:
        nonlocal reached
        if stage in (STAGE, FOLDS):
            reached = stage, done, total
        progress(*reached or (stage, done, total))

    return report
