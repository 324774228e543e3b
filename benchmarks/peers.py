"""Running the other exact tools on a cone, and reading their answers."""

import re
from collections.abc import Callable
from pathlib import Path

from benchmarks.families import Rows
from benchmarks.processes import Timing, best_of

# Whether an answer agrees with e extreme rays and a lineality space of dimension ℓ.
Agreement = Callable[[int, int], bool]


def _lines(rows: Rows, lead: str = "") -> str:
    return "".join(lead + " ".join(map(str, row)) + "\n" for row in rows)


def _ext(rows: Rows, folder: Path) -> Path:
    path = folder / "cone.ext"
    header = f"V-representation\nbegin\n{len(rows)} {len(rows[0]) + 1} integer\n"
    path.write_text(header + _lines(rows, "0 ") + "end\n")
    return path


def _rows_kept(output: str) -> int:
    sizes = re.findall(r"begin\s+(\d+)\s+\d+\s+(?:rational|integer)", output)
    return int(sizes[-1]) if sizes else -1


def irredundant(kept: int) -> Agreement:
    """An irredundant subset holds the rays, and from ℓ + 1 to 2ℓ rows for the lineality space."""
    return lambda e, lineality: e + lineality + bool(lineality) <= kept <= e + 2 * lineality


def lrs(rows: Rows, folder: Path, cap: float) -> tuple[Timing, Agreement]:
    timing = best_of(3, ["redund", str(_ext(rows, folder))], cap)
    return timing, irredundant(_rows_kept(timing.output))


def cddlib(rows: Rows, folder: Path, cap: float) -> tuple[Timing, Agreement]:
    timing = best_of(3, ["cddexec_gmp", "--redcheck"], cap, _ext(rows, folder))
    return timing, lambda e, lineality: _rows_kept(timing.output) == e + lineality


def normaliz(rows: Rows, folder: Path, cap: float) -> tuple[Timing, Agreement]:
    path, answer = folder / "cone.in", folder / "cone.out"
    path.write_text(f"amb_space {len(rows[0])}\ncone {len(rows)}\n{_lines(rows)}ExtremeRays\n")
    answer.write_text("")
    timing = best_of(3, ["normaliz", str(path)], cap)
    with open(answer) as file:
        summary = file.read(2000)
    found = [re.search(p, summary) for p in (r"(\d+) extreme rays", r"maximal subspace = (\d+)")]
    counts = tuple(int(match[1]) if match else 0 for match in found)
    return timing, lambda e, lineality: counts == (e, lineality)


EXACT = {"lrs": lrs, "cddlib": cddlib, "Normaliz": normaliz}
