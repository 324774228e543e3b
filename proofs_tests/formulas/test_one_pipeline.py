"""The key ``formula`` beside the formulas that are found, in an audit and in ``positions``."""

import random
from fractions import Fraction as Q
from pathlib import Path

import pytest

import exactcone
from exactcone.formulas import evaluation
from exactcone.formulas.search import sums
from exactcone.reports.pictures.formula import formula_picture
from proofs_tests.formulas.tables import frame, said

EXAMPLES = Path(__file__).parents[2] / "examples"


def table(seed, height, score, width, typos=(), digits=(1, 1)):
    """Related metrics a, b, …, and their ``total``, which is 8 too high in the rows with typos."""
    draw, lines = random.Random(seed), [",".join(["name", *"abcdefg"[:width], "total"])]
    for i in range(height):
        level = draw.uniform(20, 60)
        row = [round(level + draw.uniform(0, 40), digits[0]) for _ in range(width)]
        total = score(row) + 8 * (i in typos)
        cells = [*(f"{x:.{digits[0]}f}" for x in row), f"{total:.{digits[1]}f}"]
        lines.append(",".join([f"R{i}", *cells]))
    return frame(";".join(lines))


def summed(weights):
    return lambda row: sum(float(w) * x for w, x in zip(weights, row, strict=True))


def geometric(row):
    return (row[0] * row[1] * row[2]) ** (1 / 3)


SHORT = [
    (12, [Q(1, 5), Q(3, 20)], [3]),
    (15, [Q(w, 20) for w in (4, 2, 6, 3, 5, 4)], [14]),
    (15, [Q(3, 10)] * 4 + [Q(-1, 5)], [2, 11]),
    (20, [Q(w, 10) for w in (1, 2, 1, 3, 1, 1, 1)], [0, 7, 8]),
    (7, [Q(1)] * 5, [4]),
    (8, [Q(1, 6)] * 6, [1, 5]),
]


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize(("height", "weights", "typos"), SHORT)
def test_positions_have_the_true_weights_despite_typos(seed, height, weights, typos):
    given = table(seed, height, summed(weights), len(weights), typos)
    found = exactcone.positions(given, score_column="total", rows="R0")
    assert found.weights == found.formula.weights == tuple(weights)
    assert found.formula.misfit_count == len(typos) and found.formula.closest
    assert {each.row for each in found.formula.misfits} <= set(typos)


def test_the_second_attempt_on_a_short_table_is_what_finds_some_of_them(monkeypatch):
    def recovered():
        tables = (table(seed, 15, summed(SHORT[2][1]), 5, [2, 11]) for seed in range(10))
        audits = (exactcone.audit(each, score_column="total", repair=False) for each in tables)
        return sum(each.formula.weights == tuple(SHORT[2][1]) for each in audits)

    assert recovered() == 10
    monkeypatch.setattr(sums, "SHORT_TABLE", 10)
    assert recovered() < 10


@pytest.mark.parametrize("seed", range(10))
def test_no_choice_of_rows_makes_noise_a_weighted_sum(seed):
    draw = random.Random(seed)
    noisy = table(seed, 10, lambda row: sum(row) / 5 + draw.uniform(-9, 9), 5)
    with pytest.raises(exactcone.InputError, match="weights"):
        exactcone.positions(noisy, score_column="total")


def test_two_rows_do_not_bear_out_even_equal_weights():
    rows = [[10, 20, 30, 60], [40, 50, 90, 180], [70, 10, 20, 100]]
    assert exactcone.positions(rows, score_column="x4").weights == (1, 1, 1)
    with pytest.raises(exactcone.InputError, match="cannot determine"):
        exactcone.positions(rows[:2], score_column="x4")


def test_positions_vary_a_subtotal_and_warn_that_other_weights_fit_too():
    options = {"score_column": "overall", "lower_is_better": "readmissions"}
    found = exactcone.positions(EXAMPLES / "clinics.csv", **options)
    assert found.metrics == ("survival", "readmissions", "safety", "experience", "outcomes")
    assert found.formula.fits and found.formula.dependent == "outcomes"
    assert found.weights == found.formula.weights and found.weights[:2] == (0, 0)
    assert any("not well determined: outcomes" in each for each in found.warnings)


def test_a_column_of_spreadsheet_errors_does_not_stop_positions():
    given = table(0, 20, sum, 3).assign(broken="#VALUE!")
    assert exactcone.positions(given, score_column="total").formula.weights == (1, 1, 1)


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("height", [9, 12, 15])
def test_no_input_is_explained_by_the_score(seed, height):
    given = table(seed, height, summed([1, 1, 1, -1]), 4, [1, 5, 6], digits=(2, 2))
    found = exactcone.audit(given, score_column="total", repair=False)
    assert {each.column for each in found.formulas} <= {"total"}


def test_the_sum_has_the_rounding_of_the_formulas():
    given = frame(
        "a,b,total;" + ";".join(f"{15 * i},{i * i}.3,{15 * i + i * i}.3" for i in range(20))
    )
    halves = exactcone.recompute(given).half_units
    assert halves["a"] >= (Q(5, 2),)
    for weights in (None, [1, 1]):
        formula = exactcone.audit(given, weights, score_column="total").formula
        assert formula.half_units == (*halves["total"], *halves["a"], *halves["b"])


@pytest.mark.parametrize(
    "options",
    [
        {"lower_is_better": "rank"},
        {"tolerance": "rank=1"},
        {"tolerance": {"ra*": 1}},
        {"rounding": "rank=0"},
        {"columns": "a,b,rank"},
    ],
)
def test_the_scores_own_rank_is_a_metric_if_an_option_names_it(tmp_path, options):
    given = table(0, 20, sum, 2)
    given["rank"] = given.total.astype(float).rank(ascending=False, method="min").astype(int)
    given.to_csv(path := tmp_path / "t.csv", index=False)
    found = exactcone.audit(path, score_column="total", **options)
    assert found.metrics == ("a", "b", "rank") and found.formula.weights == (1, 1, 0)
    assert "today's reader" not in exactcone.check(found, input=path).statements[-1]
    for unnamed in ({}, {"tolerance": 1}, {"rounding": "*=0.05"}, {"rounding": "0.2"}):
        assert exactcone.audit(path, score_column="total", **unnamed).metrics == ("a", "b")


def test_a_geometric_mean_is_said_to_be_no_weighted_sum_and_is_plotted_as_what_it_is():
    found = exactcone.audit(table(0, 60, geometric, 3), score_column="total", objective="formula")
    assert found.verdict == "fails" and said(found).startswith("Not a weighted sum")
    assert "No error shows" not in said(found) and "total = geomean(a, b, c)" in said(found)
    assert "computed by the found formula" in formula_picture(found).svg


def test_the_picture_sets_a_row_against_the_formula_that_names_it():
    found = exactcone.audit(table(0, 60, geometric, 3, [7]), score_column="total")
    assert not found.formula.misfits and ">R7<" in formula_picture(found).svg


def test_a_score_of_which_less_is_better_is_shown_as_published():
    given = frame("name,a,b,total;P,0.5,0.6,0.55;Q,0.2,0.3,2.25;R,-1,-0.8,-0.9;S,1.5,1.2,1.35")
    found = exactcone.audit(given, score_column="total", lower_is_better="*")
    report = exactcone.report(found, "md").partition("## Proof")[0].replace("\\", "")
    for text in (said(found), report):
        assert "2.25" in text and "-2.25" not in text and "Q is 1.7 worse than P" in text
    assert "Lower is better for total" in report


def test_a_score_that_no_stated_formula_tests_is_said_to_be_untested_first(tmp_path):
    (formulas := tmp_path / "f.txt").write_text("total = a + b where a > 900\nc = a + b")
    given = frame("name,a,b,c,total;P,1.5,2,3.5,9;Q,4,1.5,5.5,1;R,7,7,14,2")
    found = exactcone.audit(given, score_column="total", formulas=formulas, objective="formula")
    assert found.verdict == "undecided" and said(found).startswith("The score is not tested")
    assert "No error shows" not in said(found) + exactcone.report(found, "md")


def test_a_certificate_whose_formulas_are_about_other_columns_says_so_first():
    given = table(0, 40, lambda row: 20 * (row[0] % 5), 2)
    given["c"] = (given.a.astype(float) + given.b.astype(float)).round(1)
    certificate = exactcone.audit(given, score_column="total").certificate
    assert [each["name"] for each in certificate["problem"]["index"]["problem"]["formulas"]] == [
        "c"
    ]
    for source, first in ("found", "Not a weighted sum"), ("stated", "The score is not tested"):
        certificate["problem"]["index"]["problem"]["source"] = source
        report = exactcone.report(certificate, "md", work_limit=False)
        assert f"## Summary\n\n**{first}" in report and "No error shows" not in report


def test_a_search_that_the_time_limit_ends_says_so():
    given = table(0, 30, sum, 3)
    found = exactcone.recompute(given, time_limit=1e-9)
    assert found.timed_out and said(found).startswith("The time limit ended the search")
    assert "No column seems" not in said(found) + exactcone.report(found, "md")
    audited = exactcone.audit(given, score_column="total", time_limit=1e-9)
    assert any("time limit ended the search" in each for each in audited.warnings)


@pytest.fixture
def evaluated(monkeypatch):
    """For each expression that is evaluated from now on, whether that is on values as written."""
    calls, cells = [], evaluation.Evaluation.cells

    def counted(self, expression):
        calls.append(not any(self._table.half_units.values()))
        return cells(self, expression)

    monkeypatch.setattr(evaluation.Evaluation, "cells", counted)
    return calls


def test_the_saved_table_does_not_test_the_formulas_again(tmp_path, evaluated):
    found = exactcone.recompute(EXAMPLES / "regions.csv", EXAMPLES / "regions.formulas")
    evaluated.clear()
    found.save_table(fresh := tmp_path / "fresh.csv")
    assert evaluated == [True] * len(found.formulas)
    exactcone.load(found.certificate, work_limit=False).save_table(loaded := tmp_path / "old.csv")
    assert fresh.read_text() == loaded.read_text()


def test_reading_positions_evaluates_no_formula(evaluated):
    rows = [[max(i, 1), 7 * i % 9, 1] for i in range(9)]
    found = exactcone.positions(rows, score_column="x3", formula="x3 = mean(rank(x1), x2)")
    evaluated.clear()
    again = exactcone.Positions.of(found.certificate)
    assert "rank(x1) halfway" in said(found) and not evaluated
    assert "rank(x1) halfway" in said(again)


def test_a_huge_value_in_a_short_column_gets_an_answer():
    found = exactcone.recompute(frame("a,t;1e9999,1.5;2.5,2.5;4,3.5;7,5.5"), formula="t = a")
    assert found.verdict == "fails" and "≈≈" not in said(found)


def test_the_shares_of_a_chain_of_huge_weights_are_left_out():
    chain = ["x0 = 1e999 * a", *(f"x{t + 1} = 1e999 * x{t}" for t in range(200)), "t = x200 + b"]
    assert not exactcone.recompute(frame("a,b,t;,1,1;,2,2"), formula=chain).shares


def test_a_bound_that_coarse_rounding_could_explain_is_given_but_fails_no_score():
    draw = random.Random(3)
    rows = [
        [i % 2, draw.randrange(200, 990) / 10, draw.randrange(200, 990) / 10] for i in range(16)
    ]
    rows = [[*row, round((row[1] + row[2]) / 2 + draw.uniform(-9, 9), 1)] for row in rows]
    total = exactcone.audit(rows, score_column="x4", shortest=True, repair=False).formula
    assert total.misfit_count > 8 and total.verdict == "undecided"
    assert 0 < total.closest <= total.allowance
