"""Finding formulas: in made-up tables, whose formulas are known, and in published indices."""

import math
import random
import subprocess
import sys
from fractions import Fraction as Q

import pandas as pd
import pytest

import exactcone

METHODS = pytest.mark.parametrize("method", ["auto", "exact"])


def drawn(seed, height, names="abc", low=20, high=95):
    draw = random.Random(seed)
    return [{name: draw.uniform(low, high) for name in names} for _ in range(height)]


def frame(rows, digits=2):
    """The rows as a publisher prints them. A gap is None."""

    def shown(x):
        return "" if x is None else f"{x:.{digits}f}" if isinstance(x, float) else str(x)

    return pd.DataFrame(
        [{"name": f"r{i}", **{k: shown(x) for k, x in row.items()}} for i, row in enumerate(rows)]
    )


def found(rows, digits=2, **options):
    return exactcone.recompute(frame(rows, digits), **options)


def texts(result):
    return [each.text for each in result.formulas]


def named(result):
    return [(each.column, misfit.name) for each in result.formulas for misfit in each.misfits]


def with_places(rows, column):
    for place, row in enumerate(sorted(rows, key=lambda row: -row[column]), 1):
        row["place"] = place
    return rows


@METHODS
@pytest.mark.parametrize(
    ("total", "text"),
    [
        (lambda a, b, c: a + b + c, "a + b + c"),
        (lambda a, b, c: (a + b + c) / 3, "mean(a, b, c)"),
        (lambda a, b, c: (3 * a + 3 * b + c) / 7, "mean(a: 3, b: 3, c: 1)"),
        (lambda a, b, c: 0.45 * a + 0.55 * c, "0.45 * a + 0.55 * c"),
        (lambda a, b, c: 0.5 * a + b - 0.25 * c + 10, "0.5 * a + b - 0.25 * c + 10"),
        (lambda a, b, c: (a * b * c) ** (1 / 3), "geomean(a, b, c)"),
        (lambda a, b, c: a**0.5 * b**0.3 * c**0.2, "geomean(a: 5, b: 3, c: 2)"),
        (lambda a, b, c: a * b / 100, "0.01 * (a * b)"),
    ],
)
def test_a_formula_is_found_in_its_plainest_form_despite_a_wrong_row(method, total, text):
    rows = [{**row, "total": total(**row)} for row in drawn(1, 50)]
    assert texts(found(rows, method=method)) == [f"total = {text}"]
    rows[7]["total"] += 4
    result = found(rows, method=method)
    assert (texts(result), named(result)) == ([f"total = {text}"], [("total", "r7")])


def two_levels(height):
    rows = drawn(2, height, "abcde")
    for row in rows:
        row["left"] = 0.4 * row["a"] + 0.6 * row["b"]
        row["right"] = (row["c"] + row["d"] + row["e"]) / 3
        row["total"] = math.sqrt(row["left"] * row["right"])
    return with_places(rows, "total")


def test_every_level_is_found_and_a_wrong_subtotal_is_named():
    rows = two_levels(80)
    rows[5]["left"] -= 9
    result = found(rows)
    assert texts(result) == [
        "left = 0.4 * a + 0.6 * b",
        "right = mean(c, d, e)",
        "total = geomean(left, right)",
        "place = rank(total)",
    ]
    assert named(result) == [("left", "r5"), ("total", "r5")]
    assert result.formulas[2].misfits[0].explained_by == "left"
    assert "add up" not in str(result) and "79 of 80 rows follow" in " ".join(str(result).split())


def test_a_wrong_total_makes_no_wrong_ranks():
    rows = two_levels(60)
    min(rows, key=lambda row: row["total"])["total"] += 30
    result = found(rows)
    assert [(each.column, each.misfit_count) for each in result.formulas[2:]] == [
        ("total", 1),
        ("place", 0),
    ]


def test_a_total_is_made_of_its_subtotal_although_the_inputs_are_much_alike():
    rows = drawn(3, 150, "acd")
    draw = random.Random(3)
    for row in rows:
        row["b"] = row["a"] + draw.uniform(-3, 3)
        row["part"] = (row["a"] + row["b"]) / 2
        row["total"] = 0.5 * row["part"] + 0.3 * row["c"] + 0.2 * row["d"]
    assert texts(found(rows, 1))[-1] == "total = 0.3 * c + 0.2 * d + 0.5 * part"


@pytest.mark.parametrize(
    ("total", "text"),
    [
        (lambda xs: sum(xs) / len(xs), "mean(a, b, c)"),
        (sum, "a + fill(b, 0) + fill(c, 0)"),
        (lambda xs: math.prod(xs) ** (1 / len(xs)), "geomean(a, b, c)"),
    ],
)
@pytest.mark.parametrize("share", [0.05, 0.6])
def test_the_rule_for_gaps_is_found(total, text, share):
    rows, draw = drawn(4, 120), random.Random(4)
    for row in rows:
        row |= {name: None for name in "bc" if draw.random() < share}
        row["total"] = total([x for x in row.values() if x is not None])
    result = found(rows)
    assert (texts(result), result.verdict) == ([f"total = {text}"], "holds")


def test_a_long_table_shows_a_bonus_that_three_rows_have():
    rows = drawn(5, 4000)
    for i, row in enumerate(rows):
        row["bonus"] = {11: 3, 2011: 5, 3011: 4}.get(i, 0)
        row["total"] = sum(row.values())
    assert texts(found(rows)) == ["total = a + b + c + bonus"]


def test_a_sum_of_counts_is_exact_although_rounding_would_hide_an_error():
    draw = random.Random(6)
    rows = [{f"q{j}": draw.randint(0, 4) for j in range(20)} for _ in range(150)]
    for row in rows:
        row["total"] = sum(row.values())
    rows[9]["total"] += 6
    (formula,) = found(rows).formulas
    assert len(formula.inputs) == 20 and formula.misfit_count == 1
    assert formula.misfits[0].assumes_exact and formula.misfits[0].name == "r9"


def editions():
    rows = drawn(7, 120)
    for i, row in enumerate(rows):
        row["year"] = 2020 + i % 4
        weights = (0.2, 0.3, 0.5) if row["year"] < 2022 else (0.6, 0.3, 0.1)
        row["total"] = sum(w * row[name] for w, name in zip(weights, "abc", strict=True))
    return rows


@pytest.mark.parametrize("options", [{}, {"by": "year"}])
def test_each_year_gets_its_own_formula(options):
    rows = editions()
    rows[4]["total"] += 7
    result = found(rows, **options)
    assert sorted(texts(result)) == [
        "total = 0.2 * a + 0.3 * b + 0.5 * c where year != 2022 and year != 2023",
        "total = 0.6 * a + 0.3 * b + 0.1 * c where year != 2020 and year != 2021",
    ]
    assert named(result) == [("total", "r4")]


@pytest.mark.parametrize("rows", [editions(), two_levels(40)], ids=["editions", "levels"])
def test_saved_formulas_read_back_to_the_same_tests(rows, tmp_path):
    rows = [{f"the {k} (*)" if k in "ab" else k: x for k, x in row.items()} for row in rows]
    rows[3]["total"] += 7
    first = found(rows)
    first.save_formulas(tmp_path / "index.formulas")
    again = exactcone.recompute(frame(rows), tmp_path / "index.formulas")

    def facts(result):
        return [(each.text, each.tested, each.resolution, each.misfits) for each in result.formulas]

    assert facts(first) == facts(again) and named(again)
    assert {each.source for each in first.formulas} == {"found"}


def test_a_copy_of_the_score_is_passed_over():
    rows = [{"share": 0.0, **row, "total": sum(row.values()) / 3} for row in drawn(8, 40)]
    for row in rows:
        row["share"] = 1.25 * round(row["total"], 2)
    table = frame(rows, 4).assign(total=frame(rows)["total"])
    audited = exactcone.audit(table, score_column="total", repair=False)
    assert texts(audited) == ["share = 1.25 * total", "total = mean(a, b, c)"]


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (lambda below: below / 59, "percentile(a + b + 2 * c)"),
        (lambda below: 100 * below / 59, "100 * percentile(a + b + 2 * c)"),
        (lambda below: 60 - below, "rank(a + b + 2 * c)"),
    ],
)
def test_the_order_of_a_sum_that_is_not_published(value, text):
    rows = [{name: round(x, 2) for name, x in row.items()} for row in drawn(9, 60)]
    for below, row in enumerate(sorted(rows, key=lambda r: r["a"] + r["b"] + 2 * r["c"])):
        row["total"] = value(below)
    assert texts(found(rows, 3)) == [f"total = {text}"]


def test_a_table_without_formulas_is_undecided():
    result = found(drawn(10, 40, "abcdef"))
    assert (result.verdict, result.formulas, result.unused) == ("undecided", (), tuple("abcdef"))
    assert str(result).startswith("No formula was found, so nothing was tested.")


def test_a_column_that_no_formula_tests_is_said_to_be_one():
    rows = [{**row, "total": row["a"] + row["b"]} for row in drawn(11, 40)]
    for result in found(rows), exactcone.audit(frame(rows), score_column="total"):
        assert "in no formula that was found: c." in " ".join(str(result).split())


def test_the_search_stops_at_the_time_limit():
    result = found(two_levels(40), time_limit=Q(1, 10**9))
    assert result.timed_out and not result.formulas and "time limit" in result.warnings[-1]


@pytest.mark.parametrize(("height", "method"), [(12, "auto"), (100, "exact")])
def test_small_tables_and_the_exact_method_need_no_floats(height, method, tmp_path):
    frame(two_levels(height)).to_csv(tmp_path / "index.csv", index=False)
    program = (
        "import sys, exactcone\n"
        f"result = exactcone.recompute('index.csv', method={method!r})\n"
        "print(len(result.formulas), 'numpy' in sys.modules)"
    )
    ran = subprocess.run([sys.executable, "-c", program], cwd=tmp_path, capture_output=True)
    assert ran.stdout.split() == [b"4", b"False"]


def inputs(result):
    return {each.column: set(each.inputs) for each in result.formulas}


@pytest.mark.parametrize(
    ("name", "suffix", "options", "columns"),
    [
        ("social_progress_2022", "csv", {}, None),
        ("epi_2020", "csv", {}, None),
        ("freedom_2013_2025", "xlsx", {"sheet": "FIW13-25"}, ["Total", "PR", "CL", *"ABCDEFG"]),
        ("inform_2020", "csv", {"missing_values": ["x"]}, ["INFORM RISK", "Rank"]),
        ("hdi_2021", "xlsx", {"where": "HDI rank>0"}, []),
    ],
)
def test_published_indices_yield_their_publishers_trees(
    public_data, name, suffix, options, columns
):
    table = public_data / f"{name}.{suffix}"
    result = exactcone.recompute(table, **options)
    stated = inputs(exactcone.recompute(table, public_data / f"{name}.formulas", **options))
    columns = stated if columns is None else columns
    assert {x: inputs(result).get(x) for x in columns} == {x: stated[x] for x in columns}
    assert not any(each.misfit_count for each in result.formulas if each.column in columns)
    assert not named(result)


def test_the_health_security_index(public_data):
    result = exactcone.recompute(public_data / "health_security_2021.csv")
    tree = inputs(result)
    assert len(tree["OVERALL"]) == 6 and not named(result)
    for number, category in enumerate(result.formulas[0].inputs, 1):
        own = {x for x in result.half_units if x.startswith(f"{number}.") and x.count(".") == 1}
        assert tree[category] == own


def test_the_gender_gap_names_two_rows_and_three_slight_ones(public_data):
    (formula,) = exactcone.recompute(public_data / "gender_gap_2024.csv").formulas
    assert [each.name for each in formula.misfits if not each.slight] == ["Spain", "Slovakia"]
    assert sum(each.slight for each in formula.misfits) == 3


@pytest.mark.parametrize("options", [{}, {"by": "year"}])
def test_no_university_is_named_for_its_gap(public_data, options):
    result = exactcone.recompute(public_data / "times_2011_2016.csv", **options)
    assert [each.where for each in result.formulas] == ["year != 2011", "year = 2011"]
    assert [each.reason for formula in result.formulas for each in formula.unnamed] == ["gaps"]
    assert not named(result) and result.verdict == "undecided"
