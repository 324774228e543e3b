"""Small scores under which no metric falls by more than its tolerance."""

from collections.abc import Iterator, Sequence

from exactcone.cones.frame import find_frame
from exactcone.cones.subset import smallest_subset
from exactcone.exact.numbers import Vector
from exactcone.exact.vectors import cleared
from exactcone.scores import selections
from exactcone.scores.bounds import Bound, bound_within, strongest
from exactcone.scores.design import Candidate, Designer, Drops, Stated, recipes, state
from exactcone.scores.domains import Score, Setting
from exactcone.scores.drops import certify_drops
from exactcone.scores.hull import Hull

Certified = tuple[Score, Drops]


def designs_within(
    designer: Designer, restrictions: Sequence[str], tolerance: Vector
) -> list[Stated]:
    """A design for each restriction. All start from one selection, which is searched for once."""
    if not any(tolerance):
        return [_exact(designer, restriction, tolerance) for restriction in restrictions]
    floor = bound_within(designer.setting, tolerance)
    selected, selection_bound = _selection(designer, tolerance, floor)
    designs = []
    for restriction in restrictions:
        (score, drops), bound = selected, selection_bound
        if restriction != "selection":
            bound = floor
            for option in _combinations(designer, score, restriction, tolerance):
                smaller = len(option.weights) < len(score.weights)
                if smaller and (found := certify_drops(option, tolerance)):
                    score, drops = option, found
        designs.append(state(Candidate(score, bound), "improvement", restriction, drops))
    return designs


def _exact(designer: Designer, restriction: str, zeros: Vector) -> Stated:
    score, bound, *_ = designer.smallest("improvement", restriction)
    return state(Candidate(score, bound), "improvement", restriction, certified(score, zeros))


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
        patience = min(patience, 2 * 10**6 // (cells or 1))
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
    """Scores that may beat the selection: the exact design, that of the denoised hull, and sums."""
    setting, chosen = designer.setting, _chosen(selected)
    yield designer.smallest("improvement", restriction).score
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
