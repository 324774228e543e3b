"""``check --input``: a true digest beside other contents confirms nothing."""

from pathlib import Path

import pandas as pd
import pytest

import exactcone
from exactcone import CertificateError
from proofs_tests.checker.edits import edited

TABLE = "name,a,b,c,stars\nAsh,0,0,5,1\nBeech,1,0,3,3\nCedar,0,1,4,2\nDeal,1,1,,2\n"
OPTIONS = {"id": "name", "columns": "a,c", "score_column": "stars", "missing": "drop"}


@pytest.fixture
def file(tmp_path):
    def write(content, name="table.csv"):
        Path(tmp_path, name).write_text(content)
        return tmp_path / name

    return write


def told(certificate, path):
    return exactcone.check(certificate, input=path).statements[-1]


def test_the_statement_says_what_was_read_and_what_was_left_out(file):
    path = file(TABLE)
    words = told(exactcone.audit(path, **OPTIONS), path)
    assert words.startswith("Its metrics and published scores are those in")
    assert "--score-column 'stars'" in words
    assert words.endswith(
        "1 row was dropped for missing values: line 5 ('Deal'). The rows are named by column"
        " 'name', which is no metric. It leaves out 1 column: 'b'."
    )


@pytest.mark.parametrize(
    ("old", "new", "part"),
    [
        ("Ash,0", "Ash,7", "values"),
        ("5,1", "5,9", "published scores"),
        ("Ash", "Elm", "names of the rows"),
        (",b,", ",z,", "ignored columns"),
        ("Deal,1,1,,2\n", "", "counts of dropped rows"),
    ],
)
def test_the_digest_of_one_file_does_not_vouch_for_the_rows_of_another(file, old, new, part):
    path = file(TABLE)
    other = exactcone.audit(file(TABLE.replace(old, new), "other.csv"), **OPTIONS).certificate
    with pytest.raises(CertificateError, match="another SHA-256"):
        told(other, path)
    record = exactcone.audit(path, **OPTIONS).certificate["about"]["input"]
    with pytest.raises(CertificateError, match=f"the {part} differ"):
        told(edited(other, ["about", "input"], record), path)


def test_a_direction_cannot_be_changed_unannounced(file):
    path = file(TABLE)
    flipped = exactcone.audit(path, lower_is_better="a", **OPTIONS).certificate
    record = exactcone.audit(path, **OPTIONS).certificate["about"]["input"]
    with pytest.raises(CertificateError, match="lower-is-better metrics differ"):
        told(edited(flipped, ["about", "input"], record), path)


def test_an_invented_option_is_not_repeated(file):
    path = file(TABLE)
    place = ["about", "input", "options", "x. Improvement holds"]
    with pytest.raises(CertificateError, match="unknown reading option"):
        told(edited(exactcone.audit(path, **OPTIONS).certificate, place, "a"), path)


def test_a_certificate_without_a_record_cannot_hide_what_it_leaves_out(file):
    path = file(TABLE)
    words = told(exactcone.audit(pd.read_csv(path), **OPTIONS), path)
    assert "--columns 'a' --columns 'c'" in words
    assert "It leaves out" in words
    assert words.endswith("The names of the rows were not compared.")


@pytest.mark.parametrize(("key", "value"), [("dropped", 5), ("ignored", ["z"])])
def test_a_matrix_cannot_claim_omissions(file, key, value):
    path = file("1,0\n0,1\n")
    certificate = exactcone.ranks(path).certificate
    assert told(certificate, path).startswith("Its rows are those in")
    with pytest.raises(CertificateError, match=f"{key} .* differ"):
        told(edited(certificate, ["about", key], value), path)


def test_a_containment_is_about_the_file_only_in_its_rows(file):
    inside = exactcone.Cone([[1, 0], [0, 1]]).contains([1, 1])
    assert told(inside, file("1,0\n0,1\n")).endswith("Its vectors were not compared.")
    with pytest.raises(CertificateError, match="the rows differ"):
        told(inside, file("1,0\n0,2\n"))


def test_a_polyhedron_is_compared_with_its_equations(file):
    path = file("H-representation\nbegin\n1 2 rational\n0 1\nend\n", "set.ine")
    assert "rows are those in" in told(exactcone.reduce(exactcone.Polyhedron("H", [[0, 1]])), path)
    with pytest.raises(CertificateError, match="the rows differ"):
        told(exactcone.reduce(exactcone.Polyhedron("H", [[0, 1]], [0])), path)
