"""The rows that a function of a whole column looks at, and what the checker says of them."""

from random import Random

import pandas as pd
import pytest

import exactcone
from exactcone.checker.certificate import verify

TABLE = pd.DataFrame(
    {
        "a": [10, 100, 100, 100, 100, 100],
        "b": [9, 1, 2, 3, 4, 5],
        "c": [None, 1, 1, 1, 1, 1],
        "z": [0, 1, 1, 1, 1, 1],
    }
)
# In the first row each of these has a value, which the intervals cannot show.
OPEN = [
    "if(log10(a) >= 1, b, c)",
    "if(log10(a) >= 1, b, b / z)",
    "b + 0 / (log10(a) - 0.99999999999999999999)",
    "b + 0 * log(log10(a) - 0.99999999999999999999)",
    "b + 0 * exp(2000 - 1999 * z)",
]


def incentives(formulas, table=TABLE, **options):
    return exactcone.incentives(table, formula=formulas, score_column="s", **options)


def said(result):
    return " ".join(verify(result.certificate))


@pytest.mark.parametrize("argument", OPEN)
@pytest.mark.parametrize("top", ["rank(t)", "minmax(2 * t + 1)", "b - quantile(t, 1)"])
def test_a_row_that_may_have_a_value_is_not_dropped_from_the_peers(argument, top):
    with pytest.raises(exactcone.InputError, match="open whether its argument has a value for '0'"):
        incentives([f"t = {argument}", f"s = {top}"])


@pytest.mark.parametrize("argument", OPEN)
def test_it_leaves_only_its_own_group_without_a_score(argument):
    found = incentives([f"t = {argument}", "s = rank(t)"], TABLE.assign(g=list("xxxyyy")), by="g")
    assert [(row.row, row.score) for row in found.rows] == [(3, 3), (4, 2), (5, 1)]
    assert "3 for which the formulas give no sure one" in said(found)


WITHOUT_VALUE = [
    "b / z",
    "log(b + 1) / z",
    "b + log(z)",
    "b + log(log(a) - 3)",
    "b + log10(log(a) - 3)",
    "b + sqrt(log(a) - 3)",
    "b + (log(a) - 3) ^ 0.5",
    "b + z ^ -1",
    "geomean(sqrt(b), z - 0.5)",
    "b + scale(sqrt(a), 0, z)",
    "if(z > 0, b, b / z)",
]


@pytest.mark.parametrize("argument", WITHOUT_VALUE)
def test_a_row_that_surely_has_no_value_is_no_peer(argument):
    found = incentives(f"s = rank({argument})")
    assert [row.score for row in found.rows] == [5, 4, 3, 2, 1]


def test_a_published_value_that_no_formula_covers_is_a_peer():
    table = pd.DataFrame({"a": [9, 7, 1, 3, 5], "g": list("xxyyy"), "s": [1, 2, 5, 4, 3]})
    found = incentives(
        ["t = a where g = x", "s = rank(t)"], table.assign(t=table.a), lower_is_better="s"
    )
    # At 5, the second row would tie with the last.
    assert [row.may_fall_to["a"] for row in found.rows] == [8, 6]
    assert "In 3 rows, 't' is published although its formulas give no value" in said(found)


@pytest.mark.parametrize(
    ("values", "top", "lower", "scores", "verdict"),
    [
        ([9, 7, None, 1, 3, 5], "fill(percentile(t), 0.6)", None, [1, 0.75, 0.6], "holds"),
        ([1, 3, None, 5, 7, 9], "fill(rank(t), 3)", "s", [5, 4, 3], "fails"),
    ],
)
def test_such_peers_decide_whether_a_gap_pays(values, top, lower, scores, verdict):
    table = pd.DataFrame({"a": values, "g": list("xxxyyy"), "t": values})
    found = incentives(["t = a where g = x", f"s = {top}"], table, lower_is_better=lower)
    assert ([float(row.score) for row in found.rows], found.verdict) == (scores, verdict)


@pytest.mark.parametrize("seed", range(20))
@pytest.mark.parametrize("top", [["s = rank(t)"], ["u = 2 * t + 1", "s = rank(u)"]])
def test_a_published_value_whose_input_is_withheld_is_a_peer(seed, top):
    rng = Random(seed)
    totals, b = rng.sample(range(10, 60), 7), [rng.randint(0, 9) for _ in range(7)]
    shown = sorted(rng.sample(range(7), rng.randint(2, 6)))
    a = [totals[i] - b[i] if i in shown else None for i in range(7)]
    table = pd.DataFrame({"a": a, "b": b, "t": totals})
    found = incentives(["t = a + b", *top], table, lower_is_better="s")

    def worst_rank(i, total):
        return 1 + sum(other >= total for k, other in enumerate(totals) if k != i)

    assert [row.row for row in found.rows] == shown
    for i, row in zip(shown, found.rows, strict=True):
        assert row.score == worst_rank(i, totals[i])
        free = [x for x in range(min(b), b[i] + 1) if worst_rank(i, a[i] + x) == row.score]
        assert row.may_fall_to["b"] == min(free)


def test_a_published_value_stands_in_only_under_a_function_of_a_whole_column():
    table = pd.DataFrame({"a": [1, 2, None], "b": [4, 5, 6], "t": [1, 2, 0]})
    assert incentives(["t = a", "s = sum(t, b)"], table).judged == 3
    assert incentives(["t = a", "s = sum(t, rank(b))"], table).judged == 3
    assert incentives(["t = a", "s = sum(rank(t), b)"], table).judged == 2


def test_a_row_is_judged_if_its_score_does_not_use_its_own_held_value():
    table = pd.DataFrame({"a": [2, 4, 6, 9], "b": [8, 6, 4, None], "t": [10] * 4})
    found = incentives(["t = a + b", "s = mean(a, b) / quantile(t, 0.5)"], table)
    assert (found.judged, found.withholding["b"]) == (4, 1)
    table = pd.DataFrame({"a": [1, 2, 8, 7], "b": [1, 3, 2, None], "t": [2, 5, 10, 7]})
    formulas = ["t = a + b where g = x", "s = percentile(t) where g = x"]
    found = incentives([*formulas, "s = mean(a, b) where g = y"], table.assign(g=list("xxyy")))
    assert [float(row.score) for row in found.rows] == [0, 1 / 3, 5, 7]
    assert found.withholding["b"] == 1


@pytest.mark.parametrize("argument", OPEN)
def test_a_published_value_does_not_overrule_one_that_the_formula_may_give(argument):
    with pytest.raises(exactcone.InputError, match="open whether its argument has a value for '0'"):
        incentives([f"t = {argument}", "s = rank(t)"], TABLE.assign(t=[0, 1, 2, 3, 4, 5]))


def test_a_row_with_a_published_rank_and_no_value_is_said_to_be_no_peer():
    table = pd.DataFrame({"a": [9, 7, None], "s": [1, 2, 3]})
    assert "looks at no row in which its argument has no value" in said(
        incentives("s = rank(a)", table)
    )


def test_with_cuts_only_the_level_is_said_to_be_the_published_one():
    table = pd.DataFrame({"a": [1, 2, 4], "s": ["0.3", "0.7", "1.3"]})
    words = said(incentives("s = a / 3", table, cut=1))
    assert "has its published level if its range reaches that, and the range stays" in words


def test_a_held_value_has_its_half_unit_where_the_score_is_fitted():
    table = pd.DataFrame({"a": ["1.00", "4.01", None], "t": ["1", "4", "10"]})
    # The scores fit a greatest value of 10.4, which was published as 10.
    found = incentives(["t = a", "s = minmax(t)"], table.assign(s=["0.000", "0.320", "1.000"]))
    assert (found.judged, found.left_out_reasons) == (2, {"no_score": 1})


def test_an_example_with_other_values_is_not_said_of_the_rows_own():
    table = pd.DataFrame({"a": [1, 2, 3], "b": [2, 5, 9], "c": [1, 4, 8]})
    words = said(incentives("s = a * (b - c)", table))
    assert "for some values of the metrics, getting worse in it betters the score" in words
    assert "any values in the ranges and any gaps, not only its own" in words


def test_groups_are_stated():
    assert "group" not in said(incentives("s = rank(b)"))
    found = incentives("s = rank(b)", TABLE.assign(g=list("xxxyyy")), by="g")
    assert "lists under the name 'g'. A row stays in its group" in said(found)


def test_the_groups_of_an_audit_cannot_pass_for_a_metric():
    found = exactcone.audit(TABLE[["a", "b"]].assign(g=list("xxxyyy")), [1, 1], by="g")
    found.certificate["problem"]["metrics"]["groups"]["column"] = "b"
    assert "the certificate lists the groups under the name 'b'" in said(found)


def test_the_rows_with_a_formulas_own_column_are_said_to_be_the_published_ones():
    table = pd.DataFrame({"a": [1, 2, 3], "s": [2, 1, None]})
    assert "have 's' are those for which it is published" in said(
        incentives("s = rank(a, s)", table)
    )


def test_the_decimals_and_the_use_of_a_published_score_are_stated():
    found = incentives("s = sqrt(a)", pd.DataFrame({"a": [1, 4, 9], "s": [1, 2, 3]}))
    places = found.certificate["problem"]["index"]["places"]
    assert f"ranges with {places} decimals" in said(found)
    assert "published score is in its range, the range shrinks to that" in said(found)


def test_a_peer_is_not_dropped_where_only_its_rounding_leaves_its_value_open():
    table = pd.DataFrame(
        {
            "a": ["1.0", "5.1", "6.1", "7.1"],
            "b": ["9.1", "5.1", "3.1", "1.1"],
            "s": ["1.5", "1.5", "3.0", "4.5"],
        }
    )
    found = incentives("s = 1.5 * rank(b + 0 / (a * a - 2 * a + 1.01))", table)
    assert (found.judged, found.left_out_reasons["no_score"]) == (1, 3)


def test_a_direction_from_combinations_is_said_of_the_judged_rows_only():
    table = pd.DataFrame({"a": [1, 2, 3] * 2, "g": list("xxxyyy"), "s": [1, 2, 3, *[None] * 3]})
    found = incentives(["s = a where g = x", "s = -a where g = y"], table)
    assert "never improves s in the rows that were judged" in str(found)
    assert "In the judged rows, the score never gets worse" in said(found)


def test_a_group_in_which_a_function_is_undefined_leaves_its_range_unknown():
    table = pd.DataFrame({"a": [1.5, 2, 3], "b": [1, 2, 3], "g": list("xxy")})
    known, unknown = (
        incentives("s = b * percentile(a)", rows, by="g") for rows in (table[:2], table)
    )
    assert (known.directions["b"], unknown.directions["b"]) == ("higher", "undecided")
