"""How often a found formula names an innocent row, and how often it misses a planted error."""

from collections.abc import Iterator
from pathlib import Path

from benchmarks.planted import KINDS, outcome
from benchmarks.publishers import PUBLISHERS, judged

# The most that is allowed, in percent of the tables.
_INNOCENT, _MISSED = 2, {(50, 300): 2, (20, 49): 20}
_STATED_FAILS, _FALSE_INPUT, _GEOMEAN_MISSED = 1, 1, 2
# The thresholds were tuned on the seeds below 200, so those are left out.
_FIRST_SEED = 1000


def targets(folder: Path, *, full: bool) -> Iterator[tuple[str, str, bool]]:
    count = 200 if full else 50
    seeds = range(_FIRST_SEED, _FIRST_SEED + count)
    yield from _publishers(seeds)
    for kind in KINDS:
        outcomes = [outcome(kind, seed) for seed in seeds]
        wrong = sum(each.names_innocent for each in outcomes)
        found = sum(each.has_formula for each in outcomes)
        most = 0 if kind == "linear" else _INNOCENT
        yield (
            f"{kind}: an innocent row is named in at most {most}% of {count} tables",
            f"{wrong}; a formula is found in {found}",
            100 * wrong <= most * count,
        )
    for (low, high), most in _MISSED.items():
        outcomes = [outcome("linear", seed, (low, high), plant=True) for seed in seeds]
        missed = sum(not each.names_planted for each in outcomes)
        wrong = sum(each.names_innocent for each in outcomes)
        yield (
            f"linear, {low} to {high} rows: at most {most}% of {count} planted errors are missed",
            f"{missed}; an innocent row is named in {wrong}",
            100 * missed <= most * count and not wrong,
        )


def _publishers(seeds: range) -> Iterator[tuple[str, str, bool]]:
    count = len(seeds)
    for kind in PUBLISHERS:
        tables = [judged(kind, seed) for seed in seeds]
        fails, found, false, innocent = map(sum, zip(*tables, strict=True))
        limits = [
            ("the stated formulas fail", fails, _STATED_FAILS),
            ("a found formula has a false input", false, _FALSE_INPUT),
            ("an innocent row is named", innocent, _INNOCENT),
        ]
        if kind == "geometric means":
            limits.append(("the total's formula is missed", count - found, _GEOMEAN_MISSED))
        for words, wrong, most in limits:
            yield (
                f"{kind}: {words} in at most {most}% of {count} tables",
                f"{wrong}; the total's formula is found in {found}",
                100 * wrong <= most * count,
            )
