"""``--missing-value``, and the messages that lead to it."""

from fractions import Fraction as Q

import numpy as np
import pandas as pd
import pytest

import exactcone
from exactcone import CertificateError, InputError
from exactcone.cli.main import execute
from exactcone.formats.tables import spellings
from proofs_tests.formats.tables.test_layouts import alerts
from proofs_tests.formats.tables.test_tables import read, values


def kept(text, *stated, **options):
    return read(text, missing_values=stated, missing="drop", **options)


@pytest.mark.parametrize(
    ("stated", "cell"),
    [
        ("x", " x "),
        ("no answer", "no  answer"),
        ("<5", "<5"),
        ("-999", "-999"),
        ("-999", "-999,00"),
        ("-999.0", "−999"),
        ("-99,9", "-99,90"),
        ("9999", "9.999"),
        ("0", "0,0"),
    ],
)
def test_a_stated_value_is_a_gap(stated, cell):
    table = kept(f"n;a;b\nAsh;1,5;1\nElm;{cell};2\nOak;3;3\n", stated)
    assert values(table) == {"a": [Q(3, 2), 3], "b": [1, 3]}
    assert (table.account.dropped, alerts(table)) == (1, [])


def test_other_numbers_and_names_stay():
    table = kept("n,x,y\nx,999,-99.9\nElm,-9990,-9.99\nOak,x,1\n", "x", "-999")
    assert values(table) == {"x": [999, -9990], "y": [Q(-999, 10), Q(-999, 100)]}
    assert table.metrics.labels == ("x", "Elm")


def test_a_column_or_a_first_row_of_mostly_gaps_is_still_data():
    text = "n,a,b\nAsh,x,y\nElm,1,w\nOak,2,z\nYew,3,4\n"
    table = read(text, missing_values=("w", "x", "y", "z"), missing="pairwise")
    assert table.metrics.names == ("a", "b")
    assert [(each.reason, each.total) for each in table.account.left_out] == [("missing", 1)]


def test_gaps_among_ranks_groups_and_conditions():
    text = "n,g,rank,a\nAsh,1,1st,1\nElm,-9.0,2nd,2\nOak,1,-9,3\nYew,1,3rd,x\nFir,1,4th,5\n"
    stated = {"missing_values": ("-9", "x"), "columns": ("rank", "a")}
    assert values(read(text, by="g", missing="drop", **stated)) == {"rank": [1, 4], "a": [1, 5]}
    assert read(text, where=("rank<9", "a!="), **stated).metrics.labels == ("Ash", "Elm", "Fir")


def test_gaps_in_long_form():
    text = "n;m;v\nAsh;a;1,5\nElm;a;x\nOak;a;x\nYew;a;-9,0\nFir;a;x\nBox;a;1,234\nBay;a;x\n"
    assert values(kept(text, "x", "-9", long="m,v", id="n")) == {"a": [Q(3, 2), Q(1234, 1000)]}


@pytest.mark.parametrize("make", [list, np.array, pd.DataFrame])
def test_python_objects(make):
    rows = make([[1.5, 2], [-999.0, 1], [3, 4]])
    assert exactcone.design(rows, missing_values=-999, missing="drop").input.dropped == 1


TEXT = "n,a,b\nAsh,1,2\nElm,x,1\nOak,3,-999\nYew,4,5\nFir,0,1\n"


@pytest.mark.parametrize(
    "command", ["design", "ranks", "audit --select a", "positions --score weights.csv"]
)
def test_each_command_records_the_option(tmp_path, monkeypatch, command):
    (path := tmp_path / "t.csv").write_text(TEXT)
    stated = "--missing drop --missing-value x --missing-value -999 --certificate"
    saved = tmp_path / "c.json"
    (tmp_path / "weights.csv").write_text("a,b\n1,1\n")
    monkeypatch.chdir(tmp_path)
    assert execute([*command.split(), str(path), *stated.split(), str(saved)]) in (0, 1)
    told = exactcone.check(saved, input=path, work_limit=False).statements[-1]
    assert "--missing-value 'x' --missing-value '-999'" in told and "2 rows were dropped" in told


def test_version_2_has_no_such_option(tmp_path):
    (path := tmp_path / "t.csv").write_text(TEXT)
    certificate = exactcone.ranks(path, missing="drop", missing_values="x").certificate
    del certificate["about"]["table"]["reading"], certificate["about"]["table"]["messages"]
    with pytest.raises(CertificateError, match="unknown reading option 'missing_values'"):
        exactcone.check(certificate | {"version": 2}, input=path, work_limit=False)


def test_a_frame_keeps_its_words_for_gaps(tmp_path, monkeypatch):
    (path := tmp_path / "t.csv").write_text(TEXT)
    with monkeypatch.context() as patch:
        patch.setattr(spellings, "_MISSING", spellings._MISSING | {"x"})
        found = exactcone.design(pd.read_csv(path), missing="drop")
    assert "--missing-value 'x'" in exactcone.check(found, input=path).statements[-1]


def test_the_error_names_the_option_for_words_but_not_for_quantities():
    with pytest.raises(InputError, match=r"value, give --missing-value x --missing-value 'k A'$"):
        read("n,a\nAsh,1\nElm,x\nOak,k A\nYew,2\n")
    with pytest.raises(InputError, match=r"--where 'a>=0' keeps"):
        read("n,a\nAsh,1\nElm,<5\nYew,2\n")
    assert "give --missing-value x" in alerts(read("n,a,b\nAsh,1,x\nElm,2,x\nYew,3,1\n"))[0]


@pytest.mark.parametrize(
    ("column", "code"),
    [
        ([1, 50, "-999.0"], "-999"),
        ([-40, 30, -9999], "-9999"),
        ([1, 5, 999], "999"),
        ([1, 5, -99.9], "-99.9"),
        ([*range(3000), -99], "-99"),
        ([*range(50), 999], "999"),
        ([999, *range(50), 400], None),
        ([-400, 30, -999], None),
        ([400, 30, 999], None),
        ([1, 5, 99], None),
    ],
)
def test_a_code_gets_one_alert_for_metrics_and_scores(column, code):
    text = "n,a,total\n" + "".join(f"r{i},{x},{x}\n" for i, x in enumerate(column))
    expected = (
        f"columns 'a', 'total' have {code}, which is used as a number;"
        f" if it stands for a missing value, give --missing-value {code}"
    )
    assert alerts(read(text, score_columns=("total",))) == ([expected] if code else [])
