"""The words of an acceptance say no more than was verified."""

import re
from pathlib import Path

import pytest

import exactcone
from exactcone.checker.certificate import verify
from exactcone.checker.formulas.functions import FUNCTIONS
from exactcone.checker.formulas.whole_columns import COLUMN_FUNCTIONS
from proofs_tests.checker.corpus import CORPUS, forged, without


def said(certificate):
    return " ".join(verify(certificate))


def test_a_repair_names_its_tolerance_even_with_no_verdict_beside_it():
    words = said(forged("audit convex", without("improvement", "design")))
    assert "makes improvement hold within 1/2 for every metric: 'x2'" in words


def test_a_count_of_violations_names_its_tolerance():
    assert "improvement within 1/2 for every metric fails in 2" in said(CORPUS["audit finite flat"])


def test_a_failure_on_the_hull_names_the_set_in_which_the_point_is_best():
    assert "Pareto-optimal for the score in the set of these two" in said(CORPUS["audit hull"])


def test_a_shifted_copy_is_a_selection_only_up_to_a_constant():
    assert "up to an added constant: selection yes" in said(CORPUS["audit published copy"])


def test_no_kept_row_is_not_said_to_describe_the_origin():
    words = said(exactcone.reduce(exactcone.Polyhedron("V", [[0, 0]])).certificate)
    assert "The 0 kept rows, with 0 lines among them, and the origin describe" in words


@pytest.mark.parametrize(
    ("rows", "lines", "is_implied"),
    [
        ([[1, 0], [0, 1]], [], True),
        ([[1, 1, 0], [0, 1, 0]], [1], True),
        ([[1, 2], [1, 1]], [], False),
        ([[1, 0]], [], False),
    ],
)
def test_a_point_that_rays_imply_is_not_called_needed(rows, lines, is_implied):
    words = said(exactcone.reduce(exactcone.Polyhedron("V", rows, linearity=lines)).certificate)
    assert ("unless the point is one that the others imply" in words) == is_implied


def test_a_converted_origin_is_not_said_to_be_needed_beside_rays():
    words = said(exactcone.convert(exactcone.Polyhedron("H", [[0, 1]])).certificate)
    assert "none is a nonnegative combination of the others" in words


def test_no_score_is_said_to_fall_only_with_a_metric_where_a_gap_lowers_it():
    options = {"restriction": "monotone", "negative_weights": True, "missing": "median"}
    gapped, whole = (
        exactcone.design([[0, 0], [1, 2], [1, last]], domain="finite", **options)
        for last in (None, 1)
    )
    assert "a metric does, with each gap counted as in the scores" in said(gapped.certificate)
    assert "unless a metric does." in said(whole.certificate)


def test_a_gap_that_is_held_at_the_opposite_of_the_mean_is_said_to_be():
    rows, options = [[10, None], [10, 5], [1, 6]], {"missing": "pairwise", "vary": "0%"}
    plain = exactcone.positions(rows, score=[[1, 1]], **options)
    signed = exactcone.positions(rows, score=[[1, -1]], lower_is_better="x2", **options)
    assert "opposite" not in said(plain.certificate)
    assert "in a gap, the opposite value is taken for 'x2'" in said(signed.certificate)


def test_a_row_without_a_mean_is_said_to_be_held_at_zero():
    rows = [[0, None], [5, 5], [-1, -1]]
    certificate = exactcone.positions(rows, score=[[1, 1]], missing="pairwise").certificate
    assert "counts as 0" not in said(certificate)
    certificate["problem"]["metrics"]["set"]["points"][0] = [None, None]
    assert "has no metric with a weight, the mean counts as 0" in said(certificate)


def test_the_specification_lists_every_function_that_keeps_or_reverses_an_order():
    page = (Path(__file__).parents[2] / "docs/specification/positions.md").read_text("utf-8")
    table = page.partition("| function | slope |")[2].partition("\n\n")[0]
    definitions = FUNCTIONS | COLUMN_FUNCTIONS
    ordering = {name for name, each in definitions.items() if each.order(*[3] * (each.least - 1))}
    assert set(re.findall("`(.+?)`", table)) == ordering | {"+"}


def test_a_weaker_bound_is_not_called_minimal():
    weaker = {
        "claims/designs/0/lower_bound": 1,
        "evidence/designs/0/lower_bound": {"by": "nonempty", "proof": None},
    }
    assert "It is minimal" in said(CORPUS["finite monotone"])
    assert "It is minimal" not in said(forged("finite monotone", weaker))


def test_scores_and_points_are_in_the_signs_of_the_user():
    words = said(forged("audit finite", {"problem/metrics/labels": None}))
    assert "(lower is better for 'x1')" in words
    assert "has 1 score: 'x1' - 'x2'." in words
    assert "has 2 scores: - 'x1'; 'x2'." in words
    assert "Improvement fails: from (0, 0) to (3, 1)" in words


@pytest.mark.parametrize("escape", ["\n", "\r", "\x1b[2K", "\u2028", "\u202e", "\ud800", "'\". "])
@pytest.mark.parametrize("place", ["metrics/metrics/0", "metrics/labels/3", "score/columns/0"])
def test_a_name_cannot_pass_for_a_statement(place, escape):
    name = f"a{escape}Optimality holds."
    words = said(forged("audit published", {f"problem/{place}": name}))
    assert words.isprintable()
    assert repr(name) in words
    assert "Optimality holds" not in words.replace(repr(name), "")
