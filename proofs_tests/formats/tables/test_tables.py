import csv
import json
import subprocess
import sys
from dataclasses import asdict
from fractions import Fraction as Q

import pytest

from exactcone.exact.errors import InputError
from exactcone.formats.names import match_names
from exactcone.formats.source import Source, read_source
from exactcone.formats.tables.options import TableOptions
from exactcone.formats.tables.parsed_columns import read_cells
from exactcone.scores.domains.metrics import ScoreName
from proofs_tests.formats.tables.replaying import read_and_replay
from proofs_tests.formats.tables.shorthand import read_table


def read(text, **options):
    return read_and_replay(Source("t.csv", text.encode()), TableOptions(**options))


def values(table):
    columns = zip(table.metrics.names, table.metrics.region.columns, strict=True)
    return {name: [column[i] for i in range(len(column))] for name, column in columns}


@pytest.mark.parametrize(
    "text",
    [
        "name,a,b\nP,1.5,2\nQ,3,-4\n",
        "name,a,b\r\nP,1.5,2\r\nQ,3,-4\r\n\x1a",
        "name,a,b\rP,1.5,2\rQ,3,-4",
        "name\ta\tb\nP\t1,5\t2\nQ\t3\t−4\n",
        "name,\ta,\tb\nP,\t1.5,\t2\nQ,\t3,\t-4\n",
        "name;a;b\nP;1,5;2\nQ;3;-4\n",
        "sep=;\nname;a;b\nP;1.5;2\nQ;3;-4\n",
        'name, "a", "b"\nP, "1,5" , 2\nQ, 3, -4\n',
        "name   a    b\nP     1.5   2\nQ     3    -4\n",
        "```\n| name | a | b |\n|---|--:|---|\n| P | 1.5 | 2 |\n| Q | 3 | -4 |\n```\n",
        "Results, by site, in full, checked\nYear,2021\n\nname,a,b\nP,1.5,2\n\nQ,3,-4\n",
        "Results;;;;\n;;;;\nname;a;b;;\nP;1,5;2;;\nQ;3;-4;;\n;;;;\nSource: made up;;;;\n",
        "# one, two\n# name,a,b\nP,1.5,2\n# three\nQ,3,-4\n",
        ",Group,\nname,a,b\n,-,$\nP,1.5,2\nname,a,b\nQ,3,-4\n",
        "name,a,b\nP,1.5,2,\nQ,3,-4,\n",
        ",a,b\nP,1.5,2\nQ,3,-4\n",
        "name, a\u00a0,\u200bb\n\x1b[32mP\x1b[0m,1.5,2\nQ,3,-4\n",
    ],
)
def test_layouts_give_the_same_table(text):
    table = read(text)
    assert values(table) == {"a": [Q(3, 2), 3], "b": [2, -4]}
    assert table.metrics.labels == ("P", "Q")


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        ("0.1", Q(1, 10)),
        (".5", Q(1, 2)),
        ("+7.", 7),
        ("12.5%", Q(1, 8)),
        ("12,5 %", Q(1, 8)),
        ("1/3", Q(1, 3)),
        ("1e-30", Q(1, 10**30)),
        ("1,5E+03", 1500),
        ("$1,234.50", Q(2469, 2)),
        ("-$5", -5),
        ("($1,234.50)", Q(-2469, 2)),
        ("1.234,5 €", Q(2469, 2)),
        ("1\u202f234\u202f567", 1234567),
        ("CHF 1’234.50", Q(2469, 2)),
        ("12,34,567", 1234567),
        ("1.234.567", 1234567),
        ("0,234", Q(234, 1000)),
        ("5-", -5),
        ("１２", 12),
        ('="012"', 12),
    ],
)
def test_spellings(cell, value):
    assert values(read(f"a\tb\n{cell}\t1\n"))["a"] == [value]


@pytest.mark.parametrize("cell", ["1_000", "12²", "1 2", "1,2,3", "--1", "1O", "0x10", "<5", "1e"])
def test_a_typo_is_an_error_even_when_rows_may_be_dropped(cell):
    with pytest.raises(InputError, match=r"t\.csv, line 2, column 'a': .* is not a number"):
        read(f"a\tb\n{cell}\t1\n2\t3\n", missing="drop")


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("a,b\n1.234,2\n5,3", {}, [Q(1234, 1000), 5]),
        ("a\tb\n1.234\t2\n5.000\t3", {}, [Q(1234, 1000), 5]),
        ("a;b\n1.234;2,5\n5;3", {}, [1234, 5]),
        ("a;b\n1.234;2.5\n5;3", {}, [Q(1234, 1000), 5]),
        ("a;b\n1,234;2\n0,5;3", {}, [Q(1234, 1000), Q(1, 2)]),
        ('a,b\n"1,234",0.5\n5,3', {}, [1234, 5]),
        ("a;b\n1,234;2", {"decimal": ","}, [Q(1234, 1000)]),
        ("a;b\n1,234;2", {"decimal": "."}, [1234]),
        ("a\n1,5\n2\n", {}, [Q(3, 2), 2]),
        ("a\n1,5\n2,5\n", {"decimal": ","}, [Q(3, 2), Q(5, 2)]),
        ("a\n12 %\n50 %\n", {}, [Q(3, 25), Q(1, 2)]),
        ("a\n1 234\n2 000\n", {}, [1234, 2000]),
    ],
)
def test_evidence_or_an_option_settles_the_decimal_mark(text, options, expected):
    assert values(read(text, **options))["a"] == expected


@pytest.mark.parametrize(
    "text",
    [
        'a,b\n"1,234",2\n5,3',
        "a;b\n1.234;2\n5;3",
        "a\tb\n1.234\t2\n987\t3",
        "a;b;c\n1,234;0,5;0.5",
        "a;b\n1.5;1\n2.5;1\n3,5;1",
        "a\n1,5\n2,5\n",
    ],
)
def test_ambiguity_names_the_option(text):
    with pytest.raises(InputError, match="--decimal"):
        read(text)


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("a,b\n1,2\n3\n", {}, "line 3: has 1 cell, but the header on line 1 has 2"),
        ("a;b\n1\n2\n", {}, "line 2: has 1 cell"),
        ("a,b\n1,2,3\n4,5\n", {}, "line 2: has 3 cells"),
        ("a;b\n1,5;2,5\n3,5;4,5;6,5\n7,5;8,5", {}, "line 3: has 3 cells"),
        ('n,a\n"x\ny",1\n\nz,NaN\n', {}, r"line 5, column 'a': the value is missing \('NaN'\)"),
        ("n,a\nP,oops\nQ,1\n", {}, "line 2, column 'a': 'oops' is not a number"),
        ("a,b\n1,inf\n", {}, "not a finite number"),
        ("a,b\n1,1/0\n", {}, "divides by zero"),
        ("a,b\n1,#DIV/0!\n", {}, "spreadsheet error #DIV/0!"),
        ('a,n\n1,"P\n2,Q\n', {}, "line 2: a quotation mark is not closed"),
        ("a,a\n1,2\n", {}, "2 columns are named 'a'"),
        ("a,b\n", {}, "no rows of data"),
        ("\n", {}, "is empty"),
        ("#", {"delimiter": "space"}, "no rows of data"),
        ("a,b\nx,y\n", {}, "no column of numbers"),
        ("cost,b\n1,2\n", {"columns": ("cots",)}, "--columns 'cots' .* did you mean 'cost'"),
        ("n,b\nP,2\n", {"columns": ("*",)}, "column 'n': 'P' is not a number"),
        ("a,b\n1,2\n", {"id": "c"}, "--id 'c' matches no name"),
        ("a,b\n1,2\n", {"columns": ("a",), "lower_is_better": ("b",)}, "not metrics: 'b'"),
        ("a,b\n1,\n,2\n3,\n", {"missing": "drop"}, r"no row of 3 .* 'b' \(2\), 'a' \(1\)"),
        ("a,b\n1,\n2,\n3,\n4,5", {"missing": "drop"}, r"only one row of 4 .* 'b' \(3\)"),
        ("a,b\n1,2\n", {"delimiter": "ab"}, "--delimiter must be"),
        ("a,b\n1,1e999999999\n", {}, "line 2, column 'b': .* exponent"),
    ],
)
def test_errors_name_the_place_and_the_cause(text, options, message):
    with pytest.raises(InputError, match=message):
        read(text, **options)


def test_options_choose_columns_and_rows():
    table = read(
        "no,town,b,a,total,c\n7,X,1,0.25,3,9\n8,X,2,1,Not Available,9\n9,X,3,1.5,4,NA\n",
        columns=("a,b", "t?tal", "no"),
        lower_is_better=("b",),
        score_columns=("total",),
        id="no",
        missing="drop",
    )
    assert list(values(table).items()) == [("b", [1, 3]), ("a", [Q(1, 4), Q(3, 2)])]
    assert table.metrics.lower_is_better == {"b"}
    assert table.published[ScoreName("total")].texts() == ["3", "4"]
    assert (table.metrics.labels, table.account.ignored, table.account.dropped) == (
        ("7", "9"),
        ("town", "c"),
        1,
    )


def test_options_survive_json():
    options = TableOptions(delimiter="tab", decimal="comma", columns=("a",))
    assert json.loads(json.dumps(asdict(options)))["delimiter"] == "tab"
    assert values(read_table(Source("t", b"a\tb\n1,234\t2"), options)) == {"a": [Q(1234, 1000)]}


def test_a_name_wins_over_splitting_and_globbing():
    names = ["a", "b", "a,b", "c*", "cd", "cost [$]", "gain [$]"]
    for pattern, expected in [
        ("a,b", ["a,b"]),
        ("b, a", ["a", "b"]),
        ("c*", ["c*"]),
        ("* [$]", ["cost [$]", "gain [$]"]),
        ("[ab]", ["a", "b"]),
    ]:
        assert match_names([pattern], names, option="--x", where="t") == expected


def test_headers_with_numbers_and_tables_without_headers():
    assert values(read("name,2019,2020\nP,1,2\n")) == {"2019": [1], "2020": [2]}
    assert values(read(",a\n0,5\n1,6\n")) == {"a": [5, 6]}
    assert values(read("# a b\n1 2\n")) == {"a": [1], "b": [2]}
    table = read("1,2\n\n3,4\n")
    assert values(table) == {"x1": [1, 3], "x2": [2, 4]}
    assert table.metrics.labels == ("row 1", "row 3")


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("site,a\n010001,1\n010005,2", "'site' looks like ids"),
        ("when,a\n2019,1\n2020,2\n2020,3", "'when' looks like years"),
        ("ZIP Code,a\n36301,1", "looks like ZIP codes"),
        ("a,b\n1,x\n2,y\n3,4", "ignored column 'b': it is mostly text"),
        ("a,b\n1,NA\n2,NA", "ignored column 'b': all its values are missing"),
        ("a,b\n10%,1\n20,2", "'a' mixes units"),
        ("n,a\nP,1\nQ,2\nTotal,3", "'Total' looks like a summary"),
        ("Results\na,b\n1,2", "line 1 ('Results')"),
        ('a,b\n1.234,"2,5"', "as thousands"),
    ],
)
def test_doubts_are_reported(text, warning):
    (found,) = read(text).warnings
    assert warning in found


def test_long_numbers_are_read_and_global_limits_are_left_alone():
    before = csv.field_size_limit(), sys.get_int_max_str_digits()
    table = read(f"a,b,note\n1{'0' * 5000},0.{'0' * 4999}1,{'x' * 200_000}\n")
    assert values(table) == {"a": [10**5000], "b": [Q(1, 10**5000)]}
    assert (csv.field_size_limit(), sys.get_int_max_str_digits()) == before


@pytest.mark.parametrize("last", ["7", "999999999999999999", "9999999999999999999.5"])
def test_a_long_column_reads_like_a_short_one(last):
    cells = ["010", "-0.08", "+7.", " 12.50", "-9007199254740993"] * 4000 + [last]
    assert read_cells(cells, ".").values() == [Q(cell) for cell in cells]


def test_limits_hold_over_the_whole_table():
    with pytest.raises(InputError, match="more than 20,000 columns"):
        read("1," * 20_001 + "1")
    with pytest.raises(InputError, match="too long to hold"):
        read("a,b,c\n" + "1e-9999,1e-9999,1e-9999\n" + "1,1,1\n" * 50_000)


def test_plain_csv_loads_no_large_library():
    script = (
        "import sys; from exactcone.formats import matrices, source, weights;"
        "from exactcone.formats.tables import metric_view as tables, opening;"
        "given = source.Source('t', b'a,b\\n1,2.5');"
        "tables.read_metrics(opening.open_file(given, tables.TableOptions()));"
        "print(sorted({'numpy', 'pandas', 'openpyxl', 'difflib'}"
        " & set(sys.modules)))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "[]"


def test_hospital_scores(public_data):
    source = read_source(public_data / "hvbp_fy2021.csv")
    table = read_table(source, TableOptions(columns=("*Score",), missing="drop"))
    assert (len(table.metrics.names), len(table.metrics.region), table.account.dropped) == (
        9,
        2115,
        561,
    )
    assert table.metrics.labels[0] == "SOUTHEAST ALABAMA MEDICAL CENTER"
    assert len(read_table(source, TableOptions(missing="drop")).warnings) == 3


def test_star_measures_have_no_complete_row(public_data):
    source = read_source(public_data / "star_measures_2021.csv")
    with pytest.raises(InputError, match=r"no row of 3,339 .* 49 columns .* 'timely_8' \(3,254\)"):
        read_table(source, TableOptions(columns=("*_[0-9]*",), missing="drop"))
