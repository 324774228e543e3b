"""Certificates about an index's formulas that break one condition each."""

import copy
from functools import cache

import pytest
from hypothesis import given
from hypothesis import strategies as st

import exactcone
from exactcone.checker.certificate import verify
from exactcone.checker.core.reading import Rejected, Unreadable
from proofs_tests.checker.edits import GONE, altered, edited, nodes
from proofs_tests.formulas.tables import frame

TABLE = "name,g,a,b,p,t;" + ";".join(
    f"N{i},{'xy'[i % 2]},{i}.1,2.3,{i + 2 + 5 * (i == 1) + 9 * (i == 2)}.4,{2 * i + 4}.8"
    for i in range(6)
)
LINES = ["p = a + b", "t = 2 * twin where a > -1", "twin = mean(p: 1, round(p ^ 1, 2): 0)"]


@cache
def honest(kind):
    if kind == "recomputation":
        return exactcone.recompute(frame(TABLE), formula=LINES, by="g").certificate
    if kind == "tight":
        rows = (f"{i % 4},{i % 3},{i % 4 + i % 3 + (i == 1)}" for i in range(12))
        return exactcone.recompute(
            frame(";".join(["a,b,t", *rows])), formula="t = a + b"
        ).certificate
    table = "name,a,b,t;P,1,,4;Q,2,1,3;R,3,5,"
    options = {"missing": "pairwise", "lower_is_better": "t,b", "objective": "improvement"}
    return exactcone.audit(frame(table), score_column="t", **options).certificate


def forged(changes, kind="recomputation"):
    certificate = honest(kind)
    for path, value in changes.items():
        keys = [int(key) if key.isdigit() else key for key in path.split("/")]
        certificate = edited(certificate, keys, value)
    return certificate


def call(function, *arguments, weights=None):
    return {"function": function, "arguments": list(arguments), "weights": weights}


def number(text):
    return {"number": text}


A = {"name": "a"}
P, T = "claims/formulas/0", "claims/formulas/1"
TREE, WHERE = "problem/formulas/0/expression", "problem/formulas/1/where"
FORGERIES = [
    ({"evidence": {"x": 1}}, "exactly the keys"),
    ({"problem/labels/0": 1}, "expected strings"),
    ({"problem/columns/0/name": 1}, "expected strings"),
    ({"problem/columns/0/name": "b"}, "two columns have one name"),
    ({"problem/columns/0/values/0": 1}, "expected strings"),
    ({"problem/columns/0/values/0": GONE}, "a list of 6"),
    ({"problem/columns/0/half_units/1": "-1/20"}, "a half unit is negative"),
    ({"problem/blocks/0": 2}, "a list of 3"),
    ({"problem/groups/column": 1}, "expected strings"),
    ({"problem/source": "published"}, "expected one of"),
    ({"problem/columns": [], "problem/formulas": [], "claims/formulas": []}, "the table is empty"),
    (
        {
            "problem/labels": [],
            "problem/groups": None,
            "problem/blocks": None,
            "problem/columns": [{"name": "a", "values": [], "half_units": ["0"]}],
        },
        "the table is empty",
    ),
    ({"problem/formulas/0/name": 1}, "expected strings"),
    ({f"{WHERE}/text": None}, "expected strings"),
    ({"problem/formulas/1/name": "p"}, "a cell has two formulas"),
    ({TREE: {"name": "z"}}, "uses an unknown name"),
    ({"problem/formulas/1/expression": A}, "a computed name is never used"),
    ({TREE: {"name": "t"}}, "form a cycle"),
    ({TREE: call("eval", A)}, "expected one of"),
    ({TREE: call("log", A, A)}, "a list of 1"),
    ({TREE: call("max")}, "too few arguments"),
    ({TREE: call("band", A)}, "too few arguments"),
    ({TREE: call("max", A, weights=["1"])}, "expected null"),
    ({TREE: call("mean", A, A, weights=["2", "-1"])}, "not positive"),
    ({TREE: call("geomean", A, weights=["0"])}, "not positive"),
    ({TREE: call("^", A, A)}, "is no number"),
    ({TREE: call("^", A, number("101"))}, "out of range"),
    ({TREE: call("round", A, number("-101"))}, "out of range"),
    ({TREE: call("round", A, number("1/2"))}, "not whole"),
    ({TREE: call("log", A) | {"among": "a"}}, "log is not taken among some rows"),
    ({TREE: call("rank", A) | {"among": "twin"}}, "taken among no column"),
    ({TREE: call("quantile", A, number("3/2"))}, "out of range"),
    ({"claims/formulas/2": {}}, "expected null"),
    ({P: None}, "exactly the keys"),
    ({f"{P}/tested": 5}, "another number of rows is tested"),
    ({f"{P}/untested/gap": 1}, "other rows are untested"),
    ({f"{P}/resolution": "1/100"}, "the resolution is another"),
    ({f"{P}/resolution": None}, "the resolution is another"),
    ({f"{P}/count": 0, f"{P}/misfits": []}, "miscounted"),
    ({f"{P}/slight": 1}, "miscounted"),
    ({f"{P}/assuming_exact": 1}, "miscounted"),
    ({f"{P}/misfits/1": GONE}, "a list of 2"),
    ({f"{P}/misfits/0/row": 3}, "other rows miss by most"),
    ({f"{P}/misfits/0/low": "0"}, "a value is another"),
    ({f"{P}/misfits/0/slight": True}, "called slight wrongly"),
    ({f"{P}/misfits/0/assumes_exact": True}, "assumes otherwise"),
    ({f"{P}/misfits/0/explained_by": ["a"]}, "expected strings"),
    ({f"{P}/misfits/0/explained_by": "t"}, "the explanation is no input"),
    ({f"{P}/misfits/0/explained_by": "a"}, "does not explain"),
    ({f"{T}/misfits/0/explained_by": "twin"}, "does not explain"),
    # Wider rounding would make the named rows fit, and a correct row cannot be named.
    ({"problem/columns/2/half_units": ["99", "99"], f"{P}/resolution": "991/5"}, "miscounted"),
    ({"problem/columns/2/values/1": "17/5"}, "miscounted"),
]


def test_the_honest_ones_are_accepted():
    words = verify(honest("recomputation"))
    assert "not fitting the formula: 2 (largest misses: 'N2', 'N1')" in words[2]
    assert "on 6 rows that the certificate describes as 'a > -1'" in words[3]
    assert [
        m["explained_by"] for m in honest("recomputation")["claims"]["formulas"][1]["misfits"]
    ] == ["p", "p"]
    assert honest("audit")["problem"]["index"]["rows"] == [0, 1]


def test_no_row_is_named_under_a_found_formula():
    assert "'N2'" not in " ".join(verify(forged({"problem/source": "found"})))


@pytest.mark.parametrize(("changes", "reason"), FORGERIES, ids=lambda x: str(x)[:50])
def test_a_forged_recomputation(changes, reason):
    with pytest.raises(Rejected, match=reason):
        verify(forged(changes))


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({f"{P}/tight_rows": 11}, "other rows are tested tightly"),
        ({f"{P}/as_counts": False}, "other rows are tested tightly"),
        ({"problem/columns/0/tight_half_units": ["1/2"]}, "other rows are tested tightly"),
        ({"problem/columns/0/tight_half_units": ["-1"]}, "a half unit is negative"),
        ({"problem/columns/0/cell_half_units": ["-1"] * 12}, "a half unit is negative"),
        ({"problem/columns/0/cell_half_units": ["0"] * 12}, "the resolution is another"),
        ({"problem/columns/0/cell_half_units": ["0"]}, "a list of 12"),
        ({"problem/columns/2/scale": False}, "miscounted"),
        ({"problem/columns/2/levels": [1]}, "expected strings"),
        ({"problem/columns/2/scale": 1}, "true or false"),
        ({"version": 3}, "exactly the keys"),
    ],
    ids=lambda x: str(x)[:50],
)
def test_a_forged_tight_test(changes, reason):
    words = " ".join(verify(honest("tight")))
    assert "The tight reading takes 0 in 'a', 'b', 't'." in words
    assert "in the tight reading: 12; missing only in that: 1" in words
    with pytest.raises(Rejected, match=reason):
        verify(forged(changes, "tight"))


INDEX = "problem/index/problem"


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"claims/formulas": None}, "exactly the keys"),
        ({"problem/index": GONE}, "exactly the keys"),
        ({"evidence/formulas": {}}, "expected null"),
        ({"version": 2, "about/table/reading": GONE}, "exactly the keys"),
        ({"problem/index/rows": [1, 0]}, "the index has other rows"),
        ({f"{INDEX}/columns/0/values/1": "7"}, "a metric has other values"),
        ({f"{INDEX}/columns/1/values/0": "0"}, "a metric has other values"),
        ({f"{INDEX}/columns/1/values/1": "-1"}, "a metric has other values"),
        ({f"{INDEX}/columns/2/name": "u"}, "the score is not in the index"),
        ({f"{INDEX}/columns/2/values/0": "-4"}, "the score has other values"),
    ],
    ids=lambda x: str(x)[:50],
)
def test_an_index_of_another_table(changes, reason):
    with pytest.raises(Rejected, match=reason):
        verify(forged(changes, "audit"))


def test_an_index_needs_a_published_score():
    table = frame("name,a,b;P,1,2;Q,2,1")
    index = exactcone.recompute(table, formula="a = b").certificate
    audit = copy.deepcopy(exactcone.audit(table, [1, 1]).certificate)
    audit["problem"]["index"] = {"problem": index["problem"], "rows": None}
    audit["claims"]["formulas"] = index["claims"]["formulas"]
    with pytest.raises(Rejected, match="about a published score"):
        verify(audit)


def nested(depth, function, *others):
    tree = A
    for _ in range(depth):
        tree = call(function, tree, *others)
    return tree


@pytest.mark.parametrize(
    ("changes", "limit"),
    [
        ({TREE: nested(64, "max")}, "levels in a formula"),
        ({TREE: nested(3, "^", number("100"))}, "bits in a product"),
        ({TREE: call("^", nested(2, "^", number("70")), number("5/2"))}, "bits in a product"),
        ({"problem/places": 1001}, "decimal places"),
    ],
    ids=lambda x: x if isinstance(x, str) else "",
)
def test_limits(changes, limit):
    with pytest.raises(Unreadable, match=limit):
        verify(forged(changes))


@given(st.sampled_from(["recomputation", "audit"]), st.data())
def test_fuzz_an_accepted_change_still_reads_and_reports(kind, data):
    certificate = honest(kind)
    path, value = data.draw(st.sampled_from(list(nodes(certificate))))
    others = [part for _, part in nodes(certificate)]
    new = data.draw(st.sampled_from([*altered(value), None]) | st.sampled_from(others))
    changed = edited(certificate, path, new)
    try:
        statements = verify(changed)
    except (Rejected, Unreadable) as refusal:
        assert str(refusal)
    else:
        assert all(each.isprintable() for each in statements)
        assert "checked in exact arithmetic" in exactcone.report(changed, "md", work_limit=False)
