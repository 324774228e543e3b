import json
from collections import namedtuple
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

import exactcone
from exactcone import InputError
from exactcone.oracle import Case, assert_correct, assert_passes, generate, judge
from exactcone.oracle.suite_format import read_cases, write_case

EXAMPLE = f"{Path(__file__).parents[2] / 'examples' / 'float_ranks.py'}:ranks"
QUADRANT = Case.of([[1, 0], [1, 1], [0, 2]])


@pytest.fixture(scope="module")
def suite():
    return generate()


def exact(rows):
    return exactcone.ranks(rows, method="exact")


def verdict_on(answer, **options):
    return judge(lambda _: answer, [QUADRANT], shrink_time=0, **options).verdicts[0]


@pytest.mark.parametrize("shape", [lambda found: found, lambda found: found.to_json()])
def test_exactcone_passes(suite, shape):
    found = judge(lambda rows: shape(exact(rows)), suite[::7])
    assert found and not found.failures and not found.left_out
    assert {each.breaks_at for each in found.families.values()} == {None}


def test_the_example_passes_easy_cases_and_breaks_in_every_family(suite):
    found = judge(EXAMPLE, suite, shrink_time=0)
    assert {verdict.outcome for verdict in found.failures} <= {"wrong", "crashed"}
    assert all(each.passes_up_to < each.breaks_at for each in found.families.values())
    assert found.families["nearly-redundant"].breaks_at in (24, 28, 32)


def test_a_forgotten_special_case_is_caught_and_shrunk(suite):
    def forgets_lines(rows):
        return {"cone": exact(rows).rank}

    found = judge(forgets_lines, suite.select("hidden-lineality", 8))
    standing = found.families["hidden-lineality"]
    assert (standing.passed, standing.passes_up_to, standing.breaks_at) == (0, None, 4)
    assert standing.first_failure.wrong == ("cone",)
    small = standing.shrunk.case
    assert sorted(small.rows) == [(-1.0,), (1.0,)]
    assert read_cases(write_case(small).encode(), "shrunk") == (small,)


def test_rounding_to_single_precision_breaks_near_24_bits(suite):
    found = judge(
        lambda rows: {"pointed": exact(rows.astype(np.float32)).pointed},
        suite.select("nearly-non-pointed"),
        shrink_time=0,
    )
    assert 24 <= found.families["nearly-non-pointed"].breaks_at <= 32


@pytest.mark.parametrize(
    "answer",
    [
        {"rank": 2.0, "pointed": np.True_, "lineality": np.int64(0), "elapsed": object()},
        {"csr": 2, "cgr": "2", "cone_rank": 2, "rank": None},
        {"subset": np.array([2, 0])},
        {"subset": {0, 2}},
        {"subset": [[0, 1], [0.5, 0]]},
        {"generating": np.eye(2, dtype=np.float32)},
        {"cone": {"k": 2, "vectors": [[Fraction(1, 3), "-1e-400"], [0, 10**5000]]}},
        namedtuple("Found", "rank cone")(2, 2),
    ],
)
def test_right_answers_in_many_shapes(answer):
    assert verdict_on(answer).outcome == "passed"


@pytest.mark.parametrize(
    ("answer", "reason"),
    [
        ({"pointed": False}, "pointed is true, but false was reported"),
        ({"subset": [0, 0, 2]}, "subset is 2, but 3 was reported"),
        ({"subset": {"k": 2, "lower_bound": 3}}, "below the reported lower bound 3"),
        ({"subset": [0, 1]}, "rows[2] lies outside the cone of the returned vectors, by 7.07e-1"),
        ({"subset": [[1, 0], [-3, 4]]}, "vectors[1] is not a positive multiple of a row, by 6.00"),
        ({"generating": [[1, 0], [-1e-17, 1]]}, "outside the cone of the rows, by 1.00e-17"),
        ({"cone": [[1, "1e-400"], [0, 1]]}, "returned vectors, by 1.00e-400"),
        ({"cone": [[0, 0], [0, 0]]}, "by 1.00e+0"),
        ({"cone": []}, "cone is 2, but 0"),
    ],
)
def test_subtly_wrong_answers(answer, reason):
    found = verdict_on(answer)
    assert found.outcome == "wrong" and found.wrong == tuple(answer) and reason in repr(found)


@pytest.mark.parametrize(
    ("answer", "reason"),
    [
        (None, "gave null"),
        ({}, "none of the keys"),
        ({"Rank": 2, "cone": {}}, "none of the keys"),
        ((2, 0, 2), "gave a list"),
        (object(), "cannot be read"),
        ({"rank": True}, "not a whole number"),
        ({"rank": 1.5}, "not a whole number"),
        ({"rank": float("nan")}, "not a finite number"),
        ({"rank": "1e999999999"}, "exponent"),
        ({"pointed": "yes"}, "neither true nor false"),
        ({"subset": [1, 3]}, "indices start at 0"),
        ({"subset": {"k": 2, "rows": [0, 1, 2]}}, "both as 2 and as 3"),
        ({"cone": [[1, 0], [0]]}, "list of 2 numbers"),
        ({"cone": [[1, 0], [0, float("inf")]]}, "not a finite number"),
        ({"cone": [[1, 0], [0, None]]}, "null is not a number"),
        ({"cone": [[1, 0]] * 1000}, "1,000 vectors"),
        ({"cone": [[1, 0], ["1e-9000", "1e9000"]]}, "bits"),
    ],
)
def test_nonsense(answer, reason):
    found = verdict_on(answer)
    assert found.outcome == "nonsense" and reason in found.reasons[0]


def test_the_tolerance_is_compared_exactly_and_never_excuses_a_number():
    narrow = {"cone": [[4, 3], [0, 1]]}
    found = verdict_on(narrow, tolerance=0.6)
    assert found.passed and found.misses[0].squared_distance == Fraction(9, 25)
    assert not verdict_on(narrow, tolerance=Fraction(3, 5) - Fraction(1, 10**30))
    assert not verdict_on({"rank": 1}, tolerance=0.9)


def test_what_was_left_out_is_said():
    def partial(rows):
        return {"rank": 2} | ({"cone": 2} if len(rows) == 2 else {})

    found = judge(partial, [QUADRANT, Case.of(np.eye(2))])
    assert found.passed and (found.left_out["cone"], found.left_out["subset"]) == (1, 2)
    assert "generating, cone (in 1 of 2 answers)" in repr(found)
    assert json.loads(json.dumps(found.to_json()))["left_out"] == found.left_out


def test_assertions():
    assert_passes(exact, [QUADRANT])
    assert_correct(exact, [[0.1, 0.2], [-0.1, -0.2]])
    with pytest.raises(AssertionError, match=r"(?s)Fails: 1 of 1 case.*rank is 2, but 3"):
        assert_passes(lambda rows: {"rank": len(rows)}, [QUADRANT])
    with pytest.raises(AssertionError, match=r"rows = \[\[1.0\],\s*\[1.0\]\]"):
        assert_correct(lambda rows: {"rank": len(rows)}, QUADRANT)


@pytest.mark.parametrize(
    "options",
    [
        {"suite": []},
        {"suite": [[1, 2]]},
        {"time_limit": 0},
        {"time_limit": float("nan")},
        {"shrink_time": -1},
        {"tolerance": -1},
        {"tolerance": "small"},
    ],
)
def test_bad_options(options):
    with pytest.raises(InputError):
        judge(exact, **{"suite": [QUADRANT]} | options)
