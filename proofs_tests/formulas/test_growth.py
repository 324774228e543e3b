"""Exact values that would grow without end are refused, by the solver and by the checker alone.

Without a limit these would run for hours, so the mutation run has short ones in
checker/test_value_limits.py.
"""

from fractions import Fraction

import pytest

from exactcone import InputError
from exactcone.checker.certificate import verify
from exactcone.checker.core.reading import Unreadable
from exactcone.formats.formulas.files import Rows, lines_of, parse_formulas
from exactcone.formulas.certificate import state_index, table_of
from proofs_tests.formulas.tables import recomputed

LIMIT = "exactcone.checker.formulas.intervals.MAX_VALUE_BITS"
TABLE = "a,b,t;3.1,2.3,2;4.7,9.1,3;8.3,5.9,4"


def chain(step, length):
    """Each level is made from the one before, for which the step has an x."""
    levels = (f"s{k + 1} = {step.replace('{x}', f's{k}')}" for k in range(length))
    return ["s0 = a", *levels, f"t = s{length}"]


def certificate_of(lines, version):
    """A certificate with these formulas, and claims that nobody has computed."""
    certificate = recomputed(TABLE, "t = a + b").certificate
    table = table_of(certificate["problem"])
    formulas = parse_formulas(lines_of("\n".join(lines), "f"), Rows(["a", "b", "t"], 3, list, str))
    claims = [None] * (len(formulas) - 1) + certificate["claims"]["formulas"]
    problem = state_index(table, formulas, "stated", table.places)
    return certificate | {"version": version, "problem": problem, "claims": {"formulas": claims}}


QUOTIENTS = ", ".join(f"1 / (1e4000 * a + {k})" for k in range(1, 100))
GROWING = {
    "squares": chain("{x} * {x}", 40),
    "quotients": chain("{x} / (1 + 1 / {x})", 40),
    "powers": ["t = (1e9999 * 1e9999 * 1e9999 * a) ^ 100"],
    "fractional powers": ["t = (1e9999 * a) ^ 99.99"],
    "weights": chain("1e9999 * {x} + 1", 300),
    "small weights": chain("sum({x}: 1e-9999)", 300),
    "means": chain("mean({x}: 1e9999, b)", 300),
    "scales": chain("scale({x}, -{x}, 9 + {x})", 300),
    "maxima": chain("max(1e9999 * {x}, b)", 300),
    "whole columns": chain("minmax({x} + b)", 60),
    "denominators": [f"t = sum({QUOTIENTS})"],
    "radicands": ["t = geomean(1e9999 * 1e9999 * 1e9999 * a: 99, b)"],
}


@pytest.mark.parametrize("lines", GROWING.values(), ids=GROWING)
def test_the_solver_refuses(lines):
    with pytest.raises(InputError, match=r"the formula for 't': its .* more than [0-9,]+ bits"):
        recomputed(TABLE, lines)


@pytest.mark.parametrize("lines", GROWING.values(), ids=GROWING)
def test_the_checker_refuses(monkeypatch, lines):
    """A lower limit keeps this quick. The next test has the real one."""
    monkeypatch.setattr(LIMIT, 110_000)
    with pytest.raises(Unreadable, match=r"bits in a (product|value)"):
        verify(certificate_of(lines, 4))


@pytest.mark.parametrize(
    ("way", "limit"), [("small weights", "1,048,576"), ("radicands", "6,553,600")]
)
def test_the_checker_refuses_at_the_solvers_limits(way, limit):
    with pytest.raises(Unreadable, match=f"{limit} bits"):
        verify(certificate_of(GROWING[way], 4))


def test_long_values_within_the_limit_are_exact():
    lines = ["big = 1e9999 * a", "huge = 1e9999 * big + b", "t = huge - 1e9999 * big"]
    exact = dict.fromkeys("abt", 0)
    (misfit,) = recomputed("a,b,t;3.1,2.3,2", lines, rounding=exact).formulas[0].misfits
    assert misfit.low == misfit.high == Fraction(23, 10)


def test_the_logarithm_of_nearly_1_needs_no_long_decimals():
    lines = ["a = log(1 + 1e-9999 * t)", "b = log(1 - 1e-9999 * t)"]
    above, below = (each.misfits[0] for each in recomputed("a,b,t;7,7,2", lines).formulas)
    step = Fraction(1, 10**12)
    assert [above.low, above.high, below.low, below.high] == [0, step, -step, 0]
