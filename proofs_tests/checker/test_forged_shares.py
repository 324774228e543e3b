"""Forgeries of explained shares, each of which breaks one condition."""

import random
from functools import cache

import pandas as pd
import pytest

import exactcone
from exactcone.checker.certificate import verify
from exactcone.checker.core.reading import Rejected
from proofs_tests.checker.corpus import CORPUS
from proofs_tests.checker.edits import edited


def forged(certificate, changes):
    for path, value in changes.items():
        keys = [int(key) if key.isdigit() else key for key in path.split("/")]
        certificate = edited(certificate, keys, value)
    return certificate


def each(cases):
    return pytest.mark.parametrize(("changes", "reason"), cases.values(), ids=cases)


@pytest.fixture(scope="module")
def audited():
    """The score is x1, which x2 follows in part and x3 opposes."""
    found = exactcone.audit([[0, 0, 2], [1, 2, 1], [2, 1, 0]], [1, 0, 0]).certificate
    assert found["claims"]["explained"] == {"shares": ["1", "1/4", "0"], "opposed": ["0", "0", "1"]}
    assert found["evidence"]["explained"] == [{"0": "1"}, {"0": "1/2"}, {}]
    return found


@each(
    {
        "a higher share": ({"claims/explained/shares/1": "250001/1000000"}, "a share is wrong"),
        "a lower share": ({"claims/explained/shares/1": "249999/1000000"}, "a share is wrong"),
        "no multiplier where one helps": (
            {
                "claims/explained/shares/1": "0",
                "evidence/explained/1": {},
            },
            "other multipliers explain more",
        ),
        "too large a multiplier": (
            {
                "claims/explained/shares/1": "0",
                "evidence/explained/1": {"0": "1"},
            },
            "other multipliers explain more",
        ),
        "a negative multiplier": (
            {
                "claims/explained/shares/2": "1",
                "evidence/explained/2": {"0": "-1"},
            },
            "a multiplier is negative",
        ),
        "opposition that is not there": (
            {"claims/explained/opposed/1": "1/4"},
            "an opposed share is wrong",
        ),
        "opposition that is hidden": (
            {"claims/explained/opposed/2": "0"},
            "an opposed share is wrong",
        ),
    }
)
def test_the_shares_of_an_audit(audited, changes, reason):
    with pytest.raises(Rejected, match=reason):
        verify(forged(audited, changes))


def test_moves_have_no_shares():
    frame = pd.DataFrame({"name": ["a", "a"], "year": [1, 2], "x": [1, 2]})
    moves = exactcone.audit(frame, [1], id="name", period="year").certificate
    claim = {"shares": ["1"], "opposed": ["0"]}
    with pytest.raises(Rejected, match="both orders"):
        verify(forged(moves, {"claims/explained": claim, "evidence/explained": [{"0": "1"}]}))


# Σ is [[6, 3], [3, 6]], so each metric explains a quarter of the other, and their sum 3/4 of each.
PAIR = [[0, 0], [1, 2], [2, 1]]
CLAIM, EVIDENCE = "claims/designs/0", "evidence/designs/0"


def explaining(share, restriction="selection", bound=None):
    """Both metrics as scores, with a bound of 2 if its evidence is given."""
    claim = {
        "restriction": restriction,
        "explain": share,
        "weights": [["1", "0"], ["0", "1"]],
        "explained": ["1", "1"],
        "lower_bound": 2 if bound else 1,
    }
    by, proof = bound or ("nonempty", None)
    evidence = {"explained": [{"0": "1"}, {"1": "1"}], "lower_bound": {"by": by, "proof": proof}}
    return forged(_base(), {CLAIM: claim, EVIDENCE: evidence, "evidence/frame": None})


@cache
def _base():
    return exactcone.design(PAIR, explain=1).certificate


def rejected(certificate, cause):
    with pytest.raises(Rejected, match=cause):
        verify(certificate)


def one_score(share, explained):
    changes = {
        f"{CLAIM}/weights": [["1", "0"]],
        f"{CLAIM}/explained/1": explained,
        f"{EVIDENCE}/explained/1": {"0": "1/2"},
    }
    return forged(explaining(share), changes)


def test_the_shares_of_a_design():
    assert verify(one_score("1/4", "1/4")) and verify(one_score("0", "1/5"))
    rejected(one_score("1/4", "1000001/4000000"), "not attained")
    rejected(one_score("1/3", "1/4"), "less than is asked")
    rejected(one_score("-1", "1/4"), "less than is asked")


def test_the_shape_of_a_design():
    good = explaining("1/2")
    rejected(forged(good, {f"{CLAIM}/lower_bound": 2}), "not the proven one")
    rejected(forged(good, {f"{EVIDENCE}/lower_bound/proof": []}), "expected null")
    rejected(forged(good, {f"{EVIDENCE}/lower_bound/by": "incomparable"}), "expected one of")
    rejected(forged(good, {f"{CLAIM}/weights/0": ["2", "0"]}), "no selection")


def test_only_a_design_of_version_2_on_a_table_explains():
    good = explaining("1/2")
    rejected(forged(good, {"problem/domain": "convex"}), "both orders")
    first = {f"{side}/designs": good[side]["designs"] for side in ("claims", "evidence")}
    rejected(forged(CORPUS["finite within"], first), "exactly the keys")
    rival = {f"{side}/design": good[side]["designs"][0] for side in ("claims", "evidence")}
    rejected(forged(exactcone.audit(PAIR, [1, 1]).certificate, rival), "exactly the keys")


def clauses(*directions):
    witnesses = [{"metric": j, "direction": g} for j, g in enumerate(directions)]
    return "unexplained", {"witnesses": witnesses, "tree": [{"packing": {"0": "1", "1": "1"}}]}


APART = clauses({"0": "2", "1": "-1"}, {"0": "-1", "1": "2"})


def test_a_bound_by_clauses():
    assert verify(explaining("251/1000", bound=APART))
    rejected(explaining("1/4", bound=APART), "too little unexplained")
    rejected(explaining("1/2", "monotone", APART), "needs a selection")
    rejected(explaining("1/5", bound=clauses({"0": "-1"}, {"1": "-1"})), "too little unexplained")
    rejected(explaining("1/5", bound=clauses({"0": "1"}, {"1": "1"})), "does not reach")


def spectrum(plus, minus=()):
    """With scales of 10, M is 300·I + 300·(1, 1)²."""
    vectors = ([list(map(str, v)) for v in each] for each in (plus, minus))
    return "spectrum", dict(zip(("plus", "minus"), vectors, strict=True)) | {"scales": SCALES}


SCALES = {"0": "10", "1": "10"}


def test_a_bound_by_eigenvalues():
    near = spectrum([(17, 17)])
    assert verify(explaining("76/100", "linear", near))
    # The sum of the metrics explains 3/4, so nothing may prove that it takes two scores.
    rejected(explaining("3/4", "linear", near), "fewer scores may")
    rejected(explaining("3/4", "linear", spectrum([])), "fewer scores may")
    rng = random.Random(1)
    for _ in range(300):
        vectors = [
            [[rng.randint(-25, 25) for _ in "ab"] for _ in range(rng.randint(0, 2))] for _ in "ab"
        ]
        rejected(explaining("3/4", "linear", spectrum(*vectors)), "fewer scores may")


def test_the_cone_bounds_only_all_of_each_metric_over_all_pairs():
    assert _base()["evidence"]["designs"][0]["lower_bound"]["by"] == "cone"
    rejected(forged(_base(), {f"{CLAIM}/explain": "1/4"}), "the cone gives no bound")
    groups = {"column": "g", "values": ["a", "a", "b"]}
    rejected(forged(_base(), {"problem/groups": groups}), "the cone gives no bound")


def test_a_score_can_be_monotone_on_the_rows_with_fewer_than_the_generating_rank():
    rows = [[0, 0, 0, 0], [1, 1, -1, -1], [-1, 1, 1, -1], [2, -1, -1, 2]]
    linear = exactcone.design(rows, restriction="linear", explain=1)
    assert exactcone.audit(rows, linear).restrictions["monotone"] and linear.k == 3
    sums = exactcone.design(rows, restriction="monotone", explain=1)
    assert (sums.k, sums.lower_bound) == (4, 3)
    rejected(forged(sums.certificate, {f"{CLAIM}/lower_bound": 4}), "not the proven one")
