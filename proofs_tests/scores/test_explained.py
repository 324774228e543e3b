"""The share of each metric that an audited score explains."""

import random
import subprocess
import sys
from fractions import Fraction

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from exactcone import audit, design
from exactcone.scores.design.unexplained import Selector
from proofs_tests import definitions as by
from proofs_tests import shares
from proofs_tests.strategies import matrices, scores, tables

STEP = Fraction(1, 10**6)
ROWS = [[1, 9, 2], [2, 8, 1], [3, 5, 1], [4, 4, 2]]


def said(result):
    return " ".join(str(result).split())


@given(st.data(), matrices(rows=(1, 6)) | tables(rows=(2, 6)), st.booleans())
def test_each_share_is_the_best_and_keeps_its_promise(data, rows, grouped):
    weights = data.draw(scores(len(rows[0])))
    groups = [data.draw(st.sampled_from("ab")) for _ in rows] if grouped else None
    frame = pd.DataFrame(rows).add_prefix("m")
    options = {"by": "g"} if grouped else {}
    found = audit(frame.assign(g=groups) if grouped else frame, weights, repair=False, **options)
    own = shares.changes([by.apply(weights, row) for row in rows], groups)
    for metric, share in zip(shares.changes(rows, groups), found.explained.values(), strict=True):
        assert share <= shares.best_share(metric, own) < share + STEP
        assert shares.keeps_promise(metric, own, share)


def test_many_scores_get_the_same_shares_with_floats_and_without():
    rng = random.Random(4)
    rows = [[Fraction(rng.randint(0, 99), rng.randint(1, 4)) for _ in range(9)] for _ in range(12)]
    weights = [[rng.randint(-1, 2) for _ in range(9)] for _ in range(6)]
    weights += [[-x for x in weights[0]], weights[1]]
    found = [audit(rows, weights, repair=False, method=m).explained for m in ("auto", "exact")]
    assert found[0] == found[1] and 0 < min(found[0].values()) < 1


def test_a_published_column_and_the_direction_of_a_metric():
    frame = pd.DataFrame(ROWS, columns=["care", "cost", "size"]).assign(stars=[1, 2, 3, 4])
    found = audit(frame, score_column="stars")
    assert found.explained == {"care": 1, "cost": 0, "size": 0}
    assert "works against cost, which" in said(found) and "little about size: less" in said(found)
    turned = audit(frame, score_column="stars", lower_is_better="cost")
    assert turned.explained["cost"] == Fraction(81, 85) // STEP * STEP
    assert "works against" not in said(turned)


def test_one_score_in_favour_is_enough_not_to_work_against_a_metric():
    assert "Each score works against x2," in said(audit(ROWS, [[1, 0, 0], [1, 0, 1]]))
    assert "works against" not in said(audit(ROWS, [[1, 0, 0], [0, 1, 0]]))


def test_several_scores_are_not_said_to_ignore_what_one_of_them_opposes():
    text = said(audit(ROWS, [[-1, 0, 0], [0, 0, 1]]))
    assert "ignores" not in text and "The scores explain less than 5% of x1." in text


@pytest.mark.parametrize("objective", ["both", "optimality"])
def test_the_shares_are_shown_once(objective):
    assert said(audit(ROWS, [1, 0, 0], objective=objective)).count(" explained -") == 1


def test_no_share_without_pairs_in_both_orders():
    frame = pd.DataFrame({"name": list("aabb"), "year": [1, 2, 1, 2], "x": [1, 2, 3, 5]})
    assert audit(frame, [1], id="name", period="year").explained is None
    assert audit(ROWS, [1, 1, 1], domain="convex").explained is None
    gaps = pd.DataFrame({"x": [1, 2, 3], "y": [1, None, 2]})
    assert audit(gaps, [1, 1], missing="pairwise").explained is None


def test_an_ordinary_audit_needs_no_scipy():
    code = f"import exactcone, sys; exactcone.audit({ROWS}, [1, 1, 1]); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout
    assert "exactcone.scores.claims.explained" in loaded and "scipy" not in loaded


def test_past_the_time_limit_a_selection_is_completed_in_a_few_rounds(monkeypatch):
    fits, attempt, stages = [], Selector._attempt, []
    monkeypatch.setattr(Selector, "_attempt", lambda *given: fits.append(1) or attempt(*given))
    draw = random.Random(1)
    rows = [[draw.randint(0, 99) for _ in range(40)] for _ in range(90)]
    found = design(
        rows, explain="80%", time_limit=1e-9, progress=lambda stage, *_: stages.append(stage)
    )
    assert found.k == 40 and any(stage.startswith("time is up") for stage in stages)
    # One at a time, the 40 rounds would take 820 fits.
    assert len(fits) < 600
