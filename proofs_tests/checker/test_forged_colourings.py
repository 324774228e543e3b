"""Forgeries of a colouring's proof, and of the claims about negative weights."""

from functools import cache
from itertools import product

import pytest

import exactcone
from exactcone.checker.certificate import verify
from exactcone.checker.core import reading
from exactcone.checker.core.reading import Rejected, Unreadable
from proofs_tests.checker.edits import GONE
from proofs_tests.checker.test_forged_shares import forged

CLAIM, EVIDENCE = "claims/designs/0", "evidence/designs/0"
BOUND, NARROW = f"{EVIDENCE}/lower_bound", f"{EVIDENCE}/nonnegative_bound"
PROOF = f"{BOUND}/proof"
# Row 0 is below the others, rows 1 and 2 are incomparable, and row 3 is above them.
SQUARE = [[0, 0], [1, 0], [0, 1], [1, 1]]
CUBE = list(product([0, 1], repeat=3))


def pair(start, end):
    return {"from": start, "to": end}


def leaf(witnesses, rises=None):
    weights = ({str(i): "1" for i in each} for each in (witnesses, rises or ()))
    return dict(zip(("witnesses", "rises"), weights, strict=True))


def colouring(witnesses, *tree, rises=()):
    nodes = [{"branch": node} if isinstance(node, int) else node for node in tree]
    return {
        "by": "colouring",
        "proof": {"witnesses": witnesses, "rises": list(rises), "tree": nodes},
    }


OPPOSITES = colouring([pair(1, 2), pair(2, 1)], 0, 1, leaf([0, 1]))
# The same, less a rise from a row to itself.
BY_A_RISE = colouring([pair(1, 2), pair(2, 1)], 0, 1, leaf([0, 1], [0]), rises=[pair(0, 0)])


@cache
def honest(name):
    rows = {"domain": "finite", "restriction": "monotone"}
    found = {
        "square": lambda: exactcone.design(SQUARE, **rows),
        "linear": lambda: exactcone.design(SQUARE, domain="finite", restriction="linear"),
        "required": lambda: exactcone.design(SQUARE, require="x1", **rows),
        "optimal": lambda: exactcone.design(SQUARE, "optimality", **rows),
        "convex": lambda: exactcone.design(SQUARE, domain="convex", restriction="monotone"),
        "cube": lambda: exactcone.design(CUBE, **rows),
        "signed": lambda: exactcone.design(SQUARE, negative_weights=True, **rows),
        "best": lambda: exactcone.design(SQUARE, scores=1, measure="fall", **rows),
    }[name]().certificate
    return forged(found, {BOUND: OPPOSITES}) if name in ("square", "linear") else found


ON_POINTS = colouring(
    [pair({"1": "1"}, {"2": "1"}), pair({"2": "1"}, {"1": "1"})], 0, 1, leaf([0, 1])
)
FORGERIES = {
    "in version 3": ("square", {"version": 3}, "needs format version 4"),
    "negative weights in version 3": ("signed", {"version": 3}, "exactly the keys"),
    "between the rows": ("convex", {BOUND: ON_POINTS, "evidence/frame": None}, "a table's rows"),
    "for optimality": (
        "optimal",
        {BOUND: OPPOSITES, f"{CLAIM}/lower_bound": 2},
        "needs improvement",
    ),
    "a harmless pair": ("square", {f"{PROOF}/witnesses/0": pair(0, 3)}, "no metric falls too far"),
    "a pair that a required metric catches": ("required", {BOUND: OPPOSITES}, "a required metric"),
    "a rise that falls": (
        "square",
        {BOUND: BY_A_RISE, f"{PROOF}/rises/0": pair(3, 0)},
        "in a rise",
    ),
    "a rise for linear scores": ("linear", {BOUND: BY_A_RISE}, "may fall in a rise"),
    "a leaf without colours": ("square", {f"{PROOF}/tree": [leaf([0, 1])]}, "has no colour"),
    "an empty leaf": ("square", {f"{PROOF}/tree": [leaf([])]}, "not about one colour"),
    "a leaf across colours": (
        "square",
        {
            f"{CLAIM}/lower_bound": 3,
            f"{PROOF}/tree": [{"branch": 0}, {"branch": 1}, *[leaf([0, 1])] * 2],
        },
        "not about one colour",
    ),
    "the next colour left out": ("square", {f"{CLAIM}/lower_bound": 3}, "leaves a case open"),
    "a sum that can fall": ("square", {f"{PROOF}/tree/2": leaf([0])}, "may fall in the sum"),
    "a surplus leaf": ("square", {f"{CLAIM}/lower_bound": 1}, "surplus node"),
    "one pair twice": ("square", {f"{PROOF}/tree/1": {"branch": 0}}, "branches twice"),
    "a flag that is none": ("signed", {f"{CLAIM}/negative_weights": 1}, "true or false"),
    "negative weights for a selection": (
        "signed",
        {f"{CLAIM}/restriction": "selection"},
        "only a monotone design",
    ),
    "negative weights between the rows": (
        "convex",
        {f"{CLAIM}/negative_weights": True},
        "negative weights need a table's rows",
    ),
    "a score that is not monotone": (
        "signed",
        {f"{CLAIM}/weights": [["1", "0"], ["0", "1"], ["-1", "0"]]},
        "a score falls between two rows although",
    ),
    "the narrow bound with negative weights": (
        "cube",
        {f"{CLAIM}/negative_weights": True},
        "with no negative weight",
    ),
    "a narrow bound too high": ("cube", {f"{CLAIM}/nonnegative_bound": 4}, "lower bound"),
    "a narrow bound's evidence alone": ("cube", {f"{CLAIM}/nonnegative_bound": GONE}, "the keys"),
    "a fall beyond the range": ("best", {f"{CLAIM}/best/bound": "2"}, "as far as the bound"),
    "a best fall without cases": ("best", {f"{EVIDENCE}/best/proof/tree": []}, "a case open"),
}


@pytest.mark.parametrize("name", FORGERIES)
def test_a_forgery_is_rejected(name):
    original, changes, reason = FORGERIES[name]
    assert verify(honest(original))
    with pytest.raises(Rejected, match=reason):
        verify(forged(honest(original), changes))


def test_a_sum_without_a_fall_rules_out_only_scores_without_a_negative_weight():
    """The two changes add up to (0, 2), in which a score with a negative weight may fall."""
    rows = [[2, 0], [1, 3], [0, 9], [3, -1]]
    found = exactcone.design(rows, domain="finite", restriction="monotone").certificate
    proof = colouring([pair(0, 1), pair(0, 3)], 0, 1, leaf([0, 1]))
    assert verify(forged(found, {f"{CLAIM}/nonnegative_bound": 2, NARROW: proof}))
    with pytest.raises(Rejected, match="may fall in the sum"):
        verify(forged(found, {BOUND: proof}))


def test_a_proof_with_too_many_pairs_is_not_read(monkeypatch):
    certificate = forged(honest("square"), {f"{PROOF}/rises": [pair(0, 1)] * 50})
    assert verify(certificate)
    monkeypatch.setattr(reading, "MAX_DERIVED_ENTRIES", 100)
    with pytest.raises(Unreadable, match="entries in a derived table"):
        verify(certificate)
