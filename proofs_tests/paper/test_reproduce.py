"""The reproduction agrees with the paper, and notices when either side is changed."""

import json
import re
from functools import cache
from importlib import import_module
from pathlib import Path
from xml.etree import ElementTree

import pytest

import exactcone
from exactcone.cli.main import execute
from exactcone.paper import certified, errata, examples, published, reproduction, theorems
from exactcone.paper.certified import Ranks, Solver
from exactcone.paper.reproduction import ERRATA, SECTIONS

ROOT = Path(__file__).parents[2]


@cache
def computed(method):
    return reproduction.reproduce(method)


def agreement(section, solver=None):
    return [each.agrees for each in section(solver or Solver("exact"))]


@pytest.mark.parametrize("method", ["auto", "paper"])
@pytest.mark.parametrize("title", SECTIONS)
def test_results_agree(title, method):
    found = computed(method).sections[title]
    assert found
    assert [each.computed for each in found] == [each.published for each in found]


@pytest.mark.parametrize("method", ["auto", "paper"])
def test_errata_are_demonstrated(method):
    assert [each.demonstrated for each in computed(method).errata] == [True] * 8


def test_the_command(capsys):
    assert execute(["reproduce", "--json", "--method", "exact"]) == 0
    assert json.loads(capsys.readouterr().out) == computed("auto").to_json() | {"method": "exact"}


@pytest.fixture
def short(monkeypatch):
    monkeypatch.setattr(reproduction, "SECTIONS", {"Square": examples.square_cone})
    monkeypatch.setattr(reproduction, "ERRATA", [errata.sign_in_the_subspace])
    return monkeypatch


def test_the_saved_instances_are_those_of_the_saved_certificates(short, tmp_path, capsys):
    sections = {"Five planar cones": examples.planar_cones, "Two": examples.two_metrics}
    short.setattr(reproduction, "SECTIONS", sections | {"The square cone": examples.square_cone})
    assert execute(["reproduce", "--save", str(tmp_path / "paper")]) == 0
    saved = sorted(tmp_path.glob("paper/*/*.json"))
    assert f"saved {len(saved)} certificates" in capsys.readouterr().err
    for path in saved:
        (instance,) = {*path.parent.glob(path.stem + ".*")} - {path, path.with_suffix(".svg")}
        if "ranks" in path.name:
            assert exactcone.load(path).cone.k == exactcone.ranks(instance).cone.k
        if "design" in path.name:
            assert exactcone.load(path)[0].k == exactcone.design(instance).k
    pictures = [ElementTree.parse(path) for path in tmp_path.glob("paper/*/*.svg")]
    assert len(pictures) == 6
    assert execute(["reproduce", "--save", str(tmp_path / "paper")]) == 2
    assert "exists already" in capsys.readouterr().err


def test_a_mismatch_is_shown_and_exits_with_1(short, capsys):
    assert execute(["reproduce"]) == 0
    assert "MISMATCH" not in capsys.readouterr().out
    short.setitem(published.SQUARE_RANKS, "CR", 4)
    assert execute(["reproduce"]) == 1
    assert re.search(r"4, 4, 4, 3 +4, 4, 3, 3 +MISMATCH", capsys.readouterr().out)


def test_an_erratum_that_does_not_hold_is_a_mismatch(short, capsys):
    short.setattr(published, "ANTICORRELATED_NORMAL_OF_L", (1, 2))
    assert execute(["reproduce", "--json"]) == 1
    printed = json.loads(capsys.readouterr().out)
    assert (printed["reproduced"], printed["mismatches"]) == (False, 1)


@pytest.mark.parametrize(
    ("name", "value", "section"),
    [
        ("SQUARE_A", ((1, 0, 0, 0), (0, 1, 0, 0), (0, 0, 1, 0)), examples.square_cone),
        ("SQUARE_V", published.SQUARE_Z[:3], examples.square_cone),
        ("CHAINS", {2: ((0, 0), (1, 1), (2, 4))}, examples.empty_interior),
        ("BALLS", {"l1": ("d", "1", "1")}, theorems.balls),
        ("SUMMARY", published.SUMMARY | {"linear": ("CR", "1", "CR")}, theorems.summary_table),
    ],
)
def test_other_published_values_would_not_agree(monkeypatch, name, value, section):
    monkeypatch.setattr(published, name, value)
    assert not all(agreement(section))


class Wrong(Solver):
    """Answers that break every law of the paper."""

    def ranks(self, W):
        return Ranks(0, 1, 9, 5, 0)

    def encloses(self, V, W):
        return True

    def designs(self, *arguments):
        return [each._replace(lower_bound=0, dimension=0) for each in super().designs(*arguments)]

    def audit(self, *arguments):
        wrong = {"optimality": {"verdict": "fails"}, "restrictions": {"selection": True}}
        return super().audit(*arguments) | wrong


@pytest.mark.parametrize("title", SECTIONS)
def test_each_section_depends_on_the_solver(title):
    assert not all(agreement(SECTIONS[title], Wrong("exact")))


def test_errata_depend_on_the_solver():
    unmoved = [show for show in ERRATA if show(Wrong("exact")).demonstrated]
    # These two stand on an inner product, and on LP-1 for a cone that is indeed pointed.
    assert unmoved == [errata.sign_in_the_subspace, errata.zero_and_missing_rows]


def test_the_published_algorithms_are_run_and_checked(monkeypatch):
    monkeypatch.setattr(certified, "get_cr", lambda W: [*certified.get_cgr(W), W[0]])
    assert all(agreement(examples.planar_cones))
    with pytest.raises(RuntimeError, match="the checker rejects"):
        agreement(examples.planar_cones, Solver("paper"))


def test_the_nonnegative_rank_is_left_open_where_its_bounds_differ():
    W = examples.product(examples.circle(6), ((2, 2, 2), (1, 0, -1), (0, 1, 0)))
    assert theorems.nonnegative_rank(W, Solver("exact").ranks(W)) is None


def test_the_guide_names_real_functions_and_tests():
    guide = (ROOT / "docs" / "paper.md").read_text(encoding="utf-8")
    listed = import_module("exactcone.paper").__doc__
    functions = re.findall(r"`paper\.(\w+)\.(\w+)`", guide)
    functions += re.findall(r": +``(\w+)\.(\w+)``", " ".join(listed.split()))
    named = {
        getattr(import_module(f"exactcone.paper.{module}"), function)
        for module, function in functions
    }
    assert named >= {*SECTIONS.values(), *ERRATA}
    tests = re.findall(r"`(test_\w+)\.py::(\w+)`", guide)
    tests += [("test_algorithms", each) for each in re.findall(r"``(test_\w+)``", listed)]
    assert len(tests) > 10
    for module, function in tests:
        assert hasattr(import_module(f"proofs_tests.paper.{module}"), function), function
