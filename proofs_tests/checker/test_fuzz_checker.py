"""Whatever it is given, the checker returns statements or refuses."""

import json
from fractions import Fraction
from math import gcd
from operator import mul

from hypothesis import given
from hypothesis import strategies as st

from exactcone.checker.certificate import parse, verify
from exactcone.checker.core.arithmetic import Columns, primitive_quotients
from exactcone.checker.core.reading import Rejected, Unreadable
from proofs_tests.checker.corpus import CORPUS
from proofs_tests.checker.edits import GONE, altered, edited, nodes

certificates = st.sampled_from(sorted(CORPUS)).map(CORPUS.get)
PARTS = {}
for original in CORPUS.values():
    for place, part in nodes(original):
        PARTS.setdefault(place[-1:], []).append(part)
keys = st.sampled_from(sorted({str(*key) for key in PARTS}))
numbers = st.integers().map(str) | st.fractions().map(str) | st.just("9" * 5_000)
values = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text() | numbers | keys,
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(keys, inner, max_size=3),
    max_leaves=6,
)


def judge(data):
    try:
        statements = verify(parse(data))
    except (Rejected, Unreadable) as refusal:
        statements = [str(refusal)]
    assert statements
    assert all(statement and statement.isprintable() for statement in statements)


@given(st.binary() | values.map(lambda value: json.dumps(value).encode()))
def test_any_bytes(data):
    judge(data)


@given(certificates, st.data())
def test_spliced_bytes(certificate, data):
    whole = json.dumps(certificate).encode()
    start = data.draw(st.integers(0, len(whole)))
    end = start + data.draw(st.integers(0, 8))
    insert = data.draw(
        st.binary(max_size=4) | st.text('0123456789-/,"[]{}', max_size=4).map(str.encode)
    )
    judge(whole[:start] + insert + whole[end:])


@given(certificates, st.data())
def test_changed_structure(certificate, data):
    """A part from the same place in another certificate gets past the checks of shape."""
    for _ in range(data.draw(st.integers(1, 4))):
        parts = list(nodes(certificate))[1:]
        path, value = parts[data.draw(st.integers(0, len(parts) - 1))]
        similar = [GONE, *altered(value), *PARTS.get(path[-1:], [])]
        new = data.draw(values | st.integers(0, len(similar) - 1).map(similar.__getitem__))
        certificate = edited(certificate, path, new)
        judge(json.dumps(certificate).encode())


# Numbers beside a power of two are those that could spill into the next slot.
extremes = st.builds(
    lambda sign, power, offset: sign * 2**power + offset,
    st.sampled_from([-1, 1]),
    st.integers(0, 40),
    st.integers(-1, 1),
)


@given(st.integers(0, 5), st.data())
def test_packed_products_are_the_plain_ones(width, data):
    vectors = st.lists(st.lists(extremes, min_size=width, max_size=width), max_size=5)
    rows = data.draw(vectors)
    matrix = Columns.of_rows(rows, width)
    for vector in data.draw(vectors) + rows:
        plain = [sum(map(mul, row, vector)) for row in rows]
        assert matrix.times(vector) == plain
        assert list(matrix.negatives(vector)) == [x < 0 for x in plain]


@given(st.lists(st.tuples(st.integers(-12, 12), st.integers(1, 12)), max_size=4))
def test_a_primitive_form_is_the_coprime_positive_multiple(quotients):
    found = primitive_quotients([p for p, _ in quotients], [q for _, q in quotients])
    both = list(zip(found, quotients, strict=True))
    ratios = {Fraction(x * q, p) for x, (p, q) in both if p}
    assert all(x == 0 for x, (p, _) in both if not p)
    assert gcd(*found) == len(ratios) <= 1
    assert all(ratio > 0 for ratio in ratios)
