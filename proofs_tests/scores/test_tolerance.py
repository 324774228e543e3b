import random
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks import families
from exactcone import InputError, Model, audit, design, tradeoff
from proofs_tests import definitions as by
from proofs_tests.strategies import matrices

SCHOOLS = Path(__file__).parents[2] / "examples" / "schools.csv"
restrictions = st.sampled_from(["selection", "monotone", "linear"])
methods = st.sampled_from(["auto", "exact"])
noisy = matrices(rows=(2, 7), columns=(1, 4), elements=st.integers(0, 6))


def true_falls(rows, weights):
    facets = by.other_representation("V", [[1, *row] for row in rows])
    return [by.worst_fall(facets, weights, j) for j in range(len(rows[0]))]


@given(noisy, st.sampled_from([0, 1, 3, 9]), restrictions, methods)
def test_no_metric_falls_further_than_certified(rows, tolerance, restriction, method):
    found = design(rows, restriction=restriction, tolerance=tolerance, method=method)
    drops = list(found.max_drop.values())
    assert found.domain == "convex" and max(drops) <= tolerance
    assert by.at_least(drops, true_falls(rows, found.weights))
    for domain in ("convex", "finite"):
        assert audit(rows, found, objective="improvement", domain=domain, tolerance=tolerance)
    if restriction == "selection" and found.dimension:
        units = by.identity(len(drops))
        least = by.fewest(
            len(drops), lambda s: max(true_falls(rows, [units[j] for j in s])) <= tolerance, 1
        )
        assert (found.lower_bound, found.k) == (least, least)


@given(noisy, st.sampled_from([0, 1, 3]))
def test_a_tolerance_among_the_rows_alone(rows, tolerance):
    found = design(rows, domain="finite", tolerance=tolerance)

    def works(chosen):
        return by.improves_on_rows(rows, [[row[j] for j in chosen] for row in rows], tolerance)

    assert found.k == found.lower_bound == by.fewest(len(rows[0]), works, min(found.dimension, 1))


@given(noisy, restrictions, methods, st.sampled_from(["convex", "finite"]))
def test_the_curve_has_one_design_of_each_size_and_ends_at_zero(rows, restriction, method, domain):
    curve = tradeoff(rows, restriction, method=method, domain=domain)
    assert [d.k for d in curve] == (list(range(1, len(curve) + 1)) if curve[0].dimension else [0])
    assert [any(d.max_drop.values()) for d in curve] == [True] * (len(curve) - 1) + [False]
    assert str(curve)
    if domain == "convex":
        assert all(by.at_least(d.max_drop.values(), true_falls(rows, d.weights)) for d in curve)


@given(st.data(), noisy, st.sampled_from([0, 1, 3]))
def test_an_audit_judges_by_the_same_promise(data, rows, tolerance):
    d = len(rows[0])
    weights = [data.draw(st.lists(st.integers(-1, 2), min_size=d, max_size=d))]
    found = audit(rows, weights, domain="convex", tolerance=tolerance, objective="improvement")
    assert bool(found) == (max(true_falls(rows, weights)) <= tolerance)
    if found.repair:
        units = by.identity(d)
        least = by.fewest(
            d, lambda s: max(true_falls(rows, weights + [units[j] for j in s])) <= tolerance
        )
        assert (found.repair.k, found.repair.lower_bound) == (least, least)


def test_rounding_is_noticed_and_the_suggested_tolerance_works():
    plain = design(SCHOOLS)
    assert plain.k == 6 and "dimension 3" in plain.warnings[0]
    found = design(SCHOOLS, tolerance=plain.warnings[0].split('"')[-2])
    assert (found.selected, found.minimal) == (("reading", "maths", "science"), True)
    assert found.multipliers[3] == (Fraction(3, 4), 0, Fraction(1, 4))
    assert found.multipliers[5] == (Fraction(1, 3),) * 3


@pytest.mark.parametrize("top", [1, 4, 100])
def test_unrelated_columns_get_no_suggestion(top):
    rng = random.Random(top)
    assert not design([[str(rng.randint(0, top)) for _ in range(8)] for _ in range(60)]).warnings


@pytest.mark.parametrize("restriction", ["selection", "monotone", "linear"])
def test_planted_structure_is_recovered(restriction):
    found = design(families.planted(400, 40, 5), restriction=restriction, tolerance="0.001")
    assert (found.dimension, found.k, found.minimal) == (40, 5, True)


def test_linear_scores_undercut_a_selection_in_rounded_data_too():
    rng = random.Random(1)
    points = [[rng.uniform(0, 50) for _ in range(3)] for _ in range(80)]
    rows = [[f"{x:.3f}" for x in (a, b, c, a + c - b)] for a, b, c in points]
    assert [design(rows, restriction=r, tolerance="0.01").k for r in ("selection", "linear")] == [
        4,
        3,
    ]


def test_the_ways_to_give_a_tolerance():
    rows, names = [[0, 0, 5], [10, 40, 6], [5, 2, 9]], ["a", "b, net", "c"]
    for given_as, expected in [
        (0.3, ["3/10"] * 3),
        ("10%", ["1", "4", "2/5"]),
        ("b, net=5%, c=1/2", ["0", "2", "1/2"]),
        (["1", "a=2"], ["2", "1", "1"]),
        ({"*": 1, "c": "50%"}, ["1", "1", "2"]),
    ]:
        assert (
            list(design(rows, names=names, tolerance=given_as).to_json()["tolerance"].values())
            == expected
        )
    for bad in ("-1", "0,5", "lots", "d=1", "", float("nan"), "1e999999999"):
        with pytest.raises(InputError, match=r"tolerance[=:]"):
            design(rows, names=names, tolerance=bad)


def test_a_tolerance_on_a_model():
    model = Model(["a", "b"], ["-1/10 <= a - b <= 1/10", "a >= 0"])
    assert [design(model, tolerance=t).k for t in ("0.19", "0.2")] == [2, 1]
    with pytest.raises(InputError, match="unbounded"):
        design(model, tolerance="1%")


def test_the_hospital_scores_within_rounding(public_data):
    path, options = public_data / "hvbp_fy2021.csv", {"columns": "*Score", "missing": "drop"}
    for tolerance in ("1e-9", design(path, **options).warnings[0].split('"')[-2]):
        found = design(path, tolerance=tolerance, **options)
        assert (found.k, found.minimal) == (4, True)
        assert {b for row in found.multipliers for b in row} == {0, 1, Fraction(1, 4)}


def test_the_curve_of_patient_experience(public_data):
    path = public_data / "star_measures_2021.csv"
    curve = tradeoff(path, columns="ptexp_*", missing="drop")
    worst = [each.attained for each in curve]
    assert [each.k for each in curve] == list(range(1, 9))
    assert worst == sorted(worst, reverse=True) and worst[-1] == 0
    with pytest.raises(InputError, match="timely_"):
        design(path, columns="mortality_*,safety_*,readm_*,ptexp_*,timely_*", missing="drop")


@given(noisy, restrictions, st.sampled_from(["convex", "finite"]))
def test_a_tolerance_never_costs_a_score_and_zero_costs_no_proof(rows, restriction, domain):
    exact, zero, loose = (
        design(rows, restriction=restriction, domain=domain, tolerance=t) for t in (None, 0, 1)
    )
    assert (zero.k, zero.lower_bound) == (exact.k, exact.lower_bound) and loose.k <= exact.k


def test_the_sum_of_a_chain_is_found_within_a_tolerance_too():
    assert design([[0, 0], [8, 0], [8, 8]], restriction="lm", domain="finite", tolerance=1).k == 1


@pytest.mark.parametrize("bounds", [[], ["0 <= a <= 1", "0 <= b <= 1"]])
def test_the_width_of_a_model_proves_minimality(bounds):
    found = design(Model(["a", "b", "c"], ["c = a + b", *bounds]), restriction="l", tolerance=0.01)
    assert (found.k, found.minimal) == (2, True)


def test_a_wide_table_has_a_whole_curve_and_progress_that_moves_forward():
    rng, seen = random.Random(3), []
    rows = [[f"{rng.lognormvariate(0, 1):.9f}" for _ in range(16)] for _ in range(9)]
    curve = tradeoff(rows, progress=lambda *report: seen.append(report))
    ranges = [max(map(Fraction, c)) - min(map(Fraction, c)) for c in zip(*rows, strict=True)]
    worst = [max(x / r for x, r in zip(d.max_drop.values(), ranges, strict=True)) for d in curve]
    assert worst == sorted(worst, reverse=True) and worst[-1] == 0
    assert len(curve) == design(rows).k
    stages, done, _ = zip(*seen[[each[0] for each in seen].index("trade-off") :], strict=True)
    assert set(stages) == {"trade-off"} and list(done) == sorted(done) and done[-1] > 0
