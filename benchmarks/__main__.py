"""Run the benchmarks, and write their tables and plot to ``build/``."""

import argparse
import tempfile
from pathlib import Path

from benchmarks import audits, cones, large_audits, scaling


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("size", choices=["quick", "full"])
    parser.add_argument("--cap", type=float, help="seconds for a peer (default: 10, or 60 if full)")
    arguments = parser.parse_args()
    full = arguments.size == "full"
    cap = arguments.cap or (60 if full else 10)

    with tempfile.TemporaryDirectory() as name:
        folder, outcomes = Path(name), []
        for family, make in sorted((cones.FULL if full else cones.QUICK).items()):
            outcomes.append(cones.measure(family, make, folder, cap))
            print(list(cones.table(outcomes))[-1], flush=True)
        targets = [
            *cones.targets(outcomes),
            *scaling.targets(folder, full=full),
            *audits.targets(folder, full=full),
            *large_audits.targets(folder, full=full),
        ]

    lines = [*cones.table(outcomes), "", "| target | measured | met |", "|---|---|---|"]
    lines += [
        f"| {target} | {text} | {'yes' if met else '**no**'} |" for target, text, met in targets
    ]
    build = Path("build")
    build.mkdir(exist_ok=True)
    (build / "benchmarks.md").write_text("\n".join(lines) + "\n")
    cones.plot(outcomes, build / "benchmarks.png")
    print("", *lines, sep="\n")


if __name__ == "__main__":
    main()
