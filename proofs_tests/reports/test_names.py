"""Names from users' files stay text in every format."""

import copy
import re
import shutil
import subprocess
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st

import exactcone
from exactcone.documents import latex, markdown
from exactcone.documents.blocks import printable
from exactcone.documents.notation import name
from exactcone.reports.record import shell_word
from proofs_tests.reports.test_report import Page, compiled

NAMES = [
    "<script>x()</script>",
    "</text></svg><b>&lt;",
    '"><img src=x>',
    "a | b \\| c",
    "[link](x) ![i](y)",
    "``` `code` ~~~",
    "# **title** _x_",
    r"$\frac{1}{$ 5% #1 &^",
    r"\end{document}\\[",
    "{{ 7 * 7 }} {% if %}",
    "\x1b[2J\x07\u202eabc",
    "two\nlines\t\x00",
    "größe 中文 😀 עברית",
    "-- 1. ,, ?` www.x.y",
]
ACTING = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


@pytest.fixture(scope="module")
def audit():
    """The names stand for metrics, rows, the input and the producer."""
    width = len(NAMES)
    rows = [[(7 * i * i + 3 * i * j + j * j) % 31 for j in range(width)] for i in range(width)]
    found = exactcone.audit(rows, [1] * width, names=NAMES, repair=False)
    certificate = copy.deepcopy(found.certificate)
    certificate["problem"]["metrics"]["labels"] = NAMES[::-1]
    everything = " ".join(NAMES)
    source = {"name": everything, "sha256": everything, "options": {}}
    certificate["about"] |= {"producer": everything, "input": source}
    certificate["about"]["table"]["options"] = None
    return certificate


@pytest.fixture(scope="module")
def read_markdown():
    parser = pytest.importorskip("markdown_it").MarkdownIt().enable(["table", "strikethrough"])
    return lambda text: Page(parser.render(text))


def test_html_and_its_pictures(audit):
    html = exactcone.report(audit)
    page = Page(html)
    assert not page.tags & {"script", "b", "img"}
    assert not ACTING.search(html)
    svgs = re.findall("<svg.*?</svg>", html)
    drawn = " ".join(text for svg in svgs for text in ElementTree.fromstring(svg).itertext())
    assert len(svgs) == 4
    for each in map(printable, NAMES):
        assert ("details", each) in page.texts
        assert each in " ".join(drawn.split())


def test_markdown(audit, read_markdown):
    text = exactcone.report(audit, "md")
    page = read_markdown(text)
    assert not page.tags & {"script", "b", "img", "a", "em", "s", "ol", "blockquote"}
    assert not ACTING.search(text)
    assert {printable(each) for each in NAMES} <= {text for _, text in page.texts}


@given(st.text(" \\`*_[]()<>|&#~$!-+=.:;1a\n", min_size=1))
def test_markdown_reads_back_as_the_text(read_markdown, text):
    written = markdown.escape(text)
    page = read_markdown(f"{written}\n\n| {written} | b |\n|--|--|")
    assert page.tags <= {"p", "table", "thead", "tr", "th"}
    shown = [each for _, each in page.texts if each.strip()]
    assert shown == [each for each in (printable(text).strip(),) * 2 if each] + ["b"]


def test_the_terminal():
    text = repr(exactcone.audit([[0] * len(NAMES), range(-1, 13)], [1] * len(NAMES), names=NAMES))
    assert not ACTING.search(text)
    assert all(printable(each) in text for each in NAMES)


def test_a_name_cannot_close_its_own_quotes():
    assert name('a" + 5 "b') == """'a" + 5 "b'"""


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_latex(audit, tmp_path):
    alphabets = "".join(map(chr, [*range(0x500), *range(0x2000, 0x2300), 0xD800]))
    extra = f"{latex.escape(alphabets)}\n\n{latex.escape('~' * 20_000)}\n\\end{{document}}\n"
    log = compiled(
        exactcone.report(audit, "tex").removesuffix("\\end{document}\n") + extra, tmp_path
    )
    assert "Missing character" not in log
    if shutil.which("pdftotext"):
        text = subprocess.check_output(["pdftotext", "report.pdf", "-"], cwd=tmp_path, text=True)
        for each in filter(str.isascii, NAMES):
            assert printable(each).replace(" ", "") in "".join(text.split())


@pytest.mark.skipif(not shutil.which("bash"), reason="bash is not installed")
def test_the_shell_reads_a_file_name_back():
    files = ["a b", "it's", "$HOME `x` *", "a\n'b\\", "é\u202e1"]
    command = "printf '%s\\0' " + " ".join(map(shell_word, files))
    assert command.isprintable()
    assert subprocess.check_output(["bash", "-c", command]).decode().split("\0")[:-1] == files
