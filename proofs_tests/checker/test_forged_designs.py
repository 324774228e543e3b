"""Forgeries of designs in groups and on moves, each of which breaks one condition."""

import pandas as pd
import pytest

import exactcone
from exactcone.checker.certificate import verify
from exactcone.checker.core.reading import Rejected
from proofs_tests.checker.test_forged_shares import forged

BOUND = "evidence/designs/0/lower_bound"


def moved(changes, restriction="monotone", **options):
    """A design for entities that each start at the origin, in rows 0, 2, …, and make one change."""
    rows = [
        (f"e{i}", year, *(year * x for x in change))
        for i, change in enumerate(changes)
        for year in (0, 1)
    ]
    frame = pd.DataFrame(rows, columns=["name", "year", "x", "y"])
    options = {"id": "name", "period": "year", **options}
    return exactcone.design(frame, "improvement", restriction, **options).certificate


def balance(*weights):
    pairs = [{"from": 2 * i, "to": 2 * i + 1} for i in range(len(weights))]
    proof = {"pairs": pairs, "weights": list(map(str, weights))}
    return {BOUND: {"by": "balance", "proof": proof}, "claims/designs/0/lower_bound": 2}


def test_moves_that_balance_take_two_scores():
    for restriction in ("monotone", "linear"):
        assert verify(forged(moved([(2, -2), (-1, 1)], restriction), balance(1, 2)))


@pytest.mark.parametrize(
    ("changes", "restriction", "weights", "cause"),
    [
        ([(1, -1)], "monotone", [], "not positive"),
        ([(1, -1)], "monotone", [0], "not positive"),
        ([(-1, -1)], "monotone", [-1], "not positive"),
        ([(1, -1), (1, 1)], "monotone", [1, 1], "no metric falls too far"),
        ([(1, -2), (-1, 1)], "monotone", [1, 1], "do not sum to zero"),
        # No move dominates, so -x - y is monotone here, and it falls on both.
        ([(2, -1), (-1, 2)], "monotone", [1, 1], "do not sum to zero"),
        ([(2, -1), (-1, 2)], "linear", [1, 1], "do not sum to zero"),
    ],
)
def test_moves_that_do_not_balance(changes, restriction, weights, cause):
    with pytest.raises(Rejected, match=cause):
        verify(forged(moved(changes, restriction), balance(*weights)))


def test_moves_within_the_tolerance_prove_nothing():
    with pytest.raises(Rejected, match="no metric falls too far"):
        verify(forged(moved([(1, -1), (-1, 1)], tolerance=1), balance(1, 1)))


def test_a_balance_says_nothing_of_optimality():
    found = exactcone.design([[0, 1], [1, 0], [1, 0], [0, 1]], "optimality", domain="finite")
    with pytest.raises(Rejected, match="for moves"):
        verify(forged(found.certificate, balance(1, 1)))


def test_one_move_is_no_incomparable_pair():
    bound = {"by": "incomparable", "proof": {"from": 0, "to": 1}}
    with pytest.raises(Rejected, match="one direction"):
        verify(forged(moved([(1, -1)]), {BOUND: bound, "claims/designs/0/lower_bound": 2}))


@pytest.mark.parametrize("objective", ["improvement", "optimality"])
def test_a_table_must_list_each_vacuous_promise(objective):
    found = exactcone.design([[0, 1], [1, 0]], objective, domain="finite")
    assert found.vacuous
    hidden = {"claims/designs/0/vacuous": [], "evidence/designs/0/vacuous": {}}
    with pytest.raises(Rejected, match="vacuously"):
        verify(forged(found.certificate, hidden))
