from fractions import Fraction
from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st

import exactcone
from exactcone import Ball, Convex, Finite, InputError, Model, Polyhedron, audit, design, design_all
from proofs_tests import definitions as by
from proofs_tests.strategies import floats_everywhere, tables

BALANCED = Model(["f1", "f2", "f3", "f4"], ["f1 + f3 = f2 + f4"])


def table_of(designs):
    return {(d.objective, d.restriction): (d.lower_bound, d.k) for d in designs}


def basis(rows):
    """Z for a table: its columns' differences from the first row span the same cone."""
    return [[row[j] - rows[0][j] for row in rows] for j in range(len(rows[0]))]


def columns(rows, chosen):
    return [[row[j] for j in chosen] for row in rows]


def test_the_square_cone_in_all_nine_settings():
    found = table_of(design_all(BALANCED))
    sizes = {"improvement": (4, 4, 3), "optimality": (2, 1, 1), "both": (4, 4, 4)}
    for objective, row in sizes.items():
        for restriction, k in zip(("selection", "monotone", "linear"), row, strict=True):
            assert found[objective, restriction] == (k, k)
    assert design(BALANCED, "optimality").selected in {("f1", "f3"), ("f2", "f4")}


def test_on_one_fixed_set_the_cone_rank_can_do_for_both_objectives():
    found = design(Convex(BALANCED), "both", "l")
    assert (found.lower_bound, found.k, found.minimal) == (3, 3, True)


@pytest.mark.parametrize(("equation", "k"), [("-f1 + 2 f2 = 1", 1), ("-f1 - 2 f2 = 1", 2)])
def test_the_two_metric_examples(equation, k):
    for found in design_all(Model(["f1", "f2"], [equation, "-1 <= f1 <= 1"]))[:3]:
        assert (found.k, found.minimal, found.dimension) == (k, True, 1)
        assert ("no_rise" in found.vacuous) == ("can rise" in str(found)) == (k == 2)


@given(tables())
def test_hull_designs_attain_the_ranks(rows):
    z = basis(rows)
    found = table_of(design_all(rows))
    cone_rank = by.rank(z) + (by.lineality(z) > 0)
    assert (
        found["improvement", "selection"] == found["both", "selection"] == (by.subset_rank(z),) * 2
    )
    assert (
        found["improvement", "monotone"] == found["both", "linear"] == (by.generating_rank(z),) * 2
    )
    assert found["improvement", "linear"] == (cone_rank,) * 2


@given(tables())
def test_the_smallest_optimal_selection_meets_every_nonnegative_direction(rows):
    z = basis(rows)
    directions = by.other_representation("H", [[0, *row] for row in z])
    supports = [{j for j, row in enumerate(z) if by.dot(row, y[1:])} for y in directions]
    expected = by.fewest(
        len(z), lambda s: all(each & set(s) for each in supports if each), min(1, by.rank(z))
    )
    found = design(rows, "optimality")
    assert (found.k, found.lower_bound) == (expected, expected)


@given(
    tables(),
    st.sampled_from(["hull", "convex", "finite"]),
    st.booleans(),
    st.sampled_from(["auto", "paper"]),
)
def test_every_design_passes_its_audit(rows, domain, flip, method):
    options = {"domain": domain, "lower_is_better": ["x1"] * flip}
    with floats_everywhere():
        designs = design_all(rows, method=method, **options)
    for found in designs:
        verdicts = audit(rows, found, objective=found.objective, repair=False, **options)
        assert verdicts.verdict == "holds"
        assert verdicts.restrictions[found.restriction]
        assert found.lower_bound <= found.k


@given(tables(), st.sampled_from(["selection", "monotone", "linear"]))
def test_the_explanations_are_true_of_the_rows(rows, restriction):
    found = design(rows, restriction=restriction, lower_is_better="x1")
    signs = [-1] + [1] * (len(rows[0]) - 1)
    assert len(found.relations) == len(signs) - found.dimension
    for row in rows:
        values = dict(zip(found.metrics, row, strict=True))
        for relation in found.relations:
            total = sum(weight * values[name] for name, weight in relation.terms.items())
            assert values[relation.metric] == relation.constant + total
        change = [a - b for a, b in zip(row, rows[0], strict=True)]
        gains = by.apply(found.multipliers, by.apply(found.weights, change))
        assert gains == [sign * x for sign, x in zip(signs, change, strict=True)]
    assert all(b >= 0 for row in found.multipliers for b in row)


@given(tables(rows=(2, 8)))
def test_finite_selections_are_smallest(rows):
    d, least = len(rows[0]), int(any(row != rows[0] for row in rows))
    found = table_of(design_all(Finite(rows)))
    improving = by.fewest(d, lambda s: by.improves_on_rows(rows, columns(rows, s)), least)
    optimal = by.fewest(d, lambda s: by.optimal_on_rows(rows, columns(rows, s)), least)
    assert found["improvement", "selection"] == (improving, improving)
    assert found["optimality", "selection"] == (optimal, optimal)
    chain = all(by.at_least(a, b) or by.at_least(b, a) for a, b in combinations(rows, 2))
    bound, k = found["improvement", "monotone"]
    assert bound == (least if chain else 2) <= k <= improving


@given(tables(rows=(2, 6), metrics=4))
def test_optimal_selections_on_a_polytope_agree_with_its_faces(rows):
    d = len(rows[0])
    facets = by.other_representation("V", [[1, *row] for row in rows])
    units = by.identity(d)
    expected = by.fewest(d, lambda s: by.optimal_on_polyhedron(facets, [units[j] for j in s]), 1)
    for metrics in (Convex(rows), Polyhedron("H", facets)):
        found = design(metrics, "optimality")
        assert (found.k, found.minimal) == (expected if found.dimension else 0, True)


@pytest.mark.parametrize("d", range(2, 7))
@pytest.mark.parametrize("ball", ["l1", "l2", "linf"])
def test_optimality_on_the_three_balls(ball, d, tmp_path):
    model = tmp_path / "ball.toml"
    model.write_text(f'metrics = {[f"f{j}" for j in range(d)]}\nball = "{ball}"')
    found = design(model, "optimality")
    assert (found.k, found.minimal) == (d if ball == "linf" else 1, True)
    assert found.domain == ("ball" if ball == "l2" else "convex")
    assert "It is minimal" in " ".join(exactcone.check(found).statements)


def test_the_ball_needs_every_metric_for_improvement():
    assert [(d.k, d.minimal) for d in design_all(Ball(3))] == [
        (k, True) for k in (3, 1, 3) for _ in "abc"
    ]


@pytest.mark.parametrize("restriction", ["selection", "monotone", "linear"])
def test_a_set_with_empty_relative_interior_needs_one_score(restriction):
    rows = [[0] * 4, [1] * 4, [2, 3, 4, 5], [5, 11, 19, 29], [26, 123, 364, 845]]
    found = design(Finite(rows), restriction=restriction)
    assert (found.dimension, found.k, found.minimal) == (4, 1, True)
    assert design(rows, restriction=restriction).k == 4


def test_implicit_equations_lower_the_dimension():
    found = design(Model(["a", "b", "c"], ["a + b <= c", "c <= a + b", "0 <= a", "0 <= b <= 1"]))
    assert (found.domain, found.dimension, found.selected) == ("convex", 2, ("a", "b"))
    assert str(found.relations[0]) == "c = a + b"


def test_an_empty_model_names_the_constraints_that_conflict():
    with pytest.raises(InputError, match="empty") as caught:
        design(Model(["a", "b"], ["b <= 7", "a >= 2", "a + b <= 1", "b >= 0"]))
    assert str(caught.value).split("\n  ")[1:] == ["a >= 2", "a + b <= 1", "b >= 0"]


def test_a_stopped_search_for_optimality_gives_bounds():
    cube = Model(list("abcd"), [f"0 <= {name} <= 1" for name in "abcd"])
    found = design(cube, "optimality", time_limit=0)
    assert (found.lower_bound, found.k, found.timed_out) == (1, 4, True)


def test_a_design_that_nothing_attains_is_flagged():
    found = design(Model(["a", "b"], ["a >= 0", "0 <= b <= 1"]), "optimality")
    assert (found.selected, found.vacuous) == (("a",), ("no_best",))


def test_weights_are_in_the_users_signs_and_a_constant_is_never_selected():
    rows = [[1, 5, 9, 2], [2, 5, 7, 4], [4, 5, 8, 8], [3, 5, 1, 6]]
    found = design(rows, names=["a", "flat", "cost", "twice"], lower_is_better="cost")
    assert found.weights == ((1, 0, 0, 0), (0, 0, -1, 0))
    assert isinstance(found.weights[0][0], Fraction)


def test_no_metric_varies():
    for found in design_all([[1, 2], [1, 2]]):
        assert (found.dimension, found.k, found.minimal, found.weights) == (0, 0, True, ())


def test_no_reduction_is_explained_and_a_small_sample_is_flagged():
    full = design([[0, 0], [1, 0], [0, 1]])
    assert "No reduction exists: the metrics obey no exact linear relation" in str(full)
    assert not full.warnings
    assert "too few rows" in design([[0, 0, 1], [1, 0, 5], [0, 1, 7]]).warnings[0]


def test_the_hospital_scores(public_data):
    options = {"columns": "*Score", "missing": "drop"}
    found = design(public_data / "hvbp_fy2021.csv", **options)
    assert (found.dimension, found.k, found.minimal, found.input.dropped) == (7, 7, True, 561)
    on_rows = design(public_data / "hvbp_fy2021.csv", domain="finite", **options)
    assert (on_rows.k, on_rows.minimal) == (4, True)
    assert all(name.startswith("Unweighted") for name in on_rows.selected)
