"""V ↔ H conversion against lrs, cddlib and Normaliz. Run alone, it prints its table."""

import json
import sys
import tempfile
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

from benchmarks import polytopes as of
from benchmarks.families import Rows
from benchmarks.peers import CONVERTERS, cdd_file
from benchmarks.processes import EXACTCONE, Timing, best_of


class Family(NamedTuple):
    """``first`` is the peer that is expected to be fastest. Its time caps the others."""

    kind: str
    rows: Callable[[], Rows]
    first: str
    simplicial: bool = True


QUICK = {
    "sphere, 3,000 × 3": Family("V", lambda: of.on_sphere(3000, 3), "lrs"),
    "Gaussian, 250 × 6": Family("V", lambda: of.gaussian(250, 6), "Normaliz"),
    "cut polytope, 6 nodes": Family("V", lambda: of.cuts(6), "Normaliz", False),
}
FULL = {
    "sphere, 5,000 × 3": Family("V", lambda: of.on_sphere(5000, 3), "lrs"),
    "sphere, 1,400 × 4": Family("V", lambda: of.on_sphere(1400, 4), "Normaliz"),
    "sphere, 600 × 5": Family("V", lambda: of.on_sphere(600, 5), "Normaliz"),
    "sphere, 130 × 7": Family("V", lambda: of.on_sphere(130, 7), "Normaliz"),
    "Gaussian, 12,000 × 3": Family("V", lambda: of.gaussian(12_000, 3), "Normaliz"),
    "Gaussian, 5,000 × 4": Family("V", lambda: of.gaussian(5000, 4), "Normaliz"),
    "Gaussian, 400 × 6": Family("V", lambda: of.gaussian(400, 6), "Normaliz"),
    "Gaussian, 75 × 8": Family("V", lambda: of.gaussian(75, 8), "Normaliz"),
    "cyclic, 300 × 4": Family("V", lambda: of.cyclic(300, 4), "lrs"),
    "cyclic, 44 × 8": Family("V", lambda: of.cyclic(44, 8), "Normaliz"),
    "permutohedron of 7, from vertices": Family("V", lambda: of.permutations_of(7), "Normaliz"),
    "permutohedron of 9, from facets": Family("H", lambda: of.subset_sums(9), "lrs"),
    "14-cube, from vertices": Family("V", lambda: of.signs(14), "Normaliz"),
    "17-cube, from facets": Family("H", lambda: of.axes(17), "lrs"),
    "18-cross-polytope, from vertices": Family("V", lambda: of.axes(18), "lrs"),
    "cut polytope, 6 nodes": QUICK["cut polytope, 6 nodes"],
    "metric polytope, 6 nodes": Family("H", lambda: of.triangle_inequalities(6), "Normaliz", False),
    "Birkhoff polytope of 6, from vertices": Family(
        "V", lambda: of.permutation_matrices(6), "Normaliz", False
    ),
    "0/1 points, 150 × 9": Family("V", lambda: of.zeros_and_ones(150, 9), "Normaliz", False),
    "0/1 points, 60 × 10": Family("V", lambda: of.zeros_and_ones(60, 10), "lrs", False),
    "0/1 points, 34 × 12": Family("V", lambda: of.zeros_and_ones(34, 12), "lrs", False),
}


class Outcome(NamedTuple):
    """``others`` has each peer's timing and the number of rows that it found."""

    name: str
    simplicial: bool
    rows: int
    complete: bool
    ours: Timing
    others: dict[str, tuple[Timing, int]]

    @property
    def finished(self) -> list[tuple[Timing, int]]:
        return [each for each in self.others.values() if not each[0].capped and not each[0].status]

    @property
    def fastest(self) -> float:
        timings = self.finished or self.others.values()
        return min(timing.cpu_seconds for timing, _ in timings)

    @property
    def ratio(self) -> float:
        return self.fastest / self.ours.cpu_seconds


def cell(timing: Timing) -> str:
    if timing.capped:
        return f"> {timing.cpu_seconds:.0f}"
    return "failed" if timing.status else f"{timing.cpu_seconds:.2f}"


def convert(family: Family, folder: Path, *flags: str) -> tuple[Timing, int, bool]:
    """exactcone's timing, its number of rows, and whether they are proven complete."""
    certificate = folder / "certificate.json"
    given = cdd_file(family.kind, family.rows(), folder / "polytope.cdd")
    ours = best_of(2, [EXACTCONE, "convert", str(given), "--certificate", str(certificate), *flags])
    if ours.status:
        raise SystemExit(f"exactcone failed with status {ours.status}")
    claims = json.loads(certificate.read_text())["claims"]
    return ours, len(claims["rows"]), claims["complete"]


def measure(name: str, family: Family, folder: Path, cap: float = 20) -> Outcome:
    ours, count, complete = convert(family, folder)
    rows = family.rows()
    others: dict[str, tuple[Timing, int]] = {}
    for peer in sorted(CONVERTERS, key=lambda peer: peer != family.first):
        others[peer] = CONVERTERS[peer](family.kind, rows, folder, cap)
        # A peer that takes longer than this is not the fastest.
        cap = min(cap, int(others[peer][0].cpu_seconds) + 1)
    ordered = {peer: others[peer] for peer in CONVERTERS}
    return Outcome(name, family.simplicial, count, complete, ours, ordered)


@cache
def outcomes(folder: Path, *, full: bool) -> list[Outcome]:
    return [measure(*each, folder) for each in (FULL if full else QUICK).items()]


def table(folder: Path, *, full: bool) -> Iterator[str]:
    """Seconds of processor time for whole processes, with exactcone's peak memory in MB."""
    yield f"| family | rows out | proven complete | exactcone | {' | '.join(CONVERTERS)} | ratio |"
    yield "|---|--:|---" + "|--:" * (len(CONVERTERS) + 2) + "|"
    for each in outcomes(folder, full=full):
        cells = [each.name, f"{each.rows:,}", "yes" if each.complete else "no"]
        cells += [f"{cell(each.ours)} ({each.ours.megabytes:.0f})"]
        cells += [cell(timing) for timing, _ in each.others.values()]
        yield f"| {' | '.join(cells)} | {each.ratio:.2f} |"


def targets(folder: Path, *, full: bool) -> Iterator[tuple[str, str, bool]]:
    """Each target, what was measured, and whether that meets it."""
    found = outcomes(folder, full=full)
    simplicial = [each for each in found if each.simplicial]
    if slow := [each for each in simplicial if each.fastest > 1]:
        mean, worst = geometric_mean(each.ratio for each in slow), min(slow, key=lambda e: e.ratio)
        text = f"{mean:.2f}, over {len(slow)} families"
        scope = "simplicial conversions that take the fastest peer 1 s"
        yield f"{scope}: as fast as it in the geometric mean", text, mean >= 1
        yield "the aim for those: 3 times faster", text, mean >= 3
        text = f"least ratio {worst.ratio:.2f} ({worst.name})"
        yield "none of those over 3 times slower", text, worst.ratio >= 1 / 3
    memory = max(each.ours.megabytes for each in simplicial)
    proven = sum(each.complete for each in simplicial)
    yield (
        "simplicial conversions proven complete, in under 1 GB",
        f"{proven} of {len(simplicial)}, in at most {memory:.0f} MB",
        proven == len(simplicial) and memory < 1000,
    )
    worst = min((each for each in found if not each.simplicial), key=lambda each: each.ratio)
    yield (
        "the aim for degenerate conversions: within 5 times the fastest peer",
        f"least ratio {worst.ratio:.2f} ({worst.name})",
        worst.ratio >= 1 / 5,
    )
    yield agreement(found)


def agreement(found: list[Outcome]) -> tuple[str, str, bool]:
    wrong = [each.name for each in found if any(rows != each.rows for _, rows in each.finished)]
    text = f"{len(wrong)} differ {wrong or ''}"
    return "the peers that finish find as many rows", text, not wrong


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as place:
        whole = sys.argv[1:] == ["full"]
        print(*table(Path(place), full=whole), *targets(Path(place), full=whole), sep="\n")
