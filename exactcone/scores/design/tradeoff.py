"""How the worst fall shrinks as scores are added."""

from collections.abc import Iterator
from fractions import Fraction
from operator import le

from exactcone.exact.errors import InputError
from exactcone.exact.numbers import Column, Vector
from exactcone.exact.run import Progress
from exactcone.scores.design.bounds import bound_within
from exactcone.scores.design.designer import Candidate, Designer, FallBounds, state
from exactcone.scores.design.fall_bounds import bound_falls
from exactcone.scores.design.tolerance import averaged, certified, compared_columns
from exactcone.scores.domains.domain import Domain, Score
from exactcone.scores.shapes import DesignDraft

STAGE = "trade-off"
# The proof of a bound by width grows with the cube of that bound, and a curve needs many.
_WIDEST = 12
# Plain weights widen a residual by no more than this share of its metric's range.
_PLAINNESS = Fraction(1, 100)


def steady(progress: Progress) -> Progress:
    """Progress that stays with the curve once that has begun, whatever each design involves."""
    reached: tuple[str, int, int | None] | None = None

    def report(stage: str, done: int, total: int | None) -> None:
        nonlocal reached
        if stage == STAGE:
            reached = stage, done, total
        progress(*reached or (stage, done, total))

    return report


def tradeoff(designer: Designer, restriction: str, tolerance: Vector | None) -> list[DesignDraft]:
    """For k = 1, 2, … the best design found, until no metric falls or the tolerance is met."""
    domain = designer.domain
    if not domain.has_table:
        raise InputError("a trade-off needs a table, or a model given by points")
    exact = designer.smallest("improvement", restriction).score
    designs: list[DesignDraft] = []
    previous, falls = exact, None
    domain.run.report(STAGE, 0, len(exact.weights))
    for options in _curve(domain, restriction, len(exact.weights)):
        if falls and restriction != "selection":
            options.append(previous.with_metrics([_worst(domain, falls)[1]]))
        results = [(score, _no_worse(score, falls)) for score in _promising(options)]
        score, fall_bounds = min(results, key=lambda each: _worst(domain, each[1].falls))
        designs.append(_on_curve(score, fall_bounds, restriction))
        domain.run.report(STAGE, len(designs), len(exact.weights))
        previous, falls = score, fall_bounds.falls
        limits = tolerance or (0,) * domain.width
        if domain.run.expired() or all(map(le, fall_bounds.falls, limits)):
            return designs
    return [*designs, _on_curve(exact, certified(exact, None), restriction)]


def _promising(options: list[Score]) -> list[Score]:
    """On averages of rows each fall takes a linear program, so floats choose what to certify."""
    domain = options[0].domain
    if len(options) == 1 or domain.kind.compares_rows or not domain.run.floats:
        return options
    from exactcone.exact.proposals import selection

    values = [[Column(*domain.table.values(row)) for row in each.weights] for each in options]
    return [options[selection.best_scores(domain.table.columns, values, domain.run)]]


def _no_worse(score: Score, before: Vector | None) -> FallBounds:
    """The score's falls. Plain weights must not lift the worst above that of the design before."""
    domain, fall_bounds = score.domain, certified(score, None)
    if before:
        share, _ = _worst(domain, before)
        ceiling = tuple(min(max(before), share * spread) for spread in domain.table.ranges)
        excess = max(
            (fall - most) / (spread or 1)
            for fall, most, spread in zip(
                fall_bounds.falls, ceiling, domain.table.ranges, strict=True
            )
        )
        if 0 < excess <= _PLAINNESS and (lower := bound_falls(score, ceiling)):
            return lower._replace(tolerance=lower.falls)
    return fall_bounds


def _on_curve(score: Score, fall_bounds: FallBounds, restriction: str) -> DesignDraft:
    bound = bound_within(score.domain, fall_bounds.falls, min(len(score.weights), _WIDEST))
    return state(Candidate(score, bound), "improvement", restriction, fall_bounds)


def _worst(domain: Domain, falls: Vector) -> tuple[Fraction, int]:
    """The largest fall as a share of its metric's range, and that metric."""
    ranges = domain.table.ranges
    return max((fall / ranges[j], j) for j, fall in enumerate(falls) if ranges[j])


def _curve(domain: Domain, restriction: str, stop: int) -> Iterator[list[Score]]:
    """Candidates for each size below ``stop``."""
    if domain.run.floats:
        from exactcone.exact.proposals import selection

        columns = compared_columns(domain)
        for chosen, groups in selection.curve(columns, domain.varying, stop, domain.run):
            sums = [] if restriction == "selection" else [averaged(domain, groups)]
            yield [domain.selection(chosen), *sums]
        return
    kept: list[int] = []
    for _ in range(1, stop):
        options = [[*kept, j] for j in domain.varying if j not in kept]
        kept = min(
            options,
            key=lambda o: _worst(domain, certified(domain.selection(o), None).falls),
        )
        yield [domain.selection(sorted(kept))]
