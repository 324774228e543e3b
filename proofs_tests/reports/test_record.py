"""What was left out of a table stands in the report, and what can turn a verdict stands with it."""

import json

import pytest

import exactcone
from exactcone.cli.main import execute

TABLE = "Made up,,,\nname,a,b,cost\nP,1,1,$2M\nQ,2,2,$1M\nR,3,,$3M\n"
AUDIT = ["audit", "t.csv", "--select", "a", "--missing", "drop"]
ALERT = "ignored column 'cost', which seems to hold quantities"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "t.csv").write_text(TABLE)
    return tmp_path


def page(folder, *arguments):
    assert execute(["report", "c.json", "-o", "r.md", *arguments]) == 0
    return (folder / "r.md").read_text().replace("\\", "")


def test_an_alert_follows_the_verdicts_on_screen_and_is_in_the_json(capsys):
    assert execute(AUDIT) == 0
    lines = capsys.readouterr().out.splitlines()
    assert lines[0].startswith("Improvement holds")
    assert any(line.startswith(f"Warning: {ALERT}") for line in lines[1:4])
    execute([*AUDIT, "--json"])
    printed = json.loads(capsys.readouterr().out)
    (alert,) = printed["input"]["alerts"]
    assert ALERT in alert and alert in printed["warnings"]
    assert [each["reason"] for each in printed["input"]["left_out"]] == ["layout", "missing"]


def test_a_record_is_confirmed_at_solving_or_by_the_input_and_not_otherwise(folder):
    execute([*AUDIT, "--certificate", "c.json", "--report", "solved.md"])
    solved = (folder / "solved.md").read_text().replace("\\", "")
    reread, recorded = page(folder, "--input", "t.csv"), page(folder)
    for text in solved, reread, recorded:
        summary, record = text.split("## Details")[0], text.split("## Record")[1]
        assert ALERT in summary
        assert ("unconfirmed" in summary) == ("unconfirmed" in text) == (text is recorded)
        for fact in "--missing 'drop'", "line 1 ('Made up')", "line 5 ('R')", "name, which names":
            assert fact in record


def test_the_input_brings_back_a_warning_that_was_removed(folder):
    certificate = exactcone.design("t.csv", missing="drop").certificate
    certificate["about"]["table"]["alerts"] = ["all is well"]
    (folder / "c.json").write_text(json.dumps(certificate))
    confirmed = page(folder, "--input", "t.csv")
    assert ALERT in confirmed and "all is well" not in confirmed
    assert "Warning, as recorded: all is well" in page(folder)


def test_a_report_refuses_another_input_and_never_replaces_it(folder):
    execute([*AUDIT, "--certificate", "c.json"])
    (folder / "other.md").write_text(TABLE + "S,4,0,$1M\n")
    assert execute(["report", "c.json", "--input", "other.md"]) == 1
    assert execute(["report", "c.json", "--input", "other.md", "-o", "other.md"]) == 2


def test_a_long_list_of_rows_is_cut_short_with_its_count(folder):
    (folder / "t.csv").write_text("a,b\n1,2\n2,3\n" + "1,\n" * 50)
    execute([*AUDIT, "--certificate", "c.json"])
    text = page(folder)
    assert "50 rows dropped for missing values: line 4, " in text
    assert "line 23 and 30 more." in text
