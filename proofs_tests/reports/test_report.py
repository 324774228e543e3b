"""What a report says, for every kind of certificate."""

import hashlib
import json
import re
import shlex
import shutil
import subprocess
import sys
from functools import cache
from html.parser import HTMLParser
from pathlib import Path

import pytest

import exactcone
from exactcone.documents.blocks import Lines, Paragraph, Table
from exactcone.documents.html import fragment
from exactcone.documents.shortening import shortened
from exactcone.reports.handover import FORMATS

EXAMPLES = Path(__file__).parents[2] / "examples"
CLINICS = EXAMPLES / "clinics.csv"
BUDGET = EXAMPLES / "budget.toml"
SQUARE = exactcone.Model(list("abcd"), ["a + c = b + d"])
ROWS = [[1, 5], [4, 3], [2, 2], [4, 1], [3, 4]]
QUADRANT = [[1, 0], [0, 1]]

# How to make each result, and something that only its report would say.
CASES = {
    "published": (
        lambda: exactcone.audit(CLINICS, score_column="overall", lower_is_better="readmissions"),
        "From Hazel to Larch no score falls, but safety falls by 21.",
    ),
    "hull": (
        lambda: exactcone.audit(
            CLINICS, EXAMPLES / "weights.csv", lower_is_better="readmissions", domain="hull"
        ),
        "Δoutcomes = 1/2 ΔS1",
    ),
    "convex": (
        lambda: exactcone.audit(BUDGET, [[1, 0, 0, 0], [0, 1, 2, 0]]),
        "S2 adds 2 × research and treatment.",
    ),
    "ball": (lambda: exactcone.audit(exactcone.Ball(3), [[1, 2, -1]]), "and subtracts x3."),
    "both fail": (lambda: exactcone.audit(ROWS, [1, 0]), "Nothing beats row 4 by the scores."),
    "holds": (lambda: exactcone.audit(ROWS, QUADRANT), "of the 20 ordered pairs"),
    "design": (lambda: exactcone.design(SQUARE, "both", "monotone"), "Why optimality holds"),
    "finite": (lambda: exactcone.design(ROWS, domain="finite"), "metrics that fall"),
    "constant": (lambda: exactcone.design([[1, 2], [1, 2]]), "There is no score at all."),
    "few rows": (lambda: exactcone.design([[1, 2, 7], [3, 1, 0]]), "may be accidents"),
    "tolerance": (
        lambda: exactcone.design(EXAMPLES / "schools.csv", tolerance="0.2"),
        "S1 is reading. It also helps to keep literacy and overall from falling.",
    ),
    "all": (lambda: exactcone.design_all(BUDGET), "Design 9: 3 scores (both, linear)"),
    "tradeoff": (lambda: exactcone.tradeoff(EXAMPLES / "schools.csv"), "of its range"),
    "ranks": (
        lambda: exactcone.ranks([[2, 0], [0, 3], [1, 1]]),
        "(row 3) = 1/2 (row 1) + 1/3 (row 2)",
    ),
    "origin": (lambda: exactcone.ranks([[0, 0]]), "The cone is the origin alone"),
    "decomposition": (
        lambda: exactcone.Cone([[2, 0], [-1, 0], [1, 1]]).decompose(),
        "1/2 (row 1) + (row 2) = 0",
    ),
    "inside": (lambda: exactcone.Cone(QUADRANT).contains([2, 3]), "2 (row 1) + 3 (row 2)"),
    "outside": (lambda: exactcone.Cone(QUADRANT).contains([2, -3]), "lies outside the cone"),
    "reduction": (lambda: exactcone.reduce(EXAMPLES / "triangle.ine"), "Kept 4 of 6 rows"),
    "empty": (
        lambda: exactcone.reduce(exactcone.Polyhedron("H", [[-4, 2], [-1, 1]], [1])),
        "1/2 (row 1) - (row 2) = -1",
    ),
    "conversion": (lambda: exactcone.convert(EXAMPLES / "triangle.ine"), "Why no row is missing"),
}


class Page(HTMLParser):
    """``texts`` holds each run of text, with the id of its section."""

    def __init__(self, html):
        super().__init__()
        self.tags, self.attributes, self.texts, self._section = set(), [], [], None
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.attributes += attributes
        if tag == "section":
            self._section = dict(attributes)["id"]

    def handle_data(self, data):
        self.texts.append((self._section, data))

    def text(self, section=None):
        return "".join(text for where, text in self.texts if section in (None, where))


@cache
def result(case):
    return CASES[case][0]()


@cache
def report(case, format="html"):
    return exactcone.report(result(case), format, saved_as="proof.json")


@pytest.mark.parametrize("case", CASES)
def test_every_kind_has_its_story_and_the_checkers_statements(case):
    page = Page(report(case))
    assert CASES[case][1] in page.text()
    for statement in exactcone.check(result(case)).statements:
        assert statement in page.text("proof")
    assert exactcone.__version__ in page.text("record")
    for format in FORMATS:
        assert "exactcone check proof.json" in report(case, format)


@pytest.mark.parametrize("case", CASES)
def test_html_is_self_contained_and_its_ids_are_distinct(case):
    page = Page(report(case))
    assert not page.tags & {"script", "link", "img", "image", "iframe", "a"}
    ids = [value for key, value in page.attributes if key == "id"]
    assert len(ids) == len(set(ids))
    targets = [value for key, value in page.attributes if key.endswith(("href", "src"))]
    targets += re.findall(r"url\((.*?)\)", report(case))
    assert set(targets) <= {f"#{each}" for each in ids}


def test_the_summary_has_verdict_domain_score_and_counterexample():
    summary = Page(report("published")).text("summary")
    for words in ("Improvement fails", "Optimality holds", "the 10 rows", "named overall"):
        assert words in summary
    assert "From Hazel to Larch no score falls, but safety falls by 21." in summary
    assert "safety9069-21worse" in Page(report("published")).text("details")
    assert " cone" not in summary


def test_a_cut_counterexample_keeps_the_metric_that_it_names():
    rows = [[1] * 30, [0] * 28 + [-5, 100]]
    page = Page(exactcone.report(exactcone.audit(rows, [[1] * 30, [0] * 30])))
    assert "x29 falls by 6" in page.text("summary")
    assert "x291-5-6worse" in page.text("summary")
    assert "Shown: 7 of 32 lines" in page.text("summary")
    assert "x301100+99better" in page.text("details")


def test_the_command_in_the_report_checks_the_certificate(tmp_path):
    data = tmp_path / "-it's $here.csv"
    shutil.copy(CLINICS, data)
    found = exactcone.design(data)
    (tmp_path / "my proof.json").write_text(json.dumps(found.certificate))
    record = Page(exactcone.report(tmp_path / "my proof.json")).text("record")
    assert hashlib.sha256(data.read_bytes()).hexdigest() in record
    assert "as the certificate records them" in record
    words = shlex.split(record.strip().splitlines()[-1])
    ran = subprocess.run([sys.executable, "-m", *words], cwd=tmp_path, capture_output=True)
    assert ran.returncode == 0
    assert hashlib.sha256(data.read_bytes()).hexdigest().encode() in ran.stdout


def test_an_unsaved_certificate_comes_with_advice():
    assert "--certificate certificate.json" in exactcone.report(result("ranks"), "md")
    assert "--certificate" not in report("ranks", "md")


def test_a_rejected_certificate_gets_no_report():
    forged = json.loads(json.dumps(result("published").certificate))
    forged["claims"]["improvement"]["verdict"] = "holds"
    with pytest.raises(exactcone.CertificateError):
        exactcone.report(forged)


def test_another_process_writes_the_same_bytes(tmp_path):
    (tmp_path / "proof.json").write_text(json.dumps(result("convex").certificate))
    (tmp_path / "matplotlibrc").write_text("font.size: 30\ntext.usetex: True\n")
    command = [sys.executable, "-m", "exactcone", "report", "proof.json", "-o", "out.html"]
    subprocess.run(command, cwd=tmp_path, check=True)
    assert (tmp_path / "out.html").read_bytes() == report("convex").encode()


def test_only_the_html_report_loads_matplotlib():
    code = (
        "import sys, exactcone; r = exactcone.ranks([[1, 0], [0, 1]]);"
        "exactcone.report(r, 'md'); exactcone.report(r, 'tex'); print('jinja2' in sys.modules);"
        "r._repr_html_(); print('matplotlib' in sys.modules);"
        "exactcone.report(r); print('matplotlib.pyplot' in sys.modules)"
    )
    ran = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert ran.stdout.split() == ["False"] * 3


def test_a_notebook_fragment_styles_only_itself():
    html = result("published")._repr_html_()
    (style,) = re.findall("<style>(.*)</style>", html, re.DOTALL)
    selectors = [s.strip() for rule in re.findall(r"([^{}]+)\{", style) for s in rule.split(",")]
    assert selectors and all(each.startswith(".exactcone") for each in selectors)
    assert "svg" not in Page(html).tags
    assert "<b>" in Page(fragment([Paragraph("<b>")])).text()


def test_every_cut_leaves_a_note():
    table, rows_note, lines = shortened(
        [Table(["n"], [[str(n)] for n in range(250)], [True]), Lines(["123456 + " * 1000])]
    )
    assert len(table.rows) == 100 and "150 more" in rows_note.text
    assert re.fullmatch(r"(123456 \+ )+(123456 )?… \[[\d,]+ more characters\]", lines.lines[0])


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_latex_compiles_and_stays_inside_the_margins(tmp_path):
    opening = report("published", "tex").partition(r"\begin{document}")[0]
    bodies = (
        report(case, "tex").partition(r"\begin{document}")[2].removesuffix("\\end{document}\n")
        for case in CASES
    )
    log = compiled(rf"{opening}\begin{{document}}{''.join(bodies)}\end{{document}}", tmp_path)
    assert r"Overfull \hbox" not in log


def compiled(document, folder):
    """The log of a run of pdflatex that must succeed."""
    (folder / "report.tex").write_text(document, encoding="ascii")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "report.tex"]
    ran = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
    assert ran.returncode == 0, ran.stdout[-2000:]
    return (folder / "report.log").read_text(errors="replace")
