"""Positions under the top formula of an index."""

import json
import random
from fractions import Fraction
from math import log, prod
from pathlib import Path

import pandas as pd
import pytest

import exactcone
from exactcone import InputError
from exactcone.cli.main import execute
from proofs_tests.scores.positions.enumeration import by_subsets
from proofs_tests.scores.positions.test_command import folder, words, written  # noqa: F401
from proofs_tests.scores.positions.test_ranges import QUARTER, ends, held, related

ROWS = [[x + 1 for x in row] for row in related(12, 3)]


def frame(rows, score=lambda *row: 1):
    """The published score need not fit: positions are by the formula."""
    table = pd.DataFrame(rows, columns=list("abc"), dtype=object)
    return table.assign(total=[score(*row) for row in rows])


def under(formula, rows=ROWS, /, **options):
    return exactcone.positions(frame(rows), score_column="total", formula=formula, **options)


def logarithms(rows):
    return [[None if x is None else Fraction(log(x)) for x in row] for row in rows]


@pytest.mark.parametrize(
    "formula",
    [
        "total = 3 * a + 2 * b + c + 7",
        "total = sum(a: 3, b: 2, c)",
        "total = 100 * mean(a: 3, b: 2, c) - 5",
        "total = round((3 a + 2 b + c) / 6, 1)",
        "total = percentile(raw)\nraw = 3 a + 2 b + c",
        "total = rank(log(mean(a: 3, b: 2, c)))",
        "total = exp(-minmax(1 - sqrt(3 a + 2 b + c) ^ 3))",
        "total = zscore(3 a + 2 b + c) / -2 * -1",
    ],
)
def test_an_increasing_function_of_a_weighted_sum_changes_no_position(formula):
    found = under(formula)
    assert ends(found) == ends(exactcone.positions(ROWS, [3, 2, 1]))
    assert found.metrics == ("a", "b", "c") and found.logarithm_digits is None


@pytest.mark.parametrize(
    ("formula", "options"),
    [("total = 50 - mean(a, b, c)", {}), ("total = a + b + c", {"lower_is_better": "total"})],
)
def test_a_score_that_falls_with_its_inputs(formula, options):
    found = under(formula, vary="any", **options)
    assert ends(found) == ends(exactcone.positions(ROWS, lower_is_better="*", vary="any"))


def test_the_formula_gives_each_input_its_direction():
    found = under("total = a + b - c", lower_is_better="a,c")
    assert found.lower_is_better == ("c",) and "higher value of 'a'" in found.warnings[0]


@pytest.mark.parametrize("seed", range(12))
def test_a_geometric_mean_agrees_with_an_enumeration(seed):
    rng = random.Random(seed)
    rows = [[rng.randint(500, 999) for _ in "abc"] for _ in range(7)]
    rows[0][rng.randrange(3)] = None
    formula = rng.choice(["geomean(a: 4, b: 2, c)", "a ^ 2 * b * sqrt(c)", "(a^4*b^2*c) ^ (1/7)"])
    vary, sign = rng.choice([QUARTER, "any"]), rng.choice([1, -1])
    found = under(f"total = {sign} * ({formula})", rows, vary=vary, missing="pairwise")
    filled, stated = list(held(logarithms(rows), [4, 2, 1])), [4 * sign, 2 * sign, sign]
    assert ends(found) == [by_subsets(filled, i, stated, vary, [sign] * 3) for i in range(7)]
    assert "held at the weighted geometric mean" in words(found)


def test_equal_products_tie():
    rows = [[a, b, 5040 // (a * b)] for a in (2, 3, 7, 9, 10) for b in (1, 4, 8)]
    assert {row.position for row in under("total = geomean(a, b, c)", rows).rows} == {1}


@pytest.mark.parametrize("sign", [1, -1])
def test_a_row_with_a_zero_has_the_least_product_unless_that_weight_is_zero(sign):
    small = Fraction(1, 10**6)
    rows = [[0, 90, 90], [80, 0, 1], [small, small, small], [5, 6, 7], [9, 9, 0]]
    found = under(f"total = {sign} * geomean(a, b, c: 0)", rows, leave_one_out=True)
    for row, values in zip(found.rows, rows, strict=True):
        for kept, position in [((0, 1), row.position), ((1,), row.without["a"])]:
            own = sign * prod(values[k] for k in kept)
            assert position == 1 + sum(sign * prod(x[k] for k in kept) > own for x in rows)
        assert row.best == row.position == row.worst


def test_inputs_that_are_computed():
    formulas = ["total = mean(health, scale(b, 0, 20): 2)", "health = (a + c) / 100"]
    inputs = [[Fraction(a + c, 100), min(Fraction(b, 20), 1)] for a, b, c in ROWS]
    found = under(formulas)
    assert found.metrics == ("health", "scale(b, 0, 20)") and "were computed" in words(found)
    assert ends(found) == ends(exactcone.positions(inputs, [1, 2]))
    assert found.input.used == ("a", "b", "c", "total")


GAPS = [[9, 9, None], [8, 8, 8], [None, 2, 4], [5, 5, 5]]


@pytest.mark.parametrize(
    ("formula", "missing", "positions"),
    [
        ("mean(a, b, c)", "error", [1, 2, 4, 3]),
        ("mean(a, b, c)", "drop", [1, 2]),
        ("sum(a, b, c)", "error", [2, 1, 4, 3]),
        ("a + b + c", "error", [1, 2]),
        ("a + b + c", "pairwise", [1, 2, 4, 3]),
        ("mean(a, b: 0, c: 0)", "error", [1, 2, 3]),
        ("mean(a, log(b - 2))", "error", [1, 2, 3]),
        ("geomean(a, b - 3)", "error", [1, 2, 3]),
    ],
)
def test_each_rule_for_gaps(formula, missing, positions):
    found = under(f"total = {formula}", GAPS, missing=missing)
    assert [row.position for row in found.rows] == positions
    assert len(found.left_out) == found.input.dropped == 4 - len(positions)
    assert ("left out" in words(found).partition("What was varied")[0]) == (len(positions) < 4)


INDEX = """town,year,a,b,note,total,place
Ash,2020,9.0,4.0,x,6.0,2
Bay,2020,8.0,,y,8.0,1
Elm,2020,1.0,4.0,z,2.0,3
Ash,2021,2.0,8.0,x,4.0,2
Bay,2021,3.0,3.0,y,9.0,1
Elm,2021,1.0,1.0,z,,
"""


def test_the_command_its_words_and_its_certificate(capsys):
    file = written(INDEX)
    formulas = written("total = sqrt(a * b)\nplace = rank(total)\nnote = a", "f.txt")
    flags = ["--formulas", formulas, "--score-column", "total", "--by", "year"]
    assert execute(["positions", file, *flags, "--certificate", "c.json", "--report", "r.md"]) == 0
    said = " ".join(capsys.readouterr().out.split())
    assert "but 2 rows were left out, among them Bay (2020) (published 1st)." in said
    assert "Of 4 tested values of total, 1 misses the formula: Bay (2021);" in said
    assert "each to within 10^-9" in Path("r.md").read_text().replace("\\", "")
    assert exactcone.check("c.json", input=file)
    certificate = json.loads(Path("c.json").read_text())
    certificate["problem"]["top"]["index"]["columns"][0]["values"][1] = "1"
    with pytest.raises(exactcone.CertificateError, match="the values differ"):
        exactcone.check(certificate, input=file)
    assert execute(["positions", file, *flags, "-o", formulas]) == 2


def test_a_formula_that_most_rows_miss_is_doubted_first():
    assert words(under("total = a + b")).startswith("This is probably not the publisher's formula")
    fitting = exactcone.positions(
        frame(ROWS, lambda a, b, c: a + b), score_column="total", formula="total = a + b"
    )
    assert words(fitting).startswith("If the weights") and "none misses" in words(fitting)
    assert fitting.to_json()["formulas"][0]["tested"] == 12


@pytest.mark.parametrize(
    ("formula", "options", "cause"),
    [
        ("total = max(a, b)", {}, "no weights to vary: it comes down to max"),
        ("total = (a - b) ^ 2", {}, "no weights to vary"),
        ("total = 1 / (a + b)", {}, "no weights to vary"),
        ("total = 3", {}, "no weights to vary"),
        ("total = 2 * a", {}, "'a' has no formula"),
        ("c = a + b", {}, "'total' has no formula"),
        ("total = a + b + a", {}, "has 'a' twice"),
        ("total = a + b where c > 20", {}, "choose the rows of one with where="),
        ("total = a + log(-b)", {}, "no row can be ranked, for an input that is undefined"),
        ("total = geomean(a, 0 * b)", {"vary": "any"}, "product with a zero"),
        ("total = a + b", {"columns": "a,b"}, "the formulas name them"),
    ],
)
def test_refusals(formula, options, cause):
    with pytest.raises(InputError, match=cause):
        under(formula, **options)


MANY = [[x + 10 for x in row] for row in related(40, 3, spread=400)]


def found_in(table, **options):
    table.to_csv("t.csv", index=False)
    found = exactcone.positions("t.csv", **{"score_column": "total"} | options)
    assert exactcone.check(found, input="t.csv")
    return found


def test_a_copy_of_the_score_is_not_its_formula():
    table = frame(MANY, lambda a, b, c: 5 * a + 3 * b + 2 * c)
    found = found_in(table.assign(share=[f"{x / 77:.2f}" for x in table.total]))
    assert ends(found) == ends(exactcone.positions(MANY, [5, 3, 2])) and found.formula.fits


def test_gaps_in_a_column_that_the_formula_does_not_use_cost_no_row():
    table = frame(MANY, lambda a, b, c: a + b + c)
    found = found_in(
        table.assign(other=[None] * 3 + [i * i % 17 for i in range(37)]), missing="drop"
    )
    assert ends(found) == ends(exactcone.positions(MANY)) and not found.left_out


def test_a_percentile_is_found():
    sums = frame(MANY, lambda a, b, c: a + b + c)
    found = found_in(sums.assign(total=((sums.total.astype(int).rank() - 1) / 39).round(4)))
    assert ends(found) == ends(exactcone.positions(MANY))
    assert "the publisher's may be another" in words(found) and found.formula is None


def test_a_geometric_mean_is_found_also_under_its_rank():
    table = frame(MANY, lambda a, b, c: round((a * b * c) ** (1 / 3), 1))
    table["rank"] = table.total.astype(float).rank(ascending=False, method="min").astype(int)
    stated = ends(under("total = geomean(a, b, c)", MANY))
    assert ends(found_in(table)) == ends(found_in(table, score_column="rank")) == stated


def test_formulas_need_one_score_column():
    for column, cause in (None, "name with score_column="), ("a,total", "one column, not 2"):
        with pytest.raises(InputError, match=cause):
            exactcone.positions(frame(ROWS), score_column=column, formula="total = a + b")


@pytest.mark.parametrize(
    ("file", "column", "options", "height", "first"),
    [
        ("epi_2020.csv", "EPI.new", {}, 180, ["Denmark", "Luxembourg"]),
        ("inform_2020.csv", "Rank", {}, 191, ["Somalia"]),
        (
            "hdi_2021.xlsx",
            "Human Dev*",
            {"where": "HDI rank>0"},
            191,
            ["Iceland", "Norway", "Switzerland"],
        ),
    ],
)
def test_published_indices(public_data, file, column, options, height, first):
    table = public_data / file
    formulas = table.with_suffix(".formulas")
    found = exactcone.positions(table, score_column=column, formulas=formulas, **options)
    assert found.exact and len(found.rows) == height and exactcone.check(found, input=table)
    assert sorted(row.name for row in found.rows if row.best == 1) == first


def test_a_table_whose_misfit_is_not_named_still_gets_ranges():
    text = """a,b,c,d,total
        84.7,33.4,21.0,69.4,46.7
        33.4,57.0,17.1,61.9,47.4
        22.3,58.4,85.3,5.3,39.5
        32.4,72.8,7.0,47.6,48.2
        40.5,27.8,33.6,13.7,28.2
        2.1,97.2,50.0,70.2,60.8
        14.6,0.6,63.6,61.2,27.1
        16.0,67.7,31.1,17.3,37.6"""
    file = written(text.replace(" ", ""))
    found = exactcone.positions(file, score_column="total")
    assert found.weights == tuple(Fraction(w, 8) for w in (2, 3, 1, 2))
    assert (found.formula.misfit_count, found.formula.misfits) == (1, ())
    assert "for rounding in 1 row." in words(found) and exactcone.check(found, input=file)


@pytest.mark.parametrize(
    ("column", "formula", "options", "first"),
    [
        ("place", ["place = r", "r = rank(a + b)"], {}, "top"),
        ("place", "place = 4 - rank(-a - b)", {}, "top"),
        ("x", "x = round(rank(a + b), 0)", {}, "top"),
        ("points", "points = rank(-a - b)", {}, "top"),
        ("points", "points = rank(a + b)", {"lower_is_better": "a,b"}, "bottom"),
    ],
)
def test_a_rank_can_count_from_either_end(column, formula, options, first):
    table = pd.DataFrame({"a": [9, 5, 1], "b": [8, 4, 2], column: 2}, ["top", "middle", "bottom"])
    found = exactcone.positions(table, score_column=column, formula=formula, **options)
    assert [row.name for row in found.rows if row.best == 1] == [first]
    better = "higher" if column == "points" else "lower"
    assert f"A {better} {column} is taken to be better." in words(found)


@pytest.mark.parametrize(
    ("values", "function"),
    [([9, 1, 5, None, 2], "minmax"), ([9, 1, 5, None, 2], "zscore"), ([1, 0, 0, 0, 0], "rank")],
)
def test_an_input_that_gaps_or_ties_leave_wide_open_is_refused(values, function):
    with pytest.raises(InputError, match="too uncertain to rank by"):
        under(f"total = mean({function}(a), b)", [[x, i, 0] for i, x in enumerate(values)])


def test_a_few_ties_are_a_condition_of_the_first_sentence():
    rows = [[max(i, 1), 7 * i % 9, 0] for i in range(9)]
    assert "with rank(a) halfway where ties or gaps leave a range" in words(
        under("total = mean(rank(a), b)", rows)
    )
    assert "halfway" not in words(under("total = mean(sqrt(a), b)", rows))


def test_rows_that_are_left_out_of_a_frame_are_compared_with_the_file():
    table = frame([[None, 1, 1], *MANY], lambda a, b, c: (a or 0) + b + c)
    table.to_csv("t.csv", index=False)
    found = exactcone.positions(table, score_column="total", missing="drop").certificate
    assert exactcone.check(found, input="t.csv", work_limit=False)
    found["problem"]["left_out"][0]["published"] = "9999"
    with pytest.raises(exactcone.CertificateError, match="scores of the dropped rows differ"):
        exactcone.check(found, input="t.csv", work_limit=False)
