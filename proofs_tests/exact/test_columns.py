"""Long columns are summed in machine words, and must give what Python's integers give."""

from fractions import Fraction
from random import Random

import pytest

from exactcone.exact.columns import Rows, dot_product
from exactcone.exact.matrices import row_space
from exactcone.exact.numbers import LONG_COLUMN, Column

HEIGHTS = [5, LONG_COLUMN]


def extreme_columns(length, height, count):
    """Columns of numbers with so many bits, whose first two rows are as large as they can be."""
    draw, most = Random(length), 2**length - 1
    return [
        Column((most, -most, *(draw.randint(-most, most) for _ in range(height - 2))))
        for _ in range(count)
    ]


@pytest.mark.parametrize("height", HEIGHTS)
@pytest.mark.parametrize("length", [0, 1, 14, 44, 45, 59, 60, 63, 64])
def test_rows_times_factors_of_any_length(height, length):
    columns = extreme_columns(length, height, 7)
    rows = list(zip(*(column.numerators for column in columns), strict=True))
    for size in (0, 1, 2, 15, 16, 46, 60, 63, 200):
        most = 2**size - 1
        for factors in ([most] * 7, [-most - 1] * 7, [most, -most, 0, 1, -1, most // 3, 5]):
            expected = [sum(a * b for a, b in zip(factors, row, strict=True)) for row in rows]
            assert Rows(columns).times(factors) == expected


@pytest.mark.parametrize("length", [0, 25, 26, 27, 31, 63, 64])
def test_the_dot_product_of_the_largest_numbers(length):
    most = 2**length - 1
    up, down = Column([most] * LONG_COLUMN), Column([-most] * LONG_COLUMN)
    assert dot_product(up, down) == -LONG_COLUMN * most * most


@pytest.mark.parametrize("height", [*HEIGHTS, 12_000])
@pytest.mark.parametrize("extreme", [7, -(2**63), 2**63 - 1, 2**63, -(10**30)])
@pytest.mark.parametrize("denominator", [1, 6])
@pytest.mark.parametrize("period", [4, 100_000])
def test_what_a_column_knows_of_its_values(height, extreme, denominator, period):
    numerators = [extreme, *(row % period - 1 for row in range(height - 1))]
    column = Column(numerators, denominator)
    assert column.ends == (min(numerators), max(numerators))
    assert column.bits == max(map(abs, numerators)).bit_length()
    assert column.levels() == sorted(set(numerators))
    assert column.distinct == len(set(numerators))
    assert column.texts() == [str(Fraction(x, denominator)) for x in numerators]


@pytest.mark.parametrize("height", [40, LONG_COLUMN])
def test_one_row_that_no_sample_has_widens_the_span(height):
    x = [row * row % 1009 for row in range(height)]
    y = [3 * value + 5 for value in x]
    assert row_space(Rows([Column(x), Column(y)]), 2, height).relations == {1: (3,)}
    y[-2] += 1
    assert row_space(Rows([Column(x), Column(y)]), 2, height).rank == 2
