"""--exclude, --levels, and the columns that a search for formulas passes over."""

import random

import pandas as pd
import pytest

import exactcone

GRADES = (
    "school,grade,reading,maths,region mean\n"
    "Ash,B,61,70,5\nElm,f,30,22,5\nOak,A,80,85,6\nYew,,55,41,6\nFir,C,50,52,7\n"
)
LEVELS = "grade=F,D,C,B,A"


@pytest.fixture
def saved(tmp_path):
    def save(text):
        (path := tmp_path / "t.csv").write_text(text)
        return path

    return save


def confirmed(result, path):
    """The result, once its certificate is found to be about the file, with no doubt raised."""
    assert not any(
        "today's reader" in each for each in exactcone.check(result, input=path).warnings
    )
    return result


@pytest.mark.parametrize(
    ("options", "metrics"),
    [
        ({"exclude": "region*"}, ("reading", "maths")),
        ({"exclude": ["maths", "region mean"]}, ("reading",)),
        ({"exclude": "maths", "columns": "*a*s,reading"}, ("reading",)),
        ({"exclude": "region*", "lower_is_better": "maths,region mean"}, ("reading", "maths")),
        ({"exclude": "region*", "where": "region mean>5"}, ("reading", "maths")),
        ({"exclude": "s*,r*", "id": "school", "by": "region mean"}, ("maths",)),
    ],
)
def test_excluded_columns_are_no_metrics(saved, options, metrics):
    path = saved(GRADES)
    assert confirmed(exactcone.design(path, domain="finite", **options), path).metrics == metrics


def test_every_command_that_reads_a_table_excludes(saved):
    path, wanted = saved("name,a,b,note,total\nP,1,2,7,3\nQ,4,1,x,5\nR,2,2,1,4\n"), ("a", "b")
    audit = exactcone.audit(path, score_column="total", exclude="note,t*")
    assert confirmed(audit, path).metrics == wanted and "note" in audit.input.ignored
    assert confirmed(exactcone.positions(path, exclude="note,total"), path).metrics == wanted
    assert confirmed(exactcone.ranks(path, exclude="note,total"), path).rank == 2
    found = exactcone.recompute(path, formula="total = sum('*')", exclude="name,note")
    assert confirmed(found, path).verdict == "holds"


def test_a_metric_of_a_long_table_can_be_excluded(saved):
    lines = [
        f"{town},{key},{i * j % 5},x" for i, town in enumerate("PQR") for j, key in enumerate("abc")
    ]
    path = saved("town,key,value,flag\n" + "\n".join(lines))
    found = exactcone.design(path, long="key,value", id="town", exclude="a,flag")
    assert confirmed(found, path).metrics == ("b", "c")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"exclude": "math"}, "exclude=\"math\" matches no name; did you mean 'maths'"),
        ({"exclude": "*"}, "leaves out every column"),
        ({"exclude": "maths", "columns": "maths"}, "no numeric column is left"),
        ({"levels": "grade"}, "expected a column and its levels"),
        ({"levels": "grade=F,,A"}, "expected a column and its levels"),
        ({"levels": "grade=F,B,F"}, "a level is listed twice"),
        ({"levels": [LEVELS, "g*=A,B"]}, "is given twice for 'grade'"),
        ({"levels": "grade=F,D,B,A"}, "line 6, column 'grade': 'C' is not among the levels 'F'"),
    ],
)
def test_a_bad_choice_is_refused(saved, options, message):
    with pytest.raises(exactcone.InputError, match=message):
        exactcone.design(saved(GRADES), missing="drop", **options)


def points(result):
    return [row[0] for row in result.certificate["problem"]["metrics"]["set"]["points"]]


@pytest.mark.parametrize(
    ("options", "values"),
    [
        ({"levels": LEVELS}, ["4", "1", "5", "3"]),
        ({"levels": {"gr*": ["A", "B", "C", "D", "F"]}}, ["2", "5", "1", "3"]),
        ({"levels": "grade=F,B,A", "missing_values": "C"}, ["2", "1", "3"]),
        ({"levels": LEVELS, "missing_values": 5, "exclude": "region*"}, ["4", "1", "5", "3"]),
        ({"levels": "grade=F,B,A", "where": "grade!=C"}, ["2", "1", "3"]),
    ],
)
def test_levels_are_read_in_their_order(saved, options, values):
    path = saved(GRADES)
    found = exactcone.audit(path, select="grade", missing="drop", **options)
    assert points(confirmed(found, path)) == values
    frame = pd.read_csv(path)
    assert points(exactcone.audit(frame, select="grade", missing="drop", **options)) == values


def test_a_level_is_exact_and_may_be_a_word_for_no_value(saved):
    path = saved("home,harm,points\nP,None,11\nQ,Mild,22\nR,Severe,33\nS,Mild,22\n")
    levels = "harm=None,Mild,Severe"
    found = exactcone.recompute(path, formula="harm = band(points, 15, 45)", levels=levels)
    assert [each.name for each in confirmed(found, path).formulas[0].misfits] == ["R"]
    assert found.half_units["harm"] == (0,)
    part = exactcone.recompute(
        path, formula="points = 11 * harm where harm != Severe", levels=levels
    )
    assert confirmed(part, path).formulas[0].tested == 3 and part.verdict == "holds"


def sums(header, spoil):
    draw = random.Random(1)
    pairs = [(draw.randrange(100), draw.randrange(100)) for _ in range(40)]
    lines = [f"T{i};{a};{b};{a + b};{spoil(i, b)}" for i, (a, b) in enumerate(pairs)]
    return "\n".join([f"town;a;b;total;{header}", *lines])


@pytest.mark.parametrize(
    ("header", "spoil", "warning", "is_alert"),
    [
        (
            "span",
            lambda i, b: "50-55" if i == 7 else b,
            "line 9, column 'span': '50-55' is not",
            True,
        ),
        ("size", lambda i, b: "tbc" if i == 7 else i, 'give missing_values="tbc"', True),
        ("size", lambda i, b: f"{i + 1},{100 + i}", "is ambiguous", True),
        ("ratio", lambda i, b: "#DIV/0!", "spreadsheet error", True),
        ("b", lambda i, b: b, "a second column named 'b', which has the same", False),
        ("b", lambda i, b: i, "a second column named 'b'; to have it tested", True),
    ],
)
def test_a_search_passes_over_what_it_cannot_read(saved, header, spoil, warning, is_alert):
    path = saved(sums(header, spoil))
    found = confirmed(exactcone.recompute(path), path)
    assert [(each.column, each.inputs) for each in found.formulas] == [("total", ("a", "b"))]
    (told,) = [each for each in found.warnings if warning in each]
    assert (told in found.input.alerts) == is_alert
    if is_alert:
        with pytest.raises(exactcone.InputError):
            exactcone.recompute(path, columns=["a", "b", "total", header])
    with pytest.raises(exactcone.InputError):
        exactcone.design(path)
