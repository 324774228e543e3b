"""Ratings with stars, goalposts and ranks, and findings that a publisher can act on."""

import random
import shlex
from fractions import Fraction as Q

import pytest

import exactcone
from benchmarks.publishers import PUBLISHERS, judged
from exactcone.cli.main import execute
from proofs_tests.formulas.test_policy import averaged, off
from proofs_tests.formulas.test_search import drawn, found, frame, named, texts, with_places


def said(result):
    return " ".join(str(result).split())


def saved(tmp_path, rows, name="t.csv"):
    path = tmp_path / name
    table = frame(rows)
    (table.to_excel if name.endswith("xlsx") else table.to_csv)(path, index=False)
    return path


@pytest.mark.parametrize("kind", PUBLISHERS)
def test_an_honest_publisher_is_not_accused(kind):
    tables = [judged(kind, seed, (30, 80)) for seed in range(4)]
    assert not any(x.stated_fails or x.has_false_input or x.names_innocent for x in tables)
    assert any(each.has_total for each in tables)


def test_goalposts_are_found_and_the_clipped_column_is_the_result():
    rows = [
        {"points": 100 * min(max((row["a"] - 33) / 57, 0.0), 1.0), **row}
        for row in drawn(1, 80, "ab")
    ]
    assert texts(found(rows)) == ["points = 100 * scale(a, 33, 90)"]


def test_cut_points_are_found_for_declared_letters():
    rows = [{**row, "grade": "FCA"[(row["a"] >= 40) + (row["a"] >= 70)]} for row in drawn(2, 200)]
    assert texts(found(rows, levels="grade=F,C,A")) == ["grade = band(a, 40, 70)"]


def test_an_input_is_not_explained_by_its_score():
    rows = [
        {"score": 70 - row["a"] / 3.7 - row["b"] / 2.9 + row["c"] / 2.3, **row}
        for row in drawn(3, 80)
    ]
    for row in rows:
        row["c index"] = round(row.pop("c"))
    assert [each.column for each in found(rows).formulas] == ["score"]


def test_gaps_do_not_earn_a_column_a_place_in_a_formula():
    """Each part is weighted by a quarter, or by a third where a row lacks another part."""
    rows = []
    for i, row in enumerate(drawn(4, 300, "abcd")):
        if i % 5 == 0 or i % 47 == 1:
            row["d" if i % 5 else "b"] = None
        share = 1 / sum(x is not None for x in row.values())
        rows.append({**row, **{f"w{name}": x and share * x for name, x in row.items()}})
    assert not named(found(rows, 6))


def test_a_gap_in_a_column_that_is_no_input_excuses_nothing():
    rows = off(averaged(), {3: 4, 6: -4, 9: 4})
    rows = [{**row, "visas": None if i < 12 else i * 37 % 101} for i, row in enumerate(rows)]
    assert sorted(named(found(rows))) == [("total", f"r{i}") for i in (3, 6, 9)]


def test_an_excused_row_is_shown_on_request(tmp_path, capsys):
    rows = averaged()
    rows[7] |= {"a": 140.0, "total": (100 + rows[7]["b"] + rows[7]["c"]) / 3}
    result = exactcone.recompute(path := saved(tmp_path, rows))
    (excused,) = result.to_json()["formulas"][0]["excused"]
    assert (excused["name"], excused["reason"], excused["place"]) == ("r7", "cap", "line 9")
    assert not named(result) and "r7" not in said(result)
    execute(["recompute", str(path), "--full", "--report", str(tmp_path / "r.html")])
    assert "r7" in capsys.readouterr().out and "r7" in (tmp_path / "r.html").read_text()


@pytest.mark.parametrize(("name", "place"), [("t.csv", "line 6"), ("t.xlsx", "cell E6")])
def test_a_misfit_has_its_place_and_its_inputs(tmp_path, name, place):
    rows = [{"a": i, "b": 2 * i + 1, "c": i % 3, "total": 3 * i + 1 + i % 3} for i in range(9)]
    rows[4] |= {"c": None, "total": 90}
    path = saved(tmp_path, rows, name)
    result = exactcone.recompute(path, formula=["ab = a + b", "total = sum(ab, c)"], where="a>1")
    (misfit,) = result.formulas[0].misfits
    assert (misfit.place, misfit.inputs) == (place, {"a": Q(4), "b": Q(9), "c": None})
    assert f"For r4 ({place}), total is computed from no c, a = 4 and b = 9." in said(result)
    assert exactcone.load(result.certificate).formulas[0].misfits == (misfit,)
    result.certificate["problem"]["origin"]["numbers"][2] += 1
    with pytest.raises(exactcone.CertificateError, match="lines of the rows"):
        exactcone.check(result.certificate, input=path)


@pytest.mark.parametrize("is_wrong", [False, True])
def test_ranks_among_fewer_rows_are_pointed_out_only_if_they_all_fit(is_wrong):
    rows = drawn(5, 30, "a")
    with_places(rows[1:], "a")
    rows[0]["place"] = None
    rows[5]["place"] += 9 * is_wrong
    result = found(rows, formula="place = rank(a)")
    assert result.verdict == "fails"
    assert ("state place = rank(a, place)" in said(result)) != is_wrong


def test_a_total_without_a_formula_is_said_first():
    rows = [{**row, "total": max(row.values()) * row["a"] % 17} for row in drawn(6, 60)]
    result = found(with_places(rows, "total"))
    assert texts(result) == ["place = rank(total)"]
    assert said(result).startswith("No formula was found for total, so that is not tested.")
    beside = found([{**row, "other": i * 37 % 101} for i, row in enumerate(averaged())])
    assert "within rounding. That leaves out 1 column in no formula." in said(beside)


def test_the_ends_of_an_interval_are_no_metrics(tmp_path):
    rows = [
        {"score": row["a"], "low": row["a"] - row["b"] / 9, "high": row["a"] + row["b"] / 9, **row}
        for row in drawn(7, 40)
    ]
    path = saved(tmp_path, [{name: x for name, x in row.items() if name != "a"} for row in rows])
    with pytest.raises(exactcone.InputError, match="halfway between 'low' and 'high'"):
        exactcone.positions(path, score_column="score")
    audit = exactcone.audit(path, score_column="score")
    assert audit.metrics == ("b", "c") and exactcone.check(audit, input=path)


def test_ranks_are_no_metrics_unless_a_flag_names_them(tmp_path):
    path = saved(tmp_path, with_places(averaged(40), "a"))
    audit = exactcone.audit(path, score_column="total")
    assert audit.metrics == ("a", "b", "c") and exactcone.check(audit, input=path)
    assert "place" in exactcone.audit(path, score_column="total", lower_is_better="place").metrics


@pytest.mark.parametrize("inputs", ["abc", "abcdefghi"])
def test_an_audit_gives_the_command_for_the_leaves_alone(tmp_path, monkeypatch, capsys, inputs):
    monkeypatch.chdir(tmp_path)
    rows = [
        {**row, "total": sum(row.values()), "size": i * 37 % 101}
        for i, row in enumerate(drawn(8, 60, inputs))
    ]
    saved(tmp_path, rows)
    execute(["audit", "t.csv", "--score-column", "total", "--lower-is-better", "size,a"])
    lines = map(str.strip, capsys.readouterr().out.splitlines())
    commands = [shlex.split(line)[1:] for line in lines if line.startswith("exactcone ")]
    for arguments in commands:
        assert execute(arguments) < 2
    assert f"Columns used: {', '.join(inputs)}" in " ".join(capsys.readouterr().out.split())


def rated(wrong, height=150):
    """Stars that rise with three ratings, but for some good rows that have one star."""
    draw = random.Random(9)
    rows = [{name: draw.randint(1, 9) for name in "abc"} for _ in range(height)]
    rows[:wrong] = [dict.fromkeys("abc", 9) for _ in range(wrong)]
    return [{**row, "stars": 1 if i < wrong else min(row.values())} for i, row in enumerate(rows)]


@pytest.mark.parametrize(("wrong", "involved"), [(1, 1), (3, 3), (8, 0)])
def test_the_few_rows_that_are_in_most_inversions_are_named(wrong, involved):
    audit = exactcone.audit(frame(rated(wrong)), score_column="stars")
    assert audit.monotonicity.involved == tuple(f"r{i}" for i in range(involved))
    assert audit.monotonicity.involving == audit.monotonicity.inversions * bool(involved)
    assert ("All of them involve r0" in said(audit)) == bool(involved)


def test_no_row_stands_out_among_a_few_inversions():
    audit = exactcone.audit(frame(rated(1, 5)), score_column="stars")
    assert audit.monotonicity.inversions and not audit.monotonicity.involved


def test_two_nursing_homes(public_data):
    path = public_data / "nursing_homes.csv"
    (test,) = exactcone.recompute(path, path.with_suffix(".formulas")).formulas
    assert test.tested == 15_513
    assert [(x.published, x.low, x.slight) for x in test.misfits] == [(3, 5, False)] * 2
    metrics = "survey_rating,quality_rating,staffing_rating"
    audit = exactcone.audit(path, score_column="overall_rating", columns=metrics, missing="drop")
    assert (len(audit.monotonicity.involved), audit.monotonicity.involving) == (2, 6372)


def test_floridas_letters(public_data):
    path = public_data / "florida_2019.xls"
    options = {"levels": "Grade 2019=F,D,C,B,A", "missing_values": "I"}
    assert exactcone.recompute(path, path.with_suffix(".formulas"), **options).verdict == "holds"
    letters = "'Grade 2019' = band('Percent of Total Possible Points', 32, 41, 54, 62)"
    result = exactcone.recompute(path, **options)
    assert letters in texts(result) and result.verdict == "holds"


def test_the_sustainable_development_goals(public_data):
    result = exactcone.recompute(public_data / "sdg_2019.xlsx", sheet="SDR2019 Data")
    inputs = {each.column: each.inputs for each in result.formulas}
    for goal in range(1, 18):
        assert all(
            x.startswith(f"Normalized Score sdg{goal}_") for x in inputs[f"Goal {goal} Score"]
        )
    assert sum(column.startswith("Normalized") for column in inputs) >= 80
    assert all("Score" in column or "Rank" in column for column in inputs)
    assert result.verdict == "holds"


def test_a_part_that_few_rows_have_is_found_in_a_mean():
    rows = drawn(10, 400, "abcde")
    for i, row in enumerate(rows):
        row["d"], row["e"] = (row[x] if i % 7 == t else None for t, x in enumerate("de"))
        present = [x for x in row.values() if x is not None]
        row["total"] = sum(present) / len(present)
    assert texts(found(rows)) == ["total = mean(a, b, c, d, e)"]
