"""The fewest sums for a table's rows, against an integer program that shares nothing with us."""

import random
from fractions import Fraction
from itertools import permutations, product

import numpy as np
import pandas as pd
import pytest
from hypothesis import settings
from scipy.optimize import Bounds, LinearConstraint, milp

import exactcone
from benchmarks.open_cases import PILLARS, polytope, ratings
from exactcone.scores.design import row_sums
from proofs_tests import definitions

SEEDS = range(max(4, settings().max_examples // 10))
KINDS = {
    "nonnegative": {"restriction": "monotone"},
    "monotone": {"restriction": "monotone", "negative_weights": True},
    "linear": {"restriction": "linear"},
}
LIKERT = [
    [2, 3, 4, 1], [1, 1, 5, 4], [2, 1, 3, 4], [3, 3, 2, 4],
    [3, 5, 1, 2], [1, 3, 1, 4], [1, 2, 4, 1], [3, 1, 5, 5],
]  # fmt: skip
# On these tiny tables, whole weights of up to this size do whatever any weights do.
LARGEST = 300


@pytest.fixture(autouse=True)
def floats_for_tiny_tables(monkeypatch):
    """The method then decides which search is tested."""
    monkeypatch.setattr("exactcone.scores.design.differences._TINY", 0)


def suffice(size, harmful, rises, kind):
    """Whether so many scores can fall in each harmful difference, and in no rise."""
    if not harmful:
        return True
    count, width, scores = len(harmful), len(harmful[0]), np.eye(size)
    slack = LARGEST * np.abs(harmful).sum(axis=1).max() + 1
    rows = [
        LinearConstraint(
            np.c_[np.kron(scores, harmful), slack * np.eye(size * count)], ub=slack - 1
        ),
        LinearConstraint(
            np.c_[np.zeros((count, size * width)), np.tile(np.eye(count), size)], lb=1
        ),
    ]
    if rises and kind == "monotone":
        unused = np.zeros((size * len(rises), size * count))
        rows.append(LinearConstraint(np.c_[np.kron(scores, rises), unused], lb=0))
    is_weight = np.arange(size * (width + count)) < size * width
    lowest = 0 if kind == "nonnegative" else -LARGEST
    bounds = Bounds(np.where(is_weight, lowest, 0), np.where(is_weight, LARGEST, 1))
    return milp(0 * is_weight, constraints=rows, integrality=~is_weight, bounds=bounds).success


def drawn(seed, pairing):
    """Options for a tiny table, and the differences that count."""
    draw = random.Random(f"{seed}{pairing}")
    height = {"all": 5, "groups": 8, "moves": 12}[pairing]
    rows = [[draw.randint(1, 4) for _ in range(4)] for _ in range(height)]
    frame = pd.DataFrame(rows, columns=list("abcd"))
    pairs, options = list(permutations(range(height), 2)), {"domain": "finite"}
    if pairing == "groups":
        frame["g"], options = ["xy"[i % 2] for i in range(height)], {"by": "g"}
        pairs = [(a, b) for a, b in pairs if a % 2 == b % 2]
    if pairing == "moves":
        frame["name"], frame["year"] = [f"n{i // 4}" for i in range(height)], [1, 2, 3, 4] * 3
        options = {"id": "name", "period": "year"}
        pairs = [(a, a + 1) for a in range(height) if a % 4 < 3]
    changes = [[y - x for x, y in zip(rows[a], rows[b], strict=True)] for a, b in pairs]
    options |= {"metrics": frame, "method": "exact" if seed % 3 == 2 else "auto"}
    return options, changes


def uncaught(design, changes):
    return [g for g in changes if min(definitions.apply(design.weights, g)) >= 0]


@pytest.mark.parametrize(
    ("kind", "pairing", "tolerance"), list(product(KINDS, ["all", "groups", "moves"], [None, 1]))
)
def test_tiny_tables_agree_with_an_integer_program(kind, pairing, tolerance):
    for seed in SEEDS:
        options, changes = drawn(seed, pairing)
        found = exactcone.design(**options, **KINDS[kind], tolerance=tolerance)
        harmful = [g for g in changes if min(g) < -(tolerance or 0)]
        rises = [g for g in changes if min(g) >= 0]
        assert not uncaught(found, harmful)
        assert found.k == 1 or not suffice(found.k - 1, harmful, rises, kind)
        assert (found.nonnegative_bound if kind == "nonnegative" else found.lower_bound) == found.k
        assert (found.nonnegative_bound is None) == (kind != "nonnegative")
        if kind != "linear":
            assert uncaught(found, rises) == rises
            assert found.lower_bound == 1 or not suffice(
                found.lower_bound - 1, harmful, rises, "monotone"
            )
        assert kind != "nonnegative" or min(map(min, found.weights)) >= 0


@pytest.mark.parametrize(("kind", "pairing"), list(product(KINDS, ["all", "moves"])))
def test_the_least_falls_agree_with_an_integer_program(kind, pairing):
    for seed in SEEDS[::2]:
        options, changes = drawn(seed, pairing)
        ranges = [int(np.ptp(options["metrics"][metric])) for metric in "abcd"]

        def fall(g, ranges=ranges):
            return max(Fraction(-x, r or 1) for x, r in zip(g, ranges, strict=True))

        rises = [g for g in changes if min(g) >= 0]
        for design in exactcone.tradeoff(**options, **KINDS[kind]):
            assert (
                design.attained == design.bound == max([0, *map(fall, uncaught(design, changes))])
            )
            reaching = [g for g in changes if fall(g) >= design.bound]
            assert not (design.bound and suffice(design.k, reaching, rises, kind))
            alone = exactcone.design(**options, **KINDS[kind], scores=design.k, measure="fall")
            assert alone.attained == design.attained


def words(result):
    return " ".join(str(result).split())


def test_two_plain_sums_do_for_four_ratings():
    found = exactcone.design(LIKERT, restriction="monotone", domain="finite")
    assert (found.k, found.minimal) == (2, True)
    assert max(map(max, found.weights)) < 10


def test_weights_are_plain_for_metrics_of_different_scales():
    rows = [[a * 10_000, Fraction(b, 100), c, d] for a, b, c, d in LIKERT]
    found = exactcone.design(rows, restriction="monotone", domain="finite")
    assert found.k == 2
    assert all(len(str(w).strip("0")) <= 2 for row in found.weights for w in row)


@pytest.mark.parametrize("width", [3, 4, 5])
def test_the_corners_of_a_cube_need_every_metric(width):
    cube = list(product([0, 1], repeat=width))
    narrow = exactcone.design(cube, restriction="monotone", domain="finite")
    assert (narrow.k, narrow.nonnegative_bound, narrow.minimal) == (width, width, False)
    assert "proven minimal among scores with no negative weight" in words(narrow)
    assert "No monotone score with no negative weight falls in two of the pairs" in words(narrow)
    assert "falls in two of the pairs" in exactcone.report(narrow, "md")
    wide = exactcone.design(cube, restriction="monotone", negative_weights=True)
    assert (wide.k, wide.minimal, wide.domain) == (width, True, "finite")
    assert "proven minimal among all scores that are monotone on the rows" in words(wide)


def test_negative_weights_can_save_scores_where_few_rows_are_comparable():
    rows = ratings(12, 5, 0)
    assert exactcone.design(rows, restriction="monotone", domain="finite").k == 4
    found = exactcone.design(rows, restriction="monotone", negative_weights=True)
    assert (found.k, found.negative_weights) == (2, True) and min(map(min, found.weights)) < 0
    comparable = sum(definitions.at_least(*pair) for pair in permutations(rows, 2))
    assert f"in {comparable} of the 132 ordered pairs." in words(found)
    proof = " ".join(exactcone.check(found, symbolic=True).proof.split())
    assert "that the scores are monotone on the rows" in proof


@pytest.mark.parametrize(("width", "is_said"), [(3, False), (7, True)])
def test_the_restriction_is_called_nearly_vacuous_only_where_it_is(width, is_said, monkeypatch):
    monkeypatch.setattr(row_sums, "EFFORT", 50_000)
    found = exactcone.design(ratings(30, width, 0), restriction="monotone", negative_weights=True)
    assert ("nearly vacuous" in words(found)) == is_said


def test_two_opposite_scores_are_called_vacuous_wherever_they_appear():
    rows, options = list(product([0, 1], repeat=3)), {"domain": "finite"}
    found = exactcone.design(rows, restriction="linear", **options)
    assert (found.k, found.minimal, found.vacuous) == (2, True, ("no_rise",))
    best = exactcone.design(rows, restriction="linear", scores=2, measure="fall", **options)
    curve = exactcone.tradeoff(rows, "linear", **options)
    for result in found, best, curve, exactcone.design_all(rows, **options):
        assert "give --restriction monotone" in words(result)
        assert "vacuous" in words(result).replace("Vacuous means", "")
        assert "Vacuous means" in exactcone.report(result, "md")
    both = exactcone.design(rows, "both", "linear", **options)
    assert (both.lower_bound, both.k, both.vacuous) == (2, 3, ())


def test_two_useful_scores_are_preferred_to_two_opposite_ones():
    found = exactcone.design(LIKERT, restriction="linear", domain="finite")
    assert (found.k, found.vacuous) == (2, ())


def test_a_search_that_stops_short_has_true_bounds_and_a_time_limit_closes_them(monkeypatch):
    rows, options = ratings(20, 10, 1), {"restriction": "monotone", "domain": "finite"}
    monkeypatch.setattr(row_sums, "EFFORT", 5_000)
    short = exactcone.design(rows, **options)
    whole = exactcone.design(rows, **options, time_limit=600)
    assert short.nonnegative_bound <= whole.nonnegative_bound == whole.k < short.k
    assert not whole.timed_out and f"at least {short.nonnegative_bound} needed" in words(short)


@pytest.mark.parametrize(
    "options",
    [{}, {"restriction": "linear"}, {"restriction": "monotone", "domain": "convex"},
     {"restriction": "monotone", "explain": "80%"}, {"restriction": "monotone", "method": "paper"}],
    ids=str,
)  # fmt: skip
def test_negative_weights_are_refused_where_they_mean_nothing(options):
    with pytest.raises(exactcone.InputError, match="negative_weights"):
        exactcone.design(LIKERT, negative_weights=True, **options)


@pytest.mark.parametrize("signed", [False, True])
@pytest.mark.parametrize(
    ("file", "options", "size"),
    [
        ("hvbp_fy2021.csv", {"columns": "Unweighted*"}, 4),
        ("times_2011_2016.csv", {"columns": PILLARS, "where": "year=2016"}, 5),
        pytest.param("fsi_2018.xlsx", {"columns": "??: *"}, 12, marks=pytest.mark.slow),
    ],
)
def test_public_tables_need_every_metric(public_data, file, options, size, signed):
    options = options | {"restriction": "monotone", "domain": "finite", "missing": "drop"}
    found = exactcone.design(public_data / file, negative_weights=signed, **options)
    assert found.k == size == (found.nonnegative_bound or found.lower_bound)


def test_both_objectives_hold_by_the_definitions_with_fewer_scores_than_the_generating_rank():
    closed = 0
    for rows in (each for each in map(polytope, range(60)) if len(each) < 7):
        found = exactcone.design(rows, "both", "linear", domain="convex")
        facets = definitions.other_representation("V", [[1, *row] for row in rows])
        assert definitions.optimal_on_polyhedron(facets, found.weights)
        assert not any(
            definitions.worst_fall(facets, found.weights, j) for j in range(len(rows[0]))
        )
        closed += found.k < exactcone.design(rows, restriction="monotone").k
    assert closed >= 3
