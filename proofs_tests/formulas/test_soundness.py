"""No correct row is accused, and an error beyond the resolution always shows."""

import re
from fractions import Fraction
from random import Random

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import exactcone
from exactcone.checker.formulas.intervals import Grid, integer_root
from exactcone.formulas import intervals
from exactcone.formulas.writing import formula_text
from exactcone.results.recomputation import lines_of
from proofs_tests.formulas import truth

ROOTS, OF_WHOLE_COLUMN = r"sqrt|geomean|\^", "|".join(truth.OF_COLUMN)


def rounded(x, step):
    return round(Fraction(str(truth.mp.nstr(x, 50))) / step) * step if truth.is_value(x) else None


def an_index(rng):
    """Two levels with a computed name between them, all rounded, and the true half units."""
    height = rng.randint(1, 9)
    groups = [rng.choice("GGH") for _ in range(height)]
    by = rng.choice([None, "group"])
    gap_share, low = rng.choice([0, 0, 0.2]), rng.choice([-3, 0, 1])
    columns = {
        name: [
            None if rng.random() < gap_share else truth.number(rng.uniform(low, 9))
            for _ in range(height)
        ]
        for name in truth.LEAVES
    }
    lines, has_undefined = [], False
    for name in ("part", "between", "total"):
        tree = truth.draw(rng, list(columns), rng.randint(1, 3))
        if name == "total":
            tree = ("sum", [tree, "between"], ["1", rng.choice("01")])
        found = truth.values(tree, columns, groups if by else [""] * height, rng)
        has_undefined |= truth.Undefined in found
        # A publisher leaves empty what cannot be computed.
        columns[name] = (
            found if name == "between" else [x if truth.is_value(x) else None for x in found]
        )
        lines.append(f"{name} = {truth.text(tree)}")
    text = " ".join(lines)
    if has_undefined and re.search(ROOTS, text) and re.search(OF_WHOLE_COLUMN, text):
        # A whole column assumes that no value under a root was negative and rounded up to 0.
        return an_index(rng)
    del columns["between"]
    steps = {name: Fraction(rng.choice(["5", "1", "0.1", "0.001"])) for name in columns}
    cells = {name: [rounded(x, steps[name]) for x in column] for name, column in columns.items()}
    options = {"formula": lines, "by": by, "rounding": {n: s / 2 for n, s in steps.items()}}
    return cells | {"group": groups}, options


def recomputed(cells, options):
    texts = {name: ["" if x is None else str(x) for x in cells[name]] for name in cells}
    return exactcone.recompute(pd.DataFrame(texts), **options)


def check_index(rng):
    try:
        cells, options = an_index(rng)
    except truth.TooLarge:
        check_index(rng)
        return
    found = recomputed(cells, options)
    assert [each.misfit_count for each in found.formulas] == [0, 0], options
    again = [formula_text(each) for each in found._index.formulas]
    assert (
        recomputed(cells, options | {"formula": again}).certificate["claims"]
        == (found.certificate["claims"])
    )
    formula = rng.choice(found.formulas)
    rows = [
        i for i, line in enumerate(table(found)) if line[f"{formula.column} (result)"] == "fits"
    ]
    assert len(rows) == formula.tested
    if rows:
        row = rng.choice(rows)
        cells[formula.column][row] += rng.choice([-1, 1]) * (
            formula.resolution + Fraction(1, 10**9)
        )
        (moved,) = (f for f in recomputed(cells, options).formulas if f.column == formula.column)
        assert [each.row for each in moved.misfits] == [row], options


def table(found):
    header, *lines = lines_of(found)
    return [dict(zip(header, line, strict=True)) for line in lines]


@pytest.mark.parametrize("seed", range(150))
def test_rounding_never_makes_a_misfit_and_an_error_always_does(seed):
    check_index(Random(seed))


@given(st.randoms(use_true_random=True))
def test_the_same_on_drawn_indices(rng):
    check_index(rng)


@given(st.integers(0, 10**80), st.integers(2, 100), st.integers(-1, 1))
def test_integer_roots(n, degree, offset):
    for value in (n, max((n % 10**20) ** degree + offset, 0)):
        root = integer_root(value, degree)
        assert root**degree <= value < (root + 1) ** degree


@given(st.fractions(-40, 40, max_denominator=10**30), st.integers(0, 40))
def test_both_sides_round_logarithms_and_exponentials_to_the_same_neighbours(x, places):
    ours, theirs = intervals.Grid.of(places), Grid(places)
    for name, at in (("exp", x), ("log", abs(x) + Fraction(1, 10**40)), ("log", 1 + x / 10**45)):
        low, high, scale = getattr(theirs, name)((at.numerator, at.numerator, at.denominator))
        ends = getattr(ours, name)((intervals.exact(at),) * 2)
        assert list(map(intervals.fraction, ends)) == [Fraction(low, scale), Fraction(high, scale)]
        with truth.mp.workdps(200):
            assert low <= getattr(truth.mp, name)(truth.number(at)) * scale <= high <= low + 1
