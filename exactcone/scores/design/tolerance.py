"""Small scores under which no metric falls by more than its tolerance."""

from collections.abc import Iterator, Sequence

from exactcone.cones.frame import find_frame
from exactcone.cones.subset import smallest_subset
from exactcone.exact.numbers import Column, Vector
from exactcone.exact.vectors import cleared
from exactcone.scores.design import moves, selections
from exactcone.scores.design.bounds import Bound, bound_within, strongest
from exactcone.scores.design.designer import (
    Candidate,
    Designer,
    FallBounds,
    recipes,
    state,
)
from exactcone.scores.design.fall_bounds import bound_falls
from exactcone.scores.domains.domain import Domain, Score
from exactcone.scores.domains.hull import AffineHull
from exactcone.scores.shapes import DesignDraft

Certified = tuple[Score, FallBounds]


def designs_within(
    designer: Designer, restrictions: Sequence[str], tolerance: Vector
) -> list[DesignDraft]:
    """A design for each restriction. All start from one selection, which is searched for once."""
    if not any(tolerance):
        return [_exact(designer, restriction, tolerance) for restriction in restrictions]
    floor = bound_within(designer.domain, tolerance)
    selected, selection_bound = _selection(designer, tolerance, floor)
    designs = []
    for restriction in restrictions:
        (score, fall_bounds), bound = selected, selection_bound
        if restriction != "selection":
            bound = floor
            options = _combinations(designer, score, restriction, tolerance)
            if designer.domain.kind.one_way and len(score.weights) > 1:
                single = moves.single_score(designer.domain, restriction, tolerance)
                if isinstance(single, Score):
                    options = iter([single])
                else:
                    bound = single
            for option in options:
                smaller = len(option.weights) < len(score.weights)
                if smaller and (found := bound_falls(option, tolerance)):
                    score, fall_bounds = option, found
        designs.append(state(Candidate(score, bound), "improvement", restriction, fall_bounds))
    return designs


def _exact(designer: Designer, restriction: str, zeros: Vector) -> DesignDraft:
    score, bound, *_ = designer.smallest("improvement", restriction)
    return state(Candidate(score, bound), "improvement", restriction, certified(score, zeros))


def compared_columns(domain: Domain) -> Sequence[Column]:
    """The columns for floats to fit, without the differences between rows that are not compared.

    With groups they are the changes from a group's first row, and on moves those along each move.
    """
    columns = domain.table.columns
    if domain.kind.one_way:
        pairs = [(0, 0), *moves.listed(domain)]
    elif len(domain.groups) > 1:
        pairs = [(group[0], i) for group in domain.groups for i in group]
    else:
        return columns
    return [
        Column([c.numerators[end] - c.numerators[start] for start, end in pairs], c.denominator)
        for c in columns
    ]


def _chosen(score: Score) -> list[int]:
    return [row.index(1) for row in score.weights]


def _selection(designer: Designer, tolerance: Vector, floor: Bound) -> tuple[Certified, Bound]:
    """The better of a proposed selection and the exact one, improved by a search with proof."""
    domain = designer.domain
    options = (
        [domain.varying] if domain.kind.compares_rows else [_chosen(designer.on_hull("selection"))]
    )
    if domain.has_table and domain.run.floats and domain.varying:
        from exactcone.exact.proposals import selection

        proposed = selection.within(compared_columns(domain), tolerance, domain.run)
        options.append(sorted(set(proposed) & set(domain.varying)) or domain.varying[:1])
    scores = map(domain.selection, sorted(options, key=len))
    score, fall_bounds = next((s, found) for s in scores if (found := bound_falls(s, tolerance)))
    if len(score.weights) <= floor.value:
        return (score, fall_bounds), floor

    patience = selections.patience_for(domain)
    if domain.kind.has_faces and domain.run.floats and patience is not None:
        # Here each step of the search solves an exact program for every omitted metric.
        cells = domain.table.points * domain.width**2 if domain.has_table else 0
        if cells > 10**6:
            return (score, fall_bounds), floor
        patience = min(patience, 2 * 10**6 // (cells or 1))
    nothing = domain.selection([])
    search = selections.additions(
        nothing, tolerance, _chosen(score), floor=floor.value, patience=patience
    )
    if len(search.chosen) < len(score.weights):
        score = domain.selection(search.chosen or domain.varying[:1])
        fall_bounds = certified(score, tolerance)
    return (score, fall_bounds), strongest(floor, Bound(search.bound, "falling", search.proof))


def certified(score: Score, tolerance: Vector | None) -> FallBounds:
    fall_bounds = bound_falls(score, tolerance)
    assert fall_bounds is not None
    return fall_bounds


def _combinations(
    designer: Designer, selected: Score, restriction: str, tolerance: Vector
) -> Iterator[Score]:
    """Scores that may beat the selection: the exact design, that of the denoised hull, and sums."""
    domain, chosen = designer.domain, _chosen(selected)
    yield designer.smallest("improvement", restriction).score
    if not (domain.has_table and domain.run.floats and len(chosen) > 1):
        return
    from exactcone.exact.proposals import selection

    columns = compared_columns(domain)
    relations = selection.denoised(
        [columns[j] for j in chosen], [tolerance[j] for j in chosen], domain.run
    )
    rank = len(relations[0])
    if 0 < rank < len(chosen):
        flat, _ = cleared([x for row in relations for x in row])
        rows = {j: flat[t * rank : (t + 1) * rank] for t, j in enumerate(chosen)}
        basis = [rows.get(j, (0,) * rank) for j in range(domain.width)]
        hull = AffineHull((), [], basis, None)
        frame = find_frame(hull.rows, rank, domain.run)
        subset = smallest_subset(frame, domain.run, patience=0)
        if rows_of_v := recipes(frame, subset, restriction, domain):
            yield Score(domain, tuple(map(hull.weights, rows_of_v)))
    for groups in selection.averages(columns, chosen, tolerance, domain.run):
        yield averaged(domain, groups)


def averaged(domain: Domain, groups: Sequence[Sequence[int]]) -> Score:
    return Score(
        domain, tuple(tuple(int(j in group) for j in range(domain.width)) for group in groups)
    )
