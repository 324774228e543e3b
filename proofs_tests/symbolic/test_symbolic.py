"""The symbolic pass accepts what the checker accepts, and on its own rejects what is false."""

import json
import re
from fractions import Fraction
from functools import cache

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import exactcone
from exactcone import Ball, CertificateError, Cone, Model, Polyhedron
from exactcone.checker.certificate import verify
from exactcone.checker.core.reading import Rejected
from exactcone.symbolic import prove

SQUARE = [[1, 1, 1], [1, -1, 1], [1, -1, -1], [1, 1, -1]]
WEDGE = [[1, 1, 0], [-2, -2, 0], [0, 1, 1], [1, 0, 3], [3, 2, 4], [0, 0, 0]]
TABLE = [[1, 2, 3], [2, 2, 4], [0, 5, 5], [7, 1, 8], [0, 1, 1]]
BUDGET = Model(
    ["a", "b", "cost", "sum"],
    ["sum = a + 2*b", "a + b <= cost", "cost <= 10", "a >= 0", "b >= 1"],
    lower_is_better=["cost"],
)
BOX = Model(["a", "b", "c"], ["0 <= a <= 1", "0 <= b <= 2", "0 <= c <= 1"])
QUADRANT = Model(["a", "b"], ["a >= 0", "b <= 1"])
DIAMOND = Polyhedron("V", [[1, 2, 0], [1, 0, 2], [1, -1, 0], [1, 0, -1]])
KITE = Model(["a", "b"], ["a + b <= 1", "a - b <= 1", "b - a <= 1", "a + b >= -1"])
TRIANGLE = Polyhedron(
    "H", [[0, 1, 0, 0], [0, 0, 1, 0], [1, -1, -1, 0], [2, -1, 0, 0], [0, 0, 0, 1]], [4]
)

CASES = {
    "ranks": lambda: exactcone.ranks([*SQUARE, [2, 0, 1]]),
    "ranks with lines": lambda: exactcone.ranks(WEDGE),
    "decomposition": lambda: Cone(WEDGE).decompose(),
    "inside": lambda: Cone(SQUARE).contains(["3/2", 0, 1]),
    "outside": lambda: Cone([*SQUARE, [0, 1, 0]]).equals(Cone(SQUARE)),
    "reduction": lambda: exactcone.reduce(TRIANGLE),
    "reduction of rays": lambda: exactcone.reduce(Polyhedron("V", [[0, *w] for w in WEDGE], [2])),
    "conflict": lambda: exactcone.reduce(Polyhedron("H", [[-2, 1], [5, 1], [2, -2]])),
    "to generators": lambda: exactcone.convert(TRIANGLE),
    "to inequalities": lambda: exactcone.convert(DIAMOND),
    "hull": lambda: exactcone.design(TABLE, "both", lower_is_better="x2"),
    "hull, linear": lambda: exactcone.design(BUDGET, restriction="linear", domain="hull"),
    "hull, no rise": lambda: exactcone.design(Model(["a", "b"], ["a + 2*b = 1"]), "both", "lm"),
    "ball": lambda: exactcone.design(Ball(2), "optimality"),
    "refutations": lambda: exactcone.design(BOX, "optimality"),
    "cases on points": lambda: exactcone.design(DIAMOND, "optimality"),
    "cases on constraints": lambda: exactcone.design(KITE, "optimality"),
    "tolerance": lambda: exactcone.design(BOX, restriction="linear", tolerance=1),
    "width": lambda: exactcone.design(
        [[0, 0, 0], [9, 0, 0], [0, 9, 0], [0, 0, 9]], restriction="linear", tolerance=1
    ),
    "tolerance on points": lambda: exactcone.design(TABLE, tolerance=4),
    "audit on hull": lambda: exactcone.audit(TABLE, [[1, 1, 0], [0, -2, 0]], domain="hull"),
    "audit, holds": lambda: exactcone.audit(TABLE, [[0, -1, 1], [0, 2, 0]], domain="hull"),
    "audit on convex": lambda: exactcone.audit(BUDGET, [[1, 0, 1, 0]]),
    "audit, unbounded": lambda: exactcone.audit(QUADRANT, [[1, 1]]),
    "audit on ball": lambda: exactcone.audit(Ball(2), [[2, -1]]),
    "audit, tolerance": lambda: exactcone.audit(DIAMOND, [[1, 1]], tolerance=1),
}
FINITE = {
    "design": lambda: exactcone.design(TABLE, "both", "linear", domain="finite"),
    "tolerance": lambda: exactcone.design(TABLE, domain="finite", tolerance=3),
    "audit": lambda: exactcone.audit(TABLE, [[-1, -1, 0]]),
    "published": lambda: exactcone.audit(TABLE, score_column="x3", lower_is_better="x1"),
}


@cache
def certificate(name):
    return CASES[name]().certificate


def flat(text):
    return " ".join(text.split())


def numbers(value, path=()):
    """The path of each rational."""
    if isinstance(value, dict | list):
        for key, each in value.items() if isinstance(value, dict) else enumerate(value):
            yield from numbers(each, (*path, key))
    elif isinstance(value, str) and re.fullmatch(r"-?[0-9/]+", value):
        yield path


def changed(original, path, change):
    result = holder = json.loads(json.dumps(original))
    for key in path[:-1]:
        holder = holder[key]
    holder[path[-1]] = change(holder[path[-1]])
    return result


def objection(check, value):
    try:
        check(value)
    except (CertificateError, Rejected) as error:
        return str(error)
    return None


@pytest.mark.parametrize("name", CASES)
def test_every_falsified_number_is_noticed(name):
    original = certificate(name)
    assert "No identity or sign failed" in prove(original)
    paths = [
        path
        for part in ("claims", "evidence")
        for path in numbers(original[part], (part,))
        if "witnesses" not in path and "packing" not in path
    ]
    caught = 0
    for i, path in enumerate(paths):
        step = (lambda x: str(Fraction(x) + 7)) if i % 2 else (lambda x: str(-Fraction(x) or -1))
        forged = changed(original, path, step)
        ours, theirs = objection(prove, forged), objection(verify, forged)
        caught += bool(ours)
        # The pass takes a determinant instead of a span's modular inverse, and leaves open
        # whether a converted row is redundant.
        exempt = re.search("inverse is wrong|irredundant|touches no", theirs or "")
        assert bool(ours) == bool(theirs) or exempt, path
    assert caught


@pytest.mark.parametrize(
    ("name", "path", "value", "reason"),
    [
        ("ranks", ("claims", "rank"), 2, "not the one claimed"),
        ("ranks", ("claims", "subset_lower_bound"), 5, "lower bound"),
        ("ranks", ("evidence", "frame", "span", "rows"), [0, 0, 1], "singular"),
        ("ranks", ("evidence", "cone"), [], "combination is missing"),
        ("decomposition", ("claims", "rays"), [2, 4], "not those claimed"),
        ("reduction", ("claims", "rows"), [0, 1, 4], "kept rows"),
        ("conflict", ("problem", "rows", 0, 0), "-1", "not an identity"),
        ("hull", ("problem", "set", "points", 4, 2), "2", "relation does not hold"),
        (
            "width",
            ("evidence", "designs", 0, "lower_bound", "proof", "inverse", 0, 0),
            "5",
            "inverse",
        ),
        ("width", ("claims", "designs", 0, "tolerance"), ["8", "8", "8"], "too short"),
        ("hull", ("claims", "dimension"), 3, "dimension"),
        ("hull, linear", ("claims", "designs", 0, "lower_bound"), 9, "lower bound"),
        (
            "cases on points",
            ("evidence", "designs", 0, "optimality", "tree"),
            [],
            "case is missing",
        ),
        ("audit on hull", ("claims", "improvement", "verdict"), "holds", "a metric falls"),
        ("audit on hull", ("claims", "restrictions", "selection"), True, "restrictions"),
    ],
)
def test_a_false_claim_is_rejected_with_its_reason(name, path, value, reason):
    with pytest.raises(CertificateError, match=f"symbolic check: .*{reason}"):
        prove(changed(certificate(name), path, lambda _: value))


@pytest.mark.parametrize("name", FINITE)
def test_scans_of_a_table_are_not_claimed(name):
    text = flat(prove(FINITE[name]().certificate))
    assert "Not shown here" in text
    assert "so improvement holds" not in text
    assert "so optimality" not in text


def test_a_counterexample_on_a_table_is_substituted():
    original = FINITE["audit"]().certificate
    pair = original["evidence"]["improvement"]["pair"]
    forged = changed(original, ("evidence", "improvement", "pair", "to"), lambda _: pair["from"])
    with pytest.raises(CertificateError, match="Improvement: the counterexample"):
        prove(forged)


def test_two_rows_that_are_comparable_give_no_bound():
    original = FINITE["design"]().certificate
    path = ("evidence", "designs", 0, "lower_bound", "proof")
    with pytest.raises(CertificateError, match="the two points are comparable"):
        prove(changed(original, path, lambda _: {"from": 0, "to": 1}))


rows = st.lists(st.lists(st.integers(-2, 2), min_size=3, max_size=3), min_size=1, max_size=5)


@settings(max_examples=settings().max_examples // 3)
@given(rows, rows, st.sampled_from(["hull", "convex", "finite"]), st.booleans())
def test_true_certificates_are_accepted(points, weights, domain, tolerant):
    options = {"domain": domain, "lower_is_better": "x2", "tolerance": 1 if tolerant else None}
    halfspaces = Polyhedron("H", points, range(tolerant))
    for result in (
        exactcone.ranks(points),
        exactcone.reduce(halfspaces),
        exactcone.convert(halfspaces),
        exactcone.design_all(points, **options),
        exactcone.audit(points, weights[:2], **options),
    ):
        assert "No identity or sign failed" in prove(result.certificate, orthonormal=True)
