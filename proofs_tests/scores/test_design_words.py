"""Each sentence about designs follows from a claim, with its own objective and tolerance."""

import copy

import pytest
from hypothesis import given

import exactcone
from exactcone import Design, Designs, Model, design, design_all, tradeoff
from exactcone.checker.certificate import verify
from exactcone.results.metrics import UNEXAMINED, VACUOUS
from proofs_tests import definitions as by
from proofs_tests.strategies import tables

ROWS = [[0, 0], [3, 1], [1, 2]]


def said(result):
    return " ".join(str(result).split())


def together(*results):
    """One certificate with the designs of several, which the checker accepts."""
    certificate = copy.deepcopy(results[0].certificate)
    for other in results[1:]:
        for side in ("claims", "evidence"):
            certificate[side]["designs"] += other.certificate[side]["designs"]
        certificate["evidence"]["frame"] = (
            certificate["evidence"]["frame"] or other.certificate["evidence"]["frame"]
        )
    verify(certificate)
    return Designs.of(certificate)


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("restriction", ["selection", "linear"])
def test_designs_that_differ_in_tolerance_each_have_their_own_promise(order, restriction):
    exact, loose = (
        design(ROWS, "improvement", restriction, domain="convex"),
        design(ROWS, tolerance=9),
    )
    mixed = together(*[exact, loose][::order])
    first, second = said(mixed).split("Design ")[1:][::order]
    assert "no metric falls." in first and "tolerance" not in first
    assert "no metric falls." not in second and "The tolerance is 9 for every metric." in second
    assert "The fewest scores" not in exactcone.report(mixed.certificate, format="md")


def test_a_table_of_sizes_promises_only_what_its_designs_do():
    optimal = together(*(design(ROWS, "optimality", r) for r in ("selection", "linear")))
    assert "Optimality:" in said(optimal) and "Improvement:" not in said(optimal)
    loose = said(design_all(ROWS, tolerance="x1=1,x2=2"))
    assert "The tolerance is 1 for x1 and 2 for x2." in loose and "Optimality" not in loose


def test_the_score_that_only_optimality_needs():
    square = Model(["a", "b", "c", "d"], ["a + c = b + d"])
    assert design(square, "improvement", "linear").k == 3
    both = said(design(square, "both", "linear"))
    assert "3 scores would do for improvement alone" in both and "can fall while" not in both


def test_a_deleted_vacuity_is_said_to_be_unexamined():
    found = design([[0, 1], [1, 0]], "both")
    assert set(found.vacuous) == {"no_rise", "no_dominance"} and UNEXAMINED not in said(found)
    for reason in found.vacuous:
        stripped = copy.deepcopy(found.certificate)
        stripped["claims"]["designs"][0]["vacuous"].remove(reason)
        del stripped["evidence"]["designs"][0]["vacuous"][reason]
        assert verify(stripped) and UNEXAMINED in said(Design.of(stripped))


@given(tables(rows=(2, 5), metrics=4))
def test_a_promise_is_told_without_a_caveat_only_if_it_can_apply(rows):
    for found in design_all(rows):
        if not found.vacuous:
            continue
        bare = copy.deepcopy(found.certificate)
        for side, nothing in ("claims", []), ("evidence", {}):
            for each in bare[side]["designs"]:
                each["vacuous"] = nothing
        position = [(d["objective"], d["restriction"]) for d in bare["claims"]["designs"]].index(
            (found.objective, found.restriction)
        )
        assert all(VACUOUS[reason] in said(found) for reason in found.vacuous)
        assert UNEXAMINED in said(Design.of(bare, position))


def test_one_score_is_minimal_by_definition():
    assert by.improves_on_rows(ROWS, [[]] * 3, 9)
    text = said(design(ROWS, tolerance=9))
    assert "no smaller selection" not in text and "at least one score" in text


def test_the_curve_shows_decimals_that_are_rounded_up():
    curve = tradeoff([[0, 0], [3, 1], [1, 2], [0, "1/7"]])
    assert str(max(curve[0].max_drop.values())) == "5/3"
    assert " 1 1.667 83.4% x2 " in said(curve)
