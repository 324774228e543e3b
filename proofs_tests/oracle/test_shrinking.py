"""A shrunk case still shows the fault of the case that it came from."""

import numpy as np
import pytest

from exactcone.oracle import Case, generate, judge
from proofs_tests.oracle.solvers import RIGHT, WRONG

CUBE = [[1, *(s * x for x in row)] for row in np.eye(3) for s in (1, -1)]


def shrunk(implementation, cases, **options):
    found = judge(implementation, cases, shrink_time=60, **options)
    return [each.shrunk.case for each in found.families.values()]


def in_single_precision(case):
    return np.array(case.rows, np.float32).tolist() == list(map(list, case.rows))


@pytest.mark.parametrize(
    "is_mishandled",
    [lambda rows: len(rows) == 1, lambda rows: len(rows) < 4, lambda rows: rows.shape[1] == 2],
    ids=["one row", "few rows", "one dimension"],
)
def test_it_does_not_drift_to_another_fault(is_mishandled):
    def two_faults(rows):
        count = len(RIGHT["vertices"](rows.astype(np.float32))["vertices"])
        return {"vertices": 99 if is_mishandled(rows) else count}

    suite = generate(0, "nearly-redundant,nearly-empty", task="vertices").select(max_difficulty=24)
    for case in shrunk(two_faults, suite):
        assert not in_single_precision(case) and not is_mishandled(np.array(case.rows))


@pytest.mark.parametrize(
    ("rows", "kind"),
    [
        (CUBE, (False, False, False, False)),
        ([*CUBE, [-2, 1, 0, 0]], (True, False, False, False)),
        ([*CUBE, [-1, 1, 0, 0]], (False, False, False, True)),
        (CUBE[1:], (False, True, False, False)),
        (CUBE[2:], (False, False, True, False)),
    ],
    ids=["bounded", "empty", "flat", "unbounded", "with a line"],
)
def test_the_kind_of_set_stays_and_so_do_more_rows_than_dimensions(rows, kind):
    (case,) = shrunk(lambda _: {"vertices": 99}, [Case.of(rows, task="vertices")])
    found = RIGHT["vertices"](case.rows)
    is_flat = len(found["vertices"]) == 1 and not found["rays"] and not found["lines"]
    assert (found["empty"], bool(found["rays"]), bool(found["lines"]), is_flat) == kind
    assert case.dimension < len(case.rows) <= 4


def test_a_flat_set_does_not_become_a_point():
    plane = Case.of([[0, 0, 5], [4, 0, 5], [0, 4, 5], [4, 4, 5]], task="facets")
    (case,) = shrunk(WRONG["facets: never flat"][1], [plane])
    assert (case.shape, case.answer.affine_dimension) == ("3 × 2", 1)


def test_the_dimension_and_the_precision_that_were_asked_for_stay():
    cases = shrunk(lambda _: {"facets": 99}, None, task="facets", families="thin", dimension=3)
    assert [case.shape for case in cases] == ["4 × 3"]
    (case,) = shrunk(lambda _: {"rank": 99}, generate(0, "nearly-redundant", 1, precision=32))
    assert case.precision == 32 and in_single_precision(case)


@pytest.mark.parametrize("task", ["membership", "lp"])
def test_the_true_answer_to_a_question_stays(task):
    _, wrong = WRONG[f"{task}: input in single precision"]
    found = judge(wrong, generate(0, task=task)[:48], tolerance=1e-6, shrink_time=60)
    for each in found.families.values():
        first, small = each.first_failure.case, each.shrunk.case
        assert str(first.answer).split(",")[0] == str(small.answer).split(",")[0]
        assert not in_single_precision(small)


def test_families_are_merged_only_if_they_break_alike():
    def report(*difficulties):
        cases = [Case.of([[1]], "a", f"family {i}", d) for i, d in enumerate(difficulties)]
        return repr(judge(lambda _: {"rank": 0}, cases))

    assert "as family 0 does" in report(8, 8) and "as family 0 does" not in report(8, 12)
