"""The metrics and an index are views of one table, and taking one never changes another."""

from collections import Counter
from itertools import permutations

import pytest

import exactcone
from exactcone.documents.messages import Option, parts_of
from exactcone.exact.errors import CertificateError, InputError
from exactcone.formats.source import Source
from exactcone.formats.tables import table as table_module
from exactcone.formats.tables.index_view import read_index, rows_meeting, with_conditions
from exactcone.formats.tables.metric_view import read_metrics
from exactcone.formats.tables.opening import open_file, open_stacked
from exactcone.formats.tables.options import TableOptions
from proofs_tests.checker.edits import edited
from proofs_tests.earlier import as_version

TOWNS = (
    "name;area;size;a;b;place;total\n"
    "Ash;north;3;1,5;7;=1;8,5\nElm;north;12;2,25;x;3rd;2,25\nOak;south;30;4;4,5;=1;8,5\n"
    "Yew;south;41;1;1;4th;2\nFir;-;50;1;0;5th;1\n"
)
OPTIONS = TableOptions(
    columns=("a,b,place",),
    score_columns=("total",),
    missing="drop",
    missing_values=("x",),
    by="area",
    where=("size>5",),
)
VIEWS = {
    "metrics": read_metrics,
    "other metrics": lambda table: read_metrics(table, columns=("size",)),
    "index": read_index,
    "index of a few": lambda table: read_index(table, ["a", "total"]),
    "condition": lambda table: rows_meeting(table, "b>2"),
}


def opened(text=TOWNS, options=OPTIONS):
    return open_file(Source("t.csv", text.encode()), options)


def recorded(account):
    return [(each["role"], each["name"]) for each in account.reading["columns"]]


@pytest.mark.parametrize(("first", "second"), list(permutations(VIEWS, 2)))
def test_a_view_is_the_same_after_another(first, second):
    table = opened()
    VIEWS[first](table)
    assert VIEWS[second](table) == VIEWS[second](opened())


def test_each_view_records_what_it_read_itself():
    table = opened()
    shared = [("compared", "size"), ("key", "area"), ("names", "name")]
    index, metrics = read_index(table, ["a", "total"]), read_metrics(table, columns=("b",))
    assert recorded(index.account) == [("formulas", "a"), ("formulas", "total"), *shared]
    assert recorded(metrics.account) == [("numbers", "b"), ("numbers", "total"), *shared]
    assert (list(index.rows), list(metrics.rows)) == ([0, 1, 2], [1, 2])
    assert ("compared", "b") in recorded(with_conditions(table, index.account, ["b>2"]))


def test_views_for_one_certificate_share_the_column_of_names():
    table = opened("key,id,a\n1,7,2\n2,8,1\n3,9,3\n", TableOptions())
    index = read_index(table, ["key", "a"])
    assert read_metrics(table, columns=("a",)).account.id == "key"
    beside = read_metrics(table, columns=("a",), beside=index.account).account
    assert beside.id == index.account.id == "id"
    assert set(recorded(index.account)) < set(recorded(beside))


def test_every_view_gets_the_warnings_of_a_column_that_was_parsed_before():
    table = opened('n,a,b\nP,"0,5",1\nQ,1.234,2\nR,"2,5",0\n', TableOptions())
    for view in read_index(table), read_metrics(table), read_metrics(table):
        assert sum("'1.234' in column 'a' as thousands" in x for x in view.account.warnings) == 1


def test_an_audit_parses_no_column_twice(tmp_path, monkeypatch):
    parsed, read_cells = Counter(), table_module.read_cells

    def counting(cells, mark):
        parsed[tuple(cells), mark] += 1
        return read_cells(cells, mark)

    monkeypatch.setattr(table_module, "read_cells", counting)
    (path := tmp_path / "t.csv").write_text(TOWNS)
    exactcone.audit(
        path, score_column="total", columns="a,b,place", missing="drop", missing_values="x"
    )
    assert (("7", "", "4,5", "1", "0"), ",") in parsed
    assert set(parsed.values()) == {1}


@pytest.fixture
def ranked(tmp_path):
    """Positions from formulas of which one has a condition, and is not needed for the score."""
    (path := tmp_path / "t.csv").write_text("n,a,b,t,u\nP,1,7,8,1\nQ,4,2,6,4\nR,9,5,14,0\n")
    found = exactcone.positions(path, score_column="t", formula=["t = a + b", "u = a where a<5"])
    return found.certificate, path


def test_a_formula_that_is_not_needed_leaves_no_record(ranked):
    certificate, path = ranked
    assert "are those in" in exactcone.check(certificate, input=path).statements[-1]


def test_only_version_3_may_record_a_condition_that_it_does_not_hold(ranked):
    certificate, path = ranked
    columns = certificate["about"]["table"]["reading"]["columns"]
    place = ["about", "table", "reading", "columns"]
    spare = edited(certificate, place, [*columns, columns[0] | {"role": "compared"}])
    with pytest.raises(CertificateError, match="records of the reading differ"):
        exactcone.check(spare, input=path)
    spare = as_version(spare, 3)
    assert "are those in" in exactcone.check(spare, input=path).statements[-1]
    with pytest.raises(CertificateError, match="records of the reading differ"):
        exactcone.check(edited(spare, [*place, len(columns), "role"], "numbers"), input=path)


def options_in(message):
    return [part for part in parts_of(message) if isinstance(part, Option)]


def test_an_alert_about_a_stacked_file_keeps_its_options_and_its_braces():
    sources = [
        Source("{0} --by.csv", b"name,a,b\nElm,low,high\nP,1,2\nQ,2,3\nR,3,1\n"),
        Source("b.csv", b"name,a low,b high\nS,7,1\nT,3,2\n"),
    ]
    table = open_stacked(sources, [each.name for each in sources], TableOptions())
    (alert,) = read_metrics(table).about["table"]["alerts"]
    assert alert.startswith("in {0} --by.csv, took line 2 as part of the header")
    assert options_in(alert) == [Option("header")]


def test_an_error_keeps_the_options_of_the_advice_in_it():
    with pytest.raises(InputError) as raised:
        read_metrics(opened("n,{a}\nP,1\nQ,-x-\nR,2\n", TableOptions()))
    assert "column '{a}'" in str(raised.value)
    assert options_in(raised.value) == [Option("missing-value", "-x-")]
