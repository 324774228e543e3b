"""Who is named under a found formula. Each threshold has a case on either side of it."""

import random
from fractions import Fraction as Q

import pytest

import exactcone
from benchmarks.planted import KINDS, outcome
from exactcone.exact.numbers import Column
from exactcone.formulas import policy
from exactcone.formulas.certificate import formulas_of, table_of
from exactcone.formulas.residuals import residuals
from exactcone.formulas.table import RoundedColumn
from exactcone.results.formulas.findings import headlines, where_wrong
from exactcone.results.formulas.index import CheckedIndex
from proofs_tests.formulas.test_search import drawn, frame

MEAN = "total = mean(a, b, c)"


def averaged(height=100, seed=0):
    """Rounding allows a miss of 0.01."""
    return [{**row, "total": sum(row.values()) / 3} for row in drawn(seed, height)]


def off(rows, errors):
    for i, error in errors.items():
        rows[i]["total"] += error
    return rows


def stated(rows, formula, **options):
    return exactcone.recompute(frame(rows), formula=formula, **options).certificate


def as_found(rows, formula=MEAN, **options):
    """Any formula can be put in a certificate as found, and the policy must hold for them all."""
    certificate = stated(rows, formula, **options)
    problem = {**certificate["problem"], "source": "found"}
    return CheckedIndex(problem, certificate["claims"]["formulas"])


def judged(rows, formula=MEAN, **options):
    """The rows that are named, and the number that are not, by reason."""
    (test,) = as_found(rows, formula, **options).tests
    return sorted(each.row for each in test.misfits), {x.reason: x.count for x in test.unnamed}


def is_kept(rows, formula=MEAN):
    problem = stated(rows, formula)["problem"]
    table, (parsed,) = table_of(problem), formulas_of(problem)
    return any(
        policy.is_kept(each, parsed, residuals(each, parsed, range(table.height)))
        for each in (table, table.tight())
    )


@pytest.mark.parametrize(("wrong", "kept"), [(28, True), (40, False)])
def test_most_rows_must_follow(wrong, kept):
    assert is_kept(off(averaged(), dict.fromkeys(range(wrong), 5))) == kept


@pytest.mark.parametrize(("top", "kept"), [(12, True), (6, False)])
def test_a_coarse_column_does_not_follow_from_a_fine_one(top, kept):
    rows = [{**row, "total": round(row["a"])} for row in drawn(1, 100, low=0, high=top)]
    assert is_kept(rows, "total = a") == kept


def ticked(patterns, width):
    """Yes for the listed questions, and their count."""
    return [
        {**{f"q{j}": int(j in each) for j in range(width)}, "total": len(each)} for each in patterns
    ]


@pytest.mark.parametrize(("height", "kept"), [(30, True), (6, False)])
def test_an_exact_sum_of_few_values_needs_many_rows(height, kept):
    draw = random.Random(2)
    rows = ticked([draw.sample(range(9), draw.randint(0, 2)) for _ in range(height)], 9)
    assert is_kept(rows, "total = sum('q*')") == kept


@pytest.mark.parametrize(("repeats", "kept"), [(3, True), (1, False)])
def test_a_formula_must_be_shorter_than_what_it_explains(repeats, kept):
    patterns = [(), (0,), (0, 1), (0, 1, 2), (3,), (2, 3)]
    assert is_kept(ticked(patterns * repeats, 4), "total = sum('q*')") == kept


@pytest.mark.parametrize(("count", "are_years"), [(30, True), (60, False)])
def test_a_metric_near_2000_is_no_year(count, are_years):
    column = RoundedColumn(Column(range(1990, 1990 + count)), frozenset(), (1,))
    assert policy.is_year(column) == are_years


def test_weights_that_levels_multiply_are_plain_and_three_decimals_are_not():
    assert policy.is_plain([Q(1, 120), Q(119, 120)])
    assert not policy.is_plain([Q("0.332"), Q("0.668")])


def test_rows_that_repeat_one_another_are_evidence_once():
    formula = "total = 0.333331 * a + 0.333337 * b + 0.333329 * c"
    assert is_kept(averaged(12), formula) and not is_kept(averaged(4) * 30, formula)


@pytest.mark.parametrize(("count", "named"), [(8, True), (14, False)])
def test_many_misfits_are_no_stray_errors(count, named):
    expected = (list(range(count)), {}) if named else ([], {"too_many": count})
    assert judged(off(averaged(), dict.fromkeys(range(count), 40 / 3))) == expected


@pytest.mark.parametrize(("rows", "most"), [(3, 1), (8, 2), (12, 3), (25, 3), (60, 6)])
def test_how_many_rows_are_few(rows, most):
    assert policy.most_strays(rows) == most


def test_a_long_formula_on_a_short_table_names_nobody():
    formula = "total = 0.333331 * a + 0.333337 * b + 0.333329 * c"
    assert judged(off(averaged(11), {1: 5}), formula) == ([], {"too_little_evidence": 1})
    assert judged(off(averaged(12), {1: 5}), formula) == ([1], {})
    assert judged(off(averaged(10), {1: 5})) == ([1], {})


def test_a_formula_of_one_input_names_nobody():
    rows = off([{**row, "total": 2 * row["a"]} for row in drawn(3, 60)], {4: 9})
    assert judged(rows, "total = 2 * a") == ([], {"too_little_evidence": 1})


def test_slight_misses_are_named_only_beside_a_real_one():
    rows = [{name: round(x, 2) for name, x in row.items()} for row in drawn(4, 100)]
    rows = off([{**row, "total": sum(row.values())} for row in rows], {1: 0.03, 2: -0.03})
    assert judged(rows, "total = a + b + c") == ([], {"slight": 2})
    assert judged(off(rows, {3: 0.06}), "total = a + b + c") == ([1, 2, 3], {})
    assert judged(rows, "total = a + b + 1.000001 * c") == ([3], {"slight": 2})


@pytest.mark.parametrize(("fill", "named"), [(0, False), (60, False), (108, False), (125, True)])
def test_a_gap_explains_only_a_plausible_value(fill, named):
    rows = averaged()
    rows[5] |= {"total": (rows[5]["a"] + rows[5]["b"] + fill) / 3, "c": None}
    assert judged(rows) == (([5], {}) if named else ([], {"gaps": 1}))


def test_a_wrong_row_is_named_beside_rows_with_gaps():
    rows = off(averaged(), {50: 0.05})
    for row in rows[:20]:
        row["c"] = None
    assert judged(rows) == ([50], {"gaps": 20})


@pytest.mark.parametrize("column", ["a", "total"])
def test_a_code_for_a_missing_value_is_no_error(column):
    rows = averaged()
    rows[3][column] = -999
    assert judged(rows) == ([], {"code": 1})


@pytest.mark.parametrize(
    ("counted", "named"), [(97, False), (-0.045, False), (-0.065, True), (80, True)]
)
def test_a_cap_explains_only_what_no_following_row_contradicts(counted, named):
    rows = averaged()
    # A row that is just past a cap still follows, and hides the cap.
    counted += max(round(row["a"], 2) for row in rows[:6] + rows[7:]) if counted < 0 else 0
    rows[6] = {"a": 99.01, "b": 50.0, "c": 50.0, "total": (counted + 100) / 3}
    assert judged(rows) == (([6], {}) if named else ([], {"cap": 1}))


@pytest.mark.parametrize(("least", "named"), [(15, False), (5, True)])
def test_a_zero_that_stands_apart_may_be_a_gap(least, named):
    rows = averaged()
    rows[2] = {"a": float(least), "b": 50.0, "c": 50.0, "total": (least + 100) / 3}
    rows[3] = {"a": 0.0, "b": 50.0, "c": 60.0, "total": 55.0}
    assert judged(rows) == (([3], {}) if named else ([], {"code": 1}))


def test_ranks_that_all_miss_are_not_said_to_be_in_order():
    rows = [{**row, "place": 200 + i} for i, row in enumerate(averaged())]
    assert judged(rows, "place = rank(total)") == ([], {"too_many": 100})


def test_a_total_that_is_cut_off_is_no_error():
    rows = [{**row, "total": min(row["total"], 80)} for row in averaged()]
    assert judged(rows) == ([], {"cap": sum(row["total"] == 80 for row in rows)})


@pytest.mark.parametrize(
    ("rare", "wrong", "named"), [(2, 1, False), (3, 1, True), (12, 2, False), (19, 2, True)]
)
def test_misfits_that_share_an_unusual_value(rare, wrong, named):
    rows = [row if i < rare else {**row, "c": 100.0} for i, row in enumerate(drawn(5, 100))]
    rows = [{**row, "total": sum(row.values()) / 3} for row in rows]
    expected = (list(range(wrong)), {}) if named else ([], {"rare_column": wrong})
    assert judged(off(rows, dict.fromkeys(range(wrong), -30))) == expected


def test_misfits_of_one_year_are_not_named_and_the_words_say_why():
    rows = [{**row, "year": 2000 + i % 25} for i, row in enumerate(averaged(200))]
    index = as_found(off(rows, {3: 5, 28: -4, 53: 2}), by="year")
    assert (index.verdict, index.tests[0].unnamed[0].column) == ("undecided", "year")
    assert headlines(index)[0].text.startswith("No row is singled out. 197 of 200 rows follow")
    assert "the method may differ by year" in next(where_wrong(index, brief=True)).text
    assert judged(off(averaged(200), {3: 5, 28: -4, 53: 2}))[0] == [3, 28, 53]


@pytest.mark.parametrize(
    ("noise", "error", "named"),
    [(0.005, 0.04, True), (0.0057, 0.04, False), (0.0057, 0.12, False), (0.0057, 0.25, True)],
)
def test_under_a_formula_that_is_only_close_a_miss_must_stand_far_apart(noise, error, named):
    rows, draw = averaged(), random.Random(6)
    off(rows, {i: draw.uniform(-noise, noise) for i in range(100)})
    assert (9 in judged(off(rows, {9: error}))[0]) == named


def test_a_tiny_constant_shows_that_a_formula_is_only_close():
    for constant, named in (0.02, []), (2, [9]):
        rows = off(averaged(), dict.fromkeys(range(100), constant))
        assert judged(off(rows, {9: 0.05}), f"{MEAN} + {constant}")[0] == named


def test_ranks_among_more_rows_than_the_table_has_are_no_errors():
    rows = sorted(averaged(), key=lambda row: -row["total"])
    rows = [{**row, "place": i + 1 + 4 * (i > 95)} for i, row in enumerate(rows)]
    assert judged(rows, "place = rank(total)") == ([], {"order": 4})
    rows[10]["place"] = 40
    assert judged(rows, "place = rank(total)") == ([10], {"order": 4})


@pytest.mark.parametrize("kind", KINDS)
def test_innocent_rows_are_hardly_ever_named(kind):
    outcomes = [outcome(kind, seed, (20, 100)) for seed in range(20)]
    assert sum(each.names_innocent for each in outcomes) <= (kind != "linear")
    assert sum(each.has_formula for each in outcomes) >= (20 if kind == "linear" else 5)


@pytest.mark.parametrize(("heights", "most"), [((50, 150), Q(1, 12)), ((20, 49), Q(1, 5))])
def test_planted_errors_are_mostly_named(heights, most):
    outcomes = [outcome("linear", seed, heights, plant=True) for seed in range(40)]
    assert sum(not each.names_planted for each in outcomes) <= most * len(outcomes)
    assert not any(each.names_innocent for each in outcomes)
