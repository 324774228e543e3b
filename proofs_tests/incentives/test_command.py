"""What a user sees of a rating, and the figures of published ones."""

import json
from fractions import Fraction as Q
from pathlib import Path

import pytest

import exactcone
from exactcone.cli.main import execute
from exactcone.results.incentives_view import RatingView
from proofs_tests.formulas.test_policy import averaged
from proofs_tests.formulas.test_search import frame

EXAMPLES = Path(__file__).parents[2] / "examples"
STARS = [EXAMPLES / "stars.csv", EXAMPLES / "stars.formulas"]
ROWS = [[1, 9], [4, 5], [7, 2], [9, None]]


def said(result):
    return " ".join(str(result).split())


def rated(formula, rows=ROWS, **options):
    return exactcone.incentives(rows, formula=f"s = {formula}", score_column="s", **options)


@pytest.mark.parametrize(
    ("formula", "options", "verdict", "first"),
    [
        ("x1 + fill(x2, 0)", {}, "holds", "Getting worse in a metric never improves s."),
        ("mean(x1, x2)", {}, "fails", "It can pay not to report: 1 of the 4 rows"),
        ("x1 - x2", {}, "fails", "Getting worse in x2 can improve s."),
        ("x1 - x2", {"lower_is_better": "x2"}, "holds", "Getting worse in a metric never"),
        ("x2 - x1", {"lower_is_better": "s,x2"}, "holds", "Getting worse in a metric never"),
        ("log(x1) - log(x1)", {}, "undecided", "It is undecided whether getting worse in x1"),
    ],
)
def test_the_first_sentence_agrees_with_the_verdict(formula, options, verdict, first):
    found = rated(formula, **options)
    assert found.verdict == verdict and said(found).startswith(first)
    assert "Nobody is said to have done any of it." in said(found)


def test_a_gain_that_a_tie_leaves_open_is_not_counted():
    found = rated("round(mean(x1, x2, x3), 0)", [[4, 5, 3], [1, 1, None], [9, 9, 9]])
    assert (found.withholding["x3"], found.withholding_open["x3"]) == (0, 1)
    assert found.verdict == "undecided" and "undecided whether it pays not to" in said(found)


def test_rules_on_scales_are_settled_by_trying_every_combination():
    found = rated("x1 + if(x2 > x1, 1, 0)", [[1, 3], [2, 1], [3, 2]])
    assert found.certificate["evidence"]["combinations"]
    assert found.directions == {"x1": "higher", "x2": "higher"}


def test_the_formulas_are_found_and_a_row_that_misses_is_left_out():
    rows = averaged(60)
    rows[3]["total"] += 9
    found = exactcone.incentives(frame(rows), score_column="total", rows="r3,r4")
    assert (found.source, found.judged, found.left_out) == ("found", 59, 1)
    assert "r3 It is not judged" in said(found) and [row.name for row in found.rows] == ["r4"]


def test_the_command_with_all_its_outputs(tmp_path, capsys):
    saved = [tmp_path / name for name in ("c.json", "r.html", "o.csv")]
    arguments = [STARS[0], "--formulas", STARS[1], "--score-column", "stars", "--json"]
    arguments += ["--certificate", saved[0], "--report", saved[1], "-o", saved[2]]
    assert execute(["incentives", *map(str, arguments)]) == 1
    printed = json.loads(capsys.readouterr().out)
    assert printed["withholding"] == {"safety": None, "outcomes": None, "experience": 5}
    assert {"name", "score", "level", "needs", "may_fall_to", "without"} <= set(printed["rows"][0])
    assert exactcone.load(saved[0]).to_json() == printed
    assert "are those in" in exactcone.check(saved[0], input=STARS[0]).statements[-1]
    assert "How many rows lie near each cut" in saved[1].read_text()
    assert "Where getting worse improves" in exactcone.report(saved[0], "md")
    assert len(saved[2].read_text().splitlines()) == 25
    other = tmp_path / "stars.csv"
    other.write_text(STARS[0].read_text().replace("Oak,75", "Oak,76"))
    with pytest.raises(exactcone.CertificateError):
        exactcone.check(saved[0], input=other)


def test_the_saved_formulas_of_a_design(tmp_path):
    table, formulas = EXAMPLES / "colleges-2025.csv", tmp_path / "scores.formulas"
    options = {"missing": "median", "scores": 1, "restriction": "monotone"}
    design = exactcone.design(table, save_formulas=formulas, **options)
    found = exactcone.incentives(table, formulas, score_column=design.score_names[0])
    assert found.judged == 90 and found.withholders and set(found.directions.values()) == {"higher"}


@pytest.mark.parametrize(("value", "is_near"), [(45, True), (35, False)])
def test_a_cut_is_near_within_a_quarter_of_a_deviation(value, is_near):
    view = RatingView(rated("x1 + 0", [[value], [100 - value], [1], [99]], cut=50))
    assert view.is_near_better(view.rows[0]) == view.is_near_worse(view.rows[1]) == is_near


def test_an_audit_that_knows_the_formulas_points_here():
    assert "command incentives" in said(exactcone.audit(frame(averaged(30)), score_column="total"))


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"score_column": None}, "name the score"),
        ({"score_column": "x1"}, "no formula gives the score 'x1'"),
        ({"cut": "high"}, "takes one number each time"),
        ({"rows": "nobody"}, "nobody"),
        ({"formula": "s = x2 where x2 > 3"}, "write that rule with if"),
        ({"formula": ["s = rank(x1, x2) + x2", "x2 = 2 * x1"]}, "rows that have 'x2'"),
        ({"formula": ["s = rank(x1, x2)", "x2 = 2 * x1"]}, "rows that have 'x2'"),
        ({"formula": "x1 = x2 + 100", "score_column": "x1"}, "in no row"),
        ({"formula": None, "score_column": "x1"}, "no formula was found for 'x1'"),
    ],
)
def test_bad_input(options, cause):
    with pytest.raises(exactcone.InputError, match=cause):
        exactcone.incentives(ROWS, **{"formula": "s = x1 + x2", "score_column": "s", **options})


def published(folder, file, score, **options):
    path = folder / file
    return exactcone.incentives(path, path.with_suffix(".formulas"), score_column=score, **options)


def test_nursing_homes(public_data):
    found = published(public_data, "nursing_homes.csv", "overall_rating")
    assert (found.judged, found.withholders) == (15_511, 2325)
    assert list(found.withholding.values()) == [None, 1403, 1032]
    assert list(found.free_falls.values()) == [3065, 7768, 8915]
    assert set(found.directions.values()) == {"higher"}


def test_hospital_acquired_conditions(public_data):
    found = exactcone.incentives(
        public_data / "hac_fy2024.csv",
        formula="'Total HAC Score' = mean('* W Z Score')",
        score_column="Total HAC Score",
        lower_is_better="*",
        cut=Q("0.3753"),
    )
    assert "380 of the 741 rows" in said(found) and found.judged == 2972


def test_florida(public_data):
    options = {"levels": "Grade 2019=F,D,C,B,A", "missing_values": "I"}
    found = published(public_data, "florida_2019.xls", "Grade 2019", **options)
    assert found.withholders == 605 and "19 more might" in said(found)


def test_two_indices_favour_higher_values(public_data):
    for found in (
        published(public_data, "epi_2020.csv", "EPI.new"),
        published(public_data, "hdi_2021.xlsx", "Human Development*", where="HDI rank>0"),
    ):
        assert set(found.directions.values()) == {"higher"}


def test_the_score_may_be_named_in_another_case():
    rows = [{"a": i, "b": i * i, "TOTAL": i + i * i} for i in range(5)]
    found = exactcone.incentives(frame(rows), formula="total = a + b", score_column="total")
    assert (found.score, found.judged) == ("TOTAL", 5)
