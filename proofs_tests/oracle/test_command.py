import json
import shlex
import shutil
import sys
from pathlib import Path

import pytest

from exactcone.cli.main import execute
from exactcone.oracle import generate, load_suite

PYTHON = shlex.quote(sys.executable)
EXAMPLE = shlex.quote(str(Path(__file__).parents[2] / "examples" / "float_ranks.py"))
ALWAYS_POINTED = "echo '{\"pointed\": true}'"


@pytest.fixture
def oracle(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    shutil.copy(Path(__file__).parents[1] / "frozen" / "v1" / "oracle-suite.jsonl", "s.jsonl")
    return lambda *words: (execute(["oracle", *words]), *capsys.readouterr())


def test_generate_writes_the_same_to_a_file_and_to_standard_output(oracle):
    flags = ["--seed", "7", "--count", "2", "--families", "degenerate,badly-scaled"]
    assert oracle("generate", *flags, "-o", "t.jsonl")[0] == 0
    assert oracle("generate", *flags) == (0, Path("t.jsonl").read_text(), "")
    assert load_suite("t.jsonl") == generate(7, ["badly-scaled", "degenerate"], 2)


@pytest.mark.parametrize(
    ("command", "limit"),
    [(f"{PYTHON} -m exactcone ranks - --json", "1000"), (f"{PYTHON} {EXAMPLE}", "4")],
)
def test_programs_that_pass(oracle, command, limit):
    choice = ["--families", "badly-scaled", "--max-difficulty", limit]
    status, out, _ = oracle("run", *choice, "s.jsonl", "--command", command, "--time-limit", "60")
    assert status == 0 and out.startswith("Passes") and "Left out" not in out


def test_a_failure_as_json_and_as_a_saved_suite(oracle):
    status, out, _ = oracle(
        *("run", "s.jsonl", "--command", ALWAYS_POINTED, "--json", "--save-failures", "f.jsonl"),
        *(
            "--max-difficulty",
            "4",
            "--max-difficulty",
            "hidden-lineality=48",
            "--shrink-time",
            "60",
        ),
    )
    found = json.loads(out)
    assert (status, found["passed"], found["outcomes"]) == (1, False, {"passed": 4, "wrong": 2})
    standing = found["families"]["hidden-lineality"]
    assert standing["breaks_at"] == 4 and sorted(standing["shrunk"]["rows"]) == [["-1"], ["1"]]
    assert [case.answer.pointed for case in load_suite("f.jsonl")] == [False] * 3


def test_the_choice_of_cases_reaches_generate_and_run(oracle):
    flags = ["--task", "lp", "--families", "all", "--precision", "32", "--dimension", "1"]
    _, out, _ = oracle("generate", *flags, "--count", "2")
    assert out == generate(0, "all", 2, task="lp", precision=32, dimension=1).dumps()
    reply = ["--command", 'echo \'{"status": "optimal"}\'', "--shrink-time", "0", "--json"]
    _, out, _ = oracle("run", *flags, *reply, "--max-difficulty", "4,degenerate=8")
    names = [verdict["name"] for verdict in json.loads(out)["verdicts"]]
    assert len(names) == 8 and all(name.endswith("-n1-f32") for name in names)


def test_the_advice_names_flags(oracle):
    choice = ["--families", "nearly-redundant", "--max-difficulty", "4"]
    status, out, _ = oracle("run", *choice, "--command", ALWAYS_POINTED)
    assert status == 0 and "Not tested" in out and "pointed. Try --families all." in out


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("run absent.jsonl --command true", "absent.jsonl: cannot be read"),
        ("run s.jsonl --command ''", "names no program"),
        ('run s.jsonl --command "\'"', "no closing quotation"),
        ("run s.jsonl --command true --save-failures s.jsonl", "same file as the input"),
        ("run s.jsonl --command true --max-difficulty hard", "neither BITS"),
        ("run s.jsonl --command true --max-difficulty easy=3", "not among the families"),
        ("generate --dimension 1", "use --families all"),
        ("run s.jsonl --command true --precision 16", "32 or 64"),
        ("run s.jsonl --command true --dimension 30", "has the dimension 30"),
        ("generate -o absent/s.jsonl", "does not exist"),
        ("distance s.jsonl", "s.jsonl"),
    ],
)
def test_bad_input(oracle, words, cause):
    status, out, err = oracle(*shlex.split(words))
    assert (status, out) == (2, "") and cause in err


def test_distance_and_sweep_read_a_matrix_exactly(oracle):
    Path("m.csv").write_text("x,y\n1,0\n-1,1e-400\n")
    assert "5.00e-401" in oracle("distance", "m.csv", "--digits", "3")[1]
    status, out, _ = oracle("sweep", "m.csv", "--json")
    assert (status, json.loads(out)["bits"]) == (0, 2658)
    assert oracle("sweep", "m.csv", "--max-bits", "113")[0] == 1
