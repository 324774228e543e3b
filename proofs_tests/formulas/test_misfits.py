"""Which rows miss a stated formula, and what is said of them."""

from fractions import Fraction as Q
from random import Random

import pytest

import exactcone
from exactcone import InputError
from proofs_tests.formulas.tables import frame, missing, recomputed, said

HALF = {"*": "0.05"}


@pytest.mark.parametrize(
    ("formula", "low", "high"),
    [
        ("a - 2 * b", "-14.15", "-13.85"),
        ("a * b", "35.3525", "36.6525"),
        ("b / a", "179/81", "181/79"),
        ("(a - 4) ^ 2", "0", "0.0025"),
        ("mean(a: 3, b, gap: 5)", "5.2", "5.3"),
        ("sum(a, gap, b: -1)", "-5.1", "-4.9"),
        ("min(a, gap, b) + max(a, b)", "12.9", "13.1"),
        ("geomean(a - 3.95: 1, gap: 9, 0.9)", "0", "0.3"),
        ("sqrt(a - 4.01)", "0", "0.2"),
        ("round(a + 0.5)", "4", "5"),
        ("round(a + 0.45)", "4", "5"),
        ("round(a + 0.44)", "4", "4"),
        ("scale(a, 0, 4) + scale(b, 20, 10)", "1.9875", "2"),
        ("fill(gap, b) + fill(a, 7)", "12.9", "13.1"),
        ("band(a, 3.95, 4.05, 4.06)", "2", "3"),
        ("clip(a, 4, 9) + clip(b, 0, 5)", "9", "9.05"),
        ("count(a, gap, b) + fill(clip(gap, 0, 1), 5)", "7", "7"),
        ("if(a > 3.9 and b != 7, a, log(-b))", "3.95", "4.05"),
        ("if(a > 4.05 or b <= 8.9, gap, 2)", "2", "2"),
        ("if(a >= 4, 1, b)", "1", "9.05"),
        ("fill(if(a > 0 or gap > 0, 1, 2), 3)", "3", "3"),
        ("round(log10(250 * a), 1)", "3", "3"),
    ],
)
def test_a_formula_gives_just_the_range_that_rounding_allows(formula, low, high):
    (misfit,) = recomputed("a,b,gap,t;4,9,,99", f"t = {formula}", rounding=HALF).formulas[0].misfits
    assert (misfit.low, misfit.high) == (Q(low), Q(high))


def test_a_row_that_just_touches_its_range_fits():
    assert missing(recomputed("a,t;1,1.1;1,1.1001;1,0.9", "t = a", rounding=HALF)) == [1]


def test_rows_that_are_not_tested_are_counted_by_their_reason():
    found = recomputed("a,b,t;1.5,1.5,;,1.5,1.5;0.0,1.5,1.5;1.0,1.5,1.5", "t = log(a) + b")
    (formula,) = found.formulas
    assert (formula.tested, formula.untested) == (1, 3)
    assert formula.untested_reasons == {"unpublished": 1, "gap": 1, "undefined": 1}
    assert "the formula is undefined, as for the logarithm of 0: 1 row of t" in said(found)


def test_an_undefined_value_is_no_gap_to_pass_over():
    found = recomputed("a,b,t;-1,2,7", "t = mean(fill(sqrt(a), 1), b)")
    assert (found.verdict, found.formulas[0].untested_reasons) == ("undecided", {"undefined": 1})
    assert said(found).startswith("Nothing could be tested")


RANKS = "s,r;9.1,1;7.3,{};7.3,{};7.2,{};5.0,5"


@pytest.mark.parametrize(
    ("ranks", "wrong"),
    [("2 2 4", []), ("3 3 4", []), ("2.5 2.5 4", []), ("3 2 4", []), ("2 4 3", [2, 3])],
)
def test_any_rule_for_ties_fits_and_rounding_keeps_the_order(ranks, wrong):
    assert sorted(missing(recomputed(RANKS.format(*ranks.split()), "r = rank(s)"))) == wrong


def test_ranks_are_within_groups_and_a_gap_may_lie_anywhere():
    table = "year,s,r;1,9.1,1;1,,2;1,5.1,3;2,1.1,1;2,0.3,3"
    found = recomputed(table, "r = rank(s)", by="year")
    assert missing(found) == [4]
    assert "Each rank is taken among the rows with the same year" in said(found)


def test_one_mistyped_subtotal_is_one_cell_to_report():
    found = exactcone.recompute("examples/regions.csv", "examples/regions.formulas")
    named = {f.column: [(m.name, m.explained_by) for m in f.misfits] for f in found.formulas}
    assert named == {
        "total": [("Hazelby", "people")],
        "people": [("Hazelby", None)],
        "planet": [],
        "place": [],
    }
    assert found.leaves == ("health", "schools", "air", "water", "forests")
    assert "for Hazelby, people is published as 36.1" in said(found)


def test_two_separate_errors_do_not_explain_each_other():
    found = recomputed("a,p,t;1.1,5.1,9.9;2.2,2.2,4.4;3.3,3.3,6.6", ["p = a", "t = 2 * p + 0.1"])
    assert [m.explained_by for m in found.formulas[1].misfits] == [None]


def counts(wrong, rows=20, error=2):
    """Sums of six whole answers, for which rounding would allow 3.5."""
    lines = [[(i * j + i) % 7 for j in range(6)] for i in range(rows)]
    cells = [[*line, sum(line) + error * (i < wrong)] for i, line in enumerate(lines)]
    return ";".join(",".join(map(str, line)) for line in [[*"abcdef", "t"], *cells])


SUM = "t = a + b + c + sum(d, e) + fill(f, 0)"


@pytest.mark.parametrize(("wrong", "listed"), [(0, 0), (1, 1), (2, 2), (3, 0)])
def test_a_sum_that_is_exact_in_nine_rows_of_ten_is_tested_as_counts(wrong, listed):
    found = recomputed(counts(wrong), SUM)
    assert [(m.assumes_exact, m.slight) for m in found.formulas[0].misfits] == [
        (True, False)
    ] * listed
    assert ("If the values are exact as written" in said(found)) == bool(listed)


def test_stated_rounding_settles_whether_they_are_counts():
    assert recomputed(counts(1), SUM, rounding="a=0.5").verdict == "holds"
    found = recomputed(counts(1, error=1), SUM, rounding="*=0")
    assert [(m.assumes_exact, m.slight) for m in found.formulas[0].misfits] == [(False, True)]
    assert "exact counts" not in said(found)


def test_decimals_are_never_taken_to_be_exact():
    decimals = ";".join(["a,b,t", "1.1,1.1,2.3", *(f"{i}.1,1.2,{i + 1}.3" for i in range(19))])
    assert recomputed(decimals, "t = a + b")


def ratings(height, error):
    draw = Random(1)
    rows = [[draw.randint(1, 5) for _ in "abc"] for _ in range(height)]
    lines = [
        f"{a},{b},{c},{(a + b + c) / 3 + error * (not i):.2f}" for i, (a, b, c) in enumerate(rows)
    ]
    return recomputed(";".join(["a,b,c,t", *lines]), "t = mean(a, b, c)")


@pytest.mark.parametrize(("height", "listed"), [(9, []), (10, [0])])
def test_a_mean_of_ratings_is_tested_tightly_from_ten_rows(height, listed):
    assert missing(ratings(height, 1 / 3)) == listed
    assert ratings(height, 0).verdict == "holds"


def test_only_the_rows_near_a_cut_are_evidence_for_the_tight_reading():
    draw = Random(2)
    scores = [draw.uniform(30, 70) for _ in range(600)]

    def letters(seen):
        rows = (
            f"{round(x)},{1 + (seen(i, x) >= 40) + (seen(i, x) >= 60)}"
            for i, x in enumerate(scores)
        )
        return recomputed(";".join(["s,t", *rows]), "t = band(s, 40, 60)")

    assert letters(lambda i, x: x).verdict == "holds"
    wrong = next(i for i, x in enumerate(scores) if round(x) == 40)
    (misfit,) = letters(lambda i, x: round(x) - (i == wrong)).formulas[0].misfits
    assert (misfit.row, misfit.assumes_exact, misfit.slight) == (wrong, True, False)


@pytest.mark.parametrize(("ratio", "listed"), [(3, [0]), (2, [])])
def test_the_tight_reading_must_be_three_times_as_narrow(ratio, listed):
    """The published tenth allows 0.05, and the whole input 0.05 times its weight in tenths."""
    weight = (ratio - 1) / 10
    rows = (f"{i},{weight * i + 0.1 * (not i):.1f}" for i in [0, *range(1, 60, 3)])
    assert missing(recomputed(";".join(["a,t", *rows]), f"t = {weight} * a")) == listed


@pytest.mark.parametrize(("top", "slight"), [(11, False), (12, True)])
def test_a_wrong_value_on_a_scale_is_never_slight(top, slight):
    rows = ["2,1", *(f"{i},{i}" for i in range(1, top + 1))]
    (misfit,) = recomputed(";".join(["a,t", *rows]), "t = a", rounding="*=0").formulas[0].misfits
    assert misfit.slight == slight


def test_each_cell_has_the_half_unit_of_its_last_significant_digit():
    rows = "a,b,t;1.23,2.34,{};23.4,31.7,55.1;347,459,806;5170,6420,11600;7310,8850,16200"
    assert recomputed(rows.format("3.57"), "t = a + b").half_units["t"] == (50,)
    assert missing(recomputed(rows.format("3.58"), "t = a + b")) == []
    assert missing(recomputed(rows.format("3.61"), "t = a + b")) == [0]


@pytest.mark.parametrize(
    ("formula", "ranges"),
    [
        ("denserank(s)", "1-1 2-2 2-2 3-3 4-4"),
        ("denserank(s + 0 * gap)", "1-2 2-3 2-3 3-4"),
        ("rank(s, gap)", "1-1 2-3 2-3 4-4"),
        ("rank(s, t)", "1-1 2-3 2-3 4-4 5-5"),
        ("quantile(s, 0.5)", "7-7 " * 5),
        ("quantile(s, 0.25)", "1-5 " * 5),
        ("quantile(gap, 0.5)", "2-3 " * 5),
    ],
)
def test_functions_of_a_column_on_exact_values(formula, ranges):
    table = "s,gap,t;9,1,99;7,2,99;7,3,99;5,4,99;1,,99"
    misfits = recomputed(table, f"t = {formula}", rounding="*=0").formulas[0].misfits
    assert [f"{m.low}-{m.high}" for m in sorted(misfits, key=lambda m: m.row)] == ranges.split()


def test_an_open_condition_with_one_missing_branch_is_not_tested():
    found = recomputed("a,b,t;4.0,,9.1;1.1,,1.1", "t = mean(if(a < 4, b, 1), a)")
    assert (found.formulas[0].untested_reasons, missing(found)) == ({"undefined": 1}, [])


def test_a_miss_is_slight_up_to_twice_the_allowance():
    (formula,) = recomputed("a,t;1,1.2;1,1.21;1,1;1,1;1,1", "t = a", rounding=HALF).formulas
    assert [(m.row, m.slight) for m in formula.misfits] == [(1, False), (0, True)]


@pytest.mark.parametrize(("wrong", "doubted"), [(5, False), (6, True)])
def test_where_most_rows_miss_the_formula_is_doubted_first(wrong, doubted):
    rows = (f"N{i},{i}.5,{i + 3 * (i < wrong)}.5" for i in range(10))
    found = recomputed(";".join(["name,a,t", *rows]), "t = a")
    assert said(found).startswith("This is probably not the publisher's formula for t") == doubted
    assert ("N0" in said(found), found.verdict) == (not doubted, "fails")


@pytest.mark.parametrize(("half", "weak"), [("0.3", False), ("1.1", True)])
def test_a_test_that_could_hide_half_the_range_is_called_coarse(half, weak):
    found = recomputed("a,t;1.1,1.1;5.1,5.1", "t = a", rounding=f"a={half}")
    assert said(found).startswith("The test is too coarse") == weak


def halves(column, **options):
    table = {"a": column, "t": ["0"] * len(column), "g": options.pop("groups", "x")}
    found = exactcone.recompute(frame("x").assign(**table), formula="t = a", **options)
    return [str(each) for each in found.half_units["a"]]


@pytest.mark.parametrize(
    ("column", "half"),
    [
        ("15 40 85", "5/2"),
        ("20 70 130", "5"),
        ("0 25 50 100", "25/2"),
        ("1.5 2.0 4.5", "1/4"),
        ("0 100 0", "1/2"),
        ("15 20 35 45 55 60 75 83", "5/2"),
        ("15 20 35 45 55 60 71 83", "1/2"),
        ("3.57 5.67 5.53 10.4", "1/20"),
        ("1.40E+04 1.23E+03 4.56E+02", "50"),
        ("3.57 5.67 5.53 10.0", "1/200"),
        ("0.57 5.67 5.53 10.4", "1/20"),
        ("0.57 5.67 10.41 10.5", "1/200"),
        ("13 47 120 130", "1/2"),
        ("13 47 120 130 170", "5"),
        ("13 47 120", "1/2"),
        ("35.7 56.7 55.3 65200", "1/20"),
        ("1.1 2.3 3.7 4.9 5.3 6.7 7.1 1.23 4.56 7.89", "1/20"),
        ("1.1 2.3 3.7 4.91 5.32 6.74 7.13 1.23 4.56 7.89", "1/200"),
        pytest.param(" ".join(map(str, range(1901))), "1/2", id="consecutive"),
    ],
)
def test_a_coarser_step_is_the_rounding(column, half):
    assert halves(column.split()) == [half]


def test_each_group_has_its_own_rounding_but_a_small_one_is_never_finer():
    fine, coarse = [f"{i}.{i % 9 + 1}7" for i in range(20)], [str(3 * i + 1) for i in range(200)]
    groups = ["fine"] * 20 + ["coarse"] * 200 + ["small"] * 4
    assert halves([*fine, *coarse, *fine[:4]], groups=groups, by="g") == ["1/200", "1/2", "1/2"]


@pytest.mark.parametrize(
    "written",
    [
        *(lambda x, row, digits=digits: f"{x:.{digits}g}" for digits in (3, 4, 5)),
        lambda x, row: f"{1000 * x:.2E}",
        lambda x, row: f"{x:.{1 if row % 4 else 2}f}",
        lambda x, row: f"{x:.{0 if row % 2 else 2}f}",
    ],
)
def test_no_right_row_misses_where_the_rounding_differs_from_row_to_row(written):
    for seed in range(20):
        draw = Random(seed).uniform
        pairs = [(draw(1, 6), draw(1, 6)) for _ in range(40)]
        rows = [",".join(written(x, i) for x in (a, b, a + b)) for i, (a, b) in enumerate(pairs)]
        assert missing(recomputed(";".join(["a,b,t", *rows]), "t = a + b")) == []


def test_the_rows_of_each_condition_have_their_own_rounding():
    table = "y,a,b,t;1,1.26,2.37,3.63;1,4.41,1.13,5.54;2,1.3,2.4,3.6;2,4.4,1.2,5.7"
    assert missing(recomputed(table, ["t = a + b where y = 1", "t = a + b where y = 2"])) == []
    assert missing(recomputed(table, "t = a + b")) == [2, 3]


def test_a_row_that_rounding_may_have_moved_across_a_condition_is_not_tested():
    found = recomputed(
        "a,t;3.1,3.1;4.9,4.9;5.0,5.0;5.1,5.1", ["t = a where a < 5", "t = 2 * a where a >= 5"]
    )
    assert missing(found) == [3]
    assert "meet no formula's condition: 1 row of t" in said(found)
    assert missing(recomputed("year,t;2019,1;2020,7", "t = 1 where year <= 2020")) == [1]


REGIONS = "region,year,a,t;N,1,1.1,1.1;S,1,2.3,9.9;T and U,1,3.2,9.9;N,2,4.7,9.9"


@pytest.mark.parametrize(
    ("condition", "tested"),
    [("region != S AND year = 1", 2), ("region != T and U and year = 1", 2), ("year = 3", 0)],
)
def test_conditions_are_joined_by_and(condition, tested):
    assert recomputed(REGIONS, f"t = a where {condition}").formulas[0].tested == tested


@pytest.mark.parametrize(
    "condition",
    [
        "year = 1 or year = 2",
        "region != S & year = 1",
        "region != s",
        "region!=S#why",
        "region = W",
    ],
)
def test_a_condition_on_a_text_that_no_row_has_is_refused(condition):
    with pytest.raises(InputError, match="no row has the value"):
        recomputed(REGIONS, f"t = a where {condition}")


def test_a_condition_may_be_about_rows_that_were_left_out():
    found = recomputed(REGIONS, "t = a where region != S", where=["region=N", "year=1"])
    assert found.verdict == "holds"


@pytest.mark.parametrize("call", ["min(a, 1,000)", "max(a, 0,5)", "scale(a,1,000)"])
def test_a_comma_inside_a_number_does_not_part_arguments(call):
    with pytest.raises(InputError, match="write decimals with a point"):
        recomputed("a,t;1,1", f"t = {call}")
    assert recomputed("a,t;0,0", "t = scale(a,0,100)").verdict == "holds"


@pytest.mark.parametrize(
    ("formulas", "rule"),
    [
        (["t = sum(a, b)"], "the sum counts the gap as 0"),
        (["t = 2 * m", "m = mean(a, b)"], "the other inputs share the gap's weight"),
        (
            ["t = min(a, 9) + min(b, 9)"],
            "min and max pass over the gap, so min(x, 2) is 2 (clip(x, low, high) keeps it)",
        ),
        (["t = a + fill(b, 1)"], "fill puts its second value in the gap's place"),
    ],
)
def test_a_misfit_with_a_gap_comes_with_the_rule_for_gaps(formulas, rule):
    words = said(recomputed("a,b,t;1.1,2.3,3.4;4.1,1.2,5.3;2.2,,9.9", formulas))
    assert f"lacks an input. There, {rule}. If the publisher has another rule" in words
    assert "lacks an input" not in said(recomputed("a,b,t;1.1,2.3,3.4;4.1,1.2,9.9", formulas))


def test_a_saved_table_says_no_more_than_the_screen(tmp_path):
    table = "a,b,t,r;1.1,2.3,3.4,2;4.1,1.2,5.3,1;,1.7,9.9,3"
    recomputed(table, ["t = b ^ 0.5", "r = rank(a)"]).save_table(tmp_path / "out.csv")
    saved = frame((tmp_path / "out.csv").read_text(encoding="utf-8-sig"))
    assert set(saved["t (result)"]) == {"undecided: this is probably not the publisher's formula"}
    assert saved["t (computed)"][0].startswith("1.51657")
    assert set(saved["r (computed)"]) == {""}


def test_each_stacked_file_has_its_own_rounding(tmp_path):
    (tmp_path / "a.csv").write_text("a,b,t\n1.26,2.37,3.63\n4.41,1.13,5.59\n")
    (tmp_path / "b.csv").write_text("a,b,t\n1.3,2.4,3.6\n4.4,1.2,5.7\n")
    found = exactcone.recompute([tmp_path / "a.csv", tmp_path / "b.csv"], formula="t = a + b")
    assert (missing(found), found.half_units["t"]) == ([1], (Q(1, 200), Q(1, 20)))


@pytest.mark.parametrize("rounding", ["0.5", "a=5%", "a=-1", "z=1"])
def test_bad_rounding(rounding):
    with pytest.raises(InputError, match="rounding"):
        recomputed("a,t;1,1", "t = a", rounding=rounding)


def test_shares_go_through_all_linear_levels():
    table, lower = "a,b,c,p,t,r;1,1,1,1,1,1", ["p = mean(a: 3, b)", "r = rank(t)"]
    found = recomputed(table, [*lower, "t = (4 * p - fill(c, 0)) / 5"])
    assert found.shares == {"t": {"a": Q(3, 5), "b": Q(1, 5), "c": Q(-1, 5)}}
    assert recomputed(table, [*lower, "t = geomean(p, c)"]).shares == {}
