"""The checker's ways with long and wide tables give what the plain definitions give."""

import json
import tracemalloc
from decimal import Decimal
from random import Random

import pytest

import exactcone
from exactcone.checker.cones import span
from exactcone.checker.core import reading as read
from exactcone.checker.core.arithmetic import Columns, pack, read_column
from exactcone.checker.formulas.table import Published
from exactcone.checker.scores.conditions import no_fall
from exactcone.checker.scores.indexed import _is_same
from exactcone.checker.scores.pairs import Pairs
from exactcone.checker.scores.row_sets import RowSets
from exactcone.exact.evidence import dumps


@pytest.mark.parametrize("seed", range(30))
def test_both_tests_of_relations_notice_one_wrong_cell(seed):
    draw = Random(seed)
    points, factors = draw.choice([0, 5, 9]), {2: [3, -1], 3: [draw.randint(-9, 9), 2**70]}
    shift = [0, 0, draw.randint(-9, 9), 4] if points else [0] * 4
    rows = []
    for i in range(9):
        a, b = (2 * draw.randint(-99, 99) for _ in range(2))
        row = [a, b, *((x * a + y * b) // 2 for x, y in factors.values())]
        rows.append([x + s * (i < points) for x, s in zip(row, shift, strict=True)])
    is_true = seed % 3 == 0
    rows[draw.randrange(9)][draw.randrange(4)] += not is_true
    # The free columns may stand anywhere, and be listed in any order.
    places = draw.sample(range(4), 4)
    rows = [[row[places.index(j)] for j in range(4)] for row in rows]
    space = span.Span([], places[:2], {places[j]: z for j, z in factors.items()}, 2)
    assert span._hold_in_rows(space, rows, points, 24) == is_true
    assert span._hold_in_squares(space, Columns(rows, 4), points) == is_true


@pytest.mark.parametrize("size", range(1, 11))
def test_numbers_are_packed_into_slots_of_any_size(size):
    most = 2 ** (8 * size - 1) - 1
    numbers = [0, -1, most, -most, 5, -5, most // 3] * 2
    for some in (numbers, numbers[3:4]):
        assert pack(some, size) == sum(x << 8 * size * t for t, x in enumerate(some))


@pytest.mark.parametrize(("height", "noise"), [(1, 9), (2, 9), (64, 2), (90, 3), (150, 40)])
@pytest.mark.parametrize("is_guided", [False, True])
def test_pairs_of_many_metrics(height, noise, is_guided):
    draw = Random(height)
    levels = [draw.randint(0, 12) for _ in range(height)]
    columns = [[x + draw.randint(0, noise) for x in levels] for _ in range(16)]
    slacks = [draw.choice([0, 0, 2]) for _ in columns]
    conditions = [no_fall(c).with_slack(s) for c, s in zip(columns, slacks, strict=True)]

    def met(chosen):
        pairs = ((i, t) for i in range(height) for t in range(height) if i != t)
        return sum(
            all(columns[j][t] >= columns[j][i] - slacks[j] for j in chosen) for i, t in pairs
        )

    sets = RowSets(height, [each.column for each in conditions] if is_guided else [])
    pairs, first = Pairs([0] * height, [0] * height, sets), slacks.index(0)
    assert sum(pairs.above(conditions)) == met(range(16))
    variants = [[each] for each in conditions]
    assert pairs.totals([conditions[first]], variants) == [met([first, j]) for j in range(16)]


NO_INTEGERS = ["1e3", "1,2", "true", "1.0", "[1]", " 1", "1\n", "", "-", "1-", "--1", "+1", "٣"]
NO_STRINGS = [1, True, None, ["1"], {}]


def test_a_long_column_is_read_by_its_distinct_values():
    texts = ["007", "-0", "3/4", "12", f"{10**700}"] * 3000
    assert read_column(texts) == ([28, 0, 3, 48, 4 * 10**700] * 3000, 4)


@pytest.mark.parametrize("start", ["1/1", "1"])
def test_one_long_number_counts_for_every_row_of_its_column(start):
    with pytest.raises(read.Unreadable, match="bits in a matrix"):
        read_column([start + "0" * 100_000, *["1"] * 100_000])


def test_a_fine_half_unit_does_not_multiply_out_a_column():
    height, denominator = 2000, 10**50_000
    column = Published([denominator] * height, [], [], denominator, False)
    tracemalloc.start()
    is_same = _is_same(column, range(height), [1] * height, 1, frozenset())
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert is_same and peak < height * denominator.bit_length() // 8 // 10


@pytest.mark.parametrize("wrong", NO_INTEGERS + NO_STRINGS)
@pytest.mark.parametrize("length", [2, 50, 15_000])
def test_one_wrong_entry_is_noticed_in_a_column_of_any_length(wrong, length):
    for texts in (["1"] * length, list(map(str, range(length)))):
        for place in (0, 1, length):
            with pytest.raises(read.Rejected):
                read_column([*texts[:place], wrong, *texts[place:]])


@pytest.mark.parametrize("odd", ["007", "-0", "-" + "9" * 599, "9" * 600, "1" + "0" * 5000])
def test_many_integers_are_read_as_few_are(odd):
    assert read.integers([odd, *["-12"] * 50]) == [int(Decimal(odd)), *[-12] * 50]


def test_a_table_is_saved_as_the_json_that_it_is():
    rows = [[1, "1/3", 5], [None, -2, 6], [4, 4, 7]]
    names = ['a","b', "12", "é\\"]
    certificate = exactcone.audit(rows, [1, 1, 1], names=names, missing="pairwise").certificate
    assert json.loads(dumps(certificate)) == certificate
