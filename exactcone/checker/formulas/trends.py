"""The ways in which a score can move as one metric rises, by the signs of its functions' slopes."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from exactcone.checker.formulas.definition import EITHER, Signs
from exactcone.checker.formulas.expressions import Call, Expression, Formula
from exactcone.checker.formulas.frozen import Frozen
from exactcone.checker.formulas.functions import hull, times
from exactcone.checker.formulas.intervals import UNDEFINED, Cell, Interval, point


class Trend(NamedTuple):
    """An expression, over all values of the metrics within their ranges, and all gaps.

    ``range`` is a lack if it is not known. ``slopes`` has for each metric the signs of the changes
    that a rise in it can cause. ``gap_causes`` has the metrics whose absence may make it a gap,
    and None for any other cause. A change in one of the ``switches`` may open or close a gap.
    """

    range: Cell
    slopes: Mapping[str, Signs]
    gap_causes: frozenset[str | None] = frozenset()
    switches: frozenset[str] = frozenset()


def trends(
    frozen: Frozen, formulas: Sequence[Formula], ranges: Mapping[str, Interval], height: int
) -> dict[str, Trend]:
    """The trend of each name. The formulas come each after those of its inputs."""
    found = {name: Trend(x, {name: {1}}, frozenset([name])) for name, x in ranges.items()}

    def trend(expression: Expression) -> Trend:
        if not isinstance(expression, Call):
            return (
                found[expression] if isinstance(expression, str) else Trend(point(expression), {})
            )
        if expression.definition.is_summary:
            return Trend(_hull_of_values(frozen.cells(expression)), {})
        inner = list(map(trend, expression.arguments))
        return _of_call(expression, inner, _range(frozen, expression, inner, height))

    for formula in formulas:
        parts = [trend(formula.expression), *filter(None, [found.get(formula.name)])]
        known = [x.range for x in parts if not isinstance(x.range, str)]
        whole = hull(known) if len(known) == len(parts) else UNDEFINED
        found[formula.name] = _joined(whole, parts, [{1}] * len(parts))
    return found


def _hull_of_values(cells: Iterable[Cell]) -> Cell:
    distinct = set(cells)
    values = [x for x in distinct if not isinstance(x, str)]
    return hull(values) if values and UNDEFINED not in distinct else UNDEFINED


def _range(frozen: Frozen, call: Call, inner: Sequence[Trend], height: int) -> Cell:
    known = [x.range for x in inner if not isinstance(x.range, str)]
    if len(known) < len(inner):
        return UNDEFINED
    if call.definition.bounds:
        return call.definition.bounds(call.weights, known)
    rows = range(height if call.definition.of_column else 1)
    return _hull_of_values(frozen.applied(call, rows, [[x] * len(rows) for x in known]))


def _joined(whole: Cell, parts: Sequence[Trend], slopes: Sequence[Signs]) -> Trend:
    """The chain rule, for a function that has these slopes in its parts."""
    signs: dict[str, set[int]] = defaultdict(set)
    for slope, part in zip(slopes, parts, strict=True):
        for metric, inner in part.slopes.items():
            signs[metric] |= times(slope, inner)
    causes = frozenset(cause for part in parts for cause in part.gap_causes)
    return Trend(whole, dict(signs), causes, frozenset(x for part in parts for x in part.switches))


def _of_call(call: Call, inner: Sequence[Trend], whole: Cell) -> Trend:
    definition = call.definition
    slopes = definition.slopes(*(x.range for x in inner))
    if call.weights:
        signs = ({1 if weight > 0 else -1} if weight else set() for weight in call.weights)
        slopes = list(map(times, slopes, signs))
    found = _joined(whole, inner, slopes)
    if definition.chooses:
        condition, *branches = inner
        causes = {cause for branch in branches for cause in branch.gap_causes}
        opening = {
            metric for metric, signs in condition.slopes.items() if signs and causes - {metric}
        }
        return found._replace(switches=found.switches | opening)
    if definition.gaps != "spread":
        # Where a gap opens or closes, a function that passes over it can jump either way.
        return found._replace(slopes={**found.slopes, **dict.fromkeys(found.switches, EITHER)})
    return found if call.among is None else found._replace(gap_causes=found.gap_causes | {None})
