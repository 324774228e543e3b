"""The tasks of membership in a cone and of linear programs."""

import json
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import exactcone
from exactcone.oracle import Case, generate, judge, load_suite
from exactcone.oracle.linear_programs import Solution, as_containment
from exactcone.oracle.replies import NoAnswer
from exactcone.oracle.suite_format import read_cases, write_case
from exactcone.oracle.tasks import certified_containment
from exactcone.oracle.verdicts import compare
from exactcone.paper.cones import is_in_cone
from proofs_tests.oracle.solvers import RIGHT, optimal_vertices

FROZEN = Path(__file__).parents[1] / "frozen" / "v3" / "oracle-suite.jsonl"
EXAMPLE = Path(__file__).parents[2] / "examples" / "float_programs.py"
# Maximise 5 + y, with 0 ≤ x ≤ 2 and 0 ≤ 3 y ≤ 1.
ROWS = ((5, 0, 1), (0, 1, 0), (2, -1, 0), (0, 0, 1), (1, 0, -3))
BOX = Case.of(ROWS, task="lp")
OPEN = Case.of(ROWS[:-1], task="lp")
INSIDE = Case.of([[1, 1], [1, 0], [0, 1]], task="membership")
TOLERANCE = Fraction(1, 10**9)

matrices = st.integers(2, 4).flatmap(
    lambda width: st.lists(st.tuples(*[st.integers(-2, 2)] * width), min_size=1, max_size=6)
)


def agrees_with_cddlib(case):
    found = RIGHT[case.task](case.rows)
    stated = {key: value for key, value in vars(case.answer).items() if value is not None}
    return {**found, "point": None} == {**stated, "point": None} and compare(
        case, as_text(found), 0
    )


def as_text(reply):
    return json.loads(json.dumps(reply, default=str))


@given(matrices, st.sampled_from(["lp", "membership"]))
def test_any_small_matrix_gets_cddlibs_answer_and_survives_a_file(rows, task):
    case = Case.of(rows, task=task)
    assert agrees_with_cddlib(case) and compare(case, case.answer.to_json(), 0)
    assert read_cases(write_case(case).encode(), "s") == (case,)


def test_membership_is_the_papers_algorithm():
    suite = generate(2, count=6, task="membership")
    for case in suite:
        vector, *generators = [list(map(Fraction, row)) for row in case.rows]
        assert case.answer.inside == is_in_cone(vector, generators)
    assert {case.answer.inside for case in suite} == {True, False}


@pytest.mark.parametrize(
    ("family", "other"), [("nearly-infeasible", "infeasible"), ("nearly-unbounded", "unbounded")]
)
def test_a_family_of_programs_lies_on_both_sides_at_every_difficulty(family, other):
    statuses = [case.answer.status for case in generate(0, family, task="lp")]
    assert statuses == ["optimal", other] * 12


def test_every_optimal_point_passes():
    several = 0
    for case in generate(0, "degenerate,far-away,badly-scaled", task="lp"):
        if case.answer.status == "optimal":
            points = optimal_vertices(case.rows)
            centre = [sum(column) / len(points) for column in zip(*points, strict=True)]
            several += len(points) > 1
            for point in *points, centre:
                assert compare(case, as_text({"point": point}), 0), case
                assert compare(case, {"point": list(map(float, point))}, TOLERANCE), case
    assert several > 10


@pytest.mark.parametrize(
    ("case", "reply", "reason"),
    [
        (BOX, {"status": "unbounded"}, "status is optimal, but unbounded was reported"),
        (BOX, {"value": 1 / 3}, "value: it misses the maximum, by 1.50e+1"),
        (BOX, {"point": [1, 0]}, "point: it misses the maximum, by 1.00e+0"),
        (BOX, {"point": [3, 1 / 3]}, "violates rows[2], by 5.00e-1 of the set's scale; [3.0, 0.33"),
        (OPEN, {"value": 7}, "value is null, but 7.0 was reported"),
        (OPEN, {"status": "optimal", "value": 7}, "status is unbounded, but optimal"),
        (INSIDE, {"inside": False}, "inside is true, but false"),
    ],
)
def test_wrong_replies(case, reply, reason):
    (found,) = compare(case, reply, TOLERANCE).reasons
    assert reason in found


def test_a_rounded_value_needs_a_tolerance():
    assert compare(BOX, {"value": 16 / 3}, TOLERANCE) and not compare(BOX, {"value": 16 / 3}, 0)


def test_without_a_maximum_no_value_is_read_or_missed():
    found = judge(lambda _: {"status": "unbounded", "value": float("inf"), "point": [0]}, [OPEN])
    assert found.passed and not found.left_out
    assert judge(lambda _: {"status": "optimal"}, [BOX]).left_out == {"value": 1, "point": 1}


@pytest.mark.parametrize(
    ("reply", "reason"),
    [
        ({"status": 0}, "none of optimal, infeasible, unbounded"),
        ({"status": ["optimal"]}, "none of optimal"),
        ({"value": [1]}, "not a number"),
        ({"value": float("nan")}, "not a finite number"),
        ({"point": [1]}, "list of 2 numbers"),
    ],
)
def test_nonsense(reply, reason):
    with pytest.raises(NoAnswer, match=reason):
        compare(BOX, reply, 0)


def refusal(case, **changes):
    with pytest.raises(exactcone.InputError) as caught:
        read_cases(json.dumps(json.loads(write_case(case)) | changes).encode(), "s")
    return str(caught.value)


@pytest.mark.parametrize(
    ("case", "solution"),
    [
        (BOX, Solution("infeasible")),
        (BOX, Solution("optimal", (0, 0))),
        (BOX, Solution("optimal", (3, Fraction(1, 3)))),
        (BOX, Solution("unbounded", (0, 0), (0, 1))),
        (OPEN, Solution("optimal", (0, 9))),
        (OPEN, Solution("unbounded", (0, -1), (0, 1))),
        (OPEN, Solution("unbounded", (0, 0), (0, 0))),
    ],
)
def test_a_false_solution_has_no_certificate(case, solution):
    generators, vector = as_containment(ROWS[: len(case.rows)], solution)
    certificate = certified_containment(generators, (vector,))
    assert certificate["claims"]["outside"] == [0]
    assert "does not prove a solution" in refusal(case, certificate=certificate)


def test_a_case_is_refused_unless_its_certificate_is_about_it():
    assert "does not prove a solution" in refusal(BOX, certificate=OPEN.certificate)
    assert "does not prove a solution" in refusal(BOX, rows=[[5, 0, 2], *ROWS[1:]])
    assert 'answer.value must be "19/3"' in refusal(BOX, rows=[[6, 0, 1], *ROWS[1:]])
    assert "another matrix" in refusal(BOX, rows=[[5, 0], *ROWS[1:]])
    assert "another matrix" in refusal(INSIDE, rows=[[1, -1], [1, 0], [0, 1]])
    assert "another matrix" in refusal(INSIDE, rows=[[1, 1], [1, 0], [0, -1]])
    assert "needs format version 3" in refusal(INSIDE, version=2)
    assert "32 or 64" in refusal(INSIDE, precision=None)
    assert "float32" in refusal(INSIDE, precision=32, rows=[[2**24 + 1]])


def test_the_frozen_sample_of_version_3_opens():
    suite = load_suite(FROZEN)
    stated = [json.loads(line) for line in FROZEN.read_text().splitlines()]
    assert [(case.task, case.precision, case.answer.to_json()) for case in suite] == [
        (each["task"], each["precision"], each["answer"]) for each in stated
    ]
    programs = suite.select(task="lp")
    assert {case.answer.status for case in programs} == {"optimal", "infeasible", "unbounded"}
    for case in *programs, *suite.select(task="membership"):
        assert agrees_with_cddlib(case) and exactcone.check(case.certificate).kind == "containment"


@pytest.mark.parametrize(
    ("task", "name"), [("lp", "lp"), ("membership", "by_linprog"), ("membership", "by_nnls")]
)
def test_scipy_passes_easy_cases_and_fails_hard_ones(task, name):
    found = judge(f"{EXAMPLE}:{name}", task=task, tolerance=1e-9, shrink_time=0)
    assert min(verdict.case.difficulty for verdict in found.failures) >= 16
    assert not found.untested and not found.left_out
