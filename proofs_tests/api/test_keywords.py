"""In Python, errors and warnings name keywords. The command and the certificate keep flags."""

import ast
import json
import pickle
import re
from pathlib import Path

import pytest

import exactcone
from exactcone import oracle
from exactcone.api.public import spellings
from exactcone.cli.main import execute
from exactcone.documents.messages import Message, for_python
from exactcone.results.old_warnings import message_in

TABLE = "town,year,a,b\nAsh,2020,1,5\nElm,2020,4,3\nAsh,2021,2,2\nElm,2021,7,9\n"
PLAIN_FLAG = re.compile(r"(?<![\w{-])--[a-z]")
OPTION_IN_TEMPLATE = re.compile(r"\{--([a-z-]+)")


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "t.csv").write_text(TABLE)
    (tmp_path / "gaps.csv").write_text(TABLE.replace("4,3", "4,"))
    return tmp_path


@pytest.mark.parametrize(
    ("message", "expected"),
    [
        ("use --missing drop; or --columns.", 'use missing="drop"; or columns=.'),
        ("--where leaves it out", "where= leaves it out"),
        ("with --where Year=1, or --by", 'with where="Year=1", or by='),
        ("--where 'a>0' --where 'b!=x y' does", 'where=["a>0", "b!=x y"] does'),
        ("--missing-value x --missing-value=-x- --missing-value -999",
         'missing_values=["x", "-x-", "-999"]'),
        ("--long a,b --id Town makes a metric", 'long="a,b", id="Town" makes a metric'),
        ("--id names a column", "id= names a column"),
        ("a row's gap (see --by), in the rows' order", "a row's gap (see by=), in the rows' order"),
        ("""column "it's --by" and 'a \\' --id'; --id""",
         """column "it's --by" and 'a \\' --id'; id="""),
        ("a--by.csv, --by.csv, x/--by, --byte", "a--by.csv, --by.csv, x/--by, --byte"),
    ],
)  # fmt: skip
def test_the_options_in_the_warnings_of_old_certificates_are_found(message, expected):
    found = message_in(message, [])
    assert found == message and for_python(found, spellings()) == expected


@pytest.mark.parametrize(
    ("template", "expected"),
    [
        ("use {--missing drop}; or {--score-column}.", 'use missing="drop"; or score_column=.'),
        ("{--where 'a>0'} {--where 'b=x y'} does", 'where=["a>0", "b=x y"] does'),
        ("{--missing-value -x-}", 'missing_values="-x-"'),
        ("use {--method auto or exact}", 'use method="auto" or "exact"'),
        ("{--rounding}: no number", "rounding: no number"),
        ("the other is at {--formula} 2. Give", "the other is at formula 2. Give"),
        ("{--no-repair}, {--leave-one-out}", "repair=False, leave_one_out=True"),
        ("without {--all} or {--tradeoff}", "without design_all() or tradeoff()"),
        ("{--columns '--by'} is not --id", 'columns="--by" is not --id'),
        ("{--of-a-later-release 3} helps", "--of-a-later-release 3 helps"),
    ],
)
def test_the_wording_for_python(template, expected):
    message = Message(template)
    worded = for_python(message, spellings())
    assert worded == expected and worded.original == message


def texts_in_the_source():
    """The sentences in the layers that write errors and warnings, without the docstrings."""
    for layer in "api", "formats", "scores", "formulas", "cones":
        for path in (Path(exactcone.__file__).parent / layer).rglob("*.py"):
            nodes = list(ast.walk(ast.parse(path.read_text("utf-8"))))
            docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
            texts = [n.value for n in nodes if isinstance(n, ast.Constant) and n not in docstrings]
            yield from (each for each in texts if isinstance(each, str) and " " in each)


def test_messages_hold_their_options_as_data_and_each_has_a_keyword():
    texts = list(texts_in_the_source())
    assert [text for text in texts if PLAIN_FLAG.search(text)] == []
    flags = {flag for text in texts for flag in OPTION_IN_TEMPLATE.findall(text)}
    assert len(flags) > 25 and flags <= spellings().keys()


def test_an_error_names_keywords_in_python_and_flags_in_the_command(folder, capsys):
    assert execute(["design", "gaps.csv"]) == 2
    assert "--missing drop" in capsys.readouterr().err
    with pytest.raises(exactcone.InputError, match='missing="drop"') as caught:
        exactcone.design("gaps.csv")
    assert "--" not in str(caught.value) == str(pickle.loads(pickle.dumps(caught.value)))
    with pytest.raises(exactcone.InputError, match=r"choose one with task=$"):
        oracle.judge(print, [oracle.Case.of([[1]]), oracle.Case.of([[1]], task="facets")])


def test_warnings_name_keywords_but_the_certificate_and_the_json_are_the_commands(folder, capsys):
    found = exactcone.audit("t.csv", select="a")
    assert any('period="year" follows' in warning for warning in found.warnings)
    assert found.input.alerts and set(found.input.alerts) <= set(found.warnings)
    execute(["audit", "t.csv", "--select", "a", "--certificate", "command.json", "--json"])
    printed = capsys.readouterr()
    assert "--period 'year' follows" in printed.err
    assert pickle.loads(pickle.dumps(found)).to_json() == json.loads(printed.out)
    found.save("python.json")
    assert (folder / "python.json").read_bytes() == (folder / "command.json").read_bytes()
    for again in exactcone.load("command.json"), exactcone.check("command.json", input="t.csv"):
        assert again.warnings and "--" not in "".join(again.warnings)


def test_the_advice_can_be_pasted_into_the_call(folder):
    rows = "".join(f"T{i},{i},{i * i % 7}\n" for i in range(20))
    (folder / "x.csv").write_text(f"town,a,b\n{rows}Ash,x,1\nElm,k A,2\n")
    with pytest.raises(exactcone.InputError) as caught:
        exactcone.design("x.csv", missing="drop")
    advice = str(caught.value).rpartition(" give ")[2]
    assert exactcone.design("x.csv", missing="drop", **eval(f"dict({advice})")).input.dropped == 2


@pytest.mark.parametrize(
    "name", ["old --by year.csv", "the '90s.csv", "--missing drop.csv", "--by"]
)
@pytest.mark.parametrize("wrap", [str, Path, exactcone.Hull, lambda name: [name]])
def test_a_files_name_and_a_columns_stay_as_they_are(folder, name, wrap):
    (folder / name).write_text("town,--id,b\nAsh,1,5\nElm,,3\nYew,2,2\n")
    with pytest.raises(exactcone.InputError) as caught:
        exactcone.design(wrap(name))
    message = str(caught.value)
    assert message.startswith(name) and "'--id'" in message and 'missing="drop" leaves' in message


def test_the_names_of_recorded_files_stay_as_they_are(folder):
    names = ["old --by year.csv", "new --by year.csv"]
    for year, name in enumerate(names):
        (folder / name).write_text(f"A title\n\ntown,a,b\nAsh,1,{year}\nElm,4,3\nYew,2,2\n")
    found = exactcone.design_all(names)
    assert 'period="file"' in found[0].input.alerts[0]
    for each in found, exactcone.load(found.certificate):
        assert all(name in " ".join(each.warnings) for name in names)
