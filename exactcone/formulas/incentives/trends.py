"""The ways in which a score can move as one metric rises, by the signs of its functions' slopes."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from exactcone.formulas.definition import EITHER, UP, Definition, Signs, rising
from exactcone.formulas.expression import Call, Constant, Expression, Name, WeightedSum, children
from exactcone.formulas.functions import hull, times
from exactcone.formulas.incentives.frozen import Frozen
from exactcone.formulas.intervals import Cell, Interval, exact

_PLUS = Definition("x + y", slopes=rising)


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


def trends(frozen: Frozen, ranges: Mapping[str, Interval]) -> dict[str, Trend]:
    """The trend of each name, given the range of each metric."""
    found = {name: Trend(x, {name: UP}, frozenset([name])) for name, x in ranges.items()}

    def trend(node: Expression) -> Trend:
        if isinstance(node, Name):
            return found[node.name]
        if isinstance(node, Constant):
            return Trend((exact(node.value),) * 2, {})
        if isinstance(node, Call) and node.definition.is_summary:
            return Trend(_hull_of_values(frozen.cells(node)), {})
        return _of_function(frozen, node, list(map(trend, children(node))))

    for formula in frozen.formulas:
        parts = [trend(formula.expression), *filter(None, [found.get(formula.name)])]
        known = [x.range for x in parts if not isinstance(x.range, str)]
        whole: Cell = hull(known) if len(known) == len(parts) else "undefined"
        found[formula.name] = _chained(whole, parts, [UP] * len(parts))
    return found


def _hull_of_values(cells: Sequence[Cell]) -> Cell:
    values = [x for x in cells if not isinstance(x, str)]
    return hull(values) if values and "undefined" not in cells else "undefined"


def _chained(whole: Cell, parts: Sequence[Trend], slopes: Sequence[Signs]) -> Trend:
    """The chain rule, for a function that has these slopes in its parts."""
    signs: dict[str, set[int]] = defaultdict(set)
    for slope, part in zip(slopes, parts, strict=True):
        for metric, inner in part.slopes.items():
            signs[metric] |= times(slope, inner)
    causes = frozenset(cause for part in parts for cause in part.gap_causes)
    return Trend(whole, dict(signs), causes, frozenset(x for part in parts for x in part.switches))


def _of_function(frozen: Frozen, node: WeightedSum | Call, inner: Sequence[Trend]) -> Trend:
    definition = node.definition if isinstance(node, Call) else _PLUS
    known = [x.range for x in inner if not isinstance(x.range, str)]
    whole: Cell = "undefined"
    if len(known) == len(inner) and definition.bounds:
        whole = definition.bounds(node.weights, known)
    elif len(known) == len(inner):
        rows = range(frozen.height if definition.reads_whole_column else 1)
        whole = _hull_of_values(frozen.applied(node, rows, [[x] * len(rows) for x in known]))
    slopes = definition.slopes(*(x.range for x in inner))
    if node.weights:
        signs = ({1 if weight > 0 else -1} if weight else set() for weight in node.weights)
        slopes = list(map(times, slopes, signs))
    found = _chained(whole, inner, slopes)
    if definition.chooses:
        condition, *branches = inner
        causes = {cause for branch in branches for cause in branch.gap_causes}
        opening = {name for name, signs in condition.slopes.items() if signs and causes - {name}}
        return found._replace(switches=found.switches | opening)
    if definition.gaps != "spread":
        # Where a gap opens or closes, a function that passes over it can jump either way.
        return found._replace(slopes={**found.slopes, **dict.fromkeys(found.switches, EITHER)})
    if isinstance(node, Call) and node.among is not None:
        return found._replace(gap_causes=found.gap_causes | {None})
    return found
