"""Running the other exact tools on a cone or a polytope, and reading their answers."""

import re
from collections.abc import Callable
from pathlib import Path

from benchmarks.families import Rows
from benchmarks.processes import Timing, best_of, timed

# Whether an answer agrees with e extreme rays and a lineality space of dimension ℓ.
Agreement = Callable[[int, int], bool]


def _lines(rows: Rows) -> str:
    return "".join(" ".join(map(str, row)) + "\n" for row in rows)


def cdd_file(kind: str, rows: Rows, path: Path) -> Path:
    header = f"{kind}-representation\nbegin\n{len(rows)} {len(rows[0])} integer\n"
    path.write_text(header + _lines(rows) + "end\n")
    return path


def _ext(rows: Rows, folder: Path) -> Path:
    return cdd_file("V", [[0, *row] for row in rows], folder / "cone.ext")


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


def _capped(command: list[str], cap: float, stdin: Path | None = None) -> Timing:
    """The timing of a peer that is killed after ``cap`` whole seconds of processor time."""
    limited = ["prlimit", f"--cpu={cap:.0f}", *command]
    timing = timed(limited, stdin=stdin)
    if timing.status and timing.cpu_seconds > cap - 1:
        return timing._replace(capped=True, cpu_seconds=cap)
    return timing if timing.cpu_seconds > 5 else min(timing, timed(limited, stdin=stdin))


def lrs_conversion(kind: str, rows: Rows, folder: Path, cap: float) -> tuple[Timing, int]:
    timing = _capped(["lrs", str(cdd_file(kind, rows, folder / "polytope.cdd"))], cap)
    # After an overflow it starts again, and it may list a degenerate row more than once.
    body = timing.output.rpartition("begin")[2].partition("end")[0]
    return timing, len(set(re.findall(r"^ *-?[0-9].*", body, re.M)))


def cddlib_conversion(kind: str, rows: Rows, folder: Path, cap: float) -> tuple[Timing, int]:
    given = cdd_file(kind, rows, folder / "polytope.cdd")
    timing = _capped(["cddexec_gmp", "--rep"], cap, given)
    return timing, _rows_kept(timing.output)


def normaliz_conversion(kind: str, rows: Rows, folder: Path, cap: float) -> tuple[Timing, int]:
    """On one thread, like the others."""
    path, answer = folder / "polytope.in", folder / "polytope.out"
    given, goal, noun = {
        "V": ("cone", "SupportHyperplanes", "support hyperplanes"),
        "H": ("inequalities", "ExtremeRays", "extreme rays"),
    }[kind]
    path.write_text(f"amb_space {len(rows[0])}\n{given} {len(rows)}\n{_lines(rows)}{goal}\n")
    answer.write_text("")
    timing = _capped(["normaliz", "-x=1", str(path)], cap)
    with open(answer) as file:
        found = re.search(rf"(\d+) {noun}", file.read(2000))
    return timing, int(found[1]) if found else -1


CONVERTERS = {"lrs": lrs_conversion, "cddlib": cddlib_conversion, "Normaliz": normaliz_conversion}
