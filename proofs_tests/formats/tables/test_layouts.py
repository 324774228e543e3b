"""Tables as publishers lay them out. Each is read rightly, or with a word on what is doubtful."""

from fractions import Fraction as Q

import pandas as pd
import pytest

import exactcone
from exactcone import InputError
from exactcone.formats.inputs import load_metrics
from exactcone.formats.source import Source
from exactcone.formats.tables.account import Alert
from exactcone.formats.tables.options import TableOptions
from exactcone.scores.domains.metrics import ScoreName
from proofs_tests.formats.tables.test_tables import read, values

BODY = "Ash,1,8\nElm,2,7\nOak,3,6\nYew,4,5\n"
NAMES = ("Ash", "Elm", "Oak", "Yew")
COLUMNS = [[1, 2, 3, 4], [8, 7, 6, 5]]


def alerts(table):
    return [each for each in table.account.warnings if isinstance(each, Alert)]


@pytest.mark.parametrize(
    ("head", "names"),
    [
        ("Town,Care,Cost\n,2031,2030\n", ["Care", "Cost"]),
        ("Town,Care,Cost\n,2020-2031,2031a\n", ["Care", "Cost"]),
        ("Town,Care,Cost\nYear,2031,2031\n", ["Care", "Cost"]),
        ("Town,Care,Cost\n,(1),(2)\n", ["Care", "Cost"]),
        ("Town,Care,Cost\n,(%),(USD)\n", ["Care", "Cost"]),
        ("Town,Care,Cost\n,Value,($)\n,2031,2031\n", ["Care Value 2031", "Cost ($) 2031"]),
        ("Town,Care,Cost\n,per 1000,USD a head\n", ["Care per 1000", "Cost USD a head"]),
        ("Town,Care,Cost\nname,c_1,c_2\n", ["Care c_1", "Cost c_2"]),
        (",Care,Cost\nTown,Score,Score\n", ["Care Score", "Cost Score"]),
        (",Care,Cost\nTown,(%),(USD)\n", ["Care", "Cost"]),
        (",Care,Cost\nCountry,2031,2031\n", ["Care", "Cost"]),
        ("Town,Care,Care\n,2030,2031\n", ["Care 2030", "Care 2031"]),
        ("Town,Care,\n,men,women\n", ["men", "women"]),
        ("Table 3,,\n\n,Care,Cost\nTown,2031,2031\n", ["Care", "Cost"]),
        ("Made by,Nobody\nUpdated,today\n\nTown,2030,2031\n", ["2030", "2031"]),
    ],
)
def test_headers_of_several_rows(head, names):
    table = read(head + BODY)
    assert values(table) == dict(zip(names, COLUMNS, strict=True))
    assert (table.metrics.labels, alerts(table)) == (NAMES, [])
    assert table.warnings and table.account.id != "x1"


def test_a_remark_on_every_line_does_not_name_a_row_of_years():
    text = ("Town,a,b\n,2031,2031\n" + BODY).replace("\n", ",seen\n")
    assert read(text).metrics.labels == NAMES


def test_three_levels_of_groups():
    head = ",Care,,,,Cost\n,men,,women,,\nTown,old,young,old,young,\n"
    names = ("Care men old", "Care men young", "Care women old", "Care women young", "Cost")
    assert read(head + "Ash,1,2,3,4,5\nElm,2,3,4,5,6\n").metrics.names == names


def test_a_column_answers_to_any_run_of_its_headers_cells_that_only_it_has():
    stacked = "Town,Care,Cost\n,Value,($)\n,2031,2031\n" + BODY
    table = read(stacked, score_columns=("Care",), lower_is_better=("Cost ($)",))
    assert ([each.title for each in table.published], table.metrics.lower_is_better) == (
        ["Care Value 2031"],
        {"Cost ($) 2031"},
    )
    with pytest.raises(InputError, match="'2031' matches no name"):
        read(stacked, columns=("2031",))
    grouped = ",Health,,Money\nTown,a,b,c\nAsh,1,2,3\nElm,2,3,4\n"
    assert read(grouped).metrics.names == ("a", "b", "c")
    assert read(grouped, columns=("Health*",)).metrics.names == ("a", "b")


@pytest.mark.parametrize(
    "row", ["Fir,oops,oops", "Fir,<5,<3", "Fir,withheld,", "Fir,#REF!,#N/A", "Fir,1O,9", "Fir,,"]
)
def test_a_first_row_with_errors_is_no_header(row):
    with pytest.raises(InputError, match="line 2, column 'a'"):
        read(f"Town,a,b\n{row}\n{BODY}")


@pytest.mark.parametrize(
    ("text", "alert"),
    [
        ("Town,a,b\nFir,pending,withheld\n" + BODY, "if 'Fir' is a row of data"),
        ("Town,a,b\nFir,(D),(D)\n" + BODY, "if 'Fir' is a row of data"),
        ("n,a,,b\nP,1,,2\nQ,2,3,4\nR,1,,1\n", "'x3', which has no name"),
        ("Town,a,b\nFir,2030,2031\n" + BODY, "line 2 holds only years"),
        ("Town,a,b\n,0.3,0.7\n" + BODY, "line 2 has no name"),
        ("Town,a,b\nWeight,30%,70%\n" + BODY, "'Weight' looks like a summary"),
        ("Town,a,b\n" + BODY + ",10,26\n", "line 6 has no name"),
        ("Town,a,b\n" + BODY + "Source: x,1,2,3\n", "it looks like data: line 6"),
        ("Town,a,b\nEast Asia & Pacific,1,1\n" + BODY, "--where 'Town!=East Asia & Pacific'"),
        ("Town,a,b\nLower middle income,1,1\nWorld,2,2\n" + BODY, "'World', 'Lower middle income'"),
        ("Town,a,b\n" + BODY + "Averages,,\nNorth,1,1\n", "'North' looks like a summary"),
        ("n,ISO,a\nP,PP,1\nQ,QQ,2\nR,RR,3\nWorld,,2\nBloc,,1\n", "--where 'ISO!=' leaves them"),
        ("a,b\nP,1,2\nQ,2,3\n", "one cell short"),
    ],
)
def test_doubtful_rows_get_an_alert(text, alert):
    assert [each for each in alerts(read(text)) if alert in each]


@pytest.mark.parametrize(
    "names",
    [
        ["South Africa", "Central African Republic", "Allen", "Total Care Clinic"],
        ["Africa", "Asia", "Europe", "Americas"],
    ],
)
def test_entities_are_not_taken_for_summaries(names):
    assert not read("n,a,b\n" + "".join(f"{name},{i},1\n" for i, name in enumerate(names))).warnings


def test_values_that_could_be_years_stay_data():
    assert len(read("n,a,b\n,2031,2031\nP,2000,1950\nQ,1990,2010\n").metrics.labels) == 2
    assert len(read(",a,b\nP,2000,1950\nQ,1990,2010\nR,1500,1800\n").metrics.labels) == 3


@pytest.mark.parametrize(
    "text",
    [
        "Town,a,b\nAsh,1,8\nGroup B,,\nElm,2,7\nAsia,,\nOak,3,6\nYew,4,5\n",
        "Town,a,b\n,-,-\n" + BODY,
        "Town,a,b\nNORTHERN,,\nAsh,1,8\nElm,2,7\nOak,3,6\nYew,4,5\n",
        "Town,a,b\nNorth,,\nAsh,1,8\nElm,2,7\nSouth,,\nOak,3,6\nYew,4,5\n",
        "Town,a,b\nAsh,1,8\nElm,2,7\n\nSouth\nOak,3,6\nYew,4,5\n",
        'Town,a,,b,Notes\nAsh,1,a,8,\nElm,2,,7,\nOak,3,"b,c",6,\nYew,4,*,5,\n',
        "Town,a,b\n" + BODY + "Notes,,\n" + "a. Estimated.,,\n" * 60,
        "Town,a,b\n" + BODY + ",,\nSource:,Made up,\nLast updated:,2031,\n",
        "Town,a,b\n,2031,2031\nAsh,1,8\nElm,2,7\nTown,a,b\n,2031,2031\nOak,3,6\nYew,4,5\n",
        "Town,a,b\nAsh,1,8\nElm,2,7\nOak,3,6\nYew,4,5,\n",
        '"a" "b"\n"Ash" 1 8\n"Elm" 2 7\n"Oak" 3 6\n"Yew" 4 5\n',
        "     a  b\nTown\nAsh  1  8\nElm  2  7\nOak  3  6\nYew  4  5\n\n[4 rows x 2 columns]\n",
        "Town,a,a Footnote,b\nAsh,1,,8\nElm,2,5,7\nOak,3,,6\nYew,4,,5\n",
    ],
)
def test_headings_footnotes_and_notes(text):
    table = read(text)
    assert values(table) == dict(zip("ab", COLUMNS, strict=True))
    assert (table.metrics.labels, table.account.dropped, alerts(table)) == (NAMES, 0, [])


def test_a_marked_row_with_values_is_data_and_a_bare_name_is_an_entity():
    assert read("n,a,b\nP,1,1\nQ,2,2\n*R,3,0,\n").metrics.labels == ("P", "Q", "*R")
    assert read("n,a,b\nP,1,1\nQ,,\nR,3,0\n", missing="drop").account.dropped == 1


@pytest.mark.parametrize("text", ["name,a\nP,1,5\nQ,2,5\n", "a,b\n7,1,5\n9,2,5\n"])
def test_unquoted_decimal_commas_are_no_row_labels(text):
    with pytest.raises(InputError, match="needs quotes"):
        read(text)


def test_a_stated_header():
    text = "junk,1,2\nTown,Care,\n,1,2\n" + BODY
    assert values(read(text, header="2-3")) == dict(zip(["Care 1", "Care 2"], COLUMNS, strict=True))
    assert read("Town,1,2\n" + BODY, header="1").metrics.names == ("1", "2")
    assert len(read("Town,2030,2031\n" + BODY, header="none").metrics.labels) == 5
    for header, message in ("40", "names no line"), ("3-2", "must be"), ("7", "no rows of data"):
        with pytest.raises(InputError, match=message):
            read(text, header=header)


@pytest.mark.parametrize(
    ("cells", "expected", "warning"),
    [
        (["1st", "2nd", "23RD"], [1, 2, 23], None),
        (["1", "=2", "2=", "#4"], [1, 2, 2, 4], None),
        (["1", "2–3", "2–3", "4+"], [1, 2, 2, 4], "its rows tie"),
        (["TRUE", "false"], [1, 0], "'TRUE' counts as 1"),
        (["1:02:03", "59:30.5"], [3723, Q(7141, 2)], "counts as 3723"),
        (["$1.5M", "$900k", "$12"], [1500000, 900000, 12], "an amount such as '$1.5M'"),
        (["2.5 bn", "300 million"], [25 * 10**8, 3 * 10**8], "an amount"),
    ],
)
def test_quantities_in_text_are_read_when_asked_for(cells, expected, warning):
    text = "n,a,x\n" + "".join(f"e{i}x,1,{cell}\n" for i, cell in enumerate(cells))
    table = read(text, lower_is_better=("x",))
    assert values(table)["x"] == expected
    assert [warning in each for each in table.warnings] == [True] * bool(warning)


@pytest.mark.parametrize(
    "cells",
    [
        ["3", "4-5", "7"],
        ["1", "2", "2-3"],
        ["1.5", "=2", "3"],
        ["5m", "7m"],
        ["3", "12B", "9"],
        ["1", "yes", "7"],
    ],
)
def test_a_stray_cell_is_not_respelled(cells):
    with pytest.raises(InputError, match="is not a number"):
        read("a,x\n" + "".join(f"1,{cell}\n" for cell in cells), columns=("x",))


@pytest.mark.parametrize(
    "cells",
    [
        *(["$1.5M", "$2M"], ["TRUE", "FALSE"], ["1:30", "2:45"], ["1st", "2nd"], ["12 kg", "9 kg"]),
        *(["1.2 ± 0.1", "3 ± 1"], ["4.1 (0.2)", "3.0 (0.1)"], ["★★", "★"], ["1.5*", "2.5†"]),
        *(["<5", ">90"], ["1h 30m", "2h 5m"], ["3 of 5", "4 of 5"]),
    ],
)
def test_a_column_of_quantities_never_drops_out_unseen(cells):
    (alert,) = alerts(read(f"n,a,x\nP,1,{cells[0]}\nQ,2,{cells[1]}\n"))
    assert "ignored column 'x', which seems to hold" in alert


@pytest.mark.parametrize(
    "cells", [["2030-01-02", "2031-01-02"], ["1 Elm Road", "2 Oak Lane"], ["A1", "B2"]]
)
def test_other_text_is_ignored_in_peace(cells):
    assert not read(f"n,a,x\nP,1,{cells[0]}\nQ,2,{cells[1]}\n").warnings


def test_ranks_that_count_upwards_get_an_alert():
    text = "n,Rank,a\nP,1,5\nQ,2,4\n"
    assert "--lower-is-better" in alerts(read(text, score_columns=("Rank",)))[0]
    assert not read(text, score_columns=("Rank",), lower_is_better=("Rank",)).warnings


LONG = (
    "Town,Year,Indicator,Value,Stars\nAsh,1,a,1.5,3\nAsh,1,b,2,3\nElm,1,b,4,5\nElm,1,a,3,5\n"
    "Ash,2,a,5,1\nAsh,2,b,6,1\nElm,2,b,8,2\n"
)


def test_long_form():
    table = read(LONG, long="Indicator,Value", where=("Year=1",))
    assert values(table) == {"a": [Q(3, 2), 3], "b": [2, 4]}
    assert (table.metrics.labels, table.account.ignored) == (("Ash", "Elm"), ("Year", "Stars"))
    table = read(
        LONG, long="Indicator,Value", period="Year", missing="pairwise", score_columns=("Stars",)
    )
    assert (table.metrics.region.gaps, table.published[ScoreName("Stars")].texts()) == (
        ({3}, set()),
        list("3512"),
    )
    assert table.metrics.periods.positions == (0, 0, 1, 1)
    assert list(
        read(LONG, long="Indicator,Value", where=("Year=1",), score_columns=("b",)).published
    ) == [ScoreName("b")]


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (LONG, {}, "line 2 and line 6 both give 'a' for 'Ash'.* --where Year=1"),
        (LONG, {"by": "Year"}, r"line 8 \('Elm'\), metric 'a': the value is missing"),
        (LONG.replace("4,5", "x,5"), {"by": "Year"}, "line 4, column 'Value': 'x' is not a number"),
        (
            LONG.replace("2,3", "2,4"),
            {"by": "Year", "score_columns": ("Stars",)},
            "line 3.* differs",
        ),
        (LONG.replace(",b,2", ",,2"), {}, "line 3, column 'Indicator': is empty"),
        ("Indicator,Value\na,1\nb,2\n", {}, "needs --id"),
        (LONG, {"long": "Value"}, "needs two columns"),
    ],
)
def test_bad_long_form(text, options, message):
    with pytest.raises(InputError, match=message):
        read(text, **{"long": "Indicator,Value"} | options)


def test_a_frame_in_long_form_is_the_pivoted_frame():
    frame = pd.DataFrame({"n": list("PQPQR"), "m": list("aabbb"), "v": [0.1, 0.2, 3, 4, 5]})
    long = exactcone.design(frame, long=("m", "v"), id="n", missing="drop")
    wide = exactcone.design(frame.pivot(index="n", columns="m", values="v"), missing="drop")
    assert long.certificate["problem"] == wide.certificate["problem"]


def test_long_form_is_never_read_as_one_metric_in_silence():
    text = "Town,{},{}\nAsh,a,1\nAsh,b,2\nElm,a,3\nElm,b,4\nOak,a,5\nOak,b,7\n"
    with pytest.raises(InputError, match="--long Indicator,Value --id Town"):
        read(text.format("Indicator", "Value"))
    assert "--long Was,Wert" in alerts(read(text.format("Was", "Wert")))[0]
    with pytest.raises(InputError, match=r"matches no name.*--long Was,Wert"):
        read(text.format("Was", "Wert"), columns=("a",))


def stack(files, **options):
    sources = [Source(name, text.encode()) for name, text in files.items()]
    return load_metrics(sources, TableOptions(**options))


def test_files_are_stacked_by_name_each_with_its_own_decimal_mark():
    files = {"y30.csv": "Town,a,b\nAsh,1.234,2\n", "y31.csv": "Title\nB;TOWN;A\n0,5;Ash;1.234\n"}
    loaded = stack(files, period="file")
    assert values(loaded) == {"a": [Q(1234, 1000), 1234], "b": [2, Q(1, 2)]}
    assert loaded.metrics.labels == ("Ash (y30.csv)", "Ash (y31.csv)")
    assert loaded.about["table"]["left_out"][0]["rows"] == ["line 1 ('Title') of y31.csv"]
    assert "--period file" in stack(files).about["table"]["alerts"][0]


@pytest.mark.parametrize(
    ("second", "message"),
    [
        ("n,a\nQ,1\n", "two.csv, which has no column 'b': the value is missing"),
        ("n,a,b\nQ,1,2\nR,x,3\n", "two.csv, line 3, column 'a': 'x'"),
        ("n;a;b\nQ;1,234;2\n", "two.csv, line 2, column 'a': '1,234' is ambiguous"),
        ("x,y\n1,2\n", "two.csv: shares no column"),
        ("n,a,b\nP,1.5,2\n", "two.csv: is the same as one.csv"),
    ],
)
def test_bad_stacks(second, message):
    with pytest.raises(InputError, match=message):
        stack({"one.csv": "n,a,b\nP,1.5,2\n", "two.csv": second})


def test_a_file_that_lacks_a_column_does_not_drop_out_unseen():
    loaded = stack({"one.csv": "n,a,b\nP,1,2\nQ,2,1\n", "two.csv": "n,a\nR,1\n"}, missing="drop")
    assert "'b' is not in 'two.csv'" in loaded.about["table"]["alerts"][0]


TIMES = {
    "columns": "teaching,international,research,citations,income",
    "score_column": "total_score",
}


@pytest.mark.parametrize(
    ("file", "options", "shape", "counts"),
    [
        (
            "hdi_2021.xlsx",
            {"where": "HDI rank>0", "score_column": "Human*", "columns": "Life*,Exp*,Mean*,Gross*"},
            (191, 4),
            (18181, 6534),
        ),
        ("times_2011_2016.csv", TIMES | {"by": "year"}, (1056, 5), (93773, 81548)),
        ("times_2011_2016.csv", TIMES | {"period": "year"}, (1056, 5), (457, 361)),
        ("fsi_2018.xlsx", {"score_column": "Total"}, (178, 12), None),
        ("livebench_2024.csv", {"select": "typos"}, (64, 18), None),
        (
            "better_life.csv",
            {
                "long": "Indicator,Value",
                "where": "INEQUALITY=TOT",
                "missing": "pairwise",
                "select": "Life e*",
            },
            (41, 24),
            None,
        ),
        (
            "happiness_2023.xls",
            {"score_column": "Ladder score", "columns": "Expl*,Dyst*"},
            (136, 7),
            None,
        ),
    ],
)
def test_published_indices_open_unedited(public_data, file, options, shape, counts):
    found = exactcone.audit(public_data / file, repair=False, **{"missing": "drop"} | options)
    assert (found.input.rows, len(found.metrics)) == shape
    assert counts in (None, (found.improvement.pairs, found.improvement.violations))
    assert "are those in" in exactcone.check(found, input=public_data / file).statements[-1]
