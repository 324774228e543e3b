"""The checker's fast arithmetic, against the plain way to compute the same."""

import re
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from exactcone.checker.core.arithmetic import Columns, mixture
from exactcone.checker.core.reading import Rejected, rationals
from proofs_tests import definitions as by
from proofs_tests.strategies import matrices, vectors

edges = st.builds(
    lambda sign, power, offset: sign * 2**power + offset,
    st.integers(-1, 1),
    st.sampled_from([0, 6, 7, 8, 15, 16, 64]),
    st.integers(-1, 1),
)


@given(st.data(), matrices(columns=(1, 5), elements=edges))
def test_packed_products(data, rows):
    product = Columns.of_rows(rows, len(rows[0]))
    for vector in data.draw(st.lists(vectors(len(rows[0]), edges), min_size=1, max_size=3)):
        expected = by.apply(rows, vector)
        assert product.times(vector) == expected
        assert list(product.negatives(vector)) == [x < 0 for x in expected]


@given(st.lists(st.text("0123-/", max_size=5) | st.fractions().map(str), max_size=4))
def test_a_list_of_rationals_is_read_as_each_would_be_alone(texts):
    if all(re.fullmatch("-?[0-9]+(/0*[1-9][0-9]*)?", text) for text in texts):
        assert rationals(texts) == list(map(Fraction, texts))
    else:
        with pytest.raises(Rejected, match=r"in decimal|a denominator|one slash"):
            rationals(texts)


def test_a_second_slash_does_not_shift_the_numbers_after_it():
    with pytest.raises(Rejected, match="more than one slash"):
        rationals(["1/2/3/4", "5"])


@given(st.data(), matrices(elements=st.fractions(-2, 2, max_denominator=3)))
def test_mixtures(data, rows):
    weights = data.draw(vectors(len(rows), st.fractions(-1, 1, max_denominator=2)))
    expected = by.apply(zip(*rows, strict=True), weights)
    assert mixture(zip(weights, rows, strict=True), len(rows[0])) == expected
