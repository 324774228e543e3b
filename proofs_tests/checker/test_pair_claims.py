"""Counting pairs in the checker, and forgeries of the claims about groups, moves and gaps."""

from copy import deepcopy
from functools import cache

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import exactcone
from exactcone.checker.certificate import verify
from exactcone.checker.core.reading import Rejected
from exactcone.checker.scores.conditions import no_fall
from exactcone.checker.scores.pairs import Pairs
from exactcone.checker.scores.row_sets import RowSets
from proofs_tests.checker.edits import edited
from proofs_tests.strategies import matrices, vectors


@given(st.data(), matrices(rows=(1, 20), columns=(2, 5)), st.integers(1, 3), st.booleans())
def test_counts_are_the_plain_ones(data, rows, k, grouped):
    n, d = len(rows), len(rows[0])
    slacks = [0] * k + data.draw(vectors(d, st.sampled_from([0, 0, 1, 9])))
    groups = [i % 2 * grouped for i in range(n)]
    conditions = [
        no_fall(c).with_slack(s) for c, s in zip(zip(*rows, strict=True), slacks, strict=False)
    ]

    def meeting(columns):
        return {
            (i, t)
            for i in range(n)
            for t in range(n)
            if i != t and groups[i] == groups[t]
            if all(rows[t][j] >= rows[i][j] - slacks[j] for j in columns)
        }

    sets = RowSets(n, [each.column for each in conditions[:k]])
    pairs, first, rest = Pairs(groups, groups, sets), range(min(k, d)), range(k, d)
    variants = [conditions[k:], *([each] for each in conditions[k:])]
    totals = pairs.totals(conditions[:k], variants)
    assert totals == [len(meeting([*first, *more])) for more in [rest, *([j] for j in rest)]]
    assert pairs.above(conditions[:k]) == [
        sum(i == row for i, _ in meeting(first)) for row in range(n)
    ]
    broken = pairs.breaking(conditions[:k], conditions[k:])
    listed = {(i, t) for i, ends in broken for t in range(n) if ends & sets.of([t])}
    assert listed == meeting(first) - meeting(range(d))


def table(*rows):
    return pd.DataFrame(rows, columns=["name", "year", "a", "b", "s"])


YEARS = table(("P", 1, 1, 1, 5), ("Q", 1, 2, 2, 4), ("P", 2, 3, 0, 6), ("Q", 2, 5, 5, 3))
GAPS = table(("P", 1, 1, 1, 5), ("Q", 1, 2, 2, 4), ("R", 1, 3, None, 1), ("S", 1, None, 9, 0))
OPEN = table(("P", 1, 1, 1, 2), ("Q", 1, 0, None, 1))
HIDDEN = table(("P", 1, 1, 1, 2), ("Q", 1, 2, None, 1))
CHAIN = table(*((f"r{i}", 1, i, i, -(2**i)) for i in range(6)))
TWO = table(("P", 1, 0, 0, 0), ("Q", 1, 1, 1, 1))
APART = table(("P", 1, 0, 1, 0), ("Q", 1, 1, 0, 1))
PAIRWISE = {"missing": "pairwise"}


@cache
def solved(name):
    frame, options = {
        "groups": (YEARS, {"by": "year"}),
        "moves": (YEARS, {"period": "year"}),
        "gaps": (GAPS, PAIRWISE),
        "strict gaps": (GAPS, PAIRWISE | {"min_shared": 2}),
        "open": (OPEN, PAIRWISE),
        "hidden": (HIDDEN, PAIRWISE),
        "chain": (CHAIN, {}),
        "two": (TWO, {}),
        "apart": (APART, {}),
        "weights": (OPEN, PAIRWISE | {"score": [1, 1], "score_column": None}),
        "convex": (TWO, {"score": [1, 1], "score_column": None, "domain": "convex"}),
    }[name]
    options = {"score_column": "s", "columns": "a,b", "id": "name", "repair": False} | options
    certificate = deepcopy(exactcone.audit(frame, **options).certificate)
    for side in ("claims", "evidence"):
        certificate[side] |= {"formula": None, "explained": None}
    return certificate


def forged(name, changes):
    certificate = solved(name)
    for path, value in changes.items():
        keys = [int(key) if key.isdigit() else key for key in path.split("/")]
        certificate = edited(certificate, keys, value)
    return certificate


def pair(start, end):
    return {"from": start, "to": end}


def without(*parts):
    return {f"{side}/{part}": None for side in ("claims", "evidence") for part in parts}


def refuted(key, start, end, points):
    """The changes that make a promise fail on this pair."""
    evidence = {"pair": pair(start, end), "best": None} if key == "optimality" else pair(start, end)
    return {
        f"claims/{key}/verdict": "fails",
        f"claims/{key}/counterexample": pair(*points),
        f"evidence/{key}": evidence,
    }


METRICS, INVERSIONS = "problem/metrics", "claims/monotone/inversions"
HOLDS = {"verdict": "holds", "counterexample": None, "counts": None}
WORST = [pair(0, 5), pair(1, 5), pair(2, 5), pair(3, 5), pair(4, 5)]
WORST += [pair(0, 4), pair(1, 4), pair(2, 4), pair(3, 4), pair(0, 3)]

FORGERIES = [
    ("groups", {f"{METRICS}/groups/column": 1}, "expected strings"),
    ("groups", {f"{METRICS}/domain": "moves"}, "moves need periods"),
    ("moves", {f"{METRICS}/domain": "finite"}, "moves need periods"),
    ("moves", {f"{METRICS}/periods/column": 1}, "expected strings"),
    ("moves", {f"{METRICS}/periods/entities/1": "P"}, "two rows in one period"),
    ("convex", {f"{METRICS}/groups": {"column": "g", "values": ["1", "2"]}}, "a table's rows"),
    ("convex", {f"{METRICS}/set/points/0/0": None}, "a table's rows"),
    ("groups", refuted("monotone", 0, 3, (["1", "1"], ["5", "5"])), "does not count"),
    ("moves", {"evidence/improvement/pair": pair(2, 0)}, "does not count"),
    ("moves", {"claims/optimality": HOLDS}, "no row is best"),
    (
        "moves",
        {"claims/optimality": HOLDS} | refuted("optimality", 1, 3, (["2", "2"], ["5", "5"])),
        "no row is best",
    ),
    ("moves", {"claims/comparable": 1}, "no pairs count both ways"),
    ("groups", without("compared"), "no pairs count both ways"),
    ("groups", {"claims/compared": 12}, "the pairs are miscounted"),
    ("groups", {"claims/comparable": 3}, "comparable pairs are miscounted"),
    ("groups", {"evidence/compared": 1}, "expected null"),
    ("groups", {"evidence/comparable": 1}, "expected null"),
    ("convex", {"claims/compared": 2}, "only a table"),
    ("groups", {"claims/improvement/counts/falls/0": 0}, "counts of falls"),
    ("two", without("restrictions"), "no restrictions"),
    ("apart", {"claims/vacuous": [], "evidence/vacuous": {}}, "vacuously, unsaid"),
    ("open", {"claims/improvement/verdict": "holds"}, "a gap may hide a fall"),
    ("hidden", {"claims/optimality/verdict": "holds"}, "a best row is dominated"),
    ("hidden", {"claims/monotone/verdict": "holds"}, "a score falls"),
    ("hidden", refuted("optimality", 0, 1, (["1", "1"], ["2", None])), "has a gap"),
    ("hidden", refuted("monotone", 0, 1, (["1", "1"], ["2", None])), "has a gap"),
    ("hidden", {"claims/monotone/counterexample": pair(0, 1)}, "expected null"),
    ("hidden", {"evidence/monotone": pair(0, 1)}, "expected null"),
    ("hidden", {"claims/improvement/counterexample/from/1": "0"}, "other gaps"),
    (
        "hidden",
        {"claims/vacuous": ["no_rise"], "evidence/vacuous": {"no_rise": None}},
        "gaps leave",
    ),
    ("hidden", {"claims/comparable": 1}, "needs no gaps"),
    ("weights", {"problem/score/weights": []}, "there must be a score"),
    ("weights", {"problem/score/weights/0/0": "0"}, "no metric of nonzero weight"),
    ("convex", {INVERSIONS: {}}, "expected null"),
    ("chain", {f"{INVERSIONS}/count": 14}, "the count is wrong"),
    ("chain", {f"{INVERSIONS}/complete": 14}, "among complete rows"),
    ("chain", {f"{INVERSIONS}/min_shared": 1}, "expected null"),
    ("gaps", {f"{INVERSIONS}/min_shared": 0}, "cannot be shared"),
    ("gaps", {f"{INVERSIONS}/min_shared": 3}, "cannot be shared"),
    ("gaps", {f"{INVERSIONS}/min_shared": 2}, "the count is wrong"),
    ("strict gaps", {f"{INVERSIONS}/worst": [pair(0, 2)]}, "shares too few"),
    ("chain", {f"{INVERSIONS}/worst/1": pair(0, 5)}, "listed twice"),
    ("chain", {f"{INVERSIONS}/worst": WORST[::-1]}, "do not come first"),
    ("chain", {f"{INVERSIONS}/worst/9": pair(1, 3)}, "a worse one exists"),
    ("moves", {f"{INVERSIONS}/worst/0": pair(0, 2)}, "a metric falls in a listed pair"),
    ("moves", {f"{INVERSIONS}/worst/0": pair(0, 0)}, "no score falls in a listed pair"),
]


@pytest.mark.parametrize(("name", "changes", "reason"), FORGERIES)
def test_forgeries(name, changes, reason):
    assert verify(solved(name))
    with pytest.raises(Rejected, match=reason):
        verify(forged(name, changes))


def test_the_worst_inversions_are_the_largest_falls():
    assert solved("chain")["claims"]["monotone"]["inversions"]["worst"] == WORST


def test_a_fall_cannot_be_negative():
    rise = {f"claims/improvement/worst_falls/{j}": "-1" for j in (0, 1)}
    rise |= {f"evidence/improvement/worst_falls/{j}/pair": pair(0, 1) for j in (0, 1)}
    with pytest.raises(Rejected, match="a fall is negative"):
        verify(forged("two", rise))


def test_two_incomparable_rows_do_not_bound_a_design_for_moves():
    frame = table(("P", 1, 0, 1, 0), ("P", 2, 1, 0, 0))
    found = exactcone.design(
        frame, "improvement", "linear", columns="a,b", id="name", period="year"
    )
    assert found.k == 1
    certificate = edited(found.certificate, ["claims", "designs", 0, "lower_bound"], 2)
    bound = {"by": "incomparable", "proof": pair(0, 1)}
    with pytest.raises(Rejected, match="one direction only"):
        verify(edited(certificate, ["evidence", "designs", 0, "lower_bound"], bound))
