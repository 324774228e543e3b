import random
from fractions import Fraction
from unittest.mock import patch

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from exactcone import Ball, Convex, Hull, InputError, Model, Polyhedron, audit
from proofs_tests import definitions as by
from proofs_tests.strategies import matrices, scores, tables, vectors


def flipped(rows, flip):
    return [[-row[0] if flip else row[0], *row[1:]] for row in rows]


def with_metrics(weights, chosen):
    return [*weights, *(by.identity(len(weights[0]))[j] for j in chosen)]


def compare_on_rows(found, rows, values, slack=0):
    """Everything that an audit on ``finite`` reports, from the definitions."""
    n, d = len(rows), len(rows[0])
    pairs = [
        (i, t) for i in range(n) for t in range(n) if i != t and by.at_least(values[t], values[i])
    ]
    bad = [(i, t) for i, t in pairs if not by.at_least([x + slack for x in rows[t]], rows[i])]
    improvement, optimality = found.improvement, found.optimality
    assert (improvement.pairs, improvement.violations) == (len(pairs), len(bad))
    assert improvement.verdict == ("fails" if bad else "holds")
    falls = [max([0, *(rows[i][j] - rows[t][j] for i, t in pairs)]) for j in range(d)]
    assert list(improvement.worst_falls.values()) == falls
    pareto, best = by.best_rows(rows), by.best_rows(values)
    assert (optimality.pareto_count, optimality.best_count) == (len(pareto), len(best))
    assert [pair.from_row for pair in optimality.dominated] == [i for i in best if i not in pareto]
    assert all(by.dominates(rows[p.to_row], rows[p.from_row]) for p in optimality.dominated)
    assert (optimality.verdict == "holds") == by.optimal_on_rows(rows, values)
    assert (found.monotonicity.verdict == "holds") == by.improves_on_rows(values, rows)
    if bad and found.repair:

        def mends(chosen):
            extended = [
                [*v, *(row[j] for j in chosen)] for v, row in zip(values, rows, strict=True)
            ]
            return by.improves_on_rows(rows, extended, slack)

        assert found.repair.k == found.repair.lower_bound == by.fewest(d, mends)


@given(st.data(), matrices(rows=(1, 9)), st.booleans(), st.sampled_from([None, 0, 1]))
def test_weights_on_a_table(data, rows, flip, tolerance):
    weights = data.draw(scores(len(rows[0])))
    found = audit(rows, weights, lower_is_better=["x1"] * flip, tolerance=tolerance)
    values = [by.apply(weights, row) for row in rows]
    compare_on_rows(found, flipped(rows, flip), values, tolerance or 0)
    if example := found.improvement.counterexample:
        assert [list(example.from_), list(example.to)] == [
            rows[example.rows.from_row],
            rows[example.rows.to_row],
        ]


@given(matrices(rows=(1, 8), columns=(3, 5)), st.integers(1, 2))
def test_published_columns(table, k):
    rows, values = [row[k:] for row in table], [row[:k] for row in table]
    found = audit(table, score_column=[f"x{t + 1}" for t in range(k)])
    assert len(found.metrics) == len(rows[0])
    compare_on_rows(found, rows, values)
    linear = by.rank([[1, *row] for row in table]) == by.rank([[1, *row] for row in rows])
    assert found.restrictions["linear"] == linear


@pytest.mark.parametrize("scale", [1, Fraction(10**30, 7)])
@pytest.mark.parametrize("k", [1, 6])
def test_tables_of_several_blocks(k, scale):
    rng = random.Random(k)
    rows = [[rng.randint(0, 30) * scale for _ in range(6)] for _ in range(150)]
    weights = [[rng.randint(-1, 2) for _ in range(6)] for _ in range(k)]
    with patch("exactcone.scores.domains.ranked.BLOCK", 64):
        found = audit(rows, weights, repair=False)
    compare_on_rows(found, rows, [by.apply(weights, row) for row in rows])


def compare_on_polyhedron(found, inequalities, weights):
    d = len(weights[0])
    falls = [by.worst_fall(inequalities, weights, j) for j in range(d)]
    assert list(map(str, found.improvement.worst_falls.values())) == [
        "unbounded" if fall is None else str(fall) for fall in falls
    ]
    assert (found.improvement.verdict == "holds") == (falls == [0] * d)
    assert (found.optimality.verdict == "holds") == by.optimal_on_polyhedron(inequalities, weights)
    points = by.face_points(inequalities)
    assert ("no_best" in found.vacuous) != any(
        by.is_pareto(p, inequalities, weights) for p in points
    )
    if found.repair:

        def mends(chosen):
            return all(
                by.worst_fall(inequalities, with_metrics(weights, chosen), j) == 0 for j in range(d)
            )

        assert found.repair.k == found.repair.lower_bound == by.fewest(d, mends)


@given(st.data(), matrices(rows=(1, 7), columns=(2, 3)), st.booleans())
def test_polyhedra_given_by_generators(data, rows, flip):
    d = len(rows[0])
    weights, rays = data.draw(scores(d)), data.draw(st.lists(vectors(d), max_size=1))

    def generators(flip):
        return [[1, *p] for p in flipped(rows, flip)] + [[0, *ray] for ray in flipped(rays, flip)]

    found = audit(Polyhedron("V", generators(False)), weights, lower_is_better=["x1"] * flip)
    compare_on_polyhedron(
        found, by.other_representation("V", generators(flip)), flipped(weights, flip)
    )


@given(st.data(), matrices(rows=(1, 8), columns=(3, 4)), st.booleans())
def test_polyhedra_given_by_inequalities(data, rows, equation):
    rows = [[Fraction(abs(row[0]) + 1, 2), *row[1:]] for row in rows]
    inequalities = rows + [[-x for x in rows[0]]] * equation
    assume(any(g[0] for g in by.other_representation("H", inequalities)))
    weights = [[Fraction(x, 3) for x in row] for row in data.draw(scores(len(rows[0]) - 1))]
    compare_on_polyhedron(
        audit(Polyhedron("H", rows, [0] * equation), weights), inequalities, weights
    )


@given(st.data(), tables())
def test_the_hull(data, rows):
    d = len(rows[0])
    weights = data.draw(scores(d))
    z = [[row[j] - rows[0][j] for row in rows] for j in range(d)]
    v = [by.apply(list(zip(*z, strict=True)), row) for row in weights]
    found = audit(Hull(rows), weights)
    assert (found.improvement.verdict == "holds") == by.generates(v, z, len(rows))
    assert (found.monotonicity.verdict == "holds") == by.generates(z, v, len(rows))
    rays = [y[1:] for y in by.other_representation("H", [[0, *row] for row in z])]
    rewarded = (by.dominates(by.apply(v, y), [0] * len(v)) for y in rays if any(by.apply(z, y)))
    assert (found.optimality.verdict == "holds") == (
        all(rewarded) and by.generates(z, v, len(rows))
    )
    if found.repair:
        assert found.repair.k == found.repair.lower_bound == by.subset_rank(z, given=v)


@given(st.data(), st.integers(1, 4))
def test_the_ball(data, d):
    from scipy.optimize import nnls

    weights = data.draw(scores(d, most=4))
    found = audit(Ball(d), weights)
    flat = [x for row in weights for x in row]
    assert (found.optimality.verdict == "holds") == (min(flat) >= 0 and any(flat))
    assert (found.improvement.verdict == "holds") == by.generates(weights, by.identity(d), d)
    for unit, fall in zip(by.identity(d), found.improvement.worst_falls.values(), strict=True):
        assert float(fall) == pytest.approx(
            2 * nnls(list(zip(*weights, strict=True)), unit)[1], abs=1e-9
        )


def test_irrational_results_on_the_ball():
    found = audit(Ball(2), [1, -1])
    assert found.to_json()["improvement"]["worst_falls"] == {"x1": "sqrt(2)", "x2": "2"}
    assert found.optimality.counterexample.length_squared == 2
    assert audit(Ball(2), [3, -4]).optimality.counterexample.from_ == (
        Fraction(3, 5),
        Fraction(-4, 5),
    )
    verdicts = [
        audit(Ball(2), [1, 1], tolerance=t).improvement.verdict
        for t in ("1.41421356", "1.41421357")
    ]
    assert verdicts == ["fails", "holds"]


def test_a_counterexample_on_the_hull_is_small():
    model = Model(["a", "b", "c", "total"], ["total = a + b + c"])
    example = audit(model, {"a": "0.317", "b": "0.683"}).improvement.counterexample
    assert sum(map(abs, example.from_ + example.to)) == 2


def test_vacuous_promises_are_flagged():
    opposed = audit([[0, 2], [1, 1], [2, 0]], select=["x1", "x2"])
    assert opposed.improvement.vacuous and opposed.optimality.vacuous and opposed.verdict == "holds"
    assert "only vacuously" in str(opposed)
    endless = audit(
        Model(["a", "b"], ["a >= 0", "0 <= b <= 1"]), select="a", objective="optimality"
    )
    assert endless.optimality.vacuous and endless.improvement is None
    assert not audit([[0, 0], [1, 1]], select="x1").vacuous


def test_a_stopped_search_is_undecided_and_not_holds():
    corners = [[sign * x for x in row] for row in by.identity(3) for sign in (1, -1)]
    found = audit(Convex(corners), select="x1,x2", objective="optimality", time_limit=0)
    assert (found.verdict, found.timed_out, bool(found)) == ("undecided", True, False)
    assert audit(Convex(corners), select="x1,x2", objective="optimality").verdict == "holds"


def test_selecting_a_lower_is_better_metric_gives_it_weight_minus_one():
    found = audit([[1, 9], [2, 5]], select="x2", lower_is_better="x2")
    assert (found.weights, found.verdict, found.restrictions["selection"]) == (
        ((0, -1),),
        "holds",
        True,
    )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({}, "exactly one way"),
        ({"score": [1, 1], "select": "x1"}, "exactly one way"),
        ({"select": "x3"}, "matches no name"),
        ({"score_column": "x1", "domain": "hull"}, "finite"),
        ({"score": [1, 1], "domain": "ball"}, "no 'ball' domain"),
    ],
)
def test_a_misdescribed_score_is_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        audit([[1, 2], [3, 1]], **arguments)


def test_the_total_performance_score(public_data):
    found = audit(
        public_data / "hvbp_fy2021.csv",
        score_column="Total Performance Score",
        columns="Unweighted*",
        missing="drop",
    )
    assert (found.improvement.pairs, found.improvement.violations) == (2_247_375, 1_794_810)
    assert list(found.improvement.worst_falls.values()) == [100, 91, 100, 100]
    assert (found.optimality.verdict, found.optimality.pareto_count) == ("holds", 57)
    assert (found.repair.k, found.design.k) == (4, 4)
