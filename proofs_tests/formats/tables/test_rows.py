"""Which rows are kept, what they are called, and their groups and periods."""

import pandas as pd
import pytest

import exactcone
from exactcone import InputError
from exactcone.formats.inputs import load_metrics
from exactcone.formats.source import Source
from exactcone.formats.tables.options import TableOptions
from proofs_tests.formats.tables.shorthand import frame_table
from proofs_tests.formats.tables.test_tables import read, values

YEARS = "town,year,a,b\nAsh,2031,1,2\nElm,2031,3,4\nAsh,2030,5,6\nElm,2030,7,8\n"
MIXED = "n,kind,x,day,a\nP,big,1.50,2030-01-05,1\nQ,small,,2030-02-01,2\nR,big,no,,3\nS,NA,10,,4\n"
GAPS = "n,s,a,b\nP,1,1,\nQ,,2,2\nR,3,,\nS,4,,4\nT,5,5,5\n"


@pytest.mark.parametrize(
    ("conditions", "kept"),
    [
        (["x=1.5"], "P"),
        (["x == 3/2"], "P"),
        (["x>2"], "S"),
        (["x<=10"], "PS"),
        (["x!=10"], "P"),
        (["x="], "Q"),
        (["x!="], "PRS"),
        (["x='1.50'"], "P"),
        (["kind=big"], "PR"),
        (["KIND != big"], "QS"),
        (["kind=NA"], "S"),
        (["kind=big", "a≥2"], "R"),
        (["day>2030-01-31"], "Q"),
    ],
)
def test_conditions(conditions, kept):
    table = read(MIXED, where=tuple(conditions), columns=("a",), id="n")
    assert "".join(table.metrics.labels) == kept
    assert [(each.reason, each.total) for each in table.account.left_out] == [
        ("where", 4 - len(kept))
    ]
    assert table.account.dropped == 0


def test_a_condition_comes_before_anything_else_is_asked_of_a_row():
    table = read("n,year,Age >65,a\nP,1,3,oops\nQ,2,4,\nR,2,5,6\n", where=("year=2", "Age >65>4"))
    assert values(table) == {"Age >65": [5], "a": [6]}
    assert table.account.left_out[0].rows == ("line 2 ('P')", "line 3 ('Q')")
    assert values(read("a;b\n1,234;1\n0,5;2\n", where=("a>=1,234",)))["b"] == [1]


@pytest.mark.parametrize(
    ("conditions", "message"),
    [
        (["kind"], "expected a column, then"),
        (["=3"], "expected a column, then"),
        (["knd=big"], "did you mean 'kind'"),
        (["kind=Big"], "no row meets --where 'kind=Big'; did you mean 'big'"),
        (["a=9"], "the values of 'a' are '1', '2'"),
        (["a=1", "a=2"], "no row meets both"),
        (["kind<small"], "must compare numbers, or dates"),
        (["a>1/0"], "divides by zero"),
        (["a>len('x')"], "must compare numbers"),
    ],
)
def test_bad_conditions(conditions, message):
    with pytest.raises(InputError, match=message):
        read(MIXED, where=tuple(conditions), columns=("a",))


def test_groups_and_periods_are_neither_metrics_nor_labels():
    labels = ("Ash (2031)", "Elm (2031)", "Ash (2030)", "Elm (2030)")
    by, period = read(YEARS, by="year"), read(YEARS, period="year", columns=("[aby]*",))
    assert by.metrics.groups == ("year", ("2031", "2031", "2030", "2030"))
    assert period.metrics.periods == ("year", ("2030", "2031"), (1, 1, 0, 0), ("Ash", "Elm") * 2)
    for table in by, period:
        assert (table.metrics.names, table.metrics.labels) == (("a", "b"), labels)
        assert (table.account.ignored, table.account.id, table.warnings) == (("town",), "town", ())
    assert read("g,a\n1,1\n1.0,2\n2,3\n", by="g").metrics.groups.values == ("1", "1", "2")


@pytest.mark.parametrize(
    "order",
    [
        ["-1", "9", "10.5"],
        ["2030-12-01", "2031-01-01"],
        ["31/01/2030", "01/02/2030"],
        ["12/31/2030", "01/02/2031"],
        ["March 2030", "April 2030", "Jan 2031"],
        ["Q4 2030", "Q1 2031"],
        ["Autumn 2030", "Spring 2031"],
        ["2009/10", "2019/20", "2020/21"],
        ["wave 9", "Wave 10"],
    ],
)
def test_the_order_of_periods(order):
    text = "n,t,a\n" + "".join(f"P,{period},1\n" for period in reversed(order))
    assert list(read(text, period="t").metrics.periods.order) == order


def test_a_period_stays_in_the_order_when_its_rows_are_dropped():
    table = read("n,t,a\nP,1,1\nP,2,\nP,3,3\nQ,,4\nQ,1,4\n", period="t", missing="drop")
    assert table.metrics.periods == ("t", ("1", "2", "3"), (0, 2, 0), ("P", "P", "Q"))
    assert table.account.dropped == 2


def test_one_name_in_two_groups_or_with_two_ids_is_two_entities():
    text = "name,id,g,t,a\nP,7,x,1,1\nP,8,y,1,2\nP,7,x,2,3\nP,8,y,2,4\nQ,9,y,2,5\n"
    grouped = read(text, by="g", period="t", columns=("a",)).metrics
    assert grouped.labels == ("P (x, 1)", "P (y, 1)", "P (x, 2)", "P (y, 2)", "Q (y, 2)")
    with pytest.raises(InputError, match="line 2 and line 3 are both 'P' in the period '1'"):
        read(text, period="t", id="name")
    assert read(text, period="t", columns=("a",)).metrics.periods.entities == tuple("78789")


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (YEARS + "Ash,2030.0,,\n", {"missing": "drop"}, "line 4 and line 6 are both 'Ash'"),
        ("year,a\n1,1\n2,2\n", {}, "give it with --id"),
        (YEARS + ",2030,1,1\n", {}, "line 6: has no name"),
        (YEARS + "Oak,,1,1\n", {}, "line 6, column 'year': the value is missing"),
        (YEARS, {"id": "year"}, "--id and --period both name 'year'"),
        ("n,year,a\nP,01/02/2030,1\nP,02/01/2030,2\n", {}, "the day or the month"),
    ],
)
def test_bad_periods(text, options, message):
    with pytest.raises(InputError, match=message):
        read(text, period="year", **options)


def test_a_frame_may_hold_its_periods_in_a_column_or_in_its_index():
    frame = pd.DataFrame({"n": ["P", "P"], "t": pd.to_datetime(["2031", "2030"]), "a": [1, 2]})
    expected = ("t", ("2030-01-01", "2031-01-01"), (1, 0), ("P", "P"))
    for each in frame, frame.set_index("n"), frame.set_index(["n", "t"]):
        assert frame_table(each, TableOptions(period="t")).metrics.periods == expected


def test_names_that_repeat_across_years_get_an_alert():
    table = read(YEARS, columns=("a,b",))
    (alert,) = table.warnings
    assert "--by 'year'" in alert and "--period 'year'" in alert
    assert table.metrics.labels[0] == "Ash (2031)"
    assert not read(YEARS, where=("year=2030",)).warnings


def test_pairwise_keeps_rows_with_a_score_and_a_metric():
    table = read(GAPS, score_columns=("s",), missing="pairwise")
    assert (table.metrics.labels, table.account.dropped) == (("P", "S", "T"), 2)
    assert table.metrics.region.gaps == ({1}, {0})
    assert values(table) == {"a": [1, 0, 5], "b": [0, 4, 5]}
    assert (
        read("s,a\n1,1\n,2\n3,\n4,4", score_columns=("s",), missing="pairwise").metrics.region.gaps
        == ()
    )


def test_weights_drop_the_rows_that_they_cannot_score():
    options = TableOptions(columns=("a,b",), missing="pairwise", by="s")
    loaded = load_metrics([Source("t.csv", GAPS.encode())], options)
    assert loaded.scored_by([[1, 1], [0, 0]]) is loaded
    first = loaded.scored_by([[2, 0]])
    assert (first.metrics.labels, first.metrics.groups.values) == (("P", "T"), ("1", "5"))
    assert (first.metrics.region.gaps, first.about["dropped"]) == ((set(), {0}), 3)
    assert first.about["table"]["left_out"][-1] == {"reason": "unscored", "count": 1, "rows": ["S"]}
    assert loaded.scored_by([[1, 0], [0, 1]]).metrics.region.gaps == ()


@pytest.mark.parametrize("missing", ["error", "drop"])
def test_a_table_full_of_gaps_is_pointed_to_pairwise(missing):
    with pytest.raises(InputError, match="--missing pairwise"):
        read("a,b\n1,\n,2\n3,\n,4\n", missing=missing)


@pytest.mark.parametrize("option", [{"by": "a"}, {"period": "a"}, {"missing": "pairwise"}])
def test_matrices_and_models_have_no_pairs_to_choose(option, tmp_path):
    (path := tmp_path / "m.csv").write_text("a,b\n1,2\n")
    with pytest.raises(InputError, match="does not apply to a matrix"):
        exactcone.ranks(path, **option)
    with pytest.raises(InputError, match="applies only to a table"):
        exactcone.audit(exactcone.Model(["a", "b"]), select="a", **option)


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        ("ID,Town,a\n1,Ash,1\n2,Elm,2\n", ["Ash", "Elm"]),
        (",Town,a\n0,Ash,1\n1,Elm,2\n", ["Ash", "Elm"]),
        ("ISO,Land,a\nASH,Ashia,1\nELM,Elmia,2\n", ["Ashia", "Elmia"]),
        ("Day,Notes,Town,a\n2030-01-01,x y,Ash,1\n2030-01-02,z,Elm,2\n", ["Ash", "Elm"]),
        ("Area,Town,a\nN,Ash,1\nN,Elm,2\nS,Oak,3\nS,Yew,4\n", ["Ash", "Elm", "Oak", "Yew"]),
        (
            "Town,a\nAsh,1\nElm,2\nElm,3\n,4\nOak,5",
            ["Ash", "Elm (row 3)", "Elm (row 4)", "row 5", "Oak"],
        ),
        ("Area,ID,a\nN,7,1\nN,8,2\n", ["7", "8"]),
        ("Area,a\nN,1\nN,2\n", ["row 2", "row 3"]),
    ],
)
def test_rows_are_called_what_people_call_them(text, labels):
    assert list(read(text, columns=("a",)).metrics.labels) == labels
