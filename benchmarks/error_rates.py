"""How often a found formula names an innocent row, and how often it misses a planted error."""

from collections.abc import Iterator
from pathlib import Path

from benchmarks.planted import KINDS, outcome

# The most that is allowed, in percent of the tables.
_INNOCENT, _MISSED = 2, {(50, 300): 2, (20, 49): 20}


def targets(folder: Path, *, full: bool) -> Iterator[tuple[str, str, bool]]:
    count = 200 if full else 50
    for kind in KINDS:
        outcomes = [outcome(kind, seed) for seed in range(count)]
        wrong = sum(each.names_innocent for each in outcomes)
        found = sum(each.has_formula for each in outcomes)
        most = 0 if kind == "linear" else _INNOCENT
        yield (
            f"{kind}: an innocent row is named in at most {most}% of {count} tables",
            f"{wrong}; a formula is found in {found}",
            100 * wrong <= most * count,
        )
    for (low, high), most in _MISSED.items():
        outcomes = [outcome("linear", seed, (low, high), plant=True) for seed in range(count)]
        missed = sum(not each.names_planted for each in outcomes)
        wrong = sum(each.names_innocent for each in outcomes)
        yield (
            f"linear, {low} to {high} rows: at most {most}% of {count} planted errors are missed",
            f"{missed}; an innocent row is named in {wrong}",
            100 * missed <= most * count and not wrong,
        )
