import json
from decimal import Decimal
from fractions import Fraction
from hashlib import sha256
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from exactcone import InputError
from exactcone.oracle import Case, Suite, distance_to_non_pointed, generate, load_suite
from exactcone.oracle.suite_format import read_cases, write_case
from exactcone.oracle.suites import FAMILIES_BY_TASK
from exactcone.paper.ranks import get_cgr, get_cr, get_csr

FROZEN = Path(__file__).parents[1] / "frozen" / "v1" / "oracle-suite.jsonl"
SMALL = Case.of([[0.1, 0], [-3, 0], [1, 1]])
LINE = write_case(SMALL)
FAMILIES = {name: each for name, each in FAMILIES_BY_TASK["ranks"].items() if each.default}
# Of the cases that the release 6dbf734 generates.
DIGESTS = {
    "ranks": "ea47b3c8155a0e43de437adebf5eddd6",
    "facets": "7d10b963e253548b233b1f7a127e4520",
    "vertices": "f4d3558cc19a25d6e58784a3d56e8c55",
    "redundant": "66c04ca076cce87c24b31776bcbc614a",
}


@pytest.fixture(scope="module")
def suite():
    return generate()


def read(text):
    return read_cases(text.encode(), "s.jsonl")


def test_a_seed_fixes_the_bytes_and_a_smaller_suite_is_part_of_a_larger(suite):
    few = generate(families=["degenerate", "badly-scaled"], count=3).dumps()
    assert set(few.splitlines()) < set(suite.dumps().splitlines())
    assert generate(1, count=1)[0].rows != generate(2, count=1)[0].rows


@pytest.mark.parametrize("task", DIGESTS)
def test_the_default_cases_of_a_seed_are_the_released_ones(task):
    cases = [*generate(0, task=task), *generate(7, count=5, task=task)]
    text = repr([(c.name, c.family, c.difficulty, c.rows, str(c.answer)) for c in cases])
    assert sha256(text.encode()).hexdigest()[:32] == DIGESTS[task]


def test_all_adds_families_and_changes_no_case():
    default, every = generate(count=2), generate(families="all", count=2)
    assert every[: len(default)] == default
    assert {case.family for case in every[len(default) :]} == {"flat", "with-lines", "tiny"}
    assert every.select("all") == every and len(every.select("flat, tiny")) == 4


@pytest.mark.parametrize("task", FAMILIES_BY_TASK)
@pytest.mark.parametrize("dimension", [None, 1, 2, 3, 5])
def test_single_precision_in_a_chosen_dimension(task, dimension):
    suite = generate(1, "all", 3, task=task, precision=32, dimension=dimension)
    for case in suite:
        assert np.array(case.rows, np.float32).tolist() == list(map(list, case.rows))
        assert dimension in (None, len(case.rows[0]) - (task in ("vertices", "redundant", "lp")))
    if dimension not in (1, 2):
        assert {case.family for case in suite} == FAMILIES_BY_TASK[task].keys()
    assert read(suite.dumps()) == suite.cases and {case.precision for case in suite} == {32}


def test_a_saved_suite_is_filtered_by_precision_and_dimension():
    plane = Case.of([[1, 0], [0, 1]])
    suite = Suite((SMALL, plane, Case.of([[1]])))
    assert suite.select(dimension=2).cases == (SMALL, plane)
    (single,) = suite.select(dimension=2, precision=32)
    assert (single.rows, single.precision) == (plane.rows, 32)


def test_a_case_is_written_in_the_oldest_version_that_holds_it():
    def version(task, precision=64):
        case = Case.of([[1, 1], [1, -1]], task=task, precision=precision)
        return json.loads(write_case(case))["version"]

    assert list(map(version, ["ranks", "facets", "membership", "lp"])) == [1, 2, 3, 3]
    assert version("ranks", 32) == 3


@pytest.mark.parametrize("count", [1, 5, 13])
def test_the_count_is_for_each_family(count):
    assert len(generate(families="nearly-redundant", count=count)) == count


def test_every_family_is_graded_and_has_no_single_answer(suite):
    for name, family in FAMILIES.items():
        cases = suite.select(name)
        assert sorted({case.difficulty for case in cases}) == list(family.difficulties[64])
        assert len({case.answer for case in cases}) > 2


def test_nearly_non_pointed_cones_lie_on_both_sides_and_as_near_as_graded(suite):
    for case in suite.select("nearly-non-pointed"):
        assert case.answer.pointed == case.name.endswith("-0")
        if case.answer.pointed:
            assert 2**-8 < distance_to_non_pointed(case).distance * 2**case.difficulty < 2**8


def test_the_published_algorithms_agree_with_the_answers(suite):
    for case in suite.cases[::13]:
        rows = [list(map(Fraction, row)) for row in case.rows]
        found = [len(get(rows)) for get in (get_csr, get_cgr, get_cr)]
        assert found == [case.answer.subset, case.answer.generating, case.answer.cone]


def test_float_parsers_and_exact_readers_get_the_same_rows(suite):
    for line in suite.dumps().splitlines():
        exact, rounded = json.loads(line, parse_float=Fraction), json.loads(line)
        proven = [list(map(Fraction, row)) for row in exact["certificate"]["problem"]["rows"]]
        assert exact["rows"] == rounded["rows"] == proven
        assert {type(x) for row in rounded["rows"] for x in row} == {float}


@given(st.lists(st.floats(allow_nan=False, allow_infinity=False), min_size=1, max_size=3))
def test_any_doubles_survive_a_file(row):
    case = Case.of([row])
    assert read(write_case(case)) == (case,)


def test_the_frozen_sample_opens():
    found = load_suite(FROZEN)
    assert [case.family for case in found] == [name for name in FAMILIES for _ in range(2)]
    stated = [json.loads(line) for line in FROZEN.read_text().splitlines()]
    assert [vars(case.answer) for case in found] == [each["answer"] for each in stated]
    assert [list(map(list, case.rows)) for case in found] == [each["rows"] for each in stated]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le"])
def test_files_as_windows_saves_them(encoding):
    data = f"{LINE}\n{LINE}".replace("\n", "\r\n").encode(encoding)
    assert read_cases(data, "s.jsonl") == (SMALL, SMALL)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"version":1,"name"', '"version":4,"name"', "a later exactcone"),
        ("exactcone-oracle-case", "other", "not an oracle case"),
        ('"pointed":false', '"pointed":0', "answer.pointed must be false"),
        ('"cone":3', '"cone":2', "answer.cone must be 3"),
        ("[-3.0,0.0]", "[-2.0,0.0]", "another matrix"),
        ("[-3.0,0.0]", "[-3.0]", "another matrix"),
        ("[-3.0,0.0]", "[NaN,0.0]", r"rows\[1\]\[0\] is not a finite"),
        ("[-3.0,0.0]", "[1e999999999,0.0]", "not exactly a float64"),
        ("[-3.0,0.0]", "[1e-999999999,0.0]", "not exactly a float64"),
        ("[-3.0,0.0]", f"[1e{'9' * 30},0.0]", "too long"),
        ("[-3.0,0.0]", "[" * 100_000, "nested"),
        (str(Decimal.from_float(0.1)), "0.1", "dropped digits"),
        ('"claims":{"rank":2', '"claims":{"rank":1', "certificate is rejected"),
        ('"difficulty":0', '"difficulty":0,"difficulty":1', "repeats a key"),
        ('"difficulty":0', '"difficulty":-1', "difficulty must"),
        ('"family":"custom"', '"family":"\\u001b[2J"', "family must be printable"),
        ("}\n", "", "one case a line"),
    ],
    ids=lambda text: text[:20],
)
def test_a_damaged_case_is_refused_with_its_line(old, new, cause):
    assert old in LINE
    with pytest.raises(InputError, match=f"s.jsonl, line 2: .*{cause}"):
        read(LINE + LINE.replace(old, new))


def test_bad_requests_are_refused(suite):
    for call, cause in [
        (lambda: read("\n"), "holds no case"),
        (lambda: load_suite("absent.jsonl"), "absent.jsonl: cannot be read"),
        (lambda: generate(count=0), "count"),
        (lambda: generate(seed=-1), "seed"),
        (lambda: generate(families=["easy"]), "'easy' is not among"),
        (lambda: suite.select(max_difficulty=1), "no case"),
        (lambda: suite.select(dimension=20), "no case of the suite has the dimension 20"),
        (lambda: generate(precision=16), "32 or 64"),
        (lambda: generate(dimension=0), "from 1 to 8"),
        (lambda: generate(dimension=1), 'use families="all"'),
        (lambda: generate(families="degenerate", dimension=2), "needs at least 3 dimensions"),
        (lambda: Case.of([[0.1]], precision=32), "row 1: .*float32"),
        (lambda: Case.of([[1], ["1/3"]]), "row 2: .*float64"),
        (lambda: Case.of([[1], [1, 2]]), "row 2: has 2 entries"),
    ]:
        with pytest.raises(InputError, match=cause):
            call()


def refused_or_true(data):
    try:
        cases = read_cases(data, "s.jsonl")
    except InputError as error:
        return str(error).startswith("s.jsonl")
    return all(case.answer == Case.of(case.rows).answer for case in cases)


@given(st.integers(0, len(LINE)), st.integers(0, 12), st.binary(max_size=6))
def test_spliced_bytes_are_refused_or_harmless(start, length, inserted):
    assert refused_or_true(LINE.encode()[:start] + inserted + LINE.encode()[start + length :])


JSON = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=3),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=3), inner),
    max_leaves=4,
)


@given(st.data(), JSON)
def test_a_replaced_value_is_refused_or_harmless(data, value):
    def replaced(node):
        if not isinstance(node, dict | list) or not node or not data.draw(st.integers(0, 5)):
            return value
        key = data.draw(st.sampled_from(list(node) if isinstance(node, dict) else range(len(node))))
        node[key] = replaced(node[key])
        return node

    record = json.loads(write_case(Case.of([[1, 0], [-3, 0], [1, 1]])))
    assert refused_or_true(json.dumps(replaced(record)).encode())
