"""The comparison of two commits finds the differences that are planted."""

import json
import shutil
import subprocess
from pathlib import Path

import pytest

from tools.compare import __main__ as command
from tools.compare.cases import COMMANDS, Case, write_cases
from tools.compare.differences import ADDED, BREAK, STATUS, VALUE, Outcome, differences
from tools.compare.listing import listing
from tools.compare.running import compare, run_all

ROOT = Path(__file__).parents[2]


def printed(result, status=0):
    return Outcome(status, json.dumps(result), "")


def found(old, new):
    return [(each.kind, each.subject) for each in differences(old, new)]


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ({"a": [{"b": 1}], "c": None}, {"c": None, "a": [{"b": 1}]}, []),
        ({"a": [{"b": 1}]}, {"a": [{}]}, [(BREAK, "a[].b is gone")]),
        ({"a": {"b": 0}}, {"a": {"b": None}}, [(BREAK, "a.b turned null")]),
        ({"a": 1}, {"a": True}, [(BREAK, "a changed its type")]),
        ({"a": ["1", "2"]}, {"a": ["1", "3"]}, [(VALUE, "a[]")]),
        ({"a": ["1"]}, {"a": [None]}, [(VALUE, "a[] turned null")]),
        ({"a": [1, 1]}, {"a": [1]}, [(VALUE, "a is shorter (the items that differ)")]),
        ({"a": None}, {"a": 1, "b": None}, [(ADDED, "a is no longer null"), (ADDED, "b")]),
        ({"metrics": ["x"], "a": {"x": 1}}, {"metrics": ["x"], "a": {"x": 2}}, [(VALUE, "a[]")]),
        (
            {"metrics": ["x", "y"], "a": {"x": 1, "y": 1}, "b": 1},
            {"metrics": ["x"], "a": {"x": 2}, "b": None},
            [(VALUE, "metrics, and the values that depend on them"), (BREAK, "b turned null")],
        ),
    ],
)
def test_each_change_in_the_json_has_its_kind(old, new, expected):
    assert found(printed(old), printed(new)) == expected


def test_each_change_in_the_status_has_its_kind():
    done, refused = printed({"k": 1}), Outcome(2, "", "exactcone: t3.csv: line 12 is short")
    crashed = Outcome(70, "", "Traceback\nKeyError: 'k'\nexactcone: this is a bug in exactcone")
    assert found(done, printed({"k": 2}, 1)) == [(STATUS, "0 became 1"), (VALUE, "k")]
    assert found(done, refused) == [(BREAK, "newly refused: line N is short")]
    assert found(refused, crashed) == [(BREAK, "crashes: KeyError: 'k'")]
    assert found(refused, done) == [(STATUS, "2 became 0")]
    assert found(refused, Outcome(2, "", "too short")) == [(VALUE, "the message of a refusal")]
    assert found(refused, refused) == []


def test_the_listing_counts_commands_and_shows_where_long_values_part():
    changed = list(differences(printed({"a": ["x" * 500] * 2}), printed({"a": ["x" * 499] * 2})))
    compared = [(["audit", "a b.csv"], changed), (["audit", "c.csv"], changed), (["ranks"], None)]
    lines = [line.strip() for line in listing(compared, examples=1).splitlines()]
    start = lines.index("2 × audit: a[]")
    assert lines[start + 1 : start + 5] == [
        "exactcone audit 'a b.csv'",
        f'was: …{"x" * 101}"',
        f'now: …{"x" * 100}"',
        "",
    ]
    assert lines[-1].endswith(": 1 ranks.")


def test_a_case_depends_only_on_the_seed_and_its_number(tmp_path):
    def written(name, *arguments):
        (tmp_path / name).mkdir()
        cases = write_cases(tmp_path / name, *arguments)
        return cases, {path.name: path.read_bytes() for path in (tmp_path / name).iterdir()}

    cases, files = written("all", 1, 60, COMMANDS)
    audits, their_files = written("audits", 1, 30, ["audit"])
    assert audits == [case for case in cases if case.line[0] == "audit"][: len(audits)]
    assert their_files and their_files.items() <= files.items()
    assert written("other", 2, 30, ["audit"])[0] != audits


def test_most_made_up_cases_get_a_result_and_none_has_an_unknown_flag(tmp_path):
    cases = [case for case in write_cases(tmp_path, 0, 40, COMMANDS) if "case" in str(case.input)]
    outcomes = run_all(ROOT, [case.line for case in cases], tmp_path)
    assert not any(outcome.is_unknown for outcome in outcomes)
    assert sum(outcome.result is not None for outcome in outcomes) > len(cases) / 2 > 15


def tree_with(folder, main):
    """A source tree whose whole command is this body of main()."""
    (folder / "exactcone" / "cli").mkdir(parents=True)
    (folder / "exactcone" / "__init__.py").touch()
    (folder / "exactcone" / "cli" / "main.py").write_text(f"import os, sys\ndef main():\n {main}")
    return folder


def test_a_command_that_kills_its_process_is_a_crash_and_the_rest_still_run(tmp_path):
    tree = tree_with(tmp_path, "return os.kill(os.getpid(), 9) if sys.argv[1] == 'die' else 0")
    outcomes = run_all(tree, [["live"], ["die"], ["live"]], tmp_path)
    assert [outcome.status for outcome in outcomes] == [0, 70, 0]


def test_a_tree_without_the_package_is_not_replaced_by_the_installed_one(tmp_path):
    with pytest.raises(SystemExit, match="cannot be run"):
        run_all(tmp_path, [["--version"]], tmp_path)


def test_an_unknown_flag_is_skipped_and_a_rejected_certificate_is_a_break(tmp_path):
    shutil.copy(ROOT / "examples" / "square.csv", tmp_path)
    rejecting = tree_with(tmp_path / "later", "return sys.argv[1] == 'check'")
    cases = [Case.of("ranks square.csv --no-such-flag"), Case.of("ranks square.csv")]
    skipped, _, (line, [rejected]) = compare(ROOT, rejecting, cases, tmp_path)
    assert skipped == (cases[0].line, None)
    assert line == ["check", "earlier-1.json", "--input", "square.csv"]
    assert rejected.kind == BREAK


def test_a_key_that_is_lost_since_a_commit_gives_status_1(tmp_path, monkeypatch, capsys):
    for folder in ("exactcone", "examples"):
        shutil.copytree(ROOT / folder, tmp_path / folder, ignore=shutil.ignore_patterns("*.pyc"))
    git = ["git", "-c", "user.name=Test", "-c", "user.email=test@example.org"]
    for words in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "Start"]):
        subprocess.run([*git, *words], cwd=tmp_path, check=True, capture_output=True)
    monkeypatch.setattr(command, "ROOT", tmp_path)
    monkeypatch.setattr(command, "FOLDER", tmp_path / "inputs")
    monkeypatch.setattr("sys.argv", ["compare", "HEAD", "--command", "ranks", "--cases", "0"])

    assert command.main() == 0
    assert "Compared: 1 ranks, 1 check.\nWith a difference: none." in capsys.readouterr().out

    planted = """
import json
_dumps = json.dumps
json.dumps = lambda v, **k: _dumps(v | {"cone": None} if "pointed" in v else v, **k)
"""
    with (tmp_path / "exactcone" / "cli" / "ranks.py").open("a") as file:
        file.write(planted)
    assert command.main() == 1
    assert "Breaks: 1\n     1 × ranks: cone turned null" in capsys.readouterr().out
