"""Double description and pulling in numpy, against cddlib and the definitions."""

import random
from itertools import combinations, product

import numpy as np
import pytest

from benchmarks import polytopes
from exactcone import Polyhedron, TimeLimitError, convert
from exactcone.cones import facet_graph, ridges, triangulation
from exactcone.cones.faces import mask_of
from exactcone.exact.vectors import primitive
from proofs_tests import definitions as by

# Products, or the entries themselves, are on either side of what 64 bits hold.
SCALES = [1, 2**15, 2**21, 2**31 - 1, 3037000500, 2**32, 2**61, 2**62, 2**63 - 1, 2**63, 2**64 + 1]


@pytest.fixture(params=["usual", "tiny"])
def thresholds(request, monkeypatch):
    """With tiny ones, small inputs too have deep trees, many batches and sorted ridges."""
    if request.param == "tiny":
        monkeypatch.setattr(ridges, "_MOST_ROOTS", 1)
        monkeypatch.setattr(ridges, "_SORTED_SIMPLICES", 3)
        monkeypatch.setattr(ridges, "_BATCH_ENTRIES", 50)
        monkeypatch.setattr(ridges, "_MOST_SEARCH_ENTRIES", 300)


def degenerate_points(draw):
    """Distinct points of a small grid that span their space, at times more than a word holds."""
    dimension, side = draw.choice([(1, 5), (2, 13), (3, 6), (4, 3), (5, 2), (5, 3), (6, 2)])
    grid = [(1, *point) for point in product(range(side), repeat=dimension)]
    while True:
        most = min(len(grid), 150 if dimension < 5 else 18)
        rows = draw.sample(grid, draw.randint(dimension + 1, most))
        if by.rank(rows) > dimension:
            return rows


def stretched(rows, scale, draw):
    """The same shape with long numbers, in one of four ways."""
    way = draw.randrange(4)
    if way == 0:
        return [(lead, *(scale * x for x in rest)) for lead, *rest in rows]
    if way == 1:
        return [(lead, *(x - scale for x in rest)) for lead, *rest in rows]
    if way == 2:
        return [(lead, *rest, last + scale * sum(rest)) for lead, *rest, last in rows]
    return [(lead, *((scale + j) * x for j, x in enumerate(rest))) for lead, *rest in rows]


def assert_agrees_with_cddlib(rows, order):
    normals, walls, edges = facet_graph.facets(rows, order, int)
    theirs = by.other_representation("H", [[0, *row] for row in rows])
    assert sorted(normals) == sorted(primitive(row[1:]) for row in theirs if any(row[1:]))
    assert {type(x) for normal in normals for x in normal} == {int}
    for normal, wall in zip(normals, walls, strict=True):
        assert sorted(wall) == [t for t, row in enumerate(rows) if by.dot(row, normal) == 0]
    return walls, edges


@pytest.mark.parametrize("seed", range(30))
def test_degenerate_facets_and_their_graph_are_right_in_any_order(seed, thresholds):
    draw = random.Random(seed)
    rows = degenerate_points(draw)
    order = draw.sample(range(len(rows)), len(rows))
    walls, edges = assert_agrees_with_cddlib(rows, order)
    least = len(rows[0]) - 2
    adjacent = [
        [i, k]
        for i, k in combinations(range(len(walls)), 2)
        if len(shared := set(walls[i]) & set(walls[k])) >= least
        and (not least or by.rank([rows[t] for t in shared]) == least)
    ]
    assert sorted(map(sorted, edges.T.tolist())) == adjacent


@pytest.mark.parametrize("scale", SCALES)
def test_entries_at_the_edge_of_64_bits_agree_with_cddlib(scale):
    draw = random.Random(scale)
    for _ in range(8):
        rows = stretched(degenerate_points(draw)[:40], scale, draw)
        if by.rank(rows) == len(rows[0]):
            assert_agrees_with_cddlib(rows, draw.sample(range(len(rows)), len(rows)))


@pytest.mark.parametrize("step", [-1, 0, 1])
@pytest.mark.parametrize("bits", [31, 32, 62, 63, 64])
def test_a_value_just_past_a_machine_integer_keeps_its_sign(bits, step):
    far = 2**bits + step
    for last in ((1, far, far), (1, -far, 1), (far, far, -far), (far, 1, 1), (far, -1, far - 1)):
        assert_agrees_with_cddlib([(1, 0, 0), (1, 1, 0), (1, 0, 1), (1, 1, 1), last], [*range(5)])


@pytest.mark.parametrize("seed", range(12))
def test_pulling_in_bulk_gives_the_same_simplices_as_one_by_one(seed, thresholds):
    draw = random.Random(seed)
    rows = polytopes.zeros_and_ones(*draw.choice([(14, 5), (20, 6), (16, 7), (30, 5)]))
    _, walls, edges = facet_graph.facets(rows, draw.sample(range(len(rows)), len(rows)), int)
    count = len(rows)
    size = len(rows[0])
    if seed % 3 == 0:
        # Many facets are the corners of the dual, so its sets take several words.
        walls, count, edges = triangulation.transposed(walls, count), len(walls), None
    pulling = triangulation.Pulling(walls, count, size, int)
    one_by_one = pulling.simplices(10**9, 0, None)
    total = sum(map(len, one_by_one))
    in_bulk = pulling.simplices(total, 10**9, edges)
    for ours, theirs in zip(in_bulk, one_by_one, strict=True):
        assert sorted(map(mask_of, ours)) == sorted(map(mask_of, theirs))
    assert pulling.simplices(total - 1, 10**9, edges) is None


def test_maximal_sets_by_their_definition(thresholds):
    draw = random.Random(0)
    # These bits fall on each other when the words are folded.
    masks = [mask_of(draw.sample([0, 1, 2, 64, 65, 130], draw.randint(0, 5))) for _ in range(300)]
    groups = sorted(draw.choices(range(5, 25), k=300))
    asked = [draw.random() < 0.8 for _ in masks]
    found = ridges.maximal(np.array(groups), ridges.from_masks(masks), np.array(asked))
    entries = list(zip(groups, masks, strict=True))
    assert found.tolist() == [
        is_asked and not any(g == group and m != mask == m & mask for g, m in entries)
        for (group, mask), is_asked in zip(entries, asked, strict=True)
    ]


def test_a_middling_conversion_is_proven_and_reports_the_rows_added():
    points = Polyhedron("V", polytopes.zeros_and_ones(45, 9))
    told = []
    found = convert(points, progress=lambda *each: told.append(each))
    assert found.complete and found.facets > 2000
    added = [done for stage, done, total in told if (stage, total) == ("double description", 45)]
    assert added and max(added) <= 45


def test_the_time_limit_stops_a_large_double_description():
    with pytest.raises(TimeLimitError):
        convert(Polyhedron("V", polytopes.zeros_and_ones(200, 14)), time_limit=0.5)
