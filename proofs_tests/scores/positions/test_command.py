"""``exactcone positions`` as it is used: its inputs, its words, its files and its refusals."""

import csv
import json
import re
from fractions import Fraction
from pathlib import Path

import openpyxl
import pytest

import exactcone
from exactcone import InputError
from exactcone.cli.main import execute
from proofs_tests.scores.positions.test_ranges import ends, related

CITIES = Path(__file__).parents[3] / "examples" / "cities.csv"
RECOVERED = {"score_column": "index", "lower_is_better": "crime"}
FLAGS = ["--score-column", "index", "--lower-is-better", "crime"]
CLOSE = [[9, 5], [6, 7], [2, 3]]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def written(text, name="t.csv"):
    Path(name).write_text(text, encoding="utf-8")
    return name


def words(found):
    return " ".join(str(found).split())


def test_json_and_the_certificate(capsys):
    assert execute(["positions", str(CITIES), *FLAGS, "--json", "--certificate", "c.json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert (found["weights"], found["vary"]) == (["3/10", "3/10", "1/5", "-1/5"], "1/4")
    assert found["exact"] is True and len(found["rows"]) == 20
    assert found["rows"][0]["name"] == "Aldmere"
    assert {"position", "best", "worst_bound", "best_weights"} < found["rows"][0].keys()
    checked = exactcone.check("c.json", input=CITIES, symbolic=True)
    assert checked.kind == "positions" and "does not cover" in checked.proof
    with pytest.raises(exactcone.CertificateError, match="differ"):
        exactcone.check(
            "c.json", input=written(CITIES.read_text().replace("Aldmere,", "Aldmere,1"))
        )


def test_stated_and_recovered_weights_give_the_same_ranges():
    weights = written("health,schools,jobs,crime\n30%,30%,20%,-20%\n")
    stated = exactcone.positions(CITIES, weights, columns="health,schools,jobs,crime")
    assert stated.rows == exactcone.positions(CITIES, **RECOVERED).rows


def test_a_published_score_of_which_less_is_better():
    rows = [[a, b, a + 2 * b] for a, b in related(12, 2)]
    found = exactcone.positions(rows, score_column="x3", lower_is_better="*")
    assert found.weights == (-1, -2)
    assert min(found.rows, key=lambda row: rows[row.row][2]).position == 1


def test_a_slip_in_the_published_score_is_named():
    lines = CITIES.read_text().splitlines()
    lines[3] = lines[3].rpartition(",")[0] + ",11.1"
    found = exactcone.positions(written("\n".join(lines)), **RECOVERED)
    assert found.rows == exactcone.positions(CITIES, **RECOVERED).rows
    assert "allowed for rounding in 1 row: Caldwick" in words(found)


def test_groups_are_ranked_apart():
    years = {year: related(8, 3, seed=year) for year in (2020, 2021)}
    lines = [f"N{i},{y},{a},{b},{c}" for y in years for i, (a, b, c) in enumerate(years[y])]
    file = written("\n".join(["name,year,a,b,c", *lines]))
    found = exactcone.positions(file, by="year")
    assert ends(found) == [end for y in years for end in ends(exactcone.positions(years[y]))]
    assert "first within their year" in words(found) and exactcone.check(found, input=file)
    assert exactcone.positions(file, by="year", rows="N3").rows == found.rows[3::8]
    assert exactcone.report(found).count("<svg") == 2


def with_gaps():
    """Bay is published second and Yew last, and each has a gap. Zed has no score."""
    lines = ["town,a,b,c,total", "Ash,90,81,81,84", "Bay,78,88,,83", "Yew,,1,3,2", "Zed,1,1,,"]
    for i, (a, b, c) in enumerate(related(18, 3)):
        lines.append(f"T{i},{a},{b},{c},{(a + b + c) / 3:.2f}")
    return written("\n".join(lines))


def test_who_can_come_first_is_said_with_who_was_left_out():
    file = with_gaps()
    found = exactcone.positions(file, score_column="total", missing="drop")
    assert words(found).startswith(
        "If the weights of a, b and c may each change by 25%, only Ash can come first of the rows "
        "ranked; but 3 rows "
        "were left out for gaps, among them Bay (published 2nd). The"
    )
    assert [(row.name, row.position) for row in found.left_out] == [("Bay", 2), ("Yew", 21)]
    assert exactcone.check(found, input=file)
    del found.certificate["problem"]["left_out"][0]
    with pytest.raises(exactcone.CertificateError, match="scores of the dropped rows differ"):
        exactcone.check(found.certificate, input=file)


def test_a_row_that_is_left_out_has_its_published_position_in_its_own_group():
    lines = [f"N{i},{2020 + i % 2},{a},{b},{a + b}" for i, (a, b) in enumerate(related(20, 2))]
    file = written("\n".join(["name,year,a,b,total", "X,2020,,0,-5", "Y,2021,,0,-9", *lines]))
    options = {"score_column": "total", "lower_is_better": "a,b,total", "missing": "drop"}
    found = exactcone.positions(file, by="year", **options)
    assert "left out for gaps: X (2020) (published 1st) and Y (2021) (published 1st)" in words(
        found
    )


def test_rows_with_gaps_are_ranked_and_the_headline_says_how():
    file = with_gaps()
    found = exactcone.positions(file, score_column="total", missing="pairwise")
    assert words(found).startswith(
        "If the weights of a, b and c may each change by 25%, and with the gaps of 2 rows held at "
        "the row's own "
        "score, 2 of the 21 rows can come first: Ash and Bay; but 1 row was left out for gaps."
    )
    statements = " ".join(exactcone.check(found, input=file).statements)
    assert "Gaps in 2 rows are held" in statements and "however they are filled" not in statements


def test_a_row_without_a_weighted_metric_is_left_out():
    file = written("name,a,b\nP,1,2\nQ,,5\nR,3,\n")
    found = exactcone.positions(file, [1, 0], missing="pairwise")
    assert [row.name for row in found.rows] == ["P", "R"] and exactcone.check(found, input=file)
    assert "1 row was left out" in words(found)


def test_leaving_one_out(capsys):
    file = written("name,a,b,c\nP,9,1,1\nQ,2,4,3\nR,3,2,2\nS,0,0,0\n")
    flags = ["--leave-one-out", "--json", "-o", "out.csv", "--report", "r.md"]
    assert execute(["positions", file, *flags]) == 0
    assert json.loads(capsys.readouterr().out)["rows"][0]["without"] == {"a": 3, "b": 1, "c": 1}
    header, first, *_ = Path("out.csv").read_text().splitlines()
    assert header.endswith('"without a","without b","without c"') and first.endswith(",3,1,1")
    report = re.sub(r"[ |]+", " ", Path("r.md").read_text())
    assert " 1 P a 3 " in report and " 4 S (none moves it) 4 " in report
    assert exactcone.positions(file).rows[0].without is None


def test_chosen_rows_keep_all_their_rivals():
    whole = exactcone.positions(CITIES, **RECOVERED)
    found = exactcone.positions(CITIES, rows=["Redfern,Ald*"], **RECOVERED)
    assert found.rows == (whole.rows[0], whole.rows[17])
    assert "1 of the 2 rows asked about can come first: Redfern." in words(found)


@pytest.mark.parametrize(
    ("rows", "options", "said"),
    [
        (CLOSE, {}, "2 of the 3 rows can come first: row 1 and row 2."),
        (CLOSE, {}, "1st at best and 2nd at worst. One other row can move as far."),
        (CLOSE, {"vary": "1%"}, "x1 and x2 may each change by 1%, only row 1 can come first"),
        (CLOSE, {"vary": 0}, "None of these weights change the position of any of the 3 rows."),
        (CLOSE, {"rows": "row 3"}, "row 3 cannot come first."),
        (CLOSE, {"rows": "row 2,row 3", "vary": 0.01}, "none of the 2 rows asked about can come"),
        (CLOSE, {"vary": "any"}, "Any weights are allowed"),
        (CLOSE, {}, "Only the weights were varied, and not the data"),
        ([[1, 2]], {}, "only row 1 can come first"),
        ([[0, 0], [0, 0]], {}, "2 of the 2 rows can come first"),
    ],
)
def test_words(rows, options, said):
    assert said in words(exactcone.positions(rows, **options))


def test_nothing_is_said_to_be_settled_that_is_not():
    certificate = exactcone.positions([[9, 5], [6, 7], [2, 3], [1, 1]]).certificate
    for claim in certificate["claims"]["rows"][2:]:
        claim["best_bound"] = 1
    report = exactcone.report(certificate, "md")
    assert "at least 2 of the 4 rows can come first" in report
    assert "not settled for row 3 and row 4" in report
    assert "The widest range found" in report and "depends most" not in report
    assert "exact for 2 of the 4 rows" in report and "1 to 4" in report
    assert "Orange is not settled" in exactcone.report(certificate)


def test_the_time_limit_has_its_exit_status(capsys):
    file = written("\n".join(["a,b,c,d", *(",".join(map(str, row)) for row in related(40, 4))]))
    assert execute(["positions", file, "--time-limit", "0"]) == 3
    assert "proven limits" in capsys.readouterr().out


def test_jobs_change_nothing():
    for jobs in "12":
        assert (
            execute(["positions", str(CITIES), *FLAGS, "--jobs", jobs, "--certificate", jobs]) == 0
        )
    assert Path("1").read_text() == Path("2").read_text()


def test_warnings_about_assumed_weights():
    rows, names = [[1, 500, 4], [2, 100, 3], [3, 900, 9]], ["rate", "income", "Total score"]
    found = exactcone.positions(rows, names=names)
    summary, scales = found.warnings
    assert '"Total score" may be a summary' in summary
    assert "income spans 800 and rate only 2" in scales
    assert "very different scales" in exactcone.report(found, "md")
    assert not exactcone.positions(rows, [1, 1, 1], names=names).warnings
    assert not exactcone.positions(CLOSE).warnings
    assert "share first place" in exactcone.positions([[1, 5], [2, 5]], vary="any").warnings[0]


@pytest.mark.parametrize("vary", ["10%", " 10 % ", "0.1", 0.1, Fraction(1, 10), "1/10"])
def test_ways_to_write_a_share(vary):
    assert exactcone.positions(CLOSE, vary=vary).vary == Fraction(1, 10)


CURVED = [[a, b, max(a, b) ** 2 + a] for a, b in related(30, 2)]


@pytest.mark.parametrize(
    ("metrics", "options", "cause"),
    [
        (CLOSE, {"vary": "100%"}, "below 100%"),
        (CLOSE, {"vary": "-1%"}, "at least 0%"),
        (CLOSE, {"vary": 25}, "write 25%"),
        (CLOSE, {"vary": "some"}, "a share such as"),
        (CLOSE, {"vary": "%"}, "a share such as"),
        (CLOSE, {"vary": None}, "a share such as"),
        (CLOSE, {"vary": "12.3456%"}, "two decimals"),
        (CLOSE, {"effort": 0}, "effort="),
        (CLOSE, {"rows": "row 9"}, "matches no name"),
        (CLOSE, {"rows": []}, "names no row"),
        (CLOSE, {"score": [0, 0]}, "all weights are zero"),
        (CLOSE, {"score": [[1, 0], [0, 1]]}, "one row of weights"),
        (CLOSE, {"score": [1, -1], "vary": "any"}, "lower_is_better="),
        (CLOSE, {"score": [1], "score_column": "x2"}, "not both"),
        (CLOSE, {"period": "x1"}, "does not apply"),
        (CLOSE, {"method": "paper"}, "no algorithm"),
        (exactcone.Ball(2), {}, "a table's rows"),
        (exactcone.Hull(CLOSE), {}, "a table's rows"),
        (CURVED, {"score_column": "x3"}, "does not look like a weighted sum"),
        (CURVED, {"score_column": "x2,x3"}, "one column"),
        (CURVED[:3], {"score_column": "x3"}, "cannot determine the weights"),
    ],
)
def test_refusals(metrics, options, cause):
    with pytest.raises(InputError, match=cause):
        exactcone.positions(metrics, **options)


NAMES = ["007", "=1+1", "@SUM(A1)", "-2+3", "Åland, 👩\u200d🔧", "1/2", "a_x0041_b", "#N/A"]


def awkward():
    with open("t.csv", "w", encoding="utf-8", newline="") as file:
        rows = ([name, *row] for name, row in zip(NAMES, related(8, 2), strict=True))
        csv.writer(file).writerows([["name", "=a", "b"], *rows])
    return ["positions", "t.csv", "--id", "name", "--vary", "1/3"]


def test_names_stay_text_in_csv(capsys):
    assert execute([*awkward(), "-o", "out.csv", "--json"]) == 0
    rows = json.loads(capsys.readouterr().out)["rows"]
    with open("out.csv", encoding="utf-8-sig", newline="") as file:
        header, *lines = csv.reader(file, quoting=csv.QUOTE_NONNUMERIC)
    assert header[:4] == ["name", "position", "best", "worst"] and header[6] == "best weight: =a"
    assert [line[0] for line in lines] == [re.sub("^(?=[-=@])", "'", name) for name in NAMES]
    for line, row in zip(lines, rows, strict=True):
        assert line[1:6] == [row[key] for key in header[1:6]]
        assert line[6:] == [float(Fraction(x)) for x in row["best_weights"] + row["worst_weights"]]
    assert execute([*awkward(), "-o", "-"]) == 0
    assert capsys.readouterr().out == Path("out.csv").read_text("utf-8-sig")


def test_names_stay_text_in_a_workbook():
    from python_calamine import CalamineWorkbook

    assert execute([*awkward(), "-o", "out.xlsx"]) == 0
    _, *lines = openpyxl.load_workbook("out.xlsx").active.rows
    assert {tuple(cell.data_type for cell in line) for line in lines} == {("s", *"n" * 9)}
    _, *lines = CalamineWorkbook.from_path("out.xlsx").get_sheet_by_index(0).to_python()
    assert [line[0] for line in lines] == NAMES


@pytest.mark.parametrize(
    "flags", [["t.csv"], ["out.txt"], ["-", "--json"], ["-", "--certificate", "-"], ["no/out.csv"]]
)
def test_an_output_that_cannot_be_is_refused(flags, capsys):
    command = awkward()
    before = Path("t.csv").read_bytes()
    assert execute([*command, "-o", *flags]) == 2
    assert not capsys.readouterr().out
    assert [(each.name, each.read_bytes()) for each in Path().iterdir()] == [("t.csv", before)]


def test_a_long_table_gets_an_overview_and_its_top():
    found = exactcone.positions(related(45, 2))
    page = exactcone.report(found)
    assert "The ranges of all 45 rows" in page and "The top 20" in page
    assert "The top 10" in words(found) and "\\section" in exactcone.report(found, "tex")


def said(found):
    return " ".join(str(found).split())


def test_what_is_said_of_chosen_rows_is_not_said_of_all():
    words = said(exactcone.positions(CITIES, rows="Quarrydown,Aldmere", **RECOVERED))
    assert "Of the 2 rows asked about, the position of Quarrydown depends most" in words


def test_a_difference_is_not_called_a_sum_with_equal_weights():
    assert "weights are equal" in said(exactcone.positions(CLOSE))
    assert "weights are equal" not in said(exactcone.positions(CLOSE, lower_is_better="x1"))


def test_a_recovered_sum_is_shown_with_its_miss_and_its_allowance():
    found = exactcone.positions(CITIES, **RECOVERED)
    miss, allowance = float(found.formula.worst_miss), float(found.formula.allowance)
    assert f"differ by up to {miss:g}, where {allowance:g} is allowed for rounding" in said(found)


def test_a_reports_summary_counts_the_rows_that_a_condition_left_out():
    found = exactcone.positions(CITIES, columns="health,jobs", where="city!=Aldmere")
    assert "where: 1 row." in exactcone.report(found, "md").partition("## Details")[0]
