"""The command lines to compare: some on the project's examples, and more on made-up inputs."""

import shlex
from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path
from random import Random

from tools.compare.tables import Index, write_index

ON_EXAMPLES = """
design clinics.csv --lower-is-better readmissions --all
design clinics.csv --lower-is-better readmissions --method paper
design budget.toml --all
design triangle.ine
design schools.csv --tolerance 0.2
design schools.csv --tradeoff
design care-homes.csv --lower-is-better injuries --explain 80% --all
design care-homes.csv --lower-is-better injuries --explain 80% --tradeoff
audit clinics.csv --lower-is-better readmissions --score weights.csv
audit clinics.csv --lower-is-better readmissions --score-column overall
audit budget.toml --select care,research
audit care-homes.csv --select hygiene
audit schools.csv --score-column overall
audit cities.csv --score-column index --lower-is-better crime
audit towns.csv --score-column total
audit towns.csv --score-column total --missing drop --by year
audit towns.csv --score-column total --missing pairwise --period year
audit towns.csv --score-column total --missing pairwise --by year --score towns-weights.csv
audit regions.csv --score-column total
audit regions.csv --score-column total --formulas regions.formulas
positions cities.csv --score-column index --lower-is-better crime
positions cities.csv --score-column index --lower-is-better crime --leave-one-out
positions clinics.csv --score-column overall --lower-is-better readmissions
positions regions.csv --score-column total --formulas regions.formulas
recompute regions.csv
recompute regions.csv --formulas regions.formulas
recompute schools.csv
recompute towns.csv --by year
ranks square.csv
convert triangle.ine
reduce triangle.ine
"""


@dataclass(frozen=True)
class Case:
    """A command line, and the file that its certificate is about, if it gives one."""

    line: list[str]
    input: str | None

    @staticmethod
    def of(text: str) -> "Case":
        line = shlex.split(text)
        return Case(line, None) if line[0] == "oracle" else Case([*line, "--json"], line[1])


def write_cases(folder: Path, seed: int, count: int, commands: Collection[str]) -> list[Case]:
    """The cases of these commands, whose made-up inputs are written into the folder.

    A case depends only on the seed and its number, so a smaller run repeats part of a larger one.
    """
    texts = [text for text in ON_EXAMPLES.strip().splitlines() if text.split()[0] in commands]
    for number in range(count):
        random = Random(f"{seed} {number}")
        command = random.choices(list(COMMANDS), [share for _, share in COMMANDS.values()])[0]
        if command in commands:
            make_up, _ = COMMANDS[command]
            texts.append(" ".join([command, *make_up(folder / f"case{number}", random)]))
    return [Case.of(text) for text in texts]


def _at_times(random: Random, chance: float, *choices: str) -> str:
    """With this chance one of the choices, and otherwise nothing."""
    return random.choice(choices) if random.random() < chance else ""


def _table(stem: Path, random: Random, *, periods: bool, pairwise: bool) -> tuple[Index, list[str]]:
    """A new table, with its name and the flags for reading it."""
    path = stem.with_suffix(".csv")
    index = write_index(path, random)
    words = [path.name]
    lower = [metric for metric, weight in index.weights.items() if weight < 0]
    lower += ["rank"] if "rank" in index.columns and random.random() < 0.5 else []
    if lower:
        words.append(_at_times(random, 0.6, f"--lower-is-better {','.join(lower)}"))
    if index.has_gaps:
        ways = ["--missing drop", "--missing pairwise"] if pairwise else ["--missing drop"]
        words.append(_at_times(random, 0.9, *ways))
    if "year" in index.columns:
        ways = ["--by year", "--by year", "--where year=2024"]
        words.append(_at_times(random, 0.9, *ways, *(["--period year"] if periods else [])))
    return index, words


def _stated_weights(stem: Path, index: Index) -> str:
    path = stem.with_name(f"{stem.name}-weights.csv")
    path.write_text(f"{','.join(index.weights)}\n{','.join(map(str, index.weights.values()))}\n")
    return f"--score {path.name}"


def _stated_formulas(stem: Path, index: Index) -> str:
    path = stem.with_suffix(".formulas")
    path.write_text("\n".join(index.formulas) + "\n")
    return f"--formulas {path.name}"


def _domain(words: list[str], random: Random) -> str:
    """At times another domain, unless a flag needs the rows themselves."""
    if any(word.startswith(("--by", "--period", "--missing pairwise")) for word in words):
        return ""
    return _at_times(random, 0.3, *(f"--domain {d}" for d in ("hull", "convex", "finite", "ball")))


def _design(stem: Path, random: Random) -> list[str]:
    _, words = _table(stem, random, periods=True, pairwise=False)
    restriction = _at_times(random, 0.5, "--restriction monotone", "--restriction linear")
    modes = [
        restriction,
        f"{restriction} --objective {random.choice(['optimality', 'both'])}",
        f"{restriction} --tolerance {random.choice(['1', '5%', 'total=2'])}",
        f"{restriction} --explain {random.choice(['50%', '80%'])}",
        f"{restriction} --method {random.choice(['exact', 'paper'])}",
        f"--tradeoff {_at_times(random, 0.5, '--explain 80%')}",
        f"--all {_at_times(random, 0.4, '--tolerance 5%', '--explain 70%')}",
    ]
    return [*words, _domain(words, random), random.choice(modes)]


def _audit(stem: Path, random: Random) -> list[str]:
    index, words = _table(stem, random, periods=True, pairwise=True)
    objectives = ["improvement", "optimality", "monotonicity"]
    if random.random() < 0.8:
        weights, formulas = _stated_weights(stem, index), _stated_formulas(stem, index)
        score = f"--score-column total {_at_times(random, 0.3, weights, formulas)}"
        words.append(_at_times(random, 0.1, "--rounding 0.5"))
        objectives += ["formula"] * 3
    else:
        score = random.choice([_stated_weights(stem, index), "--select health,schools"])
    tolerances = ["1", "5%", "health=3"] + (["rank=1"] * 2 if "rank" in index.columns else [])
    return [
        *words,
        score,
        _domain(words, random) if random.random() < 0.5 else "",
        _at_times(random, 0.5, *(f"--objective {objective}" for objective in objectives)),
        _at_times(random, 0.25, *(f"--tolerance {tolerance}" for tolerance in tolerances)),
        _at_times(random, 0.2, "--no-repair", "--method exact"),
    ]


def _positions(stem: Path, random: Random) -> list[str]:
    index, words = _table(stem, random, periods=False, pairwise=True)
    scores = [
        f"--score-column total {_stated_formulas(stem, index)}",
        _stated_weights(stem, index),
        f"--columns {','.join(index.weights)}",
    ]
    return [
        *words,
        _at_times(random, 0.3, *scores) or "--score-column total",
        _at_times(random, 0.3, "--vary 10%", "--vary 50%", "--leave-one-out", "--method exact"),
    ]


def _recompute(stem: Path, random: Random) -> list[str]:
    index, words = _table(stem, random, periods=False, pairwise=True)
    one = f"--formula '{index.formulas[0]}'"
    return [
        *words,
        _at_times(random, 0.4, _stated_formulas(stem, index), one),
        _at_times(random, 0.2, "--rounding total=0.5", "--method exact"),
    ]


def _matrix(random: Random, first: list[int]) -> list[list[int]]:
    """Small integers, so that rows are often redundant. Each row starts with one of ``first``."""
    width, height = random.randint(1, 4), random.randint(2, 9)
    return [
        [random.choice(first), *(random.randint(-3, 3) for _ in range(width))]
        for _ in range(height)
    ]


def _ranks(stem: Path, random: Random) -> list[str]:
    path = stem.with_suffix(".csv")
    rows = _matrix(random, random.choice([[1, 2], [-1, 0, 1, 2]]))
    path.write_text("".join(",".join(map(str, row)) + "\n" for row in rows))
    return [path.name, _at_times(random, 0.4, "--method exact", "--method paper")]


def _polyhedron(stem: Path, random: Random) -> list[str]:
    letter, suffix, first = random.choice([("H", ".ine", [0, 1, 2, 5]), ("V", ".ext", [0, 1, 1])])
    rows = _matrix(random, first)
    lines = [f"{letter}-representation", "begin", f"{len(rows)} {len(rows[0])} integer"]
    lines += [" ".join(map(str, row)) for row in rows]
    path = stem.with_suffix(suffix)
    path.write_text("\n".join([*lines, "end\n"]))
    return [path.name, _at_times(random, 0.3, "--method exact")]


def _oracle(stem: Path, random: Random) -> list[str]:
    task = _at_times(random, 0.7, "--task facets", "--task vertices", "--task redundant")
    family = random.choice(["nearly-redundant", "degenerate", "badly-scaled"])
    return [f"generate --seed {random.randrange(1000)} --families {family} --count 2", task]


# For each command, the function that makes up a case, and its share of the cases in percent.
COMMANDS = {
    "design": (_design, 15),
    "audit": (_audit, 35),
    "positions": (_positions, 22),
    "recompute": (_recompute, 16),
    "ranks": (_ranks, 4),
    "convert": (_polyhedron, 3),
    "reduce": (_polyhedron, 3),
    "oracle": (_oracle, 2),
}
