"""Forged certificates of positions under an index's formula. Each breaks one condition."""

from fractions import Fraction
from functools import cache

import pandas as pd
import pytest

import exactcone
from exactcone.checker.certificate import verify
from exactcone.checker.core.reading import Rejected, Unreadable
from exactcone.checker.formulas.limits import MAX_PLACES
from proofs_tests.checker.test_positions import LOOSE, added, changed, recovered

TABLE = pd.DataFrame(
    {"a": [2, 4, 8, 0], "b": [9, 5, None, 3], "g": list("xxxy"), "total": [4, 4, 8, 0]},
    dtype=object,
)
TOP, POINTS, LOGS = "problem/top/", "problem/metrics/set/points/", "evidence/logarithms"


@cache
def honest(formula="mean(a, b)", **options):
    found = exactcone.positions(
        TABLE, score_column="total", formula=f"total = {formula}", **options
    )
    return found.certificate


def with_the_formula_of(other, certificate=None):
    """An honest recomputation, which has nothing to do with the metrics and their weights."""
    other = exactcone.recompute(TABLE, formula=other).certificate
    changes = {TOP + "index": other["problem"], "claims/formulas": other["claims"]["formulas"]}
    return changed(certificate or honest(), changes)


def product(**changes):
    return changed(honest("geomean(a, b)"), changes)


def a_logarithm_off_by(error):
    logarithm = Fraction(product()["evidence"]["logarithms"]["values"][0][1])
    return product(**{LOGS + "/values/0/1": str(logarithm + error)})


def more_logarithms(pair):
    return product(**{LOGS + "/values": [*product()["evidence"]["logarithms"]["values"], pair]})


def with_any_weights():
    changes = {"problem/vary": "any", "evidence/units": ["1", "1"]}
    return changed(honest("geomean(a, b)", vary=0), changes)


FORGED = {
    "tests without an index": (lambda: added(LOOSE, "claims", formulas=[]), "exactly the keys"),
    "a recovered formula too": (
        lambda: added(recovered(), "problem", top=honest()["problem"]["top"]),
        "expected null",
    ),
    "a false test": (lambda: changed(honest(), {"claims/formulas/0/tested": 1}), "rows is tested"),
    "no column": (lambda: changed(honest(), {TOP + "column": "c"}), "expected one of"),
    "a column without a formula": (
        lambda: changed(honest(), {TOP + "column": "a"}),
        "no one formula for all rows",
    ),
    "a formula for some rows": (
        lambda: with_the_formula_of("total = mean(a, b) where g = x"),
        "no one formula for all rows",
    ),
    "a number": (lambda: with_the_formula_of("total = 1"), "the score is a number"),
    "other names": (lambda: changed(honest(), {"problem/metrics/labels/0": "Ash"}), "other names"),
    "other groups": (
        lambda: changed(honest(by="g"), {TOP + "index/groups/values/0": "y"}),
        "other groups",
    ),
    "the other direction": (
        lambda: changed(honest(), {TOP + "lower_is_better": True}),
        "the weights are not those of the formula",
    ),
    **{
        formula: (
            lambda formula=formula: with_the_formula_of(f"total = {formula}"),
            "the weights are not those of the formula",
        )
        for formula in (
            "mean(a, b: 2)",
            "-mean(a, b)",
            "mean(a, b) / -2",
            "2 / mean(a, b)",
            "rank(mean(a, b))",
            "mean(a, b) ^ 2",
            "mean(a, b) ^ -1",
            "min(mean(a, b), 5)",
            "max(a, b)",
        )
    },
    "another value": (lambda: changed(honest(), {POINTS + "0/0": "3"}), "other values"),
    "a gap for a value": (lambda: changed(honest(), {POINTS + "0/0": None}), "other gaps"),
    "a value for a gap": (lambda: changed(honest(), {POINTS + "2/1": "8"}), "other gaps"),
    "a gap in a sum": (lambda: changed(honest("sum(a, b)"), {POINTS + "2/1": None}), "other gaps"),
    "a gap for what is undefined": (
        lambda: with_the_formula_of("total = mean(a, b + 0 * log(8 - a))"),
        "other gaps",
    ),
    "a product without logarithms": (lambda: product(**{LOGS: None}), "just a product"),
    "a sum with logarithms": (
        lambda: with_the_formula_of("total = mean(a, b)", product()),
        "just a product",
    ),
    "a logarithm too high": (lambda: a_logarithm_off_by(Fraction(11, 10**10)), "is wrong"),
    "a logarithm too low": (lambda: a_logarithm_off_by(Fraction(-11, 10**10)), "is wrong"),
    "a logarithm of zero": (lambda: more_logarithms(["0", "5"]), "has no logarithm"),
    "a value without one": (lambda: product(**{LOGS + "/values": []}), "has no logarithm"),
    "digits as text": (lambda: product(**{LOGS + "/digits": "9"}), "expected a count"),
    "any weights with a zero": (with_any_weights, "a factor is 0"),
}


@pytest.mark.parametrize("name", FORGED)
def test_forged(name):
    forge, reason = FORGED[name]
    forgery = forge()
    with pytest.raises(Rejected, match=reason):
        verify(forgery)


def test_what_the_forgeries_start_from_is_accepted():
    assert verify(with_the_formula_of("total = mean(a, b) ^ 3 / 2"))
    assert verify(more_logarithms(["1", "0"]))
    statements = " ".join(verify(honest("geomean(a, sqrt(b))", lower_is_better="total")))
    assert "a lower 'total' is taken to be better" in statements
    assert "Metric 'sqrt(b)' has the values of sqrt('b'), each the middle" in statements


def test_too_many_digits_are_refused():
    with pytest.raises(Unreadable, match="decimal places"):
        verify(product(**{LOGS + "/digits": MAX_PLACES + 1}))
