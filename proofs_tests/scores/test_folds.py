"""The estimate from folds, against designs that are made one by one and judged pair by pair."""

import random
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from fractions import Fraction
from statistics import mean

import pandas as pd
import pytest

import exactcone
from exactcone import InputError
from exactcone.cli.main import execute
from exactcone.exact.numbers import Column
from exactcone.scores.design.validation import split
from exactcone.scores.domains.metrics import Metrics, Points
from proofs_tests import definitions, shares
from proofs_tests.scores.selections import Case


def table(seed, gaps=False, groups=False, height=9):
    draw = random.Random(seed)
    rows = [
        [f + draw.randint(0, 9), f + draw.randint(0, 30), draw.randint(0, 50), 99 - f]
        for f in draw.sample(range(60), height)
    ]
    for i in range(0, height, 3) if gaps else ():
        rows[i][i % 4] = None
    return Case(rows, list("ab" * height)[:height] if groups else None, [3], [], [], [])


def one_left_out(case, **promise):
    """For each row, the design without it, and all the rows with that design's medians."""
    for i in range(len(case.rows)):
        groups = case.groups and case.groups[:i] + case.groups[i + 1 :]
        seen = replace(case, rows=case.rows[:i] + case.rows[i + 1 :], groups=groups)
        whole = replace(case)
        whole.fills = seen.fills
        design = exactcone.design(**seen.options, domain="finite", **promise)
        yield (
            i,
            design,
            whole,
            [
                definitions.apply(list(map(case.oriented, design.weights)), row)
                for row in whole.filled
            ],
        )


KINDS = [(0, False, False), (1, True, False), (2, False, True), (3, True, True)]


@pytest.mark.parametrize(("seed", "gaps", "groups"), KINDS)
def test_the_pooled_shares(seed, gaps, groups):
    case = table(seed, gaps, groups)
    residuals, chosen = [{} for _ in case.columns], dict.fromkeys(["x1", "x2", "x3", "x4"], 0)
    for i, design, whole, scores in one_left_out(case, scores=2):
        for metric in design.selected:
            chosen[metric] += 1
        for j, b in enumerate(design.multipliers):
            left = {
                t: x - shares.dot(b, scores[t])
                for t, x in enumerate(whole.columns[j])
                if x is not None and (not groups or case.groups[t] == case.groups[i])
            }
            if i in left:
                residuals[j][i] = left.pop(i) - mean(left.values())
    found = exactcone.design(**case.options, scores=2, folds=len(case.rows)).validation
    assert found.chosen == chosen
    for j, (column, left) in enumerate(zip(case.columns, residuals, strict=True)):
        missed, total = (
            sum((each[a] - each[b]) ** 2 for a, b in case.pairs_with(j)) for each in (left, column)
        )
        assert abs(found.explained[f"x{j + 1}"] - max(0, 1 - missed / total)) <= Fraction(1, 10**4)


@pytest.mark.parametrize(("seed", "gaps", "groups"), KINDS)
def test_the_falls_in_the_pairs_with_a_new_row(seed, gaps, groups):
    case, pairs, violations, worst = table(seed, gaps, groups), 0, 0, [0] * 4
    for i, _, whole, scores in one_left_out(case, tolerance=20):
        for a, b in shares.pairs(len(scores), case.groups):
            if i in (a, b) and definitions.at_least(scores[b], scores[a]):
                falls = [0 if None in (c[a], c[b]) else c[a] - c[b] for c in whole.columns]
                pairs, violations = pairs + 1, violations + (max(falls) > 20)
                worst = list(map(max, worst, falls))
    options = {"domain": "finite", "tolerance": 20, "folds": len(case.rows)}
    found = exactcone.design(**case.options, **options).validation
    assert (found.pairs, found.violations) == (pairs, violations)
    assert list(found.worst_falls.values()) == worst


def test_the_rows_of_an_entity_stay_in_one_fold():
    rows = Points((Column.of(range(12)),))
    folds = split(Metrics(("x",), frozenset(), rows, entities=tuple("abcdef" * 2)), 3)
    assert sorted(row for fold in folds for row in fold) == list(range(12))
    assert all(len(fold) == 4 and {(row + 6) % 12 for row in fold} == fold for fold in folds)
    frame = pd.DataFrame({"who": [*"abcabc"], "year": [1] * 3 + [2] * 3, "x": range(6)})
    with pytest.raises(InputError, match="cannot be above 3"):
        exactcone.design(frame, by="year", folds=4)


@pytest.mark.parametrize("function", [exactcone.design, exactcone.tradeoff])
def test_workers_change_nothing_and_progress_is_shown(function):
    options, stages = table(4, True, height=30).options | {"explain": "70%", "folds": 5}, []
    with ThreadPoolExecutor(2) as pool:
        found = function(**options, executor=pool, progress=lambda *x: stages.append(x))
    assert found.to_json() == function(**options).to_json()
    assert [done for stage, done, _ in stages if stage == "folds"] == list(range(6))


@pytest.mark.slow
def test_jobs_change_nothing(tmp_path, capsys):
    table(4, True, height=30).options["metrics"].to_csv(tmp_path / "t.csv", index=False)
    command = f"design {tmp_path / 't.csv'} --missing median --scores 2 --folds 3 --json --jobs"
    printed = [(execute([*command.split(), n]), capsys.readouterr().out) for n in "12"]
    assert printed[0] == printed[1] and '"folds": 3' in printed[0][1]


def test_the_estimate_is_in_the_reports_and_not_in_the_certificate():
    options = table(5, height=30).options | {"explain": "70%"}
    plain, found = exactcone.design(**options), exactcone.design(**options, folds=3)
    assert found.certificate == plain.certificate
    assert "--folds 10" in str(plain) and "--folds" not in str(found)
    assert "(an estimate, not proven)" in exactcone.report(found, "md").replace("\\", "")
    assert "an estimate" not in exactcone.report(found.certificate, "md")
    curve = exactcone.tradeoff(**options, folds=3)
    assert all(each.validation for each in curve) and "on new rows" in exactcone.report(curve, "md")


@pytest.mark.parametrize(("times", "is_stable"), [(5, False), (6, True)])
def test_a_metric_that_half_of_the_folds_choose_is_unstable(times, is_stable):
    found = exactcone.design(**table(5, height=30).options, explain="70%", folds=10)
    chosen = dict.fromkeys(found.metrics, 10) | {found.selected[0]: times}
    text = " ".join(
        str(replace(found, validation=replace(found.validation, chosen=chosen))).split()
    )
    assert ("in at least 6 of the folds" in text) == is_stable == ("is not stable" not in text)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"folds": 1}, "whole number from 2"),
        ({"folds": 10}, "cannot be above 9"),
        ({"folds": 2, "objective": "optimality"}, "does not promise"),
        ({"folds": 2, "metrics": exactcone.Ball(2)}, "these metrics have none"),
    ],
)
def test_what_cannot_be_split_is_refused(options, cause):
    with pytest.raises(InputError, match=cause):
        exactcone.design(**{"metrics": table(0).rows} | options)
