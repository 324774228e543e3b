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
from proofs_tests.earlier import as_version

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


def computed_in_version_3():
    found = exactcone.positions([[1, 2], [3, 1]], score_column="s", formula="s = x1 + x2")
    return as_version(found.certificate, 3)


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


def with_a_wide_input():
    """Since b has a gap, its minmax is anywhere from 0 to 1. The honest input is 1/2 throughout."""
    return with_the_formula_of("total = mean(a, minmax(b))", honest("mean(a, 0 * b + 0.5)"))


FORGED = {
    "tests without an index": (lambda: added(LOOSE, "claims", formulas=[]), "exactly the keys"),
    "a recovered formula too": (
        lambda: added(recovered(), "problem", top=honest()["problem"]["top"]),
        "expected null",
    ),
    "a false test": (lambda: changed(honest(), {"claims/formulas/0/tested": 1}), "rows is tested"),
    "no column": (lambda: changed(honest(), {TOP + "column": "c"}), "no one formula"),
    "no name": (lambda: changed(honest(), {TOP + "column": ["c"]}), "expected strings"),
    "a computed score in version 3": (computed_in_version_3, "the score is no column"),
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
    "coarse logarithms": (lambda: product(**{LOGS + "/digits": 8}), "too coarse"),
    "an input that a gap leaves open": (with_a_wide_input, "too uncertain"),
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


@pytest.mark.parametrize(
    ("options", "recorded", "part"),
    [
        ({"lower_is_better": "total"}, {}, "directions of the score"),
        ({}, {"lower_is_better": "total"}, "directions of the score"),
        ({}, {"score_column": "a", "formula": "a = b + total"}, "score columns"),
        ({"missing": "drop"}, {}, "rows that are ranked"),
    ],
)
def test_the_top_is_the_one_that_the_recorded_options_give(tmp_path, options, recorded, part):
    TABLE.to_csv(file := tmp_path / "t.csv", index=False)
    usual = {"score_column": "total", "formula": "total = mean(a, b)"}
    own, other = (exactcone.positions(file, **usual | x).certificate for x in (options, recorded))
    with pytest.raises(exactcone.CertificateError, match=f"the {part} differ"):
        exactcone.check(own | {"about": other["about"]}, input=file, work_limit=False)


def test_a_metric_is_shown_under_the_name_of_its_input():
    swapped = changed(honest(), {"problem/metrics/metrics": ["b", "a"]})
    assert exactcone.load(swapped, work_limit=False).metrics == ("a", "b")
