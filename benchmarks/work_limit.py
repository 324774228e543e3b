"""The checker's work limit, on certificates made to be costly and on honest ones that are."""

import random
from collections.abc import Iterator
from pathlib import Path

import exactcone
from benchmarks.costly import COSTLY, Json
from benchmarks.processes import EXACTCONE, Timing, best_of
from exactcone.checker.allowance import UNIT
from exactcone.exact.evidence import dumps


def _check(certificate: Json, folder: Path, *flags: str, repeats: int = 1) -> Timing:
    path = folder / "certificate.json"
    if path.write_text(dumps(certificate)) > UNIT:
        raise SystemExit("a certificate for the work limit is over 100 kB")
    return best_of(repeats, [EXACTCONE, "check", str(path), *flags], cap=60)


def _honest(scale: float) -> Iterator[Json]:
    """The widest problems of under 100 kB, whose check grows with the square of their width."""
    draw = random.Random(1)

    def rows(height: int, width: int) -> list[list[int]]:
        return [[draw.randint(0, 9) for _ in range(width)] for _ in range(height)]

    ball, wide = int(980 * scale), int(460 * scale)
    for metrics, width in (
        (exactcone.Ball(ball), ball),
        (exactcone.Convex(rows(4, wide)), wide),
        (rows(28, wide), wide),
    ):
        yield exactcone.audit(metrics, [1] * width, repair=False).certificate


def targets(folder: Path, *, full: bool) -> Iterator[tuple[str, str, bool]]:
    runs = [_check(make(), folder) for make in (COSTLY if full else COSTLY[:2])]
    slowest, largest = max(runs), max(run.megabytes for run in runs)
    refused = sum(run.status == 2 for run in runs)
    yield (
        f"{len(runs)} costly certificates of under 100 kB each end in about 5 s and 300 MB",
        f"at most {slowest} s and {largest:.0f} MB; {refused} refused",
        slowest.seconds < 6 and largest < 300 and all(run.status in (0, 1, 2) for run in runs),
    )
    runs = [_check(each, folder) for each in _honest(1 if full else 0.25)]
    yield (
        "the widest honest certificates of that size are accepted",
        f"the slowest in {max(runs)} s",
        not any(run.status for run in runs),
    )
    small = exactcone.ranks([[1, 0], [0, 1], [1, 1]]).certificate
    limited, free = (_check(small, folder, *flag, repeats=20) for flag in ([], ["--no-work-limit"]))
    yield (
        "the limit at most doubles the time to check a tiny certificate",
        f"{limited.seconds / free.seconds:.2f} times ({limited} s against {free} s)",
        limited.seconds <= 2 * free.seconds,
    )
