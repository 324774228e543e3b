"""Cone ranks against the exact tools and the float loop."""

import json
import sys
from collections.abc import Callable, Iterator
from math import prod
from pathlib import Path
from typing import NamedTuple

from benchmarks import families, peers
from benchmarks.processes import EXACTCONE, Timing, best_of, write_rows

Family = Callable[[], families.Rows]
FIRST = "few extreme, 500 × 20 with 60"
TABLE = "design, 5,000 × 300 table of rank 30"

QUICK: dict[str, Family] = {
    FIRST: lambda: families.few_extreme(500, 20, 60),
    "cube, 900 × 8": lambda: families.cube(900, 8),
    "hidden lineality, 1,000 × 12": lambda: families.hidden_lineality(1000, 12, 5),
    "cut cone, 6 nodes": lambda: families.cut_cone(6),
}
FULL: dict[str, Family] = QUICK | {
    "cube, 2,000 × 6": lambda: families.cube(2000, 6),
    "cube, 20,000 × 5": lambda: families.cube(20_000, 5),
    "cube, 20,000 × 3": lambda: families.cube(20_000, 3),
    "all extreme, 300 × 20": lambda: families.sphere(300, 20),
    "all extreme, 2,000 × 10": lambda: families.sphere(2000, 10),
    "few extreme, 1,000 × 40 with 120": lambda: families.few_extreme(1000, 40, 120),
    "few extreme, 500 × 100 with 150": lambda: families.few_extreme(500, 100, 150),
    "cut cone, 9 nodes": lambda: families.cut_cone(9),
    "cross-polytope with midpoints, 800 × 21": lambda: families.cross_polytope(20),
    "100 digits, 400 × 8": lambda: families.cube(400, 8, 10**100),
    "nearly a half-space, 1,000 × 7": lambda: families.nearly_flat(1000, 7, 30),
    "nearly a wedge, 1,002 × 7": lambda: families.nearly_a_wedge(1000, 7, 30),
    TABLE: lambda: families.few_extreme(300, 30, 60),
}


class Outcome(NamedTuple):
    """``others`` has each peer's timing, and whether its answer agreed; None if it gave none."""

    family: str
    rays: int
    ours: Timing
    check: Timing
    others: dict[str, tuple[Timing, bool | None]]

    @property
    def fastest(self) -> Timing:
        return min(
            timing
            for name, (timing, right) in self.others.items()
            if name in peers.EXACT and right is not False
        )

    @property
    def ratio(self) -> float:
        return self.fastest.seconds / self.ours.seconds


def measure(name: str, family: Family, folder: Path, cap: float) -> Outcome:
    """For the table, the exact peers are handed the cone of its metrics and spared the rest."""
    rows, certificate = family(), folder / "certificate.json"
    given = write_rows(
        folder / "rows.csv", families.low_rank_table(5000, rows) if name == TABLE else rows
    )
    command = [EXACTCONE, "design" if name == TABLE else "ranks", str(given)]
    ours = best_of(3, [*command, "--certificate", str(certificate)])
    check = best_of(3, [EXACTCONE, "check", str(certificate)])
    if ours.status or check.status:
        raise SystemExit(f"exactcone failed on {name}")
    frame = json.loads(certificate.read_text())["evidence"]["frame"]
    answer = len(frame["rays"]), len(frame["lineality"]["rows"])

    runs = {peer: run(rows, folder, cap) for peer, run in peers.EXACT.items()}
    script = [sys.executable, str(Path(__file__).with_name("float_loop.py")), str(given)]
    loop = best_of(3, [*script, "table"] if name == TABLE else script, cap)
    runs["float loop"] = loop, peers.irredundant(int(loop.output or -1))
    others = {
        peer: (t, None if t.capped else agrees(*answer)) for peer, (t, agrees) in runs.items()
    }
    return Outcome(name, answer[0], ours, check, others)


def _cell(timing: Timing, right: bool | None = True) -> str:
    mark = (
        ", failed" if timing.status and not timing.capped else ", wrong" if right is False else ""
    )
    return f"{timing} ({timing.megabytes:.0f}){mark}"


def table(outcomes: list[Outcome]) -> Iterator[str]:
    names = list(outcomes[0].others)
    yield f"| family | rays | exactcone | `check` | {' | '.join(names)} | ratio |"
    yield "|---" + "|--:" * (len(names) + 4) + "|"
    for each in outcomes:
        cells = [_cell(each.ours), str(each.check), *(_cell(*each.others[name]) for name in names)]
        ratio = f"{'> ' * each.fastest.capped}{each.ratio:.{0 if each.ratio > 10 else 2}f}"
        yield f"| {each.family} | {each.rays:,} | {' | '.join(cells)} | {ratio} |"


def targets(outcomes: list[Outcome]) -> Iterator[tuple[str, str, bool]]:
    """Each target, what was measured, and whether that meets it."""
    first = next(each for each in outcomes if each.family == FIRST)
    lrs = first.others["lrs"][0]
    ratio = lrs.seconds / first.ours.seconds
    yield (
        "500 × 20 at least 10 times faster than lrs",
        f"{'> ' * lrs.capped}{ratio:.0f}",
        ratio >= 10,
    )
    slow = [each.ratio for each in outcomes if each.fastest.seconds > 2]
    mean = prod(slow) ** (1 / len(slow))
    yield (
        "never slower than the fastest exact peer, where it needs 2 s",
        f"least ratio {min(slow):.1f}",
        min(slow) >= 1,
    )
    yield (
        "10 times faster than it in the geometric mean",
        f"at least {int(mean)}, over {len(slow)} families",
        mean >= 10,
    )
    loops = [(each.others["float loop"], each) for each in outcomes]
    least, family = min(
        (t.seconds / each.ours.seconds, each.family)
        for (t, right), each in loops
        if right is not False
    )
    yield (
        "no slower than the float loop, where it is right",
        f"least ratio {least:.2f} ({family})",
        least >= 1,
    )
    most = max(each.check.seconds / each.ours.seconds for each in outcomes)
    yield "`check` no longer than solving", f"at most {most:.2f} of it", most <= 1
    wrong = [
        (peer, each.family)
        for each in outcomes
        for peer in peers.EXACT
        if each.others[peer][1] is False
    ]
    yield (
        "the exact peers that finish agree with exactcone",
        f"{len(wrong)} disagreements {wrong or ''}".strip(),
        not wrong,
    )


def plot(outcomes: list[Outcome], path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(9, 1.4 + 0.34 * len(outcomes)), layout="constrained")
    axes = figure.subplots()
    series = {"exactcone, certified": [(each.ours, True) for each in outcomes]}
    series |= {name: [each.others[name] for each in outcomes] for name in outcomes[0].others}
    for t, (name, runs) in enumerate(series.items()):
        for y, (timing, right) in enumerate(runs):
            marker = ">" if timing.capped else "x" if right is False else "o"
            axes.plot(timing.seconds, y + 0.12 * (t - 2), marker, color=f"C{t}", markersize=5)
        axes.plot([], [], "o", color=f"C{t}", label=name)
    axes.set_yticks(range(len(outcomes)), [each.family for each in outcomes])
    axes.set(xscale="log", xlabel="seconds, whole process (▶ stopped at the cap, × wrong answer)")
    axes.invert_yaxis()
    axes.grid(axis="x", alpha=0.3)
    figure.legend(loc="outside upper center", ncols=len(series), frameon=False)
    figure.savefig(path, dpi=100)
