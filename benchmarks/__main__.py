"""Run the benchmarks, and write their tables and plot to ``build/``."""

import argparse
import tempfile
from collections.abc import Iterable, Iterator
from importlib import import_module
from pathlib import Path

from benchmarks import cones

BUILD = Path("build")
# Besides ``cones``, each is a module with ``targets(folder, full=...)``, and perhaps ``table``.
PARTS = (
    "cones", "scaling", "conversions", "degenerate", "audits", "large_audits", "formulas",
    "explaining", "positions", "large_positions", "reading", "recomputing", "work_limit",
    "error_rates", "best_designs", "open_cases", "incentives", "release",
)  # fmt: skip


def _rows(targets: Iterable[tuple[str, str, bool]]) -> Iterator[str]:
    yield from ("| target | measured | met |", "|---|---|---|")
    for target, text, met in targets:
        yield f"| {target} | {text} | {'yes' if met else '**no**'} |"


def _cones(folder: Path, cap: float, *, full: bool) -> list[str]:
    outcomes = []
    for family, make in sorted((cones.FULL if full else cones.QUICK).items()):
        outcomes.append(cones.measure(family, make, folder, cap))
        print(list(cones.table(outcomes))[-1], flush=True)
    cones.plot(outcomes, BUILD / "benchmarks.png")
    return [*cones.table(outcomes), "", *_rows(cones.targets(outcomes))]


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("size", choices=["quick", "full"])
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS, help="default: all")
    parser.add_argument(
        "--cap", type=float, help="seconds for a peer on a cone (default: 10, or 60 if full)"
    )
    arguments = parser.parse_args()
    full = arguments.size == "full"
    BUILD.mkdir(exist_ok=True)
    for part in arguments.only:
        with tempfile.TemporaryDirectory() as name:
            if part == "cones":
                lines = _cones(Path(name), arguments.cap or (60 if full else 10), full=full)
            else:
                module = import_module(f"benchmarks.{part}")
                lines = list(_rows(module.targets(Path(name), full=full)))
                if hasattr(module, "table"):
                    lines = [*module.table(Path(name), full=full), "", *lines]
        (BUILD / f"benchmarks-{part}.md").write_text("\n".join(lines) + "\n")
        print("", *lines, sep="\n", flush=True)


if __name__ == "__main__":
    main()
