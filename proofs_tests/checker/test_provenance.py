"""``check --input``: a true digest beside other contents confirms nothing."""

import json
from pathlib import Path

import pandas as pd
import pytest

import exactcone
from exactcone import CertificateError
from exactcone.checker.certificate import verify
from exactcone.checker.core.reading import Rejected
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
    return exactcone.check(certificate, input=path, work_limit=False).statements[-1]


def test_the_statement_says_what_was_read_and_what_was_left_out(file):
    path = file(TABLE)
    words = told(exactcone.audit(path, **OPTIONS), path)
    assert words.startswith("Its metrics and published scores are those in")
    assert "--score-column 'stars'" in words
    assert words.endswith(
        "1 row was dropped for missing values: line 5 ('Deal'). The rows are named by column"
        " 'name', which is no metric. It leaves out 1 column: 'b'. Its formulas are tested on 3"
        " columns, metrics or not, which match too."
    )


@pytest.mark.parametrize(
    ("old", "new", "part"),
    [
        ("Ash,0", "Ash,7", "values"),
        ("5,1", "5,9", "published scores"),
        ("Ash", "Elm", "names of the rows"),
        (",b,", ",z,", "ignored columns"),
        ("Deal,1,1,,2\n", "", "values"),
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


MESSY = (
    "Made-up scores,,,,\nname,year,a,b,stars\nAsh,1,0,5,1\nElm,1,1,,3\nOak,1,2,4,2\n"
    "Ash,2,1,1,2\nElm,2,3,2,1\nOak,2,,6,5\nYew,3,1,1,1\n"
)
READINGS = [
    {"score_column": "stars", "by": "year", "missing": "pairwise"},
    {"score_column": "stars", "period": "year", "missing": "drop", "where": "year<3"},
    {"select": "b", "columns": "a,b", "period": "year", "missing": "pairwise"},
]


@pytest.mark.parametrize("options", READINGS)
def test_groups_periods_and_gaps_are_confirmed_from_a_file_and_from_a_frame(file, options):
    path = file(MESSY)
    assert "line 1 ('Made-up scores')" in told(exactcone.audit(path, **options), path)
    assert "not compared" in told(exactcone.audit(pd.read_csv(path, header=1), **options), path)


@pytest.mark.parametrize(
    ("reading", "old", "new", "part"),
    [
        (0, "Yew,3", "Yew,4", "groups"),
        (0, "Elm,1,1,,", "Elm,1,1,0,", "values"),
        (1, "Oak,2,,6,5", "Oak,1.5,,6,5", "periods"),
        (1, "Yew,3,1,1,1\n", "", "rows that were left out"),
        (2, "Made-up scores", "Other words", "rows that were left out"),
    ],
)
def test_what_decides_the_pairs_is_compared(file, reading, old, new, part):
    path, options = file(MESSY), READINGS[reading]
    other = exactcone.audit(file(MESSY.replace(old, new), "other.csv"), **options).certificate
    record = exactcone.audit(path, **options).certificate["about"]["input"]
    with pytest.raises(CertificateError, match=f"the {part} differ"):
        told(edited(other, ["about", "input"], record), path)


@pytest.mark.parametrize(("key", "value"), [("left_out", []), ("id", "a"), ("id", None)])
def test_the_account_of_a_table_cannot_be_edited_or_removed(file, key, value):
    path = file(MESSY)
    certificate = exactcone.audit(path, **READINGS[0]).certificate
    about = {name: each for name, each in certificate["about"].items() if name != "table"}
    for forged in (
        edited(certificate, ["about", "table", key], value),
        certificate | {"about": about},
    ):
        with pytest.raises(CertificateError, match="differ"):
            told(forged, path)


@pytest.mark.parametrize(
    ("path", "value", "reason"),
    [
        (["stacked"], [{"name": "x", "sha256": 1}], "expected strings"),
        (["options"], [], "expected an object of options"),
        (["id"], 3, "expected strings"),
        (["warnings"], [1], "expected strings"),
        (["alerts"], [None], "expected strings"),
        (["left_out", 0, "reason"], "Improvement holds", "expected one of layout"),
        (["left_out", 0, "count"], 0, "more rows named than left out"),
        (["left_out", 0, "rows"], [1], "expected strings"),
    ],
)
def test_a_misshapen_account_is_rejected(file, path, value, reason):
    certificate = exactcone.audit(file(TABLE), **OPTIONS).certificate
    with pytest.raises(Rejected, match=reason):
        verify(edited(certificate, ["about", "table", *path], value))


def test_version_1_has_no_account(file):
    with pytest.raises(Rejected, match="exactly the keys producer"):
        verify(exactcone.ranks(file("1,0\n0,1\n")).certificate | {"version": 1})


def test_a_score_column_cannot_serve_only_to_drop_a_row(file):
    path = file("name,a,b,note\nP,1,1,0\nQ,2,2,0\nR,3,0,\n")
    honest = exactcone.audit(path, score_column="note", missing="drop").certificate
    holding = exactcone.audit(file("name,a,b\nP,1,1\nQ,2,2\n", "other.csv"), select="a").certificate
    with pytest.raises(CertificateError, match="holds no published score"):
        told(holding | {"about": honest["about"]}, path)


@pytest.mark.parametrize("name", ["rank", "rank, negated"])
def test_a_frames_negated_score_is_found_in_the_file(file, name):
    frame = pd.DataFrame({"a": [1, 2], name: [2, 1]})
    found = exactcone.audit(frame, score_column=name, lower_is_better=name)
    assert "published scores are those in" in told(found, file(frame.to_csv(index=False)))


def test_numbers_are_compared_by_value(file):
    path = file(TABLE)
    certificate = exactcone.audit(path, **OPTIONS).certificate
    certificate = edited(certificate, ["problem", "metrics", "set", "points", 0, 1], "10/2")
    assert told(edited(certificate, ["problem", "score", "values", 0, 0], "01"), path)
    path = file("1,0\n0,1\n")
    assert told(edited(exactcone.ranks(path).certificate, ["problem", "rows", 0, 0], "3/3"), path)


def test_a_matrix_records_the_rows_that_it_drops(file):
    path = file("a,b\n1,0\n0,1\n-1,\n")
    found = exactcone.ranks(path, missing="drop")
    assert found.certificate["about"]["dropped"] == 1
    assert told(found, path).endswith("1 row was dropped for missing values: line 4.")


def test_stacked_files_are_all_needed_in_any_order(file):
    one, two = file("n,a\nP,1\nQ,2\n", "y1.csv"), file("A,N\n3,P\n1,Q\n", "y2.csv")
    found = exactcone.audit([one, two], select="a", period="file")
    assert "y1.csv" in told(found, [two, one])
    assert exactcone.check(found, input=[one, two]).warnings == found.warnings
    for files, message in ([one], "records 2 files"), ([one, one], "another SHA-256"):
        with pytest.raises(CertificateError, match=message):
            told(found, files)
    renamed = [one, file(two.read_text(), "y0.csv")]
    with pytest.raises(CertificateError, match="given under that name"):
        told(found, renamed)
    warnings = exactcone.check(exactcone.audit([one, two], select="a"), input=renamed).warnings
    assert "under the name 'y2.csv'" in " ".join(warnings)


def test_editions_of_one_name_cannot_change_places(file, tmp_path):
    texts = ["n,a\nP,1\nQ,2\n", "n,a\nP,3\nQ,1\n"]
    for year in ("2030", "2031"):
        (tmp_path / year).mkdir()
    paths = [file(texts[0], "2030/d.csv"), file(texts[1], "2031/d.csv")]
    found = exactcone.audit(paths, select="a", period="file")
    assert told(found, paths[::-1])
    with pytest.raises(CertificateError, match="given under that name"):
        told(found, [file(texts[1], "2030/d.csv"), file(texts[0], "2031/d.csv")])


RELEASED = Path(__file__).with_name("version_1_readings.jsonl").read_text().splitlines()


@pytest.mark.parametrize("case", list(map(json.loads, RELEASED)), ids=lambda case: case["case"])
def test_a_version_1_certificate_is_compared_by_the_rules_that_made_it(file, case):
    checked = exactcone.check(case["certificate"], input=file(case["table"]), work_limit=False)
    assert "are those in" in checked.statements[-1]
    assert any("earlier rules" in each for each in checked.warnings) == case["changed"]
