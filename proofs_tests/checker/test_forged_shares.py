"""Forgeries of explained shares, each of which breaks one condition."""

import pandas as pd
import pytest

import exactcone
from exactcone.checker.certificate import verify
from exactcone.checker.reading import Rejected
from proofs_tests.checker.edits import edited


def forged(certificate, changes):
    for path, value in changes.items():
        keys = [int(key) if key.isdigit() else key for key in path.split("/")]
        certificate = edited(certificate, keys, value)
    return certificate


def each(cases):
    return pytest.mark.parametrize("changes", cases.values(), ids=cases)


@pytest.fixture(scope="module")
def audited():
    """The score is x1, which x2 follows in part and x3 opposes."""
    found = exactcone.audit([[0, 0, 2], [1, 2, 1], [2, 1, 0]], [1, 0, 0]).certificate
    assert found["claims"]["explained"] == {"shares": ["1", "1/4", "0"], "opposed": ["0", "0", "1"]}
    assert found["evidence"]["explained"] == [{"0": "1"}, {"0": "1/2"}, {}]
    return found


@each(
    {
        "a higher share": {"claims/explained/shares/1": "250001/1000000"},
        "a lower share": {"claims/explained/shares/1": "249999/1000000"},
        "no multiplier where one helps": {
            "claims/explained/shares/1": "0",
            "evidence/explained/1": {},
        },
        "too large a multiplier": {
            "claims/explained/shares/1": "0",
            "evidence/explained/1": {"0": "1"},
        },
        "a negative multiplier": {
            "claims/explained/shares/2": "1",
            "evidence/explained/2": {"0": "-1"},
        },
        "opposition that is not there": {"claims/explained/opposed/1": "1/4"},
        "opposition that is hidden": {"claims/explained/opposed/2": "0"},
    }
)
def test_the_shares_of_an_audit(audited, changes):
    with pytest.raises(Rejected, match="explained"):
        verify(forged(audited, changes))


def test_moves_have_no_shares():
    frame = pd.DataFrame({"name": ["a", "a"], "year": [1, 2], "x": [1, 2]})
    moves = exactcone.audit(frame, [1], id="name", period="year").certificate
    claim = {"shares": ["1"], "opposed": ["0"]}
    with pytest.raises(Rejected, match="both orders"):
        verify(forged(moves, {"claims/explained": claim, "evidence/explained": [{"0": "1"}]}))
