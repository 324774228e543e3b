"""Small scores under which no metric falls by more than its tolerance."""

from collections.abc import Iterator, Sequence
from functools import cached_property

from exactcone.cones.frame import find_frame
from exactcone.cones.subset import smallest_subset
from exactcone.exact.numbers import Column, Vector
from exactcone.exact.vectors import cleared
from exactcone.scores.design import selections
from exactcone.scores.design.bounds import Bound, bound_within, strongest
from exactcone.scores.design.designer import (
    Candidate,
    Designer,
    FallBounds,
    recipes,
    state,
)
from exactcone.scores.design.fall_bounds import bound_falls
from exactcone.scores.design.impossible import Impossible, allowed_metrics, require_improvement
from exactcone.scores.domains.domain import Domain, Score
from exactcone.scores.domains.hull import AffineHull
from exactcone.scores.shapes import DesignDraft

Certified = tuple[Score, FallBounds]


class ToleranceDesigner:
    """Designs for one tolerance. All start from one selection, which is searched for once."""

    def __init__(self, designer: Designer, tolerance: Vector) -> None:
        self._designer, self._tolerance = designer, tolerance

    @cached_property
    def _floor(self) -> Bound:
        return bound_within(self._designer.domain, self._tolerance)

    @cached_property
    def _selected(self) -> tuple[Certified, Bound]:
        return _selection(self._designer, self._tolerance, self._floor)

    def design(self, restriction: str) -> DesignDraft:
        if not any(self._tolerance):
            return _exact(self._designer, restriction, self._tolerance)
        designer, tolerance = self._designer, self._tolerance
        if restriction == "selection":
            (score, falls), bound = self._selected
            return state(Candidate(score, bound), "improvement", restriction, falls)
        if not designer.domain.kind.compares_rows:
            score, falls = self._combined(restriction)
            return state(Candidate(score, self._floor), "improvement", restriction, falls)

        def start() -> Score:
            return self._combined("monotone")[0]

        found = designer.by_colouring("improvement", restriction, tolerance, start, self._floor)
        return state(found, "improvement", restriction, certified(found.score, tolerance))

    def _combined(self, restriction: str) -> Certified:
        designer, tolerance = self._designer, self._tolerance
        try:
            (score, falls), _ = self._selected
        except Impossible:
            compares_rows = designer.domain.kind.compares_rows
            if compares_rows or (exact := designer.exact_score(restriction)) is None:
                raise
            return exact, certified(exact, tolerance)
        options = _combinations(designer, score, restriction, tolerance)
        for option in (each.conformed for each in options):
            smaller = 0 < len(option.weights) < len(score.weights)
            if smaller and (found := bound_falls(option, tolerance)):
                score, falls = option, found
            if len(score.weights) <= self._floor.value:
                break
        return score, falls


def _exact(designer: Designer, restriction: str, zeros: Vector) -> DesignDraft:
    found = designer.smallest("improvement", restriction)._replace(improvement=None)
    return state(found, "improvement", restriction, certified(found.score, zeros))


def compared_columns(domain: Domain) -> Sequence[Column]:
    """The columns for floats to fit, without the differences between rows that are not compared.

    With groups they are the changes from a group's first row, and on moves those along each move.
    """
    columns = domain.table.columns
    if domain.kind.one_way:
        pairs = [(0, 0), *domain.pairing.moves()]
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
    require_improvement(domain, tolerance)
    options = (
        [domain.varying] if domain.kind.compares_rows else [_chosen(designer.on_hull("selection"))]
    )
    if domain.has_table and domain.run.floats and domain.varying:
        from exactcone.exact.proposals import selection

        proposed = selection.within(compared_columns(domain), tolerance, domain.run)
        options.append(sorted(set(proposed) & set(domain.varying)) or domain.varying[:1])
    if constraints := domain.constraints:
        obeying = (sorted({*constraints.required, *constraints.optional(x)}) for x in options)
        options = [*filter(None, obeying), allowed_metrics(domain)]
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
        score = selections.at_least_one(domain, search.chosen)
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
    if domain.kind.compares_rows:
        yield designer.on_hull(restriction)
    elif exact := designer.exact_score(restriction):
        yield exact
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
