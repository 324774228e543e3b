"""Forgeries of constraints, fills, bounds for a size and impossible designs: one condition each."""

from functools import cache

import pandas as pd
import pytest

import exactcone
from exactcone.checker.certificate import verify
from exactcone.checker.core.reading import Rejected
from proofs_tests.checker.edits import GONE
from proofs_tests.checker.test_forged_shares import forged

CLAIM, PROOF = "claims/designs/0", "evidence/designs/0"
CONSTRAINTS = "problem/constraints"
UNMET, WHY = "claims/impossible/0", "evidence/impossible/0"
# x1 and x2 are unrelated, and x3 is their sum.
SUMS = [[0, 0, 0], [1, 0, 1], [0, 1, 1], [1, 1, 2]]
# The best three of these let the fourth fall by 1 of its range of 7.
SPREAD = [[8, 2, 2, 8], [3, 8, 10, 9], [8, 1, 5, 8], [9, 5, 2, 3], [4, 8, 1, 9]]
GAPS = pd.DataFrame({"x1": [0, 1, 2, 3], "x2": [0, None, 1, 5]}, dtype=object)
# x1 alone is optimal, but with x2 beside it the second row is best, and is beaten.
TIES = [[3, 0, 0], [1, 2, 0], [1, 2, 1]]


def impossible(*arguments, **options):
    with pytest.raises(exactcone.NoDesignError) as error:
        exactcone.design(*arguments, **options)
    return error.value.result


@cache
def honest(name):
    design = exactcone.design
    return {
        "plain": lambda: design(SUMS, domain="finite"),
        "required": lambda: design(SUMS, domain="finite", require="x3"),
        "sum": lambda: design(SUMS, "optimality", "monotone", domain="finite"),
        "pillars": lambda: design(SUMS, domain="finite", pillar={"p": "x1", "q": "x2"}),
        "gaps": lambda: design(GAPS, missing="median"),
        "level with gaps": lambda: design(GAPS.assign(x2=[1, None, 1, 1]), missing="median"),
        "gaps, explained": lambda: design(GAPS, missing="median", explain="100%"),
        "best fall": lambda: design(SPREAD, domain="finite", scores=3, measure="fall"),
        "no fall": lambda: design(SUMS, domain="finite", scores=2, measure="fall"),
        "best share": lambda: design(SPREAD, scores=2),
        "all explained": lambda: design(SUMS, scores=2),
        "best sums": lambda: design(SPREAD, restriction="monotone", scores=1),
        "lost": lambda: impossible(SUMS, domain="finite", forbid="x2"),
        "unexplained": lambda: impossible(SUMS, explain="90%", forbid="x2"),
        "unseen": lambda: impossible(SUMS, "optimality", forbid="x2,x3"),
        "refuted": lambda: impossible(
            TIES, "optimality", domain="finite", require="x2", forbid="x3"
        ),
    }[name]().certificate


def constraints(required=(), forbidden=(), **pillars):
    stated = [{"name": name, "metrics": metrics} for name, metrics in pillars.items()]
    return {"required": list(required), "forbidden": list(forbidden), "pillars": stated}


def one_clause(pair):
    return {"by": "falling", "proof": {"witnesses": [pair], "tree": [{"packing": {"0": "1"}}]}}


NO_BOUND = {f"{CLAIM}/lower_bound": 1, f"{PROOF}/lower_bound": {"by": "nonempty", "proof": None}}
ONLY_ONE = {"claims/neighbours": GONE, "evidence/neighbours": GONE}
NOT_BEST = {f"{CLAIM}/best": GONE, f"{PROOF}/best": GONE}
UNBOUNDED = {f"{CLAIM}/best": {"scores": 3, "bound": None}, f"{PROOF}/best": None}
FORGERIES = {
    "constraints in version 3": ("required", {"version": 3}, "exactly the keys"),
    "fills in version 3": ("gaps", {"version": 3}, "exactly the keys"),
    "neighbours in version 3": ("best fall", {"version": 3} | NOT_BEST, "exactly the keys"),
    "a best design in version 3": ("best fall", {"version": 3} | ONLY_ONE, "exactly the keys"),
    "evidence for no claim": ("best fall", {"claims/neighbours": GONE}, "expected null"),
    "a bound's evidence alone": ("best fall", {f"{CLAIM}/best": GONE}, "exactly the keys"),
    "neither design nor proof": (
        "lost",
        {"claims/impossible": [], "evidence/impossible": []},
        "there is no design",
    ),
    "required and forbidden": ("lost", {f"{CONSTRAINTS}/required": [1]}, "is forbidden"),
    "a pillar twice": ("pillars", {f"{CONSTRAINTS}/pillars/1/name": "p"}, "have one name"),
    "a metric in two pillars": (
        "pillars",
        {f"{CONSTRAINTS}/pillars/1/metrics": [0]},
        "two pillars",
    ),
    "a required metric left out": (
        "plain",
        {CONSTRAINTS: constraints([2])} | NO_BOUND,
        "no score by itself",
    ),
    "a required metric in a sum": ("sum", {CONSTRAINTS: constraints([0])}, "no score by itself"),
    "a forbidden metric in a sum": ("sum", {CONSTRAINTS: constraints([], [0])}, "has a weight"),
    "two pillars mixed": ("sum", {CONSTRAINTS: constraints(p=[0], q=[1, 2])}, "mixes two"),
    "a pillar mixed with the rest": ("sum", {CONSTRAINTS: constraints(p=[0])}, "mixes two"),
    "a clause that a required metric meets": (
        "required",
        {f"{CLAIM}/lower_bound": 2, f"{PROOF}/lower_bound": one_clause({"from": 1, "to": 0})},
        "meets a clause",
    ),
    "a bound that needs the constraints": ("required", {CONSTRAINTS: GONE}, "does not reach"),
    "another fill": ("gaps", {"problem/fills/0": "2"}, "no median"),
    "a metric that no row has": (
        "level with gaps",
        {f"problem/set/points/{row}/1": None for row in range(4)},
        "no row has",
    ),
    "fills between the rows": ("gaps", {"problem/domain": "convex"}, "gaps to fill"),
    "optimality with gaps": ("gaps", {f"{CLAIM}/objective": "both"}, "leave optimality open"),
    "no dominance with gaps": (
        "gaps",
        {f"{CLAIM}/vacuous": ["no_dominance"], f"{PROOF}/vacuous": {"no_dominance": None}},
        "gaps leave it open",
    ),
    "a cone's bound with gaps": (
        "gaps, explained",
        {f"{PROOF}/lower_bound": {"by": "cone", "proof": None}},
        "gives no bound",
    ),
    "one spectrum for different gaps": (
        "gaps, explained",
        {
            f"{PROOF}/lower_bound/by": "spectrum",
            f"{PROOF}/lower_bound/proof": {"scales": {"0": "1", "1": "1"}, "plus": [], "minus": []},
        },
        "the same gaps",
    ),
    "more scores than the size": ("best fall", {f"{CLAIM}/best/scores": 2}, "too many scores"),
    "a larger size": ("best fall", {f"{CLAIM}/best/scores": 4}, "does not reach"),
    "a larger fall": ("best fall", {f"{CLAIM}/best/bound": "1001/7000"}, "as far as the bound"),
    "a negative fall": ("best fall", {f"{CLAIM}/best/bound": "-1"}, "as far as the bound"),
    "a fall's bound for sums": (
        "best fall",
        {f"{CLAIM}/restriction": "monotone"} | NO_BOUND,
        "needs a selection",
    ),
    "a fall by another argument": ("best fall", {f"{PROOF}/best/by": "rising"}, "one of falling"),
    "evidence for no bound": ("best fall", {f"{CLAIM}/best/bound": None}, "expected null"),
    "evidence for no fall": ("no fall", {f"{PROOF}/best": {}}, "expected null"),
    "a fall without a tolerance": ("plain", UNBOUNDED, "within a tolerance"),
    "a smaller share": ("best share", {f"{CLAIM}/best/bound": "1/1000"}, "too little unexplained"),
    "a share for a larger size": ("best share", {f"{CLAIM}/best/scores": 3}, "does not reach"),
    "a smaller share for sums": (
        "best sums",
        {f"{CLAIM}/best/bound": "1/10"},
        "may explain enough",
    ),
    "evidence for all explained": ("all explained", {f"{PROOF}/best": {}}, "expected null"),
    "an unknown restriction": ("lost", {f"{UNMET}/restriction": "any"}, "expected one of"),
    "another metric lost": ("lost", {f"{UNMET}/lost": 2}, "is not lost"),
    "lost within the tolerance": ("lost", {f"{UNMET}/tolerance": ["1"] * 3}, "is not lost"),
    "lost though allowed": ("lost", {f"{CONSTRAINTS}/forbidden": []}, "an allowed metric falls"),
    "unexplained though allowed": ("unexplained", {f"{CONSTRAINTS}/forbidden": []}, "may explain"),
    "a share that is reached": ("unexplained", {f"{UNMET}/explain": "1/10"}, "too little"),
    "a share and optimality": ("unexplained", {f"{UNMET}/objective": "both"}, "stands alone"),
    "a share and a tolerance": ("unexplained", {f"{UNMET}/tolerance": ["1"] * 3}, "stands alone"),
    "a metric lost to optimality": ("unseen", {f"{UNMET}/lost": 1}, "not by degree"),
    "a gain that is seen": ("unseen", {f"{CONSTRAINTS}/forbidden": [1]}, "an allowed metric rises"),
    "a size not refuted": ("refuted", {f"{WHY}/1": GONE}, "a list of 2"),
    "refuted without the required metric": (
        "refuted",
        {f"{CONSTRAINTS}/required": [0]},
        "not best by the score",
    ),
}


@pytest.mark.parametrize(("name", "changes", "reason"), FORGERIES.values(), ids=FORGERIES)
def test_forgery(name, changes, reason):
    assert verify(honest(name))
    with pytest.raises(Rejected, match=reason):
        verify(forged(honest(name), changes))


def test_a_fall_is_no_share_of_an_endless_range():
    model = exactcone.Polyhedron("V", [[1, 0, 0], [0, 1, 1]])
    found = exactcone.design(model, tolerance=1).certificate
    with pytest.raises(Rejected, match="only on points"):
        verify(forged(found, UNBOUNDED))


def test_a_fall_into_a_gap_is_not_observed():
    """From the last row to the second, x2 falls only as a score, since its gap counts as 1."""
    frame = pd.DataFrame({"x1": [0, 5, 2, 3], "x2": [0, None, 1, 5]}, dtype=object)
    found = exactcone.design(frame, missing="median").certificate
    assert found["claims"]["designs"][0]["weights"] == [["1", "0"]]
    changes = {f"{CLAIM}/lower_bound": 1, f"{PROOF}/lower_bound": one_clause({"from": 3, "to": 1})}
    with pytest.raises(Rejected, match="no metric falls too far"):
        verify(forged(found, changes))


def test_the_statements_name_the_constraints_and_the_bound():
    assert "No selection under the constraints explains 9/10 of 'x2'." in verify(
        honest("unexplained")
    )
    assert verify(honest("required"))[-1].startswith(
        "It is minimal: every selection design under the constraints for improvement has at least 3"
    )
    assert (
        "Each selection design with at most 3 scores lets some metric fall by 1/7 of its range, or "
        "more."
    ) in verify(honest("best fall"))
