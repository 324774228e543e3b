"""``help()`` is enough to use any public name, and its example runs as it stands."""

import doctest
import inspect
import re
import subprocess
import sys
from dataclasses import fields
from functools import cached_property
from pathlib import Path

import pytest

import exactcone
from exactcone import oracle
from exactcone.api.option_table import Options
from exactcone.results.tables import Tabular

NAMES = {name: getattr(home, name) for home in (exactcone, oracle) for name in home.__all__}


def members(kind):
    """A class's public members, but for those of the standard library and the results' ``of``."""
    for owner in kind.__mro__:
        for name, member in vars(owner).items() if "exactcone" in owner.__module__ else ():
            if not name.startswith("_") and not (name == "of" and is_result(kind)):
                yield f"{owner.__name__}.{name}", member, getattr(owner, name)


def is_result(subject):
    return isinstance(subject, type) and issubclass(subject, exactcone.Result)


MEMBERS = [each for kind in NAMES.values() if isinstance(kind, type) for each in members(kind)]
METHODS = {
    name: bound for name, _, bound in MEMBERS if inspect.isroutine(bound) and callable(bound)
}
SUBJECTS = NAMES | METHODS


def entries(subject, title):
    section = re.search(rf"^{title}:\n((?:    .*\n)+)", inspect.getdoc(subject) + "\n", re.M)
    return re.findall(r"^    (\w+): \S", section[1], re.M) if section else []


@pytest.mark.parametrize("name", SUBJECTS)
def test_help_lists_the_parameters_and_the_result(name):
    subject = SUBJECTS[name]
    if isinstance(subject, type) and issubclass(subject, Exception):
        assert "Example:" in subject.__doc__
    elif is_result(subject) or subject in (oracle.Case, oracle.Judgement, oracle.Verdict):
        attributes = {each.name for each in fields(subject) if not each.name.startswith("_")}
        if subject is not exactcone.Result and is_result(subject):
            attributes -= set(entries(exactcone.Result, "Attributes"))
        assert set(entries(subject, "Attributes")) == attributes
    else:
        signature = inspect.signature(subject)
        assert entries(subject, "Parameters") == [p for p in signature.parameters if p != "self"]
        if not isinstance(subject, type) and signature.return_annotation not in (None, "None"):
            assert "\nReturns:\n    " in inspect.getdoc(subject)


@pytest.mark.parametrize("name", SUBJECTS)
def test_the_example_runs_with_nothing_imported(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    example = doctest.DocTestParser().get_doctest(SUBJECTS[name].__doc__, {}, name, None, 0)
    failed, attempted = doctest.DocTestRunner().run(example)
    assert attempted and not failed


def test_every_property_is_described():
    properties = {n: m for n, m, _ in MEMBERS if isinstance(m, property | cached_property)}
    assert "Audit.verdict" in properties and Tabular.to_frame in METHODS.values()
    assert not [n for n, m in properties.items() if not m.__doc__ and n != "Description.rows"]


def test_the_signature_has_the_shared_keywords_and_their_true_defaults(tmp_path):
    assert Options.__optional_keys__ < inspect.signature(exactcone.audit).parameters.keys()
    table = tmp_path / "t.csv"
    table.write_text("a,b\n1,5\n4,3\n2,2\n")
    rows = [[1.5, 0.1], [4, 3], [2, 2]]
    for function in exactcone.design, exactcone.positions, exactcone.ranks:
        for given in table, rows:
            call = inspect.signature(function).bind(given)
            call.apply_defaults()
            assert function(**call.arguments).certificate == function(given).certificate


def test_a_type_checker_still_sees_keywords_and_results(tmp_path):
    program = tmp_path / "program.py"
    program.write_text(
        "import exactcone\n"
        "k: int = exactcone.design('t.csv', missing='drop').k\n"
        "exactcone.design('t.csv', missing='skip')\n"
        "exactcone.Hull('t.csv', mising='drop')\n"
        "text: str = exactcone.ranks([[1]]).rank\n"
        "exactcone.Cone.from_inequalities([[1]], time_limit='long')\n"
        "exactcone.tradeoff('t.csv', domain='finite', explain='80%', by='year')\n"
        "exactcone.tradeoff('t.csv', domain=1)\n"
    )
    command = [sys.executable, "-m", "mypy", program]
    ran = subprocess.run(command, cwd=Path(__file__).parents[2], capture_output=True, text=True)
    assert re.findall(r"py:(\d+): error", ran.stdout) == ["3", "4", "5", "6", "8"], ran.stdout
