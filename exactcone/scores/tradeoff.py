"""How the worst fall shrinks as scores are added."""

from collections.abc import Iterator
from fractions import Fraction
from operator import le

from exactcone.exact.errors import InputError
from exactcone.exact.numbers import Vector
from exactcone.scores.bounds import bound_within
from exactcone.scores.design import Candidate, Designer, Drops, Stated, state
from exactcone.scores.domains import Score, Setting
from exactcone.scores.drops import certify_drops
from exactcone.scores.tolerance import averaged, certified


def tradeoff(designer: Designer, restriction: str, tolerance: Vector | None) -> list[Stated]:
    """For k = 1, 2, … the best design found, until no metric falls or the tolerance is met."""
    setting = designer.setting
    if not setting.has_table:
        raise InputError("a trade-off needs a table, or a model given by points")
    exact = designer.smallest("improvement", restriction).score
    designs: list[Stated] = []
    previous, falls = exact, None
    for options in _curve(setting, restriction, len(exact.weights)):
        if falls and restriction != "selection":
            options.append(previous.with_metrics([_worst(setting, falls)[1]]))
        results = [(score, _no_worse(score, falls)) for score in options]
        score, drops = min(results, key=lambda each: _worst(setting, each[1].falls))
        designs.append(_on_curve(score, drops, restriction))
        previous, falls = score, drops.falls
        limits = tolerance or (0,) * setting.width
        if setting.run.expired() or all(map(le, drops.falls, limits)):
            return designs
    return [*designs, _on_curve(exact, certified(exact, None), restriction)]


def _no_worse(score: Score, before: Vector | None) -> Drops:
    """The score's falls. Plain weights must not lift the worst above that of the design before."""
    setting, drops = score.setting, certified(score, None)
    if before:
        share, _ = _worst(setting, before)
        ceiling = tuple(min(max(before), share * spread) for spread in setting.table.ranges)
        if not all(map(le, drops.falls, ceiling)) and (lower := certify_drops(score, ceiling)):
            return lower._replace(tolerance=lower.falls)
    return drops


def _on_curve(score: Score, drops: Drops, restriction: str) -> Stated:
    bound = bound_within(score.setting, drops.falls)
    return state(Candidate(score, bound), "improvement", restriction, drops)


def _worst(setting: Setting, falls: Vector) -> tuple[Fraction, int]:
    """The largest fall as a share of its metric's range, and that metric."""
    ranges = setting.table.ranges
    return max((fall / ranges[j], j) for j, fall in enumerate(falls) if ranges[j])


def _curve(setting: Setting, restriction: str, stop: int) -> Iterator[list[Score]]:
    """Candidates for each size below ``stop``."""
    if setting.run.floats:
        from exactcone.exact.proposals import selection

        for chosen, groups in selection.curve(setting.table.columns, stop, setting.run):
            sums = [] if restriction == "selection" else [averaged(setting, groups)]
            yield [setting.selection(chosen), *sums]
        return
    kept: list[int] = []
    for _ in range(1, stop):
        options = [[*kept, j] for j in setting.varying if j not in kept]
        kept = min(
            options,
            key=lambda o: _worst(setting, certified(setting.selection(o), None).falls),
        )
        yield [setting.selection(sorted(kept))]
