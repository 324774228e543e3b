"""Forgeries of the audit of a saved design, each of which breaks one condition."""

from functools import cache

import pandas as pd
import pytest

import exactcone
from exactcone.checker.certificate import verify
from exactcone.checker.core.reading import Rejected
from proofs_tests.checker.edits import GONE
from proofs_tests.checker.test_forged_shares import forged

PROMISE = "problem/promise"
# x1 alone does for these rows, and the median of x2 is 2.
THIS_YEAR = pd.DataFrame({"x1": [0, 1, 2, 3], "x2": [1, 2, None, 3]}, dtype=object)
# x1 explains exactly a quarter of x2.
NEXT_YEAR = pd.DataFrame({"x1": [0, 1, 2, None], "x2": [0, 2, 1, None], "x3": 1}, dtype=object)
WITH_GAPS = pd.DataFrame({"x1": [0, None, 2], "x2": [5, 0, None]}, dtype=object)


@cache
def honest(name):
    table, options = {
        "share": (NEXT_YEAR, {"explain": "50%"}),
        "exact": (NEXT_YEAR, {}),
        "gaps": (WITH_GAPS, {}),
    }[name]
    design = exactcone.design(THIS_YEAR, missing="median", **options)
    assert design.selected == ("x1",)
    return exactcone.audit(table, design=design, repair=False).certificate


UNDECIDED = {"verdict": "undecided", "counterexample": None, "counts": None}
PUBLISHED = {"columns": ["s"], "values": [["0"], ["1"], ["2"]]}
FORGERIES = {
    "a promise in version 3": ("exact", {"version": 3}, "exactly the keys"),
    "fills without a promise": ("gaps", {PROMISE: GONE}, "exactly the keys"),
    "a promise for a published score": ("exact", {"problem/score": PUBLISHED}, "made of weights"),
    "a name too many": ("exact", {f"{PROMISE}/scores": ["S1", "S2"]}, "a list of 1"),
    "an unknown objective": ("exact", {f"{PROMISE}/objective": "formula"}, "expected one of"),
    "a promise half judged": ("exact", {f"{PROMISE}/objective": "both"}, "another objective"),
    "a share and a tolerance": ("share", {"problem/tolerance": ["9", "9"]}, "stands alone"),
    "a share and optimality": (
        "share",
        {f"{PROMISE}/objective": "both", "claims/optimality": UNDECIDED},
        "stands alone",
    ),
    "a share that is not judged": (
        "share",
        {"claims/explained": None, "evidence/explained": None},
        "not claimed",
    ),
    "a short metric unsaid": ("share", {"claims/explained/short": []}, "other metrics fall short"),
    "a share that is just met": ("share", {f"{PROMISE}/explain": "1/4"}, "other metrics fall"),
    "short of no share": ("exact", {"claims/explained/short": []}, "exactly the keys"),
    "optimality with fills": (
        "gaps",
        {f"{PROMISE}/objective": "both", "claims/optimality": UNDECIDED},
        "optimality needs no gaps",
    ),
    "another fill": ("gaps", {"problem/metrics/fills/0": "-1"}, "a score falls"),
    "a fill in the counterexample": (
        "gaps",
        {"claims/improvement/counterexample/to/0": "3/2"},
        "other gaps",
    ),
}


@pytest.mark.parametrize(("name", "changes", "reason"), FORGERIES.values(), ids=FORGERIES)
def test_forgery(name, changes, reason):
    assert verify(honest(name))
    with pytest.raises(Rejected, match=reason):
        verify(forged(honest(name), changes))


def test_a_share_is_compared_exactly():
    assert "Metrics short of the promised share, 1/2: 'x2'." in verify(honest("share"))
    met = forged(honest("share"), {f"{PROMISE}/explain": "1/4", "claims/explained/short": []})
    assert "Metrics short of the promised share, 1/4: none." in verify(met)
    with pytest.raises(Rejected, match="other metrics fall short"):
        verify(forged(met, {f"{PROMISE}/explain": f"{10**12 + 1}/{4 * 10**12}"}))
