"""Small inputs that are rich in ties, repeats and dependencies."""

from contextlib import contextmanager
from unittest.mock import patch

from hypothesis import strategies as st

entries = st.integers(-2, 2)


def vectors(width, elements=entries):
    return st.lists(elements, min_size=width, max_size=width)


@st.composite
def matrices(draw, rows=(1, 7), columns=(1, 4), elements=entries):
    width = draw(st.integers(*columns))
    found = draw(st.lists(vectors(width, elements), min_size=rows[0], max_size=rows[1]))
    if draw(st.booleans()):
        found = [[abs(row[0]), *row[1:]] for row in found]
    return found


@st.composite
def tables(draw, rows=(1, 7), metrics=5):
    """Rows whose metrics are combinations of at most three factors."""
    factors = draw(matrices(rows, (1, 3)))
    loadings = draw(st.lists(vectors(len(factors[0])), min_size=1, max_size=metrics))
    return [[sum(a * b for a, b in zip(f, z, strict=True)) + 1 for z in loadings] for f in factors]


def scores(width, most=3):
    return st.lists(vectors(width, st.integers(-1, 2)), min_size=1, max_size=most)


@contextmanager
def floats_everywhere():
    """Let floats propose even for matrices so small that they normally do not."""
    with patch("exactcone.exact.run.SMALL", -1):
        yield
