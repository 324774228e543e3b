"""A design that is saved: its audit on other rows, each row's scores, and its formulas."""

import csv
import json
import random
from dataclasses import replace
from fractions import Fraction
from itertools import product
from pathlib import Path

import pandas as pd
import pytest

import exactcone
from exactcone import InputError
from exactcone.cli.main import execute
from proofs_tests import definitions
from proofs_tests.scores.selections import Case

ROOT = Path(__file__).parents[2]
THIS_YEAR = "ward,survival,wait,overall\nA,90,10,80\nB,92,14,78\nC,95,9,86\nD,88,7,81\nE,91,20,71\n"
NEXT_YEAR = "beds,overall,wait,survival,ward\n3,82,9,91,A\n9,81,12,93,B\n4,70,18,88,C\n"


def next_year(case, seed):
    """Other rows of the same metrics, whose gaps count as the first table's medians."""
    draw = random.Random(seed)
    rows = [[x if x is None else x + draw.choice([0, 0, 0, 1]) for x in row] for row in case.rows]
    later = replace(case, rows=rows)
    later.fills = case.fills
    return later


PROMISES = [
    {},
    {"tolerance": 1},
    {"explain": "60%"},
    {"scores": 2},
    {"scores": 2, "measure": "fall"},
]


@pytest.mark.parametrize(("gaps", "groups"), list(product([False, True], repeat=2)))
@pytest.mark.parametrize("restriction", ["selection", "monotone"])
def test_the_verdict_is_that_of_the_definitions(gaps, groups, restriction):
    verdicts = set()
    for seed, promise in product(range(4), PROMISES):
        case = Case.drawn(seed, gaps, groups, "p")
        design = exactcone.design(
            **case.options, restriction=restriction, domain="finite", **promise
        )
        assert exactcone.audit(case.options["metrics"], design=design).verdict == "holds"
        later, weights = next_year(case, seed), list(map(case.oriented, design.weights))
        if design.explain is None:
            allowed = [design.tolerance[m] if design.tolerance else 0 for m in design.metrics]
            short = [x > most for x, most in zip(later.falls(weights), allowed, strict=True)]
        else:
            short = [share < design.explain for share in later.shares(weights)]
        frame = later.options["metrics"]
        found = exactcone.audit(frame[frame.columns[::-1]], design=design)
        assert [m in found.promise.short for m in design.metrics] == short
        assert found.verdict == found.to_json()["verdict"] == ("fails" if any(short) else "holds")
        assert exactcone.load(found).verdict == found.verdict
        assert str(found).startswith("The design does not" if any(short) else "The design keeps")
        verdicts.add(found.verdict)
    assert verdicts == {"holds", "fails"}


def test_optimality_is_judged_just_if_it_was_promised():
    rows, later = [[3, 3], [1, 2], [2, 1]], [[3, 0], [3, 1], [0, 5]]
    found = exactcone.audit(later, design=exactcone.design(rows, "optimality", domain="finite"))
    assert (found.verdict, found.improvement, found.promise.short) == ("fails", None, ())
    assert "best by the scores is beaten" in " ".join(str(found).split())
    assert exactcone.audit(later, design=exactcone.design(rows)).optimality is None


def test_a_promise_that_never_applies_is_said_to():
    found = exactcone.audit([[0, 1], [1, 0]], design=exactcone.design([[0, 0], [1, 0], [0, 1]]))
    assert found.verdict == "holds" and "never applies" in " ".join(str(found).split())


def test_a_design_on_moves_is_judged_on_moves():
    frame = pd.DataFrame(
        {"who": [*"aabb"], "year": [1, 2] * 2, "x": [1, 2, 8, 9], "y": [8, 9, 1, 2]}
    )
    found = exactcone.audit(frame, design=exactcone.design(frame, period="year", id="who"))
    assert (found.domain, found.k, found.verdict) == ("moves", 1, "holds")


def test_the_levels_of_a_design_are_read_again():
    frame = pd.DataFrame({"grade": [*"CBA"], "rate": [1, 2, 4]})
    design = exactcone.design(frame, levels="grade=C,B,A", domain="finite")
    assert exactcone.audit(frame, design=design).verdict == "holds"
    assert exactcone.audit(frame.assign(grade=[*"ABC"]), design=design).verdict == "fails"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "this.csv").write_text(THIS_YEAR)
    (tmp_path / "next.csv").write_text(NEXT_YEAR)

    def run(command):
        status = execute(command.split())
        printed = capsys.readouterr()
        return status, printed.out, " ".join(printed.err.split())

    assert (
        run("design this.csv --lower-is-better wait --tolerance 0.5 --certificate d.json")[0] == 0
    )
    return run


def test_next_years_table(run, tmp_path):
    status, _, warning = run("audit next.csv --score d.json")
    assert status == 1 and "--design" in warning
    assert "--design" in run("audit next.csv --score d.json --lower-is-better wait")[2]
    printed = run("design this.csv --lower-is-better wait --tolerance 0.5 --json")[1]
    (tmp_path / "printed.json").write_text(printed)
    for design in "d.json", "printed.json", "d.json --lower-is-better wait":
        status, printed, _ = run(f"audit next.csv --design {design} --json --certificate a.json")
        found = json.loads(printed)
        assert (status, found["verdict"], found["lower_is_better"]) == (0, "holds", ["wait"])
        assert found["tolerance"] == dict.fromkeys(["overall", "wait", "survival"], "1/2")
        assert run("check a.json --input next.csv")[0] == 0
    (tmp_path / "next.csv").write_text(NEXT_YEAR + "5,80,9,92,D\n")
    status, printed, _ = run("audit next.csv --design d.json --report a.md")
    assert status == 1 and printed.startswith("The design does not keep its promise")
    assert "overall can fall by more than its tolerance" in (tmp_path / "a.md").read_text()


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("next.csv --design d.json --tolerance 1", "does not go with --tolerance"),
        ("next.csv --design d.json --select wait", "does not go with --select"),
        ("next.csv --design d.json --objective optimality", "does not go with --objective"),
        ("next.csv --design d.json --missing pairwise", "not go with --missing pairwise"),
        ("next.csv --design d.json --missing median", "not go with --missing median"),
        ("next.csv --design d.json --lower-is-better overall", "disagree on 'overall', 'wait'"),
        ("next.csv --design d.json --columns wait,overall", "disagree on 'survival'"),
        ("next.csv --design d.json --where ward=A", "no two rows"),
        ("next.csv --select wait --missing median", "is for a design"),
        ("short.csv --design d.json", "short.csv: lacks columns that the design uses: 'wait'"),
        ("next.csv --design curve.json", "curve.json: holds 2 designs"),
        ("next.csv --design this.csv", "this.csv: holds no design"),
        ("next.csv --design audit.json", "audit.json: holds no design"),
        ("next.csv --design none.json", "none.json: holds no design"),
        ("next.csv --design forged.json", "forged.json: is no valid design"),
    ],
)
def test_what_cannot_be_audited_is_refused(run, tmp_path, command, cause):
    (tmp_path / "short.csv").write_text(NEXT_YEAR.replace("wait", "delay"))
    (tmp_path / "forged.json").write_text((tmp_path / "d.json").read_text().replace("1/2", "-1"))
    making = {
        "curve.json": "design this.csv --lower-is-better wait --tradeoff",
        "audit.json": "audit this.csv --select wait",
        "none.json": "design this.csv --forbid wait,survival",
    }
    if (name := command.split()[2]) in making:
        run(f"{making[name]} --certificate {name}")
    status, _, error = run(f"audit {command}")
    assert status == 2 and cause in error


def test_a_metric_that_no_row_has_keeps_no_promise():
    design = exactcone.design(pd.DataFrame({"a": [1, 2, 3], "b": [1, None, 3]}), missing="median")
    with pytest.raises(InputError, match="'b'"):
        exactcone.audit(pd.DataFrame({"a": [1, 2, 3], "b": [None] * 3}), design=design)


@pytest.mark.parametrize("seed", range(4))
def test_the_saved_scores_and_formulas_agree_with_the_weights(seed, tmp_path):
    case = Case.drawn(seed, gaps=True, groups=seed % 2, constraints="p")
    table, formulas = tmp_path / "scores.csv", tmp_path / "scores.formulas"
    design = exactcone.design(
        **case.options, restriction="monotone", scores=2, output=table, save_formulas=formulas
    )
    weights = list(map(case.oriented, design.weights))
    saved = list(csv.DictReader(table.read_text().splitlines()))
    for line, written, filled in zip(saved, case.rows, case.filled, strict=True):
        assert [line[m] for m in design.metrics] == ["" if x is None else str(x) for x in written]
        scores = [Fraction(line[title]) for title in design.score_names]
        assert scores == list(definitions.apply(weights, filled))
    found = exactcone.recompute(table, formulas=formulas)
    assert found.verdict == "holds"
    assert [(x.column, x.tested) for x in found.formulas] == [
        (title, len(saved)) for title in design.score_names
    ]


def test_positions_take_a_score_that_only_the_saved_formulas_give(tmp_path):
    table, formulas = tmp_path / "colleges.csv", tmp_path / "scores.formulas"
    table.write_bytes((ROOT / "examples" / "colleges-2025.csv").read_bytes())
    options = {"lower_is_better": "dropout", "missing": "median", "restriction": "monotone"}
    design = exactcone.design(
        table, scores=3, output=tmp_path / "scores.csv", save_formulas=formulas, **options
    )
    title = design.score_names[0]
    found = exactcone.positions(table, formulas=formulas, score_column=title, exclude="college")
    scores = pd.read_csv(tmp_path / "scores.csv")[title]
    assert [row.position for row in found.rows] == list(scores.rank(method="min", ascending=False))
    assert "column as published" not in " ".join(str(found).split())
    assert exactcone.check(found, input=table).statements


@pytest.mark.parametrize("command", [exactcone.positions, exactcone.recompute])
def test_only_a_design_fills_gaps(command):
    with pytest.raises(InputError, match='missing="median"'):
        command(pd.DataFrame({"a": [1, 2, 3], "b": [2, None, 1]}), missing="median")


def test_where_the_scores_are_saved(run, tmp_path):
    status, printed, _ = run("design this.csv --lower-is-better wait -o -")
    assert status == 0 and printed.splitlines()[:2] == [
        '"ward","survival","wait","overall","S1","S2"',
        '"A",90,10,80,90,-10',
    ]
    assert run("design this.csv --lower-is-better wait -o s.xlsx")[0] == 0
    assert list(pd.read_excel(tmp_path / "s.xlsx", engine="openpyxl")["S2"]) == [
        -10,
        -14,
        -9,
        -7,
        -20,
    ]
    assert "save one design" in run("design this.csv --tradeoff -o s.csv")[2]
    with pytest.raises(InputError, match="same file as the input"):
        exactcone.design("this.csv", output="this.csv")
    assert (tmp_path / "this.csv").read_text() == THIS_YEAR
