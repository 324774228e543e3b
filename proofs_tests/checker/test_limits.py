"""Short text that stands for much work is refused, and long numbers work."""

import json
from fractions import Fraction

import pytest

import exactcone
from exactcone.checker import certificate as envelope
from exactcone.checker.certificate import parse, verify
from exactcone.checker.cones.span import check_span
from exactcone.checker.core import reading as read
from exactcone.checker.core.arithmetic import Columns, collect, common
from exactcone.checker.core.hitting import check_hitting_bound
from exactcone.checker.core.reading import Rejected, Unreadable
from exactcone.checker.scores.domain import Domain
from exactcone.checker.scores.given import read_score
from proofs_tests.checker.corpus import CORPUS, forged
from proofs_tests.checker.handmade import ball, metrics, score, span, table


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (b"[" * 200_000, "nested too deeply"),
        (b'{"a":' * 200_000, "nested too deeply"),
        (b"1" * 5_000, "number is too long"),
        (b'{"a": 1, "a": 2}', "same key twice"),
        (b'"\xff"', "not Unicode"),
        (b"", "line 1, column 1"),
        (b"[]", "not an exactcone certificate"),
        (b'{"format": "exactcone-certificate", "version": true}', "format version from 1 to 4"),
        (b'{"format": "exactcone-certificate", "version": 5}', "format version from 1 to 4"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_what_is_no_certificate_is_not_judged(data, reason):
    with pytest.raises(Unreadable, match=reason):
        verify(parse(data))


def test_an_exponent_is_no_number():
    with pytest.raises(Rejected, match="integers written in decimal"):
        verify(forged("inside", {"problem/rows/0/0": "1e999999999"}))


REAL = {
    "digits": lambda: read.integers(["1" * (read.MAX_DIGITS + 1)]),
    "columns": lambda: verify(forged("inside", {"problem/columns": 2**62})),
    "nodes": lambda: read.tree([None] * (read.MAX_TREE_NODES + 1)),
    "derived table": lambda: ball(5_000).varying,
    "bits": lambda: common([1] * 10**6, list(range(1, 10**4)) + [1] * (10**6 - 10**4 + 1)),
}


@pytest.mark.parametrize("what", REAL)
def test_the_stated_limits(what):
    with pytest.raises(Unreadable, match=f"past the limit of .*{what}"):
        REAL[what]()


def with_a_gap():
    problem = metrics("finite", 2, {"points": [["0", "0"], ["0", None]], "rays": []})
    problem |= {"groups": None, "periods": None}
    return Domain(problem, None, 2, rows_suffice=True, gaps_allowed=True)


LONG = 2**2_000
LOWERED = {
    "the file": lambda: parse(b" " * 2_000 + b"0"),
    "a common denominator": lambda: common([1] * 4, [LONG, 1, 1, 1]),
    "vectors together": lambda: collect([[2**900], [2**900]]),
    "a product": lambda: Columns([[1, 1]], 2).times([LONG]),
    "relations": lambda: check_span(span([0], [0], [[1]], [[0]]), [(1, 0), (LONG, 0)], 2),
    "a basis": lambda: ball(2).varying,
    "unit rows": lambda: score(table([[0, 0]])).with_metrics([0, 1]),
    "scores of rows": lambda: score(table([[0], [1]]), [1], [2]).order,
    "long scores": lambda: score(table([[1]]), [2**600], [2**600]).order,
    "scores of rows with gaps": lambda: read_score({"weights": [["1", "1"]] * 2}, with_a_gap()),
    "clauses": lambda: check_hitting_bound(
        {"witnesses": [[0, 1, 2, 3]], "tree": [{"packing": {"0": "1"}}]}, 1, 4, set
    ),
    "tight rows": lambda: verify(
        forged("to H", {"problem/rows": CORPUS["to H"]["problem"]["rows"] * 2})
    ),
}


@pytest.mark.parametrize("what", LOWERED)
def test_each_expansion_counts_against_a_limit(monkeypatch, what):
    LOWERED[what]()
    monkeypatch.setattr(envelope, "MAX_BYTES", 1_000)
    monkeypatch.setattr(read, "MAX_MATRIX_BITS", 1_000)
    monkeypatch.setattr(read, "MAX_DERIVED_ENTRIES", 3)
    with pytest.raises(Unreadable, match="past the limit"):
        LOWERED[what]()


def test_a_deep_tree_needs_no_recursion():
    depth = 5_000
    tree = [{"branch": i} for i in range(depth)] + [{"packing": {}}] * depth
    with pytest.raises(Rejected, match="leaves a case open"):
        check_hitting_bound({"witnesses": [], "tree": tree}, 0, depth, set)


def test_numbers_of_more_than_4300_digits_survive_a_round_trip():
    long = Fraction(10**5_000 + 1, 3)
    found = exactcone.audit([[long, 0], [0, 1]], [0, 1], repair=False)
    statements = verify(parse(json.dumps(found.certificate).encode()))
    assert f"the largest fall is 1{'0' * 4_999}1/3 for 'x1'" in " ".join(statements)
    assert read.integers([f"-1{'0' * 9_000}7"]) == [-(10**9_001) - 7]
