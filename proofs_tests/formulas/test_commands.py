"""``recompute`` and ``audit --formulas`` as commands, with their files and their reports."""

import csv
import re
from pathlib import Path

import pytest

import exactcone
from exactcone import CertificateError, InputError
from proofs_tests.cli.test_commands import run  # noqa: F401
from proofs_tests.formulas.tables import frame, said

REGIONS = ["regions.csv", "--formulas", "regions.formulas"]


def test_json_and_statuses(run):  # noqa: F811
    found = run("recompute", *REGIONS, "--json", status=1)
    people = found["formulas"][1]
    assert (found["verdict"], people["source"], people["inputs"], people["resolution"]) == (
        "fails",
        "stated",
        ["health", "schools"],
        "1/5",
    )
    (misfit,) = people["misfits"]
    assert misfit.items() >= {"row": 7, "published": "361/10", "low": "1321/20"}.items()
    assert "all 16 values" in run(
        "recompute", "regions.csv", "--formula", "planet = mean(air, water, forests)"
    )
    run("recompute", "regions.csv", "--formula", "planet = log(-air)", status=3)
    assert "--formula: 'plnet' is no" in run(
        "recompute", "regions.csv", "--formula", "plnet = air", status=2
    )


def test_saved_values_and_formulas(run):  # noqa: F811
    run("recompute", *REGIONS, "-o", "out.csv", "--save-formulas", "again.txt", status=1)
    rows = {row["row"]: row for row in csv.DictReader(Path("out.csv").read_text().splitlines())}
    keys = ("people", "people (computed)", "people (result)", "planet (result)")
    assert [rows["Hazelby"][key] for key in keys] == ["36.1", "66.1", "does not add up", "fits"]
    assert rows["Hazelby"]["place (result)"].startswith("not tested")
    again = run("recompute", "regions.csv", "--formulas", "again.txt", "--json", status=1)
    assert again == run("recompute", *REGIONS, "--json", status=1)
    assert run("recompute", *REGIONS, "-o", "-", status=1) == Path("out.csv").read_text()
    for flag in ("--save-formulas", "--certificate"):
        assert "regions.formulas" in run("recompute", *REGIONS, flag, "regions.formulas", status=2)
    assert Path("regions.formulas").read_text().startswith("# The method")


@pytest.mark.parametrize("ending", ["html", "md", "tex"])
def test_check_and_report(run, ending):  # noqa: F811
    run("recompute", *REGIONS, "--certificate", "c.json", status=1)
    assert "Its columns are those in" in run("check", "c.json", "--input", "regions.csv")
    run("report", "c.json", "--input", "regions.csv", "-o", f"r.{ending}")
    page = Path(f"r.{ending}").read_text()
    assert "1.1.2" in page and "1 of 16 misses" in page
    assert ("The index as a tree" in page) == (ending == "html")


def test_the_tree_of_a_wide_index_is_whole_and_drawn_in_parts():
    leaves = {f"g{g}": [f"g{g} q{q}" for q in range(24)] for g in range(12)}
    columns = [*(x for each in leaves.values() for x in each), *leaves, "total"]
    table = frame(
        ";".join([",".join(columns), *(",".join([x] * len(columns)) for x in ("1.1", "7.3"))])
    )
    table.loc[0, "g11 q3"] = "9.9"
    formulas = [f"{g} = mean('{g} *')" for g in leaves] + [f"total = mean({', '.join(leaves)})"]
    page = exactcone.report(exactcone.recompute(table, formula=formulas))
    assert all(f">{column}</td>" in page for column in columns)
    figures = re.findall(r"<figure>.*?</figure>", page, re.S)
    assert "Below g11" in figures[1] and max(each.count("0.3%") for each in figures) <= 50


TABLE = "name,year,a,t\nP,2020,1.5,1.5\nQ,2021,2.7,5.4\nR,2021,3.1,9.9\n"
LINES = ["t = a where year = 2020", "t = 2 * a where year > 2020"]


@pytest.mark.parametrize(
    ("old", "new", "part"),
    [
        ("3.1,", "3.2,", "values"),
        ("Q,", "S,", "names of the rows"),
        ("Q,2021", "Q,2020", "rows of a formula's condition"),
    ],
)
def test_a_certificate_is_about_its_own_file_only(tmp_path, old, new, part):
    (path := tmp_path / "t.csv").write_text(TABLE)
    (other := tmp_path / "other.csv").write_text(TABLE.replace(old, new))
    about = exactcone.recompute(path, formula=LINES).certificate["about"]
    forged = exactcone.recompute(other, formula=LINES).certificate | {"about": about}
    with pytest.raises(CertificateError, match=f"the {part} differ"):
        exactcone.check(forged, input=path, work_limit=False)


def test_a_certificate_cannot_compute_a_column_in_order_to_hide_it(tmp_path):
    (path := tmp_path / "t.csv").write_text("a,b,s,t\n1.1,2.3,7.4,6.8\n4.1,1.2,5.3,10.6\n")
    without = frame(path.read_text()).drop(columns="s")
    forged = exactcone.recompute(without, formula=["s = a + b", "t = 2 * s"]).certificate
    forged["problem"]["source"] = "found"
    with pytest.raises(CertificateError, match="it computes 's', which is a column"):
        exactcone.check(forged, input=path, work_limit=False)


def test_a_column_of_spreadsheet_errors_is_passed_over_and_said_to_be():
    found = exactcone.recompute(frame("a,b,e;1,2,#VALUE!;3,5,#VALUE!"))
    (warning,) = found.warnings
    assert warning.startswith("ignored column 'e', so it is not tested") and "#VALUE!" in warning


def test_rounding_that_the_file_does_not_show_is_named(tmp_path):
    (path := tmp_path / "t.csv").write_text(TABLE)
    for table in (path, frame(TABLE)):
        for rounding in (None, "a=0"):
            found = exactcone.recompute(table, formula=LINES, rounding=rounding)
            words = exactcone.check(found, input=path).statements[-1]
            assert ("The rounding that it takes for 'a' is not" in words) == bool(rounding)


def test_an_audit_takes_the_leaves_and_tests_every_level(run):  # noqa: F811
    command = ["audit", *REGIONS, "--score-column", "total", "--missing", "drop"]
    found = run(*command, "--json", "--objective", "formula", "--certificate", "c.json", status=1)
    assert found["metrics"] == ["health", "schools", "air", "water", "forests"]
    assert found["formulas"] == run("recompute", *REGIONS, "--json", status=1)["formulas"]
    assert found["input"]["rows"] == 15
    assert "match too" in " ".join(run("check", "c.json", "--input", "regions.csv").split())
    assert run(*command, status=1).startswith("2 of 63 values do not add up")
    assert run(*command, "--columns", "people,planet", "--json", status=1)["metrics"] == [
        "people",
        "planet",
    ]
    run(*command, "--objective", "formula", "--rounding", "people=31")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"select": "air"}, "goes with"),
        ({"score_column": "air"}, "no formula gives the score 'air'"),
        ({"score_column": "total", "rounding": "0.5"}, "give each half unit as NAME=T"),
    ],
)
def test_bad_uses_of_formulas_in_an_audit(options, message):
    with pytest.raises(InputError, match=message):
        exactcone.audit("examples/regions.csv", formulas="examples/regions.formulas", **options)


def ranked(ranks):
    rows = (f"N{i},{i}.5,{7 * i % 5}.5,{i + 7 * i % 5 * 0.1:.2f},{r}" for i, r in enumerate(ranks))
    return "\n".join(["name,a,b,total,Rank", *rows])


@pytest.mark.parametrize(
    ("ranks", "is_own"),
    [
        (range(24, 0, -1), True),
        (range(1, 25), True),
        (range(70, 0, -3), True),
        ([23, 24, *range(22, 0, -1)], True),
        ([i + (-1) ** (i + 1) * (i < 13) for i in range(24, 0, -1)], False),
        ([3, 2, 1], False),
    ],
)
def test_the_scores_own_rank_is_no_metric(tmp_path, ranks, is_own):
    (path := tmp_path / "t.csv").write_text(ranked(ranks))
    found = exactcone.audit(path, score_column="total")
    assert ("Rank" not in found.metrics) == is_own == ("The score's own rank" in said(found))
    assert "today's reader" not in exactcone.check(found, input=path).statements[-1]
    chosen = exactcone.audit(path, score_column="total", columns="a,Rank")
    assert chosen.metrics == ("a", "Rank")


@pytest.mark.parametrize(
    ("file", "options", "tested", "names"),
    [
        ("social_progress_2022.csv", {}, 845, []),
        (
            "gender_gap_2024.csv",
            {},
            146,
            ["Spain", "Slovakia", "Singapore", "Saudi Arabia", "Slovenia"],
        ),
        ("epi_2020.csv", {}, 1752, []),
        ("freedom_2013_2025.xlsx", {"sheet": "FIW13-25"}, 32_676, []),
        ("inform_2020.csv", {"missing_values": "x"}, 1719, []),
        ("hdi_2021.xlsx", {"where": "HDI rank>0"}, 191, []),
    ],
)
def test_published_indices(public_data, file, options, tested, names):
    path = public_data / file
    found = exactcone.recompute(path, path.with_suffix(".formulas"), **options)
    assert sum(each.tested for each in found.formulas) == tested
    misfits = [misfit for each in found.formulas for misfit in each.misfits]
    assert [(m.name, m.slight) for m in misfits] == [(x, t > 1) for t, x in enumerate(names)]
    assert "today's reader" not in exactcone.check(found, input=path).statements[-1]
