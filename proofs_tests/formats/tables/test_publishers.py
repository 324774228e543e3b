"""The habits of statistical offices, rankings and data tools, each in a small made-up table."""

from fractions import Fraction as Q

import pytest

from exactcone import InputError
from proofs_tests.formats.tables import test_workbooks as workbooks
from proofs_tests.formats.tables.test_layouts import BODY, COLUMNS, NAMES, alerts
from proofs_tests.formats.tables.test_tables import read, values

HEAD = "Town,Care,Cost\n"


@pytest.mark.parametrize(
    ("head", "foot", "names"),
    [
        (",Care,Cost\n,Value,(%)\nTown,2030,2031\n", "", ["Care Value 2030", "Cost (%) 2031"]),
        (",Care,Cost\nTown,2030,2031\n", "", ["Care", "Cost"]),
        (",Care,\nTown,2030,2031\n", "", ["2030", "2031"]),
        (HEAD + "1,2,3\n", "", ["Care", "Cost"]),
        (HEAD + "Year of data,2030,2031\n", "", ["Care", "Cost"]),
        (",care,care\n,mean,max\nplace,,\n", "", ["care mean", "care max"]),
        ("TIME,2030,2031\nGEO (Labels),,\n", "", ["2030", "2031"]),
        (HEAD, "\nSpecial value,,\n:,not available,\np,provisional,\n", ["Care", "Cost"]),
        (HEAD, "________\n© An office\n", ["Care", "Cost"]),
        (HEAD, "\n1,Counted in 2030.\n2,Estimate.\n", ["Care", "Cost"]),
    ],
)
def test_what_stands_above_and_below_the_data(head, foot, names):
    table = read(head + BODY + foot)
    assert values(table) == dict(zip(names, COLUMNS, strict=True))
    assert (table.metrics.labels, alerts(table)) == (NAMES, [])


@pytest.mark.parametrize("head", ["Town,2030,2031\n", "Town,Index,Cost\n"])
def test_a_clean_table_has_no_warning(head):
    assert read(head + BODY.replace("Oak,3", "Oak,3.5")).warnings == ()


def test_empty_columns_share_one_warning():
    table = read("Town,2028,2029,2030\nAsh,,,1\nElm,,,2\n")
    assert table.warnings == ("ignored columns '2028', '2029': all their values are missing",)


@pytest.mark.parametrize("mark", [" b", " p", " bep", " c,d", "*", " †", "ᵃ", "[1]", " (a)"])
def test_a_mark_beside_a_value_is_ignored_with_an_alert(mark):
    text = f"Town\tCare\tCost\nAsh\t1.5{mark}\t8\nElm\t2\t7\nOak\t3\t6\nYew\t: c\t5\n"
    table = read(text, missing="drop")
    assert values(table) == {"Care": [Q(3, 2), 2, 3], "Cost": [8, 7, 6]}
    (alert,) = alerts(table)
    assert f"'1.5{mark}' was taken for a footnote" in alert
    with pytest.raises(InputError, match="is not a number"):
        read(text, missing="drop", version=1)


@pytest.mark.parametrize("cell", ["5 m", "5 s", "5 kg", "5 in", "5b", "10²"])
def test_a_unit_or_a_power_is_no_mark(cell):
    with pytest.raises(InputError, match="is not a number"):
        read(HEAD + BODY + f"Fir,{cell},4\n")


def test_a_publishers_word_for_a_missing_value():
    text = "Town,Rank,Care\nFir,Reporter,Too Few to Report\nAsh,1,8\nElm,=2,7\nOak,4+,6\n"
    table = read(text, missing="drop", columns=("Rank", "Care"))
    assert values(table) == {"Rank": [1, 2, 4], "Care": [8, 7, 6]}
    assert any("'Reporter' counts as missing" in each for each in table.warnings)


def test_a_ratio_is_no_duration():
    with pytest.raises(InputError, match="'45:55' is not a number"):
        read("Town,Sex ratio\nAsh,45:55\nElm,48:52\n", columns=("Sex ratio",))


def test_ids_that_are_no_metrics():
    text = ",Unnamed: 0,Site ID,Care\n0,0,011,1\n1,1,01F,2\n2,2,013,3\n3,3,014,4\n"
    table = read(text, where=("Care>1",))
    assert (values(table), alerts(table)) == ({"Care": [2, 3, 4]}, [])
    with pytest.raises(InputError, match="'1O' is not a number"):
        read("Town,Index,Cost\n" + BODY + "Fir,1O,4\n")


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        (HEAD + BODY + "Fir,-9999.0,4\n", {}, "'Care' has -9999"),
        (HEAD + BODY + '"A,PC,EU27_2020",3,4\n', {}, "looks like a summary"),
        (HEAD + BODY + "Std. dev.,3,4\n", {}, "looks like a summary"),
        ("Town,Index,Cost\nAsh,50-55,1\nElm,56-60,2\n", {}, "ignored column 'Index'"),
        (
            "Town,Series,2030,2031\nAsh,Care,1,2\nAsh,Cost,3,4\nElm,Care,5,6\nElm,Cost,7,8\n",
            {},
            "--long Series,2031 --id Town",
        ),
        (
            "Shire,Town,Care\nHill,Ash,1\n,Elm,2\nDale,Oak,3\n,Yew,4\n",
            {"where": ("Shire=Hill",)},
            "'Shire' has each value once",
        ),
        (
            "Shire,Town,Care\nHill,Ash,1\n,Elm,2\nDale,Oak,3\n,Yew,4\n",
            {"by": "Shire", "missing": "drop"},
            "'Shire' has each value once",
        ),
    ],
)
def test_doubts_that_could_turn_a_verdict(text, options, words):
    (alert,) = alerts(read(text, **options))
    assert words in alert


def test_a_low_value_among_others_is_no_code():
    assert read(HEAD + BODY + "Fir,-99,4\nBay,-85,3\n").warnings == ()


def test_a_second_table_is_not_read_under_the_first_ones_names():
    with pytest.raises(InputError, match=r"line 7 .* if it heads another table"):
        read(HEAD + BODY + "\nTown,Schools,Safety\n" + BODY)


def test_front_matter_is_read_last():
    contents = [["Title", "Page"], ["Scores", 2], ["Trends", 3], ["Sources", 4]]
    data = workbooks.saved(Contents=contents, Scores=[["Town", "Care"], ["Ash", 1], ["Elm", 2]])
    assert values(workbooks.read(data)) == {"Care": [1, 2]}
    assert values(workbooks.read(data, version=1)) == {"Page": [2, 3, 4]}


@pytest.mark.parametrize(
    ("first", "second", "guessed"), [("before", "after", 1), ("wave 9", "wave 10", 0)]
)
def test_a_guessed_order_of_periods_is_an_alert(first, second, guessed):
    table = read(f"Town,Phase,Care\nAsh,{first},1\nAsh,{second},2\n", period="Phase", id="Town")
    assert ["'after', 'before'" in each for each in alerts(table)] == [True] * guessed


def test_a_score_is_not_called_negated_unless_it_is():
    with pytest.raises(InputError, match="rename the column"):
        read('Town,Care,"s, negated"\n' + BODY, score_columns=("s, negated",))
