"""Reading a large CSV file exactly, against the csv module with fractions and with floats."""

import csv
import random
import time
from collections.abc import Callable, Iterator
from fractions import Fraction
from pathlib import Path

from exactcone.api.domains import load


def _fastest(work: Callable[[], object]) -> float:
    times = []
    for _ in range(3):
        started = time.process_time()
        work()
        times.append(time.process_time() - started)
    return min(times)


def targets(folder: Path, *, full: bool) -> Iterator[tuple[str, str, bool]]:
    """CPU time within this process. The numbers have one or two decimals."""
    rng, path, count = random.Random(1), folder / "reading.csv", 50_000 if full else 20_000
    with path.open("w", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["name", *(f"m{j}" for j in range(50))])
        for i in range(count):
            writer.writerow([f"Entity {i}", *(rng.randrange(10_000) / 100 for _ in range(50))])

    def read_as(number: Callable[[str], object]) -> object:
        with path.open(newline="") as file:
            _, *rows = csv.reader(file)
        return [list(map(number, row[1:])) for row in rows]

    ours = _fastest(lambda: load(path, {}))
    fractions, floats = _fastest(lambda: read_as(Fraction)), _fastest(lambda: read_as(float))
    yield (
        f"reading {count:,} × 51 cells is faster than csv and Fraction",
        f"{ours:.2f} s against {fractions:.2f} s; csv and float take {floats:.2f} s",
        ours < fractions,
    )
