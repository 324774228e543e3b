"""The suggested tolerance works, is near the least that does, and costs no real metric."""

import random
import shlex
import struct
from fractions import Fraction

import pytest

from exactcone import design
from exactcone.exact.numbers import Column
from exactcone.exact.precision import finest_digit


def single(x):
    return struct.unpack("f", struct.pack("f", x))[0]


def hint(result):
    found = [each for each in result.warnings if "try tolerance=" in each]
    return shlex.split(found[0].partition("tolerance=")[2])[0] if found else None


def drawn(seed, write, top=100, count=60):
    draw = random.Random(seed)
    return [write(draw.random() * top) for _ in range(count)]


@pytest.mark.parametrize(
    ("texts", "digit"),
    [
        (drawn(1, "{:.1f}".format), "0.1"),
        ([*drawn(2, "{:.1f}".format), "100.0"], "0.1"),
        ([*drawn(2, "{:.3f}".format), "100.000"], "0.001"),
        (drawn(3, lambda x: f"{round(x, 2):.12f}"), "0.01"),
        (drawn(4, lambda x: repr(round(x, 1) + 0.1 + 0.2)), "0.1"),
        ([*drawn(5, "{:.1f}".format), "51.23456"], "0.1"),
        (drawn(6, lambda x: f"{10 * round(x / 10)}"), "1"),
        (drawn(7, lambda x: f"{x**3:.4g}", top=9), "0.1"),
        (drawn(8, lambda x: f"{x**3:.6g}", top=9), "0.001"),
        (drawn(9, repr), "1e-10"),
        (drawn(10, lambda x: repr(single(x))), "0.0001"),
        (drawn(11, lambda x: f"{single(x):.15g}"), "0.0001"),
        (drawn(12, lambda x: repr(single(round(x, 2)))), "0.01"),
        (drawn(13, "{:.7f}".format), "1e-7"),
        (drawn(14, "-{:.2f}e-300".format), "1e-302"),
        (["0", "0"], "1"),
    ],
)
def test_the_finest_digit(texts, digit):
    assert finest_digit(Column.of(list(map(Fraction, texts)))) == Fraction(digit)


def test_gaps_carry_no_digit():
    assert finest_digit(Column([0, 25, 0], 10), {0, 2}) == Fraction(1, 10)
    assert finest_digit(Column([0, 0], 10), {0, 1}) == 1


def planted(seed, places, total, count=40):
    """Metrics with so many decimals each, and last their mean as ``total`` writes it."""
    draw = random.Random(seed)
    rows = [[round(draw.uniform(0, 100), n) for n in places] for _ in range(count)]
    return [[*map(repr, row), total(sum(row) / len(row))] for row in rows]


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(
    ("places", "total"),
    [
        ([1, 1, 1, 1, 0, 0], "{:.1f}".format),
        ([3, 0, 2], "{:.3f}".format),
        ([9, 9, 9], lambda x: repr(single(x))),
    ],
)
def test_the_hint_saves_the_total_and_a_quarter_of_it_does_not(seed, places, total):
    rows, parts = planted(seed, places, total), tuple(f"x{j + 1}" for j in range(len(places)))
    tolerance = Fraction(hint(design(rows)))
    assert design(rows, tolerance=tolerance).selected == parts
    assert design(rows, tolerance=tolerance / 4).k == len(parts) + 1


def test_many_metrics_get_the_same_hint():
    rows = planted(0, [1] * 15 + [0] * 2, "{:.1f}".format, count=80)
    assert hint(design(rows)) in ("0.1", "0.2")


def test_a_metric_that_is_smaller_than_the_rounding_is_kept():
    rows, names = planted(1, [0, 0, 0], "{:.1f}".format), ["a", "b", "c", "the mean", "rate"]
    rows = [[*row, rate] for row, rate in zip(rows, drawn(2, "{:.4f}".format, 0.01), strict=False)]
    tolerance = hint(design(rows, names=names))
    assert tolerance == "the mean=0.1"
    assert design(rows, names=names, tolerance=tolerance).selected == ("a", "b", "c", "rate")
    assert "rate" not in design(rows, names=names, tolerance="0.1").selected


def test_a_metric_that_is_seldom_nonzero_is_no_rounding():
    rows = [[i, i * i % 97, int(not i)] for i in range(30_000)]
    assert hint(design(rows)) is None


def test_a_total_with_an_exact_copy_needs_the_larger_tolerance():
    rows = [[*row, Fraction(row[-1]) * 10] for row in planted(2, [1, 1, 1], "{:.1f}".format)]
    rows = [[str(x) for x in reversed(row)] for row in rows]
    assert design(rows, tolerance=hint(design(rows))).selected == ("x3", "x4", "x5")


@pytest.mark.parametrize(
    ("file", "options", "least", "most"),
    [
        ("fsi_2018.xlsx", {"columns": "Total,??: *"}, "0.0007", "0.002"),
        (
            "times_2011_2016.csv",
            {
                "columns": "teaching,international,research,citations,income,total_score",
                "where": "year=2016",
                "missing": "drop",
            },
            "0.14",
            "0.3",
        ),
    ],
)
def test_published_indices_lose_only_their_total(public_data, file, options, least, most):
    plain = design(public_data / file, **options)
    assert Fraction(least) <= Fraction(hint(plain)) <= Fraction(most)
    found = design(public_data / file, tolerance=hint(plain), **options)
    (dropped,) = set(found.metrics) - set(found.selected)
    assert "total" in dropped.lower()
