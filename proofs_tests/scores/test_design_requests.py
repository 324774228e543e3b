"""What a user is told of constraints, gaps and the best of a size."""

import json
from dataclasses import replace
from fractions import Fraction

import pandas as pd
import pytest

import exactcone
from exactcone import InputError
from exactcone.cli.main import execute

NAMES = ["a", "b", "total"]
SUMS = [[0, 0, 0], [1, 0, 1], [0, 1, 1], [1, 1, 2], [3, 1, 4]]
SPREAD = [[8, 2, 2, 8], [3, 8, 10, 9], [8, 1, 5, 8], [9, 5, 2, 3], [4, 8, 1, 9]]


def words(result):
    return " ".join(str(result).split())


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"require": "a,b", "forbid": "b"}, "require.* and forbid.*'b'"),
        ({"require": "a,b", "scores": 1}, "require.* and scores=.*'a', 'b'"),
        ({"pillar": ["p=a,b", "q=b"]}, "'b'.*'p'.*'q'"),
        ({"pillar": "a,b"}, "a name and its metrics"),
        ({"require": "totl"}, "total"),
        ({"forbid": "*"}, "leaves no metric"),
        ({"scores": 0}, "whole number from 1"),
        ({"scores": 1, "explain": "80%"}, "choose one"),
        ({"measure": "fall"}, "goes with"),
        ({"scores": 1, "objective": "both"}, "improvement only"),
        ({"missing": "median", "objective": "optimality"}, "improvement only"),
        ({"missing": "median", "domain": "convex"}, "the domain is finite"),
        ({"require": "a", "method": "paper"}, "no algorithm for constraints"),
    ],
)
def test_a_request_that_has_no_meaning_is_refused(options, cause):
    with pytest.raises(InputError, match=cause):
        exactcone.design(SUMS, names=NAMES, **options)


@pytest.mark.parametrize(
    ("restriction", "status", "opening"),
    [("selection", 1, "No design exists"), ("monotone", 3, "Undecided")],
)
def test_where_no_design_is_found(tmp_path, capsys, restriction, status, opening):
    table, saved, report = (str(tmp_path / name) for name in ("t.csv", "c.json", "r.html"))
    pd.DataFrame(SUMS, columns=NAMES).to_csv(table, index=False)
    command = ["design", table, "--domain", "finite", "--forbid", "b", "--restriction", restriction]
    assert execute([*command, "--certificate", saved, "--report", report]) == status
    printed = capsys.readouterr().out
    assert printed.startswith(opening) and "keeps b from falling" in " ".join(printed.split())
    assert exactcone.load(saved, input=table).impossible[0].lost == "b"
    assert execute([*command, "--json"]) == status
    assert json.loads(capsys.readouterr().out)["impossible"][0]["lost"] == "b"


@pytest.mark.parametrize("aim", [{}, {"tolerance": "1/2"}, {"explain": "99%"}])
def test_a_trade_off_that_cannot_reach_its_aim_says_so(aim):
    def warnings(forbid):
        return " ".join(exactcone.tradeoff(SUMS, names=NAMES, forbid=forbid, **aim).warnings)

    assert "ends early" in warnings("b") and "ends early" not in warnings("total")


def test_scores_are_named_after_their_pillars():
    found = exactcone.design(SPREAD, explain=1, pillar={"care": "x1,x2", "x3": "x3"})
    assert found.score_names == ("care_A", "care_B", "x3_score", "other")


def test_the_next_command_runs_as_it_is_printed(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "data").mkdir()
    pd.DataFrame(SPREAD).add_prefix("m").to_csv("data/t.csv", index=False)
    assert execute(["design", "data/t.csv", "--lower-is-better", "m1"]) == 0
    (line,) = (x for x in capsys.readouterr().out.splitlines() if "exactcone design" in x)
    assert line.split()[2:5] == ["data/t.csv", "--lower-is-better", "m1"]
    assert execute(line.split()[1:]) == 0


def test_fewer_scores_for_the_rows_alone_are_mentioned():
    rows = [[a, b, a * b, a**3] for a in range(1, 5) for b in range(1, 5)]
    found = exactcone.design(rows)
    assert found.k == 4 and "2 scores would do" in found.warnings[-1]
    assert exactcone.design(rows, domain="finite").k == 2


@pytest.mark.parametrize(("gap", "is_best"), [(2, True), (3, False)])
def test_a_share_is_best_only_to_within_rounding(gap, is_best):
    found = exactcone.design(SPREAD, scores=2)
    text = words(replace(found, bound=found.attained + Fraction(gap, 10**6)))
    assert ("proven best" in text) == is_best == ("may do better" not in text)


@pytest.mark.parametrize(("lacking", "is_mostly"), [(5, False), (6, True)])
def test_a_score_that_is_mostly_filled_in_is_named(lacking, is_mostly):
    frame = pd.DataFrame({"a": [None] * lacking + [*range(10 - lacking)], "b": range(10, 0, -1)})
    text = words(exactcone.design(frame, missing="median"))
    assert f"filled in is {lacking}0.0% in S1" in text and "rewards a row for not report" in text
    assert ("for most rows, S1 can tell little" in text) == is_mostly


def test_gaps_point_to_the_median():
    frame = pd.DataFrame({"a": [None] * 6 + [1, 2, 4], "b": range(9)})
    with pytest.raises(InputError, match='missing="median"'):
        exactcone.design(frame)
    assert any('missing="median"' in x for x in exactcone.design(frame, missing="drop").warnings)


FLORIDA = "English*,Math*,Science*,Social*,Middle*,Graduation*,College*"
PUBLIC = {
    "livebench_2024.csv": ({"missing": "drop"}, {2: (51.48, 62.06), 4: (63.68, 36.30)}),
    "fsi_2018.xlsx": ({"columns": "??: *"}, {3: (62.63, 66.88), 7: (80.38, 36.39)}),
    "florida_2019.xls": ({"columns": FLORIDA, "missing": "median"}, {3: (27.01,), 9: (82.18,)}),
}


@pytest.mark.slow
@pytest.mark.parametrize("file", PUBLIC)
def test_the_best_selections_of_public_tables(public_data, file):
    """The figures, in percent, come from trying every selection in floats."""
    options, best = PUBLIC[file]
    for size, figures in best.items():
        for measure, figure in zip(("share", "fall"), figures, strict=False):
            found = exactcone.design(
                public_data / file, scores=size, measure=measure, domain="finite", **options
            )
            assert [100 * found.attained, 100 * found.bound] == pytest.approx(
                [figure] * 2, abs=0.01
            )
