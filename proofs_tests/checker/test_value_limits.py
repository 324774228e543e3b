"""Each limit on the size of a formula's values, lowered so that a test ends even without it."""

from math import lcm

import pytest

from exactcone.checker.certificate import verify
from exactcone.checker.core.reading import Unreadable
from exactcone.checker.formulas import intervals
from proofs_tests.earlier import as_version
from proofs_tests.formulas.tables import recomputed


def certificate_of(formula):
    return recomputed("a,b,t;3.1,2.3,2.5;4.7,9.1,3.5", formula).certificate


@pytest.mark.parametrize(
    ("limit", "formula"),
    [("MAX_VALUE_BITS", "t = 1e99 * a"), ("MAX_RADICAND_BITS", "t = geomean(a: 99, b)")],
)
def test_a_limit_of_version_4_refuses_no_certificate_of_version_3(monkeypatch, limit, formula):
    certificate = certificate_of(formula)
    monkeypatch.setattr(intervals, limit, 100)
    assert verify(as_version(certificate, 3))
    with pytest.raises(Unreadable, match="past the limit of 100 bits"):
        verify(certificate)


@pytest.mark.parametrize("function", ["sum", "max"])
def test_a_list_is_given_up_once_its_denominator_is_too_long(monkeypatch, function):
    quotients = ", ".join(f"1 / (1e40 * a + {k})" for k in range(1, 50))
    certificate, lengths = certificate_of(f"t = {function}({quotients})"), []

    def measured_lcm(*numbers):
        lengths.append((multiple := lcm(*numbers)).bit_length())
        return multiple

    monkeypatch.setattr(intervals, "MAX_VALUE_BITS", 1000)
    monkeypatch.setattr(intervals, "lcm", measured_lcm)
    with pytest.raises(Unreadable, match="bits in a value"):
        verify(certificate)
    assert 1000 < max(lengths) < 2000
