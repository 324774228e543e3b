"""A function is one record on each side of the checker, and the two sides agree."""

from fractions import Fraction
from itertools import product

import pytest
from flint import fmpq

import exactcone
from exactcone.checker.certificate import verify
from exactcone.checker.core.reading import Rejected
from exactcone.checker.formulas import definition as checker
from exactcone.checker.formulas.functions import FUNCTIONS as CHECKED
from exactcone.formulas.definition import Definition, Parameter
from exactcone.formulas.functions import FUNCTIONS
from proofs_tests.formulas import truth
from proofs_tests.formulas.tables import frame, missing, recomputed, said

TABLE = "name,a,b,t;P,1,,1;Q,2,5,2;R,4,3,9"


@pytest.fixture
def present2(monkeypatch):
    """A function of version 4 that counts its arguments that are no gaps."""

    def count(cells):
        return sum(cell != "gap" for cell in cells)

    solved = Definition(
        "present2(x, ...)", most=None, gaps="own", of_row=lambda _, *xs: (fmpq(count(xs)),) * 2
    )
    checked = checker.Definition(
        since=4, takes_more=True, gaps="own", of_row=lambda _, *xs: (count(xs), count(xs), 1)
    )
    monkeypatch.setitem(FUNCTIONS, "present2", solved)
    monkeypatch.setitem(CHECKED, "present2", checked)


@pytest.mark.usefixtures("present2")
def test_two_records_make_a_new_function_of_a_row():
    found = recomputed(TABLE, "t = present2('[ab]')")
    assert (found.formulas[0].text, missing(found)) == ("t = present2(a, b)", [2])
    assert "'t' = present2('a', 'b')" in " ".join(verify(found.certificate))
    assert "present2" in exactcone.report(found, "md")


def test_two_records_make_a_new_function_of_a_whole_column(monkeypatch):
    """The function is the size of the group, times a whole number from 1 to 9."""
    solved = Definition(
        "size(x, factor)",
        least=2,
        most=2,
        parameter=Parameter("the factor", 1, 9, is_whole=True, default=1),
        of_column=lambda peers, k: [(fmpq(peers.size * int(k)),) * 2] * len(peers.known),
    )
    checked = checker.Definition(
        since=4,
        least=2,
        parameter=checker.Parameter(1, 9, is_whole=True),
        of_column=lambda peers, k: [(peers.size * k, peers.size * k, 1)] * len(peers.known),
    )
    monkeypatch.setitem(FUNCTIONS, "size", solved)
    monkeypatch.setitem(CHECKED, "size", checked)
    found = recomputed(TABLE, "t = size(a, 3)")
    assert sorted(missing(found)) == [0, 1]
    assert "Each size is taken among these 3 rows" in said(found)
    with pytest.raises(exactcone.InputError, match="the factor must be a number from 1 to 9"):
        recomputed(TABLE, "t = size(a, 10)")


@pytest.mark.usefixtures("present2")
@pytest.mark.parametrize("command", ["recompute"])
def test_an_earlier_version_cannot_use_a_later_function(tmp_path, command):
    def as_version_3(formula):
        (path := tmp_path / "formulas").write_text(formula)
        options = {} if command == "recompute" else {"score_column": "t"}
        table = frame("name,a,b,t;P,1.1,6.2,8.3;Q,2.3,5.1,8.4;R,4.7,3.2,8.9")
        certificate = getattr(exactcone, command)(table, formulas=path, **options).certificate
        certificate["about"]["table"].pop("messages", None)
        assert verify(certificate)
        return certificate | {"version": 3}

    assert verify(as_version_3("t = a + max(b, 1) + 1"))
    with pytest.raises(Rejected, match=r"expected one of \+, sum"):
        verify(as_version_3("t = a + b * present2(b) + 1"))


def test_every_function_is_checked_and_has_a_true_value_to_be_tested_against():
    drawn = {*truth.ARITY, *truth.OPERATORS}
    assert set(FUNCTIONS) == set(CHECKED) - {"+"} == drawn - {"+", "-", "times"}


@pytest.mark.parametrize("name", FUNCTIONS)
def test_both_sides_know_the_same_of_a_function(name):
    ours, theirs = FUNCTIONS[name], CHECKED[name]
    ways = [ours.of_row, ours.with_weights, ours.of_column, ours.is_linear]
    assert sum(map(bool, ways)) == 1
    assert sum(map(bool, [theirs.of_row, theirs.with_weights, theirs.of_column])) == 1
    assert (ours.least, ours.most) == (theirs.least, None if theirs.takes_more else theirs.least)
    assert (ours.parameter and ours.parameter[1:4]) == theirs.parameter
    assert (ours.gaps, ours.is_geometric) == (theirs.gaps, theirs.is_geometric)
    assert ours.takes_weights == bool(theirs.with_weights)
    assert ours.takes_among == theirs.takes_among
    assert ours.reads_whole_column == bool(theirs.of_column)
    assert bool(ours.gap_words) == (ours.gaps != "spread")
    for numbers in product([-3, -2, 0, Fraction(1, 2), 2, 3], repeat=ours.least - 1):
        assert ours.order(*numbers) == theirs.order(*numbers)
        assert list(ours.exponents(*numbers)) == list(theirs.exponents(*numbers))
