"""Designs that explain a share of every metric, against the definition and all subsets."""

import json
import random
import subprocess
import sys
from fractions import Fraction
from functools import cache
from itertools import combinations, product
from unittest.mock import patch

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import exactcone
from exactcone import Hull, InputError, Model, audit, design, design_all, tradeoff
from exactcone.cli.main import execute
from exactcone.scores.design.bounds import nonempty
from proofs_tests import definitions as by
from proofs_tests import shares
from proofs_tests.strategies import matrices, tables

STEP = Fraction(1, 10**6)
small = matrices((2, 6), (2, 5), st.integers(-2, 3)) | tables(rows=(1, 6))
asked = st.sampled_from([Fraction(1, 4), Fraction(1, 2), Fraction(2, 3), Fraction(9, 10), 1])
methods = st.sampled_from(["auto", "exact"])


@st.composite
def problems(draw):
    """Rows with higher better, their groups, and the frame and options that give them."""
    rows = draw(small)
    frame, options, groups = pd.DataFrame(rows).add_prefix("m"), {}, None
    if draw(st.booleans()):
        frame["m0"], options["lower_is_better"] = -frame["m0"], "m0"
    if draw(st.booleans()):
        groups = [draw(st.sampled_from("aab")) for _ in rows]
        frame["g"], options["by"] = groups, "g"
    return rows, groups, frame, options


def said(result):
    return " ".join(str(result).split())


def confirm(found, rows, groups):
    """Each share is the best there is, is attained by its multipliers, and keeps its promise."""
    signs = [-1 if name in found.lower_is_better else 1 for name in found.metrics]
    weights = [[w * sign for w, sign in zip(row, signs, strict=True)] for row in found.weights]
    scores = shares.changes([by.apply(weights, row) for row in rows], groups)
    for metric, share, b in zip(
        shares.changes(rows, groups), found.explained.values(), found.multipliers, strict=True
    ):
        assert found.explain <= share <= shares.best_share(metric, scores) < share + STEP
        rest = [x - by.dot(b, [s[t] for s in scores]) for t, x in enumerate(metric)]
        assert by.dot(rest, rest) <= (1 - share) * by.dot(metric, metric)
        assert shares.keeps_promise(metric, scores, share)


def least_by_subset(rows, groups):
    columns = shares.changes(rows, groups)
    return cache(lambda s: min(shares.best_share(m, [columns[j] for j in s]) for m in columns))


@given(problems(), asked, methods)
def test_designs_agree_with_a_search_over_all_subsets(problem, share, method):
    rows, groups, frame, options = problem
    selection, monotone, linear = design_all(frame, explain=share, method=method, **options)
    least = least_by_subset(rows, groups)
    fewest = by.fewest(len(rows[0]), lambda s: least(s) >= share, min(selection.dimension, 1))
    assert selection.k == selection.lower_bound == fewest
    assert linear.lower_bound <= linear.k <= monotone.k <= selection.k
    for found in (selection, monotone, linear):
        confirm(found, rows, groups)
        assert (found.domain, found.explain) == ("finite", share) and str(found)


@given(matrices((3, 5), (3, 3), st.integers(-2, 3)), asked)
def test_no_single_score_beats_the_bound(rows, share):
    if design(rows, restriction="linear", explain=share).lower_bound > 1:
        columns = shares.changes(rows)
        for weights in product((-1, 0, 1, 2), repeat=3):
            score = shares.changes([by.apply([weights], row) for row in rows])
            assert min(shares.best_share(metric, score) for metric in columns) < share


@given(problems(), asked, methods)
def test_the_curve_of_selections_is_the_best_of_each_size(problem, share, method):
    rows, groups, frame, options = problem
    curve = tradeoff(frame, explain=share, method=method, **options)
    least = least_by_subset(rows, groups)
    assert [d.k for d in curve] == (list(range(1, len(curve) + 1)) if curve[0].dimension else [0])
    for found in curve:
        best = max(map(least, combinations(range(len(rows[0])), found.k)))
        assert best - 3 * STEP < min(found.explained.values()) <= best
        assert (best >= share) == (found is curve[-1]) == (found.explain == share)
    assert str(curve)


@given(problems(), asked, st.sampled_from(["monotone", "linear"]))
def test_other_curves_rise_and_never_lose_to_a_selection(problem, share, restriction):
    rows, groups, frame, options = problem
    curves = [tradeoff(frame, r, explain=share, **options) for r in (restriction, "selection")]
    least, selected = ([min(d.explained.values()) for d in curve] for curve in curves)
    assert least == sorted(least) and least[-1] >= share and len(least) <= len(selected)
    assert all(a >= b - STEP for a, b in zip(least, selected, strict=False))
    confirm(curves[0][-1], rows, groups)


@given(tables(rows=(2, 6)))
def test_all_of_each_metric_is_the_exact_design_on_the_hull(rows):
    sizes = [found.k for found in design_all(rows) if found.objective == "improvement"]
    found = design_all(rows, explain="100%")
    assert [d.k for d in found] == sizes
    assert [d.lower_bound for d in found] == [sizes[0], sizes[2], sizes[2]]
    # A row in a group of its own changes no pair, but leaves the answer to the search.
    frame = pd.DataFrame([*rows, rows[0]]).add_prefix("m").assign(g=["a"] * len(rows) + ["b"])
    assert design(frame, explain=1, by="g").k == sizes[0]


def test_sums_give_way_to_a_selection_that_only_a_longer_search_finds():
    rng = random.Random(1)
    rows = [[rng.randint(0, 99) for _ in range(20)] for _ in range(10)]
    smallest = design(rows, explain="50%").k
    with (
        patch("exactcone.scores.design.explaining.Explainer._some_selection", property(everything)),
        patch("exactcone.exact.proposals.groups.Grouper.fewest", lambda *_: None),
    ):
        assert design(rows, restriction="monotone", explain="50%").k == smallest < 20


def everything(explainer):
    domain = explainer._domain
    return explainer._shares.fitted(domain.metrics), nonempty(domain)


def test_a_share_that_is_met_exactly():
    rows = [[0, 0], [1, 2], [2, 1]]
    found = [design(rows, explain=Fraction(1, 4) + Fraction(t, 10**30)) for t in (0, 1)]
    assert [(each.k, each.minimal) for each in found] == [(1, True), (2, True)]


def test_a_difference_that_floats_cannot_see():
    rng = random.Random(2)
    points = [(rng.randint(0, 99), rng.randint(0, 99)) for _ in range(12)]
    rows = [[a, Fraction(b, 10**25) - a, b] for a, b in points]
    found = design(rows, explain="90%")
    assert (found.selected, found.minimal) == (("x1", "x2"), True)


@given(small, asked, st.integers())
def test_nonsense_changes_no_selection(rows, share, seed):
    rng = np.random.default_rng(abs(seed))
    with patch("exactcone.exact.proposals.shares.nearest", lambda v, _: rng.random(v.shape[1]) / 2):
        confused = design(rows, explain=share)
    exact = design(rows, explain=share, method="exact")
    assert (confused.k, confused.lower_bound) == (exact.k, exact.lower_bound)


def blocks(height=200, units=(1,) * 9):
    """Nine noisy metrics, three for each of three independent factors."""
    rng = random.Random(5)
    factors = [[rng.gauss(0, 100) for _ in range(3)] for _ in range(height)]
    return [[round(f[j // 3] + rng.gauss(0, 45)) * u for j, u in enumerate(units)] for f in factors]


def test_planted_groups_come_back_as_plain_sums():
    found = design(blocks(), restriction="monotone", explain="80%")
    assert found.weights == tuple(tuple(int(j // 3 == t) for j in range(9)) for t in range(3))
    assert found.minimal and not found.warnings and design(blocks(), explain="80%").k > 6
    assert audit(blocks(), found, repair=False).explained == found.explained


@pytest.mark.parametrize("restriction", ["selection", "monotone", "linear"])
@pytest.mark.parametrize("far", [1000, 10**400])
def test_units_cost_no_score(restriction, far):
    units = [1, far, Fraction(1, far)] * 3
    sizes = [
        design(rows, "improvement", restriction, explain=0.8).k
        for rows in (blocks(), blocks(200, units))
    ]
    assert sizes[0] == sizes[1]


def test_the_text_says_what_carries_each_metric():
    rows = [[a, b, 2 * a + e] for a, b, e in product((0, 1), repeat=3)]
    text = said(design(rows, names=["care", "cost", "total"], explain="80%"))
    assert "2 scores for 3 metrics, proven minimal (80% of each metric explained;" in text
    assert " 80.0% S" in text and "cost stands alone" in text
    assert "at most 20% of that sum" in text and "no metric falls" not in text
    assert "no smaller selection explains 80%" in text and "can promise this" not in text
    assert "with only 8 rows for 3 metrics" in text


def test_an_exact_design_that_keeps_everything_points_to_shares():
    rows = blocks(20)
    assert all("--explain" in str(found) for found in (design(rows), design_all(rows)))
    for found in (design(rows, "optimality"), design(rows, explain=1), design(Model(["a", "b"]))):
        assert "--explain" not in str(found)
    assert "--explain" not in str(design([[a, b, a + b, a + 2 * b] for a, b, *_ in rows]))


@pytest.mark.parametrize("restriction", ["selection", "monotone", "linear"])
def test_no_time_still_gives_a_design_and_a_bound(restriction):
    found = design(blocks(), restriction=restriction, explain="70%", time_limit=0)
    assert 1 <= found.lower_bound <= design(blocks(), restriction=restriction, explain="70%").k
    assert found.timed_out != found.minimal and min(found.explained.values()) >= Fraction(7, 10)
    assert tradeoff(blocks(), restriction, explain="70%", time_limit=0)[-1].explain == found.explain


def test_the_ways_to_give_a_share():
    for given_as in ("80%", " 80 % ", "0.8", 0.8, "4/5", Fraction(4, 5), np.float64(0.8)):
        assert design([[1], [2]], explain=given_as).to_json()["explain"] == "4/5"
    for bad in ("80", 80, 0, "0%", "101%", "-5%", "most", "", "%", True, float("nan"), [0.8]):
        with pytest.raises(InputError, match="explain= takes a share"):
            design([[1], [2]], explain=bad)
    assert design([[1], [2]]).to_json()["explained"] is None


@pytest.mark.parametrize(
    ("metrics", "options", "cause"),
    [
        ([[1], [2]], {"tolerance": 1}, "choose one"),
        ([[1], [2]], {"objective": "both"}, "improvement only"),
        ([[1], [2]], {"method": "paper"}, "no algorithm"),
        ([[1], [2]], {"domain": "convex"}, "finite, not convex"),
        (Hull([[1], [2]]), {}, "finite, not hull"),
        (Model(["a"]), {}, "rows of a table"),
        (pd.DataFrame({"n": ["a", "a"], "t": [1, 2], "x": [1, 2]}), {"period": "t"}, "both orders"),
    ],
)
def test_what_has_no_meaning_is_refused(metrics, options, cause):
    with pytest.raises(InputError, match=cause):
        design(metrics, explain="80%", **options)


@pytest.mark.parametrize(
    ("flags", "picture"),
    [([], "The share of each metric"), (["--tradeoff"], "More scores against larger shares")],
)
def test_the_command_its_report_and_both_checks(tmp_path, capsys, flags, picture):
    table, saved, report = (str(tmp_path / name) for name in ("t.csv", "c.json", "r.html"))
    pd.DataFrame(blocks(25)).add_prefix("m").to_csv(table, index=False)
    options = ["--explain", "80%", "--restriction", "monotone", "--json", *flags]
    assert execute(["design", table, *options, "--certificate", saved, "--report", report]) == 0
    listed = json.loads(capsys.readouterr().out)
    assert listed.get("designs", [listed])[-1]["explain"] == "4/5"
    page = (tmp_path / "r.html").read_text()
    assert picture in page and "<svg" in page and "Few rows" in page
    checked = exactcone.check(saved, input=table, symbolic=True)
    assert checked.accepted and "does not cover" in checked.proof


def test_the_exact_method_loads_no_float_code():
    code = (
        f"import exactcone, sys; rows = {blocks(9)}\n"
        "exactcone.design_all(rows, explain=0.8, method='exact')\n"
        "exactcone.tradeoff(rows, 'linear', explain=0.8, method='exact')\n"
        "print([name for name in sys.modules if 'proposals' in name or name == 'scipy'])"
    )
    assert subprocess.run([sys.executable, "-c", code], capture_output=True).stdout == b"[]\n"


@pytest.mark.parametrize(
    ("file", "options", "sizes"),
    [
        ("fsi_2018.xlsx", {"columns": "??: *"}, [2, 5, 7]),
        ("livebench_2024.csv", {"missing": "drop"}, [2, 6, 8]),
    ],
)
def test_published_indices(public_data, file, options, sizes):
    found = [design(public_data / file, explain=s, **options) for s in ("50%", "70%", "80%")]
    assert [(each.k, each.minimal) for each in found] == [(k, True) for k in sizes]
    sums = design(public_data / file, restriction="monotone", explain="80%", **options)
    assert sums.k <= sizes[-1] // 2
    assert all(sum(map(bool, column)) <= 1 for column in zip(*sums.weights, strict=True))
