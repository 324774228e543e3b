"""Small scores under which no metric falls by more than its tolerance."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations

from exactcone.cones.frame import find_frame
from exactcone.cones.subset import smallest_subset
from exactcone.exact.evidence import table
from exactcone.exact.matrices import coordinates
from exactcone.exact.numbers import Vector
from exactcone.exact.vectors import cleared, unit
from exactcone.scores import selections
from exactcone.scores.design import Candidate, Designer, Drops, Stated, recipes, state
from exactcone.scores.domains import Score, Setting
from exactcone.scores.drops import certify_drops
from exactcone.scores.hull import Hull
from exactcone.scores.selections import Bound, nonempty, strongest

Certified = tuple[Score, Drops]


def design_within(designer: Designer, restriction: str, tolerance: Vector) -> Stated:
    setting = designer.setting
    floor = lower_bound(setting, tolerance)
    (score, drops), bound = _selection(designer, tolerance, floor)
    if restriction != "selection":
        bound = floor
        for option in _combinations(designer, score, restriction, tolerance):
            if len(option.weights) < len(score.weights) and (
                found := certify_drops(option, tolerance)
            ):
                score, drops = option, found
    return state(Candidate(score, bound), "improvement", restriction, drops)


def _chosen(score: Score) -> list[int]:
    return [row.index(1) for row in score.weights]


def _selection(designer: Designer, tolerance: Vector, floor: Bound) -> tuple[Certified, Bound]:
    """The better of a proposed selection and the exact one, improved by a search with proof."""
    setting = designer.setting
    options = (
        [setting.varying] if setting.kind == "finite" else [_chosen(designer.on_hull("selection"))]
    )
    if setting.has_table and setting.run.floats and setting.varying:
        from exactcone.exact.proposals import selection

        proposed = selection.within(setting.table.columns, tolerance, setting.run)
        options.append(sorted(set(proposed) & set(setting.varying)) or setting.varying[:1])
    scores = map(setting.selection, sorted(options, key=len))
    score, drops = next((s, found) for s in scores if (found := certify_drops(s, tolerance)))
    if len(score.weights) <= floor.value:
        return (score, drops), floor

    patience = selections.patience_for(setting)
    if setting.kind == "convex" and setting.run.floats and patience is not None:
        # Here each step of the search solves an exact program for every omitted metric.
        cells = setting.table.points * setting.width**2 if setting.has_table else 0
        if cells > 10**6:
            return (score, drops), floor
    nothing = setting.selection([])
    search = selections.additions(
        nothing, tolerance, _chosen(score), floor=floor.value, patience=patience
    )
    if len(search.chosen) < len(score.weights):
        score = setting.selection(search.chosen or setting.varying[:1])
        drops = certified(score, tolerance)
    return (score, drops), strongest(floor, Bound(search.bound, "falling", search.proof))


def certified(score: Score, tolerance: Vector | None) -> Drops:
    drops = certify_drops(score, tolerance)
    assert drops is not None
    return drops


def _combinations(
    designer: Designer, selected: Score, restriction: str, tolerance: Vector
) -> Iterator[Score]:
    """Scores that may be fewer than the selection: those of the exact and the denoised hull."""
    setting, chosen = designer.setting, _chosen(selected)
    yield designer.on_hull(restriction)
    if not (setting.has_table and setting.run.floats and len(chosen) > 1):
        return
    from exactcone.exact.proposals import selection

    columns = setting.table.columns
    relations = selection.denoised(
        [columns[j] for j in chosen], [tolerance[j] for j in chosen], setting.run
    )
    rank = len(relations[0])
    if 0 < rank < len(chosen):
        flat, _ = cleared([x for row in relations for x in row])
        rows = {j: flat[t * rank : (t + 1) * rank] for t, j in enumerate(chosen)}
        basis = [rows.get(j, (0,) * rank) for j in range(setting.width)]
        hull = Hull((), [], basis, None)
        frame = find_frame(hull.rows, rank, setting.run)
        subset = smallest_subset(frame, setting.run, patience=0)
        if rows_of_v := recipes(frame, subset, restriction, setting):
            yield Score(setting, tuple(map(hull.weights, rows_of_v)))
    for groups in selection.averages(columns, chosen, tolerance, setting.run):
        yield averaged(setting, groups)


def averaged(setting: Setting, groups: Sequence[Sequence[int]]) -> Score:
    return Score(
        setting, tuple(tuple(int(j in group) for j in range(setting.width)) for group in groups)
    )


def lower_bound(setting: Setting, tolerance: Vector) -> Bound:
    """A bound for every restriction: the directions in which a table exceeds the tolerance."""
    if setting.kind == "convex" and setting.has_table and setting.run.floats:
        from exactcone.exact.proposals import selection

        pivots = selection.wide_moves(setting.table.columns, tolerance, setting.run)
        for size in range(len(pivots), max(1, len(pivots) - 8), -1):
            if bound := _width(setting, pivots[:size], tolerance):
                return bound
    return (setting.has_table and _incomparable(setting, tolerance)) or nonempty(setting)


def _incomparable(setting: Setting, tolerance: Vector) -> Bound | None:
    """Two of the extreme rows, each of which is too far below the other in some metric."""
    columns = setting.table.columns
    ends = (c.numerators.index(end(c.numerators)) for c in columns[:20] for end in (min, max))
    for start, end in combinations(dict.fromkeys(ends), 2):
        changes = [(c[end] - c[start], most) for c, most in zip(columns, tolerance, strict=True)]
        if any(x < -most for x, most in changes) and any(x > most for x, most in changes):
            return Bound(2, "incomparable", setting.pair_of_rows(start, end))
    return None


def _width(
    setting: Setting, pivots: Sequence[tuple[int, int, int]], tolerance: Vector
) -> Bound | None:
    free, size = [j for j, _, _ in pivots], len(pivots)
    columns = [setting.table.columns[j] for j in free]
    moves = [
        tuple(c.numerators[end] - c.numerators[start] for c in columns) for _, start, end in pivots
    ]
    try:
        rows, scale = coordinates(moves, [unit(t, size) for t in range(size)])
    except ZeroDivisionError:
        return None
    inverse = [
        [Fraction(x * c.denominator, scale) for x in row]
        for c, row in zip(columns, rows, strict=True)
    ]
    if sum(tolerance[j] * abs(x) for j, row in zip(free, inverse, strict=True) for x in row) >= 1:
        return None
    pairs = [setting.pair_of_rows(start, end) for _, start, end in pivots]
    return Bound(size, "width", {"pairs": pairs, "columns": free, "inverse": table(inverse)})
