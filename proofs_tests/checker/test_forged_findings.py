"""Where a misfit stands in its file, and the few rows that are in most inversions."""

import pytest

import exactcone
from exactcone.checker.certificate import verify
from exactcone.checker.core.reading import Rejected
from proofs_tests.formulas.test_policy import averaged
from proofs_tests.formulas.test_ratings import rated, saved
from proofs_tests.formulas.test_search import frame


@pytest.mark.parametrize(
    "change",
    [{"unit": 1}, {"numbers": [2]}, {"numbers": ["2"] * 9}, {"files": ["a"]}, {"letters": [1] * 4}],
)
def test_the_checker_reads_the_places(tmp_path, change):
    path = saved(tmp_path, averaged(9))
    certificate = exactcone.recompute(path, formula="total = mean(a, b, c)").certificate
    certificate["problem"]["origin"] |= change
    with pytest.raises(Rejected):
        verify(certificate)


@pytest.mark.parametrize(
    "change",
    [
        {"count": 1},
        {"rows": [0]},
        {"rows": [0, 1, 1]},
        {"rows": [0, 0], "count": 0},
        {"rows": [], "count": 0},
    ],
)
def test_the_checker_counts_the_inversions_of_those_rows(change):
    certificate = exactcone.audit(frame(rated(2)), score_column="stars").certificate
    certificate["claims"]["monotone"]["inversions"]["involved"] |= change
    with pytest.raises(
        Rejected, match="rows that differ" if change.get("count") == 0 else "inversions"
    ):
        verify(certificate)


def test_a_cell_is_text_or_null():
    certificate = exactcone.recompute(frame(averaged(9)), formula="total = a + b").certificate
    certificate["problem"]["columns"][0]["values"][0] = []
    with pytest.raises(Rejected, match="expected strings"):
        verify(certificate)


def test_with_gaps_nothing_is_claimed_of_optimality():
    rows = [[1, 2], [2, 1], [3, None]]
    with pytest.raises(exactcone.NoDesignError) as raised:
        exactcone.design(rows, missing="median", forbid="x2")
    certificate = raised.value.result.certificate
    certificate["claims"]["impossible"][0]["objective"] = "both"
    with pytest.raises(Rejected, match="gaps leave optimality open"):
        verify(certificate)
