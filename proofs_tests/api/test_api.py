"""The Python interface: its names, the types that it takes, and its results."""

import dataclasses
import json
import pickle
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from fractions import Fraction
from unittest.mock import patch

import mpmath
import numpy as np
import pandas as pd
import pytest
import sympy

import exactcone
from benchmarks import families
from exactcone import Ball, Cone, Finite, InputError, Polyhedron, audit, check, design, ranks

ROWS = [[1, 2, 3], [2, 2, 4], [0, 5, 5], [7, 1, 8]]


def results():
    square = Polyhedron("H", [[0, 1, 0], [0, 0, 1], [1, -1, 0], [1, 0, -1]])
    yield from (design(ROWS), exactcone.design_all(ROWS), exactcone.tradeoff(ROWS), ranks(ROWS))
    yield from (
        audit(ROWS, [1, -1, 0]),
        audit(Ball(2), [1, -1]),
        audit(ROWS, [1, 0, 0], domain="hull"),
    )
    yield from (exactcone.convert(square), exactcone.reduce(square), Cone(ROWS).decompose())
    yield from (Cone(ROWS).contains([3, 4, 7]), Cone(ROWS).contains([1, 0, 0]), check(ranks(ROWS)))


def test_every_public_name_loads():
    assert all(getattr(exactcone, name).__doc__ for name in exactcone.__all__)
    assert (
        sorted(name for names in exactcone._HOMES.values() for name in names) == exactcone.__all__
    )


def test_results_are_frozen_print_well_and_carry_a_certificate(tmp_path):
    for result in results():
        with pytest.raises(dataclasses.FrozenInstanceError):
            result.warnings = ()
        assert "Fraction(" not in repr(result) and result._repr_html_().startswith("<")
        assert json.loads(json.dumps(result.to_json())) == result.to_json()
        assert pickle.loads(pickle.dumps(result)) == result
        result.save(tmp_path / "c.json")
        assert check(tmp_path / "c.json").statements == check(result.certificate).statements


@pytest.mark.parametrize(
    "convert", [np.array, sympy.Matrix, pd.DataFrame, tuple, lambda r: np.array(r, np.float32)]
)
def test_the_containers_that_are_taken(convert):
    assert design(convert(ROWS)).weights == ((1, 0, 0), (0, 1, 0))
    assert ranks(convert(ROWS)).subset.rows == (2, 3)
    assert audit(convert(ROWS), convert([[1, 0, 0], [0, 1, 0]])).verdict == "holds"


@pytest.mark.parametrize(
    "vector", [np.array([3, 4, 7]), sympy.Matrix([3, 4, 7]), pd.Series([3, 4, 7]), ("3", "4", "7")]
)
def test_the_vectors_that_are_taken(vector):
    assert vector in Cone(ROWS)


@pytest.mark.parametrize(
    "half", [0.5, "1/2", Decimal("0.5"), sympy.Rational(1, 2), mpmath.mpf(0.5), np.float16(0.5)]
)
def test_the_numbers_that_are_taken(half):
    assert ranks([[half, 1]]).subset.vectors == ((Fraction(1, 2), 1),)


def test_a_float_is_its_binary_value_but_in_a_frame_its_decimal():
    rows = [[0.1, 0.2, 0.3], [0, 0, 0], [1, 0, 1], [0, 1, 1]]
    found = [design(rows), design(rows, shortest=True), design(pd.DataFrame(rows))]
    assert [each.dimension for each in found] == [3, 2, 2]


def test_a_frame_keeps_its_names_and_index():
    frame = pd.DataFrame(
        {"cost": [5, 9, None], "care": [1, 2, 3], "stars": [1, 2, 2]}, index=["P", "Q", "R"]
    )
    found = audit(Finite(frame, missing="drop", lower_is_better="cost"), score_column="stars")
    assert found.metrics == ("cost", "care") and found.input.dropped == 1
    assert "From P to Q no score falls, but cost worsens by 4" in str(found)


def test_a_caller_can_pass_an_executor_and_watch_progress():
    rows, stages = families.few_extreme(400, 30, 50), set()
    with ThreadPoolExecutor(2) as pool, patch.object(pool, "map", wraps=pool.map) as spy:
        shared = ranks(rows, executor=pool, progress=lambda stage, *_: stages.add(stage))
    assert spy.called and "exact solves" in stages
    assert shared.certificate == ranks(rows).certificate


def test_no_answer_escapes_the_checker():
    with patch("exactcone.cones.ranks.enclosure", lambda frame, _: [{i: 1} for i in frame.rays]):
        square = [[1, 1, 1], [1, -1, 1], [1, -1, -1], [1, 1, -1]]
        with pytest.raises(RuntimeError, match="checker rejects"):
            ranks(square)


@pytest.mark.parametrize(
    "call",
    [
        lambda: design([]),
        lambda: design([[1, 2], [3]]),
        lambda: design([[1, float("nan")]]),
        lambda: design(ROWS, "improve"),
        lambda: design(ROWS, method="fast"),
        lambda: design(ROWS, names=["a", "a", "b"]),
        lambda: design(Finite(ROWS), domain="hull"),
        lambda: design(Ball(0)),
        lambda: design(None),
        lambda: design("no such file.csv"),
        lambda: ranks([[sympy.sqrt(2), 1]]),
        lambda: ranks([[float("inf"), 1]]),
        lambda: audit(ROWS, [1, 2]),
        lambda: check({"format": "other"}),
        lambda: exactcone.convert(ROWS),
    ],
)
def test_bad_input_raises_input_error(call):
    with pytest.raises(InputError):
        call()


def test_a_misspelt_keyword_is_not_ignored():
    with pytest.raises(TypeError, match="lower_better"):
        design(ROWS, lower_better="x1")


def test_a_column_may_be_named_by_a_number():
    frame = pd.DataFrame([[3, 0, 1], [0, 1, 2]])
    assert audit(frame, score_column=2, lower_is_better=0).verdict == "holds"


@pytest.mark.parametrize("function", [exactcone.check, exactcone.load, exactcone.report])
def test_a_result_whose_certificate_was_changed_is_rejected(function):
    found = exactcone.ranks([[1, 0], [0, 1]])
    found.certificate["claims"]["rank"] = 1
    with pytest.raises(exactcone.CertificateError):
        function(found)
