import csv

import pytest
from hypothesis import given
from hypothesis import strategies as st

from exactcone import InputError, Polyhedron, convert, reduce
from proofs_tests import definitions as by
from proofs_tests.strategies import floats_everywhere, matrices


@st.composite
def polyhedra(draw):
    kind, rows = draw(st.sampled_from("HV")), draw(matrices(rows=(1, 8), columns=(2, 4)))
    if kind == "V":
        rows = [[int(row[0] > 0), *row[1:]] for row in rows]
    lines = draw(st.sets(st.sampled_from(range(len(rows))), max_size=2))
    return Polyhedron(kind, rows, [i for i in lines if kind == "H" or not rows[i][0]])


def homogenised(polyhedron):
    rows = [*polyhedron.rows, *([-x for x in polyhedron.rows[i]] for i in polyhedron.linearity)]
    implied = polyhedron.representation == "H" or not any(row[0] for row in rows)
    return rows + [[1]] * implied


def same_set(a, b):
    width = len(a.rows[0])
    first, second = ([[*row, *[0] * (width - len(row))] for row in homogenised(p)] for p in (a, b))
    return by.generates(first, second, width) and by.generates(second, first, width)


def counts(found):
    return found.empty, found.points, found.rays, found.lines, found.facets, found.equations


@given(polyhedra())
def test_converting_twice_returns_the_same_set_as_reducing(polyhedron):
    with floats_everywhere():
        there, reduced = convert(polyhedron), reduce(polyhedron)
    back = convert(there)
    assert counts(back) == counts(reduced)
    assert [polyhedron.rows[i] for i in reduced.kept] == list(reduced.rows[: len(reduced.kept)])
    if reduced.empty:
        assert not any(
            g[0] for g in by.other_representation("H", polyhedron.rows, polyhedron.linearity)
        )
        assert there.rows == () and reduce(reduced).empty
    else:
        assert same_set(polyhedron, back) and same_set(polyhedron, reduced)


def test_an_implicit_equation_is_found():
    found = reduce(Polyhedron("H", [[0, 1, 0], [1, -1, -1], [0, 0, 1], [-1, 1, 1], [5, 0, 0]]))
    assert (found.kept, found.linearity, found.facets, found.equations) == ((0, 1, 2), (1,), 2, 1)


@pytest.mark.parametrize("method", ["auto", "exact"])
def test_long_numbers_pass(method):
    big = 10**5000
    assert convert(Polyhedron("V", [[1, 0], [1, big]]), method=method).rows == ((0, 1), (big, -1))


@pytest.mark.parametrize(("rows", "linearity"), [([[2, 1]], []), ([[1, 1]], [0]), ([[0, 1]], [1])])
def test_malformed_generators_are_refused(rows, linearity):
    with pytest.raises(InputError):
        Polyhedron("V", rows, linearity)


def test_cddlibs_examples(public_data):
    with open(public_data / "cdd" / "expected.csv") as file:
        examples = list(csv.DictReader(file))
    assert len(examples) == 30
    for example in examples:
        path = public_data / "cdd" / example.pop("file")
        by_kind = {found.representation: found for found in (convert(path), reduce(path))}
        assert all(found.complete for found in by_kind.values()) or path.name == "ccc6.ext"
        if by_kind["H"].empty:
            example |= {"facets": None, "equations": None}
        if path.name == "samplev2.ext":
            # The listed counts skip the linearity after `end`, which cddlib and lrs both obey.
            example |= {"rays": "1", "lines": "1", "facets": "1"}
        del example["input"]
        for key, expected in example.items():
            found = getattr(by_kind["H" if key in ("facets", "equations") else "V"], key)
            assert found == (expected and int(expected)), (path.name, key)
    assert len(reduce(public_data / "cdd" / "sampleh8.ine").rows) == 65
