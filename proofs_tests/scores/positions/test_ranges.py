"""The ranges agree with the definition, by every route that the search can take."""

import random
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext
from fractions import Fraction
from itertools import product
from operator import gt, mul
from unittest.mock import patch

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import exactcone
from exactcone.exact.proposals.margins import MarginProposal, Margins
from exactcone.scores.positions import effort, search
from proofs_tests.scores.positions.enumeration import by_subsets, by_sweep, position

QUARTER = Fraction(1, 4)


def related(height, width, seed=0, spread=30):
    """Metrics that go together, as those of a real index do."""
    rng = random.Random(seed)
    levels = [rng.randint(0, spread) for _ in range(height)]
    return [[level + rng.randint(0, spread) for _ in range(width)] for level in levels]


def ends(found):
    return [(row.best, row.worst) for row in found.rows]


@st.composite
def questions(draw):
    width = draw(st.integers(1, 4))
    value = st.sampled_from([0, 1, 2, 3, 5, Fraction(1, 3), -2])
    rows = draw(st.lists(st.lists(value, min_size=width, max_size=width), min_size=1, max_size=7))
    signs = [draw(st.sampled_from([1, 1, -1])) for _ in range(width)]
    vary = draw(st.sampled_from(["any", QUARTER, Fraction(1, 2), Fraction(9, 10), Fraction(1, 3)]))
    sizes = st.sampled_from([1, 1, 2, 0, Fraction(3, 10)] + ([] if vary == "any" else [-1]))
    stated = draw(st.lists(sizes, min_size=width, max_size=width).filter(any))
    return rows, [s * w for s, w in zip(signs, stated, strict=True)], vary, signs


def wild_proposal(self, kept):
    return MarginProposal(None, [dict.fromkeys(kept[:2], 1)])


ROUTES = {
    "as usual": (nullcontext, "auto"),
    "halving first": (lambda: patch.object(search, "_FEW", 0), "auto"),
    "without floats": (lambda: patch.object(search, "_FEW", 0), "exact"),
    "with wrong proposals": (lambda: patch.object(Margins, "propose", wild_proposal), "auto"),
}


@settings(max_examples=settings.default.max_examples * 2)
@given(questions(), st.sampled_from(list(ROUTES)))
def test_small_tables_agree_with_an_enumeration(question, route):
    rows, stated, vary, signs = question
    lower = [f"x{j + 1}" for j, sign in enumerate(signs) if sign < 0]
    setting, method = ROUTES[route]
    with setting():
        found = exactcone.positions(rows, stated, vary=vary, lower_is_better=lower, method=method)
    assert found.exact
    for i, row in enumerate(found.rows):
        assert (row.best, row.worst) == by_subsets(rows, i, stated, vary, signs)
        tried = (stated, row.best_weights, row.worst_weights)
        assert [position(rows, i, w) for w in tried] == [row.position, row.best, row.worst]


@pytest.mark.parametrize("vary", [QUARTER, "any"])
@pytest.mark.parametrize("scale", [1, 10**13 + 1, 10**40 + 1])
def test_many_rows_agree_with_a_sweep(vary, scale):
    """Long numbers are rounded for the halving, and the noise makes near ties of exact ones."""
    rng = random.Random(1)
    rows = [
        [scale * x + rng.randint(0, scale > 1) for x in row] for row in related(50, 2, spread=9)
    ]
    found = exactcone.positions(rows, vary=vary)
    assert found.exact
    assert ends(found) == [by_sweep(rows, i, vary) for i in range(len(rows))]


def test_a_best_position_that_only_a_tie_gives():
    found = exactcone.positions([[0, 0], [6, -7], [-6, 7]], rows="row 1")
    (row,) = found.rows
    assert (row.best, row.worst) == (1, 2)
    assert 6 * row.best_weights[0] == 7 * row.best_weights[1]


@pytest.mark.parametrize(("width", "vary"), [(3, "any"), (5, "50%")])
def test_halving_and_hitting_sets_agree(width, vary):
    rows, chosen = related(60, width), "row ?"
    with patch.object(search, "_FEW", 0):
        halved = exactcone.positions(rows, vary=vary, rows=chosen)
    with patch.object(search, "_FEW", 100):
        hit = exactcone.positions(rows, vary=vary, rows=chosen)
    assert halved.certificate["evidence"] != hit.certificate["evidence"]
    assert halved.exact and hit.exact and ends(halved) == ends(hit)


def test_little_effort_leaves_true_bounds_and_more_closes_them(monkeypatch):
    rows, chosen = related(80, 5), "row ?"
    true = ends(exactcone.positions(rows, vary="any", rows=chosen))
    monkeypatch.setattr(effort, "_FIRST_ALLOWANCE", 8)
    for budget in "_CLOSING_BUDGET", "_TOP_BUDGET", "_NARROWING_BUDGET":
        monkeypatch.setattr(effort, budget, 2**9)
    found = exactcone.positions(rows, vary="any", rows=chosen)
    assert not found.exact and not found.timed_out
    for row, (best, worst) in zip(found.rows, true, strict=True):
        assert row.best_bound <= best <= row.best and row.worst <= worst <= row.worst_bound
    assert exactcone.positions(rows, vary="any", rows=chosen, effort=1000).exact


def test_a_time_limit_leaves_true_bounds():
    rows = related(40, 4)
    found, true = exactcone.positions(rows, time_limit=0), exactcone.positions(rows, time_limit=999)
    assert found.timed_out and true.exact and not true.timed_out
    for row, (best, worst) in zip(found.rows, ends(true), strict=True):
        assert row.best_bound <= best <= row.best and row.worst <= worst <= row.worst_bound


def quick(rows, **options):
    return exactcone.positions(rows, time_limit=0, **options)


@pytest.mark.parametrize("vary", [QUARTER, "any"])
@pytest.mark.parametrize("scale", [1, 10**13 + 1, 10**40 + 1])
def test_the_quick_limits_count_the_rivals_that_are_ahead_at_every_corner_or_some(vary, scale):
    """Long numbers are cut short, and the noise makes near ties of exact ones."""
    rng = random.Random(2)
    rows = [
        [scale * x + rng.randint(0, scale > 1) for x in row] for row in related(30, 3, spread=4)
    ]
    corners = list(filter(any, product((0, 1) if vary == "any" else (3, 5), repeat=3)))
    scores = [[sum(map(mul, corner, row)) for corner in corners] for row in rows]
    for own, row in zip(scores, quick(rows, vary=vary).rows, strict=True):
        ahead = [list(map(gt, rival, own)) for rival in scores]
        assert row.best_bound == 1 + sum(map(all, ahead))
        assert row.worst_bound == 1 + sum(map(any, ahead))


@pytest.mark.parametrize("method", ["auto", "exact"])
def test_the_quick_ranges_are_nearly_the_true_ones(method):
    rows = related(100, 5)
    found, true = ends(quick(rows, method=method)), ends(exactcone.positions(rows))
    assert sum(b - a for a, b in found) > 0.9 * sum(b - a for a, b in true)


def test_where_effort_cannot_close_the_ranges_it_goes_to_the_top():
    rows, steps = related(1000, 24, spread=1000), []
    found = exactcone.positions(rows, progress=lambda stage, *_: steps.append(stage))
    assert all(row.exact for row in found.rows if row.position <= 10)
    assert steps.count("narrowing ranges") < 300 and not found.exact and not found.timed_out


def held(rows, stated):
    """Each gap such that the row keeps the score that it has when its weights are scaled up."""
    for row in rows:
        known = [(w, x) for w, x in zip(stated, row, strict=True) if x is not None]
        mean = Fraction(sum(w * x for w, x in known), sum(abs(w) for w, _ in known))
        gaps = [mean if w > 0 else -mean for w in stated]
        yield [gap if x is None else x for gap, x in zip(gaps, row, strict=True)]


@pytest.mark.parametrize("seed", range(12))
def test_rows_with_gaps_agree_with_an_enumeration(seed):
    rng, rows = random.Random(seed), related(7, 3, seed, spread=5)
    for row in rows[:4]:
        row[rng.randrange(3)] = None
    vary, signs = rng.choice([QUARTER, "any"]), [1, 1, rng.choice([1, -1])]
    stated = [sign * Fraction(rng.randint(1, 4), 3) for sign in signs]
    options = {"lower_is_better": "x3"} if signs[2] < 0 else {}
    found = exactcone.positions(
        rows, stated, vary=vary, missing="pairwise", leave_one_out=True, **options
    )
    filled = list(held(rows, stated))
    assert found.held == 4 and bool(found.warnings) == (signs[2] < 0)
    for i, row in enumerate(found.rows):
        assert (row.best, row.worst) == by_subsets(filled, i, stated, vary, signs)
        for k, metric in enumerate(found.metrics):
            others = [0 if j == k else w for j, w in enumerate(stated)]
            assert row.without[metric] == position(filled, i, others)


def test_weights_are_plain_where_plain_ones_serve():
    found = exactcone.positions(related(30, 4))
    weights = [w for row in found.rows for w in (*row.best_weights, *row.worst_weights)]
    assert sum((100 * w).denominator == 1 for w in weights) > 0.9 * len(weights)
    assert all(row.best_weights == (1,) * 4 for row in found.rows if row.best == row.position)


def test_progress_counts_both_ends_of_every_row():
    seen = []
    exactcone.positions(related(70, 2), progress=lambda *step: seen.append(step))
    assert seen[:140] == [("best and worst positions", done, 140) for done in range(1, 141)]


def test_threads_change_nothing(monkeypatch):
    monkeypatch.setattr(effort, "_FIRST_ALLOWANCE", 8)
    monkeypatch.setattr(effort, "_CLOSING_BUDGET", 2**11)
    rows = related(30, 4)
    with ThreadPoolExecutor(3) as executor:
        shared = exactcone.positions(rows, vary="any", executor=executor)
    assert shared.certificate == exactcone.positions(rows, vary="any").certificate


def test_a_dask_cluster_gives_the_same_certificate():
    from distributed import Client, LocalCluster

    rows = related(12, 4)
    local = {"host": "127.0.0.1", "dashboard_address": None, "worker_dashboard_address": None}
    with (
        LocalCluster(n_workers=1, threads_per_worker=2, **local) as cluster,
        Client(cluster) as client,
    ):
        shared = exactcone.positions(rows, vary="any", executor=client.get_executor())
        tasks = cluster.scheduler.n_tasks
    assert tasks >= len(rows)
    assert shared.certificate == exactcone.positions(rows, vary="any").certificate


def test_the_fragile_states_index(public_data):
    found = exactcone.positions(
        public_data / "fsi_2018.xlsx", score_column="Total", columns="??: *"
    )
    by_name = dict(zip((row.name for row in found.rows), ends(found), strict=True))
    assert found.exact and found.weights == (1,) * 12
    assert (by_name["Iraq"], by_name["Papua New Guinea"]) == ((10, 14), (39, 58))
    assert list(map(sum, zip(*ends(found), strict=True))) == [14_549, 17_300]


def test_livebench(public_data):
    found = exactcone.positions(public_data / "livebench_2024.csv", missing="drop")
    assert found.exact and list(map(sum, zip(*ends(found), strict=True))) == [1917, 2243]
