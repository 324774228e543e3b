"""The tasks about polyhedra, declined cases and unknown keys."""

import json
from fractions import Fraction
from pathlib import Path

import pytest
from scipy.spatial import ConvexHull

from exactcone import InputError, Polyhedron, convert, reduce
from exactcone.cli.main import execute
from exactcone.oracle import Case, assert_correct, generate, judge, load_suite
from exactcone.oracle.replies import NoAnswer
from exactcone.oracle.suite_format import read_cases, write_case
from exactcone.oracle.suites import FAMILIES_BY_TASK, _case
from exactcone.oracle.verdicts import compare
from proofs_tests.oracle.solvers import RIGHT

FROZEN = Path(__file__).parents[1] / "frozen" / "v2" / "oracle-suite.jsonl"
EXAMPLE = Path(__file__).parents[2] / "examples" / "float_hulls.py"
TASKS = ["facets", "vertices", "redundant"]
EXACT = {
    "facets": lambda rows: convert(Polyhedron.from_points(rows)),
    "vertices": lambda rows: convert(Polyhedron("H", rows)),
    "redundant": lambda rows: reduce(Polyhedron("H", rows)),
}
SQUARE = Case.of([[0, 0], [2, 0], [1, 0], [2, 2], [0, 2], [0, 0], [1, 1]], task="facets")
SEGMENT = Case.of([[0, 0], [1, 1], [2, 2]], task="facets")
# 0 ≤ x ≤ 1 and y ≥ 0, with z free.
TROUGH = Case.of([[0, 1, 0, 0], [1, -1, 0, 0], [0, 0, 1, 0]], task="vertices")
NOTHING = Case.of([[-1, 1], [0, -1]], task="vertices")
LOOSE = Case.of([[0, 1], [1, -1], [2, -2], [5, -1], [1, 0]], task="redundant")
SIDES = [[0, 1, 0], [0, 0, 1], [2, -1, 0], [4, 0, -2]]
EDGES = [[0, 1], [1, 3], [3, 4], [4, 5]]


def by_cddlib(case):
    found = RIGHT[case.task](case.rows)
    return {key: len(each) if isinstance(each, list) else each for key, each in found.items()}


@pytest.mark.parametrize("task", TASKS)
def test_generated_answers_are_cddlibs_and_exactcone_passes(task):
    turns = [(4, 1), (48, 0), (48, 1)]
    suite = [_case(task, 3, family, *turn) for family in FAMILIES_BY_TASK[task] for turn in turns]
    for case in suite:
        assert by_cddlib(case) == vars(case.answer), case
    assert read_cases("".join(map(write_case, suite)).encode(), "s") == tuple(suite)
    assert judge(EXACT[task], suite).passed


@pytest.mark.parametrize(
    ("task", "family", "answers"),
    [
        ("facets", "nearly-degenerate", {7}),
        ("vertices", "nearly-empty", {False, True}),
        ("redundant", "nearly-redundant", {0, 1}),
    ],
)
def test_a_family_lies_on_both_sides_of_its_boundary(task, family, answers):
    key = {"vertices": "empty"}.get(task, task)
    assert {getattr(case.answer, key) for case in generate(0, [family], task=task)} == answers


def test_the_further_families_are_what_they_are_called():
    def answers(task, family):
        return [(case.dimension, case.answer) for case in generate(0, family, task=task)]

    assert all(answer.rank < dimension for dimension, answer in answers("ranks", "flat"))
    assert all(answer.lineality for _, answer in answers("ranks", "with-lines"))
    assert all(answer.lines for _, answer in answers("vertices", "with-lines"))
    flats = {
        (dimension, answer.affine_dimension) for dimension, answer in answers("facets", "flat")
    }
    assert all(own < dimension for dimension, own in flats) and {(2, 1), (3, 2)} <= flats
    for case in generate(0, "flat", task="vertices"):
        assert reduce(Polyhedron("H", case.rows)).equations
    tiny = generate(0, "tiny", task="facets")
    assert len({case.shape for case in tiny}) == 4 * 3
    assert {len(set(case.rows)) < len(case.rows) for case in tiny if case.rows[1:]} == {True, False}
    assert {case.answer.vertices for case in tiny} == {1, 2, 3, 4}


@pytest.mark.parametrize(
    ("case", "reply"),
    [
        (SQUARE, {"affine_dimension": 2, "facets": 4, "vertices": 4}),
        (SQUARE, {"facets": SIDES, "vertices": [5, 1, 3, 4]}),
        (SQUARE, {"facets": {"incidences": EDGES}, "vertices": [[0, 0], [2, 0], [2, 2], [0, 2]]}),
        (SQUARE, {"facets": {"incidences": [[0, 1, 2, 5], *EDGES[1:]]}}),
        (SEGMENT, {"affine_dimension": 1, "facets": [[0, 0, 1], [4, -1, -1]], "vertices": [0, 2]}),
        (Case.of([[3], [3]], task="facets"), {"affine_dimension": 0, "facets": 0, "vertices": [1]}),
        (TROUGH, {"vertices": [[0, 0, 7], [1, 0, 0]], "rays": [[0, 2, 1]], "lines": [[0, 0, -3]]}),
        (NOTHING, {"empty": True, "vertices": [], "rays": 0, "lines": 0}),
        (LOOSE, {"kept": [0, 2], "redundant": [2, 3, 4]}),
    ],
)
def test_right_replies_in_every_form(case, reply):
    verdict = compare(case, reply, 0)
    assert verdict.passed and verdict.reported.keys() == reply.keys()


@pytest.mark.parametrize(
    ("case", "reply", "reason"),
    [
        (SQUARE, {"facets": 5}, "facets is 4, but 5"),
        (SQUARE, {"facets": [*SIDES[:3], SIDES[0]]}, "exact result's row"),
        (SQUARE, {"facets": [*SIDES[:3], [1, 0, -1]]}, "vectors[3] does not follow"),
        (SQUARE, {"facets": {"incidences": [[0, 2], *EDGES[1:]]}}, "incidences[0]"),
        (SQUARE, {"facets": {"incidences": [[0, 1, 6], *EDGES[1:]]}}, "incidences[0]"),
        (SQUARE, {"facets": {"incidences": [*EDGES[:3], EDGES[0]]}}, "incidences[3]"),
        (SQUARE, {"vertices": [0, 2, 3, 4]}, "rows[1] does not follow"),
        (SQUARE, {"vertices": [[0, 0], [2, 0], [3, 3], [0, 2]]}, "vectors[2] does not follow"),
        (TROUGH, {"vertices": [[0, 0, 0], [1, 1, 0]]}, "exact result's row 2"),
        (TROUGH, {"rays": [[0, -1, 0]]}, "vectors[0] does not follow"),
        (TROUGH, {"lines": [[0, 0, 0]]}, "exact result's row 0"),
        (NOTHING, {"vertices": [[1]]}, "vertices is 0, but 1"),
        (LOOSE, {"kept": [0, 3]}, "does not follow from the rows that are left"),
        (LOOSE, {"redundant": [1, 2, 4]}, "does not follow from the rows that are left"),
    ],
)
def test_wrong_replies_are_caught_even_with_the_right_count(case, reply, reason):
    verdict = compare(case, reply, 0)
    assert verdict.outcome == "wrong" and reason in " ".join(verdict.reasons)


def test_rounded_vectors_need_a_tolerance_and_a_repeated_index_is_nonsense():
    third = Case.of([[0, 1], [1, -3]], task="vertices")
    reply = {"vertices": [[0], [1 / 3]]}
    assert not compare(third, reply, 0) and compare(third, reply, Fraction(1, 10**15))
    with pytest.raises(NoAnswer, match="twice"):
        compare(LOOSE, {"redundant": [3, 4, 4]}, 0)


def test_scipys_own_object_can_be_returned():
    assert_correct(ConvexHull, SQUARE.rows, task="facets")


def test_declined_cases_neither_pass_nor_fail():
    def plane_only(rows):
        return {"declined": "is flat"} if len(rows) == 3 else {"facets": 4}

    found = judge(plane_only, [SQUARE, SEGMENT])
    assert found.passed and not found.failures and found.families["custom"].declined == 1
    assert "Passes: 1 of 2 cases (1 declined)." in repr(found) and "is flat (1)" in repr(found)
    assert not judge(lambda rows: {"declined": True, "facets": 4}, [SQUARE])
    assert judge(lambda rows: {"declined": False, "facets": 4}, [SQUARE])


def test_shrinking_stays_among_the_cases_that_are_not_declined():
    def shrunk(least):
        def wrong(rows):
            return {"declined": True} if min(rows.shape) < least else {"facets": 99}

        return judge(wrong, [SQUARE]).families["custom"].shrunk.case

    assert (shrunk(0).shape, shrunk(2).shape, shrunk(2).task) == ("2 × 1", "3 × 2", "facets")
    assert judge(lambda rows: {"kept": 99}, [LOOSE]).families["custom"].shrunk.case.shape == "2 × 2"


def test_an_unknown_key_is_named_whatever_its_value():
    reply = {"facets": {"k": 4, "vector": []}, "vertexes": object(), 7: 1, "a\nb": 1}
    found = judge(lambda rows: reply, [SQUARE])
    assert found.passed and list(found.unknown) == ["vertexes", "7", "'a\\nb'", "facets.vector"]
    assert "Unknown keys, so not judged: vertexes (vertices?)" in repr(found)
    alone = judge(lambda rows: {"Rank": 1}, [Case.of([[1]])], shrink_time=0).verdicts[0]
    assert alone.outcome == "nonsense" and "unknown: Rank (rank?)" in alone.reasons[0]


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: Case.of([[0, 1], [0, -1]], task="redundant"), "have an interior"),
        (lambda: Case.of([[1]], task="vertices"), "at least one coefficient"),
        (lambda: generate(task="hull"), "not among the tasks"),
        (lambda: generate(families=["nearly-empty"], task="facets"), "not among the families"),
        (lambda: judge(len, [SQUARE, LOOSE]), "holds the tasks facets, redundant"),
        (lambda: judge(len, [SQUARE], task="ranks"), "no case of the suite"),
    ],
)
def test_bad_requests(make, words):
    with pytest.raises(InputError, match=words):
        make()


def test_a_case_is_refused_unless_its_certificate_proves_that_task():
    def refusal(case, change):
        record = json.loads(write_case(case))
        change(record)
        with pytest.raises(InputError) as caught:
            read_cases(json.dumps(record).encode(), "s")
        return str(caught.value)

    def unproven(record):
        record["certificate"]["claims"]["complete"] = False
        record["certificate"]["evidence"]["completeness"] = None

    def with_an_equation(record):
        record["certificate"] = convert(Polyhedron("H", TROUGH.rows, [0])).certificate

    assert "complete" in refusal(SQUARE, unproven)
    assert "another matrix" in refusal(TROUGH, with_an_equation)
    assert "another matrix" in refusal(SQUARE, lambda record: record.update(task="vertices"))
    assert "complete" in refusal(LOOSE, lambda record: record.update(task="vertices"))
    assert "not among the tasks" in refusal(SQUARE, lambda record: record.pop("task"))
    assert "must be 4" in refusal(SQUARE, lambda record: record["answer"].update(vertices=5))


def test_the_frozen_sample_of_version_2_opens():
    suite = load_suite(FROZEN)
    stated = [json.loads(line) for line in FROZEN.read_text().splitlines()]
    assert [(case.task, vars(case.answer)) for case in suite] == [
        (each["task"], each["answer"]) for each in stated
    ]
    assert {case.task for case in suite} == set(TASKS)
    assert all(by_cddlib(case) == vars(case.answer) for case in suite)


@pytest.mark.parametrize("task", TASKS)
def test_the_command_runs_the_example_on_one_task_of_a_suite(task, capsys):
    arguments = ["oracle", "run", str(FROZEN), "--callable", f"{EXAMPLE}:{task}", "--json"]
    assert execute([*arguments, "--task", task, "--max-difficulty", "4"]) == 0
    assert json.loads(capsys.readouterr().out)["task"] == task
