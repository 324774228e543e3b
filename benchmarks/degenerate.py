"""Degenerate conversions of middling size, with and without the proof of completeness."""

from collections.abc import Iterator
from functools import cache
from pathlib import Path
from statistics import geometric_mean

from benchmarks import polytopes as of
from benchmarks.conversions import Family, Outcome, agreement, cell, convert, measure
from benchmarks.peers import CONVERTERS

# The fastest peer needs up to half a minute.
_CAP_SECONDS = 60
QUICK = {"0/1 points, 200 × 10": Family("V", lambda: of.zeros_and_ones(200, 10), "Normaliz", False)}
FULL = QUICK | {
    "points from 0 to 3, 600 × 7": Family("V", lambda: of.grid_points(600, 7), "Normaliz", False),
    "0/1 points, 50 × 12": Family("V", lambda: of.zeros_and_ones(50, 12), "lrs", False),
    "0/1 points, 100 × 11": Family("V", lambda: of.zeros_and_ones(100, 11), "lrs", False),
    "metric polytope, 7 nodes less 3 edges": Family(
        "H", lambda: of.triangle_inequalities(7, missing=3), "Normaliz", False
    ),
}


@cache
def outcomes(folder: Path, *, full: bool) -> list[tuple[Outcome, Outcome]]:
    """For each family, the outcome with ``--max-simplices 0`` and that by default."""
    found = []
    for name, family in (FULL if full else QUICK).items():
        ours, rows, complete = convert(family, folder, "--max-simplices", "0")
        default = measure(name, family, folder, _CAP_SECONDS)
        found.append((default._replace(ours=ours, rows=rows, complete=complete), default))
    return found


def table(folder: Path, *, full: bool) -> Iterator[str]:
    """Seconds of processor time for whole processes, with exactcone's peak memory in MB."""
    names = ["family", "rows out", "proven by default", "no proof", "default", *CONVERTERS]
    yield f"| {' | '.join(names)} | ratios |"
    yield "|---|--:|---" + "|--:" * (len(CONVERTERS) + 3) + "|"
    for bare, default in outcomes(folder, full=full):
        cells = [default.name, f"{default.rows:,}", "yes" if default.complete else "no"]
        cells += [f"{cell(each.ours)} ({each.ours.megabytes:.0f})" for each in (bare, default)]
        cells += [cell(timing) for timing, _ in default.others.values()]
        yield f"| {' | '.join(cells)} | {bare.ratio:.2f}, {default.ratio:.2f} |"


def targets(folder: Path, *, full: bool) -> Iterator[tuple[str, str, bool]]:
    """Each target, what was measured, and whether that meets it."""
    bare, default = map(list, zip(*outcomes(folder, full=full), strict=True))
    mean = geometric_mean(each.ratio for each in bare)
    yield "no proof: as fast as the fastest peer in the geometric mean", f"{mean:.2f}", mean >= 1
    for name, found, factor in (("no proof", bare, 2), ("by default", default, 3)):
        worst = min(found, key=lambda each: each.ratio)
        text = f"least ratio {worst.ratio:.2f} ({worst.name})"
        yield f"{name}: never over {factor} times slower", text, worst.ratio >= 1 / factor
    memory = max(each.ours.megabytes for each in bare + default)
    yield "under 2 GB", f"at most {memory:.0f} MB", memory < 2000
    yield agreement(bare + default)
