"""Results in a notebook: brief parts, frames, and loading a saved certificate."""

import copy
import json
import pickle
import sys
from dataclasses import asdict, fields, is_dataclass
from fractions import Fraction
from functools import cache
from math import inf
from pathlib import Path

import pytest

import exactcone
from exactcone.checker.kinds import KINDS
from exactcone.results.kinds import RESULTS
from exactcone.results.parts import Part

EXAMPLES = Path(__file__).parents[2] / "examples"
FROZEN = Path(__file__).parents[1] / "frozen"
MARKUP = "<b>\x1b[2J"
LONG = [[i, i * i % 101, i * 7 % 53] for i in range(300)]
CALLS = {
    "audit": lambda: exactcone.audit(EXAMPLES / "towns.csv", score_column="total", missing="drop"),
    "long audit": lambda: exactcone.audit(LONG, [1, -1, 1], names=[MARKUP, "metric", "name"]),
    "design": lambda: exactcone.design(EXAMPLES / "clinics.csv"),
    "designs": lambda: exactcone.design_all(EXAMPLES / "clinics.csv"),
    "tradeoff": lambda: exactcone.tradeoff(LONG[:30]),
    "positions": lambda: exactcone.positions(LONG[:40], leave_one_out=True),
    "incentives": lambda: exactcone.incentives(
        EXAMPLES / "stars.csv", EXAMPLES / "stars.formulas", score_column="stars"
    ),
    "recomputation": lambda: exactcone.recompute(
        EXAMPLES / "regions.csv", EXAMPLES / "regions.formulas"
    ),
    "ranks": lambda: exactcone.ranks([[1, t, t * t] for t in range(50)]),
    "decomposition": lambda: exactcone.Cone([[1, 0], [-1, 0], [1, 1]]).decompose(),
    "containment": lambda: exactcone.Cone([[1, 0], [1, 1]]).contains([3, 1]),
    "reduction": lambda: exactcone.reduce(exactcone.Polyhedron("H", [[0, 1], [1, -1], [2, -1]])),
    "conversion": lambda: exactcone.convert(
        exactcone.Polyhedron.from_points([[t, t * t] for t in range(50)], [[0, 1]])
    ),
}


@cache
def result(name):
    return CALLS[name]()


def parts(value):
    """Every dataclass, dict and tuple of tuples or dataclasses within a value's JSON."""
    if is_dataclass(value):
        inner = [getattr(value, f.name) for f in fields(value) if f.metadata.get("listed", True)]
    elif isinstance(value, tuple | dict):
        inner = list(value.values() if isinstance(value, dict) else value)[:2]
    else:
        return
    for each in inner:
        nested = isinstance(each, tuple) and each and not isinstance(each[0], str | int | Fraction)
        is_table = is_dataclass(value) and (isinstance(each, dict) or nested)
        if is_table or (is_dataclass(each) and not hasattr(each, "_as_text_")):
            yield each
        yield from parts(each)


@pytest.mark.parametrize("name", CALLS)
def test_every_part_prints_briefly_and_every_table_has_a_frame(name):
    found = [each for each in parts(result(name)) if not isinstance(each, exactcone.Result)]
    assert found
    for part in found:
        text, page = repr(part), part._repr_html_() or ""
        assert len(text) < 1600 and text.count("\n") < 20, text
        assert "\x1b" not in text + page and "<b>" not in page
        assert isinstance(part, Part) or len(part.to_frame()) > 0 or not part


def test_what_is_cut_is_counted():
    rows = result("positions").rows
    assert "Shown: 10 of 40 rows" in repr(rows) and "Shown: 10 of 40 rows" in rows._repr_html_()
    assert "Maple (2025)" in repr(result("audit").formula)
    assert "from_name='" in repr(result("audit").improvement).split("counterexample")[1][:60]
    assert "names repeat across" in repr(result("audit").input)


def test_tables_are_still_tuples_and_dicts():
    weights, falls = result("design").weights, result("audit").improvement.worst_falls
    for table, plain in (weights, tuple), (result("positions").rows, tuple), (falls, dict):
        assert isinstance(table, plain) and table == plain(table)
        for again in pickle.loads(pickle.dumps(table)), copy.deepcopy(table):
            assert again.to_frame().equals(table.to_frame())
    assert hash(weights) == hash(tuple(weights)) and repr(falls) == repr(dict(falls))
    assert asdict(result("audit").improvement)["worst_falls"] == falls


def test_frames_name_their_rows_and_columns():
    audit, design = result("audit"), result("design")
    assert audit.to_frame()["worst_falls"].to_dict() == audit.improvement.worst_falls
    assert audit.improvement.to_frame()["falls"].to_dict() == audit.improvement.falls
    assert audit.formula.to_frame().loc["health", "weight"] == Fraction(2, 5)
    assert audit.formula.misfits.to_frame().loc["Maple (2025)", "published"] == Fraction("61.2")
    assert result("long audit").to_frame().loc["metric", "weight in S1"] == -1
    assert result("long audit").weights.to_frame().loc["S1", "metric"] == -1
    assert tuple(design.to_frame().idxmax(axis="columns")) == design.selected
    assert design.multipliers.to_frame().loc["overall", "S4"] == design.multipliers[-1][3]
    assert result("designs").to_frame()["k"].tolist() == [each.k for each in result("designs")]
    assert result("tradeoff").to_frame()["max_drop: x2"][0] == result("tradeoff")[0].max_drop["x2"]
    assert result("ranks").to_frame()["k"].to_dict() == {"subset": 50, "generating": 50, "cone": 3}
    assert result("decomposition").rays.to_frame().loc[2].to_dict() == {"x1": 1, "x2": 1}
    assert result("containment").weights.to_frame().loc[0].to_dict() == {"row 1": 2, "row 2": 1}
    assert result("reduction").to_frame().loc["inequality 1"].to_dict() == {"constant": 1, "x1": -1}
    worst = {row.name: row.worst for row in result("positions").rows}
    for table in result("positions"), result("positions").rows:
        assert table.to_frame()["worst"].to_dict() == worst
    index = result("recomputation")
    assert index.formulas.to_frame().loc["people", "misfit_count"] == 1
    assert index.to_frame().loc["Hazelby", "people (result)"] == "does not add up"


def test_an_empty_table_has_its_columns():
    planet = next(each for each in result("recomputation").formulas if each.column == "planet")
    assert repr(planet.misfits) == "()" and "published" in planet.misfits.to_frame().columns


def test_a_frame_is_exact_unless_floats_are_asked_for():
    found = exactcone.audit([[0, 0], [1, 3], [3, 1]], ["1/3", 10**400], domain="hull")
    assert found.weights.to_frame().loc["S1"].tolist() == [Fraction(1, 3), 10**400]
    rounded = found.to_frame(floats=True)
    assert rounded["weight in S1"].tolist() == [1 / 3, inf] and rounded["worst_falls"].max() == inf
    design = exactcone.design(EXAMPLES / "clinics.csv", "optimality", "linear")
    assert exactcone.audit(EXAMPLES / "clinics.csv", design.to_frame()).weights == design.weights


def test_without_pandas_the_message_says_what_to_install(monkeypatch):
    found = result("design")
    monkeypatch.setitem(sys.modules, "pandas", None)
    with pytest.raises(ImportError, match="pip install pandas"):
        found.to_frame()


@pytest.mark.parametrize("name", CALLS)
def test_a_saved_result_loads_as_it_was(name, tmp_path):
    result(name).save(tmp_path / "saved.json")
    loaded = exactcone.load(tmp_path / "saved.json", work_limit=False)
    assert type(loaded) is type(result(name))
    assert loaded.to_json() | {"warnings": []} == result(name).to_json() | {"warnings": []}
    assert set(loaded.warnings) <= set(result(name).warnings)


def test_every_kind_and_version_loads():
    assert {result(name).certificate["kind"] for name in CALLS} == set(KINDS[max(KINDS)])
    first = map(json.loads, (FROZEN / "v1" / "certificates.jsonl").read_text().splitlines())
    second = json.loads((FROZEN / "v2" / "certificates.json").read_text()).values()
    for certificate in (*first, *second):
        loaded = exactcone.load(certificate, work_limit=False)
        assert isinstance(loaded, RESULTS[certificate["kind"]] | exactcone.Designs)
        assert loaded.certificate == certificate and repr(loaded) and loaded.to_json()
        assert not hasattr(loaded, "to_frame") or loaded.to_frame().columns.size


def test_loading_checks_the_proof_and_the_input():
    certificate = copy.deepcopy(result("audit").certificate)
    assert exactcone.load(certificate, input=EXAMPLES / "towns.csv").warnings
    with pytest.raises(exactcone.CertificateError, match="is not about"):
        exactcone.load(certificate, input=EXAMPLES / "clinics.csv")
    certificate["claims"]["compared"] += 1
    with pytest.raises(exactcone.CertificateError):
        exactcone.load(certificate)
