"""Recomputing a long index with 20 formulas, as a whole process with the check."""

import json
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.processes import EXACTCONE, Timing, timed, write_rows

_GROUPS, _INDICATORS = 12, 4
_WRONG_ROWS = 25


def _index(rows: int) -> tuple[dict[str, np.ndarray], list[str]]:
    """Twelve weighted means, four geometric means of those, a total, two ranks and a percentile."""
    rng = np.random.default_rng(1)
    common = 12 * rng.normal(size=rows)
    columns: dict[str, np.ndarray] = {}
    formulas = []
    for g in range(_GROUPS):
        names = [f"i{g}_{j}" for j in range(_INDICATORS)]
        columns |= {x: np.clip(55 + common + 14 * rng.normal(size=rows), 1, 100) for x in names}
        columns[f"g{g}"] = np.average([columns[x] for x in names], axis=0, weights=[4, 3, 2, 1])
        formulas.append(f"g{g} = mean({', '.join(f'{x}: {4 - j}' for j, x in enumerate(names))})")
    for p in range(4):
        names = [f"g{3 * p + j}" for j in range(3)]
        columns[f"p{p}"] = np.cbrt(np.prod([columns[x] for x in names], axis=0))
        formulas.append(f"p{p} = geomean({', '.join(names)})")
    weights = np.array([0.35, 0.25, 0.25, 0.15])
    columns["total"] = np.exp(weights @ np.log([columns[f"p{p}"] for p in range(4)]))
    formulas.append("total = geomean(p0: 35, p1: 25, p2: 25, p3: 15)")
    for name, source in (("place", "total"), ("place0", "p0")):
        columns[name] = 1.0 + np.argsort(np.argsort(-columns[source]))
        formulas.append(f"{name} = rank({source})")
    columns["percent"] = 100 * (rows - columns["place"]) / (rows - 1)
    formulas.append("percent = 100 * percentile(total)")
    columns["g0"][:_WRONG_ROWS] += 5
    return columns, formulas


def _recompute(rows: int, folder: Path) -> Timing:
    columns, formulas = _index(rows)
    cells = np.round(np.column_stack(list(columns.values())), 2).tolist()
    table = write_rows(folder / "index.csv", [list(columns), *cells])
    (folder / "index.formulas").write_text("\n".join(formulas))
    command = [EXACTCONE, "recompute", str(table), "--formulas", str(folder / "index.formulas")]
    run = timed([*command, "--json", "--certificate", str(folder / "certificate.json")])
    found = {each["column"]: each["misfit_count"] for each in json.loads(run.output)["formulas"]}
    if {x: n for x, n in found.items() if n} != {"g0": _WRONG_ROWS, "p0": _WRONG_ROWS}:
        raise SystemExit(f"other rows than the planted ones miss: {found}")
    return run


def targets(folder: Path, *, full: bool) -> Iterator[tuple[str, str, bool]]:
    size = 7000 if full else 1500
    few, many = (_recompute(rows, folder) for rows in (size, 10 * size))
    growth = many.cpu_seconds / few.cpu_seconds
    yield (
        f"{10 * size:,} rows with 20 formulas recomputed in 12 times the time of {size:,}",
        f"{growth:.1f} times ({many.cpu_seconds:.1f} s against {few.cpu_seconds:.1f} s)",
        growth <= 12,
    )
    if full:
        yield (
            "the same in under 30 s and 1 GB",
            f"{many.cpu_seconds:.1f} s, {many.megabytes:.0f} MB",
            many.cpu_seconds < 30 and many.megabytes < 1000,
        )
