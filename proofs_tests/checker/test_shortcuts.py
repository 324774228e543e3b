"""The checker's fast arithmetic, against the plain way to compute the same."""

from unittest.mock import patch

from hypothesis import given
from hypothesis import strategies as st

from exactcone.checker.arithmetic import Columns
from exactcone.checker.pairs import Pairs, no_fall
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


@given(st.data(), matrices(rows=(1, 12), columns=(4, 10)), st.integers(1, 13))
def test_counting_rows_in_blocks(data, rows, block):
    slacks = data.draw(vectors(len(rows[0]), st.sampled_from([0, 0, 0, 0, 0, 1, 3, -1])))
    floors = [[x - slack for x, slack in zip(row, slacks, strict=True)] for row in rows]
    with patch("exactcone.checker.pairs.BLOCK", block):
        conditions = list(map(no_fall, zip(*rows, strict=True), slacks))
        found = Pairs([0] * len(rows), [0] * len(rows)).above(conditions)
    others = (rows[:i] + rows[i + 1 :] for i in range(len(rows)))
    both = zip(floors, others, strict=True)
    assert found == [sum(by.at_least(row, floor) for row in rest) for floor, rest in both]
