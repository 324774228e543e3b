"""Floats only propose: whatever they say, the answers stay the same."""

import random
import subprocess
import sys
from contextlib import ExitStack, contextmanager
from fractions import Fraction
from unittest.mock import patch

import pytest
from hypothesis import given
from hypothesis import strategies as st

import exactcone
from benchmarks import families
from exactcone.exact.matrices import coordinates
from exactcone.exact.proposals.frame import FrameProposal, frame
from exactcone.exact.run import Run
from exactcone.exact.signs import isolating
from exactcone.exact.simplex import Tableau
from exactcone.exact.vectors import dot
from proofs_tests.strategies import floats_everywhere, matrices, tables


@contextmanager
def nonsense(seed):
    rng = random.Random(seed)

    def junk(length, size=12):
        return [
            rng.randint(-2, size) for _ in range(rng.choice([length, length, rng.randint(0, 5)]))
        ]

    def any_frame(rows, *_):
        kept, width = junk(4), len(rows[0])
        bases = {i: junk(width) for i in range(len(rows)) if rng.random() < 0.7}
        return FrameProposal(kept, [tuple(junk(width, 2)) for _ in kept], bases)

    def multipliers(metrics, scores, *_):
        return [dict(enumerate(map(Fraction, junk(len(scores), 2)))) for _ in metrics]

    replacements = {
        "circuits.long_circuit": lambda rows, *_: junk(len(rows[0]) + 1),
        "frame.frame": any_frame,
        "frame.interior": lambda rows: tuple(junk(len(rows[0]), 2)),
        "membership.bases": lambda rows, targets, *_: [junk(len(rows[0])) for _ in targets],
        "programs.basis": lambda rows, costs, target: junk(len(target)),
        "programs.fractional_cover": lambda rows, _: (junk(len(rows)), junk(len(rows[0]), 10**6)),
        "fits.multipliers": multipliers,
        "selection.within": lambda *_: junk(2, 4),
        "selection.wide_moves": lambda columns, *_: [
            (rng.randrange(len(columns)), *(rng.randrange(len(columns[0])) for _ in "ab"))
            for _ in range(3)
        ],
    }
    with floats_everywhere(), ExitStack() as stack:
        for name, replacement in replacements.items():
            stack.enter_context(patch(f"exactcone.exact.proposals.{name}", replacement))
        yield


def summary(found):
    return found.rank, found.lineality, found.subset.k, found.subset.lower_bound, found.generating.k


@given(matrices(rows=(1, 12)), st.integers())
def test_nonsense_changes_no_rank(matrix, seed):
    with nonsense(seed):
        confused = exactcone.ranks(matrix)
    assert summary(confused) == summary(exactcone.ranks(matrix, method="exact"))


@pytest.mark.parametrize("seed", range(3))
def test_nonsense_changes_no_search(seed):
    matrix = families.digraph(7, 14, seed)
    with nonsense(seed):
        confused = exactcone.ranks(matrix)
    assert summary(confused) == summary(exactcone.ranks(matrix, method="exact"))


@given(tables(), st.sampled_from([None, 1, "30%"]), st.integers())
def test_nonsense_changes_no_design(rows, tolerance, seed):
    with nonsense(seed):
        confused = exactcone.design(rows, tolerance=tolerance)
    exact = exactcone.design(rows, tolerance=tolerance, method="exact")
    assert (confused.k, confused.lower_bound) == (exact.k, exact.lower_bound)


def test_the_exact_method_loads_no_float_code():
    script = (
        "import sys, exactcone\nfrom benchmarks import families\n"
        "exactcone.ranks(families.digraph(12, 30, 1), method='exact')\n"
        "rows = families.cube(70, 4)\nexactcone.ranks(rows, method='exact')\n"
        "exactcone.design_all(rows, method='exact', tolerance='60%')\n"
        "exactcone.tradeoff(rows, method='exact')\n"
        "print([name for name in sys.modules if 'proposals' in name or name == 'scipy'])"
    )
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    )
    assert done.stdout == "[]\n"


@pytest.mark.parametrize(
    "hard",
    [
        lambda a, b: [[10**30 * (x + y) + 1 for x, y in zip(a, b, strict=True)]],
        lambda a, b: [[10**400 * x - y for x, y in zip(a, b, strict=True)]],
        lambda a, b: [[10**400 * x + y for x, y in zip(a, b, strict=True)]],
    ],
)
def test_only_the_hard_rows_take_the_exact_path(hard):
    matrix = families.cube(600, 4)
    a, b = (list(map(int, v)) for v in exactcone.ranks(matrix).subset.vectors[:2])
    with patch.object(
        Tableau, "make_feasible", autospec=True, side_effect=Tableau.make_feasible
    ) as spy:
        assert exactcone.ranks(matrix + hard(a, b)).subset.minimal
    assert spy.call_count <= 12


def test_the_inner_rows_of_a_long_matrix_share_few_bases_that_generate_them():
    rows = list(map(tuple, families.cube(6000, 5)))
    bases = frame(rows, (1, 0, 0, 0, 0), Run()).bases
    for i, basis in bases.items():
        (weights,), _ = coordinates([rows[t] for t in basis], [rows[i]])
        assert min(weights) >= 0
    assert len(set(map(frozenset, bases.values()))) < len(bases) / 4


@given(st.data())
def test_truncated_products_give_exact_signs(data):
    long = st.builds(
        lambda a, b, e: a * 10**e + b, *[st.integers(-2, 2)] * 2, st.sampled_from([0, 9, 40])
    )
    rows = [tuple(row) for row in data.draw(matrices(columns=(3, 3), elements=long))]
    separators = [data.draw(st.tuples(long, long, long)) for _ in rows]
    expected = [
        [i for i, row in enumerate(rows) if dot(y, row) < 0] == [t]
        for t, y in enumerate(separators)
    ]
    assert isolating(separators, rows) == expected
