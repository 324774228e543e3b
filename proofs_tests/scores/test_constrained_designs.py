"""Designs with gaps, groups and constraints in every combination, against every selection."""

from fractions import Fraction
from itertools import product

import pytest
from hypothesis import settings

import exactcone
from proofs_tests.scores.selections import Case

CONSTRAINTS = ["", "r", "f", "p", "rf", "rp", "fp", "rfp"]
KINDS = list(product([False, True], [False, True], CONSTRAINTS))
SEEDS = range(max(1, settings().max_examples // 60))
STEP = Fraction(1, 10**6)

every_kind = pytest.mark.parametrize(("gaps", "groups", "constraints"), KINDS)
every_constraint = pytest.mark.parametrize("constraints", CONSTRAINTS)


def cases(*kind):
    """Each case, with the method to solve it by."""
    drawn = [Case.drawn(seed, *kind) for seed in SEEDS]
    return [(case, "auto" if len(case.rows) % 3 else "exact") for case in drawn]


def weights_of(design, case):
    weights = [case.oriented(row) for row in design.weights]
    assert case.obeyed_by(weights)
    assert str(design)
    return weights


def assert_smallest(case, works, **options):
    """A selection is smallest or proven impossible, and other scores work and are no more."""
    fewest = case.fewest(works)
    for restriction in ("selection", "monotone", "linear"):
        try:
            found = exactcone.design(**case.options, restriction=restriction, **options)
        except exactcone.NoDesignError as error:
            assert fewest is None
            (reason,) = error.result.impossible
            assert reason.verdict == ("fails" if restriction == "selection" else "undecided")
            assert reason.lost is None or int(reason.lost[1:]) - 1 in case.forbidden
            assert str(error.result)
            continue
        assert works(weights_of(found, case))
        if restriction == "selection":
            assert (found.k, found.minimal) == (fewest, True)
        assert found.lower_bound <= found.k <= (found.k if fewest is None else fewest)


@every_kind
def test_exact_designs_on_rows(gaps, groups, constraints):
    for case, method in cases(gaps, groups, constraints):
        assert_smallest(case, lambda w, c=case: not any(c.falls(w)), domain="finite", method=method)


@every_kind
def test_tolerances_on_rows(gaps, groups, constraints):
    for case, method in cases(gaps, groups, constraints):
        options = {"domain": "finite", "tolerance": 1, "method": method}
        assert_smallest(case, lambda w, c=case: max(c.falls(w)) <= 1, **options)


@every_kind
def test_shares(gaps, groups, constraints):
    for case, method in cases(gaps, groups, constraints):
        for share in Fraction(3, 4), 1:
            options = {"explain": share, "method": method}
            assert_smallest(case, lambda w, c=case, s=share: c.least_share(w) >= s, **options)


@every_constraint
@pytest.mark.parametrize(("domain", "tolerance"), [("hull", None), ("convex", None), ("convex", 1)])
def test_designs_between_the_rows(constraints, domain, tolerance):
    for case, method in cases(False, False, constraints):

        def works(weights, case=case):
            return max(case.convex_falls(weights)) <= (tolerance or 0)

        assert_smallest(case, works, domain=domain, tolerance=tolerance, method=method)
        if tolerance is None:
            assert_smallest(case, works, objective="both", domain=domain, method=method)


@every_constraint
@pytest.mark.parametrize(
    ("domain", "groups"), [("finite", False), ("finite", True), ("convex", False)]
)
def test_optimality(constraints, domain, groups):
    for case, method in cases(False, groups, constraints):
        options = {"objective": "optimality", "domain": domain, "method": method}
        assert_smallest(case, lambda w, c=case: c.optimal(w, domain), **options)


def assert_best(case, figure, **options):
    """``figure`` gives the share that a score explains, or its worst fall with its sign changed."""
    sign, slack = (1, STEP) if options["measure"] == "share" else (-1, 0)
    selections = {}
    for restriction in ("selection", "monotone", "linear"):
        curve = exactcone.tradeoff(**case.options, restriction=restriction, **options)
        assert str(curve)
        attained = [sign * design.attained for design in curve]
        assert attained == sorted(attained)
        for design in curve:
            true = figure(weights_of(design, case))
            assert true - slack <= sign * design.attained <= true
            best = max(map(figure, case.allowed(design.k)), default=true)
            assert best - slack <= sign * design.attained
            assert design.bound is None or sign * design.bound >= max(best, true)
            if restriction == "selection":
                assert sign * design.bound <= best + 2 * slack
                selections[design.k] = design.attained
    for size, attained in selections.items():
        if size:
            alone = exactcone.design(**case.options, scores=size, **options)
            assert alone.attained == attained
            weights_of(alone, case)


@every_kind
def test_the_best_shares(gaps, groups, constraints):
    for case, method in cases(gaps, groups, constraints):
        assert_best(case, case.least_share, measure="share", method=method)


@every_kind
def test_the_best_falls_on_rows(gaps, groups, constraints):
    for case, method in cases(gaps, groups, constraints):
        options = {"measure": "fall", "domain": "finite", "method": method}
        assert_best(case, lambda w, c=case: -c.worst(c.falls(w)), **options)


@pytest.mark.parametrize("constraints", ["", "rf"])
@pytest.mark.parametrize("options", [{"measure": "share"}, {"domain": "finite"}, {}], ids=str)
def test_a_search_without_effort_still_has_true_bounds(constraints, options, monkeypatch):
    monkeypatch.setattr("exactcone.scores.design.best_selection.EFFORT", 0)
    bounds = []
    for case in (Case.drawn(seed, constraints=constraints) for seed in range(4)):
        falls = case.falls if options else case.convex_falls
        for design in exactcone.tradeoff(**case.options, **options):
            rivals = list(case.allowed(design.k))
            if design.bound is not None and design.measure == "share":
                assert design.bound >= max(map(case.least_share, rivals))
            elif design.bound is not None:
                assert design.bound <= min(case.worst(falls(each)) for each in rivals)
            bounds.append(design.bound)
    assert any(0 < bound < 1 for bound in bounds if bound)


@every_constraint
def test_the_best_falls_between_the_rows(constraints):
    for case, method in cases(False, False, constraints):
        options = {"measure": "fall", "method": method}
        assert_best(case, lambda w, c=case: -c.worst(c.convex_falls(w)), **options)
