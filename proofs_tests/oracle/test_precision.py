from fractions import Fraction

import mpmath
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import nnls

from exactcone import InputError, TimeLimitError
from exactcone.exact.least_squares import squared_sine
from exactcone.oracle import Case, distance_to_non_pointed, generate, precision_sweep
from exactcone.oracle.working_precision import rounded_answer

VECTORS = st.tuples(*[st.integers(-3, 3)] * 3)
MATRICES = st.lists(VECTORS, min_size=1, max_size=6)


@given(VECTORS.filter(any), MATRICES)
def test_the_distance_to_a_cone_agrees_with_scipy(target, rows):
    _, distance = nnls(np.array(rows, float).T, target / np.linalg.norm(target))
    assert float(squared_sine(target, rows)) == pytest.approx(distance**2, abs=1e-9)


@given(MATRICES.filter(lambda rows: all(map(any, rows))))
def test_the_distance_to_non_pointed_agrees_with_scipy(rows):
    units = rows / np.linalg.norm(rows, axis=1, keepdims=True)
    weights, _ = nnls(np.vstack([units.T, np.ones(len(rows))]), [0, 0, 0, 1])
    found = distance_to_non_pointed(rows)
    expected = np.linalg.norm(weights @ units) / weights.sum()
    assert float(found.distance) == pytest.approx(expected, abs=1e-7)
    assert found.pointed == (found.distance > 0)


@pytest.mark.parametrize(("exponent", "digits"), [(0, 1), (1, 500), (400, 60)])
def test_the_distance_has_every_digit_asked_for(exponent, digits):
    rows = [[7, 0], [0, 0], [0, 1], [-1, Fraction(1, 10**exponent)]]
    found = distance_to_non_pointed(rows, digits).distance
    with mpmath.workdps(digits + 20):
        expected = mpmath.sin(mpmath.atan(mpmath.mpf(10) ** -exponent) / 2)
        assert abs(found / expected - 1) < mpmath.mpf(10) ** -digits


def test_the_distance_at_its_extremes():
    assert distance_to_non_pointed([[1, 2], [-2, -4]]).to_json()["distance"] == "0"
    assert distance_to_non_pointed([[3, 4]], 4).to_json()["distance"] == "1.000"
    assert distance_to_non_pointed([[0, 0]]).to_json()["distance"] is None


@given(MATRICES)
def test_enough_bits_give_the_exact_answer(rows):
    assert rounded_answer(rows, 100, lambda: None) == Case.of(rows).answer


@pytest.mark.parametrize("gap", [10, 100, 1329])
def test_the_sweep_finds_twice_the_bits_of_the_gap(gap):
    found = precision_sweep([[1, 0], [-1, Fraction(1, 2**gap)]])
    assert abs(found.bits - 2 * gap) <= 4
    assert found.trials[found.bits - 1] != found.answer
    assert {a for bits, a in found.trials.items() if bits >= found.bits} == {found.answer}


def test_a_sweep_can_run_out_of_bits_or_time():
    hard = generate(families="hidden-lineality", count=2)[1]
    found = precision_sweep(hard, 53)
    assert found.bits is None and "Still not the exact answer at 53 bits" in repr(found)
    with pytest.raises(TimeLimitError):
        precision_sweep(hard, time_limit=1e-9)


def test_a_frame_is_read_by_decimals_except_as_a_case():
    frame = pd.DataFrame([[0.1, 0.3], [-1, -3]])
    assert not distance_to_non_pointed(frame).pointed
    assert distance_to_non_pointed(frame.to_numpy()).pointed and Case.of(frame).answer.pointed


def test_bad_precisions():
    with pytest.raises(InputError, match="digits"):
        distance_to_non_pointed([[1]], 0)
    with pytest.raises(InputError, match="bits"):
        precision_sweep([[1]], 2)
