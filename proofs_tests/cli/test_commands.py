"""The command line: its JSON keys, exit statuses and files."""

import json
import shutil
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

from benchmarks import families
from benchmarks.processes import write_rows
from exactcone.cli.main import execute

CLINICS = ["clinics.csv", "--id", "clinic", "--lower-is-better", "readmissions"]


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    shutil.copytree(Path(__file__).parents[2] / "examples", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)

    def run(*arguments, status=0):
        found = execute([str(each) for each in arguments])
        out, err = capsys.readouterr()
        assert found == status, err
        return json.loads(out) if "--json" in arguments else out if status < 2 and out else err

    return run


def test_design(run):
    found = run("design", *CLINICS, "--json")
    expected = {
        "domain": "hull",
        "dimension": 4,
        "k": 4,
        "lower_bound": 4,
        "minimal": True,
        "max_drop": None,
    }
    assert expected.items() <= found.items()
    assert found["selected"] == found["metrics"][:4]
    assert found["weights"][1] == ["0", "-1", "0", "0", "0", "0"]
    assert run("design", *CLINICS, "--restriction", "lm", "--json")["selected"] is None
    assert len(run("design", *CLINICS, "--all", "--json")["designs"]) == 9
    curve = run("design", "schools.csv", "--tradeoff", "--tolerance", "1", "--json")["designs"]
    assert [each["k"] for each in curve] == [1, 2, 3]
    assert 0 < Fraction(curve[2]["max_drop"]["literacy"]) <= Fraction(1, 8)


def test_audit(run):
    found = run("audit", *CLINICS, "--score", "weights.csv", "--json", status=1)
    improvement = found["improvement"]
    assert (found["domain"], improvement["verdict"]) == ("finite", "fails")
    assert (
        0 < improvement["violations"] <= improvement["pairs"]
        and found["optimality"]["pareto_count"]
    )
    assert (
        len(improvement["counterexample"]["from"]) == len(improvement["counterexample"]["to"]) == 6
    )
    assert (
        run("audit", "budget.toml", "--select", "care", "--objective", "optimality", "--json")[
            "improvement"
        ]
        is None
    )


def test_a_saved_design_passes_its_audit(run):
    Path("design.json").write_text(json.dumps(run("design", *CLINICS, "--json")))
    assert "Improvement holds" in run(
        "audit", *CLINICS, "--score", "design.json", "--domain", "hull"
    )


def test_ranks_reads_every_kind_of_matrix(run):
    rows = np.loadtxt("square.csv", delimiter=",")
    np.save("square.npy", rows)
    Path("square.json").write_text(json.dumps(rows.tolist()))
    Path("square.ext").write_text(
        "V-representation\nbegin 5 4 real\n"
        + "".join(f"0 {a} {b} {c}\n" for a, b, c in rows)
        + "end"
    )
    for name in ("square.csv", "square.npy", "square.json", "square.ext"):
        found = run("ranks", name, "--json", "--certificate", "c.json")
        assert [found[rank]["k"] for rank in ("subset", "generating", "cone")] == [4, 4, 3]
        assert (found["subset"]["rows"], found["subset"]["vectors"][1]) == (
            [0, 1, 2, 3],
            ["1", "-1", "1"],
        )
        assert name in run("check", "c.json", "--input", name)
    assert "not rays" in run("ranks", "triangle.ine", status=2)


def test_convert_and_reduce(run):
    assert "3 points" in run("convert", "triangle.ine", "-o", "triangle.ext")
    for found in (
        run("convert", "triangle.ext", "--json"),
        run("reduce", "triangle.ine", "--json"),
    ):
        assert (found["empty"], found["facets"], found["equations"], found["points"]) == (
            False,
            3,
            1,
            None,
        )


@pytest.mark.parametrize(
    "command",
    [
        ["design", *CLINICS, "--all"],
        ["design", "budget.toml", "--objective", "optimality"],
        ["design", "schools.csv", "--tolerance", "1%"],
        ["audit", "schools.csv", "--score-column", "overall", "--objective", "optimality"],
        ["reduce", "triangle.ine"],
        ["convert", "triangle.ine"],
    ],
)
def test_a_certificate_is_about_its_own_input_only(run, command):
    run(*command, "--certificate", "c.json")
    assert run("check", "c.json", "--input", command[1], "--json")["accepted"]
    assert "not about" in run("check", "c.json", "--input", "square.csv", status=1)


@pytest.mark.parametrize(
    ("text", "flags", "words"),
    [
        ("a,b\n1,2\n3\n4,5\n", [], ["bad.csv", "line 3"]),
        ("a,b\n1,2\n3,NaN\n4,5\n", [], ["bad.csv", "line 3", "'b'"]),
        ("a,b\n1,2\n3,x7\n4,5\n", [], ["bad.csv", "line 3", "'b'", "x7"]),
        ("a,b\n1,2\n3,1e999999999\n", [], ["line 3", "exponent"]),
        ("a,b\n1,2\n", ["--columns", "a,c"], ["bad.csv", "'c'"]),
        ("", [], ["bad.csv"]),
        ("a,b\n1,2\n", ["--all", "--objective", "both"], ["--all"]),
        ("a,b\n1,2\n", ["--tolerance", "1", "--objective", "both"], ["improvement only"]),
        ("a,b\n1,2\n", ["--time-limit", "nan"], ["time limit"]),
        ("a,b\n1,2\n", ["--jobs", "0"], ["--jobs"]),
        ("a,b\n1,2\n", ["--report", "out.pdf"], ["out.pdf"]),
    ],
)
def test_bad_input_names_its_place_and_writes_nothing(run, text, flags, words):
    Path("bad.csv").write_text(text)
    message = run("design", "bad.csv", "--certificate", "c.json", *flags, status=2)
    assert all(word in message for word in words) and not Path("c.json").exists()


def test_an_output_never_replaces_an_input(run):
    before = {
        name: Path(name).read_bytes() for name in ("clinics.csv", "weights.csv", "triangle.ine")
    }
    run("design", "clinics.csv", "--certificate", "./clinics.csv", status=2)
    run("audit", "clinics.csv", "--score", "weights.csv", "--certificate", "weights.csv", status=2)
    run("reduce", "triangle.ine", "-o", "triangle.ine", status=2)
    assert before == {name: Path(name).read_bytes() for name in before}


def test_a_time_limit_exits_with_3_and_still_certifies_its_bounds(run):
    write_rows(Path("arcs.csv"), families.digraph(20, 50, 3))
    subset = run(
        "ranks", "arcs.csv", "--time-limit", 0, "--json", "--certificate", "c.json", status=3
    )["subset"]
    assert f"between {subset['lower_bound']} and {subset['k']}" in run("check", "c.json")


def test_a_refutation_outranks_the_time_limit(run):
    Path("l1.toml").write_text('metrics = ["a", "b", "c"]\nball = "l1"')
    command = ["audit", "l1.toml", "--select", "a,b", "--time-limit", 0, "--json"]
    assert run(*command, status=1)["optimality"]["verdict"] == "undecided"
    assert run(*command, "--objective", "optimality", status=3)["timed_out"]


def test_a_changed_certificate_is_rejected_and_a_broken_one_refused(run):
    run("ranks", "square.csv", "--certificate", "c.json")
    Path("changed.json").write_text(Path("c.json").read_text().replace('"rank":3', '"rank":2'))
    assert run("check", "changed.json", "--json", status=1)["accepted"] is False
    for text in ("{", "[" * 200_000, "{}"):
        Path("broken.json").write_text(text)
        assert "broken.json" in run("check", "broken.json", status=2)


@pytest.mark.parametrize(
    "command",
    [
        ["ranks"],
        ["design", "--all"],
        ["design", "--tolerance", "1"],
        ["audit", "--select", "a", "--objective", "optimality"],
    ],
)
def test_numbers_of_5000_digits_survive_a_certificate(run, command):
    long = "7" * 5000
    Path("long.csv").write_text(f"a,b,c\n1,2,3\n{long},1/{long},2\n0,1,0.{long}\n5,1,1\n")
    arguments = [command[0], "long.csv", *command[1:], "--certificate", "c.json"]
    assert run(*arguments) and run(*arguments, "--json")
    assert long in Path("c.json").read_text()
    assert "long.csv" in run("check", "c.json", "--input", "long.csv")


def test_a_model_on_standard_input(run, monkeypatch):
    with open("budget.toml") as model:
        monkeypatch.setattr("sys.stdin", model)
        found = run("design", "-", "--json")
    assert (found["domain"], found["k"]) == ("convex", 3)
    assert Fraction(found["relations"][0]["terms"]["treatment"]) == 1


def test_a_name_may_differ_in_case_and_ignored_columns_are_told(run):
    assert run("design", "clinics.csv", "--columns", "Safety", "--json")["metrics"] == ["safety"]
    (warning,) = run("ranks", "clinics.csv", "--columns", "s*", "--json")["warnings"]
    assert warning.startswith("columns used: 'survival', 'safety'; ignored: 'clinic'")


def test_doubtful_rows_of_a_score_file_are_pointed_out(run):
    Path("w.csv").write_text("name,safety,survival\nZ,0,0\nA,1,0\nB,0,1\nTotal,1,1\n")
    warnings = run("audit", *CLINICS, "--score", "w.csv", "--json", status=1)["warnings"]
    assert "score 1 has no weight" in warnings[0] and "'Total'" in warnings[1]


def test_a_published_rank_is_negated(run):
    Path("ranked.csv").write_text("care,cost,rank\n9,1,1\n5,2,2\n1,3,3\n")
    command = ["audit", "ranked.csv", "--score-column", "rank", "--lower-is-better"]
    assert "rank, negated" in run(*command, "rank,cost", "--certificate", "c.json")
    assert "ranked.csv" in run("check", "c.json", "--input", "ranked.csv")
    assert "Improvement fails" in run(*command, "cost", status=1)


def test_a_designs_certificate_is_a_score_and_its_directions_are_compared(run):
    run("design", *CLINICS, "--certificate", "c.json")
    assert run("audit", *CLINICS, "--score", "c.json", "--json")["warnings"] == []
    (warning,) = run("audit", "clinics.csv", "--score", "c.json", "--json", status=1)["warnings"]
    assert "lower is better for 'readmissions'" in warning
    run("ranks", "square.csv", "--certificate", "c.json")
    assert "holds no design" in run("audit", *CLINICS, "--score", "c.json", status=2)


def test_the_domain_moves_can_be_named(run):
    audit = ["audit", "towns.csv", "--score-column", "total", "--missing", "pairwise", "--json"]
    named = run(*audit, "--period", "year", "--domain", "moves", status=1)
    assert named == run(*audit, "--period", "year", status=1)
    assert "needs a table and --period" in run("design", *CLINICS, "--domain", "moves", status=2)


def test_the_help_gives_both_meanings_of_status_3(capsys):
    with pytest.raises(SystemExit):
        execute(["--help"])
    assert "3 undecided or time limit" in " ".join(capsys.readouterr().out.split())


@pytest.mark.parametrize("command", [["design"], ["design", "--all"], ["positions"], ["recompute"]])
def test_a_report_has_the_statements_of_the_one_check(run, monkeypatch, command):
    from exactcone.checker import certificate as checker

    checked, check_about = [], checker.check_about
    monkeypatch.setattr(checker, "check_about", lambda *given: checked.append(check_about(*given)))
    run(*command, *CLINICS, "--report", "r.md", "--certificate", "c.json")
    assert len(checked) == 1
    run("report", "c.json", "-o", "again.md", "--no-work-limit")
    first, again = (
        Path(name).read_text().partition("What the checker confirmed")[2].partition("\n#")[0]
        for name in ("r.md", "again.md")
    )
    assert first == again and first.count("\n- ") >= 1


def test_design_takes_all_or_tradeoff(run):
    assert "choose one" in run("design", *CLINICS, "--all", "--tradeoff", status=2)
