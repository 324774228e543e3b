"""A certificate records how its table was read, and ``check --input`` repeats just that."""

import re

import pytest

import exactcone
from exactcone import CertificateError
from exactcone.checker.certificate import verify
from exactcone.checker.core.reading import Rejected
from exactcone.formats import scored_index, source
from exactcone.formats.tables import (
    column_choice,
    conditions,
    decimal_marks,
    delimited,
    grouping,
    labels,
    layout,
    long_form,
    notations,
    sheets,
    spellings,
)
from exactcone.formats.tables.body import find_body
from exactcone.formats.tables.decisions import Spelling
from exactcone.formats.tables.workbooks import choice
from exactcone.formulas.expression import Call, Name
from exactcone.formulas.formula import Formula
from proofs_tests.checker.edits import edited
from proofs_tests.formats.tables.test_workbooks import saved

ROWS = (
    "Åsh;2030;north;1,5;a;1st;7\nElm;2030;north;2,25;;2nd;n/a\nOak;2030;-;1,234;b;3rd;5\n"
    "Åsh;2031;south;4;;=1;3\nElm;2031;south;0,5;;=1;2\nFir;2031;south;3;;3rd;9\n"
)
TOWNS = f"Made-up towns\nname;year;area;care;;place;cost\n{ROWS}Source: nobody\n".encode("cp1252")
LONG = b"town;what;value\nAsh;a;1,5\nAsh;b;n/a\nElm;a;1,234\nElm;b;2\nOak;a;3\nOak;b;1\n"
TWINS = b"name,code,year,a\n" + b"".join(
    b"%s,x%d,%d,%d\n" % (name, i, year, i * year % 7)
    for year in (2030, 2031)
    for i, name in enumerate([b"Ash", b"Ash", b"Elm", b"Oak"])
)
BOOK = saved(Notes=[["a"], [1], [2], [3]], Data=[["n", "a"], ["P", 1], ["Q", "n/a"], ["R", 5]])
GAPS = {"missing": "drop"}
CASES = {
    "plain": ([TOWNS], {"select": "care", **GAPS}),
    "groups": ([TOWNS], {"score_column": "place", "by": "area", "missing": "pairwise"}),
    "conditions": ([TOWNS], {"select": "care", "where": ["cost>2", "area!="]}),
    "stacked": ([TOWNS, b"name,care,cost\nYew,1.5,n/a\nBox,2,4\n"], {"select": "care", **GAPS}),
    "long": ([LONG], {"select": "a", "long": "what,value", **GAPS}),
    "periods": ([TWINS], {"select": "a", "period": "year"}),
    "workbook": ([BOOK], {"select": "a", **GAPS}),
    "matrix": ([b"A matrix\n\nu;v\n1,234;0,5\n2;n/a\n3;1\n"], GAPS),
}
# Each is a reader that guesses otherwise, with a case that shows it.
GUESSES = {
    "a gap word more": ("plain", spellings, "_MISSING", spellings._MISSING | {"elm", "åsh", "oak"}),
    "a gap word less": ("long", spellings, "_MISSING", spellings._MISSING - {"n/a"}),
    "a gap among groups": ("groups", spellings, "_MISSING", spellings._MISSING | {"north"}),
    "a gap in a condition": ("conditions", spellings, "_MISSING", spellings._MISSING - {"-"}),
    "delimiter": ("plain", delimited, "_find_delimiter", lambda *_: ","),
    "encoding": ("plain", source, "_name_to_record", lambda *_: "cp850"),
    "header": ("matrix", layout, "find_header", lambda g: layout.stated_header(g, range(4, 5))),
    "sheet": ("workbook", choice, "_FRONT_MATTER", "Data"),
    "decimal marks": ("stacked", decimal_marks, "_evident_mark", lambda cells: "."),
    "skipped lines": ("plain", layout, "find_body", lambda *given: (find_body(*given)[0][1:], ())),
    "footnotes": ("plain", sheets, "_footnotes", lambda *_: []),
    "columns": ("plain", column_choice, "about_ids", lambda f, _: f.name == "year" and "ids"),
    "notations": ("groups", notations, "_likely_notations", lambda *_: []),
    "names": ("plain", labels, "_best_names", lambda *_: None),
    "times": ("plain", labels, "_time_column", lambda *_: None),
    "entities": ("periods", grouping, "_ids", lambda *_: None),
    "entities in long form": ("long", long_form, "_entity", lambda *_: None),
}


@pytest.fixture
def made(tmp_path):
    def make(case):
        contents, options = CASES[case]
        paths = [tmp_path / f"table{i}" for i in range(len(contents))]
        for path, content in zip(paths, contents, strict=True):
            path.write_bytes(content)
        if case == "matrix":
            return exactcone.ranks(paths[0], **options), paths
        return exactcone.audit(paths, **options), paths

    return make


def checked(certificate, paths):
    return exactcone.check(certificate, input=paths, work_limit=False)


@pytest.mark.parametrize("case", CASES)
def test_an_unchanged_reader_has_nothing_to_add(made, case):
    found, paths = made(case)
    again = checked(found.certificate, paths)
    assert "today" not in again.statements[-1]
    assert set(again.warnings) <= set(found.warnings)


@pytest.mark.parametrize("guess", GUESSES)
def test_a_reader_that_guesses_otherwise_confirms_and_warns(made, monkeypatch, guess):
    case, *change = GUESSES[guess]
    found, paths = made(case)
    monkeypatch.setattr(*change)
    again = checked(found.certificate, paths)
    assert re.search(r"are those in .* Warning: .*today's reader", again.statements[-1])
    assert "today's reader" in again.warnings[0]


@pytest.mark.parametrize("case", CASES)
def test_a_reader_that_guesses_everything_otherwise_confirms(made, monkeypatch, case):
    found, paths = made(case)
    for _, *change in GUESSES.values():
        monkeypatch.setattr(*change)
    assert "are those in" in checked(found.certificate, paths).statements[-1]


def test_the_statement_and_the_report_say_how_the_table_was_read(made):
    found, paths = made("groups")
    told = (
        "The file was read as 'cp1252' text with ';' between its cells, and with its header on"
        " line 2. A comma is the decimal mark in 'care'. Text in 'place' was read as ranks."
        " Cells that say 'n/a' and '-' count as missing."
    )
    assert told in checked(found.certificate, paths).statements[-1]
    assert "How it was read" in exactcone.report(found, "md")


HONEST = "name,a,b\nAsh,1,1\nElm,2,2\nOak,3,0\nYew,4,4\n"


@pytest.fixture
def forged(tmp_path, monkeypatch):
    """What a forger's own reader makes of an honest file."""

    def forge(*change, text=HONEST):
        (path := tmp_path / "t.csv").write_text(text)
        with monkeypatch.context() as patch:
            patch.setattr(*change)
            return exactcone.audit(path, select="a", missing="drop").certificate, path

    return forge


def test_a_row_that_a_record_skips_is_named(forged):
    certificate, path = forged(layout, "find_body", lambda *_: ([1, 2, 4], set()))
    assert certificate["problem"]["metrics"]["labels"] == ["Ash", "Elm", "Yew"]
    words = checked(certificate, path).statements[-1]
    assert "only the record skips line 4" in words and "line 4 ('Oak 3 0')" in words


def test_a_record_cannot_take_many_rows_for_a_header(tmp_path):
    (path := tmp_path / "t.csv").write_text(HONEST + "Fir,5,5\n" * 30)
    certificate = exactcone.audit(path, select="a").certificate
    place = ["about", "table", "reading", "files", 0, "header"]
    with pytest.raises(CertificateError, match="a header of more than 20 lines"):
        checked(edited(certificate, place, list(range(1, 22))), path)


def test_a_column_that_a_record_passes_over_is_named(forged):
    certificate, path = forged(sheets, "_footnotes", lambda *_: [2])
    assert "only today's reader uses the numbers in column 'b'" in str(checked(certificate, path))


def test_a_word_that_a_record_takes_for_a_gap_is_named(forged):
    text = HONEST.replace("3,0", "3,0*")
    certificate, path = forged(spellings, "_MISSING", {"", "0*"}, text=text)
    words = checked(certificate, path).statements[-1]
    assert "Cells that say '0*' count as missing." in words
    assert "only the record takes '0*' for a gap in column 'b'" in words


@pytest.mark.parametrize("number", ["0", "0.5", "0,5", "(5)", "5%"])
def test_a_record_cannot_take_a_number_for_a_gap(made, number):
    found, paths = made("plain")
    place = ["about", "table", "reading", "columns", 0, "gaps"]
    with pytest.raises(CertificateError, match=r"records the number .* as a word for a gap"):
        checked(edited(found.certificate, place, [number]), paths)


@pytest.mark.parametrize(
    ("case", "place", "value", "reason"),
    [
        ("plain", ["files"], [], "does not record how each file was read"),
        ("plain", ["files", 0, "skipped"], [1, 3, 9], "differ"),
        ("plain", ["files", 0, "skipped"], [1, 9, 99], "records of the reading differ"),
        ("plain", ["files", 0, "header"], [2, 5], "header is not above the rows of data"),
        ("plain", ["files", 0, "short"], [3], "records of the reading differ"),
        ("plain", ["files", 0, "footnotes"], [5, 99], "records of the reading differ"),
        ("plain", ["files", 0, "unquoted"], [3], "records of the reading differ"),
        ("plain", ["files", 0, "encoding"], "no such", "not a known text encoding"),
        ("plain", ["files", 0, "delimiter"], "", "must be one character"),
        ("plain", ["columns", 2, "gaps"], [], "'n/a' is not a number"),
        ("groups", ["columns", 3, "name"], "other", "does not record how column 'place'"),
        ("conditions", ["columns", 3, "name"], "other", "does not record how column 'cost'"),
        ("workbook", ["files", 0, "sheet"], "Other", "has no sheet 'Other'"),
    ],
)
def test_a_record_must_fit_its_file(made, case, place, value, reason):
    found, paths = made(case)
    with pytest.raises(CertificateError, match=reason):
        checked(edited(found.certificate, ["about", "table", "reading", *place], value), paths)


@pytest.mark.parametrize(
    ("option", "value"),
    [("header", "1"), ("delimiter", ","), ("decimal", "."), ("encoding", "cp850")],
)
def test_a_record_cannot_overrule_an_option_that_the_statement_shows(made, option, value):
    found, paths = made("plain")
    with pytest.raises(CertificateError, match="is not about"):
        checked(edited(found.certificate, ["about", "input", "options", option], value), paths)


@pytest.mark.parametrize(
    ("place", "value", "reason"),
    [
        (["files", 0, "sheet"], 1, "expected strings"),
        (["files", 0, "skipped"], [0], "count from 1"),
        (["files", 0, "columns"], [{}], "exactly the keys role"),
        (["columns", 0, "gaps"], [1], "expected strings"),
        (["columns", 0, "occurrence"], "1", "expected a count"),
        (["columns", 0, "role"], "weights", "unknown role"),
        (["columns", 0, "decimal"], "'", "unknown decimal mark"),
        (["columns", 0, "notation"], "roman", "unknown notation"),
    ],
)
def test_a_misshapen_record_is_rejected(made, place, value, reason):
    certificate = made("plain")[0].certificate
    with pytest.raises(Rejected, match=reason):
        verify(edited(certificate, ["about", "table", "reading", *place], value))


def test_version_2_has_no_record(made):
    with pytest.raises(Rejected, match="exactly the keys stacked"):
        verify(made("matrix")[0].certificate | {"version": 2})


@pytest.mark.parametrize(
    ("option", "value", "reason"), [("id", ["n"], "expected strings"), ("columns", "a", "a list")]
)
def test_each_option_has_its_own_type(made, option, value, reason):
    certificate = made("plain")[0].certificate
    with pytest.raises(Rejected, match=reason):
        verify(edited(certificate, ["about", "input", "options", option], value))


def test_a_false_reading_for_a_condition_is_not_masked_by_a_true_one(tmp_path, monkeypatch):
    def with_a_point(reader, field):
        reader.decisions.note("compared", field, Spelling("."))
        return conditions.read_as(reader, field, Spelling("."))

    (file := tmp_path / "t.csv").write_text("town;a;b\nAsh;9,5;9\nBirch;7;6\nElm;3;4\n")
    with monkeypatch.context() as patched:
        patched.setattr(conditions, "_numbers", with_a_point)
        forged = exactcone.positions(file, where="a>=0")
    assert len(forged.rows) == 2
    doubt = (
        "only today's reader takes the comma for the decimal mark in column 'a' when it compares"
    )
    assert doubt in exactcone.check(forged, input=file).statements[-1]


def test_a_metric_cannot_be_passed_off_as_the_rank_of_the_score(tmp_path, monkeypatch):
    (file := tmp_path / "t.csv").write_text("n,a,b,t\nP,1,7,8\nQ,4,2,6\nR,9,5,14\nS,3,1,4\n")
    with monkeypatch.context() as patched:
        claimed = [Formula("b", Call("rank", (Name("t"),)))]
        patched.setattr(scored_index, "own_ranks", lambda table, score: claimed)
        forged = exactcone.audit(file, score_column="t")
    assert forged.metrics == ("a",)
    doubt = "only today's reader uses the numbers in column 'b'"
    assert doubt in exactcone.check(forged, input=file).statements[-1]
