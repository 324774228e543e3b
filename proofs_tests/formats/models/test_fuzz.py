"""Whatever a model or a cdd file holds, reading it gives a well-formed result or an InputError."""

from contextlib import suppress

from hypothesis import given
from hypothesis import strategies as st

from exactcone.cones.representation import Representation
from exactcone.exact.errors import InputError
from exactcone.exact.evidence import table
from exactcone.formats.cdd.files import looks_like_cdd, read_cdd, write_cdd
from exactcone.formats.models.constraints import parse_constraints
from exactcone.formats.models.files import read_model
from exactcone.formats.source import Source

NAMES = ["x", "y", "wait time"]
CDD = (
    "* c \n name \n V-representation \n linearity 1 2 \n begin \n 2 3 real \n"
    " 1 0.5 1/3 \n 0 1 -1 \n end \n debug"
)
MODELS = [
    f'metrics = [ "x" , "y" ] \n lower_is_better = [ "y" ] \n {region}'
    for region in (
        'constraints = [ " 0 <= x <= 2 y " ]',
        'points = [ [ 0.5 , "1/3" ] , [ 1 , 2 ] ]',
        'ball = "l1"',
    )
]
SIGNS = [*NAMES, *"+-*/()%'\"=<,.e² \n02", "<=", "≥", "1e9", "1e999999999", "9" * 5000]
WORDS = [
    *SIGNS,
    *CDD.split(),
    *" ".join(MODELS).split(),
    "*****",
    "nonnegative",
    "hull",
    "nan",
    "{}",
]
numbers = st.fractions(-9, 9, max_denominator=9)


@st.composite
def damaged(draw, text):
    words = text.split(" ")
    for _ in range(draw(st.integers(1, 3))):
        i = draw(st.integers(0, len(words) - 1))
        words[i : i + draw(st.integers(0, 1))] = [
            draw(st.sampled_from(WORDS) | st.text(max_size=3))
        ]
    return " ".join(words).encode()


def assert_well_formed(region):
    assert all(len(row) == region.dimension + 1 for row in region.rows)
    assert region.linearity <= set(range(len(region.rows)))
    if region.kind == "V":
        for i, row in enumerate(region.rows):
            assert row[0] in ((0,) if i in region.linearity else (0, 1))


@given(damaged(CDD) | st.binary())
def test_cdd_reader(data):
    assert looks_like_cdd(Source("f", data)) in (True, False)
    with suppress(InputError):
        assert_well_formed(read_cdd(Source("f", data)).representation)


@given(st.sampled_from(MODELS).flatmap(damaged) | st.binary())
def test_model_reader(data):
    with suppress(InputError):
        model = read_model(Source("f", data))
        assert model.lower_is_better <= set(model.names)
        if isinstance(model.region, Representation):
            assert_well_formed(model.region)


@given(
    st.lists(st.sampled_from(SIGNS), max_size=12).map("".join) | st.text(),
    st.lists(st.sampled_from(SIGNS) | st.text(max_size=3), max_size=1),
)
def test_constraint_parser(text, odd_names):
    with suppress(InputError):
        region, labels = parse_constraints(NAMES + odd_names, [text + "<= x"], "f")
        assert_well_formed(region)
        assert len(labels) == len(region.rows) > 0


@given(st.tuples(numbers, numbers, numbers, numbers), st.sampled_from(["*", " ", " × "]))
def test_a_printed_row_parses_to_itself(row, times):
    terms = [str(row[0]), *(f"{c}{times}{name}" for c, name in zip(row[1:], NAMES, strict=True))]
    assert parse_constraints(NAMES, [" + ".join(terms) + " >= 0"], "f")[0].rows == (row,)


@given(
    st.lists(st.tuples(numbers, numbers), min_size=1), st.lists(st.sampled_from(WORDS) | st.text())
)
def test_a_written_file_reads_as_itself(rows, comments):
    region = Representation("H", 1, tuple(rows), frozenset(range(0, len(rows), 2)))
    text = write_cdd("H", 1, table(rows), region.linearity, [" ".join(comments), *comments])
    assert read_cdd(Source("f", text.encode())).representation == region
